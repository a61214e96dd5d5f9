#include "turned/slot_evidence.hpp"

#include <algorithm>
#include <cmath>

namespace wm::cad::turned {
namespace {

constexpr int samples_along = 8;

bool is_on(const Strokes& strokes, const Vec2& point, Tolerance tolerance) {
  return std::ranges::any_of(
      strokes, [&](const Stroke& stroke) { return stroke.passes(point, curve_slack * tolerance); });
}

// Whether the sight line from the point is clear, sampled more finely near the point.
bool is_in_sight(const Body& body, const Slot& slot, const Vec3& point, const Vec3& toward) {
  constexpr int steps = 32;
  const double reach = std::abs(toward.x()) > 0.5 ? body.box.sizes().x() : 2 * body.box.max().y();
  for (int i = 1; i <= steps; ++i) {
    const Vec3 probe = point + reach * i * i / (steps * steps) * toward;
    // Sight lines that graze a wall of the slot count as blocked.
    const bool cleared = std::ranges::all_of(std::array{-1e-6, 1e-6}, [&](double shift) {
      return slot.contains(probe + shift * reach * (slot.side() + slot.out + Vec3::UnitX()));
    });
    if (!cleared && body.contains(probe.x(), probe.tail<2>().norm() * (1 - 1e-6))) return false;
  }
  return true;
}

}  // namespace

SlotEvidence::SlotEvidence(const PartDrawing& drawing, const Body& body, const Leftovers& leftovers)
    : drawing_(drawing), body_(body) {
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    spare_.push_back(drawn_in(leftovers, i));
    const PartView& view = drawing.views[i];
    double radius = 0;
    for (const Stroke& stroke : view.strokes) {
      if (view.removed && is_coaxial(stroke, drawing.tolerance))
        radius = std::max(radius, stroke.from.norm());
    }
    section_radii_.push_back(radius);
  }
}

bool SlotEvidence::misses(std::size_t view, const Slot& slot, const Vec3& point) const {
  const PartView& part = drawing_.views[view];
  if (part.is_section() || is_on(part.strokes, part.view.frame.project(point), drawing_.tolerance))
    return false;
  return part.shows_hidden || is_in_sight(body_, slot, point, part.view.frame.toward_viewer());
}

bool SlotEvidence::explains(std::size_t view, const Vec3& point) const {
  const double radius = section_radii_[view];
  if (radius > 0 && std::abs(body_.radius(point.x()) - radius) > 2 * drawing_.tolerance)
    return false;
  return is_on(spare_[view], drawing_.views[view].view.frame.project(point), drawing_.tolerance);
}

bool SlotEvidence::has_sides(const Slot& slot, double x) const {
  const std::vector<EdgePoint> points = side_points(slot, body_, x);
  bool explained = false;
  for (const EdgePoint& edge : points) {
    for (std::size_t view = 0; view < spare_.size(); ++view) {
      if (misses(view, slot, edge.point)) return false;
      explained = explained || (!drawing_.views[view].is_end_view() && explains(view, edge.point));
    }
  }
  return explained;
}

std::array<std::vector<EdgePoint>, 3> SlotEvidence::edges_of(const Slot& slot) const {
  std::array edges{end_points(slot, body_, 0, drawing_.tolerance),
                   end_points(slot, body_, 1, drawing_.tolerance), std::vector<EdgePoint>{}};
  const Span straight = slot.straight();
  for (int i = 0; i < samples_along && straight.length() > drawing_.tolerance; ++i) {
    const double x = std::lerp(straight.low, straight.high, (i + 0.5) / samples_along);
    std::ranges::copy(side_points(slot, body_, x), std::back_inserter(edges[2]));
  }
  return edges;
}

// Looking into a slot tells nothing of its depth. From the end, the far mouth of a hole is lost in
// the circle of the part, but its walls are seen to arrive there.
bool SlotEvidence::shows_depth(std::size_t view, const Slot& slot,
                               const std::vector<Vec3>& deep) const {
  const PartView& part = drawing_.views[view];
  if (deep.empty() || std::abs(part.view.frame.toward_viewer().dot(slot.out)) > 0.99) return false;
  const auto hits =
      std::ranges::count_if(deep, [&](const Vec3& point) { return explains(view, point); });
  if (3 * static_cast<std::size_t>(hits) >= deep.size()) return true;
  if (!part.is_end_view()) return false;
  const std::vector<EdgePoint> points = side_points(slot, body_, slot.straight().middle());
  return std::ranges::count_if(points, [&](const EdgePoint& edge) {
           return edge.deep &&
                  explains(view, edge.point + 3 * curve_slack * drawing_.tolerance * slot.out);
         }) >= 2;
}

// Only shapes that deserve their names are tried: a hole has both its walls in the part, a keyway
// is narrow and central, and a flat leaves a good part of the section. A keyway in a bore starts in
// the bore and ends in its wall.
bool SlotEvidence::is_possible(const Slot& slot) const {
  const double x = slot.length.middle();
  const double radius = body_.radius(x);
  const double widest = std::max(-slot.width.low, slot.width.high);
  if (slot.is_hole(drawing_.tolerance)) return widest < radius;
  if (slot.is_flat(body_)) return slot.height.low > -radius / 2;
  const bool walled = slot.height.low < 0 || std::hypot(widest, slot.height.low) <
                                                 radius - curve_slack * drawing_.tolerance;
  if (!walled || slot.width.length() > 1.25 * radius) return false;
  return slot.height.high > body_.box.max().y() ||
         (!body_.contains(x, widest) && body_.contains(x, slot.height.high));
}

bool SlotEvidence::removes_hatching(const Slot& slot) const {
  constexpr int steps = 12;
  for (const Half& half : drawing_.halves) {
    const PartView& view = drawing_.views[half.view];
    for (int i = 0; half.cut && i < steps; ++i) {
      const double x = std::lerp(slot.length.low, slot.length.high, (i + 0.5) / steps);
      for (int j = 0; j < steps; ++j) {
        const Vec2 point(x, half.sign * body_.radius(x) * (j + 0.5) / steps);
        if (slot.contains(view.lifted(point)) && view.hatching.covers(point)) return true;
      }
    }
  }
  return false;
}

// From the end, each wall is a line from its deepest point to the next. From the side, the rim of a
// keyway is straight right up to its ends, which tells round ones from square.
bool SlotEvidence::has_walls(const Slot& slot) const {
  if (slot.is_flat(body_)) return true;
  const auto is_missed = [&](const Vec3& point, bool from_end) {
    for (std::size_t view = 0; view < spare_.size(); ++view) {
      if (drawing_.views[view].is_end_view() == from_end && misses(view, slot, point)) return true;
    }
    return false;
  };
  const Span straight = slot.straight();
  const std::vector<EdgePoint> points = side_points(slot, body_, straight.middle());
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (!points[i - 1].deep || points[i].deep) continue;
    // Another hole may have taken away the middle of the wall.
    for (const double share : {0.1, 0.25, slot.is_hole(drawing_.tolerance) ? 0.2 : 0.5}) {
      const Vec3 point = points[i - 1].point + share * (points[i].point - points[i - 1].point);
      if (body_.contains(point.x(), point.tail<2>().norm()) && is_missed(point, true)) return false;
    }
  }
  if (slot.is_hole(drawing_.tolerance)) return true;
  const double inset = std::min(straight.length(), slot.width.length()) / 16;
  return std::ranges::none_of(
      std::array{straight.low + inset, straight.high - inset}, [&](double x) {
        return std::ranges::any_of(side_points(slot, body_, x), [&](const EdgePoint& edge) {
          return is_missed(edge.point, false);
        });
      });
}

std::optional<double> SlotEvidence::score(const Slot& slot) const {
  if (!is_possible(slot) || !has_walls(slot)) return std::nullopt;
  const auto edges = edges_of(slot);
  const double across = std::min(slot.width.length(), body_.box.max().y()) / samples_along;
  const auto along_end = [&](bool round) { return round ? across * full_turn / 4 : across; };
  const std::array spacing{along_end(slot.round[0]), along_end(slot.round[1]),
                           slot.straight().length() / samples_along};
  double length = 0;
  std::vector<Vec3> deep;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    // Another feature may cut away a little of an edge.
    std::size_t allowed = edges[i].size() / 4;
    std::size_t placed = 0;
    for (const EdgePoint& edge : edges[i]) {
      if (edge.deep) deep.push_back(edge.point);
      bool missed = false;
      bool seen = false;
      for (std::size_t view = 0; view < spare_.size(); ++view) {
        const PartView& part = drawing_.views[view];
        missed = missed || misses(view, slot, edge.point);
        seen =
            seen || (!part.is_end_view() &&
                     is_on(part.strokes, part.view.frame.project(edge.point), drawing_.tolerance));
        // From the end, a long slot looks no longer than a short one.
        if (explains(view, edge.point)) length += part.is_end_view() ? across / 2 : spacing[i];
      }
      if (missed && allowed-- == 0) return std::nullopt;
      if (missed) length -= spacing[i] * static_cast<double>(spare_.size());
      placed += seen ? 1 : 0;
    }
    if (3 * placed < edges[i].size() || (i < 2 && slot.round[i] && edges[i].empty()))
      return std::nullopt;
  }
  for (std::size_t view = 0; view < spare_.size(); ++view) {
    if (shows_depth(view, slot, deep))
      return removes_hatching(slot) ? std::nullopt : std::optional(length);
  }
  return std::nullopt;
}

std::vector<Vec3> SlotEvidence::marks(const Slot& slot) const {
  std::vector<Vec3> points;
  for (const std::vector<EdgePoint>& edge : edges_of(slot)) {
    for (const EdgePoint& point : edge) points.push_back(point.point);
  }
  return points;
}

}  // namespace wm::cad::turned
