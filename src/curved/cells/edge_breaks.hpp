#pragma once
// The small chamfers and fillets that break a part's edges. They double the lines of a drawing and
// multiply its cells, yet hardly change the part, so its *body* can be found without them.

#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// Of the part's size.
inline constexpr double widest_edge_break = 0.035;

class EdgeBreaks {
public:
  /// None.
  EdgeBreaks() = default;
  /// Those whose profiles the views show several times.
  explicit EdgeBreaks(const Sketches& sketches);

  [[nodiscard]] bool empty() const { return widths_.empty(); }
  /// Whether a line or curve is no larger than the profile of one, and is no circle.
  [[nodiscard]] bool is_profile(const SpaceCurve& curve) const;
  /// The drawing without those.
  [[nodiscard]] Drawing taken_from(Drawing drawing, const Scale& scale) const;
  /// How far a sharp edge may lie from the lines of the broken one.
  [[nodiscard]] double reach() const { return reach_; }
  /// Where marks run beside the point at `t` of another, as far from it as an edge is broken.
  [[nodiscard]] std::vector<std::pair<Index, double>> beside(const Sketch& view, Index mark,
                                                             double t) const;

private:
  std::vector<double> widths_;  // Increasing.
  double reach_ = 0;
};

}  // namespace wm::detail::curved
