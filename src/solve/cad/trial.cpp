#include "solve/cad/trial.hpp"

namespace wm::detail::curved {
namespace {

// Lower than for a facet, as a surface that is dropped does not come back.
constexpr double least_surface_score = 0.1;

Surfaces taken_from(const Surfaces& all, const Trial& trial) {
  const Arrangement& facets = *trial.facets;
  Surfaces kept;
  for (const SurfaceId id : all.ids()) {
    if (trial.scores.surfaces[id.index()] <= least_surface_score) continue;
    // It may stand for others that coincide with it.
    kept[kept.add(all[id])].extent.extend(
        inflated(facets.extents[id.index()], -extent_margin * facets.scale.slack));
  }
  return kept;
}

Surfaces each_once(const Surfaces& surfaces, const Scale& scale) {
  std::vector<Carrier> carriers;
  std::vector<Box3> extents;
  for (const cad::Surface& surface : surfaces) {
    carriers.push_back(carrier_of(surface, scale));
    extents.push_back(surface.extent);
  }
  merge_coinciding(carriers, extents);
  Surfaces kept;
  for (const SurfaceId id : surfaces.ids()) {
    if (!extents[id.index()].isEmpty()) kept[kept.add(surfaces[id])].extent = extents[id.index()];
  }
  return kept;
}

}  // namespace

Surfaces Trial::borne_out() const {
  return taken_from(surfaces, *this);
}

std::optional<Surfaces> Trial::refitted(const Sketches& sketches, double tolerance,
                                        const Budget& budget) const {
  Scale scale = facets->scale;
  scale.tolerance = tolerance;
  std::vector<Box3> faces(surfaces.size());
  for (Index i = 0; i < scores.facets.size(); ++i) {
    const Facet& facet = facets->facets[i];
    if (scores.facets[i] > taken_score)
      faces[facet.surface].extend(inflated(facet.patch.box(), scale.slack));
  }
  const std::optional<Surfaces> moved =
      curved::refitted(surfaces, marks_behind(*facets, scores.edges, sketches),
                       ties_among(facets->surfaces, faces, scale), scale, budget);
  if (!moved) return std::nullopt;
  return each_once(taken_from(*moved, *this), scale);
}

std::vector<bool> Trial::facets_above(double least) const {
  std::vector<bool> is_above;
  is_above.reserve(scores.facets.size());
  for (const double score : scores.facets) is_above.push_back(score > least);
  return is_above;
}

}  // namespace wm::detail::curved
