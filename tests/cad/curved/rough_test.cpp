// Curves as CAD programs save them: near the truth, but not on it.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <BRep_Tool.hxx>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/projection.hpp"
#include "wm/cad/reconstruct.hpp"

namespace wm::test {
namespace {

Arc arc_through(Vec2 a, const Vec2& b, Vec2 c) {
  if (cross(b - a, c - b) < 0) std::swap(a, c);
  Eigen::Matrix2d rows;
  rows << (b - a).transpose(), (c - a).transpose();
  const Vec2 centre = a + rows.inverse() * Vec2((b - a).squaredNorm(), (c - a).squaredNorm()) / 2;
  const double start = std::atan2(a.y() - centre.y(), a.x() - centre.x());
  const double end = std::atan2(c.y() - centre.y(), c.x() - centre.x());
  return {centre, (a - centre).norm(), start, std::fmod(end - start + full_turn, full_turn)};
}

// Replaces each curve that is not an arc; the result is how many there were.
template <class Redraw>
int redraw_curves(Drawing& drawing, const Redraw& redraw) {
  int count = 0;
  for (View& view : drawing.views) {
    for (const Curve& curve : std::exchange(view.curves, {})) {
      if (std::holds_alternative<Arc>(curve.shape)) {
        view.curves.push_back(curve);
      } else {
        redraw(curve, "curve " + std::to_string(++count), view);
      }
    }
  }
  return count;
}

cad::Solid cross_drilled_rod() {
  return without(rod({0, 10, 10}, {60, 10, 10}, 10), rod({25, 10, -1}, {25, 10, 21}, 6));
}

// With the middle of each spline moved sideways.
Drawing bent_by(double distance) {
  Drawing drawing = cad::project(cross_drilled_rod());
  const int count = redraw_curves(drawing, [&](const Curve& curve, const std::string& name,
                                               View& view) {
    const auto point = [&](int i) -> Vec2 {
      return point_at(curve.shape, i / 60.0) + Vec2(0, distance * std::sin(i * full_turn / 120));
    };
    for (int i = 0; i < 60; ++i)
      view.lines.push_back({point(i), point(i + 1), curve.visibility, name});
  });
  EXPECT_GT(count, 0);
  return drawing;
}

TEST(RoughCurves, AQuarterEllipseMayBeSavedAsAnArc) {
  Drawing drawing = cad::project(sloping_tab());
  const int count = redraw_curves(drawing, [](const Curve& curve, const std::string&, View& view) {
    const auto at = [&](double share) { return point_at(curve.shape, share); };
    view.curves.push_back({arc_through(at(0), at(0.5), at(1)), curve.visibility});
  });
  ASSERT_GT(count, 0);
  EXPECT_EQ(rank_of(sloping_tab(), drawing), 1);
}

TEST(RoughCurves, PiecesOfACurveProposeNoSurfacesOfTheirOwn) {
  Drawing drawing = cad::project(cross_drilled_rod());
  const std::size_t needed = cad::propose_surfaces(drawing, {.slack = 2}).size();
  redraw_curves(drawing, [](const Curve& curve, const std::string&, View& view) {
    const auto at = [&](double piece) { return point_at(curve.shape, piece / 15); };
    for (int i = 0; i < 15; ++i)
      view.curves.push_back({arc_through(at(i), at(i + 0.5), at(i + 1)), curve.visibility});
  });
  EXPECT_GT(cad::propose_surfaces(drawing).size(), needed + 10);
  EXPECT_LE(cad::propose_surfaces(drawing, {.slack = 2}).size(), needed);
  EXPECT_EQ(rank_of(cross_drilled_rod(), drawing), 1);
}

TEST(RoughCurves, ACurveMayBeSavedAsAPolyline) {
  const Drawing drawing = bent_by(0);
  EXPECT_EQ(rank_of(cross_drilled_rod(), drawing), 1);
  EXPECT_EQ(cad::build_curved_stages(drawing).slack, 1);
}

TEST(RoughCurves, MoreSlackIsTakenWhenNeededAndReported) {
  const Drawing drawing = bent_by(0.05);  // The usual slack is 0.015 here.
  EXPECT_EQ(rank_of(cross_drilled_rod(), drawing), 1);
  EXPECT_THAT(cad::reconstruct(drawing).assumptions(),
              testing::Contains(testing::HasSubstr("off by up to 0.075")));
  EXPECT_TRUE(cad::check(cross_drilled_rod(), drawing).empty());
  EXPECT_FALSE(cad::check(cross_drilled_rod(), drawing, 1).empty());
}

TEST(RoughCurves, AWrongCurveIsNotForgiven) {
  const Drawing drawing = bent_by(0.3);
  EXPECT_EQ(cad::reconstruct(drawing).next(), nullptr);
  EXPECT_FALSE(cad::check(cross_drilled_rod(), drawing).empty());
}

// The arc meets the flat face 0.01 past the point where the two would be tangent.
TEST(RoughCurves, FacesMayBeNearlyTangent) {
  const cad::Solid round = rod({8, 8, 0}, {8, 8, 12}, 8);
  const cad::Solid part = joined(round, block({8.01, 0.01 * 0.01 / 16, 0}, {60, 12, 12}));
  Drawing drawing = cad::project(part);
  drawing.tolerance = 1e-4;
  EXPECT_EQ(rank_of(part, drawing), 1);
}

// The step between the two is below the tolerance, but the drawing shows it.
TEST(RoughCurves, AnExactDrawingGivesASolidWithoutGaps) {
  const cad::Solid part = joined(rod({8, 8, 0}, {8, 8, 12}, 8), block({8.05, 0, 0}, {60, 12, 12}));
  Drawing drawing = cad::project(part);
  drawing.tolerance = 1e-4;
  cad::Reconstruction solids = cad::reconstruct(drawing);
  const cad::Solid* solid = solids.next();
  ASSERT_NE(solid, nullptr);
  EXPECT_LT(BRep_Tool::MaxTolerance(solid->shape(), TopAbs_VERTEX), 2e-5);
}

}  // namespace
}  // namespace wm::test
