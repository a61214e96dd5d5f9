#pragma once
// Which ellipses and splines of a view do the surfaces that are proposed so far account for?

#include <array>
#include <vector>

#include "curved/proposals.hpp"

namespace wm::detail::curved {

/// The shares of a curve at which it is sampled.
inline constexpr std::array curve_probes{0.04, 0.2, off_centre, 0.62, 0.8, 0.96};

/// Whether all of a curve is within the slack of some others.
[[nodiscard]] bool is_covered(const SpaceCurve& curve, const std::vector<SpaceCurve>& by,
                              const Scale& scale);

/// Its arguments must outlive it.
class Explainer {
public:
  Explainer(const Sketch& view, const Proposals& proposals);

  /// Whether a curve in the view is the silhouette of a surface, or an edge between two that the
  /// other views allow.
  [[nodiscard]] bool explains(const SpaceCurve& curve) const;

private:
  const Sketch& view_;
  const Proposals& proposals_;
  std::vector<SpaceCurve> outlines_;
};

}  // namespace wm::detail::curved
