#include "formats/svg/style_sheet.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

constexpr std::array<std::string_view, 12> line_properties{
    "display",        "fill",         "font-size", "marker-end",
    "marker-start",   "opacity",      "stroke",    "stroke-dasharray",
    "stroke-opacity", "stroke-width", "transform", "visibility"};

// Takes the text up to the first of the separators off `text`, and that separator too.
std::string_view take_until(std::string_view& text, std::string_view separators) {
  const std::string_view part = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

void set_property(Properties& properties, std::string_view name, std::string_view value) {
  constexpr std::size_t longest = 4096;
  value = trim(value.substr(0, std::min(value.find('!'), longest)));
  if (std::ranges::count(line_properties, name) == 0 || value.empty() || value == "inherit") return;
  properties[std::string(name)] = value;
}

void add_declarations(Properties& properties, std::string_view text) {
  while (!text.empty()) {
    std::string_view declaration = take_until(text, ";");
    const std::string name = lower(trim(take_until(declaration, ":")));
    set_property(properties, name, declaration);
  }
}

// The simple selectors that match the element.
std::vector<std::string> selectors_of(const pugi::xml_node& node) {
  constexpr std::size_t most = 32;
  std::vector<std::string> names{"*", std::string(local_name(node)),
                                 std::string("#") + node.attribute("id").value()};
  for (std::string_view classes = node.attribute("class").value();
       !classes.empty() && names.size() < most;) {
    names.push_back("." + std::string(take_until(classes, " ")));
  }
  return names;
}

bool selects(const std::vector<std::vector<std::string>>& steps, pugi::xml_node node) {
  const auto fits = [&](const std::vector<std::string>& step) {
    const std::vector<std::string> names = selectors_of(node);
    return std::ranges::all_of(
        step, [&](const std::string& part) { return std::ranges::count(names, part) > 0; });
  };
  if (!fits(steps.back())) return false;
  std::size_t left = steps.size() - 1;
  for (node = node.parent(); left > 0 && !node.empty(); node = node.parent())
    left -= fits(steps[left - 1]) ? 1 : 0;
  return left == 0;
}

}  // namespace

std::string_view local_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

void StyleSheet::add(std::string_view css) {
  std::string plain;
  while (!css.empty()) {
    const std::size_t comment = std::min(css.find("/*"), css.size());
    plain += css.substr(0, comment);
    css.remove_prefix(std::min(css.find("*/", comment), css.size()));
    if (!css.empty()) css.remove_prefix(2);
  }
  for (std::string_view rest = plain; !rest.empty();) {
    std::string_view block = take_until(rest, "}");
    std::string_view selectors = take_until(block, "{");
    Properties properties;
    add_declarations(properties, block);
    while (!selectors.empty() && !properties.empty())
      add_rule(take_until(selectors, ","), properties);
  }
}

void StyleSheet::add_rule(std::string_view selector, const Properties& properties) {
  constexpr std::size_t most_rules = 10'000;
  constexpr std::size_t longest = 512;
  if (selector.find_first_of("@:[+~") != selector.npos || selector.size() > longest ||
      rules_.size() == most_rules)
    return;
  Rule rule{.properties = properties, .rank = {0, rules_.size()}};
  while (!selector.empty()) {
    std::string_view step = take_until(selector, " \t\r\n>");
    if (!step.empty()) rule.steps.emplace_back();
    while (!step.empty()) {
      const std::string_view part = step.substr(0, step.find_first_of(".#", 1));
      rule.rank.first += part[0] == '#' ? 10'000 : part[0] == '.' ? 100 : part == "*" ? 0 : 1;
      rule.steps.back().emplace_back(part);
      step.remove_prefix(part.size());
    }
  }
  if (rule.steps.empty()) return;
  std::string key = rule.steps.back().back();
  rules_.emplace(std::move(key), std::move(rule));
}

Properties StyleSheet::properties_of(const pugi::xml_node& node) const {
  Properties properties;
  for (const pugi::xml_attribute& attribute : node.attributes()) {
    set_property(properties, attribute.name(), attribute.value());
  }
  std::vector<const Rule*> rules;
  for (const std::string& name : selectors_of(node)) {
    for (auto [entry, end] = rules_.equal_range(name); entry != end; ++entry) {
      if (selects(entry->second.steps, node)) rules.push_back(&entry->second);
    }
  }
  std::ranges::sort(rules, {}, &Rule::rank);
  for (const Rule* rule : rules) {
    for (const auto& [name, value] : rule->properties) properties[name] = value;
  }
  add_declarations(properties, node.attribute("style").value());
  return properties;
}

}  // namespace wm::io::detail
