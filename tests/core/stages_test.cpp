#include "wm/stages.hpp"

#include <gmock/gmock.h>

#include "support/shapes.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

std::vector<Segment> edges_of_solid(const Solid& solid) {
  std::vector<Segment> edges;
  for (const Solid::Edge& edge : solid.edges)
    edges.push_back({solid.vertices[edge.from], solid.vertices[edge.to]});
  return edges;
}

std::vector<double> solution_volumes(Reconstruction solutions) {
  std::vector<double> volumes;
  for (const Solid& solid : solutions) volumes.push_back(std::round(solid.volume() * 1e6) / 1e6);
  std::ranges::sort(volumes);
  return volumes;
}

auto refused_with(const char* text) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(text));
}

TEST(Stages, TwoWedgesGiveMidhasFigures) {
  const Drawing drawing = two_wedges();
  const auto skeleton = build_skeleton(drawing);
  const auto wireframe = build_wireframe(drawing, skeleton);
  const auto faces = build_faces(wireframe);
  const auto blocks = build_blocks(faces);
  EXPECT_EQ(skeleton.vertices.size(), 12U);
  EXPECT_EQ(wireframe.vertices.size(), 15U);
  EXPECT_EQ(std::ranges::count_if(faces.edges, &VirtualEdge::cutting), 2);
  EXPECT_EQ(faces.faces.size(), 23U);
  EXPECT_EQ(blocks.blocks.size() - 1, 6U);
  EXPECT_THAT(solution_volumes(reconstruct(drawing)), testing::ElementsAre(4, 4));
}

TEST(Stages, ATetrahedronIsCertainThroughout) {
  const Solid solid = make_solid(boundary_of({{Vec3(0, 0, 0), {7, 1, 2}, {2, 8, 3}, {3, 2, 9}}}));
  const Stages stages = build_stages(project(solid));
  ASSERT_EQ(stages.skeleton.vertices.size(), 4U);
  for (const VertexId id : stages.skeleton.vertices.ids()) {
    const SkeletonVertex& vertex = stages.skeleton.vertices[id];
    EXPECT_TRUE(vertex.certain);
    EXPECT_THAT(stages.skeleton.preimages[2][vertex.images[2]], testing::ElementsAre(id));
  }
  EXPECT_EQ(std::ranges::count_if(stages.wireframe.edges, &WireEdge::certain), 6);
}

TEST(Stages, LooseEndsAndBareEdgesAreRemoved) {
  std::array<int, 2> effective{};
  Dice dice(3);
  for (int trial = 0; trial < 60; ++trial) {
    const Drawing drawing = project(make_solid(random_grid_part(dice, {2, 2, 2}, true)));
    const auto size = [&](const Pruning& pruning) {
      const Stages stages = build_stages(drawing, {.pruning = pruning});
      return stages.wireframe.edges.size() + stages.faces.edges.size() + stages.faces.faces.size();
    };
    const std::size_t whole = size(Pruning::none());
    effective[0] += static_cast<int>(size({true, false, false}) < whole);
    effective[1] += static_cast<int>(size({false, true, false}) < whole);
    if (std::ranges::count(effective, 0) == 0) break;
  }
  EXPECT_THAT(effective, testing::Each(testing::Gt(0)));
}

TEST(Stages, APiercedFaceIsDroppedOrCutToTheSameEffect) {
  // A leaning rod passes through the hole of a ring without touching it.
  const Solid ring = cubes(
      {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {2, 1, 0}, {0, 2, 0}, {1, 2, 0}, {2, 2, 0}});
  const Mesh rod =
      boundary_of({{Vec3(1.3, 1.2, -2), {1.8, 1.4, -1.7}, {1.4, 1.8, -1.5}, {1.55, 1.5, 4}}});
  const Drawing drawing = project(make_solid(triangulate(ring) + rod));
  const Stages dropped = build_stages(drawing);
  const Stages cut = build_stages(drawing, {.pruning = {.pierced_faces = false}});
  EXPECT_EQ(std::ranges::count_if(dropped.faces.edges, &VirtualEdge::cutting), 0);
  EXPECT_EQ(std::ranges::count_if(cut.faces.edges, &VirtualEdge::cutting), 6);
  EXPECT_THAT(solution_volumes(reconstruct(dropped)), testing::SizeIs(1));
  EXPECT_EQ(solution_volumes(reconstruct(dropped)), solution_volumes(reconstruct(cut)));
}

TEST(Stages, ShellsNestAroundAnIslandInACavity) {
  const Solid solid =
      make_solid(box_mesh({0, 0, 0}, {5, 5, 5}) + box_mesh({1, 1, 1}, {4, 4, 4}, true) +
                 box_mesh({2, 2, 2}, {3, 3, 3}));
  const Stages stages = build_stages(project(solid));
  std::vector<std::pair<double, std::size_t>> blocks;
  for (const VirtualBlock& block : stages.blocks.blocks)
    blocks.emplace_back(std::round(block.volume), block.shells.size());
  using testing::Pair;
  EXPECT_THAT(blocks,
              testing::UnorderedElementsAre(Pair(0, 1), Pair(98, 2), Pair(26, 2), Pair(1, 1)));
  EXPECT_THAT(solution_volumes(reconstruct(stages)), testing::ElementsAre(99));
}

TEST(Stages, AnEdgeOrAVertexMayLieInsideAFace) {
  const Mesh slab = box_mesh({0, 0, -1}, {9, 9, 0});
  for (const Tetrahedron& part : {Tetrahedron{Vec3(3, 4, 0), {6, 5, 0}, {4, 2, 3}, {5, 7, 4}},
                                  Tetrahedron{Vec3(3, 4, 0), {6, 5, 2}, {4, 2, 3}, {2, 7, 4}}}) {
    const Solid solid = make_solid(slab + boundary_of({part}));
    auto solutions = reconstruct(project(solid));
    const Solid* found = solutions.next();
    ASSERT_NE(found, nullptr);
    EXPECT_NEAR(found->volume(), solid.volume(), 1e-9);
    EXPECT_FALSE(found->is_manifold());
    EXPECT_EQ(solutions.next(), nullptr);
    EXPECT_EQ(reconstruct(project(solid), {.search = {.manifold = true}}).next(), nullptr);
  }
}

TEST(Stages, AWireframeInPlaceOfViews) {
  // Markowsky and Wesley's block with a bevelled hole, which may run along any of the three axes.
  std::vector<Segment> edges = edges_of_solid(make_solid(box_mesh({-3, -3, -3}, {3, 3, 3})));
  for (const Segment& edge : std::vector(edges)) {
    edges.insert(
        edges.end(),
        {{edge.from / 3, edge.to / 3}, {edge.from, edge.from / 3}, {edge.to, edge.to / 3}});
  }
  EXPECT_THAT(solution_volumes(reconstruct(make_wireframe(edges))),
              testing::ElementsAre(138.666667, 138.666667, 138.666667));

  edges.push_back({{3, 3, 3}, {5, 5, 4}});
  EXPECT_THAT(solution_volumes(reconstruct(make_wireframe(edges))), testing::IsEmpty());
}

TEST(Stages, AnInconsistentEditIsRefused) {
  const Stages good = build_stages(two_wedges());
  Stages bad = good;
  bad.skeleton.vertices.back().point.x() += 0.25;
  EXPECT_THAT([&] { (void)build_wireframe(bad.drawing, bad.skeleton); },
              refused_with("does not appear at"));

  const auto vertex_at = [&](const Vec3& point) {
    return VertexId(std::ranges::find(good.wireframe.vertices, point, &WireVertex::point) -
                    good.wireframe.vertices.begin());
  };
  bad.wireframe.edges.add({vertex_at({0, 0, 0}), vertex_at({2, 0, 2})});
  EXPECT_THAT([&] { (void)build_faces(bad.wireframe); }, refused_with("meets it at (1, 0, 1)"));

  bad.faces.faces.back().loops[0].pop_back();
  EXPECT_THAT([&] { (void)build_blocks(bad.faces); },
              refused_with("faces[22]: a loop is not closed"));

  std::swap(bad.blocks.sides.front().front, bad.blocks.sides.front().back);
  EXPECT_THAT([&] { (void)build_problem(good.drawing, good.faces, bad.blocks); },
              refused_with("disagree"));
}

TEST(Stages, FacesThatCrossAreRefused) {
  const auto faces_of = [](const Vec3& low) {
    return build_faces(
        make_wireframe(edges_of_solid(make_solid(box_mesh(low, low + Vec3(2, 2, 2))))));
  };
  VirtualFaces faces = faces_of({0, 0, 0});
  const VirtualFaces more = faces_of({1, 1, 1});
  for (const Vec3& vertex : more.vertices) faces.vertices.add(vertex);
  for (const VirtualEdge& edge : more.edges)
    faces.edges.add({VertexId{edge.from.index() + 8}, VertexId{edge.to.index() + 8}});
  for (VirtualFace face : more.faces) {
    face.graph = faces.graphs.add(more.graphs[face.graph]);
    for (HalfEdge& side : face.loops[0]) side.edge = EdgeId{side.edge.index() + 12};
    faces.faces.add(face);
  }
  EXPECT_THAT([&] { (void)build_blocks(faces); }, refused_with("another face crosses it"));
}

TEST(Stages, ASpentBudgetInterruptsThem) {
  EXPECT_THROW((void)build_stages(two_wedges(), {.budget = Budget::of(std::chrono::seconds(-1))}),
               Interrupted);
}

}  // namespace
}  // namespace wm::test
