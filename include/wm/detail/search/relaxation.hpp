#pragma once
// The order of ranking, loosened to a sum that MaxSAT can minimise.

#include <vector>

#include "wm/detail/search/maxsat.hpp"
#include "wm/detail/search/scorer.hpp"

namespace wm::search::detail {

/// A *zone* is a connected set of the faces that can be on, on one surface and with material on one
/// side. Each merged face of a manifold solid lies in one zone, so the solid has at least as many
/// faces as it uses zones, and seldom many more. A hidden slope outweighs all the twins, and a twin
/// all the zones.
class Relaxation {
public:
  /// Adds a variable to the learner for each wish. Its models stay as they are.
  Relaxation(const DecisionProblem& problem, const Formula& formula, Learner& learner);

  /// The heaviest first.
  [[nodiscard]] const std::vector<Wish>& wishes() const { return wishes_; }
  /// The literals of the wishes that an assignment grants, in the same order.
  [[nodiscard]] Cube granted(const Assignment& assignment) const;
  /// The least Score::coarse() that a solution can have, if none weighs less than `lower_bound`.
  [[nodiscard]] Score least_score(Weight lower_bound) const;

private:
  // The first block solid and the second a hole.
  using Side = std::array<BlockId, 2>;

  void wish_against(std::span<const Side> sides, Weight weight, const Formula& formula,
                    Learner& learner);

  Weight twin_weight_;
  Weight slope_weight_;
  Weight certain_ = 0;  // Of the wishes that no solution grants, which are left out.
  std::vector<Wish> wishes_;
  Lists<Side> sides_;  // For each wish, what breaks it.
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/relaxation.ipp"
#endif
