#include "formats/svg/document.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

// Illustrator declares its namespaces and styles as entities. Those within one are not expanded.
std::string with_entities(std::string text, const std::string& file, const Limits& limits) {
  constexpr std::string_view mark = "<!ENTITY";
  constexpr std::size_t longest_entity_name = 64;
  const std::size_t body = std::min(text.find("]>"), text.size());
  std::map<std::string_view, std::string_view> entities;
  const std::string_view whole = text;
  for (std::size_t at = whole.find(mark); at < body; at = whole.find(mark, at + 1)) {
    std::string_view rest =
        trim(whole.substr(at + mark.size(), body - std::min(body, at + mark.size())));
    const std::string_view name =
        rest.substr(0, rest.substr(0, longest_entity_name).find_first_of(" \t\r\n"));
    rest = trim(rest.substr(name.size()));
    if (!rest.starts_with('"') && !rest.starts_with('\'')) continue;
    const std::string_view value = rest.substr(1, rest.find(rest.front(), 1) - 1);
    entities.emplace(name, value);
    at = static_cast<std::size_t>(value.data() - whole.data()) + value.size();
  }
  if (entities.empty()) return text;
  std::string expanded(whole.substr(0, body));
  for (std::size_t at = body; at < whole.size(); ++at) {
    const std::string_view ahead =
        whole[at] == '&' ? whole.substr(at + 1, longest_entity_name) : "";
    const auto found =
        ahead.empty() ? entities.end() : entities.find(ahead.substr(0, ahead.find(';')));
    expanded += found == entities.end() ? whole.substr(at, 1) : found->second;
    if (found != entities.end()) at += found->first.size() + 1;
    if (expanded.size() > limits.file_bytes) {
      throw UnsupportedError(file, "",
                             "its entities expand to more than the limit of " +
                                 std::to_string(limits.file_bytes) + " bytes");
    }
  }
  return expanded;
}

}  // namespace

SvgDocument::SvgDocument(std::string_view bytes, std::string file, const Limits& limits)
    : file_(std::move(file)),
      nesting_(limits.nesting),
      text_(with_entities(decode_text(bytes), file_, limits)) {
  // The XML tree takes some twenty times the memory of a file that is all tags.
  std::size_t weight = 0;
  for (const char c : text_) weight += c == '<' ? 8 : c == '=' || c == '\n' ? 1 : 0;
  EntityCount(file_, limits).add(weight / 32);
  for (std::size_t at = text_.find('\n'); at != text_.npos; at = text_.find('\n', at + 1))
    line_ends_.push_back(at);
  const pugi::xml_parse_result result = document_.load_buffer(
      text_.data(), text_.size(), pugi::parse_default | pugi::parse_pi, pugi::encoding_utf8);
  if (!result)
    throw InputError(file_, line_at(result.offset),
                     "not valid XML, or cut short: " + lower(result.description()));
  if (local_name(root()) != "svg")
    throw UnsupportedError(file_, "", "this XML is not SVG: its root is " + excerpt(root().name()));
  document_.traverse(*this);
}

bool SvgDocument::for_each(pugi::xml_node& node) {
  if (static_cast<std::size_t>(depth()) > nesting_) fail_too_deep(node);
  if (const pugi::xml_attribute id = node.attribute("id")) by_id_.emplace(id.value(), node);
  const std::string_view name = local_name(node);
  const std::string_view type = node.attribute("type").as_string("text/css");
  if (name == "style" && (type.empty() || matches("text/css*", type))) styles_.push_back(node);
  if (name == "xml-stylesheet" ||
      (name == "link" && matches("stylesheet", node.attribute("rel").value()))) {
    warnings_.emplace_back(
        "An external style sheet was not read. It may hide lines, or make them dashed.");
  } else if (name == "script" || name == "set" || name.starts_with("animate")) {
    warnings_.emplace_back(
        "Scripts and animations were not run: the picture was read as it is written.");
  }
  return true;
}

std::string_view SvgDocument::name_of(const pugi::xml_node& node) {
  if (node.type() != pugi::node_element) return {};
  const std::string_view name = node.name();
  const std::size_t colon = name.find(':');
  const std::string declaration =
      colon == name.npos ? "xmlns" : "xmlns:" + std::string(name.substr(0, colon));
  for (pugi::xml_node outer = node; !outer.empty(); outer = outer.parent()) {
    const std::string_view space = outer.attribute(declaration.c_str()).value();
    if (!space.empty()) return matches("*w3.org/2000/svg*", space) ? local_name(name) : "";
  }
  return colon == name.npos || name.starts_with("svg:") ? local_name(name) : "";
}

pugi::xml_node SvgDocument::target_of(std::string_view link) const {
  if (link.starts_with("url(")) {
    link.remove_prefix(4);
    link = unquoted(take_until(link, ")"));
  }
  const auto found = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
  return found == by_id_.end() ? pugi::xml_node() : found->second;
}

std::string_view SvgDocument::link_of(const pugi::xml_node& node) {
  pugi::xml_attribute link = node.attribute("href");
  for (const pugi::xml_attribute& attribute : node.attributes()) {
    if (link.empty() && local_name(attribute.name()) == "href") link = attribute;
  }
  return trim(link.value());
}

std::string SvgDocument::line_at(std::ptrdiff_t offset) const {
  const auto line = std::ranges::lower_bound(line_ends_, static_cast<std::size_t>(offset));
  return "line " + std::to_string(line - line_ends_.begin() + 1);
}

std::string SvgDocument::source_of(const pugi::xml_node& node) const {
  const pugi::xml_attribute id = node.attribute("id");
  return std::string(local_name(node).substr(0, 20)) +
         (id.empty() ? "" : " " + excerpt(id.value())) + " on " + line_at(node.offset_debug());
}

void SvgDocument::fail_too_deep(const pugi::xml_node& node) const {
  throw UnsupportedError(
      file_, source_of(node),
      "elements are nested deeper than the limit of " + std::to_string(nesting_));
}

SvgDocument::Maker SvgDocument::maker() const {
  for (const pugi::xml_attribute& attribute : root().attributes()) {
    if (std::string_view(attribute.name()) != "inkscape:version") continue;
    const std::string_view version = attribute.value();
    return {"Inkscape", version.starts_with("0.") && version < "0.92" ? 90.0 : 96.0};
  }
  const std::string_view head =
      std::string_view(text_).substr(0, static_cast<std::size_t>(root().offset_debug()));
  // Its `Export As` writes no comment, but names the root after the first layer.
  if (head.find("Adobe Illustrator") != head.npos || !root().attribute("data-name").empty())
    return {"Illustrator", 72};
  return {};
}

}  // namespace wm::io::detail
