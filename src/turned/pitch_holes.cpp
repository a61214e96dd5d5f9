// Holes along the axis. An end view gives their places and diameters, and the side views, folded
// about the axis of a hole, give its profile.

#include <algorithm>
#include <cmath>

#include "turned/proposal.hpp"

namespace wm::cad::turned {
namespace {

struct Hole {
  Vec3 centre;  // At x = 0.
  std::vector<double> radii;
};

std::vector<Hole> holes_in_end_views(const PartDrawing& drawing, const Leftovers& leftovers) {
  const Tolerance tolerance = drawing.tolerance;
  std::vector<Hole> holes;
  for (const auto& [index, arc, drawn] : leftovers) {
    const PartView& view = drawing.views[index];
    if (!drawn || !view.is_end_view() || !arc.is_arc() || is_coaxial(arc, tolerance)) continue;
    int missing = 0;
    for (int i = 0; i < 8; ++i) {
      const Vec2 point =
          arc.centre + Eigen::Rotation2Dd(full_turn * (i + 0.5) / 8) * Vec2(arc.radius, 0);
      missing += drawn_at(view.strokes, point, 2 * tolerance) ? 0 : 1;
    }
    if (missing > 2) continue;
    const Vec3 centre = view.lifted(arc.centre);
    auto hole = std::ranges::find_if(
        holes, [&](const Hole& known) { return (known.centre - centre).norm() <= 2 * tolerance; });
    if (hole == holes.end()) hole = holes.insert(hole, {centre});
    hole->radii.push_back(arc.radius);
  }
  for (Hole& hole : holes) hole.radii = distinct(std::move(hole.radii), tolerance);
  std::ranges::sort(holes, {}, [](const Hole& hole) { return angle_about_axis(hole.centre); });
  return holes;
}

std::vector<std::vector<Hole>> patterns_of(const std::vector<Hole>& holes, Tolerance tolerance) {
  const auto close = [&](double a, double b) { return std::abs(a - b) <= 2 * tolerance; };
  std::vector<std::vector<Hole>> patterns;
  for (const Hole& hole : holes) {
    auto pattern = std::ranges::find_if(patterns, [&](const std::vector<Hole>& known) {
      return close(known[0].centre.norm(), hole.centre.norm()) &&
             std::ranges::equal(known[0].radii, hole.radii, close);
    });
    if (pattern == patterns.end()) pattern = patterns.emplace(pattern);
    pattern->push_back(hole);
  }
  return patterns;
}

class PatternReader {
public:
  PatternReader(const PartDrawing& drawing, const Body& body, const Leftovers& leftovers,
                std::vector<Hole> holes)
      : drawing_(drawing),
        body_(body),
        leftovers_(leftovers),
        holes_(std::move(holes)),
        tolerance_(drawing.tolerance),
        pitch_(holes_[0].centre.norm()) {}

  // One proposal for each stretch of material that the holes enter.
  std::vector<Proposal> read() {
    Strokes walls = drawn_walls();
    std::string assumption;
    // A section may pass between the holes.
    const bool would_show = std::ranges::any_of(drawing_.views, [](const PartView& view) {
      return !view.is_end_view() && view.shows_hidden && !view.is_section();
    });
    if (walls.empty() && !would_show && holes_[0].radii.size() == 1) {
      walls = walls_through_material();
      assumption =
          "No view shows the depth of the holes on the pitch circle, so they were taken to go "
          "through.";
    }
    std::vector<Proposal> proposals;
    for (auto first = walls.begin(); first != walls.end();) {
      auto last = std::adjacent_find(first, walls.end(), [](const Stroke& a, const Stroke& b) {
        return a.to.x() != b.from.x();
      });
      if (last != walls.end()) ++last;
      proposals.push_back(propose(Strokes(first, last)));
      proposals.back().assumption = assumption;
      first = last;
    }
    return proposals;
  }

private:
  // The lines on one side of `level` that could be walls of a hole there. An end view without
  // hidden lines may lack the circle of a counterbore that a section shows.
  [[nodiscard]] Strokes folded(std::size_t index, double level, double sign) const {
    const PartView& view = drawing_.views[index];
    const std::vector<double>& radii = holes_[0].radii;
    const Strokes spare = drawn_in(leftovers_, index);
    Strokes strokes;
    for (const Stroke& stroke : view.strokes) {
      if (stroke.is_arc() || !stroke.is_graph()) continue;
      Stroke image = stroke.folded(level, sign);
      const bool unexplained = view.is_section() && drawn_along(spare, stroke, tolerance_);
      bool fits = true;
      for (Vec2* end : {&image.from, &image.to}) {
        end->y() =
            std::abs(end->y()) <= 2 * tolerance_ ? 0 : snapped(end->y(), radii, 2 * tolerance_);
        fits = fits && (end->y() == 0 || std::ranges::binary_search(radii, end->y()) ||
                        (unexplained && end->y() > 0 && end->y() < 2.5 * radii.back()));
      }
      if (fits && image.middle().y() > 0) strokes.push_back(std::move(image));
    }
    return strokes;
  }

  // The parts that every list has, with at most one for each x: the outermost.
  [[nodiscard]] Strokes common(const std::vector<Strokes>& lists) const {
    Strokes all;
    for (const Strokes& list : lists) all.insert(all.end(), list.begin(), list.end());
    const std::vector<double> stations = stations_of(all, tolerance_);
    Strokes chain;
    for (std::size_t i = 1; i < stations.size(); ++i) {
      const Span range{stations[i - 1], stations[i]};
      std::optional<Stroke> best;
      for (const Stroke& stroke : lists.front()) {
        if (!stroke.spans(range.middle())) continue;
        const Stroke part = stroke.over(range);
        const auto has = [&](const Strokes& list) {
          return drawn_along(list, part, 2 * tolerance_).has_value();
        };
        if (std::ranges::all_of(lists, has) && (!best || part.middle().y() > best->middle().y()))
          best = part;
      }
      if (!best) continue;
      if (!chain.empty() && chain.back().to.x() == range.low &&
          same_carrier(chain.back(), *best, tolerance_)) {
        chain.back().to = best->to;
      } else {
        chain.push_back(*best);
      }
    }
    return chain;
  }

  // Hidden lines show every hole where it is. A section shows one at the pitch radius, on either
  // side or both, wherever the holes are.
  Strokes drawn_walls() {
    std::vector<Strokes> lists;
    for (const Half& half : drawing_.halves) {
      const PartView& view = drawing_.views[half.view];
      if (half.cut) {
        const double level = half.sign * pitch_;
        const Strokes shown = common({folded(half.view, level, 1), folded(half.view, level, -1)});
        if (shown.empty()) continue;
        lists.push_back(shown);
        const Box2 box = bounds_of(shown);
        excused_.push_back({half.view,
                            {Vec2(box.min().x(), level - box.max().y()),
                             Vec2(box.max().x(), level + box.max().y())}});
      } else if (view.shows_hidden && half.sign > 0) {
        for (const Hole& hole : holes_) {
          for (const double sign : {1.0, -1.0})
            lists.push_back(folded(half.view, view.view.frame.project(hole.centre).y(), sign));
        }
      }
    }
    return lists.empty() ? Strokes{} : common(lists);
  }

  [[nodiscard]] Strokes walls_through_material() const {
    const double radius = holes_[0].radii[0];
    Strokes walls;
    for (const Stroke& face : body_.faces) {
      if (body_.contains(face.middle().x(), pitch_))
        walls.push_back({.from = {face.from.x(), radius}, .to = {face.to.x(), radius}});
    }
    return common({walls});
  }

  // Where the tool must end to clear the part, if the hole is open at this end. On a sloping face
  // the walls that all views have stop short of the far side of the mouth.
  [[nodiscard]] std::optional<double> clear_of_part(const Vec2& end, double sign) const {
    const auto material_at = [&](double x) {
      return std::ranges::count_if(std::array{-1.0, 0.0, 1.0}, [&](double share) {
        return body_.contains(x, std::abs(pitch_ + share * (end.y() - tolerance_ / 10)));
      });
    };
    if (end.y() == 0 || material_at(end.x() + sign * curve_slack * tolerance_) == 3)
      return std::nullopt;
    constexpr int steps = 32;
    for (int i = 1; i <= steps; ++i) {
      const double x = end.x() + sign * i * end.y() / 8;
      if (material_at(x) == 0) return x;
    }
    return end.x();
  }

  [[nodiscard]] Proposal propose(const Strokes& walls) const {
    const Vec2& first = walls.front().from;
    const Vec2& last = walls.back().to;
    const std::optional<double> before = clear_of_part(first, -1);
    const std::optional<double> after = clear_of_part(last, 1);
    std::vector<Vec2> points{{before.value_or(first.x()), 0},
                             {before.value_or(first.x()), first.y()}};
    for (const Stroke& wall : walls) points.insert(points.end(), {wall.from, wall.to});
    points.insert(points.end(),
                  {{after.value_or(last.x()), last.y()}, {after.value_or(last.x()), 0}});
    Contour contour;
    for (const Vec2& point : points) {
      const std::size_t count = contour.size();
      if (count > 0 && contour.back().point == point) continue;
      if (count > 1 && contour[count - 2].point.y() == point.y() &&
          contour.back().point.y() == point.y())
        contour.pop_back();
      contour.push_back({point});
    }

    Proposal proposal{.excused = excused_};
    proposal.feature.kind = before && after ? FeatureKind::through_holes : FeatureKind::blind_holes;
    proposal.feature.dimensions = dimensions(walls, before && after);
    for (const Hole& hole : holes_) {
      proposal.feature.tools.emplace_back(Revolution{{.origin = hole.centre}, contour});
      for (const Stroke& wall : walls) {
        const Vec3 middle = hole.centre + wall.middle().x() * Vec3::UnitX();
        for (const Vec3& aside : {Vec3(0, 1, 0), Vec3(0, 0, 1)})
          proposal.marks.emplace_back(middle + wall.middle().y() * aside);
      }
    }
    return proposal;
  }

  [[nodiscard]] std::vector<Dimension> dimensions(const Strokes& walls, bool through) const {
    const Box2 box = bounds_of(walls);
    double radius = box.max().y();
    for (const Stroke& wall : walls) {
      if (wall.is_level()) radius = std::min(radius, wall.from.y());
    }
    std::vector<Dimension> list{{"count", static_cast<double>(holes_.size())},
                                {"diameter", 2 * radius}};
    if (radius < box.max().y()) list.push_back({"largest diameter", 2 * box.max().y()});
    list.insert(list.end(), {{"pitch diameter", 2 * pitch_},
                             {through ? "length" : "depth", box.sizes().x()},
                             {"start", box.min().x()},
                             {"angle", angle_about_axis(holes_[0].centre)}});
    return list;
  }

  const PartDrawing& drawing_;
  const Body& body_;
  const Leftovers& leftovers_;
  std::vector<Hole> holes_;
  Tolerance tolerance_;
  double pitch_;
  std::vector<TurnedHole> excused_;
};

}  // namespace

std::vector<Proposal> propose_holes(const PartDrawing& drawing, const Body& body,
                                    const Leftovers& leftovers, bool singly) {
  std::vector<Proposal> proposals;
  const auto read = [&](std::vector<Hole> holes) {
    std::ranges::move(PatternReader(drawing, body, leftovers, std::move(holes)).read(),
                      std::back_inserter(proposals));
  };
  const auto patterns = patterns_of(holes_in_end_views(drawing, leftovers), drawing.tolerance);
  for (const std::vector<Hole>& pattern : patterns) {
    if (!singly) read(pattern);
    for (std::size_t i = 0; singly && pattern.size() > 1 && i < pattern.size(); ++i)
      read({pattern[i]});
  }
  return proposals;
}

}  // namespace wm::cad::turned
