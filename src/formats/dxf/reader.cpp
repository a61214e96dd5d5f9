// Expands the blocks of a DXF document into a sheet.

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "base/vocabulary.hpp"
#include "formats/dxf/document.hpp"
#include "formats/dxf/space.hpp"
#include "formats/dxf/units.hpp"
#include "formats/ink/canvas.hpp"

namespace wm::io::detail {
namespace {

// Of the palette: what is black on paper, and what is white.
constexpr int ink_colour = 7;
constexpr int paper_colour = 255;
// A layout with no more lines than this holds a frame at most.
constexpr std::size_t lines_of_a_frame = 8;
// Each kind of entity that cannot be read gets a warning, up to this many.
constexpr std::size_t most_unread_kinds = 8;

// What the entities of a block inherit from the reference to it.
struct Insertion {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  std::string layer = "0";
  std::string linetype = "Continuous";
  int colour = ink_colour;
  int weight = default_weight;
  std::string aside;
  std::string block;
  Clips clips;
  bool in_dimension = false;
};

using Entities = std::vector<const Entity*>;

// How to expand one space.
struct Viewing {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  Unit unit = Unit::unknown;
  bool layers_on = false;  // Whether to read the layers that are switched off.
};

class Expander {
public:
  Expander(const DxfDocument& document, const std::string& file, const ReadOptions& options,
           const Viewing& viewing)
      : document_(document), options_(options), viewing_(viewing), canvas_(file, options.limits) {
    canvas_.sheet().unit = viewing.unit;
  }

  Sheet expand(const Entities& entities) {
    for (const Entity* entity : entities) add(*entity, {.map = viewing_.map});
    for (const auto& [what, count] : unread_) {
      canvas_.warn("The file shows " + what + " (" + std::to_string(count) +
                   "), which wm cannot read.");
    }
    return canvas_.finish();
  }

  [[nodiscard]] const std::vector<SpatialLine>& lines_in_space() const { return in_space_; }

private:
  [[nodiscard]] Layer layer_called(const std::string& name) const {
    const auto found = document_.layers.find(lower(name));
    return found == document_.layers.end() ? Layer{} : found->second;
  }

  void add(const Entity& entity, const Insertion& outer) {
    Insertion own = outer;
    if (entity.layer != "0") own.layer = entity.layer;
    const Layer layer = layer_called(own.layer);
    if (entity.linetype.empty() || matches("ByLayer", entity.linetype)) {
      own.linetype = layer.linetype;
    } else if (!matches("ByBlock", entity.linetype)) {
      own.linetype = entity.linetype;
    }
    if (entity.colour != 0)
      own.colour = entity.colour == colour_by_layer ? layer.colour : entity.colour;
    if (entity.weight != weight_by_block)
      own.weight = entity.weight == weight_by_layer ? layer.weight : entity.weight;
    if (const std::string why = why_unseen(entity, own, layer); !why.empty()) {
      ++canvas_.aside(why).count;
      return;
    }
    if (own.aside.empty()) {
      own.aside = entity.aside;
      if (own.aside.empty() && !entity.references.empty())
        own.aside = block_meaning(entity.references.front().block);
      if (!own.aside.empty()) ++canvas_.aside(own.aside).count;
      if (entity.unread)
        ++unread_[unread_.size() < most_unread_kinds ? entity.aside : "other entities"];
    }
    if (entity.fault) {
      if (own.aside.empty()) std::rethrow_exception(entity.fault);
      canvas_.note("Skipped a faulty entity among the " + own.aside + ".");
      return;
    }
    for (const PlacedLabel& label : entity.labels) {
      own.in_dimension ? figures_.push_back(label.projected(own.map))
                       : canvas_.write(label.projected(own.map), own.clips);
    }
    add_figure(entity, entity.figure, own);
    if (entity.multiline) add_multiline(entity, own);
    if (entity.dimension) {
      add_dimension(entity, own);
    } else if (!entity.references.empty()) {
      own.in_dimension = own.in_dimension || entity.aside == aside_dimensions;
      add_block(entity, own);
    }
  }

  // A block on a layer that is off still shows what it has on other layers.
  [[nodiscard]] std::string why_unseen(const Entity& entity, const Insertion& own,
                                       const Layer& layer) const {
    if (entity.invisible) return "invisible entities";
    if ((!layer.frozen && !layer.off) || layer_matches(options_.layers, own.layer)) return "";
    if (layer.frozen) return "frozen layer " + excerpt(own.layer);
    const bool is_insert = !entity.references.empty() && entity.aside.empty();
    return viewing_.layers_on || is_insert ? "" : "layer " + excerpt(own.layer) + ", which is off";
  }

  static std::string source_of(const Entity& entity, const Insertion& own) {
    return entity.source + (own.block.empty() ? "" : " in block " + own.block);
  }

  void add_figure(const Entity& entity, const Figure& figure, const Insertion& own) {
    const std::vector<Shape> shapes = figure.projected(own.map);
    if (shapes.empty()) return;
    Mark style{.kind = kind_of(own.linetype),
               .layer = own.layer,
               .linetype = own.linetype,
               .pen = std::to_string(own.colour) + " " + std::to_string(std::max(own.weight, -1)),
               .source = source_of(entity, own),
               .switched_off = viewing_.layers_on && layer_called(own.layer).off};
    const bool inked =
        entity.paint == Paint::shade && (own.colour == ink_colour || names_hatching(own.layer));
    if (entity.paint == Paint::stroke) {
      const Unit unit = viewing_.unit == Unit::unknown ? Unit::millimetre : viewing_.unit;
      style.width = entity.width > 0 ? entity.width * own.map.linear().col(0).norm()
                                     : std::max(own.weight, 0) / (100 * millimetres_in(unit));
      canvas_.stroke(shapes, style, own.clips, own.aside);
      if (own.aside.empty() && style.kind != LineKind::construction)
        keep_in_space(figure, own, style);
    } else if (entity.paint == Paint::wipeout ||
               (entity.paint == Paint::shade && own.colour == paper_colour)) {
      for (const Shape& shape : shapes) check_shape(shape, canvas_.sheet().file, style.source);
      // In a dimension or a symbol it makes room for text, and the edge goes on behind it.
      if (own.aside.empty()) canvas_.cover(rings_along(shapes), Region::Rule::even_odd, own.clips);
    } else if (own.aside.empty() && (inked || entity.paint == Paint::hatch)) {
      inked ? canvas_.shade(shapes, style, own.clips)
            : canvas_.hatch(shapes, style.source, own.clips);
    } else {
      canvas_.fill({shapes}, style, own.clips, own.aside);
    }
  }

  void keep_in_space(const Figure& figure, const Insertion& own, const Mark& style) {
    if (annotation_layer(own.layer)) return;
    const LineKind kind = style.kind == LineKind::visible ? named_kind(own.layer) : style.kind;
    for (const Segment& line : figure.lines) {
      if (line.from != line.to)
        in_space_.push_back({{{{own.map * line.from, own.map * line.to}}}, kind, style.source});
    }
    for (PlacedCurve curve : figure.curves) {
      curve.frame = own.map * curve.frame;
      in_space_.push_back({{{}, {std::move(curve)}}, kind, style.source});
    }
  }

  void add_multiline(const Entity& entity, const Insertion& own) {
    const auto found = document_.multiline_styles.find(entity.multiline->style);
    const MultilineStyle style =
        found == document_.multiline_styles.end() ? MultilineStyle{} : found->second;
    for (std::size_t i = 0; i < entity.multiline->elements.size(); ++i) {
      Insertion element = own;
      if (i < style.linetypes.size() && !style.linetypes[i].empty() &&
          !matches("By*", style.linetypes[i]))
        element.linetype = style.linetypes[i];
      add_figure(entity, entity.multiline->elements[i], element);
    }
    add_figure(entity, entity.multiline->trimmings(style), own);
  }

  // The text in its picture is what the sheet shows, whatever the style would make of it today.
  void add_dimension(const Entity& entity, Insertion own) {
    DimensionMark dimension = entity.dimension->projected(own.map);
    dimension.source = source_of(entity, own);
    figures_.clear();
    own.in_dimension = true;
    if (!entity.references.empty()) add_block(entity, own);
    for (std::size_t i = 0; i < figures_.size(); ++i) {
      if (i == 0) dimension.label = figures_[0];
      if (i > 0) dimension.label.text.append(" ").append(figures_[i].text);
    }
    const auto shows = [&](const auto& clip) { return clip->shows(dimension.label.point); };
    if (dimension.from.allFinite() && dimension.to.allFinite() &&
        std::ranges::all_of(own.clips, shows)) {
      canvas_.sheet().dimensions.push_back(std::move(dimension));
    }
  }

  void add_block(const Entity& entity, const Insertion& own) {
    const BlockReference& reference = entity.references.front();
    const auto found = document_.blocks.find(lower(reference.block));
    if (found == document_.blocks.end()) {
      if (!own.aside.empty()) return;
      ++canvas_.aside("undefined block " + excerpt(reference.block)).count;
      canvas_.warn("The block " + excerpt(reference.block) +
                   " is inserted, but the file does not define it.");
      return;
    }
    const Block& block = found->second;
    if (block.entities.empty()) {
      if (block.external_file) {
        canvas_.warn("The external reference " + excerpt(reference.block) + " to " +
                     excerpt(*block.external_file) +
                     " was not read. Bind it into the drawing if it shows some of the part.");
      }
      return;
    }
    const auto clip = document_.clips.find(entity.handle);
    Insertion inner = own;
    inner.block = excerpt(reference.block);
    for (int row = 0; row < reference.rows; ++row) {
      for (int column = 0; column < reference.columns; ++column) {
        const Vec3 step = column * reference.column_step + row * reference.row_step;
        inner.map = own.map * Eigen::Translation3d(step) * reference.map *
                    Eigen::Translation3d(-block.base);
        if (clip != document_.clips.end() && row == 0 && column == 0) {
          Ring ring;
          for (const Vec3& corner : clip->second.corners)
            ring.emplace_back((inner.map * corner).head<2>());
          canvas_.count(ring.size());
          inner.clips.push_back(std::make_shared<Region>(
              std::vector<Ring>{ring}, Region::Rule::even_odd, Region::Shows::inside));
        }
        for (const Entity& member : block.entities) add(member, inner);
      }
    }
  }

  // The pattern is what the user sees; the name serves where the file does not define one.
  LineKind kind_of(const std::string& linetype) {
    const auto [entry, added] = kinds_.try_emplace(linetype, LineKind::visible);
    if (!added) return entry->second;
    const auto pattern = document_.patterns.find(lower(linetype));
    if (pattern != document_.patterns.end()) entry->second = kind_of_pattern(pattern->second);
    const std::optional<LineKind> named = kind_named_by_linetype(linetype);
    if (named && (entry->second == LineKind::visible || named == LineKind::centre)) {
      entry->second = *named;
    }
    return entry->second;
  }

  LineKind named_kind(const std::string& layer) {
    const auto [entry, added] = layer_kinds_.try_emplace(layer, LineKind::construction);
    if (added && !annotation_named_by_layer(layer) && !names_hatching(layer) &&
        !layer_matches(options_.ignored_layers, layer) &&
        (options_.layers.empty() || layer_matches(options_.layers, layer))) {
      entry->second = kind_named_by_layer(layer).value_or(LineKind::visible);
    }
    return entry->second;
  }

  bool annotation_layer(const std::string& layer) {
    return named_kind(layer) == LineKind::construction;
  }

  std::string_view block_meaning(const std::string& name) {
    const auto [entry, added] = meanings_.try_emplace(name);
    if (added) entry->second = annotation_named_by_block(name).value_or("");
    return entry->second;
  }

  const DxfDocument& document_;
  const ReadOptions& options_;
  Viewing viewing_;
  Canvas canvas_;
  std::vector<SpatialLine> in_space_;
  std::vector<Label> figures_;  // The text of the dimension that is being expanded.
  std::map<std::string, std::size_t> unread_;
  std::map<std::string, LineKind> kinds_;
  std::map<std::string, LineKind> layer_kinds_;
  std::map<std::string, std::string_view> meanings_;
};

// Model space, and then each layout that holds anything.
std::vector<Entities> spaces_of(const DxfDocument& document) {
  std::vector<Entities> spaces(2);
  for (const Entity& entity : document.entities) spaces[entity.on_paper ? 1 : 0].push_back(&entity);
  for (const auto& [name, block] : document.blocks) {
    const bool model = name == "*model_space" || name == "$model_space";
    if (model ? !spaces[0].empty() : !matches("*paper_space*", name)) continue;
    Entities& space = model                     ? spaces[0]
                      : name.ends_with("space") ? spaces[1]
                                                : spaces.emplace_back();
    for (const Entity& entity : block.entities) space.push_back(&entity);
  }
  spaces.erase(std::remove_if(spaces.begin() + 1, spaces.end(), std::mem_fn(&Entities::empty)),
               spaces.end());
  return spaces;
}

struct ExpandedSpace {
  Sheet sheet;
  std::vector<Segment> wireframe;

  // Frames and title blocks are continuous lines along the axes.
  [[nodiscard]] std::pair<std::ptrdiff_t, std::size_t> likeness_to_views() const {
    const auto telling = [](const Mark& mark) {
      return !mark.filled &&
             (mark.kind != LineKind::visible || rough_bounds(mark.shape).volume() > 0);
    };
    return {std::ranges::count_if(sheet.marks, telling), sheet.marks.size()};
  }
  [[nodiscard]] bool is_empty() const { return sheet.marks.empty() && sheet.views.empty(); }
};

ExpandedSpace expand_space(const DxfDocument& document, const Entities& entities,
                           const std::string& file, const ReadOptions& options, Viewing viewing) {
  Expander expander(document, file, options, viewing);
  ExpandedSpace space{expander.expand(entities)};
  for (const Mark& mark : space.sheet.marks) {
    if (!rough_bounds(mark.shape).sizes().allFinite()) check_shape(mark.shape, file, mark.source);
  }
  SpatialDrawing spatial = understand_space(expander.lines_in_space());
  if (spatial.onto_sheet) {
    viewing.map = *spatial.onto_sheet * viewing.map;
    space.sheet = Expander(document, file, options, viewing).expand(entities);
    space.sheet.notes.emplace_back(
        "The sheet does not lie in the xy plane, and was read in its own.");
  } else if (!spatial.views.empty()) {
    space.sheet.marks.clear();
    space.sheet.dimensions.clear();
    space.sheet.views = std::move(spatial.views);
    space.sheet.notes.emplace_back(
        spatial.is_wireframe
            ? "The file holds a 3D wireframe, which was read by its front, top and right views."
            : "The views are drawn in space, each in its own plane.");
    space.wireframe = std::move(spatial.edges);
  }
  return space;
}

// Model space holds the drawing if it has any line; some programs export to a layout alone.
ExpandedSpace choose_space(const DxfDocument& document, const std::string& file,
                           const ReadOptions& options, const Viewing& viewing) {
  const std::vector<Entities> spaces = spaces_of(document);
  ExpandedSpace best = expand_space(document, spaces[0], file, options, viewing);
  const bool in_model = !best.is_empty();
  std::size_t chosen = 0;
  std::size_t rivals = 0;
  for (std::size_t i = 1; i < spaces.size() && !in_model; ++i) {
    ExpandedSpace layout = expand_space(document, spaces[i], file, options, viewing);
    if (layout.likeness_to_views() > best.likeness_to_views()) {
      std::swap(best, layout);
      chosen = i;
    }
    rivals += layout.sheet.marks.size() > lines_of_a_frame ? 1 : 0;
  }
  for (std::size_t i = 1; i < spaces.size(); ++i) {
    if (i != chosen) entry_for(best.sheet.set_aside, "paper space").count += spaces[i].size();
  }
  const auto is_dashed = [](const Entity* entity) {
    return kind_named_by_linetype(entity->linetype) == LineKind::hidden ||
           kind_named_by_layer(entity->layer) == LineKind::hidden;
  };
  for (std::size_t i = 1; i < spaces.size() && in_model; ++i)
    rivals += std::ranges::any_of(spaces[i], is_dashed) ? 1 : 0;
  if (rivals > 0) {
    best.sheet.warnings.push_back(
        "Read " + std::string(in_model ? "model space" : "the layout that is most like a drawing") +
        ", and left out " + counted(rivals, "layout") + " that may hold views too.");
  }
  return best;
}

ExpandedSpace read_dxf(std::string_view bytes, const std::string& file,
                       const ReadOptions& options) {
  const DxfDocument document = read_document(bytes, file, options.limits);
  check_expansion(document, file, options.limits);
  const DxfUnit unit = dxf_unit(document.insunits);
  Viewing viewing{.unit = options.unit.value_or(unit.unit)};
  if (!options.unit) viewing.map.scale(unit.factor);
  ExpandedSpace space = choose_space(document, file, options, viewing);
  if (space.is_empty() &&
      std::ranges::any_of(document.layers, [](const auto& layer) { return layer.second.off; })) {
    viewing.layers_on = true;
    space = choose_space(document, file, options, viewing);
    space.sheet.warnings.emplace_back(
        "Every line is on a layer that is switched off, so those layers were read.");
  }
  Sheet& sheet = space.sheet;
  for (const SetAside& entry : sheet.set_aside) {
    if (entry.what.ends_with("which is off") && entry.count > sheet.marks.size() &&
        sheet.views.empty()) {
      sheet.warnings.push_back("Most of the file is on " + entry.what +
                               ". To read that layer, name it with --layer.");
    }
  }
  sheet.notes.insert(sheet.notes.end(), document.notes.begin(), document.notes.end());
  sheet.warnings.insert(sheet.warnings.end(), document.warnings.begin(), document.warnings.end());
  if (!options.unit && unit.factor != 1) {
    sheet.notes.push_back("The file is in " + std::string(unit.name) +
                          ". Its lengths were converted to " + std::string(symbol(unit.unit)) +
                          ".");
  } else if (!options.unit && unit.unit == Unit::unknown && document.insunits != 0) {
    sheet.warnings.push_back("$INSUNITS is " + std::to_string(document.insunits) +
                             ", which is no unit. Give one with --unit.");
  }
  return space;
}

}  // namespace

Sheet parse_dxf(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  return read_dxf(bytes, file, options).sheet;
}

std::optional<DxfWireframe> parse_dxf_wireframe(std::string_view bytes, const std::string& file,
                                                const ReadOptions& options) {
  // Most files are flat, and are spared a second reading.
  bool flat = true;
  GroupReader reader(bytes, file);
  try {
    for (Record record = reader.next(); flat && !record.is("EOF"); record = reader.next()) {
      flat = !(record.is("LINE") || record.is("VERTEX")) ||
             (record.number(30) == 0 && record.number(31) == 0);
    }
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (flat) return std::nullopt;
  ExpandedSpace space = read_dxf(bytes, file, options);
  // A wireframe has no place for warnings, and its views have.
  if (space.wireframe.empty() || !space.sheet.warnings.empty()) return std::nullopt;
  return DxfWireframe{std::move(space.wireframe), space.sheet.unit};
}

}  // namespace wm::io::detail
