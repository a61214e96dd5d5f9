#pragma once
// The values that flags take. Each function throws UsageError, saying what it expected.

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "cli/request.hpp"

namespace wm::cli {

class UsageError : public Error {
public:
  using Error::Error;
};

[[noreturn]] void reject(const std::string& text, const std::string& expected);

// The parts between commas.
std::vector<std::string> parse_list(const std::string& text);
// The two sides of the last `=`, or of the first if the right side may hold any text.
std::pair<std::string, std::string> parse_pair(const std::string& text, const std::string& form,
                                               bool free_right = false);

std::uint64_t parse_whole(const std::string& text, std::uint64_t least = 1,
                          std::uint64_t most = UINT64_MAX);
double parse_positive(const std::string& text);
double parse_not_negative(const std::string& text);
std::uint64_t parse_bytes(const std::string& text);  // `500M`, `2G`
double parse_seconds(const std::string& text);       // `2.5`, `90s`, `10m`, `1h`
search::Shard parse_shard(const std::string& text);  // `K/N`, counted from 1
Vec3 parse_direction(const std::string& text);       // `+z`, `-x`, a view's name, or `X,Y,Z`
Unit parse_unit(const std::string& text);
FormatName parse_format(const std::string& text);
NamedFrame parse_standard_view(const std::string& text);
NamedFrame parse_frame(const std::string& text);                  // `NAME=UX,UY,UZ,VX,VY,VZ`
io::ViewRegion parse_region(const std::string& text);             // `VIEW=X1,Y1,X2,Y2`
io::ViewFile parse_view_file(const std::string& text);            // `VIEW=FILE`
io::KindRule parse_kind_rule(const std::string& text);            // `NAME=KIND`
io::HiddenLinesRule parse_hidden_lines(const std::string& text);  // `[VIEW=]drawn|omitted`
io::SectionRule parse_section(const std::string& text);           // `VIEW[=DISTANCE]`
double parse_scale(const std::string& text);                      // `1:2`, `0.5`

template <class Value>
Value parse_choice(const std::string& text,
                   std::initializer_list<std::pair<std::string_view, Value>> choices) {
  std::string names;
  for (const auto& [name, value] : choices) {
    if (name == text) return value;
    names += (names.empty() ? "one of " : ", ") + std::string(name);
  }
  reject(text, names);
}

}  // namespace wm::cli
