#pragma once
// Points in the blocks of a complex, and whether a view can see them.

#include "curved/cells/complex.hpp"

namespace wm::detail::curved {

/// A point in a block.
struct Probe {
  Vec3 point;
  double clearance = 0;  ///< From the edge by which it was found; the more, the more it stands for.
};

/// At most `most` for each finite block, the clearest first. A very thin block may have none.
[[nodiscard]] IdVector<BlockId, std::vector<Probe>> probes_in(const CellComplex& complex,
                                                              std::size_t most);

/// Whether a view tells what is at a point: it has its hidden lines, or no material lies between
/// the point and the viewer. For a section, the viewer stands in the cutting plane and looks both
/// ways, since what is cut away is taken to go on as it is seen there.
[[nodiscard]] bool is_exposed(const CellComplex& complex, const Assignment& assignment,
                              const Sketch& view, const Vec3& point);

}  // namespace wm::detail::curved
