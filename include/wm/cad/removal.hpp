#pragma once
/// \file
/// Stock removal: a solid as a block and the volumes to take from it (Çayıroğlu et al. 2007).

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/cad/csg.hpp"
#include "wm/cad/projection.hpp"
#include "wm/cad/solid.hpp"
#include "wm/drawing.hpp"

namespace wm::cad {

/// What plan_removal() may do. A direction points from the part to the tool: +z works from above.
struct RemovalOptions {
  double allowance = 0;  ///< How far the stock stands out from the solid's box, on every side.
  /// The first direction. By default, the one that reaches the most.
  std::optional<Vec3> base;
  /// The directions that may be used besides `base`. By default, both ways along the coordinate
  /// axes and the axes of cylinders and cones, and then any edge or normal of what is left that
  /// reaches a whole piece of it.
  std::optional<std::vector<Vec3>> directions;
  Budget budget;  ///< When to give up.
};

/// What lies at the bottom of a RemovalStep.
enum class Floor {
  through,  ///< No face of the solid: the step leaves the stock, or breaks into another step.
  flat,     ///< Planes at right angles to the direction.
  sloping,  ///< Planes, of which at least one slopes.
  curved,   ///< At least one curved face.
};

/// A volume that a tool can reach along one direction once the earlier steps are gone.
struct RemovalStep {
  Frame frame;                ///< The tool's view, in which the outline is given.
  double top = 0;             ///< The highest value of `p·direction()` in the step.
  double bottom = 0;          ///< The lowest.
  Floor floor = Floor::flat;  ///< What it ends on.
  bool pocket = false;        ///< Whether none of its walls is open to the side.
  /// The openings through which the tool enters: counter-clockwise around the step, and clockwise
  /// around its islands. Curves other than arcs are given as short lines.
  std::vector<Contour> outline;
  std::size_t islands = 0;  ///< How many of the contours are clockwise.
  Solid solid;              ///< The material to remove.
  double volume = 0;        ///< `solid.volume()`.

  /// From the part to the tool, of unit length.
  [[nodiscard]] Vec3 direction() const { return frame.toward_viewer(); }
  /// How far it extends along its direction.
  [[nodiscard]] double depth() const { return top - bottom; }
};

/// A way to make a solid: `stock - steps[0] - steps[1] - ... - unreachable`.
struct RemovalPlan {
  Solid stock;                     ///< A block along the coordinate axes.
  std::vector<RemovalStep> steps;  ///< Direction by direction, each from the top down.
  Solid unreachable;  ///< What none of `directions` reaches, such as a cavity. May be empty.
  std::vector<Vec3> directions;  ///< Those that were tried, in order. Some may have no steps.
};

/// Divides the stock outside `solid` into steps that do not overlap. The tool is taken to be a
/// straight line, without width. For a wm::Solid, call from_polyhedron() first.
/// \throws InputError if the solid is empty, the allowance negative or a direction zero.
/// \throws GeometryError if the kernel gives no trustworthy result.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] RemovalPlan plan_removal(const Solid& solid, const RemovalOptions& options = {});

/// What is left of the stock after the first `count` steps, by the kernel's subtraction.
/// \throws InputError if there are fewer steps; GeometryError and Interrupted as above.
[[nodiscard]] Solid workpiece(const RemovalPlan& plan, std::size_t count,
                              const Budget& budget = {});

/// The outcome of the feedback check, for the stock without the steps and the unreachable rest.
struct Feedback {
  double excess = 0;                 ///< The volume that it has and the solid has not.
  double missing = 0;                ///< The volume that the solid has and it has not.
  std::vector<Mismatch> mismatches;  ///< Where its views differ from the drawing, if one was given.
  /// Whether there is no mismatch, and the two volumes are within a millionth of the solid's.
  bool holds = false;
};

/// The feedback check: carries the plan out, and compares the result with `solid`.
/// \throws GeometryError and Interrupted as above.
[[nodiscard]] Feedback check(const RemovalPlan& plan, const Solid& solid,
                             const Budget& budget = {});

/// The same, and compares the views of the result with `drawing`.
[[nodiscard]] Feedback check(const RemovalPlan& plan, const Solid& solid, const Drawing& drawing,
                             const Budget& budget = {});

/// A phrase such as `from +z: pocket with a flat floor and 1 island, depth 4, volume 1200`.
[[nodiscard]] std::string describe(const RemovalStep& step);

/// The plan as JSON, version 1; see docs/stock.md.
[[nodiscard]] std::string format_json(const RemovalPlan& plan);

/// The plan as a STEP file with the products `stock`, `step 1` and onward, and `unreachable`.
[[nodiscard]] std::string format_step(const RemovalPlan& plan);

}  // namespace wm::cad
