#include "formats/svg/selector.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "formats/svg/css.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t class_specificity = 1 << 10;
constexpr std::size_t id_specificity = 1 << 20;
constexpr std::size_t longest_selector = 1024;
constexpr int deepest_selector = 8;
constexpr std::string_view css_spaces = " \t\r\n\f";

// States that a picture at rest is never in, and parts of an element that hold no lines.
constexpr std::array<std::string_view, 12> idle_states{
    "hover",   "active",  "focus",  "focus-within", "focus-visible", "target",
    "visited", "checked", "before", "after",        "first-line",    "first-letter"};

pugi::xml_node sibling_of(pugi::xml_node node, bool next, MatchingWork& work) {
  do {
    work.add();
    node = next ? node.next_sibling() : node.previous_sibling();
  } while (!node.empty() && node.type() != pugi::node_element);
  return node;
}

bool relates(std::string_view value, char relation, std::string_view wanted) {
  if (relation == 0 || value == wanted) return true;
  if (wanted.empty() || relation == '=') return false;
  if (relation == '^') return value.starts_with(wanted);
  if (relation == '$') return value.ends_with(wanted);
  if (relation == '*') return value.find(wanted) != value.npos;
  if (relation == '|') return value.starts_with(wanted) && value[wanted.size()] == '-';
  while (!value.empty()) {
    const std::string_view word = value.substr(0, value.find_first_of(css_spaces));
    if (word == wanted) return true;
    value.remove_prefix(std::min(word.size() + 1, value.size()));
  }
  return false;
}

// `an+b`, `odd` or `even`.
std::optional<std::pair<long, long>> parse_positions(std::string_view argument) {
  constexpr double largest = 1e9;
  std::string text = lower(argument);
  std::erase_if(text, [](char c) { return css_spaces.find(c) != css_spaces.npos; });
  if (text == "odd" || text == "even") return std::pair(2L, text == "odd" ? 1L : 0L);
  const std::size_t n = text.find('n');
  const std::string factor = n == text.npos ? "0" : text.substr(0, n);
  const std::string rest = text.substr(n + 1);
  const auto step =
      parse_number(factor.empty() || factor == "+" || factor == "-" ? factor + "1" : factor);
  const auto offset = parse_number(rest.empty() ? "0" : rest);
  if (!step || !offset || !(std::abs(*step) + std::abs(*offset) < largest)) return std::nullopt;
  return std::pair(std::lround(*step), std::lround(*offset));
}

// A name or `*`, after any namespace prefix.
std::string take_qualified_name(std::string_view& text) {
  const auto take_part = [&] {
    if (!text.starts_with('*') || text.starts_with("*=")) return take_name(text);
    text.remove_prefix(1);
    return std::string("*");
  };
  std::string name = take_part();
  if (!text.starts_with('|') || text.starts_with("|=")) return name;
  text.remove_prefix(1);
  return take_part();
}

}  // namespace

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::string_view local_name(const pugi::xml_node& node) {
  return local_name(std::string_view(node.name()));
}

void MatchingWork::add(std::size_t steps) {
  if (steps > left_)
    throw UnsupportedError("", "",
                           "its style sheets are more intricate than the limit on entities allows");
  left_ -= steps;
}

std::optional<Selector> Selector::parse(std::string_view text, int depth) {
  text = trim(text);
  if (text.empty() || text.size() > longest_selector || depth > deepest_selector)
    return std::nullopt;
  Selector selector;
  selector.compounds_.emplace_back();
  while (!text.empty()) {
    const std::string_view gap = text.substr(0, text.find_first_not_of(" \t\r\n\f>+~"));
    if (gap.empty()) {
      if (!selector.take_test(text, depth)) return std::nullopt;
      continue;
    }
    if (trim(gap).size() > 1 || gap.size() == text.size() ||
        selector.compounds_.back().tests.empty())
      return std::nullopt;
    selector.compounds_.push_back({trim(gap).empty() ? ' ' : trim(gap).front()});
    text.remove_prefix(gap.size());
  }
  return selector;
}

bool Selector::take_test(std::string_view& text, int depth) {
  const char first = text.front();
  if (first == ':' || first == '#' || first == '.' || first == '[') text.remove_prefix(1);
  if (first == ':') return take_pseudo_class(text, depth);
  Test& test = compounds_.back().tests.emplace_back();
  if (first == '#' || first == '.') {
    test = {Test::Kind::attribute, first == '#' ? "id" : "class", first == '#' ? '=' : '~',
            take_name(text)};
    specificity_ += first == '#' ? id_specificity : class_specificity;
    return !test.value.empty();
  }
  if (first != '[') {
    test.name = take_qualified_name(text);
    specificity_ += test.name == "*" ? 0 : 1;
    return !test.name.empty();
  }
  std::string_view inner = trim(take_until(text, "]"));
  test = {Test::Kind::attribute, std::string(local_name(take_qualified_name(inner)))};
  specificity_ += class_specificity;
  inner = trim(inner);
  if (inner.empty()) return !test.name.empty();
  test.relation = inner.front();
  if (std::string_view("=~|^$*").find(test.relation) == inner.npos || inner.find('=') > 1)
    return false;
  inner = trim(inner.substr(inner.find('=') + 1));
  test.value = unquoted(take_until(inner, css_spaces));
  test.any_case = matches("i", trim(inner));
  if (test.any_case) test.value = lower(test.value);
  return true;
}

bool Selector::take_pseudo_class(std::string_view& text, int depth) {
  const bool pseudo_element = text.starts_with(':');
  if (pseudo_element) text.remove_prefix(1);
  const std::string name = lower(take_name(text));
  std::string_view argument;
  if (text.starts_with('(')) {
    text.remove_prefix(1);
    argument = take_until(text, ")");
  }
  std::vector<Test>& tests = compounds_.back().tests;
  if (name == "not" || name == "is" || name == "where" || name == "matches") {
    Test test{name == "not" ? Test::Kind::none_of : Test::Kind::any_of};
    std::size_t most = 0;
    while (!argument.empty()) {
      std::optional<Selector> other = parse(take_until(argument, ","), depth + 1);
      if (!other) return false;
      most = std::max(most, other->specificity_);
      test.others.push_back(std::move(*other));
    }
    specificity_ += name == "where" ? 0 : most;
    tests.push_back(std::move(test));
    return true;
  }
  specificity_ += class_specificity;
  if (pseudo_element || std::ranges::count(idle_states, name) > 0) {
    tests.push_back({Test::Kind::any_of});
  } else if (name == "root" || name == "empty") {
    tests.push_back({name == "root" ? Test::Kind::root : Test::Kind::empty});
  } else if (name.ends_with("-child") || name.ends_with("-of-type")) {
    const auto positions = parse_positions(name.starts_with("nth-") ? argument : "1");
    if (!positions) return false;
    Test test{.kind = Test::Kind::position,
              .step = positions->first,
              .offset = positions->second,
              .from_end = name.find("last") != name.npos,
              .of_type = name.ends_with("type")};
    tests.push_back(test);
    test.from_end = true;
    if (name.starts_with("only-")) tests.push_back(test);
  } else {
    return false;
  }
  return true;
}

std::string Selector::key() const {
  std::string key;
  for (const Test& test : compounds_.back().tests) {
    if (test.kind == Test::Kind::name && test.name != "*") key = test.name;
    if (test.kind != Test::Kind::attribute || test.any_case) continue;
    if (test.name == "id" && test.relation == '=') return "#" + test.value;
    if (test.name == "class" && test.relation == '~') return "." + test.value;
  }
  return key;
}

bool Selector::passes(const Test& test, const pugi::xml_node& node, MatchingWork& work) {
  work.add();
  switch (test.kind) {
    case Test::Kind::name:
      return test.name == "*" || test.name == local_name(node);
    case Test::Kind::attribute:
      for (const pugi::xml_attribute& attribute : node.attributes()) {
        work.add();
        if (local_name(attribute.name()) != test.name) continue;
        const std::string_view value = attribute.value();
        work.add(value.size() / sizeof(std::size_t));
        if (relates(test.any_case ? lower(value) : value, test.relation, test.value)) return true;
      }
      return false;
    case Test::Kind::position: {
      long past = 1 - test.offset;
      for (auto other = sibling_of(node, test.from_end, work);
           !other.empty() && (test.step > 0 || past <= 0);
           other = sibling_of(other, test.from_end, work)) {
        past += !test.of_type || local_name(other) == local_name(node) ? 1 : 0;
      }
      return test.step == 0 ? past == 0 : past % test.step == 0 && past / test.step >= 0;
    }
    case Test::Kind::root:
      return node.parent().type() == pugi::node_document;
    case Test::Kind::empty:
      return node.first_child().empty();
    case Test::Kind::any_of:
    case Test::Kind::none_of:
      break;
  }
  return std::ranges::any_of(test.others, [&](const Selector& other) {
           return other.selects(node, work);
         }) == (test.kind == Test::Kind::any_of);
}

bool Selector::selects_by(std::size_t last, const pugi::xml_node& node, MatchingWork& work) const {
  const auto& [combinator, tests] = compounds_[last];
  for (const Test& test : tests) {
    if (!passes(test, node, work)) return false;
  }
  if (last == 0) return true;
  for (pugi::xml_node other = node;;) {
    other =
        combinator == ' ' || combinator == '>' ? other.parent() : sibling_of(other, false, work);
    if (other.type() != pugi::node_element) return false;
    if (selects_by(last - 1, other, work)) return true;
    if (combinator == '>' || combinator == '+') return false;
  }
}

bool Selector::selects(const pugi::xml_node& node, MatchingWork& work) const {
  return selects_by(compounds_.size() - 1, node, work);
}

}  // namespace wm::io::detail
