#pragma once
// What several commands say about an outcome.

#include "cli/context.hpp"

namespace wm::cli {

// How many things of one kind a stage has found.
struct StageFigure {
  std::string noun;  // In the plural.
  std::size_t count = 0;
};

// `3 connected solutions up to symmetry`: a count, in decimal, with what the request limits it to.
std::string solutions_phrase(const std::string& count, const Request& request);

// `volume 1200 mm^3, 14 faces, 2 pieces`.
std::string describe(const Part& part);
Json json_of(const Part& part);

struct Explanation {
  std::vector<Fault> faults;
  std::string remedy;
};

// Says why the search has found nothing, and what might help.
Explanation explain_no_solution(const Outcome& outcome, const Context& context);

// Lists the corrections that a closest solid needs, and returns them for --json.
Json tell_corrections(const Answer& answer, const Drawing& drawing, const Context& context);

// Each does what its flag asks for, if it was given.
void tell_block_states(const Outcome& outcome, const Context& context);
void tell_statistics(const Outcome& outcome, const search::Statistics& statistics,
                     const Context& context);

std::vector<StageFigure> figures_of(const Outcome& outcome);
// The figures of the stages, as one object.
Json json_of(const std::vector<StageFigure>& figures);

}  // namespace wm::cli
