#pragma once
// The commands and their flags as a table, which is all that the parser and --help know of them.

#include <functional>
#include <string>
#include <vector>

#include "cli/request.hpp"

namespace wm::cli {

using Text = const std::string&;  // Keeps the many setters short.

struct Flag {
  std::string names;  // `-o,--out`, or a word without dashes for an argument.
  std::string value;  // What --help calls its value; empty for a switch.
  std::string help;
  std::function<void(Request&, const std::string& value)> set;  // Throws UsageError.
  bool repeats = false;
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct CommandSyntax {
  Command command;
  std::string name;
  std::string summary;
  std::string details;  // What follows the flags in --help.
  std::vector<FlagGroup> groups;
};

std::vector<CommandSyntax> command_syntax();

// What follows the list of commands in `wm --help`.
std::string general_help();

// The groups that several commands share.
FlagGroup reading_flags();
FlagGroup selection_flags();
FlagGroup research_flags();
FlagGroup running_flags();
Flag pruning_flag();
Flag hidden_lines_flag();
Flag no_hidden_lines_flag();
Flag section_flag();
Flag tolerance_flag(std::string help);
Flag unit_flag(std::string help);
io::Angle parse_angle(const std::string& text);

// The setter of a switch.
inline auto turn_on(bool Request::*member) {
  return [member](Request& request, const std::string&) { request.*member = true; };
}

}  // namespace wm::cli
