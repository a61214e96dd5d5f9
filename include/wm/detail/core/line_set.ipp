#pragma once

#include "wm/detail/core/line_set.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/curve_parts.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::projecting {

WM_INLINE Vec2 Element::at(double share) const {
  if (!arc) return from + share * (to - from);
  const double angle = arc->start + share * arc->sweep;
  return arc->centre + arc->radius * Vec2(std::cos(angle), std::sin(angle));
}

WM_INLINE double Element::length() const {
  return arc ? arc->radius * arc->sweep : (to - from).norm();
}

WM_INLINE double Element::share_of(const Vec2& point) const {
  if (arc) {
    const double middle = arc->start + arc->sweep / 2;
    const double turn = std::remainder(angle_of(point - arc->centre) - middle, full_turn);
    return std::clamp(0.5 + turn / arc->sweep, 0.0, 1.0);
  }
  const Vec2 step = to - from;
  return step.isZero(0) ? 0 : std::clamp((point - from).dot(step) / step.squaredNorm(), 0.0, 1.0);
}

WM_INLINE double Element::distance(const Vec2& point) const {
  return (at(share_of(point)) - point).norm();
}

WM_INLINE bool Element::carries(const Element& other, double margin) const {
  if (!arc && !other.arc) return std::max(distance(other.from), distance(other.to)) <= margin;
  if (!arc || !other.arc) return false;
  if ((arc->centre - other.arc->centre).norm() + std::abs(arc->radius - other.arc->radius) > margin)
    return false;
  const double play = margin / arc->radius / 2;
  return arc->sweep >= full_turn - play ||
         within_turn(other.arc->start - arc->start + play) + other.arc->sweep <=
             arc->sweep + 2 * play;
}

WM_INLINE Box3 Element::box() const {
  if (!arc) return box_around(lift(from), lift(to));
  const Box2 flat = bounds(CurveShape(*arc));
  return {lift(flat.min()), lift(flat.max())};
}

WM_INLINE void add_elements(const PlaneCurve& shape, Index owner, Visibility visibility,
                            double allowance, std::vector<Element>& elements) {
  Element element{.owner = owner, .visibility = visibility, .allowance = allowance};
  const Arc* arc = as_arc(shape);
  if (arc != nullptr || std::holds_alternative<Straight>(shape)) {
    if (arc != nullptr) element.arc = *arc;
    element.from = point_on_curve(shape, 0);
    element.to = point_on_curve(shape, 1);
    elements.push_back(element);
    return;
  }
  // Of the curve's size. It bounds the number of chords, however small the allowance is.
  constexpr double finest = 1e-6;
  const double deviation = std::max(allowance / 10, finest * rough_bounds(shape).diagonal().norm());
  element.allowance += 2 * deviation;
  const std::vector<Station> stations = stations_along(shape, deviation);
  for (std::size_t i = 1; i < stations.size(); ++i) {
    element.from = stations[i - 1].point;
    element.to = stations[i].point;
    element.first = stations[i - 1].share;
    element.last = stations[i].share;
    elements.push_back(element);
  }
}

WM_INLINE LineSet::LineSet(std::vector<Element> elements) : elements_(std::move(elements)) {
  std::vector<Box3> boxes;
  boxes.reserve(elements_.size());
  for (const Element& element : elements_) {
    boxes.push_back(inflated(element.box(), element.allowance));
  }
  tree_ = BoxTree(boxes);
}

}  // namespace wm::detail::projecting
