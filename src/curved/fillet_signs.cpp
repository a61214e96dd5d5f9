#include "curved/fillet_signs.hpp"

#include <cmath>

#include "curved/legs.hpp"

namespace wm::detail::curved {

Sign FilletSigns::sign_in(const Sketch& view, const cad::Fillet::Station& station, double radius,
                          const std::array<Index, 2>& supports) const {
  const auto marks_at = [&](const Vec3& side) {
    return view.marks_within(station.centre + radius * side.normalized(),
                             drawn_play * scale_.slack);
  };
  const auto& [first, second] = station.sides;
  const Vec2 facing(first.dot(view.sight()), second.dot(view.sight()));
  const double grazing = scale_.parallel + scale_.reach / radius;
  if (facing.cwiseAbs().maxCoeff() <= grazing && marks_at(first + second).empty())
    return Sign::against;
  for (const int i : {0, 1}) {
    const Carrier& support = supports_.carrier(supports[i]);
    if (support.is_edge_on(view.sight())
            ? !view.covers(support.nearest(station.centre), scale_.chords || support.is_swept())
            : std::abs(facing[i]) <= grazing && marks_at(station.sides[i]).empty())
      return Sign::against;
  }
  if (facing.cwiseAbs().minCoeff() <= grazing || facing.prod() > 0) return Sign::none;
  const Vec3 between = std::abs(facing[1]) * first + std::abs(facing[0]) * second;
  const std::vector<Index> marks = marks_at(between);
  const auto is_open = [&](Index mark) { return open_[&view - views_.data()][mark]; };
  if (!marks.empty()) return std::ranges::all_of(marks, is_open) ? Sign::shown : Sign::none;
  // CAD programs trace the silhouette of a spline face on a mesh.
  const Vec3 point = station.centre + radius * between.normalized();
  return view.marks_within(point, most_slack * scale_.slack).empty() ? Sign::against : Sign::none;
}

Sign FilletSigns::sign_of(const cad::Fillet::Station& station, double radius,
                          const std::array<Index, 2>& supports) const {
  const auto is_supported = [&](std::size_t i) {
    return supports_.reaches(supports[i], station.centre + radius * station.sides[i]);
  };
  const int supported = (is_supported(0) ? 1 : 0) + (is_supported(1) ? 1 : 0);
  if (supported == 0 || box_.exteriorDistance(station.centre) > radius ||
      angle_across(station) > fillet_angles.to)
    return Sign::against;
  if (supported == 1) return Sign::overhung;
  Sign sign = Sign::none;
  for (const Sketch& view : views_) {
    if (sign != Sign::against) sign = std::max(sign, sign_in(view, station, radius, supports));
  }
  return sign;
}

bool FilletSigns::may_end_at(const Roll& roll, double t) const {
  const auto [centre, heading, sides] = roll.station(t);
  const Vec3 middle = centre + roll.radius() * (sides[0] + sides[1]).normalized();
  return std::ranges::all_of(views_, [&](const Sketch& view) {
    return !view.marks_within(middle, drawn_play * scale_.slack).empty();
  });
}

double FilletSigns::crease_step() const {
  return drawn_play * scale_.slack;
}

}  // namespace wm::detail::curved
