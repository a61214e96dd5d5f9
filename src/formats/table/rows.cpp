#include "formats/table/rows.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "formats/drawing/formats.hpp"

namespace wm::io::detail {
namespace {

// East Asian keyboards type full-width forms of the ASCII signs, from U+FF01 to U+FF5E.
std::string in_ascii_width(std::string_view text) {
  std::string narrow;
  while (!text.empty()) {
    const bool wide = text.substr(0, 3) >= "！" && text.substr(0, 3) <= "～";
    narrow += wide ? static_cast<char>(' ' + (text[1] & 1) * 0x40 + (text[2] & 0x3F)) : text[0];
    text.remove_prefix(wide ? 3 : 1);
  }
  return narrow;
}

constexpr std::size_t most_columns = 256;

// Word processors and spreadsheets put these in place of plain characters.
std::string plain_characters(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> swaps{{{"\u00A0", " "},
                                                                                {"\u202F", " "},
                                                                                {"\u2212", "-"},
                                                                                {"\u2013", "-"},
                                                                                {"\u200B", ""},
                                                                                {"\uFEFF", ""},
                                                                                {"\x1A", ""}}};
  std::string result;
  while (!text.empty()) {
    const auto* swap = text[0] >= ' ' && text[0] <= '~'
                           ? swaps.end()
                           : std::ranges::find_if(swaps, [&](const auto& each) {
                               return text.starts_with(each.first);
                             });
    result += swap == swaps.end() ? text.substr(0, 1) : swap->second;
    text.remove_prefix(swap == swaps.end() ? 1 : swap->first.size());
  }
  return result;
}

char separator_of(std::string_view text) {
  constexpr std::string_view separators = "\t;|,";
  std::array<std::size_t, separators.size()> lines{};
  std::size_t data_lines = 0;
  while (!text.empty() && data_lines < 1000) {
    const std::string_view line = trim(take_line(text));
    if (line.find_first_of("0123456789") == line.npos) continue;
    ++data_lines;
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i] += line.find(separators[i]) != line.npos ? 1 : 0;
  }
  // Commas come last, since they may be decimal ones.
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (3 * lines[i] > data_lines) return separators[i];
  }
  return ' ';
}

// Takes one row off `text`; a quoted cell may hold separators and line ends.
Row take_row(std::string_view& text, char separator, std::size_t& line, const std::string& file) {
  Row row{.line = line, .cells = {""}};
  for (bool quoted = false; quoted || line == row.line; ++line) {
    if (quoted && text.empty())
      throw InputError(file, "line " + std::to_string(row.line), "a quote is never closed");
    const std::string_view part = take_line(text);
    for (std::size_t i = 0; i < part.size(); ++i) {
      std::string& cell = row.cells.back();
      if (part[i] == '"' && quoted && part.substr(i).starts_with("\"\"")) {
        cell += part[i++];
      } else if (part[i] == '"' && (quoted || trim(cell).empty())) {
        quoted = !quoted;
      } else if (quoted || part[i] != separator) {
        cell += part[i];
      } else if ((separator != ' ' || !cell.empty()) && row.cells.size() < most_columns) {
        row.cells.emplace_back();
      }
    }
    if (quoted) row.cells.back() += ' ';
  }
  for (std::string& cell : row.cells) {
    cell = std::string(trim(cell));
    if (!cell.empty()) row.text.append(row.text.empty() ? "" : " ").append(cell);
  }
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

}  // namespace

std::vector<Row> split_rows(std::string_view bytes, const std::string& file, const Limits& limits) {
  EntityCount(file, limits).add(static_cast<std::size_t>(std::ranges::count(bytes, '\n')));
  const std::string text = plain_characters(in_ascii_width(decode_text(bytes)));
  const char separator = separator_of(text);
  EntityCount count(file, limits);
  std::vector<Row> rows;
  std::size_t line = 1;
  for (std::string_view rest = text; !rest.empty();) {
    Row row = take_row(rest, separator, line, file);
    count.add(1 + row.cells.size() / 16);
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace wm::io::detail
