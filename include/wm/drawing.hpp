#pragma once
/// \file
/// The input of reconstruction: views, aligned with one another, and their lines.

#include <optional>
#include <string>
#include <vector>

#include "wm/curve.hpp"
#include "wm/geometry.hpp"
#include "wm/visibility.hpp"

namespace wm {

/// A straight line of a view.
struct Line {
  Vec2 from = Vec2::Zero();                      ///< One end.
  Vec2 to = Vec2::Zero();                        ///< The other end.
  Visibility visibility = Visibility::unstated;  ///< How it is drawn.
  std::string source;  ///< What the file calls it, for messages: `handle 2F`, say. May be empty.
};

/// A curved line of a view.
struct Curve {
  CurveShape shape;                              ///< Its geometry.
  Visibility visibility = Visibility::unstated;  ///< How it is drawn.
  std::string source;                            ///< As Line::source.
};

/// A hatched region of a sectional view: it marks material in the cutting plane.
struct Hatch {
  std::vector<Line> lines;    ///< The straight parts of its outlines, in no particular order.
  std::vector<Curve> curves;  ///< The curved parts. A point inside an odd number is hatched.
};

/// One orthographic view. Only the point set of `lines` and `curves` counts: splitting,
/// overlapping, doubling or reordering them changes nothing.
struct View {
  std::string name;                  ///< `front`, `top` and so on, or any other name.
  Frame frame;                       ///< Where it looks from; see standard_frame().
  std::vector<Line> lines;           ///< The straight images of edges and silhouettes.
  std::vector<Curve> curves;         ///< The curved ones.
  std::vector<Line> centre_lines;    ///< Axes. Only the reading of turned parts uses them.
  std::vector<Curve> centre_curves;  ///< Pitch circles, likewise.
  std::vector<Hatch> hatches;        ///< Sectioned material, likewise.
};

/// Views of one solid, in the solid's coordinates.
struct Drawing {
  std::vector<View> views;             ///< Two or more, not all parallel; one for a turned part.
  std::optional<Tolerance> tolerance;  ///< When absent, tolerance_of() chooses one.
  Unit unit = Unit::unknown;           ///< Passed on to the solutions.
};

/// The box around the lines and curves of a view.
[[nodiscard]] Box2 bounds(const View& view);

/// Whether any view has a curved line.
[[nodiscard]] bool has_curves(const Drawing& drawing);

/// The drawing's own tolerance or, if it has none, one that suits its size and its rounding.
[[nodiscard]] Tolerance tolerance_of(const Drawing& drawing);

/// Checks that there is a view, that numbers are finite, frames orthonormal, curves well formed
/// and the tolerance positive.
/// \throws InputError naming the first fault.
void validate(const Drawing& drawing);

}  // namespace wm
