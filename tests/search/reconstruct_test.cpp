#include "wm/reconstruct.hpp"

#include <gtest/gtest.h>

#include "families.hpp"
#include "problems.hpp"

namespace wm::test {
namespace {

static_assert(std::ranges::input_range<Reconstruction>);
static_assert(std::ranges::input_range<search::Solutions>);

TEST(Reconstruct, GivesTheSolidAndSaysThatThereIsNoOther) {
  Reconstruction solids = reconstruct(families::perforated_plate(3));
  EXPECT_EQ(solids.stages().drawing.views.size(), 3U);
  const Solid* solid = solids.next();
  ASSERT_NE(solid, nullptr);
  EXPECT_NEAR(solid->volume(), 7 * 7 - 3 * 3, 1e-9);
  EXPECT_TRUE(search::is_solution(solids.stages().problem, solids.assignment()));
  EXPECT_EQ(solids.status(), Status::unfinished);
  EXPECT_EQ(solids.next(), nullptr);
  EXPECT_EQ(solids.status(), Status::complete);
}

TEST(Reconstruct, GivesTheSameListOnAnyNumberOfThreads) {
  const auto volumes_on = [](unsigned threads) {
    Reconstruction solids =
        reconstruct(families::grid(3, 3, 2), {.search = {.limit = 50, .threads = threads}});
    std::vector<std::pair<double, Assignment>> found;
    for (const Solid& solid : solids) found.emplace_back(solid.volume(), solids.assignment());
    EXPECT_EQ(solids.status(), Status::limit);
    return found;
  };
  EXPECT_EQ(volumes_on(1).size(), 50U);
  EXPECT_EQ(volumes_on(3), volumes_on(1));
}

TEST(Reconstruct, UpToSymmetryHasOrbitsThatAddUp) {
  const ReconstructOptions options{.up_to_symmetry = true};
  Reconstruction solids = reconstruct(families::octahedra(1), options);
  std::size_t orbits = 0;
  std::size_t total = 0;
  for (; solids.next() != nullptr; ++orbits) total += solids.orbit_size();
  EXPECT_EQ(total, 35U);
  EXPECT_LT(orbits, 35U);
  EXPECT_EQ(count_solutions(families::octahedra(1), options).value, orbits);
}

TEST(Reconstruct, TakesAWireframe) {
  const Solid stairs = *reconstruct(families::stairs(4)).next();
  std::vector<Segment> edges;
  edges.reserve(stairs.edges.size());
  for (const Solid::Edge& edge : stairs.edges) {
    edges.push_back({stairs.vertices[edge.from], stairs.vertices[edge.to]});
  }
  Reconstruction solids = reconstruct(make_wireframe(edges));
  EXPECT_NEAR(solids.next()->volume(), 10, 1e-9);
  EXPECT_EQ(solids.next(), nullptr);

  // Without its rules, the problem lets through solids that lack some of the edges.
  edges.clear();
  for (const Solid::Edge& edge : stairs.edges) {
    for (const Vec3& shift : {Vec3(0, 0, 0), Vec3(9, 9, 9)}) {
      edges.push_back({stairs.vertices[edge.from] + shift, stairs.vertices[edge.to] + shift});
    }
  }
  Stages stages = build_stages(make_wireframe(edges));
  for (auto& edge : stages.problem.edges) edge.rule = DecisionProblem::Rule::free;
  EXPECT_THROW(reconstruct(stages).next(), GeometryError);
}

TEST(Reconstruct, NeverHandsOutASolidThatDoesNotFit) {
  Stages stages = build_stages(families::octahedra(1));
  stages.problem.pieces.clear();
  for (auto& edge : stages.problem.edges) edge.rule = DecisionProblem::Rule::free;
  Reconstruction solids = reconstruct(stages);
  int handed_out = 0;
  int refused = 0;
  while (solids.status() == Status::unfinished) {
    try {
      if (solids.next() != nullptr) ++handed_out;
    } catch (const GeometryError&) {
      ++refused;
    }
  }
  EXPECT_EQ(handed_out, 35);
  EXPECT_EQ(refused, 255 - 35);
}

TEST(Reconstruct, OfADrawingWithoutASolidIsEmptyAndComplete) {
  Drawing drawing = families::stairs(2);
  drawing.views[0].lines.pop_back();
  Reconstruction solids = reconstruct(drawing, {.up_to_symmetry = true});
  EXPECT_EQ(solids.next(), nullptr);
  EXPECT_EQ(solids.status(), Status::complete);
  EXPECT_TRUE(count_solutions(drawing).exact());
  EXPECT_EQ(count_solutions(drawing).value, 0U);
}

TEST(Reconstruct, ReportsABudgetThatRanOutBeforeTheSearch) {
  const ReconstructOptions options{.search = {.budget = cancelled_budget()}};
  Reconstruction solids = reconstruct(families::stairs(2), options);
  EXPECT_EQ(solids.next(), nullptr);
  EXPECT_EQ(solids.status(), Status::cancelled);
  EXPECT_FALSE(solids.quick_count().exact());
  EXPECT_EQ(count_solutions(families::stairs(2), options).status, Status::cancelled);
}

}  // namespace
}  // namespace wm::test
