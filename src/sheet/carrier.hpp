#pragma once
// The line or circle that a trace is part of.

#include <algorithm>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The straight line or the circle that a dash lies on, with a coordinate along it.
class Carrier {
public:
  explicit Carrier(const Trace& trace)
      : arc_(as_arc(trace.mark.shape)),
        origin_(trace.path.front()),
        along_((trace.path.back() - origin_).normalized()) {}

  [[nodiscard]] double offset(const Vec2& point) const {
    return std::abs(arc_ != nullptr ? (point - arc_->centre).norm() - arc_->radius
                                    : cross(along_, point - origin_));
  }

  // How far `to` lies past `from`, in the direction of the trace.
  [[nodiscard]] double advance(const Vec2& from, const Vec2& to) const {
    if (arc_ == nullptr) return along_.dot(to - from);
    const double turn = angle_of(to - arc_->centre) - angle_of(from - arc_->centre);
    return arc_->radius * std::remainder(turn, full_turn);
  }

  [[nodiscard]] bool carries(const Trace& other, double slack) const {
    const Arc* arc = as_arc(other.mark.shape);
    if (arc_ == nullptr && other.line() != nullptr) {
      return std::ranges::all_of(other.path, [&](const Vec2& point) {
        return offset(point) <= slack + 0.01 * (point - origin_).norm();
      });
    }
    return arc_ != nullptr && arc != nullptr &&
           (arc->centre - arc_->centre).norm() + std::abs(arc->radius - arc_->radius) <= 4 * slack;
  }

  // Where it crosses or touches another carrier, unless both are circles.
  [[nodiscard]] std::vector<Vec2> meets(const Carrier& other, double slack) const {
    if (arc_ != nullptr)
      return other.arc_ == nullptr ? other.meets(*this, slack) : std::vector<Vec2>{};
    if (other.arc_ == nullptr) {
      const double sine = cross(along_, other.along_);
      if (std::abs(sine) < 0.02) return {};
      return {origin_ + cross(other.origin_ - origin_, other.along_) / sine * along_};
    }
    const double radius = other.arc_->radius;
    const double height = offset(other.arc_->centre);
    const Vec2 foot = origin_ + along_.dot(other.arc_->centre - origin_) * along_;
    if (height > radius + slack) return {};
    const double half = height > radius - slack ? 0 : std::sqrt(radius * radius - height * height);
    return {foot - half * along_, foot + half * along_};
  }

private:
  const Arc* arc_;
  Vec2 origin_;
  Vec2 along_;
};

}  // namespace wm::io::detail
