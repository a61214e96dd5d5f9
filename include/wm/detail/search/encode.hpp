#pragma once
// From the rules of a DecisionProblem to clauses.

#include <vector>

#include "wm/detail/search/facts.hpp"
#include "wm/detail/search/meter.hpp"

namespace wm::search::detail {

struct Encoding {
  Formula formula;
  /// When each edge exists; `unencoded` for one that no rule reads.
  IdVector<EdgeId, Literal> edges;

  static constexpr Literal unencoded = ~Literal{0};
};

/// Encodes the problem, with one input for each class of blocks that the facts leave open. The
/// facts must have been made with the same `switches`, which are the last inputs, in order.
[[nodiscard]] Encoding encode(const DecisionProblem& problem, Facts& facts, Meter& meter,
                              Switches switches = Switches::none);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/encode.ipp"
#endif
