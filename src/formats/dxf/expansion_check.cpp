#include <algorithm>

#include "base/text.hpp"
#include "formats/dxf/document.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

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
      const std::size_t weight =
          std::max<std::size_t>(entity.figure.weight(), 1) + entity.labels.size() / 2;
      size.entities += static_cast<double>(weight);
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

void check_expansion(const DxfDocument& document, const std::string& file, const Limits& limits) {
  ExpansionCheck(document, file, limits).run();
}

}  // namespace wm::io::detail
