// Random solids are projected, their drawings roughened and rounded, and each must come back.
#include <gtest/gtest.h>

#include "support/shapes.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"
#include "wm/search/rules.hpp"

namespace wm::test {
namespace {

// The winding number, from the solid angles of the triangles.
bool mesh_contains(const Mesh& mesh, const Vec3& point) {
  double angle = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vec3 a = (mesh.vertices[i] - point).normalized();
    const Vec3 b = (mesh.vertices[j] - point).normalized();
    const Vec3 c = (mesh.vertices[k] - point).normalized();
    angle += 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return angle > full_turn;
}

// The blocks that lie within the mesh, judged just off the middle of their largest triangle.
Assignment blocks_within(const Mesh& mesh, const Stages& stages) {
  const Mesh walls = triangulate(stages.faces);
  IdVector<BlockId, std::pair<double, Vec3>> probes(stages.blocks.blocks.size(), {0, Vec3::Zero()});
  for (std::size_t i = 0; i < walls.triangles.size(); ++i) {
    const auto [a, b, c] = walls.triangles[i];
    const Vec3 normal =
        (walls.vertices[b] - walls.vertices[a]).cross(walls.vertices[c] - walls.vertices[a]);
    const Vec3 middle = (walls.vertices[a] + walls.vertices[b] + walls.vertices[c]) / 3;
    for (const bool front : {true, false}) {
      auto& probe = probes[stages.blocks.block_at({walls.faces[i], front})];
      if (normal.norm() <= probe.first) continue;
      probe = {normal.norm(), middle + (front ? 5e-5 : -5e-5) * normal.normalized()};
    }
  }
  Assignment assignment(probes.size());
  for (const BlockId block : probes.ids()) {
    if (block != outside_block) assignment.set(block, mesh_contains(mesh, probes[block].second));
  }
  return assignment;
}

void expect_round_trip(const Mesh& mesh, const Drawing& exact, Dice& dice) {
  const Solid source = make_solid(mesh);
  const Drawing drawing = roughened(exact, dice);
  const Stages stages = build_stages(drawing);
  const Assignment assignment = blocks_within(mesh, stages);
  ASSERT_TRUE(search::is_solution(stages.problem, assignment));
  EXPECT_TRUE(same_shape(source, build_solid(stages.faces, stages.blocks, assignment), 1e-3));
  EXPECT_EQ(search::is_connected(stages.problem, assignment), source.is_connected());
  EXPECT_EQ(search::is_manifold(stages.problem, assignment), source.is_manifold());

  // The list throws if any of its solids fails to fit the drawing.
  constexpr std::size_t enough = 30;
  auto solutions =
      reconstruct(stages, {.search = {.limit = enough, .order = search::Order::search}});
  bool found = false;
  while (solutions.next() != nullptr) found = found || solutions.assignment() == assignment;
  EXPECT_TRUE(found || solutions.status() == Status::limit);
}

// WM_SEEDS=1000 makes a longer run.
template <class Trial>
void for_each_seed(std::uint64_t count, const Trial& trial) {
  if (const char* seeds = std::getenv("WM_SEEDS")) count = std::stoull(seeds);
  for (std::uint64_t seed = 1; seed <= count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Dice dice(seed);
    EXPECT_NO_THROW(trial(dice));
  }
}

TEST(RoundTrip, GridPartsWithSlopingFaces) {
  for_each_seed(30, [](Dice& dice) {
    const Mesh mesh = random_grid_part(dice, {3, 2, 2}, true);
    const Drawing drawing = project(make_solid(mesh));
    expect_round_trip(mesh, dice.below(3) == 0 ? unlabelled(drawing) : drawing, dice);
  });
}

TEST(RoundTrip, BoxesCutInGeneralPosition) {
  for_each_seed(30, [](Dice& dice) {
    const Mesh mesh = random_cut_box(dice, 1 + static_cast<int>(dice.below(6)));
    expect_round_trip(mesh, project(make_solid(mesh), {"front", "bottom", "left"}), dice);
  });
}

TEST(RoundTrip, TwoViews) {
  for_each_seed(12, [](Dice& dice) {
    const Mesh mesh =
        dice.below(2) == 0 ? random_grid_part(dice, {2, 2, 1}, true) : random_cut_box(dice, 1);
    expect_round_trip(mesh, project(make_solid(mesh), {"front", "top"}), dice);
  });
}

TEST(RoundTrip, ObliqueViews) {
  for_each_seed(20, [](Dice& dice) {
    const Mesh mesh = random_grid_part(dice, {2, 2, 2}, true);
    const Solid solid = make_solid(mesh);
    Drawing drawing;
    for (int view = 0; view < 3; ++view) {
      // Thrown one by one, since compilers evaluate operands in different orders.
      const Eigen::AngleAxisd tilt(dice.between(-1, 1), Vec3::UnitX());
      const Eigen::AngleAxisd swing(view + dice.between(0.1, 0.5), Vec3::UnitZ());
      const Eigen::Matrix3d turn = (swing * tilt).matrix();
      drawing.views.push_back(project(solid, {turn.col(0), turn.col(2)}, "oblique"));
    }
    expect_round_trip(mesh, drawing, dice);
  });
}

TEST(RoundTrip, NeitherPruningNorRoundingChangesTheCount) {
  for_each_seed(25, [](Dice& dice) {
    const bool labelled = dice.below(2) == 0;
    Drawing drawing = project(make_solid(random_grid_part(dice, {2, 2, labelled ? 2 : 1}, true)));
    if (!labelled) drawing = unlabelled(drawing);
    const search::Natural count = count_solutions(drawing).value;
    for (const Pruning pruning : {Pruning{.loose_ends = false}, Pruning{.bare_edges = false},
                                  Pruning{.pierced_faces = false}, Pruning::none()}) {
      EXPECT_EQ(count_solutions(drawing, {.pruning = pruning}).value, count);
    }
    EXPECT_EQ(count_solutions(roughened(drawing, dice)).value, count);
  });
}

}  // namespace
}  // namespace wm::test
