#pragma once
// The commands. Each runs in a worker, on one job, and throws for anything that it must refuse.

#include "cli/context.hpp"
#include "cli/process/supervisor.hpp"

namespace wm::cli {

Verdict run_solve(const Context& context);
Verdict run_count(const Context& context);
Verdict run_cnf(const Context& context);
Verdict run_project(const Context& context);
Verdict run_check(const Context& context);
Verdict run_stages(const Context& context);
Verdict run_steps(const Context& context);

}  // namespace wm::cli
