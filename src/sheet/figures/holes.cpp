#include "sheet/figures/holes.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "sheet/figures/circles.hpp"

namespace wm::io::detail::figures {
namespace {

// Of its diameter: a hole's circle is this near to its note, or else the note is of another.
constexpr double size_error = 0.08;

// A corner of a hole's outline: its distance from the axis, and its depth below the mouth.
using Profile = std::vector<Vec2>;

class HoleDrawer {
public:
  HoleDrawer(Reading& reading, const PlacedNote& note, const Scale& scale, double reach)
      : reading_(reading),
        views_(reading.drawing.views),
        note_(note),
        callout_(note.figure->callout),
        scale_(scale),
        reach_(reach),
        circles_(circles_of(views_[note.view].curves, reach)) {
    std::erase_if(circles_,
                  [](const Circle& circle) { return circle.hidden || !circle.is_whole(); });
    std::ranges::sort(circles_, {}, &Circle::radius);
  }

  void draw() {
    const Vec2 centre = (note_.span.from + note_.span.to) / 2;
    const Circle* bore = callout_.size && !callout_.thread ? circle_at(centre, callout_.size)
                                                           : circle_at(centre, {});
    if (bore == nullptr) return;
    const Circle* mouth = bore;
    for (const auto* recess : {&callout_.counterbore, &callout_.countersink}) {
      const Circle* wider = *recess ? circle_at(centre, (*recess)->diameter) : nullptr;
      if (wider != nullptr && wider->radius > mouth->radius) mouth = wider;
    }
    const Profile profile = profile_of(centre, bore->radius);
    const std::vector<Vec2> centres = holes_like(*bore, *mouth);
    if (profile.empty() ||
        std::ranges::any_of(centres, [&](const Vec2& each) { return is_shown(each, *mouth); }))
      return;
    // A count that is twice what the view shows takes in the far side.
    const bool both_sides =
        callout_.count == 2 * centres.size() && !callout_.through && !has_opposite_view();
    std::size_t drawn = 0;
    Assumption assumption;
    for (const Vec2& each : centres) drawn += draw_hole(each, profile, both_sides, assumption);
    const std::string text = excerpt(note_.figure->label.text);
    if (drawn > 0) {
      assumption.message = "The note " + text + " gives the depth of " + counted(drawn, "hole") +
                           ", taken from the outline of the part" +
                           (profile.back().x() == 0 ? " to a flat bottom." : ".");
      reading_.assumptions.push_back(std::move(assumption));
    }
    if (drawn < centres.size() && !pierces_) {
      reading_.warnings.push_back("The note " + text + " gives a depth that was not used for " +
                                  counted(centres.size() - drawn, "hole") +
                                  ": no view beside the " + views_[note_.view].name +
                                  " view can show it.");
    }
  }

private:
  [[nodiscard]] double length(double stated) const {
    return scale_.in_drawing(stated, callout_.unit);
  }

  // The smallest, or the one with this diameter.
  [[nodiscard]] const Circle* circle_at(const Vec2& centre,
                                        const std::optional<Number>& diameter) const {
    const double stated = diameter ? length(diameter->value) : 0;
    double nearest = diameter ? 2 * reach_ + size_error * stated : HUGE_VAL;
    const Circle* found = nullptr;
    for (const Circle& circle : circles_) {
      const double miss = std::abs(2 * circle.radius - stated);
      if ((circle.centre - centre).norm() > 2 * reach_ || miss >= nearest) continue;
      found = &circle;
      nearest = miss;
    }
    return found;
  }

  // From the mouth down, as far as the note tells. A floor at the end reaches the axis.
  [[nodiscard]] Profile profile_of(const Vec2& centre, double radius) const {
    Profile profile;
    const auto wider = [&](const std::optional<Recess>& recess) {
      const Circle* circle = recess ? circle_at(centre, recess->diameter) : nullptr;
      return circle != nullptr && circle->radius > radius ? circle : nullptr;
    };
    if (const Circle* counterbore = wider(callout_.counterbore);
        counterbore != nullptr && callout_.counterbore->depth) {
      const double depth = length(*callout_.counterbore->depth);
      profile = {{counterbore->radius, 0}, {counterbore->radius, depth}, {radius, depth}};
    } else if (const Circle* countersink = wider(callout_.countersink)) {
      const double slope = std::tan(callout_.countersink->angle / 360 * full_turn / 2);
      profile = {{countersink->radius, 0}, {radius, (countersink->radius - radius) / slope}};
    }
    std::optional<double> depth = callout_.depth;
    if (!depth && callout_.thread && !callout_.through) depth = callout_.thread->depth;
    if (depth && (profile.empty() || length(*depth) > profile.back().y() + reach_)) {
      if (profile.empty()) profile.emplace_back(radius, 0);
      profile.insert(profile.end(), {{radius, length(*depth)}, {0, length(*depth)}});
    }
    return profile;
  }

  // With the same circles; if there are more than the note counts, the nearest.
  [[nodiscard]] std::vector<Vec2> holes_like(const Circle& bore, const Circle& mouth) const {
    std::vector<Vec2> centres;
    for (const Circle& circle : circles_) {
      const auto is_mouth = [&](const Circle& other) {
        return (other.centre - circle.centre).norm() <= reach_ &&
               std::abs(other.radius - mouth.radius) <= reach_;
      };
      if (std::abs(circle.radius - bore.radius) <= reach_ &&
          std::ranges::any_of(circles_, is_mouth))
        centres.push_back(circle.centre);
    }
    std::ranges::stable_sort(centres, {},
                             [&](const Vec2& centre) { return (centre - bore.centre).norm(); });
    const bool typical = matches("*typ*", note_.figure->label.text);
    if (!typical || callout_.count > 0)
      centres.resize(std::min(centres.size(), std::max<std::size_t>(callout_.count, 1)));
    return centres;
  }

  [[nodiscard]] bool has_opposite_view() const {
    return std::ranges::any_of(views_, [&](const View& view) {
      return view.frame.toward_viewer().isApprox(-views_[note_.view].frame.toward_viewer());
    });
  }

  // Whether a section or hidden lines show the hole. The drawn lines then know better than the
  // note.
  [[nodiscard]] bool is_shown(const Vec2& centre, const Circle& mouth) const {
    return std::ranges::any_of(views_, [&](const View& side) {
      const auto axis = axis_in(side, views_[note_.view], centre);
      if (!axis) return false;
      if (side.hidden_lines == HiddenLines::drawn && side.cutting_planes.empty()) return true;
      std::array<bool, 2> sides{};
      for (const Line& line : side.lines) {
        if (line.source == source ||
            (side.cutting_planes.empty() && line.visibility != Visibility::hidden))
          continue;
        for (const Vec2& end : {line.from, line.to}) {
          const double aside = axis->local(end).x();
          if (std::abs(std::abs(aside) - mouth.radius) <= reach_) sides[aside > 0 ? 1 : 0] = true;
        }
      }
      return sides[0] && sides[1];
    });
  }

  // Whether a view sees the hole from the side, and has not cut any of it away.
  [[nodiscard]] bool shows_whole(const View& side, const Vec2& centre, double radius) const {
    const View& plan = views_[note_.view];
    const double depth =
        (centre.x() * plan.frame.u + centre.y() * plan.frame.v).dot(side.frame.toward_viewer());
    return axis_in(side, plan, centre) && side.border.empty() && !side.cut_only &&
           std::ranges::all_of(side.cutting_planes, [&](const CuttingPlane& plane) {
             return depth + radius + reach_ < plane.depth;
           });
  }

  // The least and the greatest height at which the axis is within the outlines of all side views.
  [[nodiscard]] std::optional<Vec2> extent_at(const Vec2& centre) const {
    Vec2 extent(-HUGE_VAL, HUGE_VAL);
    for (const View& side : views_) {
      const auto axis = axis_in(side, views_[note_.view], centre);
      if (!shows_whole(side, centre, 0)) continue;
      Vec2 own(HUGE_VAL, -HUGE_VAL);
      for (const Shape& shape : shapes_of(side.lines, side.curves)) {
        const std::vector<Vec2> path = polyline(shape, reach_ / 4);
        for (std::size_t i = 1; i < path.size(); ++i) {
          const Vec2 a = axis->local(path[i - 1]);
          const Vec2 b = axis->local(path[i]);
          if (a.x() * b.x() > 0 || a.x() == b.x()) continue;
          const double height = a.y() + (b.y() - a.y()) * a.x() / (a.x() - b.x());
          own = {std::min(own[0], height), std::max(own[1], height)};
        }
      }
      extent = {std::max(extent[0], own[0]), std::min(extent[1], own[1])};
    }
    return extent.allFinite() && extent[0] < extent[1] ? std::optional(extent) : std::nullopt;
  }

  // Returns how many holes were drawn.
  std::size_t draw_hole(const Vec2& centre, Profile profile, bool both_sides,
                        Assumption& assumption) {
    const View& plan = views_[note_.view];
    const auto can_show = [&](const View& view) {
      return shows_whole(view, centre, profile.front().x());
    };
    auto side = std::ranges::find_if(
        views_, [&](const View& view) { return view.cutting_planes.empty() && can_show(view); });
    if (side == views_.end()) side = std::ranges::find_if(views_, can_show);
    const std::optional<Vec2> extent = extent_at(centre);
    if (side == views_.end() || !extent) return 0;
    const double room = ((*extent)[1] - (*extent)[0]) / (both_sides ? 2 : 1);
    std::erase_if(profile, [&](const Vec2& corner) { return corner.y() > room - reach_; });
    pierces_ = pierces_ || profile.size() < 2;
    if (profile.size() < 2) return 0;
    const SideAxis axis = *axis_in(*side, plan, centre);
    const Vec3 foot = centre.x() * plan.frame.u + centre.y() * plan.frame.v;
    for (int end = both_sides ? 0 : 1; end < 2; ++end) {
      const auto height = [&](const Vec2& corner) {
        return (*extent)[end] + (end == 0 ? corner.y() : -corner.y());
      };
      const auto add = [&](const Vec2& a, const Vec2& b) {
        side->lines.push_back({axis.point(a.x(), height(a)), axis.point(b.x(), height(b)),
                               Visibility::hidden, std::string(source)});
      };
      const auto mirrored = [](const Vec2& corner) { return Vec2(-corner.x(), corner.y()); };
      for (std::size_t i = 1; i < profile.size(); ++i) {
        if (profile[i].y() == profile[i - 1].y()) continue;
        add(profile[i - 1], profile[i]);
        add(mirrored(profile[i - 1]), mirrored(profile[i]));
        add(mirrored(profile[i]), profile[i]);
      }
      const Vec3 sight = plan.frame.toward_viewer();
      assumption.paths.push_back(
          {foot + height(profile.front()) * sight, foot + height(profile.back()) * sight});
    }
    return both_sides ? 2 : 1;
  }

  static constexpr std::string_view source = "a hole note";

  Reading& reading_;
  std::vector<View>& views_;
  const PlacedNote& note_;
  const Callout& callout_;
  const Scale& scale_;
  double reach_;
  std::vector<Circle> circles_;
  bool pierces_ = false;  // Whether the stated depth takes a hole through the part.
};

}  // namespace

void draw_noted_holes(Reading& reading, const std::vector<PlacedNote>& notes, const Scale& scale,
                      double reach) {
  for (const PlacedNote& note : notes) {
    if (note.round) HoleDrawer(reading, note, scale, reach).draw();
  }
}

}  // namespace wm::io::detail::figures
