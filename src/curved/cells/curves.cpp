#include "curved/cells/curves.hpp"

#include <cmath>
#include <map>

#include "curved/contacts.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {
namespace {

constexpr std::array spread_shares{off_centre, 0.02, 0.21, 0.63, 0.83, 0.98};

// Curves that must be traced point by point. Past this many, the cells take more than ten seconds.
constexpr std::size_t most_traced_pairs = 1500;

class CurveSet {
public:
  explicit CurveSet(const Scale& scale) : scale_(scale) {}

  void add(SpaceCurve curve, bool silhouette) {
    if (curve.kind() != SpaceCurve::Kind::spline) {
      const Vec3 unlikely_direction(0.3713, 0.5571, 0.7428);
      const double key =
          unlikely_direction.dot(curve.is_line() ? curve.at_share(0.5) : curve.origin());
      const auto last = order_.upper_bound(key + scale_.slack);
      for (auto at = order_.lower_bound(key - scale_.slack); at != last; ++at) {
        GridCurve& known = curves_[at->second];
        const auto is_on_it = [&](double share) {
          return known.curve.touches(curve.at_share(share), scale_.reach);
        };
        if (!std::ranges::all_of(spread_shares, is_on_it)) continue;
        known.silhouette = known.silhouette || silhouette;
        return;
      }
      order_.emplace(key, curves_.size());
    }
    curves_.push_back({std::move(curve), silhouette});
  }

  [[nodiscard]] std::vector<GridCurve> take() { return std::move(curves_); }

private:
  Scale scale_;
  std::vector<GridCurve> curves_;
  std::multimap<double, Index> order_;
};

// Each pair of surfaces that bound or cut one compartment, with the box around all such.
std::map<std::pair<Index, Index>, Box3> neighbours_in(const Grid& grid) {
  std::map<std::pair<Index, Index>, Box3> pairs;
  for (int axis = 0; axis < 3; ++axis) {
    for (const Grid::Wall& a : grid.walls(axis)) {
      for (const Grid::Wall& b : grid.walls((axis + 1) % 3))
        pairs[std::minmax(a.surface, b.surface)] = grid.box();
    }
  }
  for (const Grid::Slot& slot : grid.slots_in(grid.box())) {
    const Box3 box = grid.compartment(slot);
    for (const Index a : grid.locals(slot)) {
      for (const Index b : grid.locals(slot)) {
        if (a < b) pairs[{a, b}].extend(box);
      }
      for (int side = 0; side < 6; ++side)
        pairs[std::minmax(a, grid.walls(side / 2)[slot[side / 2] + side % 2].surface)].extend(box);
    }
  }
  return pairs;
}

void add_plane_passages(const SpaceCurve& conic, const Carrier& plane,
                        std::vector<double>& parameters) {
  const Vec2 swing(conic.a().dot(plane.axis()), conic.b().dot(plane.axis()));
  const double offset = plane.distance(conic.origin());
  if (std::abs(offset) >= swing.norm()) return;
  const double half = std::acos(-offset / swing.norm());
  const double middle = conic.range().at(0.5);
  for (const double side : {-half, half}) {
    const double t = std::atan2(swing.y(), swing.x()) + side;
    parameters.push_back(middle + std::remainder(t - middle, full_turn));
  }
}

}  // namespace

std::vector<GridCurve> curves_in(const Grid& grid, std::span<const Sketch> views,
                                 const Budget& budget) {
  const Scale& scale = grid.scale();
  const std::vector<Carrier>& surfaces = grid.surfaces();
  const double margin = 4 * scale.slack;
  const Box3 whole = inflated(grid.box(), margin);
  CurveSet curves(scale);
  std::vector<std::pair<std::pair<Index, Index>, Box3>> traced;
  for (const auto& [pair, box] : neighbours_in(grid)) {
    budget.check();
    auto found = exact_contacts(surfaces[pair.first], surfaces[pair.second], whole, scale);
    if (!found) traced.emplace_back(pair, box);
    for (SpaceCurve& curve : found.value_or(std::vector<SpaceCurve>{}))
      curves.add(std::move(curve), false);
  }

  if (traced.size() > most_traced_pairs) {
    throw GeometryError("the lines suggest " + std::to_string(surfaces.size()) +
                        " surfaces, which is too many for views that do not show every edge");
  }
  for (const auto& [pair, box] : traced) {
    budget.check();
    for (SpaceCurve& curve :
         contacts(surfaces[pair.first], surfaces[pair.second], inflated(box, margin), scale))
      curves.add(std::move(curve), false);
  }
  for (Index i = 0; i < surfaces.size(); ++i) {
    if (grid.is_auxiliary(i) || grid.extent(i).isEmpty()) continue;
    for (const Sketch& sketch : views) {
      for (SpaceCurve& curve : silhouettes(surfaces[i], sketch.sight(), whole, scale))
        curves.add(std::move(curve), true);
    }
  }
  return curves.take();
}

bool lies_in(const SpaceCurve& curve, const Carrier& surface, const Scale& scale) {
  return std::ranges::all_of(spread_shares, [&](double share) {
    return std::abs(surface.distance(curve.at_share(share))) <= scale.reach;
  });
}

void add_passages(const SpaceCurve& curve, Range range, const Carrier& surface, const Scale& scale,
                  std::vector<double>& parameters) {
  if (curve.is_line()) {
    for (const double t : surface.hits(curve.origin(), curve.a())) parameters.push_back(t);
    return;
  }
  const bool is_conic = curve.kind() == SpaceCurve::Kind::conic;
  if (is_conic && surface.is_plane()) return add_plane_passages(curve, surface, parameters);
  // The distance from the surface says how far it is safe to step. A spline has about unit speed.
  constexpr double most_steps = 64;
  const double speed = is_conic ? std::max(curve.a().norm(), curve.b().norm()) : 1.1;
  const double least = std::max(range.width() / most_steps, scale.reach / speed);
  double value = surface.distance(curve.at(range.from));
  for (double t = range.from; t < range.to;) {
    Range step{t, std::min(range.to, t + std::max(least, std::abs(value) / speed))};
    t = step.to;
    const bool was_behind = value < 0;
    value = surface.distance(curve.at(t));
    if (was_behind == (value < 0)) continue;
    while (step.width() * speed > scale.tolerance / 16) {
      const double middle = step.at(0.5);
      ((surface.distance(curve.at(middle)) < 0) == was_behind ? step.from : step.to) = middle;
    }
    parameters.push_back(step.at(0.5));
  }
}

}  // namespace wm::detail::curved
