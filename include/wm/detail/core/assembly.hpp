#pragma once

#include <span>
#include <vector>

#include "wm/detail/core/measure.hpp"
#include "wm/solid.hpp"

namespace wm::detail {

/// A closed surface in small flat parts, before they are merged into faces.
struct Facets {
  struct Side {
    Index edge;  ///< Any number that the sides along one edge share.
    Index from;
    Index to;
    Index facet;
  };
  struct Facet {
    Plane plane;    ///< Its normal points out of the solid.
    Index surface;  ///< Equal for neighbours that are coplanar.
  };

  std::span<const Vec3> points;
  std::vector<Facet> facets;
  std::vector<Side> sides;    ///< With their facet on the left.
  std::vector<Ends> touches;  ///< A facet, and a vertex in its interior.
};

/// Merges coplanar facets, joins collinear edges, and finds the shells.
/// \throws GeometryError if the facets do not bound a solid.
Solid assemble(Facets surface, Tolerance tolerance);

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/assembly.ipp"
#endif
