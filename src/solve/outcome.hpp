#pragma once
// What lies behind an Outcome.

#include "solve/solid_list.hpp"

namespace wm::detail {

/// It never moves, since the lists refer to the options and the readings.
struct OutcomeState {
  SolveOptions options;
  io::Interpretation interpretation;  ///< Without readings for a wireframe or a stage.
  std::size_t reading = 0;
  std::optional<Listing> listing;  ///< Absent if the budget ran out before any stages were built.
  Status ended = Status::unfinished;  ///< How the budget ran out, if that ended the attempts.
};

/// Makes the attempts at the state's readings, and fills in the rest. Throws as solve().
void choose(OutcomeState& state);

}  // namespace wm::detail
