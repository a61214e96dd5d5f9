#pragma once
/// \file
/// From a sheet to a drawing: views found, named and aligned, in each way that is plausible.

#include <functional>
#include <string>
#include <vector>

#include "wm/drawing.hpp"
#include "wm/io/read_options.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io {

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
};

/// A file and the ways to understand it.
struct Interpretation {
  Sheet sheet;                    ///< Empty for JSON drawings and tables, which name their views.
  std::vector<Reading> readings;  ///< The likeliest first; never empty.
};

/// Sets aside what belongs to no view, finds the views, aligns them and measures their noise.
///
/// The view that the others line up with is `front`; a view alone is `front` too. A view below it
/// and none above suggests first angle, anything else third angle; the other angle comes later. A
/// sheet without hidden lines is read first as all visible, then as visibility not stated.
/// \throws InputError if no view is found, or the views do not fit together.
[[nodiscard]] Interpretation interpret(Sheet sheet, const ReadOptions& options = {});

/// Says whether a drawing has a solution.
using Solvable = std::function<bool(const Drawing&)>;

/// The first reading that `solvable` accepts, with a note if it is not the likeliest; the
/// likeliest if it accepts none. `solvable` is not called when there is only one reading. A
/// GeometryError from it counts as a no; other exceptions pass through.
[[nodiscard]] Reading choose_reading(const Interpretation& interpretation,
                                     const Solvable& solvable);

/// The same, asking wm::reconstruct() about straight-edged drawings. It cannot judge a drawing
/// with curves or with one view, and then gives the likeliest reading.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Reading choose_reading(const Interpretation& interpretation,
                                     const Budget& budget = {});

}  // namespace wm::io
