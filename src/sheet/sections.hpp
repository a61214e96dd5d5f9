#pragma once
// Where a section is cut, when no line marks it.

#include <cstddef>
#include <optional>
#include <string>

#include "wm/drawing.hpp"

namespace wm::io::detail {

/// Gives a hatched view the full, half or broken-out cut whose hatched spans agree best with the
/// other views, and says which: `a half section at y = 20`. Does nothing if no view shows depth.
std::optional<std::string> find_cutting_plane(Drawing& drawing, std::size_t view);

/// The lines around the hatches of a view.
[[nodiscard]] std::vector<PlaneCurve> hatch_outlines(const View& view);

/// The box around the hatches of a view.
[[nodiscard]] Box2 hatched_box(const View& view);

/// `y = 20`: where the plane lies that faces this view at this depth.
[[nodiscard]] std::string plane_text(const Frame& frame, double depth);

/// The view after a map of its plane that turns, shifts or scales it evenly; depths are scaled too.
[[nodiscard]] View moved(View view, const Eigen::Affine2d& map);

/// The corners of a box.
[[nodiscard]] Border border_of(const Box2& box);

}  // namespace wm::io::detail
