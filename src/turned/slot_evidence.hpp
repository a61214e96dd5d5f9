#pragma once
// Whether the views draw the edges that a slot would make. This takes microseconds, where asking
// the kernel takes a good part of a second, so thousands of slots can be tried.

#include <optional>
#include <vector>

#include "turned/leftovers.hpp"
#include "turned/slot.hpp"

namespace wm::cad::turned {

class SlotEvidence {
public:
  SlotEvidence(const PartDrawing& drawing, const Body& body, const Leftovers& leftovers);

  /// The drawn leftovers of a view.
  [[nodiscard]] const Strokes& spare(std::size_t view) const { return spare_[view]; }
  /// Whether the slot has edges along it at this x, and the views draw them all.
  [[nodiscard]] bool has_sides(const Slot& slot, double x) const;
  /// Roughly the length of leftover line that the slot accounts for. Nothing if an edge of it is
  /// not drawn, or if the views leave its depth or its place open.
  [[nodiscard]] std::optional<double> score(const Slot& slot) const;
  /// Points on all of its edges.
  [[nodiscard]] std::vector<Vec3> marks(const Slot& slot) const;

private:
  /// The points of the sides, and of each end.
  [[nodiscard]] std::array<std::vector<EdgePoint>, 3> edges_of(const Slot& slot) const;
  [[nodiscard]] bool is_possible(const Slot& slot) const;
  [[nodiscard]] bool removes_hatching(const Slot& slot) const;
  [[nodiscard]] bool has_walls(const Slot& slot) const;
  /// Whether the view must show the point and does not.
  [[nodiscard]] bool misses(std::size_t view, const Slot& slot, const Vec3& point) const;
  [[nodiscard]] bool explains(std::size_t view, const Vec3& point) const;
  [[nodiscard]] bool shows_depth(std::size_t view, const Slot& slot,
                                 const std::vector<Vec3>& deep) const;

  const PartDrawing& drawing_;
  const Body& body_;
  std::vector<Strokes> spare_;
  std::vector<double> section_radii_;  ///< For a cross-section, that of the part there; else 0.
};

}  // namespace wm::cad::turned
