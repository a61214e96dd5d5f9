#include "curved/roles.hpp"

#include <cmath>

#include "curved/axes.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// In radians. An arc that goes on this far on both sides of a point does not end there.
constexpr double past_the_point = 0.2;
// Of the widest circle about an axis. Few bores are wider, and few flats are deeper.
constexpr double near_the_outside = 0.7;
// In slacks. This far from a line, hatching is told from its absence.
constexpr double clear_of_a_line = 4;
// In one view. The planes behind fewer than this cost little, and one of them may be a hidden face.
constexpr std::ptrdiff_t fewest_corners = 12;

bool is_whole_circle(const Mark& mark, const Sketch& view) {
  if (!mark.curve.is_circle()) return false;
  const SpaceCurve circle = mark.curve.part({0, full_turn});
  return std::ranges::all_of(std::array{0.03, 0.2, 0.37, 0.53, 0.7, 0.87}, [&](double share) {
    return view.covers(circle.at_share(share), false);
  });
}

// A side view, together with the plans: the views that look along one direction across it.
class SideView {
public:
  SideView(const Sketch& side, const Vec3& up, const std::vector<Sketch>& views,
           const std::vector<Axis>& axes)
      : side_(side), scale_(side.scale()), up_(up), aside_(up.cross(side.sight())) {
    for (const Axis& axis : axes) {
      if (sine(axis.direction, up) <= scale_.parallel) axes_.push_back(&axis);
    }
    for (const Sketch& plan : views) {
      if (std::abs(plan.sight().dot(up)) <= scale_.parallel &&
          sine(plan.sight(), side.sight()) > scale_.parallel)
        others_.push_back(&plan);
      if (sine(plan.sight(), up) > scale_.parallel) continue;
      plans_.push_back(&plan);
      for (const Mark& mark : plan.marks()) {
        const SpaceCurve& line = mark.curve;
        if (line.is_line() && std::abs((line.end() - line.start()).dot(aside_)) <= scale_.reach)
          straights_.push_back(line.start().dot(aside_));
        const bool is_askew =
            !line.is_line() || std::abs(line.a().dot(side.sight())) > tangent_angle;
        if (is_askew && !line.is_closed(scale_.reach))
          corners_.insert(corners_.end(), {line.start().dot(aside_), line.end().dot(aside_)});
      }
    }
    sort_unique(straights_);
    sort_unique(corners_);
  }

  [[nodiscard]] Role role_of(const Mark& mark) const {
    const Profile profile(mark.curve, Vec3::Zero(), aside_, up_);
    if (profile.box.sizes().y() <= scale_.reach) return Role::open;
    std::vector<double> offsets{profile.from.x(), profile.to.x()};
    for (const double sign : {-1.0, 1.0}) {
      const Vec3 extreme = mark.curve.origin() + sign * profile.section.radius * aside_;
      if (mark.curve.is_circle() && mark.curve.touches(extreme, scale_.reach))
        offsets.push_back(extreme.dot(aside_));
    }
    const auto some = [&](bool (SideView::*has)(double) const) {
      return std::ranges::any_of(offsets, [&](double offset) { return (this->*has)(offset); });
    };
    if (some(&SideView::has_straight_at))
      return some(&SideView::has_circle_at) ? Role::open : Role::prism;
    if (profile.box.sizes().x() <= scale_.reach && has_circle_at(offsets[0])) return Role::meridian;
    const auto is_about = [&](const Axis* axis) { return is_meridian(profile, *axis); };
    if (std::ranges::any_of(axes_, is_about)) return Role::meridian;
    return profile.box.sizes().x() <= scale_.reach && has_at(corners_, offsets[0]) ? Role::corner
                                                                                   : Role::open;
  }

private:
  [[nodiscard]] bool has_at(const std::vector<double>& offsets, double offset) const {
    const auto next = std::ranges::lower_bound(offsets, offset - scale_.reach);
    return next != offsets.end() && *next <= offset + scale_.reach;
  }

  [[nodiscard]] bool has_straight_at(double offset) const { return has_at(straights_, offset); }

  // Whether an arc of a plan turns back at this offset, so that the side view has a silhouette.
  [[nodiscard]] bool has_circle_at(double offset) const {
    return std::ranges::any_of(axes_, [&](const Axis* axis) {
      const double radius = offset - axis->point.dot(aside_);
      const auto matches = [&](double drawn) {
        return std::abs(drawn - std::abs(radius)) <= scale_.reach;
      };
      const auto is_drawn = [&](double turn) {
        const Vec3 point = axis->point + radius * (Eigen::AngleAxisd(turn, up_) * aside_);
        return std::ranges::any_of(plans_,
                                   [&](const Sketch* plan) { return plan->covers(point, false); });
      };
      return std::ranges::any_of(axis->radii, matches) && is_drawn(-past_the_point) &&
             is_drawn(past_the_point);
    });
  }

  // Whether a profile is mirrored in the image of an axis, and reaches its widest circle.
  [[nodiscard]] bool is_meridian(const Profile& profile, const Axis& axis) const {
    if (axis.rounds.empty()) return false;
    const double middle = axis.point.dot(aside_);
    const double gap = std::max(profile.box.min().x() - middle, middle - profile.box.max().x());
    // An arc about a point of the axis may as well be the end of a slot.
    const bool is_centred =
        profile.section.is_round() && std::abs(profile.section.base.x() - middle) <= scale_.reach;
    const Vec2& sample = profile.samples[1];
    // Near the outside, a turned face would show from the other side too. A flat does not.
    const auto shows_it = [&](const Sketch* other) {
      const Vec3 spoke = (sample.x() - middle) * up_.cross(other->sight());
      const Vec3 centre = axis.point + sample.y() * up_;
      return other->covers(centre + spoke, false) || other->covers(centre - spoke, false);
    };
    const Vec3 beside =
        (sample.x() + std::copysign(clear_of_a_line * scale_.slack, sample.x() - middle)) * aside_ +
        sample.y() * up_;
    const bool is_flat = profile.box.sizes().x() <= scale_.reach &&
                         gap > near_the_outside * axis.rounds.back() &&
                         !side_.scope().is_hatched_at(beside).value_or(false) &&
                         !std::ranges::all_of(others_, shows_it);
    const bool is_on_axis = profile.box.sizes().x() <= scale_.reach && gap <= scale_.reach;
    return !is_centred && !is_flat && !is_on_axis && gap >= -scale_.reach &&
           gap <= axis.rounds.back() + scale_.reach &&
           std::ranges::all_of(profile.samples, [&](const Vec2& each) {
             return side_.covers((2 * middle - each.x()) * aside_ + each.y() * up_, false);
           });
  }

  const Sketch& side_;
  const Scale& scale_;
  Vec3 up_;
  Vec3 aside_;
  std::vector<const Sketch*> plans_;
  std::vector<const Sketch*> others_;  // The views from other sides.
  std::vector<const Axis*> axes_;
  std::vector<double> straights_;  // The offsets of the plans' lines along the sight line.
  std::vector<double> corners_;    // Those of the ends of their curves and sloping lines.
};

}  // namespace

std::vector<std::vector<Role>> roles_in(const std::vector<Sketch>& views,
                                        std::span<const Conflict> conflicts) {
  const std::vector<Axis> axes = axes_in(views);
  std::vector<std::vector<Role>> roles;
  for (const Sketch& view : views) {
    const std::array sides{SideView(view, view.frame().u, views, axes),
                           SideView(view, view.frame().v, views, axes)};
    std::vector<Role>& own = roles.emplace_back();
    for (const Mark& mark : view.marks()) {
      Role& role = own.emplace_back(Role::open);
      if (mark.rough) continue;
      const Role first = sides[0].role_of(mark);
      const Role second = sides[1].role_of(mark);
      if (is_whole_circle(mark, view)) {
        role = Role::prism;
      } else if (first == Role::meridian || second == Role::meridian) {
        // A turned face ends in circles, which a plan across its axis draws as lines.
        role = Role::meridian;
      } else if (first == Role::corner || second == Role::corner) {
        role = Role::corner;
      } else if (first == second) {
        role = first;
      }
    }
    if (std::ranges::count(own, Role::corner) < fewest_corners)
      std::ranges::replace(own, Role::corner, Role::open);
  }
  for (const auto& [view, point] : conflicts) {
    for (const Index mark : views[view].marks_at(point, false)) roles[view][mark] = Role::open;
  }
  return roles;
}

}  // namespace wm::detail::curved
