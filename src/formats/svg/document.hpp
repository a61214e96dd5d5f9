#pragma once
// The XML of an SVG file: its entities, namespaces, ids, and the size of its page.

#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "formats/svg/style_sheet.hpp"

namespace wm::io::detail {

class SvgDocument : pugi::xml_tree_walker {
public:
  /// \throws InputError if it is not XML, UnsupportedError if it is not SVG or is past the limits.
  SvgDocument(std::string_view bytes, std::string file, const Limits& limits);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  /// The name of an SVG element. Empty for any other node.
  [[nodiscard]] static std::string_view name_of(const pugi::xml_node& node);
  /// The element that `#id` or `url(#id)` names, if it is in this file.
  [[nodiscard]] pugi::xml_node target_of(std::string_view link) const;
  /// The element's `href`, with any prefix.
  [[nodiscard]] static std::string_view link_of(const pugi::xml_node& node);
  /// `path "a" on line 12`.
  [[nodiscard]] std::string source_of(const pugi::xml_node& node) const;
  [[noreturn]] void fail_too_deep(const pugi::xml_node& node) const;

  [[nodiscard]] const std::vector<pugi::xml_node>& styles() const { return styles_; }
  /// Sentences on what may change the picture, and is not read.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// A program that is known to have written the file, and how many of its pixels make an inch.
  struct Maker {
    std::string_view name;
    double pixels_per_inch = 0;
  };
  [[nodiscard]] Maker maker() const;

private:
  bool for_each(pugi::xml_node& node) override;
  [[nodiscard]] std::string line_at(std::ptrdiff_t offset) const;

  std::string file_;
  std::size_t nesting_;
  std::string text_;
  pugi::xml_document document_;
  std::vector<std::size_t> line_ends_;
  std::map<std::string_view, pugi::xml_node> by_id_;
  std::vector<pugi::xml_node> styles_;
  std::vector<std::string> warnings_;
};

}  // namespace wm::io::detail
