#include "formats/svg/style_sheet.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

constexpr std::array<std::string_view, 16> inherited_properties{"clip-rule",
                                                                "color",
                                                                "fill",
                                                                "fill-opacity",
                                                                "fill-rule",
                                                                "font-family",
                                                                "font-size",
                                                                "marker-end",
                                                                "marker-start",
                                                                "stroke",
                                                                "stroke-dasharray",
                                                                "stroke-opacity",
                                                                "stroke-width",
                                                                "text-anchor",
                                                                "visibility",
                                                                "marker"};
constexpr std::array<std::string_view, 23> own_properties{"clip-path",
                                                          "cx",
                                                          "cy",
                                                          "d",
                                                          "display",
                                                          "height",
                                                          "mask",
                                                          "mix-blend-mode",
                                                          "opacity",
                                                          "overflow",
                                                          "r",
                                                          "rotate",
                                                          "rx",
                                                          "ry",
                                                          "scale",
                                                          "transform",
                                                          "transform-box",
                                                          "transform-origin",
                                                          "translate",
                                                          "vector-effect",
                                                          "width",
                                                          "x",
                                                          "y"};

// Steps of matching for each entity that the limits allow.
constexpr std::size_t steps_per_entity = 200;
// Each element within copies an inherited value.
constexpr std::size_t longest_inherited = 1024;
// Rules outside every `@layer` come after them all.
constexpr std::size_t unlayered = SIZE_MAX - 1;

bool is_inherited(std::string_view name) {
  return std::ranges::count(inherited_properties, name) > 0;
}

bool bears_on_lines(std::string_view name) {
  return is_inherited(name) || std::ranges::count(own_properties, name) > 0;
}

}  // namespace

StyleSheet::StyleSheet(Canvas& canvas, const Limits& limits)
    : canvas_(canvas),
      nesting_(limits.nesting),
      work_(std::min(limits.entities, SIZE_MAX / steps_per_entity) * steps_per_entity) {}

StyleSheet::Declarations StyleSheet::parse_declarations(std::string_view text) {
  Declarations declarations;
  while (!text.empty()) {
    std::string_view rest = take_until(text, ";");
    const std::string_view written = trim(take_until(rest, ":{"));
    const bool variable = written.starts_with("--");
    if (!variable && rest.find('}') != rest.npos)
      canvas_.warn("A nested CSS rule, " + excerpt(written) + ", was not applied.");
    const std::string name = variable ? std::string(written) : lower(written);
    const std::string value(trim(take_until(rest, "!")));
    const bool important = matches("important", trim(rest));
    if (value.empty() || (!variable && !bears_on_lines(name))) continue;
    if (name == "marker") declarations.push_back({"marker-start", value, important});
    declarations.push_back({name == "marker" ? "marker-end" : name, value, important});
  }
  return declarations;
}

void StyleSheet::add(std::string_view css, std::string_view media, const Vec2& window) {
  add_at_rule("media " + std::string(media), without_comments(css), {window, unlayered});
}

void StyleSheet::add_rules(std::string_view css, const Scope& scope) {
  while (!(css = trim(css)).empty()) {
    if (css.starts_with("<!--") || css.starts_with("-->")) {
      css.remove_prefix(css.starts_with('<') ? 4 : 3);
      continue;
    }
    canvas_.count(1);
    const bool at_rule = css.starts_with('@');
    const std::size_t length = span_until(css, at_rule ? "{;" : "{");
    const std::string_view prelude = css.substr(0, length);
    const bool has_block = css.substr(length).starts_with('{');
    css.remove_prefix(std::min(length + 1, css.size()));
    const std::string_view block = has_block ? take_until(css, "}") : "";
    at_rule ? add_at_rule(prelude.substr(1), block, scope) : add_style_rule(prelude, block, scope);
  }
}

void StyleSheet::add_at_rule(std::string_view prelude, std::string_view block, Scope scope) {
  const std::string name = lower(take_name(prelude));
  prelude = trim(prelude);
  if (++scope.depth > nesting_)
    throw UnsupportedError(
        "", "", "CSS rules are nested deeper than the limit of " + std::to_string(nesting_));
  if (name == "import") {
    canvas_.warn("The external style sheet " + excerpt(prelude) +
                 " was not read. It may hide lines, or make them dashed.");
    return;
  }
  if (name == "media") {
    const std::optional<bool> holds = media_hold(prelude, scope.window);
    if (holds == false) return;
    if (!holds) scope.doubt = prelude;
  } else if (name == "layer") {
    do {
      const std::string layer(trim(take_until(prelude, ",")));
      scope.layer =
          layers_
              .try_emplace(layer.empty() ? std::to_string(layers_.size()) : layer, layers_.size())
              .first->second;
    } while (!prelude.empty());
  } else if (name == "container" || name == "scope") {
    scope.doubt = "@" + name;
  } else if (name != "supports" || matches("not*", prelude)) {
    return;
  }
  add_rules(block, scope);
}

void StyleSheet::add_style_rule(std::string_view selectors, std::string_view block,
                                const Scope& scope) {
  const auto declarations = std::make_shared<const Declarations>(parse_declarations(block));
  while (!selectors.empty() && !declarations->empty()) {
    canvas_.count(1);
    const std::string_view text = take_until(selectors, ",");
    if (std::optional<Selector> selector = Selector::parse(text); selector && scope.doubt.empty()) {
      std::string key = selector->key();
      rules_.emplace(std::move(key),
                     Rule{std::move(*selector), declarations, scope.layer, rules_.size()});
    } else {
      canvas_.warn("The CSS rule for " + excerpt(trim(text)) +
                   " was not applied, since wm cannot judge " +
                   (selector ? excerpt(scope.doubt) : "its selector") + ".");
    }
  }
}

Properties StyleSheet::cascade(const pugi::xml_node& node) {
  Properties values;
  for (const pugi::xml_attribute& attribute : node.attributes()) {
    const std::string_view name = attribute.name();
    // These are properties in a style sheet alone.
    const bool presentation = name != "rotate" && name != "scale" && name != "marker";
    if (presentation && bears_on_lines(name) && !trim(attribute.value()).empty())
      values[attribute.name()] = trim(attribute.value());
  }
  std::set<std::string> keys{"", std::string(local_name(node)),
                             std::string("#") + node.attribute("id").value()};
  for (std::string_view classes = node.attribute("class").value(); !classes.empty();)
    keys.insert("." + std::string(take_until(classes, " \t\r\n")));
  std::vector<const Rule*> rules;
  for (const std::string& key : keys) {
    for (auto [entry, end] = rules_.equal_range(key); entry != end; ++entry) {
      if (entry->second.selector.selects(node, work_)) rules.push_back(&entry->second);
    }
  }
  const Declarations own = parse_declarations(without_comments(node.attribute("style").value()));
  for (const bool important : {false, true}) {
    // Among important declarations the earlier layer wins.
    std::ranges::sort(rules, {}, [&](const Rule* rule) {
      return std::tuple(important ? unlayered - rule->layer : rule->layer,
                        rule->selector.specificity(), rule->order);
    });
    const auto apply = [&](const Declarations& declarations) {
      for (const Declaration& declaration : declarations) {
        work_.add(1 + declaration.value.size() / sizeof(std::size_t));
        if (declaration.important == important) values[declaration.name] = declaration.value;
      }
    };
    for (const Rule* rule : rules) apply(*rule->declarations);
    apply(own);
  }
  return values;
}

SvgStyle StyleSheet::style_of(const pugi::xml_node& node, const SvgStyle& parent) {
  const Properties values = cascade(node);
  SvgStyle style{{}, parent.variables};
  for (const auto& property : parent.properties) {
    if (is_inherited(property.first)) style.properties.insert(property);
  }
  if (const auto first = values.lower_bound("--");
      first != values.end() && first->first.starts_with("--")) {
    Properties variables = *parent.variables;
    for (auto entry = first; entry != values.end() && entry->first.starts_with("--"); ++entry)
      variables[entry->first] = entry->second;
    for (const auto& [name, value] : variables) work_.add(name.size() + value.size());
    style.variables = std::make_shared<const Properties>(std::move(variables));
  }
  for (const auto& [name, written] : values) {
    if (name.starts_with("--")) continue;
    if (written.find("var(") != written.npos) work_.add(steps_per_entity);
    std::string value = with_variables(written, *style.variables).value_or("unset");
    // Keywords may be in any case; names in `url()`, path data and transforms may not.
    if (name != "d" && name != "transform" && value.find("url(") == value.npos)
      value = lower(value);
    if (is_inherited(name)) value.resize(std::min(value.size(), longest_inherited));
    if (value == "initial") {
      style.properties.erase(name);
    } else if (value == "inherit") {
      if (parent.properties.contains(name)) style.properties[name] = parent.get(name);
    } else if (value != "unset" && !value.starts_with("revert")) {
      style.properties[name] = std::move(value);
    }
  }
  return style;
}

}  // namespace wm::io::detail
