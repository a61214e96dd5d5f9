// AutoCAD 2000 DXF, the oldest version with ellipses, splines and hatches. It demands handles,
// every symbol table, both space blocks and a root dictionary, even when they are empty.

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/drawing/sheet_plan.hpp"
#include "formats/dxf/units.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::io::detail {
namespace {

double in_degrees(double radians) {
  return radians / full_turn * 360;
}

std::string_view linetype_for(LineKind kind) {
  return kind == LineKind::hidden ? "HIDDEN" : kind == LineKind::centre ? "CENTER" : "Continuous";
}

Spline backwards(Spline spline) {
  std::ranges::reverse(spline.points);
  std::ranges::reverse(spline.weights);
  std::ranges::reverse(spline.knots);
  const double last = spline.knots.front();
  for (double& knot : spline.knots) knot = last - knot;
  return spline;
}

class DxfWriter {
public:
  explicit DxfWriter(const SheetPlan& plan) : plan_(plan) {}

  std::string write(Unit unit) {
    section("CLASSES", [] {});
    section("TABLES", [&] { write_tables(); });
    section("BLOCKS", [&] {
      write_block("*Model_Space", model_space_);
      write_block("*Paper_Space", paper_space_);
    });
    section("ENTITIES", [&] {
      for (const Hatch& hatch : plan_.hatches) write_hatch(hatch);
      for (const SheetLayer& layer : plan_.layers) {
        for (const Shape& shape : layer.shapes) write_shape(shape, layer.name);
      }
    });
    section("OBJECTS", [&] { write_objects(); });
    put(0, "EOF");
    const std::string body = std::exchange(text_, {});
    section("HEADER", [&] { write_header(unit); });  // Last, as it holds the next free handle.
    return text_ + body;
  }

private:
  void put(int code, std::string_view value) {
    text_.append(code < 10 ? 2 : code < 100 ? 1 : 0, ' ').append(std::to_string(code));
    text_.append("\n").append(value).append("\n");
  }
  void put(int code, double value) {
    const bool whole = value == std::floor(value) && std::abs(value) < 1e9;
    put(code, whole ? std::to_string(static_cast<long>(value)) : exact(value));
  }
  void put(int code, const Vec2& point) {
    put(code, point.x());
    put(code + 10, point.y());
  }
  void put_flat(int code, const Vec2& point) {
    put(code, point);
    put(code + 20, "0");
  }
  void put_count(int code, std::size_t count) { put(code, std::to_string(count)); }

  std::string new_handle() {
    std::array<char, 16> digits{};
    std::string handle(digits.data(),
                       std::to_chars(digits.begin(), digits.end(), ++handles_, 16).ptr);
    for (char& c : handle) c = c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    return handle;
  }

  template <class Body>
  void section(std::string_view name, const Body& body) {
    put(0, "SECTION");
    put(2, name);
    body();
    put(0, "ENDSEC");
  }

  void write_header(Unit unit) {
    put(9, "$ACADVER");
    put(1, "AC1015");
    put(9, "$HANDSEED");
    put(5, new_handle());
    put(9, "$INSUNITS");
    put(70, insunits_of(unit));
    put(9, "$EXTMIN");
    put_flat(10, plan_.box.min());
    put(9, "$EXTMAX");
    put_flat(10, plan_.box.max());
  }

  void start(std::string_view type, const std::string& handle, const std::string& owner) {
    put(0, type);
    put(5, handle);
    put(330, owner);
  }

  template <class Body>
  void table(std::string_view name, std::size_t count, const Body& body) {
    table_ = new_handle();
    put(0, "TABLE");
    put(2, name);
    put(5, table_);
    put(330, "0");
    put(100, "AcDbSymbolTable");
    put_count(70, count);
    body();
    put(0, "ENDTAB");
  }

  void entry(std::string_view type, std::string_view subclass, std::string_view name,
             const std::string& handle = "") {
    start(type, handle.empty() ? new_handle() : handle, table_);
    put(100, "AcDbSymbolTableRecord");
    put(100, "AcDb" + std::string(subclass) + "TableRecord");
    put(2, name);
    if (type != "BLOCK_RECORD") put(70, "0");
  }

  void write_linetype(std::string_view name, const std::vector<double>& pattern) {
    entry("LTYPE", "Linetype", name);
    put(3, "");
    put(72, "65");
    put_count(73, pattern.size());
    double total = 0;
    for (const double length : pattern) total += std::abs(length);
    put(40, total);
    for (const double length : pattern) {
      put(49, length);
      put(74, "0");
    }
  }

  void write_layer(std::string_view name, LineKind kind) {
    entry("LAYER", "Layer", name);
    put(62, kind == LineKind::hidden ? "5" : kind == LineKind::centre ? "3" : "7");
    put(6, linetype_for(kind));
    put(390, plot_style_);
  }

  void write_tables() {
    table("VPORT", 1, [&] {
      entry("VPORT", "Viewport", "*Active");
      put(10, Vec2(0, 0));
      put(11, Vec2(1, 1));
      put(12, Vec2(plan_.box.center()));
      put(40, plan_.box.sizes().y());
      put(41, plan_.box.sizes().x() / plan_.box.sizes().y());
    });
    table("LTYPE", 5, [&] {
      write_linetype("ByBlock", {});
      write_linetype("ByLayer", {});
      for (const LineKind kind : {LineKind::visible, LineKind::hidden, LineKind::centre}) {
        write_linetype(linetype_for(kind), pattern_for(kind, plan_.dash));
      }
    });
    table("LAYER", plan_.layers.size() + 1, [&] {
      write_layer("0", LineKind::visible);
      for (const SheetLayer& layer : plan_.layers) write_layer(layer.name, layer.kind);
    });
    table("STYLE", 1, [&] {
      entry("STYLE", "TextStyle", "Standard");
      put(3, "txt");
    });
    table("VIEW", 0, [] {});
    table("UCS", 0, [] {});
    table("APPID", 1, [&] { entry("APPID", "RegApp", "ACAD"); });
    table("DIMSTYLE", 0, [&] { put(100, "AcDbDimStyleTable"); });
    table("BLOCK_RECORD", 2, [&] {
      entry("BLOCK_RECORD", "Block", "*Model_Space", model_space_);
      entry("BLOCK_RECORD", "Block", "*Paper_Space", paper_space_);
    });
  }

  void entity(std::string_view type, std::string_view subclass, std::string_view layer,
              const std::string& owner) {
    start(type, new_handle(), owner);
    put(100, "AcDbEntity");
    put(8, layer);
    put(100, subclass);
  }

  void write_block(std::string_view name, const std::string& owner) {
    entity("BLOCK", "AcDbBlockBegin", "0", owner);
    put(2, name);
    put(70, "0");
    put_flat(10, {0, 0});
    put(3, name);
    put(1, "");
    entity("ENDBLK", "AcDbBlockEnd", "0", owner);
  }

  void write_objects() {
    const std::string root = new_handle();
    const std::string groups = new_handle();
    const std::string plot_styles = new_handle();
    start("DICTIONARY", root, "0");
    put(100, "AcDbDictionary");
    put(3, "ACAD_GROUP");
    put(350, groups);
    put(3, "ACAD_PLOTSTYLENAME");
    put(350, plot_styles);
    start("DICTIONARY", groups, root);
    put(100, "AcDbDictionary");
    start("ACDBDICTIONARYWDFLT", plot_styles, root);
    put(100, "AcDbDictionary");
    put(3, "Normal");
    put(350, plot_style_);
    put(100, "AcDbDictionaryWithDefault");
    put(340, plot_style_);
    start("ACDBPLACEHOLDER", plot_style_, plot_styles);
  }

  void write_shape(const Shape& shape, std::string_view layer) {
    if (const auto* line = std::get_if<Straight>(&shape)) {
      entity("LINE", "AcDbLine", layer, model_space_);
      put_flat(10, line->from);
      put_flat(11, line->to);
    } else {
      std::visit([&](const auto& curve) { write_curve(curve, layer); },
                 std::get<CurveShape>(shape));
    }
  }

  void write_curve(const Arc& arc, std::string_view layer) {
    entity(arc.sweep < full_turn ? "ARC" : "CIRCLE", "AcDbCircle", layer, model_space_);
    put_flat(10, arc.centre);
    put(40, arc.radius);
    if (arc.sweep >= full_turn) return;
    put(100, "AcDbArc");
    put(50, in_degrees(within_turn(arc.start)));
    put(51, in_degrees(within_turn(arc.start + arc.sweep)));
  }

  void write_curve(const EllipticArc& arc, std::string_view layer) {
    entity("ELLIPSE", "AcDbEllipse", layer, model_space_);
    put_flat(10, arc.centre);
    put_flat(11, arc.major);
    put(40, std::min(arc.ratio, 1.0));
    put(41, within_turn(arc.start));
    put(42, within_turn(arc.start) + arc.sweep);
  }

  void write_curve(const Spline& spline, std::string_view layer) {
    entity("SPLINE", "AcDbSpline", layer, model_space_);
    put(70, spline.weights.empty() ? "8" : "12");  // Planar, and perhaps rational.
    put(71, spline.degree);
    put_count(72, spline.knots.size());
    put_count(73, spline.points.size());
    put(74, "0");
    for (const double knot : spline.knots) put(40, knot);
    for (const double weight : spline.weights) put(41, weight);
    for (const Vec2& point : spline.points) put_flat(10, point);
  }

  // A clockwise edge measures its angles clockwise too.
  void put_angles(double start, double end, bool whole, bool reversed) {
    const double first = in_degrees(within_turn(reversed ? -end : start));
    put(50, first);
    put(51, first + in_degrees(whole ? full_turn : within_turn(end - start)));
    put(73, reversed ? "0" : "1");
  }

  void write_edge(const Arc& arc, bool reversed) {
    put(72, "2");
    put(10, arc.centre);
    put(40, arc.radius);
    put_angles(arc.start, arc.start + arc.sweep, arc.sweep >= full_turn, reversed);
  }

  void write_edge(const EllipticArc& arc, bool reversed) {
    const auto angle = [&](double t) { return std::atan2(arc.ratio * std::sin(t), std::cos(t)); };
    put(72, "3");
    put(10, arc.centre);
    put(11, arc.major);
    put(40, arc.ratio);
    put_angles(angle(arc.start), angle(arc.start + arc.sweep), arc.sweep >= full_turn, reversed);
  }

  void write_edge(const Spline& original, bool reversed) {
    const Spline spline = reversed ? backwards(original) : original;
    put(72, "4");
    put(94, spline.degree);
    put(73, spline.weights.empty() ? "0" : "1");
    put(74, "0");
    put_count(95, spline.knots.size());
    put_count(96, spline.points.size());
    for (const double knot : spline.knots) put(40, knot);
    for (std::size_t i = 0; i < spline.points.size(); ++i) {
      put(10, spline.points[i]);
      if (!spline.weights.empty()) put(42, spline.weights[i]);
    }
  }

  void write_outline(const std::vector<OutlineEdge>& loop) {
    put(92, "1");
    put_count(93, loop.size());
    for (const OutlineEdge& edge : loop) {
      if (const auto* line = std::get_if<Straight>(&edge.shape)) {
        put(72, "1");
        put(10, edge.reversed ? line->to : line->from);
        put(11, edge.reversed ? line->from : line->to);
      } else {
        std::visit([&](const auto& curve) { write_edge(curve, edge.reversed); },
                   std::get<CurveShape>(edge.shape));
      }
    }
    put(97, "0");
  }

  void write_hatch(const Hatch& hatch) {
    const std::vector<std::vector<OutlineEdge>> loops = loops_of(hatch);
    entity("HATCH", "AcDbHatch", "0", model_space_);
    put_flat(10, {0, 0});
    put(210, Vec2(0, 0));
    put(230, "1");
    put(2, "_USER");
    put(70, "0");
    put(71, "0");
    put_count(91, loops.size());
    for (const std::vector<OutlineEdge>& loop : loops) write_outline(loop);
    // One family of continuous lines at 45 degrees, a dash apart.
    const double step = plan_.dash / std::numbers::sqrt2;
    const std::array<std::pair<int, double>, 13> pattern{{{75, 0},
                                                          {76, 0},
                                                          {52, 45},
                                                          {41, plan_.dash},
                                                          {77, 0},
                                                          {78, 1},
                                                          {53, 45},
                                                          {43, 0},
                                                          {44, 0},
                                                          {45, -step},
                                                          {46, step},
                                                          {79, 0},
                                                          {98, 0}}};
    for (const auto& [code, value] : pattern) put(code, value);
  }

  const SheetPlan& plan_;
  std::string text_;
  std::size_t handles_ = 0;
  std::string model_space_ = new_handle();
  std::string paper_space_ = new_handle();
  std::string plot_style_ = new_handle();
  std::string table_;
};

}  // namespace
}  // namespace wm::io::detail

namespace wm::io {

std::string format_dxf(const Drawing& drawing, Angle angle) {
  const detail::SheetPlan plan = detail::plan_sheet(drawing, angle);
  return detail::DxfWriter(plan).write(drawing.unit);
}

}  // namespace wm::io
