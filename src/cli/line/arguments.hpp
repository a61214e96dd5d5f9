#pragma once
// From the command line to a Request.

#include <string>
#include <variant>

#include "cli/request.hpp"

namespace wm::cli {

// What --help or --version prints.
struct Reply {
  std::string text;
};

// Throws UsageError.
std::variant<Request, Reply> parse_arguments(std::vector<std::string> arguments);

}  // namespace wm::cli
