#pragma once
// The straight strokes of a sheet, found by place, and how exactly the sheet is drawn.

#include <vector>

#include "base/marks.hpp"
#include "wm/detail/core/box_tree.hpp"

namespace wm::io::detail::figures {

using wm::detail::DisjointSets;
using wm::detail::Index;

/// Finds boxes by place. To bound the work on a heap of lines, a query gives up after a few
/// hundred.
class BoxIndex {
public:
  BoxIndex() = default;
  explicit BoxIndex(const std::vector<Box2>& boxes);

  [[nodiscard]] std::vector<Index> meeting(const Box2& box, double margin) const;

private:
  wm::detail::BoxTree tree_;
};

[[nodiscard]] inline double length_of(const Straight& line) {
  return (line.to - line.from).norm();
}

[[nodiscard]] inline Vec2 direction_of(const Straight& line) {
  return (line.to - line.from).normalized();
}

/// Every mark of a sheet, also those that its reader has set aside. The sheet must outlive it.
class Ink {
public:
  struct Segment {
    Straight line;
    bool filled = false;
  };

  explicit Ink(const Sheet& sheet);

  [[nodiscard]] const std::vector<const Mark*>& marks() const { return marks_; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
  /// The straight marks within `radius` of the point.
  [[nodiscard]] std::vector<const Segment*> near(const Vec2& point, double radius) const;
  /// Around the paper, or else around the marks.
  [[nodiscard]] const Box2& box() const { return box_; }
  [[nodiscard]] double size() const { return box_.diagonal().norm(); }
  /// The step of the printer's grid on which the lines lie; 0 if there is none.
  [[nodiscard]] double grid() const { return grid_; }

private:
  std::vector<const Mark*> marks_;
  std::vector<Segment> segments_;
  BoxIndex index_;
  Box2 box_;
  double grid_ = 0;
};

}  // namespace wm::io::detail::figures
