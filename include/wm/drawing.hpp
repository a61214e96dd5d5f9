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

/// A region of a view, as the corners of a polygon. Without corners it is the whole view.
using Border = std::vector<Vec2>;

/// Whether a view draws the edges that lie behind material.
enum class HiddenLines {
  drawn,    ///< It does, so an edge whose image is not drawn does not exist.
  omitted,  ///< It shows the visible edges, and says nothing of the rest.
};

/// A part of the cutting surface of a section. It faces the viewer, and the material between the
/// two is taken away. No line is demanded where a cutting plane ends.
struct CuttingPlane {
  double depth = 0;  ///< It holds the points `p` with `p · Frame::toward_viewer() = depth`.
  Border border;     ///< Where in the view it cuts. Those of one view do not overlap.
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
  std::vector<Hatch> hatches;        ///< Where the cutting planes pass through material.
  HiddenLines hidden_lines = HiddenLines::drawn;  ///< Whether it draws them.
  /// None for an outside view, one for a full, half or broken-out section, several for an offset
  /// one.
  std::vector<CuttingPlane> cutting_planes;
  bool cut_only =
      false;      ///< Whether it shows nothing behind its cutting planes: a removed section.
  Border border;  ///< A partial view says nothing outside this, nor on it.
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

/// Whether a view draws every edge of the solid: it is whole, uncut, and has its hidden lines.
[[nodiscard]] bool is_complete(const View& view);

/// Whether every view does.
[[nodiscard]] bool is_complete(const Drawing& drawing);

/// Whether a point of a view lies within a border.
[[nodiscard]] bool contains(const Border& border, const Vec2& point);

/// The drawing's own tolerance or, if it has none, one that suits its size and its rounding.
/// Unless the drawing is complete, it is at least 1/50,000 of the longest side of a view.
[[nodiscard]] Tolerance tolerance_of(const Drawing& drawing);

/// Checks that there is a view, that numbers are finite, frames orthonormal, curves well formed
/// and the tolerance positive.
/// \throws InputError naming the first fault.
void validate(const Drawing& drawing);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/drawing.ipp"
#endif
