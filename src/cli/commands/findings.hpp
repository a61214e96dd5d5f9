#pragma once
// What several commands say about a route.

#include "cli/routes/route.hpp"

namespace wm::cli {

// `3 connected solutions up to symmetry`: a count, in decimal, with what the request limits it to.
std::string solutions_phrase(const std::string& count, const Request& request);

// `volume 1200 mm^3, 14 faces, 2 pieces`.
std::string describe(const Measures& measures);
Json json_of(const Measures& measures);

// Says why the search has found nothing, and returns the lines at fault.
std::vector<Fault> explain_no_solution(const Route& route, const Context& context);

// Each does what its flag asks for, if it was given.
void tell_block_states(const Route& route, const Context& context);
void tell_statistics(const Route& route, const search::Statistics& statistics,
                     const Context& context);

// The figures of the stages, as one object.
Json json_of(const std::vector<StageFigure>& figures);

// A report with the title, the sheet and the notes.
io::Report begin_report(const Route& route, const std::vector<Fault>& faults,
                        const Context& context);
void finish_report(const io::Report& report, const Context& context);

}  // namespace wm::cli
