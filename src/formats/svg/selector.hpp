#pragma once
// CSS selectors: all of Selectors Level 3, with `:is`, `:where` and lists in `:not`.

#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace wm::io::detail {

/// The name of an element or attribute without its namespace prefix.
[[nodiscard]] std::string_view local_name(std::string_view name);
[[nodiscard]] std::string_view local_name(const pugi::xml_node& node);

/// Counts the steps of matching, and throws UnsupportedError once there are too many.
class MatchingWork {
public:
  explicit MatchingWork(std::size_t steps) : left_(steps) {}
  void add(std::size_t steps = 1);

private:
  std::size_t left_;
};

class Selector {
public:
  /// None if it is malformed, or asks for something that is not known here.
  [[nodiscard]] static std::optional<Selector> parse(std::string_view text, int depth = 0);

  [[nodiscard]] bool selects(const pugi::xml_node& node, MatchingWork& work) const;
  /// Ids, classes and names, as the digits of one number.
  [[nodiscard]] std::size_t specificity() const { return specificity_; }
  /// `#id`, `.class` or a name, which every element that it selects has; or else empty.
  [[nodiscard]] std::string key() const;

private:
  struct Test {
    enum class Kind { name, attribute, position, root, empty, any_of, none_of };
    Kind kind = Kind::name;
    std::string name;
    char relation = 0;  // Of an attribute to `value`: `=`, or what stands before it, or 0 for none.
    std::string value;
    bool any_case = false;
    long step = 0;  // The positions `step n + offset` among the siblings.
    long offset = 1;
    bool from_end = false;
    bool of_type = false;
    std::vector<Selector> others;
  };

  struct Compound {
    char combinator = ' ';  // How it is related to the one before it.
    std::vector<Test> tests;
  };

  bool take_test(std::string_view& text, int depth);
  bool take_pseudo_class(std::string_view& text, int depth);
  [[nodiscard]] static bool passes(const Test& test, const pugi::xml_node& node,
                                   MatchingWork& work);
  [[nodiscard]] bool selects_by(std::size_t last, const pugi::xml_node& node,
                                MatchingWork& work) const;

  std::vector<Compound> compounds_;
  std::size_t specificity_ = 0;
};

}  // namespace wm::io::detail
