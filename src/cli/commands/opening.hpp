#pragma once
// Handing a job's files to the library, and passing on what it says of them.

#include "cli/context.hpp"

namespace wm::cli {

// What a command wants of an outcome.
enum class Need { solids, problem };

// Calls solve(), and says which reading and which route it took.
Outcome open_job(const Context& context, Need need);

// Every reading of the job's files, which must hold a drawing.
io::Interpretation interpret_job(const Context& context);

// Reads a solid, and passes on the notes.
Part open_part(const std::filesystem::path& path, const Context& context);

// Passes on the notes of a reading, and records it for --json.
void announce(const io::Reading& reading, const Context& context);

}  // namespace wm::cli
