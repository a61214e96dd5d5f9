#pragma once
// Maps of a view that move each coordinate by itself.

#include <vector>

#include "wm/io/reading.hpp"

namespace wm::io::detail::figures {

/// A map of one coordinate. Between two knots it moves values by what lies between their moves.
class Shift {
public:
  struct Knot {
    double from = 0;
    double to = 0;
  };

  Shift() = default;
  /// A value within `reach` of a knot goes where the knot does.
  Shift(std::vector<Knot> knots, double reach);

  [[nodiscard]] double operator()(double value) const;

private:
  std::vector<Knot> knots_;
  double reach_ = 0;
};

struct Warp {
  Shift x;
  Shift y;

  [[nodiscard]] Vec2 operator()(const Vec2& point) const { return {x(point.x()), y(point.y())}; }
  /// An arc stays an arc.
  [[nodiscard]] CurveShape operator()(const CurveShape& shape) const;

  void move(std::vector<Line>& lines, std::vector<Curve>& curves) const;
  /// Centre lines, hatches and borders.
  void move_all_but_edges(View& view) const;
};

/// Moves the views so that the lowest corner of the part is at the origin, along each axis on which
/// it is within `reach` of it. Returns the move.
Vec3 return_to_origin(Reading& reading, double reach);

/// Multiplies every length, and the tolerance.
void enlarge(Drawing& drawing, double factor);

}  // namespace wm::io::detail::figures
