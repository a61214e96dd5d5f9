#pragma once
// Some surfaces, the facets on them at one slack, and their scores.

#include <memory>
#include <optional>

#include "curved/refit.hpp"

namespace wm::detail::curved {

struct Trial {
  Surfaces surfaces;
  std::shared_ptr<Arrangement> facets;
  Scores scores;

  /// The length of the gaps in the best set of facets and in its drawing, over the drawing's size.
  [[nodiscard]] double misfit() const {
    return (scores.unexplained + scores.open) / facets->scale.size;
  }
  /// The surfaces that the set takes.
  [[nodiscard]] Surfaces borne_out() const;
  /// The same, refitted within `tolerance`; nothing if that leaves them where they are. The facets
  /// must not have been pruned.
  [[nodiscard]] std::optional<Surfaces> refitted(const Sketches& sketches, double tolerance,
                                                 const Budget& budget) const;
  /// Whether each facet has a score above `least`.
  [[nodiscard]] std::vector<bool> facets_above(double least) const;
};

/// The score above which a facet counts as taken. Rivals that fit equally well share theirs.
inline constexpr double taken_score = 0.3;

}  // namespace wm::detail::curved
