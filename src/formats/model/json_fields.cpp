#include "formats/model/json_fields.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "formats/model/mesh_text.hpp"

namespace wm::io::detail {
namespace {

// Half-edges and face sides are both an index and a direction: [7, 1] or [7, -1].
std::string json_directed(std::uint32_t index, bool forward) {
  return '[' + std::to_string(index) + (forward ? ", 1]" : ", -1]");
}

bool is_forward(const JsonValue& direction) {
  if (std::abs(direction.number()) != 1) direction.fail("a direction is 1 or -1");
  return direction.number() > 0;
}

std::string json_member(const JsonMember& member) {
  return '"' + std::string(member.key) + "\": " + member.value;
}

}  // namespace

std::string json_of(bool value) {
  return value ? "true" : "false";
}

std::string json_of(double value) {
  return std::isfinite(value) ? exact(value) : "null";
}

std::string json_of(std::size_t value) {
  return std::to_string(value);
}

std::string json_of(std::uint32_t value) {
  return std::to_string(value);
}

std::string json_of(const Vec2& point) {
  return json_numbers({point.x(), point.y()});
}

std::string json_of(const Vec3& point) {
  return json_numbers({point.x(), point.y(), point.z()});
}

std::string json_of(const Segment& segment) {
  return json_of(std::array{segment.from, segment.to});
}

std::string json_of(const Plane& plane) {
  return json_object({{"normal", json_of(plane.normal)}, {"offset", json_of(plane.offset)}});
}

std::string json_of(HalfEdge half) {
  return json_directed(half.edge.index(), !half.reversed);
}

std::string json_of(FaceSide side) {
  return json_directed(side.face.index(), side.front);
}

std::string json_of(Unit unit) {
  return unit == Unit::unknown ? "null" : json_string(symbol(unit));
}

std::string json_indented(char open, const std::vector<std::string>& lines, char close) {
  std::string text(1, open);
  for (const std::string& line : lines) {
    text += text.size() > 1 ? ",\n  " : "\n  ";
    for (const char c : line) {
      text += c;
      if (c == '\n') text += "  ";
    }
  }
  if (!lines.empty()) text += '\n';
  return text + close;
}

std::string json_object(const std::vector<JsonMember>& members) {
  std::string text = json_list(members, json_member);
  text.front() = '{';
  text.back() = '}';
  return text;
}

std::string json_block(const std::vector<JsonMember>& members) {
  std::vector<std::string> lines(members.size());
  std::ranges::transform(members, lines.begin(), json_member);
  return json_indented('{', lines, '}');
}

std::string json_file(std::string_view format, std::vector<JsonMember> members, int version) {
  members.insert(members.begin(),
                 {{"format", json_string(format)}, {"version", std::to_string(version)}});
  return json_block(members) + '\n';
}

std::string format_name(const JsonValue& root) {
  const auto format = root.find("format");
  return format ? format->text() : "";
}

Vec3 point_from(const JsonValue& value) {
  Vec3 point = value.vec3();
  if (!is_usable_point(point)) value.fail("a coordinate is too large");
  return point;
}

Segment segment_from(const JsonValue& value) {
  const auto ends = pair_from(value);
  return {point_from(ends[0]), point_from(ends[1])};
}

Plane plane_from(const JsonValue& value) {
  value.allow_only({"normal", "offset"});
  const JsonValue normal = value.at("normal");
  if (!(std::abs(normal.vec3().norm() - 1) <= 1e-6)) normal.fail("a normal must have length 1");
  return {normal.vec3(), value.at("offset").number()};
}

FaceSide face_side_from(const JsonValue& value, std::size_t face_count) {
  const auto pair = pair_from(value);
  return {FaceId{pair[0].index(face_count)}, is_forward(pair[1])};
}

std::vector<Loop> loops_from(const JsonValue& value, std::size_t edge_count) {
  std::vector<Loop> loops;
  for (const JsonValue& loop : value.items()) {
    read_each(loops.emplace_back(), loop.items(), [&](const JsonValue& half) {
      const auto pair = pair_from(half);
      return HalfEdge{EdgeId{pair[0].index(edge_count)}, !is_forward(pair[1])};
    });
    if (loops.back().empty()) loop.fail("a loop needs edges");
  }
  if (loops.empty()) value.fail("a face needs an outline");
  return loops;
}

double measure_from(const JsonValue& value) {
  if (value.number() < 0) value.fail("must not be negative");
  return value.number();
}

std::vector<JsonValue> pair_from(const JsonValue& value) {
  auto items = value.items();
  if (items.size() != 2) value.fail("expected 2 items, found " + std::to_string(items.size()));
  return items;
}

std::size_t choice_from(const JsonValue& value, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, value.text());
  if (found == names.end()) {
    value.fail("expected one of " + json_list(names, excerpt) + ", found " + excerpt(value.text()));
  }
  return static_cast<std::size_t>(found - names.begin());
}

bool flag_in(const JsonValue& object, std::string_view key) {
  const auto flag = object.find(key);
  return flag && flag->boolean();
}

Unit unit_in(const JsonValue& object) {
  const auto unit = object.find("unit");
  return unit ? unit->unit() : Unit::unknown;
}

}  // namespace wm::io::detail
