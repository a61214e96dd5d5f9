#include "curved/rolled_surfaces.hpp"

#include <cmath>

#include "curved/legs.hpp"

namespace wm::detail::curved {
namespace {

// Other supports, or an earlier generation, may give a stretch of the same fillet. It must not be
// added twice, so these are the places where such a twin ends.
std::vector<double> ends_of_twins(const Proposals& proposals, const Roll& roll, Range range) {
  const Scale& scale = proposals.scale();
  const double play = same_place * scale.reach;
  const SpaceCurve path = roll.spine.part(range);
  std::vector<double> places;
  for (const Carrier& known : proposals.carriers()) {
    if (known.pipe() == nullptr || std::abs(known.radius() - roll.radius()) > play) continue;
    const SpaceCurve& twin = known.pipe()->spine();
    for (const auto& [end, inside] : {std::pair(twin.start(), 0.1), {twin.end(), 0.9}}) {
      const double spare = std::min((path.start() - end).norm(), (path.end() - end).norm());
      if (spare > scale.slack && path.touches(end, play) &&
          path.touches(twin.at_share(inside), play))
        places.push_back(path.closest(end).t);
    }
  }
  return places;
}

// A fillet that only grazes another is left out, unless it joins surfaces that other rules gave.
void add_unless_known(const RolledPath& path, Range range, std::size_t given,
                      Proposals& proposals) {
  const Roll& roll = path.roll;
  const Scale& scale = proposals.scale();
  const std::optional<Index> known = known_surface(proposals, roll, range, 2 * scale.reach);
  if (known && proposals.carriers()[*known].pipe() != nullptr) return;
  const std::optional<Index> grazed =
      known ? std::nullopt : known_surface(proposals, roll, range, scale.slack);
  const bool is_short = roll.spine.part(range).length() < roll.radius();
  if (grazed && (path.is_exotic || (*grazed >= given && !is_short))) return;
  if (const auto shape =
          known ? proposals.surfaces()[SurfaceId{*known}].shape : roll.simple_shape()) {
    proposals.add(*shape, inflated(roll.spine.part(range).box(), roll.radius()));
  } else {
    proposals.add(roll.fillet(range, path.joints, scale));
  }
}

}  // namespace

std::optional<Index> known_surface(const Proposals& proposals, const Roll& roll, Range range,
                                   double play) {
  const Scale& scale = proposals.scale();
  std::vector<Vec3> points;
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    const auto [centre, heading, sides] = roll.station(range.at(share));
    for (const Vec3& side : {sides[0], sides[1], Vec3((sides[0] + sides[1]).normalized())})
      points.emplace_back(centre + roll.radius() * side);
  }
  for (Index i = 0; i < proposals.surfaces().size(); ++i) {
    const auto is_on = [&](const Vec3& point) {
      const Carrier& known = proposals.carriers()[i];
      return std::abs(known.distance(point)) <= play && known.reaches(point);
    };
    if (!proposals.carriers()[i].is_swept() &&
        std::abs(proposals.carriers()[i].radius() - roll.radius()) <= scale.slack &&
        std::ranges::all_of(points, is_on))
      return i;
  }
  return std::nullopt;
}

void add_rolled(const RolledPath& path, Range range, std::size_t given, Proposals& proposals) {
  for (const Range part : divided(range, ends_of_twins(proposals, path.roll, range)))
    add_unless_known(path, part, given, proposals);
}

}  // namespace wm::detail::curved
