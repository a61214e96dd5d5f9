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

// A curve whose control points lie this near to its chord, as a share of its length, is a line.
constexpr double straight_bulge = 1e-5;
// The handles of a cubic that was made from an arc differ by at most this share.
constexpr double equal_handles = 1e-4;
// How exactly a piece of a rational spline must be a line or an arc, as a share of its size.
constexpr double exact_piece = 1e-7;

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

std::vector<Shape> pieces_of_chain(const Spline& spline) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const std::vector<Vec2>& points = spline.points;
  bool chain = degree > 1 && (points.size() - 1) % degree == 0;
  for (std::size_t i = 1; chain && i <= points.size(); i += degree)
    chain = spline.knots[i] == spline.knots[i + degree - 1];
  // A lone cubic that stands for an arc has equal handles; one that is merely near an arc has not.
  if (chain && points.size() == degree + 1) {
    const double handle = (points[1] - points[0]).norm();
    chain =
        degree == 3 && std::abs(handle - (points[3] - points[2]).norm()) <= equal_handles * handle;
  }
  if (!chain) return {CurveShape(spline)};
  if (degree == 3 &&
      std::ranges::adjacent_find(spline.weights, std::not_equal_to()) == spline.weights.end()) {
    PathBuilder path;
    path.move_to(points[0]);
    for (std::size_t i = 1; i < points.size(); i += degree)
      path.cubic_to(points[i], points[i + 1], points[i + 2]);
    return path.take().shapes;
  }
  const double allowed = exact_piece * rough_bounds(CurveShape(spline)).diagonal().norm();
  std::vector<Shape> pieces;
  for (std::ptrdiff_t i = 0; i + 1 < std::ssize(points); i += spline.degree) {
    Spline piece{spline.degree,
                 {points.begin() + i, points.begin() + i + spline.degree + 1},
                 std::vector<double>(degree + 1)};
    piece.knots.resize(2 * degree + 2, 1);
    if (!spline.weights.empty())
      piece.weights.assign(spline.weights.begin() + i,
                           spline.weights.begin() + i + spline.degree + 1);
    std::ranges::move(simplest(piece, allowed), std::back_inserter(pieces));
  }
  const auto is_round = [](const Shape& shape) { return as_arc(shape) != nullptr; };
  const auto is_line = [](const Shape& shape) { return std::holds_alternative<Straight>(shape); };
  const bool one_circle = as_arc(simplest(spline, allowed).front()) != nullptr;
  const bool is_path = !one_circle && (std::ranges::any_of(pieces, is_line) ||
                                       std::ranges::all_of(pieces, is_round));
  return is_path ? pieces : std::vector<Shape>{CurveShape(spline)};
}

std::vector<Ring> rings_along(const std::vector<Shape>& shapes) {
  constexpr double flattening = 1e-3;  // Of a shape's size; so near, too, its ends meet the next.
  std::vector<Ring> rings;
  bool open = false;
  for (const Shape& shape : shapes) {
    const double near = flattening * rough_bounds(shape).diagonal().norm();
    Ring path = polyline(shape, near);
    if (!open) {
      rings.push_back(std::move(path));
    } else {
      Ring& ring = rings.back();
      const auto gap = [&](const Vec2& end) {
        return std::min((end - path.front()).norm(), (end - path.back()).norm());
      };
      if (gap(ring.front()) + near < gap(ring.back())) std::ranges::reverse(ring);
      if ((ring.back() - path.back()).norm() < (ring.back() - path.front()).norm())
        std::ranges::reverse(path);
      ring.insert(ring.end(), path.begin() + 1, path.end());
    }
    open = (rings.back().front() - rings.back().back()).norm() > near;
  }
  return rings;
}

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
  const Straight chord{at_, point};
  if (std::max(distance_to(chord, first), distance_to(chord, second)) <=
      straight_bulge * (point - at_).norm()) {
    line_to(point);
    return;
  }
  if (!smooth_.empty()) {
    const Cubic& last = smooth_.back();
    const Vec2 in = (at_ - last[last[2] == at_ ? 1 : 2]).normalized();
    if (in.dot(((first == at_ ? second : first) - at_).normalized()) < smooth_joint) end_cubics();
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
