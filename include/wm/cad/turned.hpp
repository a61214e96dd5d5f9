#pragma once
/// \file
/// Turned parts, from one view or several (Eliáš 2012).

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/cad/csg.hpp"
#include "wm/cad/solid.hpp"
#include "wm/diagnosis.hpp"
#include "wm/drawing.hpp"
#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::cad {

/// The line about which a part is turned, in the drawing's coordinates.
struct MainAxis {
  Vec3 from = Vec3::Zero();  ///< Where the part starts.
  Vec3 to = Vec3::Zero();    ///< Where it ends.
  bool drawn = true;         ///< Whether a centre line shows it, and not only circles.
};

/// The main axis: a centre line, at any slope, about which the outline of its view is mostly
/// symmetric, or else the centre of a round view. Every other view must look along it or across
/// it. Nothing if there is no such line. This is quick, and does not call the kernel.
/// \throws InputError if validate() does.
[[nodiscard]] std::optional<MainAxis> find_main_axis(const Drawing& drawing);

/// Something that is drawn and that the solid does not have, or the other way round.
struct Omission {
  std::optional<FeatureKind> kind;  ///< What it looks like, if anything.
  std::string message;              ///< What and where it is, and what would determine it.
  std::vector<Fault> lines;         ///< Its lines.
};

/// One reading of the drawing.
struct TurnedSolution {
  Assignment assignment;  ///< The solution of TurnedPart::problem that gives its profile.
  CsgTree tree;           ///< Its body and features.
  Solid solid;            ///< `evaluate(tree)`.
};

/// A drawing, read as a solid of revolution with features cut from it.
struct TurnedPart {
  MainAxis axis;                        ///< The axis of revolution.
  std::vector<double> pitch_diameters;  ///< Of the pitch circles, drawn or implied; increasing.
  /// Which regions of the half-profile are material? Each region is a block.
  DecisionProblem problem;
  IdVector<BlockId, Contour> regions;  ///< Their outer contours, as in Revolution::profile.
  /// At least one, the most plausible first. They are all that there are under the `assumptions`.
  std::vector<TurnedSolution> solutions;
  /// What the solutions leave out. When this is empty, each of them fits the drawing.
  std::vector<Omission> omissions;
  /// Sentences for the user. The first says that a solid of revolution was assumed.
  std::vector<std::string> assumptions;
};

/// Reads the profile from hidden lines or hatching, and recognises the features A to I. One view
/// is enough. A feature is built only if the drawing determines it and its projections fit;
/// every line that remains is listed in TurnedPart::omissions.
/// \throws InputError if validate() does.
/// \throws UnsupportedError, with the reason, if the drawing does not show a turned part.
/// \throws GeometryError if the kernel gives no valid solid.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] TurnedPart reconstruct_turned(const Drawing& drawing, const Budget& budget = {});

}  // namespace wm::cad
