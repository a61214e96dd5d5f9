#include "formats/ink/path.hpp"

#include <algorithm>
#include <utility>

#include "base/marks.hpp"

namespace wm::io::detail {
namespace {

using Cubic = PathBuilder::Cubic;

// Chords to a curve in a ring. A quarter circle then strays by 0.1% of its radius.
constexpr int ring_chords = 16;

// Cubics join smoothly where the cosine of the turn between them is above this: under 2 degrees.
constexpr double smooth_joint = 0.9995;

Spline spline_of(const std::vector<Cubic>& cubics) {
  Spline spline{.points = {cubics.front()[0]}, .knots = {0, 0, 0, 0}};
  for (const Cubic& cubic : cubics) {
    spline.points.insert(spline.points.end(), cubic.begin() + 1, cubic.end());
    spline.knots.resize(spline.knots.size() + 3, spline.knots.back() + 1);
  }
  spline.knots.push_back(spline.knots.back());
  return spline;
}

// The usual cubic for a quarter circle strays by 0.03% of the radius.
std::optional<CurveShape> arc_along(const std::vector<Cubic>& cubics) {
  const CurveShape spline = spline_of(cubics);
  std::vector<Vec2> samples;
  Box2 box;
  for (std::size_t i = 0; i <= 4 * cubics.size(); ++i) {
    box.extend(
        samples.emplace_back(point_at(spline, static_cast<double>(i) / (4.0 * cubics.size()))));
  }
  return fit_circle(samples, 4e-4 * box.diagonal().norm());
}

// A smooth run of cubics is a run of arcs if each is part of one; otherwise it is one spline.
std::vector<Shape> shapes_along(const std::vector<Cubic>& smooth) {
  constexpr std::size_t most_to_a_circle = 32;
  std::vector<Shape> arcs;
  std::vector<Cubic> pending;
  for (const Cubic& cubic : smooth) {
    pending.push_back(cubic);
    auto arc = pending.size() > 1 && pending.size() <= most_to_a_circle ? arc_along(pending)
                                                                        : std::nullopt;
    if (arc) {
      arcs.pop_back();
    } else {
      pending = {cubic};
      arc = arc_along(pending);
    }
    if (!arc) return {CurveShape(spline_of(smooth))};
    arcs.emplace_back(std::move(*arc));
  }
  // Any short piece of a smooth curve is nearly an arc.
  const auto is_short = [](const Shape& shape) {
    return as_arc(shape) == nullptr || as_arc(shape)->sweep < 0.45;
  };
  return std::ranges::any_of(arcs, is_short) ? std::vector<Shape>{CurveShape(spline_of(smooth))}
                                             : arcs;
}

}  // namespace

Outline Outline::under(const Eigen::Affine2d& map) const {
  Outline image = *this;
  for (Shape& shape : image.shapes) shape = mapped(shape, map);
  for (Shape& shape : image.closing) shape = mapped(shape, map);
  for (Ring& ring : image.rings) {
    for (Vec2& corner : ring) corner = map * corner;
  }
  return image;
}

void PathBuilder::move_to(const Vec2& point) {
  end_subpath();
  start_ = at_ = point;
}

void PathBuilder::line_to(const Vec2& point) {
  if (point != at_) shape_to(Straight{at_, point}, point);
}

void PathBuilder::cubic_to(const Vec2& first, const Vec2& second, const Vec2& point) {
  if ((first == at_ || first == point) && (second == at_ || second == point)) {
    line_to(point);
    return;
  }
  if (!smooth_.empty()) {
    const Vec2 in = (at_ - smooth_.back()[2]).normalized();
    if (in.dot((first - at_).normalized()) < smooth_joint) end_cubics();
  }
  smooth_.push_back({at_, first, second, point});
  for (int i = 0; i < ring_chords; ++i) {
    const double t = 1.0 * i / ring_chords;
    const double s = 1 - t;
    ring_.emplace_back(s * s * (s * at_ + 3 * t * first) + t * t * (3 * s * second + t * point));
  }
  at_ = point;
}

void PathBuilder::shape_to(const Shape& shape, const Vec2& point, bool backward) {
  end_cubics();
  outline_.shapes.push_back(shape);
  ring_.push_back(at_);
  if (const auto* curve = std::get_if<CurveShape>(&shape)) {
    constexpr int chords = 4 * ring_chords;  // It may be a whole circle.
    for (int i = 1; i < chords; ++i) {
      ring_.push_back(point_at(*curve, 1.0 * (backward ? chords - i : i) / chords));
    }
  }
  at_ = point;
}

void PathBuilder::close() {
  line_to(start_);
  end_subpath();
}

Outline PathBuilder::take() {
  end_subpath();
  return std::exchange(outline_, {});
}

void PathBuilder::end_cubics() {
  if (smooth_.empty()) return;
  std::ranges::move(shapes_along(smooth_), std::back_inserter(outline_.shapes));
  smooth_.clear();
}

void PathBuilder::end_subpath() {
  end_cubics();
  if (ring_.empty()) return;
  if (at_ != start_) {
    ring_.push_back(at_);
    if (ring_.size() > 2) outline_.closing.emplace_back(Straight{at_, start_});
  }
  outline_.ends.push_back(outline_.shapes.size());
  outline_.rings.push_back(std::exchange(ring_, {}));
}

}  // namespace wm::io::detail
