#include "formats/dxf/document.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"

namespace wm::io::detail {
namespace {

// The longest name that AutoCAD allows. Each line of each copy of a block repeats its names.
constexpr std::size_t longest_name = 255;

std::optional<std::string> two_bytes(std::string_view hex) {
  unsigned value = 0;
  if (hex.size() < 4 ||
      std::from_chars(hex.data(), hex.data() + 4, value, 16).ptr != hex.data() + 4) {
    return std::nullopt;
  }
  return std::string{static_cast<char>(value >> 8), static_cast<char>(value & 0xFF)};
}

// Letters outside the code page are written \U+XXXX or, from an Asian code page, \M+nXXXX.
std::string without_escapes(std::string_view text) {
  constexpr std::array<const char*, 5> asian{"CP932", "CP950", "CP949", "CP1361", "CP936"};
  std::string result;
  while (!text.empty()) {
    const bool unicode = text.starts_with("\\U+");
    const bool paged =
        text.starts_with("\\M+") && text.size() > 3 && text[3] > '0' && text[3] < '6';
    const std::size_t prefix = unicode ? 3 : 4;
    if (const auto bytes = unicode || paged ? two_bytes(text.substr(prefix)) : std::nullopt) {
      result += to_utf8(*bytes, unicode ? "UTF-16BE" : asian[text[3] - '1']);
      text.remove_prefix(prefix + 4);
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

// What entities without lines of the part are called. Unknown types go by their own name.
std::string aside_for(const Record& record) {
  const auto is_any = [&](std::initializer_list<std::string_view> types) {
    return std::ranges::any_of(types, [&](std::string_view type) { return record.is(type); });
  };
  if (is_any({"LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "INSERT",
              "HATCH", "SOLID", "TRACE"})) {
    return "";
  }
  if (is_any({"TEXT", "MTEXT", "ATTRIB"})) return std::string(aside_text);
  if (matches("*DIMENSION", record.type()) ||
      is_any({"LEADER", "MLEADER", "MULTILEADER", "TOLERANCE"})) {
    return std::string(aside_dimensions);
  }
  if (is_any({"XLINE", "RAY", "POINT"})) return std::string(aside_construction);
  if (is_any({"IMAGE", "OLE2FRAME", "OLEFRAME", "WIPEOUT"})) return std::string(aside_images);
  if (is_any({"ACAD_TABLE", "SHAPE"})) return std::string(aside_notes);
  if (is_any({"3DSOLID", "3DFACE", "BODY", "MESH"})) return "3D bodies and meshes";
  return "entities of the type " + excerpt(record.type());
}

class DocumentReader {
public:
  DocumentReader(std::string_view bytes, const std::string& file, const Limits& limits)
      : reader_(bytes, file), count_(file, limits) {}

  DxfDocument read() {
    for (Record record = reader_.next(); !record.is("EOF"); record = reader_.next()) {
      if (!record.is("SECTION")) continue;
      const std::string name = lower(record.text(2));
      if (name == "header") read_header(record);
      target_ = name == "entities" ? &document_.entities : nullptr;
      for (record = reader_.next(); !record.is("ENDSEC"); record = reader_.next()) {
        if (record.is("EOF") || record.is("SECTION")) {
          record.fail("the section " + excerpt(name) + " is cut short: it has no ENDSEC");
        }
        if (name == "tables") read_table_entry(record);
        if (name == "blocks" || name == "entities") read_content(record);
      }
      finish_polyline();
    }
    return std::move(document_);
  }

private:
  // From 2007 on files are in UTF-8, and so are many older ones, whatever they declare.
  [[nodiscard]] std::string decoded(std::string_view text) const {
    const std::string whole = is_utf8(text) ? std::string(text) : to_utf8(text, code_page_);
    std::size_t end = std::min(whole.size(), longest_name);
    while (end > 0 && (whole[end] & 0xC0) == 0x80) --end;
    return without_escapes(std::string_view(whole).substr(0, end));
  }

  void read_header(const Record& header) {
    for (const Record& variable : header.runs(9)) {
      if (variable.is("$DWGCODEPAGE")) {
        const std::string page = lower(variable.text(3));
        const std::string number = page.substr(page.find_last_not_of("0123456789") + 1);
        if (!number.empty()) code_page_ = (page.starts_with("iso") ? "ISO-8859-" : "CP") + number;
      }
      if (!variable.is("$INSUNITS")) continue;
      for (const Unit unit : {Unit::micrometre, Unit::millimetre, Unit::centimetre, Unit::metre,
                              Unit::inch, Unit::foot}) {
        if (insunits_of(unit) == variable.integer(70)) document_.unit = unit;
      }
    }
  }

  void read_table_entry(const Record& record) {
    count_.add();
    if (record.is("LTYPE")) {
      document_.patterns[lower(decoded(record.text(2)))] = record.numbers(49);
    } else if (record.is("LAYER")) {
      const int colour = record.integer(62, 7);
      document_.layers[lower(decoded(record.text(2)))] = {
          decoded(record.text(6)), std::abs(colour), (record.integer(70) & 1) != 0, colour < 0};
    }
  }

  void read_content(const Record& record) {
    count_.add();
    if (record.is("VERTEX")) {
      constexpr int spline_frame_flag = 16;
      if (polyline_ && (record.integer(70) & spline_frame_flag) == 0) {
        polyline_->corners.push_back({record.point(10), record.number(42)});
      }
      return;
    }
    finish_polyline();
    if (record.is("BLOCK")) {
      Block& block = document_.blocks[lower(decoded(record.text(2)))];
      block = {.base = record.point(10)};
      target_ = &block.entities;
    } else if (record.is("ENDBLK")) {
      target_ = nullptr;
    } else if (target_ != nullptr && !record.is("SEQEND") && !record.is("ATTDEF") &&
               !record.is("VIEWPORT")) {
      target_->push_back(read_entity(record));
      count_.add(std::max<std::size_t>(target_->back().figure.weight(), 1) - 1);
    }
  }

  Entity read_entity(const Record& record) {
    Entity entity{.aside = aside_for(record),
                  .layer = record.text(8).empty() ? "0" : decoded(record.text(8)),
                  .linetype = decoded(record.text(6)),
                  .colour = record.integer(62, colour_by_layer),
                  .weight = record.integer(370, -1),
                  .on_paper = record.integer(67) == 1,
                  .source = record.source(),
                  .figure = read_figure(record)};
    if (record.integer(60) == 1) entity.aside = "invisible entities";
    if (record.is("HATCH")) {
      const bool arrowhead = record.integer(70) == 1 && entity.figure.weight() == 3;
      entity.filled = arrowhead;
      entity.hatch = !arrowhead;
    } else if (record.is("SOLID") || record.is("TRACE")) {
      entity.filled = true;
    } else if (entity.aside == aside_text) {
      entity.label = {record.point(10).head<2>(), record.number(40), decoded(record.text(1))};
    } else if (record.is("INSERT")) {
      entity.references.push_back(read_insert(record));
    } else if (entity.aside == aside_dimensions && record.has(2)) {
      entity.references.push_back({decoded(record.text(2))});
    } else if (record.is("POLYLINE")) {
      start_polyline(record, entity);
    }
    return entity;
  }

  [[nodiscard]] BlockReference read_insert(const Record& record) const {
    const Eigen::Affine3d turned =
        object_frame(record) * Eigen::Translation3d(record.point(10)) *
        Eigen::AngleAxisd(record.number(50) / 360 * full_turn, Vec3::UnitZ());
    return {.block = decoded(record.text(2)),
            .map = turned *
                   Eigen::Scaling(record.number(41, 1), record.number(42, 1), record.number(43, 1)),
            .columns = std::max(1, record.integer(70)),
            .rows = std::max(1, record.integer(71)),
            .column_step = record.number(44) * turned.linear().col(0),
            .row_step = record.number(45) * turned.linear().col(1)};
  }

  void start_polyline(const Record& record, Entity& entity) {
    constexpr int spatial_flag = 8;
    constexpr int mesh_flags = 16 | 64;
    const int flags = record.integer(70);
    if ((flags & mesh_flags) != 0) {
      entity.aside = "3D bodies and meshes";
      return;
    }
    polyline_ = OpenPolyline{.closed = (flags & 1) != 0};
    if ((flags & spatial_flag) != 0) return;
    polyline_->frame = object_frame(record);
    polyline_->elevation = record.number(30);
  }

  void finish_polyline() {
    if (!polyline_) return;
    for (Corner& corner : polyline_->corners) {
      corner.point.z() = polyline_->elevation.value_or(corner.point.z());
    }
    add_polyline(target_->back().figure, polyline_->corners, polyline_->closed, polyline_->frame);
    polyline_.reset();
  }

  // A POLYLINE whose VERTEX records are still coming.
  struct OpenPolyline {
    bool closed = false;
    Eigen::Affine3d frame = Eigen::Affine3d::Identity();
    std::optional<double> elevation;
    std::vector<Corner> corners;
  };

  GroupReader reader_;
  EntityCount count_;
  DxfDocument document_;
  std::string code_page_ = "CP1252";
  std::vector<Entity>* target_ = nullptr;
  std::optional<OpenPolyline> polyline_;
};

}  // namespace

DxfDocument read_document(std::string_view bytes, const std::string& file, const Limits& limits) {
  return DocumentReader(bytes, file, limits).read();
}

int insunits_of(Unit unit) {
  switch (unit) {
    case Unit::inch:
      return 1;
    case Unit::foot:
      return 2;
    case Unit::millimetre:
      return 4;
    case Unit::centimetre:
      return 5;
    case Unit::metre:
      return 6;
    case Unit::micrometre:
      return 13;
    case Unit::unknown:
      break;
  }
  return 0;
}

}  // namespace wm::io::detail
