#pragma once
// An order of the inputs in which little must be remembered at any time: a path decomposition.

#include <cstdint>
#include <vector>

#include "wm/detail/search/sweep_model.hpp"

namespace wm::search::detail {

struct SweepOrder {
  std::vector<Variable> inputs;  ///< As SweepRules numbers them.
  double states = 0;             ///< As the model foretells them.
};

/// The best order that about `steps` find, and no worse than `known`. With one thread it depends
/// on nothing but the arguments.
/// \throws Interrupted as Meter::check() does.
[[nodiscard]] SweepOrder find_sweep_order(const SweepModel& model, const SweepOrder& known,
                                          std::uint64_t steps, unsigned threads, Meter& meter);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sweep_order.ipp"
#endif
