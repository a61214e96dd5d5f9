#pragma once
// The Projector of a solid with flat faces.

#include <optional>

#include "wm/budget.hpp"
#include "wm/detail/core/appearance.hpp"
#include "wm/detail/core/polygons.hpp"
#include "wm/solid.hpp"

namespace wm::detail::projecting {

/// Hidden-line removal for a solid, which must outlive this.
class PolyhedronViews {
public:
  PolyhedronViews(const Solid& solid, Tolerance tolerance, Budget budget)
      : solid_(solid), polygons_(solid), tolerance_(tolerance), budget_(std::move(budget)) {}

  /// What `view` should show.
  [[nodiscard]] Appearance appearance(const View& view) const;

private:
  [[nodiscard]] Appearance section(const Frame& frame, double depth) const;

  const Solid& solid_;
  Polygons polygons_;
  Tolerance tolerance_;
  Budget budget_;
};

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/polyhedron_views.ipp"
#endif
