#pragma once
/// \file
/// The curved lines of a drawing, kept as what they are. Angles are in radians.

#include <numbers>
#include <variant>
#include <vector>

#include "wm/geometry.hpp"

namespace wm {

/// The angle of a whole circle.
inline constexpr double full_turn = 2 * std::numbers::pi;

/// Part of a circle, or all of it, running counter-clockwise.
struct Arc {
  Vec2 centre = Vec2::Zero();  ///< The centre of the circle.
  double radius = 1;           ///< Positive.
  double start = 0;            ///< The angle of the first point, from the u axis.
  double sweep = full_turn;    ///< Positive, and at most a full turn.
};

/// The points `centre + major cos t + ratio major⊥ sin t`, where `major⊥` is `major` turned left.
struct EllipticArc {
  Vec2 centre = Vec2::Zero();  ///< The centre of the ellipse.
  Vec2 major = Vec2::UnitX();  ///< From the centre to one end of the long axis.
  double ratio = 1;            ///< Short axis over long axis, in (0, 1].
  double start = 0;            ///< The first value of `t`.
  double sweep = full_turn;    ///< The range of `t`: positive, and at most a full turn.
};

/// A B-spline, rational if it has weights. It runs from `knots[degree]` to `knots[points.size()]`.
struct Spline {
  int degree = 3;               ///< At least 1.
  std::vector<Vec2> points;     ///< The control points; more of them than the degree.
  std::vector<double> knots;    ///< `points.size() + degree + 1` values that never decrease.
  std::vector<double> weights;  ///< Empty, or one positive weight for each control point.
};

/// The geometry of a curved line.
using CurveShape = std::variant<Arc, EllipticArc, Spline>;

/// The geometry of a straight line.
struct Straight {
  Vec2 from = Vec2::Zero();  ///< One end.
  Vec2 to = Vec2::Zero();    ///< The other end.
};

/// The geometry of any line of a view or a sheet.
using PlaneCurve = std::variant<Straight, CurveShape>;

/// The point that lies `share` (0 to 1) of the way through the curve's parameter range.
[[nodiscard]] Vec2 point_at(const CurveShape& shape, double share);

/// A polyline from the first point to the last that stays within `deviation` of the curve.
[[nodiscard]] std::vector<Vec2> flatten(const CurveShape& shape, double deviation);

/// The smallest box around the curve; for a spline, to a ten-millionth of its size.
[[nodiscard]] Box2 bounds(const CurveShape& shape);

/// The image of the curve under an invertible map. A stretched Arc becomes an EllipticArc.
[[nodiscard]] CurveShape transformed(const CurveShape& shape, const Eigen::Affine2d& map);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/curve.ipp"
#endif
