#pragma once
// JSON input whose every fault is an InputError with file and place.

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::io::detail {

/// A value in a JsonDocument, which must outlive it. It knows its place: `views[1].hidden[3]`.
/// Each accessor throws InputError if the value is not of the kind asked for.
class JsonValue {
public:
  JsonValue(const nlohmann::json& value, const std::string& file, std::string place)
      : value_(&value), file_(&file), place_(std::move(place)) {}

  [[nodiscard]] const std::string& place() const { return place_; }
  /// Throws an InputError at this value.
  [[noreturn]] void fail(const std::string& reason) const;

  /// A member that must be there.
  [[nodiscard]] JsonValue at(std::string_view key) const;
  /// A member, unless it is absent or null.
  [[nodiscard]] std::optional<JsonValue> find(std::string_view key) const;
  /// Refuses any other member, since it is likely to be a misspelt one.
  void allow_only(std::initializer_list<std::string_view> allowed) const;
  /// The names of the members.
  [[nodiscard]] std::vector<std::string> keys() const;
  /// The items of a list.
  [[nodiscard]] std::vector<JsonValue> items() const;
  /// The items of a member that is a list; none if it is absent.
  [[nodiscard]] std::vector<JsonValue> items_of(std::string_view key) const;

  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;
  /// A finite number.
  [[nodiscard]] double number() const;
  /// A whole number below `end`.
  [[nodiscard]] std::size_t index(std::size_t end) const;
  /// A list of finite numbers, of this length if one is given.
  [[nodiscard]] std::vector<double> numbers(std::optional<std::size_t> count = {}) const;
  [[nodiscard]] Vec2 vec2() const;
  [[nodiscard]] Vec3 vec3() const;
  /// A unit, from its symbol.
  [[nodiscard]] Unit unit() const;

  /// Checks the member `version`. \throws UnsupportedError if it is newer than `newest`.
  void require_version(int newest = 1) const;

private:
  [[noreturn]] void expected(const std::string& what) const;

  const nlohmann::json* value_;
  const std::string* file_;
  std::string place_;
};

/// Parsed JSON, in any encoding that decode_text() knows. Comments are allowed; a repeated key,
/// nesting past `nesting` and more than eight million values are refused.
class JsonDocument {
public:
  /// \throws InputError with line and column.
  JsonDocument(std::string_view bytes, std::string file, std::size_t nesting = 64);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;
  ~JsonDocument();

  [[nodiscard]] JsonValue root() const { return {*root_, file_, ""}; }

private:
  std::string file_;
  std::unique_ptr<nlohmann::json> root_;
};

/// The text as a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] std::string json_string(std::string_view text);

/// `[1, 2.5]`, at full precision.
[[nodiscard]] std::string json_numbers(const std::vector<double>& numbers);

}  // namespace wm::io::detail
