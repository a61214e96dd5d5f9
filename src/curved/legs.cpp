#include "curved/legs.hpp"

#include <cmath>
#include <utility>

namespace wm::detail::curved {
namespace {

// In slacks. A shorter leg lies between two guesses at one place of the ball.
constexpr double shortest_leg = 4;

bool is_corner(const Junction& junction) {
  std::vector<Vec3> ways;
  for (const auto& [leg, end] : junction.legs) {
    if (leg->leaves[end]) ways.push_back(leg->ends[end].inward);
  }
  return span_space(ways);
}

// Whether another fillet, or the ball itself, may take over from a face at an end of a leg.
bool may_hand_over(const Leg& leg, const Leg::End& end, std::span<const Junction> junctions,
                   const Scale& scale) {
  if (end.ball == no_index) return false;
  if (junctions[end.ball].is_corner) return true;
  return std::ranges::any_of(junctions[end.ball].legs, [&](const auto& entry) {
    const auto& [other, i] = entry;
    return other->roll != leg.roll && other->length > shortest_leg * scale.slack &&
           sine(other->ends[i].inward, end.inward) < tangent_angle;
  });
}

// The part of a leg that a face may cover.
std::optional<Range> used_part(const Leg& leg, std::span<const Junction> junctions) {
  std::array<double, 2> shares{};
  for (const std::size_t i : {0, 1}) {
    const Leg::End& end = leg.ends[i];
    if (!leg.leaves[i]) continue;
    // An edge that the ball passes ends a leg, though the crease may lie past it.
    const bool runs_over = end.crease > 1 && !goes_on(leg.ends[1 - i], junctions);
    shares[i] =
        std::min(runs_over ? leg.room(i) : 1.0,
                 (end.is_certain || end.clear == 1 ? end.clear : end.crease) + leg.overrun());
  }
  if (shares[0] == 0 && shares[1] == 0) return std::nullopt;
  return Range{leg.range.at(shares[0] > 0 ? std::min(0.0, 1 - shares[1]) : 1 - shares[1]),
               leg.range.at(shares[1] > 0 ? std::max(1.0, shares[0]) : shares[0])};
}

}  // namespace

bool goes_on(const Leg::End& end, std::span<const Junction> junctions) {
  if (end.ball == no_index) return false;
  const Junction& junction = junctions[end.ball];
  return end.runs_out || junction.is_corner ||
         std::ranges::any_of(junction.legs, [&](const auto& entry) {
           return entry.first->leaves[entry.second] &&
                  (entry.first->ends[entry.second].inward + end.inward).norm() < tangent_angle;
         });
}

bool span_space(const std::vector<Vec3>& ways) {
  return std::ranges::any_of(ways, [&](const Vec3& b) {
    return std::ranges::any_of(ways, [&](const Vec3& c) {
      return std::abs(ways[0].cross(b).dot(c)) > fillet_angles.from;
    });
  });
}

void drop_dead_ends(std::span<Junction> junctions) {
  for (bool changed = true; std::exchange(changed, false);) {
    for (Junction& junction : junctions) junction.is_corner = is_corner(junction);
    for (const Junction& junction : junctions) {
      for (const auto& [leg, i] : junction.legs) {
        const Leg::End& end = leg->ends[i];
        if (!leg->leaves[i] || end.is_certain) continue;
        leg->leaves[i] =
            goes_on(end, junctions) && (end.crease > 0 || goes_on(leg->ends[1 - i], junctions));
        changed = changed || !leg->leaves[i];
      }
    }
  }
}

std::vector<Range> used_parts(const Track& track, std::span<const Junction> junctions,
                              const Scale& scale) {
  const SpaceCurve& spine = track.roll.spine;
  std::vector<Range> parts;
  for (const Leg& leg : track.legs) {
    const std::optional<Range> part = used_part(leg, junctions);
    if (!part) continue;
    if (!parts.empty() && !leg.ends[0].runs_out &&
        (part->from <= parts.back().to ||
         spine.part({parts.back().to, part->from}).length() <= shortest_leg * scale.slack)) {
      parts.back() = {std::min(parts.back().from, part->from), std::max(parts.back().to, part->to)};
    } else {
      parts.push_back(*part);
    }
  }
  if (parts.size() == 1 && spine.part(parts[0]).is_closed(scale.slack)) {
    const Range whole = spine.is_closed(scale.reach) ? spine.range() : parts[0];
    return divided(whole, {whole.at(0.5)});
  }
  return parts;
}

std::vector<double> joints_on(const Track& track, std::span<const Junction> junctions,
                              const Scale& scale) {
  std::vector<double> joints;
  for (const Leg& leg : track.legs) {
    for (const std::size_t i : {0, 1}) {
      if (may_hand_over(leg, leg.ends[i], junctions, scale)) joints.push_back(leg.place(i, 0));
    }
  }
  return joints;
}

}  // namespace wm::detail::curved
