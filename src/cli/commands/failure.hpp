#pragma once
// When a job gives no solid: which step failed, and which flags would help.

#include "cli/context.hpp"

namespace wm::cli {

// For views that no solid fits. Returns the advice that it gave.
std::string tell_failed_step(const io::Reading& reading, const Context& context);

// For an error from solve(), with the likeliest reading if there was any. Also writes the job's
// report, as far as the sheet was understood.
void tell_failed_step(const Error& error, const std::optional<io::Reading>& reading,
                      const Context& context);

}  // namespace wm::cli
