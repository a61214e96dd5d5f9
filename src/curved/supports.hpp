#pragma once
// What the ball of a fillet may rest on: the proposed surfaces, and the sharp edges between them.

#include <map>
#include <optional>
#include <vector>

#include "curved/proposals.hpp"

namespace wm::detail::curved {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

/// A support that a ball touches.
struct Touch {
  Index support = 0;
  double offset = 0;  ///< Of the centre, in front of it.
  Vec3 side;          ///< From the centre to the support.
};

/// A curve at which a ball goes over from one support to another.
struct Threshold {
  SpaceCurve curve;
  Index other = 0;
};

/// The surfaces come first, in their order. An edge is a cylinder or a torus without thickness.
class Supports {
public:
  explicit Supports(const Proposals& proposals);
  /// Adds the edges that are lines or arcs, and finds the thresholds.
  void survey(const Proposals& proposals);

  [[nodiscard]] Index surface_count() const { return surface_count_; }
  [[nodiscard]] bool is_edge(Index i) const { return i >= surface_count_; }
  [[nodiscard]] const cad::Surface& surface(Index i) const { return surfaces_[i]; }
  [[nodiscard]] const Carrier& carrier(Index i) const { return carriers_[i]; }
  [[nodiscard]] const Box3& extent(Index i) const { return extents_[i]; }
  [[nodiscard]] const std::vector<Threshold>& thresholds(Index i) const { return thresholds_[i]; }
  /// Those whose extents meet a box, in order.
  [[nodiscard]] std::vector<Index> near(const Box3& box) const;
  /// Whether a support goes on to a point of its surface.
  [[nodiscard]] bool reaches(Index i, const Vec3& point) const;

  /// If the ball comes within `play` of touching it.
  [[nodiscard]] std::optional<Touch> touch_of(const Ball& ball, Index i, double play) const;
  /// The parameters at which a ball that rolls along a spine on a support comes to a threshold.
  [[nodiscard]] std::vector<double> stops_along(const SpaceCurve& spine, Index support,
                                                double offset) const;

private:
  void add_edge(const SpaceCurve& curve, const std::array<Index, 2>& faces);

  Scale scale_;
  Index surface_count_;
  std::vector<cad::Surface> surfaces_;
  std::vector<Carrier> carriers_;
  std::vector<Box3> extents_;
  BoxTree tree_;
  std::vector<SpaceCurve> edges_;
  std::vector<std::vector<Threshold>> thresholds_;
  // Where the centre of a ball is as it passes a threshold, at each offset that was asked for.
  mutable std::map<std::pair<const Threshold*, double>, SpaceCurve> lifted_;
};

}  // namespace wm::detail::curved
