#include "curved/carving/stand_ins.hpp"

#include <cmath>
#include <map>

namespace wm::detail::curved {
namespace {

// Of the part's size: the shortest curve that is worth surfaces of its own.
constexpr double shortest_stood_for = 0.04;
// Likewise, the longest curve that a sharp corner may replace.
constexpr double longest_corner = 0.1;
// In slacks.
constexpr double near_copy = 1.5;
// Of a curve's length. With edges for more than this, it is where two known surfaces meet.
constexpr double most_with_edges = 0.5;
// Each stand-in multiplies the cells, so only the longest curves get them.
constexpr int most_stand_ins = 40;

// Adds one line or arc, or else halves the range.
void stand_in_for(const Mark& mark, Range range, const Sketch& sketch, View& view) {
  constexpr std::array shares{0.12, 0.25, 0.38, 0.5, 0.62, 0.75, 0.88};
  const double error = stand_in_error * sketch.scale().size;
  const auto at = [&](double share) { return mark.curve.at(range.at(share)); };
  const auto flat = [&](const Vec3& point) { return sketch.frame().project(point); };
  const auto follows = [&](const auto& distance) {
    return std::ranges::all_of(shares, [&](double share) { return distance(at(share)) <= error; });
  };
  const Vec3 chord = at(1) - at(0);
  if (chord.norm() > sketch.scale().slack) {
    if (follows(
            [&](const Vec3& point) { return across(point - at(0), chord.normalized()).norm(); })) {
      view.lines.push_back({flat(at(0)), flat(at(1)), mark.visibility});
      return;
    }
    const Vec3 centre = circle_centre(at(0), at(0.5), at(1));
    const double radius = (at(0) - centre).norm();
    if (follows([&](const Vec3& point) { return std::abs((point - centre).norm() - radius); })) {
      const bool turns_left = cross(flat(at(0.5) - at(0)), flat(chord)) > 0;
      const Vec2 from = flat(at(turns_left ? 0 : 1) - centre);
      const Vec2 to = flat(at(turns_left ? 1 : 0) - centre);
      const double sweep = std::atan2(cross(from, to), from.dot(to));
      Curve& arc = view.curves.emplace_back();
      arc.shape = Arc{flat(centre), radius, std::atan2(from.y(), from.x()),
                      sweep < 0 ? sweep + full_turn : sweep};
      arc.visibility = mark.visibility;
      return;
    }
  }
  if (mark.curve.part(range).length() <= 4 * error) return;
  stand_in_for(mark, {range.from, range.at(0.5)}, sketch, view);
  stand_in_for(mark, {range.at(0.5), range.to}, sketch, view);
}

}  // namespace

std::optional<Drawing> with_stand_ins(Drawing drawing, const Sketches& sketches,
                                      const PlacedProblem& demands) {
  std::map<std::pair<Index, Index>, double> bare_lengths;  // By view and mark.
  for (std::size_t i = 0; i < demands.places.size(); ++i) {
    const DecisionProblem::Piece& piece = demands.problem.pieces[i];
    if (!piece.blank && piece.candidates.empty())
      bare_lengths[{piece.view, demands.places[i].mark}] += demands.lengths[i];
  }
  std::multimap<double, std::pair<Index, const Mark*>, std::greater<>> longest;
  for (const auto& [place, bare] : bare_lengths) {
    const Mark& mark = sketches.views[place.first].marks()[place.second];
    const double length = mark.curve.length();
    if (mark.rough && length >= shortest_stood_for * sketches.scale.size &&
        bare > (1 - most_with_edges) * length)
      longest.emplace(length, std::pair(place.first, &mark));
  }
  std::size_t added = 0;
  for (const auto& [length, entry] : longest) {
    View& view = drawing.views[entry.first];
    const std::size_t before = view.lines.size() + view.curves.size();
    stand_in_for(*entry.second, entry.second->curve.range(), sketches.views[entry.first], view);
    added += view.lines.size() + view.curves.size() - before;
    if (added >= most_stand_ins) break;
  }
  return added > 0 ? std::optional(std::move(drawing)) : std::nullopt;
}

IdVector<SurfaceId, cad::Surface> without_near_copies(const Proposals& proposals) {
  const auto is_wall = [&](SurfaceId id) {
    const Carrier& surface = proposals.carriers()[id.index()];
    return surface.is_plane() && surface.axis().cwiseAbs().maxCoeff() == 1;
  };
  std::vector<SurfaceId> order(proposals.surfaces().ids().begin(),
                               proposals.surfaces().ids().end());
  std::ranges::stable_partition(order, is_wall);
  IdVector<SurfaceId, cad::Surface> kept;
  std::vector<const Carrier*> carriers;
  for (const SurfaceId id : order) {
    const cad::Surface& surface = proposals.surfaces()[id];
    const Carrier& own = proposals.carriers()[id.index()];
    const double near = is_wall(id) ? proposals.scale().reach : near_copy * proposals.scale().slack;
    const auto follows = [&](const Carrier* other) {
      for (int corner = 0; corner < 8 && other->kind() == own.kind(); ++corner) {
        const Vec3 point = surface.extent.corner(static_cast<Box3::CornerType>(corner));
        if (std::abs(other->distance(point - own.distance(point) * own.normal(point))) > near)
          return false;
      }
      return other->kind() == own.kind() && sine(other->axis(), own.axis()) < tangent_angle;
    };
    const auto model = std::ranges::find_if(carriers, follows);
    if (model != carriers.end()) {
      kept[SurfaceId{static_cast<std::size_t>(model - carriers.begin())}].extent.extend(
          surface.extent);
      continue;
    }
    kept.add(surface);
    carriers.push_back(&own);
  }
  return kept;
}

Drawing with_sharp_corners(Drawing drawing, const Sketches& sketches, const EdgeBreaks& breaks) {
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    View& view = drawing.views[i];
    for (const Mark& mark : sketches.views[i].marks()) {
      const Vec2 from = view.frame.project(mark.curve.start());
      const Vec2 to = view.frame.project(mark.curve.end());
      const bool is_short =
          mark.rough && mark.curve.length() <= longest_corner * sketches.scale.size;
      if ((is_short || breaks.is_profile(mark.curve)) &&
          (to - from).cwiseAbs().minCoeff() > 2 * sketches.scale.reach)
        view.lines.push_back({{from.x(), to.y()}, {to.x(), from.y()}, Visibility::visible});
    }
  }
  return drawing;
}

}  // namespace wm::detail::curved
