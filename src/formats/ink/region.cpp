#include "formats/ink/region.hpp"

#include <algorithm>

#include "base/marks.hpp"

namespace wm::io::detail {
namespace {

// A line this near to the boundary, as a share of the region's size, lies on it.
constexpr double boundary_margin = 1e-6;

// Chords in which a curve is searched for crossings, and halvings that then place each.
constexpr std::size_t search_chords = 128;
constexpr int halvings = 44;

// Positive to the left of the line.
double side_of(const Straight& line, const Vec2& point) {
  return left_of(line.to - line.from).dot(point - line.from);
}

Vec2 point_along(const Shape& shape, double share) {
  const auto* line = std::get_if<Straight>(&shape);
  return line != nullptr ? Vec2(line->from + share * (line->to - line->from))
                         : point_at(std::get<CurveShape>(shape), share);
}

// Boehm's algorithm. The knot must lie strictly within the spline's range.
void insert_knot(Spline& spline, double knot) {
  const auto degree = static_cast<std::size_t>(spline.degree);
  const auto after = std::ranges::upper_bound(spline.knots, knot) - spline.knots.begin();
  const auto span = static_cast<std::size_t>(after - 1);
  spline.points.insert(spline.points.begin() + after - 1, Vec2(spline.points[span]));
  spline.weights.insert(spline.weights.begin() + after - 1, double{spline.weights[span]});
  for (std::size_t i = span; i + degree > span; --i) {
    const double share = (knot - spline.knots[i]) / (spline.knots[i + degree] - spline.knots[i]);
    const double own = share * spline.weights[i];
    const double before = (1 - share) * spline.weights[i - 1];
    spline.points[i] = (own * spline.points[i] + before * spline.points[i - 1]) / (own + before);
    spline.weights[i] = own + before;
  }
  spline.knots.insert(spline.knots.begin() + after, knot);
}

Spline part_of(Spline spline, double from, double to) {
  const bool rational = !spline.weights.empty();
  spline.weights.resize(spline.points.size(), 1);
  const double first = spline.knots[static_cast<std::size_t>(spline.degree)];
  const double last = spline.knots[spline.points.size()];
  const double start = std::lerp(first, last, from);
  const double end = std::lerp(first, last, to);
  for (const double knot : {start, end}) {
    if (knot > first && knot < last) insert_knot(spline, knot);
  }
  const auto begin =
      std::ranges::upper_bound(spline.knots, start) - spline.knots.begin() - 1 - spline.degree;
  const auto stop = std::ranges::lower_bound(spline.knots, end) - spline.knots.begin();
  Spline part{spline.degree,
              {spline.points.begin() + begin, spline.points.begin() + stop},
              {spline.knots.begin() + begin, spline.knots.begin() + stop + spline.degree + 1}};
  if (rational) part.weights.assign(spline.weights.begin() + begin, spline.weights.begin() + stop);
  return part;
}

template <class Conic>
Conic part_of(Conic arc, double from, double to) {
  arc.start += from * arc.sweep;
  arc.sweep *= to - from;
  return arc;
}

Shape stretch_of(const Shape& shape, double from, double to) {
  if (from == 0 && to == 1) return shape;
  const auto* curve = std::get_if<CurveShape>(&shape);
  if (curve == nullptr) return Straight{point_along(shape, from), point_along(shape, to)};
  return std::visit([&](const auto& whole) { return CurveShape(part_of(whole, from, to)); },
                    *curve);
}

}  // namespace

Region::Region(const std::vector<Ring>& rings, Rule rule, Shows shows)
    : rule_(rule), shows_(shows) {
  for (const Ring& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      edges_.push_back({ring[i], ring[(i + 1) % ring.size()]});
      box_.extend(ring[i]);
    }
  }
  if (edges_.empty()) return;
  margin_ = boundary_margin * box_.diagonal().norm();
  rectangle_ = rings.size() == 1 && rings[0].size() == 4 &&
               std::abs(signed_area(rings[0])) >= (1 - boundary_margin) * box_.volume();
}

bool Region::shows(const Vec2& point, double reach) const {
  int winding = 0;
  for (const Straight& edge : edges_) {
    if (distance_to(edge, point) <= margin_ + reach) return true;
    const bool rises = edge.to.y() > point.y();
    if (rises != (edge.from.y() > point.y()) && rises == (side_of(edge, point) > 0)) {
      winding += rises ? 1 : -1;
    }
  }
  return (rule_ == Rule::nonzero ? winding != 0 : winding % 2 != 0) == (shows_ == Shows::inside);
}

std::vector<double> Region::crossings(const Shape& shape, std::size_t& work) const {
  const std::size_t chords = std::holds_alternative<Straight>(shape) ? 1 : search_chords;
  const double step = 1.0 / static_cast<double>(chords);
  work += chords * edges_.size();
  std::vector<double> shares;
  for (std::size_t i = 0; i < chords; ++i) {
    const double start = static_cast<double>(i) * step;
    const Straight chord{point_along(shape, start), point_along(shape, start + step)};
    for (const Straight& edge : edges_) {
      const bool left = side_of(edge, chord.from) > 0;
      if (left == (side_of(edge, chord.to) > 0) ||
          side_of(chord, edge.from) * side_of(chord, edge.to) > 0) {
        continue;
      }
      double low = start;
      double high = start + step;
      for (int k = 0; k < halvings; ++k) {
        const double middle = (low + high) / 2;
        ((side_of(edge, point_along(shape, middle)) > 0) == left ? low : high) = middle;
      }
      shares.push_back(low);
    }
  }
  std::ranges::sort(shares);
  return shares;
}

std::vector<Shape> Region::shown_parts(const Shape& shape, std::size_t& work, double reach) const {
  ++work;
  const Box2 around = rough_bounds(shape);
  if (edges_.empty() || box_.exteriorDistance(around) > margin_) {
    return shows_ == Shows::inside ? std::vector<Shape>{} : std::vector{shape};
  }
  if (rectangle_ && shows_ == Shows::inside && box_.contains(around)) return {shape};
  constexpr double least_share = 1e-9;
  std::vector<double> cuts{0};
  for (const double share : crossings(shape, work)) {
    if (share > cuts.back() + least_share && share < 1 - least_share) cuts.push_back(share);
  }
  cuts.push_back(1);
  work += cuts.size() * edges_.size();
  // Not the very middle, where a symmetric figure would touch the boundary.
  constexpr double probe = 0.437;
  std::vector<Shape> parts;
  std::size_t first = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (i + 1 < cuts.size() &&
        shows(point_along(shape, std::lerp(cuts[i], cuts[i + 1], probe)), reach))
      continue;
    if (first < i) parts.push_back(stretch_of(shape, cuts[first], cuts[i]));
    first = i + 1;
  }
  return parts;
}

Ring ring_of(const Box2& box, const Eigen::Affine2d& map) {
  return {map * box.min(), map * box.corner(Box2::BottomRight), map * box.max(),
          map * box.corner(Box2::TopLeft)};
}

double signed_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) twice += side_of({ring[0], ring[i - 1]}, ring[i]);
  return twice / 2;
}

}  // namespace wm::io::detail
