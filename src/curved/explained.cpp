#include "curved/explained.hpp"

#include <set>

#include "curved/contacts.hpp"

namespace wm::detail::curved {
namespace {

// Whether two simple surfaces meet behind all of a curve of a view, where the other views allow it.
bool is_their_edge(const SpaceCurve& curve, const Sketch& view, const Proposals& proposals) {
  const double slack = view.scale().slack;
  const std::vector<Carrier>& carriers = proposals.carriers();
  std::set<std::pair<Index, Index>> pairs;
  for (const double share : curve_probes) {
    const Vec3 sample = curve.at_share(share);
    std::vector<Index> near;
    for (const SurfaceId id : proposals.surfaces().ids()) {
      if (!carriers[id.index()].is_swept() &&
          clip_line(sample, view.sight(), inflated(proposals.surfaces()[id].extent, slack)))
        near.push_back(id.index());
    }
    std::set<std::pair<Index, Index>> kept;
    for (const Index a : near) {
      for (const double depth : carriers[a].hits(sample, view.sight())) {
        const Vec3 point = sample + depth * view.sight();
        if (!is_borne_out(proposals.views(), point)) continue;
        for (const Index b : near) {
          if ((share == curve_probes[0] || pairs.contains(std::minmax(a, b))) &&
              std::abs(carriers[b].distance(point)) <= slack &&
              sine(carriers[a].normal(point), carriers[b].normal(point)) > tangent_angle)
            kept.insert(std::minmax(a, b));
        }
      }
    }
    if (kept.empty()) return false;
    pairs = std::move(kept);
  }
  return true;
}

}  // namespace

bool is_covered(const SpaceCurve& curve, const std::vector<SpaceCurve>& by, const Scale& scale) {
  return std::ranges::all_of(curve_probes, [&](double share) {
    const Vec3 point = curve.at_share(share);
    return std::ranges::any_of(
        by, [&](const SpaceCurve& other) { return other.touches(point, scale.slack); });
  });
}

Explainer::Explainer(const Sketch& view, const Proposals& proposals)
    : view_(view), proposals_(proposals) {
  for (const SurfaceId id : proposals.surfaces().ids()) {
    const Carrier& surface = proposals.carriers()[id.index()];
    if (surface.kind() != Carrier::Kind::torus && surface.pipe() == nullptr) continue;
    for (const SpaceCurve& curve :
         silhouettes(surface, view.sight(), proposals.surfaces()[id].extent, view.scale())) {
      if (curve.kind() == SpaceCurve::Kind::spline)
        outlines_.push_back(curve.flattened(view.sight()));
    }
  }
}

bool Explainer::explains(const SpaceCurve& curve) const {
  return is_covered(curve, outlines_, view_.scale()) || is_their_edge(curve, view_, proposals_);
}

}  // namespace wm::detail::curved
