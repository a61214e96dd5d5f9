#include "turned/omissions.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::cad::turned {
namespace {

using io::detail::rounded;

// Leftovers of one view that belong together.
struct Island {
  std::size_t view = 0;
  Strokes drawn;
  Strokes undrawn;

  double radius = 0;  // In an end view, how far its first group of lines is from the axis.

  [[nodiscard]] Box2 box() const { return bounds_of(drawn.empty() ? undrawn : drawn); }
  [[nodiscard]] bool has(bool (Stroke::*test)() const) const {
    return std::ranges::any_of(drawn, test);
  }
  [[nodiscard]] bool is_hidden() const {
    // A CAD program also draws the hidden edges that lie behind visible ones.
    return std::ranges::any_of(drawn, [&](const Stroke& s) {
      return s.visibility == Visibility::hidden &&
             drawn_along(drawn, s, 1e-6 * s.length()) != Visibility::visible;
    });
  }
  void absorb(const Island& other) {
    drawn.insert(drawn.end(), other.drawn.begin(), other.drawn.end());
    undrawn.insert(undrawn.end(), other.undrawn.begin(), other.undrawn.end());
  }
};

std::vector<Island> touching_groups(const Leftovers& leftovers, Tolerance tolerance) {
  const auto ends_on = [&](const Stroke& a, const Stroke& b) {
    return b.passes(a.from, tolerance) || b.passes(a.to, tolerance);
  };
  wm::detail::DisjointSets sets(leftovers.size());
  for (std::size_t i = 0; i < leftovers.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Stroke& a = leftovers[i].stroke;
      const Stroke& b = leftovers[j].stroke;
      if (leftovers[i].view == leftovers[j].view && (ends_on(a, b) || ends_on(b, a)))
        sets.join(i, j);
    }
  }
  std::vector<Island> islands;
  for (const auto& set : sets.sets()) {
    Island& island = islands.emplace_back(Island{leftovers[set.front()].view});
    for (const std::size_t i : set)
      (leftovers[i].drawn ? island.drawn : island.undrawn).push_back(leftovers[i].stroke);
  }
  return islands;
}

// The walls of holes do not touch one another, but in a side view they span the same stretch of the
// axis, and in an end view the same radii.
std::vector<Island> islands_of(const PartDrawing& drawing, const Leftovers& leftovers) {
  const Tolerance tolerance = curve_slack * drawing.tolerance;
  const auto belong_together = [&](const Island& a, const Island& b) {
    if (a.view != b.view) return false;
    if (drawing.views[a.view].is_end_view()) return std::abs(a.radius - b.radius) <= tolerance;
    const Box2 p = a.box();
    const Box2 q = b.box();
    if (a.drawn.empty() || b.drawn.empty())
      return p.min().x() <= q.max().x() && q.min().x() <= p.max().x();
    return std::abs(p.min().x() - q.min().x()) <= tolerance &&
           std::abs(p.max().x() - q.max().x()) <= tolerance;
  };
  std::vector<Island> islands;
  for (Island& group : touching_groups(leftovers, tolerance)) {
    group.radius = group.box().center().norm();
    const auto home = std::ranges::find_if(
        islands, [&](const Island& island) { return belong_together(island, group); });
    if (home == islands.end()) {
      islands.push_back(group);
    } else {
      home->absorb(group);
    }
  }
  std::ranges::stable_sort(islands, {}, [](const Island& island) {
    return std::pair(island.view, island.box().min().x());
  });
  return islands;
}

struct Guess {
  std::optional<Feature> feature;  // With the dimensions that the island shows, and no tools.
  std::string unknown;
};

Guess guess_from_end(const Island& island) {
  if (!std::ranges::all_of(island.drawn, &Stroke::is_arc)) return {};
  const Stroke& arc = island.drawn.front();
  if (arc.centre.norm() < arc.radius) return {};
  return {Feature{FeatureKind::through_holes,
                  {{"diameter", 2 * arc.radius}, {"pitch diameter", 2 * arc.centre.norm()}}},
          "their depth"};
}

Guess guess_from_side(const Island& island, const Body& body, bool section, Tolerance tolerance) {
  const Box2 box = island.box();
  const Vec2 size = box.sizes();
  const double radius = body.radius(box.center().x());
  const double reach = std::max(-box.min().y(), box.max().y());
  if (reach > body.box.max().y() + tolerance || radius == 0) return {};
  const Dimension length{"length", size.x()};
  const Dimension start{"start", box.min().x()};
  const bool on_skin = !island.undrawn.empty() || reach >= radius - tolerance;
  const bool curved =
      island.has(&Stroke::is_arc) || std::ranges::any_of(island.drawn, &Stroke::freeform);

  if (!island.has(&Stroke::is_level)) {
    if (!curved || size.x() <= tolerance || (!on_skin && std::abs(size.x() - size.y()) > tolerance))
      return {};
    return {
        Feature{FeatureKind::cross_hole, {{"diameter", size.x()}, {"position", box.center().x()}}},
        on_skin ? "its direction" : "its depth"};
  }
  if (on_skin) {
    if (island.drawn.size() < 2) return {};
    const bool walled = island.is_hidden() || section;
    return {Feature{walled ? FeatureKind::keyway : FeatureKind::flat, {length, start}},
            "its width and direction"};
  }
  if ((island.is_hidden() || section) && !curved) {
    const bool blind = !std::ranges::all_of(island.drawn, &Stroke::is_level);
    return {Feature{blind ? FeatureKind::blind_holes : FeatureKind::through_holes,
                    {{blind ? "depth" : "length", size.x()}, start}},
            "their number and angles"};
  }
  if (size.y() <= tolerance) return {};
  const FeatureKind kind =
      curved || size.y() < 0.8 * radius ? FeatureKind::keyway : FeatureKind::flat;
  return {Feature{kind, {{"width", size.y()}, length, start}}, "its depth"};
}

// One fault for each run of strokes that came from one entity.
void add_faults(std::vector<Fault>& faults, const PartView& view, std::size_t index,
                const Strokes& strokes, const std::string& reason, Tolerance tolerance) {
  const std::size_t first = faults.size();
  for (const Stroke& stroke : strokes) {
    std::vector<Vec2> path;
    const int steps = stroke.is_arc() ? 8 : 1;
    for (int i = 0; i <= steps; ++i)
      path.push_back(view.to_drawn * stroke.at(static_cast<double>(i) / steps));
    const auto meet = [&](const Vec2& a, const Vec2& b) { return (a - b).norm() <= tolerance; };
    if (faults.size() > first && faults.back().source == stroke.source &&
        (stroke.is_arc() || stroke.freeform)) {
      std::vector<Vec2>& last = faults.back().path;
      if (meet(last.front(), path.front()) || meet(last.front(), path.back()))
        std::ranges::reverse(last);
      if (meet(last.back(), path.back())) std::ranges::reverse(path);
      if (meet(last.back(), path.front())) {
        last.insert(last.end(), path.begin() + 1, path.end());
        continue;
      }
    }
    faults.push_back({Fault::Kind::unexplained, index, std::move(path), stroke.source});
  }
  for (std::size_t i = first; i < faults.size(); ++i) {
    Fault& fault = faults[i];
    fault.message = view.view.name + " view, " + rounded(fault.path.front()) + " to " +
                    rounded(fault.path.back()) + (fault.source.empty() ? "" : ", " + fault.source) +
                    ": " + reason;
  }
}

Omission omission_of(const PartDrawing& drawing, const Body& body, const Island& island) {
  const PartView& view = drawing.views[island.view];
  Omission omission;
  add_faults(omission.lines, view, island.view, island.drawn,
             "drawn, but the solid has no such line, or not with this visibility",
             drawing.tolerance);
  add_faults(omission.lines, view, island.view, island.undrawn,
             "the solid has this line, but it is not drawn", drawing.tolerance);
  const std::string place = io::detail::counted(omission.lines.size(), "line") + " around " +
                            rounded(Vec2(view.to_drawn * island.box().center())) + " in the " +
                            view.view.name + " view";
  if (island.drawn.empty()) {
    omission.message = "Not drawn, although the solid has it: " + place + ".";
    return omission;
  }
  const Guess guess = view.is_end_view() ? guess_from_end(island)
                                         : guess_from_side(island, body, view.is_section(),
                                                           curve_slack * drawing.tolerance);
  if (guess.feature) {
    omission.kind = guess.feature->kind;
    omission.message = "Left out: " + describe(*guess.feature) + "; " + place +
                       ". No view settles " + guess.unknown + ".";
  } else {
    omission.message = "Left out: " + place + ", matching no feature of a turned part.";
  }
  return omission;
}

}  // namespace

std::vector<Omission> name_omissions(const PartDrawing& drawing, const Body& body,
                                     const Leftovers& leftovers) {
  std::vector<Omission> omissions;
  for (const Island& island : islands_of(drawing, leftovers))
    omissions.push_back(omission_of(drawing, body, island));
  return omissions;
}

}  // namespace wm::cad::turned
