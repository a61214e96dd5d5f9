#pragma once
// The marks of a sheet in a form that can be measured, and who touches whom.

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "base/marks.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/detail/core/tolerances.hpp"

namespace wm::io::detail {

using wm::detail::Index;

/// For a sheet, `size` is that of the part that is drawn on, without stray lines, and lines within
/// `reach` may be meant to meet. The tolerance of its readings is usually less.
using wm::detail::Tolerances;

/// A mark with a polyline that follows it.
struct Trace {
  Trace(Mark original, const Tolerances& tolerances);

  Mark mark;
  std::vector<Vec2> path;
  Box2 box;
  bool fixed = false;  ///< The user gave it its kind, so no guess may change or drop it.

  [[nodiscard]] const Straight* line() const { return std::get_if<Straight>(&mark.shape); }
  [[nodiscard]] double size() const { return box.diagonal().norm(); }
  /// Along its path.
  [[nodiscard]] double length() const;
  /// From its first point to its last; of unit length.
  [[nodiscard]] Vec2 direction() const { return (path.back() - path.front()).normalized(); }
  /// Both ends, or none for a closed curve.
  [[nodiscard]] std::vector<Vec2> ends() const;
  /// The end that is farther from the point.
  [[nodiscard]] const Vec2& end_away_from(const Vec2& point) const;
  /// Whether it is a straight line along this axis of the sheet, give or take noise.
  [[nodiscard]] bool runs_along(int axis, double reach) const;
};

using Traces = std::vector<const Trace*>;

/// How a line is drawn: its layer, linetype and pen.
using Style = std::array<std::string_view, 3>;

[[nodiscard]] inline Style style_of(const Trace& trace) {
  return {trace.mark.layer, trace.mark.linetype, trace.mark.pen};
}

/// Owns traces at addresses that never change.
using TraceStore = std::deque<Trace>;

[[nodiscard]] inline Box2 grown(const Box2& box, double margin) {
  return {box.min() - Vec2::Constant(margin), box.max() + Vec2::Constant(margin)};
}

[[nodiscard]] Box2 box_of(const Traces& traces);

/// The traces that are not among `removed`, in their order.
[[nodiscard]] Traces without(const Traces& traces, Traces removed);

/// Adds the traces to the entry called `what`, unless there are none.
void set_aside(std::vector<SetAside>& list, std::string_view what, const Traces& traces);

/// Finds traces by place. Positions are those in the list, which must outlive the index.
/// Queries throw UnsupportedError once they have met far more lines than on any real sheet.
class TraceIndex {
public:
  explicit TraceIndex(const Traces& traces);

  /// The traces within `radius` of the point. To bound the work on a heap of lines, it gives up
  /// after a few hundred.
  [[nodiscard]] std::vector<Index> near(const Vec2& point, double radius) const;
  /// The traces that cross this one, likewise.
  [[nodiscard]] std::vector<Index> crossing(const Trace& trace) const;
  /// Whether no other trace comes within `radius` of this end of the trace.
  [[nodiscard]] bool is_free(const Trace& trace, const Vec2& end, double radius) const;
  /// The exact distance from this end to the nearest other trace, if one is within `radius`.
  [[nodiscard]] std::optional<double> gap(const Trace& trace, const Vec2& end, double radius) const;

private:
  struct Piece {
    Straight line;
    Index trace = 0;
  };

  template <class Test>
  void collect(const Box2& box, const Test& test, std::vector<Index>& found) const;

  const Traces& traces_;
  std::vector<Piece> pieces_;
  wm::detail::BoxTree tree_;
  mutable std::size_t work_ = 0;
};

}  // namespace wm::io::detail
