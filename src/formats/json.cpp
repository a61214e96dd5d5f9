#include "formats/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Builds the tree as nlohmann's own parser does, but within limits and with our errors.
class TreeBuilder {
public:
  using Json = nlohmann::json;

  TreeBuilder(Json& root, std::string_view text, const std::string& file, std::size_t nesting)
      : next_(&root), text_(text), file_(file), nesting_(nesting) {}

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(Json::number_integer_t value) { return add(value); }
  bool number_unsigned(Json::number_unsigned_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(Json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    if (open_.back()->contains(name)) {
      throw InputError(file_, "", "the key " + excerpt(name) + " occurs twice in one object");
    }
    next_ = &(*open_.back())[name];
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) {
    const std::string_view before = text_.substr(0, position == 0 ? 0 : position - 1);
    const std::string place = "line " + std::to_string(std::ranges::count(before, '\n') + 1) +
                              ", column " + std::to_string(before.size() - before.rfind('\n'));
    if (position > text_.size()) throw InputError(file_, place, "the JSON ends too early");
    constexpr int number_overflow = 406;
    if (error.id == number_overflow) throw InputError(file_, place, "a number is too large");
    std::string_view rest = text_.substr(before.size());
    rest = take_line(rest);
    std::string_view cause = error.what();
    if (const auto dash = cause.find(" - "); dash != cause.npos) cause.remove_prefix(dash + 3);
    cause = cause.substr(0, cause.find("; last read"));
    throw InputError(file_, place,
                     "not valid JSON at " + excerpt(rest) + ": " + std::string(cause));
  }

private:
  bool add(Json value) {
    constexpr std::size_t most_values = 8'000'000;
    if (++count_ > most_values) {
      throw UnsupportedError(file_, "", "more JSON values than the limit of eight million");
    }
    if (!open_.empty() && open_.back()->is_array()) next_ = &open_.back()->emplace_back();
    *next_ = std::move(value);
    return true;
  }

  bool open(Json empty) {
    if (open_.size() >= nesting_) {
      throw UnsupportedError(file_, "",
                             "nested deeper than the limit of " + std::to_string(nesting_));
    }
    add(std::move(empty));
    open_.push_back(next_);
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  Json* next_;
  std::vector<Json*> open_;
  std::size_t count_ = 0;
  std::string_view text_;
  const std::string& file_;
  std::size_t nesting_;
};

}  // namespace

JsonDocument::JsonDocument(std::string_view bytes, std::string file, std::size_t nesting)
    : file_(std::move(file)), root_(std::make_unique<nlohmann::json>()) {
  const std::string text = decode_text(bytes);
  if (trim(text).empty()) throw InputError(file_, "", "the file is empty");
  TreeBuilder builder(*root_, text, file_, nesting);
  nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
}

JsonDocument::~JsonDocument() = default;

void JsonValue::fail(const std::string& reason) const {
  throw InputError(*file_, place_, reason);
}

void JsonValue::expected(const std::string& what) const {
  std::string found = value_->is_array()    ? "a list of " + counted(value_->size(), "item")
                      : value_->is_object() ? "an object"
                      : value_->is_string() ? "the text " + excerpt(text())
                      : value_->is_number() ? exact(value_->get<double>())
                      : value_->is_null()   ? "null"
                                            : "true or false";
  fail("expected " + what + ", found " + found);
}

JsonValue JsonValue::at(std::string_view key) const {
  if (auto member = find(key)) return *member;
  fail(excerpt(key) + " is missing");
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
  if (!is_object()) expected("an object");
  const auto member = value_->find(key);
  if (member == value_->end() || member->is_null()) return std::nullopt;
  return JsonValue(*member, *file_, (place_.empty() ? "" : place_ + ".") + std::string(key));
}

std::vector<std::string> JsonValue::keys() const {
  if (!is_object()) expected("an object");
  std::vector<std::string> names;
  for (auto member = value_->begin(); member != value_->end(); ++member) {
    names.push_back(member.key());
  }
  return names;
}

void JsonValue::allow_only(std::initializer_list<std::string_view> allowed) const {
  for (const std::string& key : keys()) {
    if (std::ranges::find(allowed, key) != allowed.end()) continue;
    std::string known;
    for (const std::string_view name : allowed)
      known.append(known.empty() ? "" : ", ").append(name);
    fail("unknown key " + excerpt(key) + "; the keys here are " + known);
  }
}

std::vector<JsonValue> JsonValue::items() const {
  if (!value_->is_array()) expected("a list");
  std::vector<JsonValue> result;
  result.reserve(value_->size());
  for (const nlohmann::json& item : *value_) {
    result.emplace_back(item, *file_, place_ + "[" + std::to_string(result.size()) + "]");
  }
  return result;
}

std::vector<JsonValue> JsonValue::items_of(std::string_view key) const {
  const auto member = find(key);
  return member ? member->items() : std::vector<JsonValue>{};
}

bool JsonValue::is_object() const {
  return value_->is_object();
}

bool JsonValue::boolean() const {
  if (!value_->is_boolean()) expected("true or false");
  return value_->get<bool>();
}

std::string JsonValue::text() const {
  if (!value_->is_string()) expected("text in quotes");
  return value_->get<std::string>();
}

double JsonValue::number() const {
  if (!value_->is_number()) expected("a number");
  return value_->get<double>();
}

std::size_t JsonValue::index(std::size_t end) const {
  const double value = number();
  if (value < 0 || value >= static_cast<double>(end) || value != std::floor(value)) {
    expected("a whole number below " + std::to_string(end));
  }
  return static_cast<std::size_t>(value);
}

std::vector<double> JsonValue::numbers(std::optional<std::size_t> count) const {
  if (!value_->is_array() || (count && value_->size() != *count)) {
    expected("a list of " + (count ? counted(*count, "number") : "numbers"));
  }
  std::vector<double> result;
  result.reserve(value_->size());
  for (const nlohmann::json& item : *value_) {
    if (!item.is_number()) items()[result.size()].expected("a number");
    result.push_back(item.get<double>());
  }
  return result;
}

Vec2 JsonValue::vec2() const {
  return Vec2(numbers(2).data());
}

Vec3 JsonValue::vec3() const {
  return Vec3(numbers(3).data());
}

Unit JsonValue::unit() const {
  const std::string name = lower(trim(text()));
  if (name.empty()) return Unit::unknown;
  if (const auto known = unit_from_symbol(name)) return *known;
  expected("one of um, mm, cm, m, in and ft");
}

void JsonValue::require_version(int newest) const {
  const JsonValue version = at("version");
  const double value = version.number();
  if (value < 1 || value != std::floor(value)) version.expected("a whole number from 1");
  if (value <= newest) return;
  throw UnsupportedError(*file_, version.place(),
                         "version " + exact(value) + " needs a newer wm; this one reads version " +
                             std::to_string(newest));
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string json_numbers(const std::vector<double>& numbers) {
  std::string text = "[";
  for (const double number : numbers)
    text.append(text.size() > 1 ? ", " : "").append(exact(number));
  return text + "]";
}

}  // namespace wm::io::detail
