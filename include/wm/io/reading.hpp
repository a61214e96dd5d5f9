#pragma once
/// \file
/// From a sheet to a drawing: views found, named and aligned, in each way that is plausible.

#include <functional>
#include <string>
#include <vector>

#include "wm/assumption.hpp"
#include "wm/drawing.hpp"
#include "wm/io/read_options.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io {

/// A dimension's figure, and the length on the sheet that it was tied to.
struct Measurement {
  Label label;         ///< The figure, as written.
  Straight span;       ///< What it measures, in sheet coordinates.
  double stated = 0;   ///< The length that it states, in the drawing's unit.
  double drawn = 0;    ///< The length of the span, at the scale that was taken.
  bool agrees = true;  ///< Whether the two are equal, as nearly as the sheet can show.
};

/// A screw thread that is drawn by convention. It is built as its thick line shows it.
struct ScrewThread {
  std::string designation;       ///< `M6`, say. Empty if the sheet gives none.
  bool internal = true;          ///< Whether it is in a hole.
  double major_diameter = 0;     ///< At the part's true size.
  double minor_diameter = 0;     ///< Likewise.
  Vec2 on_sheet = Vec2::Zero();  ///< A point of its axis, in sheet coordinates.
};

/// One way to understand a file.
struct Reading {
  Drawing drawing;  ///< Its views, aligned.
  /// For each view, the map from its coordinates to the sheet's. Empty if there is no sheet.
  std::vector<Eigen::Affine2d> placements;
  std::vector<SetAside> set_aside;  ///< Everything on the sheet that is in no view.
  std::string summary;              ///< What tells it from the other readings: `first angle`, ...
  std::vector<std::string> notes;   ///< Sentences for the user: views, angle, tolerance and so on.
  /// Sentences on what may make the result wrong, such as a large outline that was left out.
  std::vector<std::string> warnings;
  /// A length on the sheet over its true length. `drawing` is at the true size already.
  double scale = 1;
  std::vector<Measurement> measurements;   ///< The dimensions that were read.
  std::vector<ScrewThread> screw_threads;  ///< Their thin lines are in no view.
  std::vector<Assumption> assumptions;     ///< What `drawing` holds although no view shows it.
  /// Readings that share a rank are equally likely, and only their solids can tell them apart: the
  /// most plausible solid wins. A higher rank is tried only if no lower one has a solution.
  std::size_t rank = 0;
};

/// A file and the ways to understand it.
struct Interpretation {
  Sheet sheet;                    ///< Empty for JSON drawings and tables, which name their views.
  std::vector<Reading> readings;  ///< The likeliest first; never empty.
};

/// Sets aside what belongs to no view, finds the views, aligns them and measures their noise.
///
/// The view that the others line up with is `front`; a view alone is `front` too. docs/sheets.md
/// says in which order the angles of projection, and views with or without hidden lines, are tried.
/// \throws InputError if no view is found, or the views do not fit together.
[[nodiscard]] Interpretation interpret(Sheet sheet, const ReadOptions& options = {});

/// Says whether a drawing has a solution.
using Solvable = std::function<bool(const Drawing&)>;

/// The first reading that `solvable` accepts, with a note if it is not the likeliest; the
/// likeliest if it accepts none. `solvable` is not called when there is only one reading. A
/// GeometryError from it counts as a no; other exceptions pass through.
[[nodiscard]] Reading choose_reading(const Interpretation& interpretation,
                                     const Solvable& solvable);

/// The reading that wm::solve() takes. Without wm::cad it can judge only complete views with
/// straight lines, and otherwise gives the likeliest reading.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Reading choose_reading(const Interpretation& interpretation,
                                     const Budget& budget = {});

}  // namespace wm::io
