#pragma once
/// \file
/// The forward direction for curved solids: their views, and whether they fit a drawing.

#include <optional>
#include <string>
#include <vector>

#include "wm/cad/solid.hpp"
#include "wm/projection.hpp"
#include "wm/tangent_edges.hpp"

namespace wm::cad {

/// The view of a solid in one frame: its edges and silhouettes, visible and hidden. Images that
/// are lines, arcs or elliptic arcs are given as such, and the rest as splines.
/// \throws GeometryError if the kernel fails.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] View project(const Solid& solid, const Frame& frame, std::string name,
                           TangentEdges tangent_edges = TangentEdges::left_out,
                           const Budget& budget = {});

/// The drawing of a solid in the named standard views.
/// \throws InputError for a name that standard_frame() does not know.
/// \throws GeometryError if the kernel fails.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Drawing project(const Solid& solid,
                              const std::vector<std::string>& views = {"front", "top", "right"},
                              TangentEdges tangent_edges = TangentEdges::left_out,
                              const Budget& budget = {});

/// `pattern` with the lines and hatches that a solid gives in place of its own: without hidden
/// lines, in section or in part, if the pattern says so.
/// \throws InputError if validate() does.
/// \throws GeometryError if the kernel fails.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] View project_like(const Solid& solid, const View& pattern,
                                TangentEdges tangent_edges = TangentEdges::left_out,
                                const Budget& budget = {});

/// The same for every view of a drawing.
[[nodiscard]] Drawing project_like(const Solid& solid, const Drawing& pattern,
                                   TangentEdges tangent_edges = TangentEdges::left_out,
                                   const Budget& budget = {});

/// A stretch of line, straight or curved, on which a solid and a drawing disagree. describe() puts
/// it into words.
struct Mismatch : wm::Mismatch {
  std::vector<Vec2> path;  ///< Points along it, starting at `from` and ending at `to`.
  std::string source;      ///< The Line::source of what is drawn there, if anything is.
};

/// Every place where the views of `solid` differ from `drawing`, which may have a single view.
/// Empty when it is a solution. Each view is held to what it says that it shows, as in wm::check().
/// An edge between tangent faces may be drawn or left out, and so may a seam right across a turned
/// face. Lines and arcs must agree within the drawing's tolerance. CAD programs only approximate
/// other curves, so those may be off by `slack`, as in CurvedOptions. Without one, the solid fits
/// if those curves do so with any slack that reconstruct() tries, and otherwise the differences are
/// those at 1. Of a hatched view without cutting planes no more is asked than that each line is the
/// solid's.
/// \throws InputError if validate() does, or if `slack` is out of range.
/// \throws GeometryError if the kernel fails.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing,
                                          std::optional<double> slack = {},
                                          const Budget& budget = {});

}  // namespace wm::cad
