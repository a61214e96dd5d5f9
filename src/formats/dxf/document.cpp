#include "formats/dxf/document.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/dxf/objects.hpp"

namespace wm::io::detail {
namespace {

constexpr std::string_view aside_bodies = "3D bodies and meshes";

// Sets aside the entities that hold no lines of the part, or none that can be read.
void classify(const Record& record, Entity& entity) {
  const auto is_any = [&](std::initializer_list<std::string_view> types) {
    return std::ranges::any_of(types, [&](std::string_view type) { return record.is(type); });
  };
  if (is_any({"LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "INSERT",
              "HATCH", "SOLID", "TRACE", "MLINE", "WIPEOUT", "3DLINE"})) {
    return;
  }
  if (is_any({"TEXT", "MTEXT", "ATTRIB", "RTEXT", "ARCALIGNEDTEXT"})) {
    entity.aside = aside_text;
  } else if (matches("*DIMENSION", record.type()) ||
             is_any({"LEADER", "MLEADER", "MULTILEADER", "TOLERANCE"})) {
    entity.aside = aside_dimensions;
  } else if (is_any({"XLINE", "RAY", "POINT", "LIGHT", "SUN"})) {
    entity.aside = aside_construction;
  } else if (is_any({"OLE2FRAME", "OLEFRAME"})) {
    entity.aside = aside_images;
  } else if (is_any({"ACAD_TABLE", "SHAPE"})) {
    entity.aside = aside_notes;
  } else {
    entity.unread = true;
    entity.aside = is_any({"3DSOLID", "3DFACE", "BODY", "MESH"}) ? std::string(aside_bodies)
                   : record.is("IMAGE") || matches("*UNDERLAY", record.type())
                       ? "external images and underlays"
                       : "entities of the type " + excerpt(record.type());
  }
}

class DocumentReader {
public:
  DocumentReader(std::string_view bytes, const std::string& file, const Limits& limits)
      : reader_(bytes, file), count_(file, limits) {}

  DxfDocument read() {
    try {
      for (Record record = reader_.next(); !record.is("EOF");) {
        record = record.is("SECTION") ? read_section(record) : reader_.next();
      }
    } catch (const UnsupportedError&) {
      throw;
    } catch (const InputError& error) {
      if (!has_entities_) throw;
      tell_of_lost_end(error);
    }
    if (const std::size_t count = reader_.stray_lines(); count > 0) {
      document_.notes.push_back("Skipped " + counted(count, "line") +
                                " of the file: blank, or the rest of a text with a line break.");
    }
    objects_.apply(document_);
    return std::move(document_);
  }

private:
  // Gives the record after the section.
  Record read_section(const Record& start) {
    const std::string name = lower(start.text(2));
    if (name == "header") read_header(start);
    target_ = name == "entities" ? &document_.entities : nullptr;
    if (name == "entities" || name == "blocks") has_entities_ = false;
    Record record = reader_.next();
    for (; !record.is("ENDSEC") && !record.is("SECTION") && !record.is("EOF");
         record = reader_.next()) {
      if (name == "tables") read_table_entry(record);
      if (name == "blocks" || name == "entities") read_content(record);
      if (name == "objects") objects_.add(record, lettering_, document_);
    }
    finish_polyline();
    has_entities_ = has_entities_ || name == "entities";
    has_objects_ = has_objects_ || name == "objects";
    if (record.is("ENDSEC")) return reader_.next();
    // Lines may have been lost with the mark.
    if (name == "entities" || name == "blocks")
      record.fail("the section " + excerpt(name) + " is cut short: it has no ENDSEC");
    return record;
  }

  void tell_of_lost_end(const InputError& error) {
    document_.notes.push_back(
        "The file is damaged after its last entity, and was read up to there (" +
        joined({error.place(), error.reason()}, ": ") + ").");
    if (needs_objects_ && !has_objects_) {
      document_.warnings.emplace_back(
          "The end of the file is missing. It may have clipped a block, styled a multiline or "
          "ordered a wipeout.");
    }
  }

  void read_header(const Record& header) {
    for (const Record& variable : header.runs(9)) {
      if (variable.is("$DWGCODEPAGE")) lettering_.set_code_page(variable.text(3));
      if (variable.is("$INSUNITS")) document_.insunits = variable.integer(70);
      if (variable.is("$DIMLFAC")) dimension_styles_[""].factor = variable.number(40, 1);
    }
  }

  [[nodiscard]] std::string decoded(std::string_view text) const { return lettering_.name(text); }

  void read_table_entry(const Record& record) {
    count_.add();
    if (record.is("LTYPE")) {
      document_.patterns[lower(decoded(record.text(2)))] = record.numbers(49);
    } else if (record.is("LAYER")) {
      const int colour = record.integer(62, 7);
      document_.layers[lower(decoded(record.text(2)))] = {
          decoded(record.text(6)), std::abs(colour), record.integer(370, default_weight),
          (record.integer(70) & 1) != 0, colour < 0};
    } else if (record.is("STYLE")) {
      lettering_.add_style(record);
    } else if (record.is("DIMSTYLE")) {
      DimensionStyle& style = dimension_styles_[lower(decoded(record.text(2)))];
      try {
        for (std::size_t i = 0; i < record.groups().size(); ++i)
          style.set(record.groups()[i].code, record.from(i));
      } catch (const InputError& error) {
        if (document_.notes.empty())
          document_.notes.push_back("A dimension style has a fault at " + error.place() + ".");
      }
    }
  }

  void read_content(const Record& record) {
    count_.add();
    if (!record.is("VERTEX")) finish_polyline();
    if (record.is("BLOCK")) {
      constexpr int external_flags = 4 | 8;
      Block& block = document_.blocks[lower(decoded(record.text(2)))];
      block = {.base = record.point(10)};
      if ((record.integer(70) & external_flags) != 0) block.external_file = decoded(record.text(1));
      target_ = &block.entities;
    } else if (record.is("ENDBLK")) {
      target_ = nullptr;
    } else if (record.is("VERTEX") ? polyline_.has_value()
                                   : target_ != nullptr && !record.is("SEQEND") &&
                                         !record.is("ATTDEF") && !record.is("VIEWPORT")) {
      Entity& entity = polyline_ ? target_->back() : target_->emplace_back();
      try {
        polyline_ ? read_vertex(record) : read_entity(record, entity);
      } catch (const InputError&) {
        entity.fault = std::current_exception();
      }
      count_.add(std::max<std::size_t>(entity.figure.weight(), 1) - 1);
    }
  }

  void read_vertex(const Record& record) {
    constexpr int spline_frame_flag = 16;
    if ((record.integer(70) & spline_frame_flag) == 0)
      polyline_->corners.push_back({record.point(10), record.number(42)});
  }

  void read_entity(const Record& record, Entity& entity) {
    classify(record, entity);
    entity.layer = record.text(8).empty() ? "0" : decoded(record.text(8));
    entity.linetype = decoded(record.text(6));
    entity.handle = lower(decoded(record.text(5)));
    entity.source = record.source();
    entity.on_paper = record.integer(67) == 1;
    entity.invisible =
        record.integer(60) == 1 || (record.is("ATTRIB") && (record.integer(70) & 1) != 0);
    entity.colour = record.integer(62, colour_by_layer);
    entity.weight = record.integer(370, weight_by_layer);
    entity.figure = read_figure(record);
    if (record.is("HATCH")) {
      const bool arrowhead = entity.figure.weight() == 3 && entity.figure.curves.empty();
      entity.paint = record.integer(70) != 1 ? Paint::hatch
                     : arrowhead             ? Paint::fill
                                             : Paint::shade;
    } else if (record.is("SOLID") || record.is("TRACE")) {
      entity.paint = Paint::fill;
    } else if (record.is("WIPEOUT")) {
      entity.paint = Paint::wipeout;
    } else if (record.is("LWPOLYLINE")) {
      entity.width = std::abs(record.number(43));
    } else if (record.is("TEXT") || record.is("MTEXT") || record.is("ATTRIB") ||
               matches("M*LEADER", record.type())) {
      entity.labels = lettering_.labels(record);
    } else if (record.is("INSERT")) {
      entity.references.push_back(read_insert(record));
    } else if (matches("*DIMENSION", record.type())) {
      read_dimension_into(record, entity);
    } else if (record.is("POLYLINE")) {
      start_polyline(record, entity);
    } else if (record.is("MLINE")) {
      Multiline multiline = read_multiline(record);
      multiline.style = lower(decoded(record.text(2)));
      entity.multiline = std::make_shared<Multiline>(std::move(multiline));
    }
    needs_objects_ = needs_objects_ || record.is("MLINE") || record.is("WIPEOUT") ||
                     (record.is("INSERT") && record.has(360));
    if ((record.is("CIRCLE") || record.is("ARC")) && record.number(40) < 0 &&
        !std::exchange(has_negative_radius_, true)) {
      document_.notes.push_back("A negative radius, at " + record.place() +
                                ", was read without its sign.");
    }
  }

  void read_dimension_into(const Record& record, Entity& entity) {
    if (record.has(2))
      entity.references.push_back(
          {decoded(record.text(2)), object_frame(record) * Eigen::Translation3d(record.point(12))});
    if (!record.is("DIMENSION")) return;
    const auto style = dimension_styles_.find(lower(decoded(record.text(3))));
    if (auto dimension = read_dimension(
            record, style == dimension_styles_.end() ? dimension_styles_[""] : style->second,
            lettering_)) {
      entity.dimension = std::make_shared<PlacedDimension>(std::move(*dimension));
    }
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
      entity.aside = aside_bodies;
      entity.unread = true;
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
  DxfLettering lettering_;
  DxfObjects objects_;
  std::map<std::string, DimensionStyle> dimension_styles_;  // The header's has no name.
  bool has_entities_ = false;                               // Whether all of them have been read.
  bool has_objects_ = false;
  bool needs_objects_ = false;
  bool has_negative_radius_ = false;
  std::vector<Entity>* target_ = nullptr;
  std::optional<OpenPolyline> polyline_;
};

}  // namespace

DxfDocument read_document(std::string_view bytes, const std::string& file, const Limits& limits) {
  return DocumentReader(bytes, file, limits).read();
}

}  // namespace wm::io::detail
