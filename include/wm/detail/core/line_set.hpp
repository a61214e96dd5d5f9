#pragma once
// The lines of one side of a comparison, prepared for the question: what passes near this point?

#include <optional>
#include <vector>

#include "wm/curve.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/visibility.hpp"

namespace wm::detail::projecting {

/// A straight line, an arc, or one chord of any other curve.
struct Element {
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();
  std::optional<Arc> arc;
  Index owner = 0;  ///< The line that it is a part of, and the shares of that which it spans.
  double first = 0;
  double last = 1;
  Visibility visibility = Visibility::unstated;
  double allowance = 0;  ///< How far it may be from the curve that it stands for.

  [[nodiscard]] Vec2 at(double share) const;
  [[nodiscard]] double length() const;
  /// The share of its point that is nearest to `point`, and the distance to that.
  [[nodiscard]] double share_of(const Vec2& point) const;
  [[nodiscard]] double distance(const Vec2& point) const;
  /// Whether all of `other` lies within `margin`, along the same line or circle.
  [[nodiscard]] bool carries(const Element& other, double margin) const;
  [[nodiscard]] Box3 box() const;
};

/// Appends the elements of a line. For chords, `allowance` grows by their own error.
void add_elements(const PlaneCurve& shape, Index owner, Visibility visibility, double allowance,
                  std::vector<Element>& elements);

class LineSet {
public:
  explicit LineSet(std::vector<Element> elements);

  [[nodiscard]] const std::vector<Element>& elements() const { return elements_; }

  /// Visits each element that comes within `margin`, or its own allowance, of a box, and perhaps
  /// others.
  template <class Visit>
  void near(const Box3& box, double margin, const Visit& visit) const {
    tree_.overlapping(inflated(box, margin), [&](Index i) { visit(elements_[i]); });
  }

  /// Whether `test` holds for any of those near a point.
  template <class Test>
  [[nodiscard]] bool any_near(const Vec2& point, double margin, const Test& test) const {
    bool found = false;
    near(Box3(lift(point)), margin,
         [&](const Element& element) { found = found || test(element); });
    return found;
  }

private:
  std::vector<Element> elements_;
  BoxTree tree_;
};

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/line_set.ipp"
#endif
