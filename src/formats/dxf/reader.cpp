// Expands the blocks of a DXF document into a sheet.

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/dxf/document.hpp"

namespace wm::io::detail {
namespace {

// What the entities of a block inherit from the reference to it.
struct Insertion {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  std::string layer = "0";
  std::string linetype = "Continuous";
  int colour = 7;
  std::string aside;
  std::string block;
};

class Expander {
public:
  Expander(const DxfDocument& document, const std::string& file, const ReadOptions& options)
      : document_(document), options_(options) {
    sheet_.file = file;
    sheet_.unit = document.unit;
  }

  // Model space holds the drawing if it has any line; some programs export to paper space alone.
  Sheet expand() {
    add_space(document_.entities, false);
    for (const char* name : {"*model_space", "$model_space"}) {
      const auto block = document_.blocks.find(name);
      if (sheet_.marks.empty() && block != document_.blocks.end())
        add_all(block->second.entities, {});
    }
    if (sheet_.marks.empty()) {
      add_space(document_.entities, true);
    } else if (const auto count = std::ranges::count(document_.entities, true, &Entity::on_paper)) {
      entry_for(sheet_.set_aside, "paper space").count = static_cast<std::size_t>(count);
    }
    for (const auto& [name, block] : document_.blocks) {
      if (!matches("*paper_space*", name) || block.entities.empty()) continue;
      if (sheet_.marks.empty()) {
        add_all(block.entities, {});
      } else {
        entry_for(sheet_.set_aside, "paper space").count += block.entities.size();
      }
    }
    return std::move(sheet_);
  }

private:
  void add_space(const std::vector<Entity>& entities, bool paper) {
    for (const Entity& entity : entities) {
      if (entity.on_paper == paper) add(entity, {});
    }
  }

  void add_all(const std::vector<Entity>& entities, const Insertion& outer) {
    for (const Entity& entity : entities) add(entity, outer);
  }

  void add(const Entity& entity, const Insertion& outer) {
    Insertion own = outer;
    if (entity.layer != "0") own.layer = entity.layer;
    const auto found = document_.layers.find(lower(own.layer));
    const Layer layer = found == document_.layers.end() ? Layer{} : found->second;
    if (entity.linetype.empty() || matches("ByLayer", entity.linetype)) {
      own.linetype = layer.linetype;
    } else if (!matches("ByBlock", entity.linetype)) {
      own.linetype = entity.linetype;
    }
    if (entity.colour != 0)
      own.colour = entity.colour == colour_by_layer ? layer.colour : entity.colour;
    if (layer.frozen && !layer_matches(options_.layers, own.layer)) {
      ++aside("frozen layer " + excerpt(own.layer)).count;
      return;
    }
    if (own.aside.empty()) {
      own.aside = entity.aside;
      if (own.aside.empty() && !entity.references.empty()) {
        own.aside = block_meaning(entity.references.front().block);
      }
      if (!own.aside.empty()) ++aside(own.aside).count;
    }
    if (entity.label && own.aside != aside_dimensions) {
      const Vec3 point = own.map * Vec3(entity.label->point.x(), entity.label->point.y(), 0);
      const double height = entity.label->height * own.map.linear().col(1).norm();
      sheet_.labels.push_back({point.head<2>(), height, entity.label->text});
    }
    add_figure(entity, own, layer.off);
    for (const BlockReference& reference : entity.references) add_block(reference, own);
  }

  void add_figure(const Entity& entity, const Insertion& own, bool off) {
    const std::vector<Shape> shapes = entity.figure.projected(own.map);
    if (shapes.empty()) return;
    const std::string source = entity.source + (own.block.empty() ? "" : " in block " + own.block);
    if (entity.hatch && own.aside.empty()) {
      Hatch& hatch = sheet_.hatches.emplace_back();
      for (const Shape& shape : shapes) {
        append(shape, Visibility::unstated, source, hatch.lines, hatch.curves);
      }
      return;
    }
    std::vector<Mark>& marks = own.aside.empty() ? sheet_.marks : aside(own.aside).marks;
    const LineKind kind = entity.filled ? LineKind::construction : kind_of(own.linetype);
    const std::string pen =
        std::to_string(own.colour) + " " + std::to_string(std::max(entity.weight, -1));
    for (const Shape& shape : shapes) {
      marks.push_back({shape, kind, own.layer,
                       entity.filled ? std::string(filled_linetype) : own.linetype, pen, source,
                       off});
    }
  }

  void add_block(const BlockReference& reference, const Insertion& own) {
    const auto found = document_.blocks.find(lower(reference.block));
    if (found == document_.blocks.end()) {
      if (own.aside.empty()) ++aside("undefined block " + excerpt(reference.block)).count;
      return;
    }
    const Block& block = found->second;
    if (block.entities.empty()) return;
    Insertion inner = own;
    inner.block = excerpt(reference.block);
    for (int row = 0; row < reference.rows; ++row) {
      for (int column = 0; column < reference.columns; ++column) {
        const Vec3 step = column * reference.column_step + row * reference.row_step;
        inner.map = own.map * Eigen::Translation3d(step) * reference.map *
                    Eigen::Translation3d(-block.base);
        add_all(block.entities, inner);
      }
    }
  }

  // A file with ever new names must not make the list of what was set aside endless.
  SetAside& aside(std::string_view what) {
    const bool known = std::ranges::count(sheet_.set_aside, what, &SetAside::what) > 0;
    return entry_for(sheet_.set_aside,
                     known || sheet_.set_aside.size() < 30 ? what : "other entities");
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

  std::string_view block_meaning(const std::string& name) {
    const auto [entry, added] = meanings_.try_emplace(name);
    if (added) entry->second = annotation_named_by_block(name).value_or("");
    return entry->second;
  }

  const DxfDocument& document_;
  const ReadOptions& options_;
  Sheet sheet_;
  std::map<std::string, LineKind> kinds_;
  std::map<std::string, std::string_view> meanings_;
};

// Works out what expansion would make without making it, so that a small file that asks for
// billions of lines is refused at once.
class ExpansionCheck {
public:
  ExpansionCheck(const DxfDocument& document, const std::string& file, const Limits& limits)
      : document_(document), file_(file), limits_(limits) {}

  void run() {
    double total = measure(document_.entities, 0).entities;
    for (const auto& [name, block] : document_.blocks) {
      if (matches("*_space*", name)) total += measure(block.entities, 0).entities;
    }
    if (total <= static_cast<double>(limits_.entities)) return;
    throw UnsupportedError(
        file_, "",
        "its blocks expand to more entities than the limit of " + std::to_string(limits_.entities));
  }

private:
  struct Size {
    double entities = 0;
    std::size_t depth = 0;
  };

  Size measure(const std::vector<Entity>& entities, std::size_t depth) {
    Size size;
    for (const Entity& entity : entities) {
      size.entities += static_cast<double>(std::max<std::size_t>(entity.figure.weight(), 1));
      for (const BlockReference& reference : entity.references) {
        const Size inner = measure_block(entity, reference.block, depth + 1);
        size.entities += inner.entities * reference.rows * reference.columns;
        size.depth = std::max(size.depth, inner.depth + 1);
      }
    }
    return size;
  }

  Size measure_block(const Entity& entity, const std::string& name, std::size_t depth) {
    const auto block = document_.blocks.find(lower(name));
    if (block == document_.blocks.end()) return {};
    const auto [entry, added] = sizes_.try_emplace(&block->second);
    if (!added && !entry->second) {
      throw InputError(file_, entity.source, "the block " + excerpt(name) + " contains itself");
    }
    if (added && depth <= limits_.nesting) entry->second = measure(block->second.entities, depth);
    if (!entry->second || depth + entry->second->depth > limits_.nesting) {
      throw UnsupportedError(
          file_, entity.source,
          "blocks are nested deeper than the limit of " + std::to_string(limits_.nesting));
    }
    return *entry->second;
  }

  const DxfDocument& document_;
  const std::string& file_;
  const Limits& limits_;
  std::map<const Block*, std::optional<Size>> sizes_;  // Without a size while it is being measured.
};

}  // namespace

Sheet parse_dxf(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const DxfDocument document = read_document(bytes, file, options.limits);
  ExpansionCheck(document, file, options.limits).run();
  return Expander(document, file, options).expand();
}

}  // namespace wm::io::detail
