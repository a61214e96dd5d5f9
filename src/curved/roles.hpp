#pragma once
// Explaining away. Views that show less rule out few surfaces, and each needless one multiplies the
// cells. So a mark that has a good explanation is not asked for its other ones.

#include <span>
#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// What the other views say of the face behind a mark.
enum class Role {
  open,      ///< Nothing: it may be straight along the sight line, or turned.
  meridian,  ///< It is turned about the axis of a circle; no line suggests otherwise.
  prism,     ///< It is straight along the sight line; no circle suggests otherwise.
  corner,    ///< There is none: it is the edge in which two walls of another view meet.
};

/// A point of a view where the surfaces so far do not give what is drawn.
struct Conflict {
  Index view = 0;
  Vec3 point;
};

/// For each view, the role of each mark. One that passes through a conflict stays open.
[[nodiscard]] std::vector<std::vector<Role>> roles_in(const std::vector<Sketch>& views,
                                                      std::span<const Conflict> conflicts);

}  // namespace wm::detail::curved
