#include "formats/table/tables.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/text.hpp"
#include "base/vocabulary.hpp"

namespace wm::io::detail {
namespace {

std::optional<Unit> unit_called(const std::string& word) {
  constexpr std::array<std::pair<Unit, std::string_view>, 6> names{
      {{Unit::micrometre, "um micron* micromet*"},
       {Unit::millimetre, "mm millimet*"},
       {Unit::centimetre, "cm centimet*"},
       {Unit::metre, "m meter meters metre metres"},
       {Unit::inch, "in inch inches"},
       {Unit::foot, "ft foot feet"}}};
  const auto* named =
      std::ranges::find_if(names, [&](const auto& entry) { return mentions(word, entry.second); });
  return named == names.end() ? std::nullopt : std::optional(named->first);
}

// What a heading says, by its words: `x`, `x1`, `end2`, `vertex`, `number` and so on.
std::string role_of(const std::string& heading, Unit& unit) {
  const bool first =
      heading.find('1') != heading.npos || mentions(heading, "from start first begin source");
  const bool second =
      heading.find('2') != heading.npos || mentions(heading, "to end second target");
  const std::string end = heading.find('1') != heading.npos ? "1" : second ? "2" : first ? "1" : "";
  const std::vector<std::string> words = words_of(heading);
  for (const std::string& word : words) {
    if (word.size() != 1 || std::string_view("xyzuv").find(word) == std::string_view::npos)
      continue;
    unit = unit_called(words.back()).value_or(unit);
    return word + end;
  }
  if (!end.empty() && (words.size() <= 1 || mentions(heading, "vert* point* node*")))
    return "end" + end;
  if (mentions(heading, "view")) return "view";
  if (mentions(heading, "hidden dashed")) return "hidden";
  if (mentions(heading, "visib* kind type linetype style")) return "visibility";
  if (mentions(heading, "vert* point* node* label name")) return "vertex";
  return heading == "#" || mentions(heading, "number no nr n id index edge line") ? "number" : "";
}

// Between spaces, `Vertex 1` falls into two cells.
std::vector<std::string> headings_of(const Row& row) {
  std::vector<std::string> headings;
  for (const std::string& cell : row.cells) {
    if ((cell == "1" || cell == "2") && !headings.empty() &&
        mentions(headings.back(), "vertex point node")) {
      headings.back() += cell;
    } else {
      headings.push_back(cell);
    }
  }
  return headings;
}

std::optional<Table> table_headed_by(const Row& row) {
  const auto is_number = [](const std::string& cell) { return parse_number(cell).has_value(); };
  const std::vector<std::string> headings = headings_of(row);
  if (std::ranges::any_of(headings, is_number)) return std::nullopt;
  Table table{.width = headings.size()};
  std::map<std::string, std::size_t> columns;
  for (std::size_t i = 0; i < headings.size(); ++i)
    columns.try_emplace(role_of(headings[i], table.unit), i);
  const auto column = [&](const std::string& role) {
    return columns.contains(role) ? std::optional(columns[role]) : std::nullopt;
  };
  table.view_column = column("view");
  table.yes_is_hidden = columns.contains("hidden");
  table.visibility = column(table.yes_is_hidden ? "hidden" : "visibility");
  table.id = column("number");

  std::string of_lines;
  for (const char letter : std::string_view("xyzuv")) {
    if (columns.contains({letter})) table.axes += letter;
    if (columns.contains({letter, '1'}) && columns.contains({letter, '2'})) of_lines += letter;
  }
  if (of_lines.size() >= 2) {
    table.kind = Table::Kind::lines;
    table.axes = of_lines;
    for (const char end : {'1', '2'})
      table.values.insert(table.values.end(),
                          {columns[{of_lines[0], end}], columns[{of_lines[1], end}]});
  } else if (table.axes.size() >= 2) {
    table.values = {columns[{table.axes[0]}], columns[{table.axes[1]}]};
    if (columns.contains("vertex")) table.id = column("vertex");
  } else if (const std::string stem = of_lines == "v" ? "v" : "end";
             column(stem + "1") && column(stem + "2")) {
    table.kind = Table::Kind::edges;
    table.values = {columns[stem + "1"], columns[stem + "2"]};
  } else {
    return std::nullopt;
  }
  return table;
}

// Without headings only the file's name tells vertices from edges. The values come last.
std::optional<Table> table_named_by(const std::string& file, const Row& row) {
  const std::string name = std::filesystem::path(file).stem().string();
  const bool edges = mentions(name, "edge* conn* line*");
  const std::size_t width = row.cells.size();
  if (edges == mentions(name, "vert* coord* point* node*") || width < 2 || width > 4)
    return std::nullopt;
  Table table{.kind = edges ? Table::Kind::edges : Table::Kind::vertices,
              .values = {width - 2, width - 1},
              .width = width};
  if (width > 2) table.id = width - 3;
  return table;
}

bool starts_with_number(const std::string& text) {
  return std::string_view("+-.0123456789").find(text.front()) != std::string_view::npos;
}

// A row under the headings may give the unit of each column: `mm`, `[mm]`, `(inch)`, `-`.
bool take_units(const Row& row, Table& table) {
  std::optional<Unit> unit;
  for (const std::string& cell : row.cells) {
    if (cell.find_first_of("0123456789") != cell.npos) return false;
    const std::optional<Unit> named = unit_called(cell);
    if (!named || words_of(cell).size() != 1) continue;
    if (unit && unit != named)
      throw InputError(table.file, "line " + std::to_string(row.line),
                       "the columns have different units");
    unit = named;
  }
  table.unit = unit.value_or(table.unit);
  table.has_unit_row = table.has_unit_row || unit;
  return unit.has_value();
}

class TableFinder {
public:
  explicit TableFinder(const TableFile& file) : file_(file), view_(file.view) {}

  void add(Row row) {
    if (!tables_.empty() && tables_.back().rows.empty() && take_units(row, tables_.back())) return;
    if (std::optional<Table> table = table_headed_by(row)) return open(std::move(*table));
    const bool caption = mentions(row.text.substr(0, row.text.find_first_of(" .:")), "table tab");
    const auto filled =
        std::ranges::count_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
    const bool remark = row.text.starts_with('#') || row.text.starts_with("//") ||
                        matches("fig*", row.text) ||
                        row.text.find_first_not_of("-:= ") == row.text.npos;
    const bool prose =
        row.text.find_first_of("0123456789") == row.text.npos && mentions(row.text, "view");
    if (remark || caption || prose || (filled == 1 && !starts_with_number(row.text))) {
      if (!matches("fig*", row.text)) name_view(row.text, caption);
      return;
    }
    if (tables_.empty() && starts_with_number(row.text)) {
      if (std::optional<Table> table = table_named_by(file_.file, row)) open(std::move(*table));
    }
    if (!tables_.empty()) tables_.back().rows.push_back(std::move(row));
  }

  std::vector<Table> take() { return std::move(tables_); }

private:
  void open(Table table) {
    table.view = view_;
    table.file = file_.file;
    tables_.push_back(std::move(table));
  }

  // Captions stand below their tables unless the first of them stands above the first table.
  void name_view(const std::string& text, bool caption) {
    if (caption && tables_.empty()) captions_above_ = true;
    const std::optional<std::string> view = view_mentioned_in(text);
    if (!view) return;
    view_ = *view;
    if (caption && !captions_above_) tables_.back().view = view_;
  }

  const TableFile& file_;
  std::string view_;
  bool captions_above_ = false;
  std::vector<Table> tables_;
};

}  // namespace

std::vector<Table> find_tables(const TableFile& file, const Limits& limits) {
  TableFinder finder(file);
  for (Row& row : split_rows(file.bytes, file.file, limits)) finder.add(std::move(row));
  std::vector<Table> tables = finder.take();
  if (tables.empty()) {
    throw InputError(
        file.file, "",
        "this is not a JSON, DXF or SVG drawing, and it has no table with headings such as "
        "\"vertex, x, y\", \"vertex 1, vertex 2\" or \"x1, y1, x2, y2\"");
  }
  return tables;
}

}  // namespace wm::io::detail
