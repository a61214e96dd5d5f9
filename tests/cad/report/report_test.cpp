#include "wm/cad/report.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "support/shapes.hpp"

namespace wm::cad {
namespace {

using std::numbers::pi;

double enclosed_by(const io::Figure& figure) {
  const Mesh& mesh = figure.mesh;
  double volume = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    volume += mesh.vertices[a].cross(mesh.vertices[b]).dot(mesh.vertices[c]) / 6;
  }
  return volume;
}

io::Report report_on(const Drawing& drawing) {
  Reconstruction reconstruction = cad::reconstruct(drawing);
  std::vector<Solid> solids;
  std::vector<Assignment> assignments;
  for (const Solid& solid : reconstruction) {
    solids.push_back(solid);
    assignments.push_back(reconstruction.assignment());
  }
  io::Report report;
  add_solutions(report, reconstruction, solids, assignments);
  add_stages(report, reconstruction);
  return report;
}

// A rectangle of this width and a height of 10, with two hidden lines that run through it.
View side_with_bore(const char* name, double width) {
  View view = test::view_of(
      name, {{0, 0, width, 0}, {0, 10, width, 10}, {0, 0, 0, 10}, {width, 0, width, 10}});
  for (Line& line : view.lines) line.visibility = Visibility::visible;
  for (const double u : {width / 2 - 3, width / 2 + 3}) {
    view.lines.push_back({{u, 0}, {u, 10}, Visibility::hidden});
  }
  return view;
}

TEST(CadReport, APlateWithAHoleShowsItsSurfacesAndBlocks) {
  View top = test::view_of("top", {{0, 0, 30, 0}, {0, 20, 30, 20}, {0, 0, 0, 20}, {30, 0, 30, 20}});
  top.curves.push_back({Arc{{15, 10}, 3}});
  const io::Report report =
      report_on({{side_with_bore("front", 30), top, side_with_bore("right", 20)}});

  ASSERT_EQ(report.solutions.size(), 1);
  EXPECT_NEAR(enclosed_by(report.solutions[0].figure), 6000 - 90 * pi, 5);
  EXPECT_EQ(report.solutions[0].faces, 7);
  EXPECT_THAT(report.scope, testing::HasSubstr("cylinders"));

  const io::Report::Layer& curved = report.stages.front().layers.front();
  ASSERT_EQ(curved.figures.size(), 1);
  ASSERT_FALSE(curved.figures[0].mesh.triangles.empty());
  for (const Vec3& point : curved.figures[0].mesh.vertices) {
    EXPECT_NEAR((point.head<2>() - Vec2(15, 10)).norm(), 3, 0.02);
    EXPECT_NEAR(point.z(), 5, 6);
  }
  double material = 0;
  for (const BlockId block : report.solutions[0].blocks) {
    material += enclosed_by(report.stages.back().layers[0].figures.at(block.index() - 1));
  }
  EXPECT_NEAR(material, report.solutions[0].volume, 10);
}

TEST(CadReport, ATurnedPartShowsWhatEachFeatureRemoves) {
  View front = side_with_bore("front", 20);
  front.centre_lines.push_back({{10, -2}, {10, 12}});
  const io::Report report = report_on({{front}});
  EXPECT_THAT(report.scope, testing::HasSubstr("turned"));
  ASSERT_EQ(report.features.size(), 1);
  EXPECT_EQ(report.features[0].name, "through bore (A)");
  EXPECT_THAT(report.features[0].dimensions, testing::StartsWith("diameter 6"));
  EXPECT_NEAR(enclosed_by(report.features[0].figure), 90 * pi, 3);
  Box3 box;
  for (const io::Figure& region : report.stages.at(0).layers[0].figures) {
    for (const Vec3& point : region.mesh.vertices) box.extend(point);
  }
  EXPECT_NEAR(box.diagonal().norm(), std::hypot(10, 10), 1e-6);
}

TEST(CadReport, StraightLinesKeepTheirFiveStages) {
  const io::Report report = report_on(test::two_wedges());
  EXPECT_EQ(report.solutions.size(), 2);
  EXPECT_EQ(report.stages.at(0).title, "Skeleton");
  EXPECT_EQ(report.scope, "");
}

TEST(CadReport, ThePartAndItsStepsFillTheStock) {
  const Solid solid = from_polyhedron(test::cubes({{0, 0, 0}, {1, 0, 0}, {0, 0, 1}}));
  io::Report report;
  add_machining(report, solid, plan_removal(solid, {.allowance = 0.5}));
  double volume = enclosed_by(report.machining.part);
  for (const io::Report::Step& step : report.machining.steps) volume += enclosed_by(step.figure);
  EXPECT_NEAR(volume, 3 * 2 * 3, 1e-9);
  EXPECT_NEAR(enclosed_by(report.machining.stock), volume, 1e-9);
}

}  // namespace
}  // namespace wm::cad
