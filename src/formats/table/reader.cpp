// Vertex and edge tables, as in appendix A of Midha (1991), to a drawing.

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/table/tables.hpp"

namespace wm::io::detail {
namespace {

// One row of a table, with errors that name it.
class Cells {
public:
  Cells(const Table& table, const Row& row) : table_(table), row_(row) {
    if (row.cells.size() <= table.width) return;
    fail("the row has " + counted(row.cells.size(), "cell") + " under " +
         counted(table.width, "heading") + "; between commas, write decimals with a point");
  }

  [[nodiscard]] std::string place() const { return "line " + std::to_string(row_.line); }
  [[noreturn]] void fail(const std::string& reason) const {
    throw InputError(table_.file, place(), reason);
  }

  [[nodiscard]] std::string text(std::optional<std::size_t> column) const {
    return column && *column < row_.cells.size() ? row_.cells[*column] : "";
  }

  // `7`, `07` and `7.0` are one vertex.
  [[nodiscard]] std::string name(std::size_t column) const {
    std::string cell = text(column);
    if (cell.empty()) fail("column " + std::to_string(column + 1) + " is empty");
    std::ranges::replace(cell, ',', '.');
    const std::optional<double> value = parse_number(cell);
    if (value) return rounded(*value, 15);
    const std::string quoted = excerpt(lower(cell));
    return quoted.substr(1, quoted.size() - 2);
  }

  // `1,234` is a thousand or so in English and about one in German; other cells must tell which.
  [[nodiscard]] double number(std::size_t column, bool decimal_commas) const {
    std::string cell = text(column);
    const bool comma = cell.find(',') != cell.npos;
    if (comma && !decimal_commas) {
      fail("the comma in " + excerpt(cell) +
           " may mark thousands or decimals; write it with a decimal point alone");
    }
    std::ranges::replace(cell, ',', '.');
    const std::optional<double> value = parse_number(cell);
    if (!value || !std::isfinite(*value)) {
      fail("column " + std::to_string(column + 1) + " must be a finite number, not " +
           excerpt(text(column)));
    }
    return *value;
  }

  [[nodiscard]] Visibility visibility() const {
    const std::string cell = lower(text(table_.visibility));
    if (cell.empty() || mentions(cell, "unstated unknown edge")) return Visibility::unstated;
    if (mentions(cell, "hidden h dashed invisible")) return Visibility::hidden;
    if (mentions(cell, "visible v solid continuous")) return Visibility::visible;
    const bool yes = cell == "1" || mentions(cell, "yes y true x");
    if (!yes && cell != "0" && !mentions(cell, "no n false"))
      fail("expected visible or hidden, not " + excerpt(cell));
    return yes == table_.yes_is_hidden ? Visibility::hidden : Visibility::visible;
  }

private:
  const Table& table_;
  const Row& row_;
};

bool has_decimal_commas(const std::vector<Table>& tables) {
  for (const Table& table : tables) {
    for (const Row& row : table.rows) {
      for (const std::size_t column : table.values) {
        const std::string_view cell =
            column < row.cells.size() ? std::string_view(row.cells[column]) : "";
        const std::size_t comma = cell.rfind(',');
        if (comma != cell.npos && (cell.size() - comma != 4 || cell.starts_with("0,"))) return true;
      }
    }
  }
  return false;
}

struct TableVertex {
  Vec2 point = Vec2::Zero();
  std::string twin;  // An earlier vertex in the same place.
};

struct TableView {
  std::string name;
  std::string axes;
  std::map<std::string, TableVertex> vertices;
  std::map<std::pair<double, double>, std::string> by_place;
  std::vector<Line> lines;
};

std::string view_along(const std::string& axes) {
  return axes == "xz" ? "front" : axes == "xy" ? "top" : axes == "yz" ? "right" : "";
}

// The same view of a part that stands along y.
Frame with_y_up(const Frame& frame) {
  const auto turn = [](const Vec3& v) { return Vec3(v.x(), v.z(), -v.y()); };
  return {turn(frame.u), turn(frame.v)};
}

Vec3 axis_called(char letter) {
  return Vec3::Unit(letter - 'x');
}

bool spans(const Frame& frame, const std::string& axes) {
  return !view_along(axes).empty() &&
         frame.toward_viewer().dot(axis_called(axes[0]) + axis_called(axes[1])) == 0;
}

class TableReader {
public:
  explicit TableReader(std::vector<Table> tables)
      : tables_(std::move(tables)), decimal_commas_(has_decimal_commas(tables_)) {}

  Reading read() {
    name_tables();
    // Edges come second, so that the order of the files does not matter.
    for (const bool edges : {false, true}) {
      for (const Table& table : tables_) {
        if ((table.kind == Table::Kind::edges) == edges) read_table(table);
      }
    }
    const auto in_space = [&](const TableView& view) { return view.axes != views_.front().axes; };
    const bool spatial = std::ranges::any_of(views_, in_space);
    const bool y_up = spatial && !std::ranges::all_of(views_, [](const TableView& view) {
                        return spans(*standard_frame(view.name), view.axes);
                      });
    for (TableView& view : views_) add_view(view, spatial, y_up);
    if (!spatial) line_up();
    return std::move(reading_);
  }

private:
  // A table that nothing names shows the view along its missing axis, and edges follow vertices.
  void name_tables() {
    for (std::size_t i = 0; i < tables_.size(); ++i) {
      Table& table = tables_[i];
      if (table.axes.size() > 2) {
        throw UnsupportedError(
            table.file, "",
            "a view has two coordinates, and a table has three; give a 3D wireframe as JSON");
      }
      if (!table.view.empty() || table.view_column) continue;
      const bool follows = table.kind == Table::Kind::edges && i > 0;
      table.view = follows ? tables_[i - 1].view : view_along(table.axes);
    }
  }

  TableView& view_called(const std::string& text, const Cells& cells) {
    std::string name = view_mentioned_in(text).value_or("");
    if (name.empty()) {
      cells.fail(
          (text.empty() ? "nothing says which view this row belongs to"
                        : excerpt(text) + " is no view") +
          "; name front, back, top, bottom, right or left in a title or in a column headed view");
    }
    if (name == "side") name = "right";
    const auto found = std::ranges::find(views_, name, &TableView::name);
    return found != views_.end() ? *found : views_.emplace_back(TableView{name});
  }

  void read_table(const Table& table) {
    if (table.has_unit_row && reading_.drawing.unit != table.unit)
      reading_.notes.push_back(
          "The row under the headings gives the unit: " + std::string(symbol(table.unit)) + ".");
    if (table.unit != Unit::unknown) reading_.drawing.unit = table.unit;
    std::string view_name = table.view;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const Cells cells(table, table.rows[i]);
      // Merged cells name the view in their first row only.
      if (!cells.text(table.view_column).empty()) view_name = cells.text(table.view_column);
      TableView& view = view_called(view_name, cells);
      const auto point = [&](std::size_t first) {
        const double u = cells.number(table.values[first], decimal_commas_);
        return Vec2(u, cells.number(table.values[first + 1], decimal_commas_));
      };
      const std::string id = table.id ? cells.name(*table.id) : std::to_string(i + 1);
      if (table.kind == Table::Kind::edges) {
        add_edge(view, id, table, cells);
        continue;
      }
      if (!view.axes.empty() && view.axes != table.axes) {
        cells.fail(
            "the " + view.name +
            " view had other coordinates before; name this table's view in a title above it");
      }
      view.axes = table.axes;
      if (table.kind == Table::Kind::lines) {
        view.lines.push_back({point(0), point(2), cells.visibility(), cells.place()});
      } else {
        add_vertex(view, id, point(0), cells);
      }
    }
  }

  void add_vertex(TableView& view, const std::string& id, const Vec2& point, const Cells& cells) {
    const auto [first, alone] = view.by_place.try_emplace({point.x(), point.y()}, id);
    if (!view.vertices.try_emplace(id, TableVertex{point, alone ? "" : first->second}).second) {
      cells.fail("the " + view.name + " view has vertex " + id + " twice");
    }
    constexpr std::size_t most_notes = 10;
    if (alone || reading_.notes.size() == most_notes) return;
    reading_.notes.push_back("In the " + view.name + " view, vertex " + id + " (" + cells.place() +
                             ") has the same coordinates as vertex " + first->second + ", " +
                             rounded(point) + "; one of them may be mistyped.");
  }

  static void add_edge(TableView& view, const std::string& id, const Table& table,
                       const Cells& cells) {
    Line line{.visibility = cells.visibility(), .source = "edge " + id};
    for (const int end : {0, 1}) {
      const std::string name = cells.name(table.values[end]);
      const auto found = view.vertices.find(name);
      if (found == view.vertices.end())
        cells.fail("the " + view.name + " view has no vertex " + name);
      (end == 0 ? line.from : line.to) = found->second.point;
      line.source += (end == 0 ? " from vertex " : " to vertex ") + name;
      if (!found->second.twin.empty())
        line.source += " [in the same place as vertex " + found->second.twin + "]";
    }
    view.lines.push_back(std::move(line));
  }

  // Letters that differ from view to view are axes of space; otherwise they are right and up.
  void add_view(TableView& view, bool spatial, bool y_up) {
    const std::string& file = tables_.front().file;
    const Frame frame = y_up ? with_y_up(*standard_frame(view.name)) : *standard_frame(view.name);
    if (view.lines.empty())
      throw InputError(file, view.name + " view", "it has vertices but no table of edges");
    if (spatial && !spans(frame, view.axes)) {
      throw InputError(file, view.name + " view",
                       "its coordinates " + excerpt(view.axes) +
                           " do not fit the other views, with y or with z up");
    }
    for (Line& line : view.lines) {
      for (Vec2* end : {&line.from, &line.to}) {
        if (spatial)
          *end = frame.project(end->x() * axis_called(view.axes[0]) +
                               end->y() * axis_called(view.axes[1]));
      }
    }
    reading_.drawing.views.push_back({view.name, frame, std::move(view.lines)});
  }

  // Views that each have their own origin are moved onto the first that shows the same axis.
  void line_up() {
    std::array<std::optional<Vec2>, 3> ranges;
    for (View& view : reading_.drawing.views) {
      const Box2 box = bounds(view);
      for (const int k : {0, 1}) {
        const Vec3& direction = k == 0 ? view.frame.u : view.frame.v;
        Eigen::Index axis = 0;
        direction.cwiseAbs().maxCoeff(&axis);
        const Vec2 middle_and_size(direction[axis] * box.center()[k], box.sizes()[k]);
        if (!ranges[axis]) ranges[axis] = middle_and_size;
        const Vec2 difference = *ranges[axis] - middle_and_size;
        if (std::abs(difference.y()) > 1e-9 * box.sizes()[k]) continue;
        for (Line& line : view.lines) {
          line.from[k] += direction[axis] * difference.x();
          line.to[k] += direction[axis] * difference.x();
        }
      }
    }
  }

  std::vector<Table> tables_;
  bool decimal_commas_;
  std::vector<TableView> views_;
  Reading reading_;
};

}  // namespace

Reading parse_tables(std::span<const TableFile> files, const Limits& limits) {
  std::vector<Table> tables;
  for (const TableFile& file : files)
    std::ranges::move(find_tables(file, limits), std::back_inserter(tables));
  return TableReader(std::move(tables)).read();
}

}  // namespace wm::io::detail
