#pragma once
// How far do the views bear out each proposed surface?
//
// Pruning asks of each facet whether it can be part of a solid, so one spoilt sliver unravels the
// part. Scoring asks instead which set of facets comes nearest to being closed and to drawing every
// line, with few surfaces and few flaws. That is the programme of PolyFit (Nan and Wonka, 2017),
// relaxed, with drawn lines in the place of its points.

#include <vector>

#include "curved/joints.hpp"

namespace wm::detail::curved {

struct Scores {
  /// Where two of the set's facets meet.
  struct Edge {
    Index link = 0;
    Joint joint{};
  };

  std::vector<double> surfaces;  ///< For each, from 0 to 1: how much that set takes of it.
  std::vector<double> facets;    ///< Likewise.
  std::vector<Edge> edges;
  double unexplained = 0;  ///< The length of the lines that the set does not draw.
  double open = 0;         ///< The length of its boundary.
};

/// For facets that have not been pruned. Fills the rings too. What hides what is not considered.
[[nodiscard]] Scores scores_of(Arrangement& arrangement, const Sketches& sketches,
                               const Budget& budget);

}  // namespace wm::detail::curved
