#pragma once
// The JSON form of the small types that solids and stages are made of, in both directions.

#include <array>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/json.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm::io::detail {

// Writing. Each json_of() gives JSON text on one line.

[[nodiscard]] std::string json_of(bool value);
[[nodiscard]] std::string json_of(double value);
[[nodiscard]] std::string json_of(std::size_t value);
[[nodiscard]] std::string json_of(std::uint32_t value);
[[nodiscard]] std::string json_of(const Vec2& point);
[[nodiscard]] std::string json_of(const Vec3& point);
[[nodiscard]] std::string json_of(const Segment& segment);
[[nodiscard]] std::string json_of(const Plane& plane);
[[nodiscard]] std::string json_of(HalfEdge half);
[[nodiscard]] std::string json_of(FaceSide side);
[[nodiscard]] std::string json_of(Unit unit);
std::string json_of(const char*) = delete;  // It would pass for a bool; use json_string().

template <class Tag>
[[nodiscard]] std::string json_of(Id<Tag> id) {
  return id.valid() ? std::to_string(id.index()) : "null";
}

/// A list on one line, with `format` giving the JSON of each item.
template <class Items, class Format>
[[nodiscard]] std::string json_list(const Items& items, const Format& format) {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() > 1 ? ", " : "").append(format(item));
  return text + ']';
}

template <class T>
[[nodiscard]] std::string json_of(const std::array<T, 2>& pair) {
  return '[' + json_of(pair[0]) + ", " + json_of(pair[1]) + ']';
}

template <class T>
[[nodiscard]] std::string json_of(const std::vector<T>& items) {
  return json_list(items, [](const T& item) { return json_of(item); });
}

/// Lines between brackets, indented and separated by commas.
[[nodiscard]] std::string json_indented(char open, const std::vector<std::string>& lines,
                                        char close);

/// A list with one item to a line, which is easy to edit and to compare.
template <class Items, class Format>
[[nodiscard]] std::string json_lines(const Items& items, const Format& format) {
  std::vector<std::string> lines;
  lines.reserve(items.size());
  for (const auto& item : items) lines.push_back(format(item));
  return json_indented('[', lines, ']');
}

template <class Items>
[[nodiscard]] std::string json_lines(const Items& items) {
  return json_lines(items, [](const auto& item) { return json_of(item); });
}

/// A key and the JSON text of its value.
struct JsonMember {
  std::string_view key;
  std::string value;
};

/// An object on one line.
[[nodiscard]] std::string json_object(const std::vector<JsonMember>& members);

/// An object with one member to a line.
[[nodiscard]] std::string json_block(const std::vector<JsonMember>& members);

/// A whole file: `format`, `version`, then the members.
[[nodiscard]] std::string json_file(std::string_view format, std::vector<JsonMember> members,
                                    int version = 1);

// Reading.

/// The `end` of an index into a list that is in another file.
inline constexpr std::size_t any_index = std::numeric_limits<std::uint32_t>::max();

/// The member `format` of a file, or an empty string.
[[nodiscard]] std::string format_name(const JsonValue& root);

[[nodiscard]] Vec3 point_from(const JsonValue& value);
[[nodiscard]] Segment segment_from(const JsonValue& value);
[[nodiscard]] Plane plane_from(const JsonValue& value);
[[nodiscard]] FaceSide face_side_from(const JsonValue& value, std::size_t face_count);
[[nodiscard]] std::vector<Loop> loops_from(const JsonValue& value, std::size_t edge_count);
/// A number that is not negative.
[[nodiscard]] double measure_from(const JsonValue& value);
/// The two items of a list.
[[nodiscard]] std::vector<JsonValue> pair_from(const JsonValue& value);
/// The position of the value, which is text, among `names`.
[[nodiscard]] std::size_t choice_from(const JsonValue& value,
                                      std::span<const std::string_view> names);
/// A member that is false if it is absent.
[[nodiscard]] bool flag_in(const JsonValue& object, std::string_view key);
/// The member `unit`, which may be absent.
[[nodiscard]] Unit unit_in(const JsonValue& object);

/// A member that is an index below `end`.
template <class Index>
[[nodiscard]] Index id_in(const JsonValue& object, std::string_view key, std::size_t end) {
  return Index{object.at(key).index(end)};
}

/// The same, or the index of nothing if the member is absent or null.
template <class Index>
[[nodiscard]] Index optional_id_in(const JsonValue& object, std::string_view key, std::size_t end) {
  return object.find(key) ? id_in<Index>(object, key, end) : Index{};
}

/// Appends what `read` makes of each value.
template <class T, class Read>
void read_each(std::vector<T>& list, const std::vector<JsonValue>& values, const Read& read) {
  list.reserve(list.size() + values.size());
  for (const JsonValue& value : values) list.push_back(read(value));
}

/// Indices below `end`.
template <class Index>
[[nodiscard]] std::vector<Index> ids_from(const std::vector<JsonValue>& values, std::size_t end) {
  std::vector<Index> ids;
  read_each(ids, values, [&](const JsonValue& value) { return Index{value.index(end)}; });
  return ids;
}

}  // namespace wm::io::detail
