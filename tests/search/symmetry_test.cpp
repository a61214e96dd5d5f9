#include "wm/symmetry.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include "families.hpp"
#include "problems.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

std::size_t group_order(const Drawing& drawing) {
  return find_symmetries(build_stages(drawing)).size();
}

Assignment image_of(const Assignment& solution, const search::BlockPermutation& symmetry) {
  Assignment image(solution.block_count());
  for (const BlockId block : solution.solid_blocks()) image.set(symmetry[block]);
  return image;
}

TEST(Symmetry, FindsTheWholeGroup) {
  EXPECT_EQ(group_order(families::three_x(1)), 48U);
  EXPECT_EQ(group_order(families::grid(2, 2, 3)), 16U);
  EXPECT_EQ(group_order(families::grid(4, 3, 2)), 8U);
  EXPECT_EQ(group_order(families::octahedra(2)), 12U);
  EXPECT_EQ(group_order(families::stairs(3)), 4U);
  Drawing two_views = families::grid(1, 1, 1);
  two_views.views.pop_back();
  EXPECT_EQ(group_order(two_views), 16U);
}

TEST(Symmetry, KeepsTheViewersSideWhereVisibilityIsStated) {
  EXPECT_EQ(group_order(families::perforated_plate(2)), 2U);
}

TEST(Symmetry, AllowsForRoundingButNoMore) {
  const auto stretched = [](double factor) {
    Drawing drawing = families::grid(2, 2, 2);
    drawing.tolerance = 1e-4;
    for (const int view : {0, 1}) {
      for (Line& line : drawing.views[view].lines) {
        line.from.x() = line.from.x() * factor + 7;
        line.to.x() = line.to.x() * factor + 7;
      }
    }
    return drawing;
  };
  EXPECT_EQ(group_order(stretched(1 + 4e-5)), 48U);
  EXPECT_EQ(group_order(stretched(1 + 1e-3)), 16U);
}

TEST(Symmetry, MovesBlocksAsItMovesPoints) {
  const Stages stages = build_stages(families::octahedra(2));
  const Assignment solution = list(stages.problem, {.limit = 700}).back();
  const Solid solid = build_solid(stages.faces, stages.blocks, solution);
  const auto vertex_mean = [](const Solid& of) -> Vec3 {
    Vec3 sum = Vec3::Zero();
    for (const auto& edge : of.edges) sum += of.vertices[edge.from] + of.vertices[edge.to];
    return sum / static_cast<double>(2 * of.edges.size());
  };
  const std::vector<Symmetry> symmetries = find_symmetries(stages);
  EXPECT_TRUE(symmetries.front().isometry.isApprox(Eigen::Isometry3d::Identity()));
  for (const Symmetry& symmetry : symmetries) {
    const Assignment image = image_of(solution, symmetry.blocks);
    EXPECT_TRUE(search::is_solution(stages.problem, image));
    EXPECT_TRUE(vertex_mean(build_solid(stages.faces, stages.blocks, image))
                    .isApprox(symmetry.isometry * vertex_mean(solid)));
  }
}

TEST(Symmetry, OrbitsDivideTheSolutions) {
  for (const Drawing& drawing : {families::octahedra(1), families::grid(3, 2, 2)}) {
    const Stages stages = build_stages(drawing);
    for (unsigned seed = 0; seed < 8; ++seed) {
      search::Options options = search_options(stages, {varied_options(seed), true});
      options.effort = seed % 2 == 0 ? 1 : 1e-4;
      search::Solutions solutions(stages.problem, options);
      std::size_t orbits = 0;
      std::size_t total = 0;
      while (solutions.next() != nullptr) {
        ++orbits;
        total += solutions.orbit_size();
      }
      EXPECT_EQ(total, brute_force(stages.problem, options).size()) << "seed " << seed;
      EXPECT_EQ(search::count(stages.problem, options).value, orbits) << "seed " << seed;
      options.shard = {0, 2};
      const search::Natural half = search::count(stages.problem, options).value;
      options.shard = {1, 2};
      EXPECT_EQ(half + search::count(stages.problem, options).value, orbits) << "seed " << seed;
    }
  }
}

TEST(Symmetry, RepresentativesAndTheirImagesAreAllTheSolutions) {
  const Stages stages = build_stages(families::grid(3, 2, 2));
  const search::Options options = search_options(stages, {.up_to_symmetry = true});
  std::vector<Assignment> all;
  for (const Assignment& solution : list(stages.problem, options)) {
    std::set<Assignment> orbit;
    for (const auto& symmetry : options.symmetries) orbit.insert(image_of(solution, symmetry));
    all.insert(all.end(), orbit.begin(), orbit.end());
  }
  EXPECT_EQ(sorted(all), brute_force(stages.problem));
}

TEST(Symmetry, GeneratorsServeAsWellAsTheGroup) {
  const Stages stages = build_stages(families::octahedra(1));
  search::Options options = search_options(stages, {.up_to_symmetry = true});
  const search::Natural orbits = search::count(stages.problem, options).value;
  options.symmetries.resize(25);  // No subgroup holds more than half.
  EXPECT_EQ(search::count(stages.problem, options).value, orbits);
}

TEST(Symmetry, OfAWireframeNeedsNoViews) {
  std::vector<Segment> prism;
  for (int i = 0; i < 5; ++i) {
    const auto corner = [](int k, double z) {
      return Vec3(std::cos(k * 0.4 * std::numbers::pi), std::sin(k * 0.4 * std::numbers::pi), z);
    };
    prism.push_back({corner(i, 0), corner(i, 1)});
    for (const double z : {0, 1}) prism.push_back({corner(i, z), corner(i + 1, z)});
  }
  EXPECT_EQ(find_symmetries(build_stages(make_wireframe(prism))).size(), 20U);
}

}  // namespace
}  // namespace wm::test
