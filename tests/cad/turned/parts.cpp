#include "cad/turned/parts.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "wm/cad/projection.hpp"

namespace wm::test {
namespace {

Vec3 radial(double degrees) {
  const double angle = degrees * full_turn / 360;
  return {0, -std::sin(angle), std::cos(angle)};
}

cad::Feature sunk(cad::FeatureKind kind, cad::Contour outline, double floor, double angle) {
  const Vec3 out = radial(angle);
  return {kind,
          {},
          {cad::Extrusion{
              {floor * out, Vec3::UnitX(), out.cross(Vec3::UnitX())}, std::move(outline), 100}}};
}

void add_piece(std::vector<Line>& lines, std::vector<Curve>& curves, const cad::ContourVertex& from,
               Vec2 b, double sign, Visibility visibility) {
  Vec2 a(from.point.x(), sign * from.point.y());
  b.y() *= sign;
  if (from.bulge == 0) {
    lines.push_back({a, b, visibility});
    return;
  }
  if (sign * from.bulge < 0) std::swap(a, b);
  const double bulge = std::abs(from.bulge);
  const Vec2 centre = (a + b) / 2 + (1 / bulge - bulge) / 4 * Vec2(a.y() - b.y(), b.x() - a.x());
  const Vec2 ray = a - centre;
  curves.push_back(
      {Arc{centre, ray.norm(), std::atan2(ray.y(), ray.x()), 4 * std::atan(bulge)}, visibility});
}

}  // namespace

cad::CsgTree shaft(std::vector<cad::Feature> features) {
  return {.body = {.profile = {{{0, 0}},
                               {{120, 0}},
                               {{120, 11.5}},
                               {{118.5, 13}},
                               {{90, 13}},
                               {{80, 17}},
                               {{35, 17}},
                               {{35, 12}},
                               {{1.5, 12}},
                               {{0, 10.5}}}},
          .features = std::move(features)};
}

cad::CsgTree flange(std::vector<cad::Feature> features) {
  return {.body = {.profile = {{{0, 0}}, {{40, 0}}, {{40, 20}}, {{14, 20}}, {{14, 50}}, {{0, 50}}}},
          .features = std::move(features)};
}

cad::Contour cylinder(double from, double to, double radius) {
  return {{{from, 0}}, {{to, 0}}, {{to, radius}}, {{from, radius}}};
}

cad::Feature coaxial(cad::FeatureKind kind, cad::Contour profile) {
  return {kind, {}, {cad::Revolution{.profile = std::move(profile)}}};
}

cad::Feature pitch_holes(cad::FeatureKind kind, int count, double pitch_radius,
                         const cad::Contour& profile, double angle) {
  cad::Feature feature{kind};
  for (int i = 0; i < count; ++i) {
    feature.tools.emplace_back(
        cad::Revolution{{.origin = pitch_radius * radial(angle + 360.0 * i / count)}, profile});
  }
  return feature;
}

cad::Feature keyway(double from, double to, double width, double floor, double angle) {
  const double r = width / 2;
  return sunk(cad::FeatureKind::keyway,
              {{{from + r, -r}}, {{to - r, -r}, 1}, {{to - r, r}}, {{from + r, r}, 1}}, floor,
              angle);
}

cad::Feature cross_hole(double x, double diameter, double angle, double floor, double tip) {
  cad::Contour profile = cylinder(floor, 60, diameter / 2);
  profile[0].point.x() -= tip;
  return {cad::FeatureKind::cross_hole,
          {},
          {cad::Revolution{{x * Vec3::UnitX(), radial(angle), Vec3::UnitX()}, profile}}};
}

cad::Feature flat(double from, double to, double floor, double angle) {
  return sunk(cad::FeatureKind::flat, {{{from, -60}}, {{to, -60}}, {{to, 60}}, {{from, 60}}}, floor,
              angle);
}

Drawing drawing_of(const cad::CsgTree& tree, const std::vector<std::string>& views) {
  Drawing drawing = cad::project(cad::evaluate(tree), views);
  for (View& view : drawing.views) {
    const Box2 box = bounds(view);
    view.centre_lines.push_back({{box.min().x() - 5, 0}, {box.max().x() + 5, 0}});
  }
  return drawing;
}

void draw_mirrored(View& view, const cad::Contour& chain, Visibility visibility) {
  for (const double sign : {1.0, -1.0}) {
    for (std::size_t i = 1; i < chain.size(); ++i)
      add_piece(view.lines, view.curves, chain[i - 1], chain[i].point, sign, visibility);
  }
}

void draw_cut(View& view, const cad::Contour& contour, double sign) {
  Hatch& hatch = view.hatches.emplace_back();
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const Vec2& next = contour[(i + 1) % contour.size()].point;
    add_piece(hatch.lines, hatch.curves, contour[i], next, sign, Visibility::visible);
    if (contour[i].point.y() != 0 || next.y() != 0)
      add_piece(view.lines, view.curves, contour[i], next, sign, Visibility::visible);
  }
}

View front_with_axis(double length) {
  return {.name = "front",
          .frame = *standard_frame("front"),
          .centre_lines = {{{-5, 0}, {length + 5, 0}}}};
}

View moved(View view, double degrees, const Vec2& shift) {
  const Eigen::Affine2d map =
      Eigen::Translation2d(shift) * Eigen::Rotation2Dd(degrees * full_turn / 360);
  const auto apply = [&](std::vector<Line>& lines, std::vector<Curve>& curves) {
    for (Line& line : lines) line = {map * line.from, map * line.to, line.visibility};
    for (Curve& curve : curves) curve.shape = transformed(curve.shape, map);
  };
  apply(view.lines, view.curves);
  apply(view.centre_lines, view.centre_curves);
  for (Hatch& hatch : view.hatches) apply(hatch.lines, hatch.curves);
  return view;
}

std::string letters_of(const cad::CsgTree& tree) {
  std::string letters;
  for (const cad::Feature& feature : tree.features) letters += letter_of(feature.kind);
  std::ranges::sort(letters);
  return letters;
}

double dimension_of(const cad::CsgTree& tree, cad::FeatureKind kind, const std::string& name) {
  for (const cad::Feature& feature : tree.features) {
    for (const cad::Dimension& dimension : feature.dimensions) {
      if (feature.kind == kind && dimension.name == name) return dimension.value;
    }
  }
  return std::numeric_limits<double>::quiet_NaN();
}

void expect_reads_as(const Drawing& drawing, const cad::CsgTree& source) {
  const cad::TurnedPart part = cad::reconstruct_turned(drawing);
  for (const cad::Omission& omission : part.omissions) ADD_FAILURE() << omission.message;
  ASSERT_EQ(part.solutions.size(), 1U);
  EXPECT_EQ(letters_of(part.solutions[0].tree), letters_of(source));
  const cad::Solid expected = cad::evaluate(source);
  EXPECT_NEAR(part.solutions[0].solid.volume() / expected.volume(), 1, 1e-5);
  EXPECT_NEAR(part.solutions[0].solid.area() / expected.area(), 1, 1e-5);
}

}  // namespace wm::test
