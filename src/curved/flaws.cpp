#include "curved/flaws.hpp"

#include <cmath>

#include "curved/parallel.hpp"

namespace wm::detail::curved {
namespace {

// For a crease, in each view that draws it a whole slack aside.
constexpr double flaw_of_error = 0.3;
// In slacks: the error that counts for half of that. True edges are mostly far nearer.
constexpr double telling_error = 0.05;
// For faces that are only just tangent. Those of a true fillet are exactly so.
constexpr double flaw_of_kink = 0.3;
// For a wedge with next to no angle, of solid or of air.
constexpr double flaw_of_cusp = 1;
constexpr double cusp_cosine = 0.995;  // Of 6 degrees.
// For a face whose area over its perimeter is below `sliver_width`.
constexpr double flaw_of_sliver = 0.1;
constexpr double sliver_width = 0.1;  // In slacks.

std::vector<bool> slivers_in(const Arrangement& arrangement) {
  const std::vector<double> rims = perimeters_in(arrangement);
  std::vector<bool> is_sliver(rims.size());
  for (Index i = 0; i < rims.size(); ++i) {
    const double area = std::abs(arrangement.facets[i].patch.measure(Vec3::Zero()).area);
    is_sliver[i] = area < sliver_width * arrangement.scale.slack * rims[i];
  }
  return is_sliver;
}

// How far the views that show a link draw it aside: from 0 to 1 for each.
double error_of(const Link& link, const Sketches& sketches) {
  constexpr std::array shares{0.2, 0.8};
  const double slack = sketches.scale.slack;
  double sum = 0;
  for (Index view = 0; view < sketches.views.size(); ++view) {
    if (!is_shown(link, view, sketches)) continue;
    const Sketch& sketch = sketches.views[view];
    for (const double share : shares) {
      const Vec3 point = across(link.curve.at_share(share), sketch.sight());
      double least = slack;
      for (const Index mark : sketch.marks_near(box_around(point, point, slack)))
        least = std::min(least, sketch.marks()[mark].curve.closest(point).distance);
      sum += least / (least + telling_error * slack);
    }
  }
  return sum / shares.size();
}

double flaw_of_angle(const Spoke& a, const Spoke& b, double error) {
  if (run_on(a, b)) return flaw_of_kink * std::sqrt(sine(a.inward, b.inward) / tangent_angle);
  return flaw_of_error * error + (a.inward.dot(b.inward) > cusp_cosine ? flaw_of_cusp : 0);
}

}  // namespace

std::vector<std::vector<double>> flaws_of(const Arrangement& arrangement,
                                          const std::vector<std::vector<Joint>>& joints,
                                          const Sketches& sketches) {
  const std::vector<bool> is_sliver = slivers_in(arrangement);
  return results_of(joints.size(), arrangement.threads, [&](Index link) {
    std::vector<double> flaws(joints[link].size());
    if (flaws.empty()) return flaws;
    const double error = error_of(arrangement.network.links[link], sketches);
    for (Index i = 0; i < flaws.size(); ++i) {
      const auto [a, b] = spokes_of(arrangement, link, joints[link][i]);
      if (!parts_surfaces(arrangement, a, b)) continue;
      flaws[i] = flaw_of_angle(a, b, error) +
                 (is_sliver[a.facet] || is_sliver[b.facet] ? flaw_of_sliver : 0);
    }
    return flaws;
  });
}

}  // namespace wm::detail::curved
