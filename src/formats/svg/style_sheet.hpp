#pragma once
// The CSS cascade, for the properties that decide which lines show, and where.

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/ink/canvas.hpp"
#include "formats/svg/css.hpp"
#include "formats/svg/selector.hpp"

namespace wm::io::detail {

/// The computed style of an element.
struct SvgStyle {
  Properties properties;
  std::shared_ptr<const Properties> variables = std::make_shared<Properties>();

  [[nodiscard]] std::string_view get(std::string_view name, std::string_view fallback = "") const {
    const auto found = properties.find(name);
    return found == properties.end() ? fallback : std::string_view(found->second);
  }
};

/// Warns on the canvas of each rule that bears on lines and cannot be applied.
class StyleSheet {
public:
  StyleSheet(Canvas& canvas, const Limits& limits);

  /// Adds the rules of a `style` element, if its `media` hold for a window of this size.
  void add(std::string_view css, std::string_view media, const Vec2& window);

  /// From what the element inherits, its attributes, the rules and its `style` attribute.
  [[nodiscard]] SvgStyle style_of(const pugi::xml_node& node, const SvgStyle& parent);

private:
  struct Declaration {
    std::string name;
    std::string value;
    bool important = false;
  };
  using Declarations = std::vector<Declaration>;

  struct Rule {
    Selector selector;
    std::shared_ptr<const Declarations> declarations;
    std::size_t layer = 0;
    std::size_t order = 0;
  };

  // What holds for the rules within a block.
  struct Scope {
    Vec2 window;
    std::size_t layer = 0;
    std::size_t depth = 0;
    std::string doubt;  // A condition that cannot be judged.
  };

  Declarations parse_declarations(std::string_view text);
  void add_rules(std::string_view css, const Scope& scope);
  void add_at_rule(std::string_view prelude, std::string_view block, Scope scope);
  void add_style_rule(std::string_view selectors, std::string_view block, const Scope& scope);
  [[nodiscard]] Properties cascade(const pugi::xml_node& node);

  Canvas& canvas_;
  std::size_t nesting_;
  MatchingWork work_;
  std::multimap<std::string, Rule> rules_;  // By Selector::key().
  std::map<std::string, std::size_t> layers_;
};

}  // namespace wm::io::detail
