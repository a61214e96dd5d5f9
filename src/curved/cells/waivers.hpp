#pragma once
// What it costs to correct a drawing. A slip of the pen spoils one line, however many demands lie
// along it, so all the demands on one straight line or circle of a view share a waiver.

#include <array>
#include <map>

#include "curved/sketch.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::detail::curved {

/// The waivers of one view.
class Waivers {
public:
  /// Unless `wanted`, none is valid. The sketch and the problem must outlive this.
  Waivers(const Sketch& sketch, bool wanted, DecisionProblem& problem)
      : sketch_(sketch), wanted_(wanted), problem_(problem) {}

  /// For taking a mark away, or changing its type. `length` is that of one more stretch of it.
  [[nodiscard]] WaiverId for_mark(Index mark, double length);
  /// For drawing the image of a curve, which has this number among all curves.
  [[nodiscard]] WaiverId for_gap(const SpaceCurve& curve, Index number, double length);
  /// For ignoring the hatching, or its absence.
  [[nodiscard]] WaiverId for_filling(bool hatched);

private:
  using Key = std::array<double, 4>;
  struct Tally {
    WaiverId waiver;
    double length = 0;
  };

  [[nodiscard]] Key key_of(const SpaceCurve& curve, Index number) const;
  WaiverId add(int kind, const Key& key, double length, double most);

  const Sketch& sketch_;
  bool wanted_;
  DecisionProblem& problem_;
  std::map<std::pair<int, Key>, Tally> tallies_;
  std::map<Index, Key> gap_keys_;
};

}  // namespace wm::detail::curved
