#pragma once
// As much of CSS as line drawings use: selectors of names, classes and ids, within one another.

#include <cstddef>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace wm::io::detail {

using Properties = std::map<std::string, std::string, std::less<>>;

/// The name of an element without its namespace prefix.
[[nodiscard]] std::string_view local_name(const pugi::xml_node& node);

class StyleSheet {
public:
  /// Adds the rules of a `style` element. Those with other selectors are ignored.
  void add(std::string_view css);

  /// The properties that bear on lines: from attributes, then rules, then the `style` attribute.
  [[nodiscard]] Properties properties_of(const pugi::xml_node& node) const;

private:
  struct Rule {
    std::vector<std::vector<std::string>> steps;  ///< Outermost first; each like `g`, `.a`, `#b`.
    Properties properties;
    std::pair<std::size_t, std::size_t> rank;  ///< Specificity, then order.
  };

  void add_rule(std::string_view selector, const Properties& properties);

  std::multimap<std::string, Rule> rules_;  ///< By the last part of their selector.
};

}  // namespace wm::io::detail
