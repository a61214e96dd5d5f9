#include "formats/svg/css.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include "base/text.hpp"
#include "formats/svg/geometry.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Variables may refer to one another in a circle, or double at each step.
constexpr int most_substitutions = 256;
constexpr std::size_t longest_substituted = 1 << 14;
// A colour whose channels are all above this share is white; below the rest of it, black.
constexpr double nearly_full = 0.98;

std::optional<bool> feature_holds(std::string_view feature, const Vec2& size) {
  const bool range = feature.find_first_of("<>=") != feature.npos;
  const std::string_view whole = feature;
  std::string_view name = trim(take_until(feature, ":<>="));
  const bool least = range ? whole.find('>') != whole.npos : name.starts_with("min-");
  const bool most = range ? whole.find('<') != whole.npos : name.starts_with("max-");
  const std::string_view value = trim(feature.substr(feature.starts_with('=') ? 1 : 0));
  if (name.starts_with("min-") || name.starts_with("max-")) name.remove_prefix(4);
  if (name == "orientation") return (value == "landscape") == (size.x() > size.y());
  if (name.starts_with("prefers-") || name == "forced-colors")
    return value == "light" || value == "no-preference" || value == "none";
  if (name == "color" || name == "monochrome") return name == "color";
  if (name != "width" && name != "height") return std::nullopt;
  try {
    const std::vector<SvgLength> lengths = parse_lengths(value);
    if (lengths.size() != 1) return std::nullopt;
    const double excess = size[name == "width" ? 0 : 1] - lengths[0].pixels();
    return least ? excess >= 0 : most ? excess <= 0 : excess == 0;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<bool> query_holds(std::string_view query, const Vec2& size) {
  bool negated = false;
  bool either = false;
  bool holds = true;
  while (!(query = trim(query)).empty()) {
    std::optional<bool> term;
    if (query.starts_with('(')) {
      query.remove_prefix(1);
      term = feature_holds(take_until(query, ")"), size);
    } else if (const std::string word = take_name(query);
               word == "not" || word == "or" || word == "and" || word == "only") {
      negated = negated || word == "not";
      either = either || word == "or";
      continue;
    } else if (!word.empty()) {
      term = word == "all" || word == "screen";
    }
    if (!term) return holds || either ? std::nullopt : std::optional(negated);
    holds = either ? holds || *term : holds && *term;
  }
  return holds != negated;
}

// The channels of `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, from 0 to 1.
std::vector<double> hex_channels(std::string_view digits) {
  const std::size_t width = digits.size() <= 4 ? 1 : 2;
  std::vector<double> channels;
  for (std::size_t i = 0; i + width <= digits.size(); i += width) {
    int value = 0;
    std::from_chars(digits.data() + i, digits.data() + i + width, value, 16);
    channels.push_back(value / (width == 1 ? 15.0 : 255.0));
  }
  return channels;
}

}  // namespace

std::string without_comments(std::string_view css) {
  std::string plain;
  char quote = 0;
  for (std::size_t i = 0; i < css.size(); ++i) {
    if (quote == 0 && css.substr(i).starts_with("/*")) {
      i = std::min(css.find("*/", i + 2), css.size()) + 1;
      continue;
    }
    if (css[i] == quote || css[i] == '\n') {
      quote = 0;
    } else if (quote == 0 && (css[i] == '"' || css[i] == '\'')) {
      quote = css[i];
    } else if (css[i] == '\\' && i + 1 < css.size()) {
      plain += css[i++];
    }
    plain += css[i];
  }
  return plain;
}

std::size_t span_until(std::string_view css, std::string_view stops) {
  std::size_t depth = 0;
  char quote = 0;
  for (std::size_t i = 0; i < css.size(); ++i) {
    const char c = css[i];
    if (c == '\\') {
      ++i;
    } else if (quote != 0) {
      if (c == quote || c == '\n') quote = 0;
    } else if (depth == 0 && stops.find(c) != stops.npos) {
      return i;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
      --depth;
    }
  }
  return css.size();
}

std::string_view take_until(std::string_view& css, std::string_view stops) {
  const std::string_view part = css.substr(0, span_until(css, stops));
  css.remove_prefix(std::min(part.size() + 1, css.size()));
  return part;
}

std::string take_name(std::string_view& css) {
  std::string name;
  while (!css.empty()) {
    const char c = css.front();
    std::size_t length = 1;
    if (c == '\\' && css.size() > 1) {
      unsigned code = 0;
      const std::string_view digits = css.substr(1, 6);
      length = static_cast<std::size_t>(
          std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr - css.data());
      if (length == 1) {
        name += css[length++];
      } else {
        name += to_utf8(std::string{0, static_cast<char>(code >> 16), static_cast<char>(code >> 8),
                                    static_cast<char>(code)},
                        "UTF-32BE");
        length += css.substr(length).starts_with(' ') ? 1 : 0;
      }
    } else if (((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9') || c == '-' ||
               c == '_' || (c & 0x80) != 0) {
      name += c;
    } else {
      break;
    }
    css.remove_prefix(length);
  }
  return name;
}

std::string_view unquoted(std::string_view css) {
  css = trim(css);
  const bool quoted =
      css.size() > 1 && (css.front() == '"' || css.front() == '\'') && css.back() == css.front();
  return quoted ? css.substr(1, css.size() - 2) : css;
}

std::optional<std::string> with_variables(std::string_view value, const Properties& variables) {
  std::string text(value);
  for (int count = 0; count < most_substitutions; ++count) {
    const std::size_t start = text.find("var(");
    if (start == text.npos) return std::string(trim(text));
    if (text.size() > longest_substituted) break;
    std::string_view rest = std::string_view(text).substr(start + 4);
    std::string_view fallback = take_until(rest, ")");
    const bool has_fallback = span_until(fallback, ",") < fallback.size();
    const auto found = variables.find(trim(take_until(fallback, ",")));
    if (found == variables.end() && !has_fallback) break;
    text = text.substr(0, start)
               .append(found == variables.end() ? trim(fallback) : found->second)
               .append(rest);
  }
  return std::nullopt;
}

std::optional<bool> media_hold(std::string_view queries, const Vec2& size) {
  const std::string list = lower(trim(queries));
  std::optional<bool> any = list.empty();
  for (std::string_view rest = list; !rest.empty();) {
    const std::optional<bool> holds = query_holds(take_until(rest, ","), size);
    if (holds == true) return true;
    if (!holds) any.reset();
  }
  return any;
}

CssColour parse_colour(std::string_view value) {
  const std::string text = lower(trim(value));
  if (text == "none" || text == "transparent") return {.alpha = 0};
  std::vector<double> channels;
  if (text.starts_with('#')) {
    channels = hex_channels(std::string_view(text).substr(1));
  } else if (const std::size_t open = text.find('('); open != text.npos) {
    for (std::string_view rest = std::string_view(text).substr(open + 1); !rest.empty();) {
      const std::string_view part = take_until(rest, " ,/)");
      if (part.empty()) continue;
      channels.push_back(part.ends_with('%') || channels.size() == 3
                             ? parse_opacity(part)
                             : parse_number(part).value_or(0) / 255);
    }
    if (text.starts_with("hsl") && channels.size() >= 3) channels[0] = channels[1] = channels[2];
  }
  if (channels.size() < 3) return {.white = text == "white", .black = text == "black"};
  const auto [least, most] = std::minmax({channels[0], channels[1], channels[2]});
  return {channels.size() == 4 ? channels[3] : 1, least > nearly_full, most < 1 - nearly_full};
}

double parse_opacity(std::string_view value) {
  const bool percent = value.ends_with('%');
  const std::optional<double> number =
      parse_number(value.substr(0, value.size() - (percent ? 1 : 0)));
  return number && std::isfinite(*number) ? std::clamp(*number / (percent ? 100 : 1), 0.0, 1.0) : 1;
}

}  // namespace wm::io::detail
