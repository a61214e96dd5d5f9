#include "curved/cells/waivers.hpp"

#include <cmath>

namespace wm::detail::curved {
namespace {

// A line costs 1, and 1 more for each of these shares of the size that it is longer than: a long
// line is seldom a leftover of the lettering. Few distinct costs keep the search short.
constexpr std::array longer_than{0.015, 0.08, 0.4};
constexpr double most_for_a_mark = 4;
// How much of a gap a solid will use is not known beforehand, so it is priced as a middling line.
constexpr double most_for_a_gap = 3;
// Hatching is found or missed as a whole, and outweighs a line or two.
constexpr double cost_of_hatching = 8;

// The kinds of waiver that are not a Visibility.
constexpr int gap_kind = -1;
constexpr int filling_kind = -2;

}  // namespace

// The same for all images on one line or circle. Any other has a key to itself.
Waivers::Key Waivers::key_of(const SpaceCurve& curve, Index number) const {
  constexpr double steps_per_radian = 200;
  const Scale& scale = sketch_.scale();
  const auto at = [&](double share) { return sketch_.frame().project(curve.at_share(share)); };
  const auto steps = [&](double length) { return std::round(length / scale.slack + off_centre); };
  const std::array points{at(0.05), at(0.3), at(0.55), at(0.8)};
  Vec2 way = std::ranges::max({Vec2(points[2] - points[0]), Vec2(points[3] - points[1])}, {},
                              [](const Vec2& chord) { return chord.norm(); });
  way = (way.dot(Vec2(off_centre, 1)) < 0 ? -1 : 1) * way.normalized();
  if (std::ranges::all_of(points, [&](const Vec2& point) {
        return std::abs(cross(way, point - points[0])) <= scale.reach;
      }))
    return {0, std::round(steps_per_radian * std::atan2(way.y(), way.x())),
            steps(cross(way, points[0])), 0};
  if (curve.is_circle() &&
      sine(curve.a().cross(curve.b()).normalized(), sketch_.sight()) <= scale.parallel) {
    const Vec2 centre = sketch_.frame().project(curve.origin());
    return {1, steps(centre.x()), steps(centre.y()), steps(curve.a().norm())};
  }
  return {2, static_cast<double>(number), 0, 0};
}

WaiverId Waivers::add(int kind, const Key& key, double length, double most) {
  Tally& tally = tallies_[{kind, key}];
  if (!tally.waiver.valid()) tally.waiver = problem_.waivers.add(0);
  tally.length += length;
  const auto steps = std::ranges::count_if(
      longer_than, [&](double share) { return tally.length > share * sketch_.scale().size; });
  problem_.waivers[tally.waiver] = std::min(most, 1.0 + steps);
  return tally.waiver;
}

WaiverId Waivers::for_mark(Index mark, double length) {
  if (!wanted_) return {};
  const Mark& drawn = sketch_.marks()[mark];
  return add(static_cast<int>(drawn.visibility), key_of(drawn.curve, mark), length,
             most_for_a_mark);
}

WaiverId Waivers::for_gap(const SpaceCurve& curve, Index number, double length) {
  if (!wanted_) return {};
  const auto [entry, is_new] = gap_keys_.try_emplace(number);
  if (is_new) entry->second = key_of(curve, number);
  return add(gap_kind, entry->second, length, most_for_a_gap);
}

WaiverId Waivers::for_filling(bool hatched) {
  if (!wanted_) return {};
  WaiverId& waiver = tallies_[{filling_kind, {hatched ? 1.0 : 0.0}}].waiver;
  if (!waiver.valid()) waiver = problem_.waivers.add(cost_of_hatching);
  return waiver;
}

}  // namespace wm::detail::curved
