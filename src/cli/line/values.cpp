#include "cli/line/values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/words.hpp"

namespace wm::cli {
namespace {

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::vector<double> parse_numbers(const std::string& text, std::size_t count,
                                  const std::string& form) {
  std::vector<double> numbers;
  for (const std::string& part : parse_list(text)) {
    const auto number = whole_text_as<double>(part);
    if (!number) reject(text, form);
    numbers.push_back(*number);
  }
  if (numbers.size() != count) reject(text, form);
  return numbers;
}

// A positive number, times the factor of the suffix that follows it. Large values are capped, so
// that they fit any clock or counter.
double parse_scaled(const std::string& text, const std::string& form, double cap,
                    std::initializer_list<std::pair<std::string_view, double>> suffixes) {
  const std::string lower = lowered(text);
  for (const auto& [suffix, factor] : suffixes) {
    if (!lower.ends_with(suffix)) continue;
    const auto number = whole_text_as<double>(lower.substr(0, lower.size() - suffix.size()));
    if (number && *number > 0) return std::min(*number * factor, cap);
  }
  reject(text, form);
}

}  // namespace

void reject(const std::string& text, const std::string& expected) {
  throw UsageError("expected " + expected + ", not '" + text + "'");
}

std::vector<std::string> parse_list(const std::string& text) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == ',') {
      parts.emplace_back();
    } else if (letter != ' ') {
      parts.back() += letter;
    }
  }
  return parts;
}

std::pair<std::string, std::string> parse_pair(const std::string& text, const std::string& form,
                                               bool free_right) {
  const std::size_t at = free_right ? text.find('=') : text.rfind('=');
  if (at == std::string::npos || at == 0 || at + 1 == text.size()) reject(text, form);
  return {text.substr(0, at), text.substr(at + 1)};
}

std::uint64_t parse_whole(const std::string& text, std::uint64_t least, std::uint64_t most) {
  const auto number = whole_text_as<std::uint64_t>(text);
  if (!number || *number < least || *number > most) {
    reject(text, "a whole number from " + std::to_string(least) +
                     (most == UINT64_MAX ? " upward" : " to " + std::to_string(most)));
  }
  return *number;
}

double parse_positive(const std::string& text) {
  const auto number = whole_text_as<double>(text);
  if (!number || *number <= 0) reject(text, "a positive number");
  return *number;
}

double parse_not_negative(const std::string& text) {
  const auto number = whole_text_as<double>(text);
  if (!number || *number < 0) reject(text, "zero or a positive number");
  return *number;
}

std::uint64_t parse_bytes(const std::string& text) {
  constexpr double k = 1024;
  return static_cast<std::uint64_t>(parse_scaled(text, "a size such as 500M or 2G", 1e18,
                                                 {{"", 1},
                                                  {"k", k},
                                                  {"kb", k},
                                                  {"m", k * k},
                                                  {"mb", k * k},
                                                  {"g", k * k * k},
                                                  {"gb", k * k * k}}));
}

double parse_seconds(const std::string& text) {
  return parse_scaled(text, "seconds, or a time such as 10m or 2h", 1e9,
                      {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"m", 60}, {"h", 3600}});
}

search::Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto part = whole_text_as<std::uint32_t>(text.substr(0, slash));
  const auto parts = whole_text_as<std::uint32_t>(text.substr(slash + 1));
  if (slash == std::string::npos || !part || !parts || *part < 1 || *part > *parts ||
      *parts > 65'536) {
    reject(text, "K/N, with K from 1 to N, and N at most 65536");
  }
  return {.index = *part - 1, .count = *parts};
}

Vec3 parse_direction(const std::string& text) {
  const std::string form = "+x, -x, +y, -y, +z, -z, the name of a view, or X,Y,Z";
  const std::string name = lowered(text);
  if (const auto frame = standard_frame(name)) return frame->toward_viewer();
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter(1, "xyz"[axis]);
    if (name == letter || name == "+" + letter) return Vec3::Unit(axis);
    if (name == "-" + letter) return -Vec3::Unit(axis);
  }
  const Vec3 direction(parse_numbers(text, 3, form).data());
  if (direction.isZero(0)) reject(text, form);
  return direction.stableNormalized();
}

Unit parse_unit(const std::string& text) {
  const auto unit = unit_from_symbol(lowered(text));
  if (!unit || *unit == Unit::unknown) reject(text, "one of um, mm, cm, m, in, ft");
  return *unit;
}

FormatName parse_format(const std::string& text) {
  const std::string name = lowered(text);
  if (name == "stp") return parse_format("step");
  if (name == "igs") return parse_format("iges");
  std::vector<std::string> names;
  for (const FormatName& format : format_names) {
    if (format.name == name) return format;
    names.emplace_back(format.name);
  }
  reject(text, "one of " + joined(names));
}

NamedFrame parse_standard_view(const std::string& text) {
  const auto frame = standard_frame(lowered(text));
  if (!frame) reject(text, "one of front, back, top, bottom, right, left");
  return {lowered(text), *frame};
}

NamedFrame parse_frame(const std::string& text) {
  const std::string form = "NAME=UX,UY,UZ,VX,VY,VZ";
  const auto [name, values] = parse_pair(text, form);
  const std::vector<double> numbers = parse_numbers(values, 6, form);
  const Vec3 u = Vec3(numbers.data()).stableNormalized();
  const Vec3 up = Vec3(&numbers[3]).stableNormalized();
  if (u.cross(up).norm() < 1e-6) reject(text, "two directions that are not parallel");
  return {name, {.u = u, .v = (up - up.dot(u) * u).normalized()}};
}

io::ViewRegion parse_region(const std::string& text) {
  const std::string form = "VIEW=X1,Y1,X2,Y2";
  const auto [name, values] = parse_pair(text, form);
  const std::vector<double> numbers = parse_numbers(values, 4, form);
  Box2 region(Vec2(numbers[0], numbers[1]));
  return {parse_standard_view(name).name, region.extend(Vec2(numbers[2], numbers[3]))};
}

io::ViewFile parse_view_file(const std::string& text) {
  const auto [name, file] = parse_pair(text, "VIEW=FILE", true);
  return {file, lowered(name) == "side" ? "side" : parse_standard_view(name).name};
}

io::KindRule parse_kind_rule(const std::string& text) {
  using enum io::LineKind;
  const auto [name, kind] = parse_pair(text, "NAME=KIND");
  return {name, parse_choice<io::LineKind>(kind == "center" ? "centre" : kind,
                                           {{"visible", visible},
                                            {"hidden", hidden},
                                            {"unstated", unstated},
                                            {"centre", centre},
                                            {"construction", construction}})};
}

io::HiddenLinesRule parse_hidden_lines(const std::string& text) {
  const auto [view, state] = text.find('=') == std::string::npos
                                 ? std::pair<std::string, std::string>("*", text)
                                 : parse_pair(text, "VIEW=drawn or VIEW=omitted");
  return {view, parse_choice<HiddenLines>(
                    state, {{"drawn", HiddenLines::drawn}, {"omitted", HiddenLines::omitted}})};
}

io::SectionRule parse_section(const std::string& text) {
  if (text.find('=') == std::string::npos) return {text};
  const auto [view, distance] = parse_pair(text, "VIEW or VIEW=DISTANCE");
  return {view, parse_positive(distance)};
}

double parse_scale(const std::string& text) try {
  const std::size_t colon = text.find_first_of(":/");
  if (colon == std::string::npos) return parse_positive(text);
  return parse_positive(text.substr(0, colon)) / parse_positive(text.substr(colon + 1));
} catch (const UsageError&) {
  reject(text, "a scale such as 1:2, 5:1 or 0.5");
}

}  // namespace wm::cli
