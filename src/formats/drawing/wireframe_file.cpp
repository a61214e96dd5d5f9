#include "wm/io/wireframe_file.hpp"

#include "base/text.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/json.hpp"

namespace wm::io {

bool is_wireframe(std::string_view bytes) {
  try {
    if (detail::looks_like_dxf(bytes))
      return detail::parse_dxf_wireframe(bytes, "", {}).has_value();
    // Most files are drawings, and are spared a second parse.
    if (!detail::is_wide(bytes) && bytes.find("\"wireframe\"") == bytes.npos) return false;
    const detail::JsonDocument document(bytes, "");
    return document.root().find("wireframe") && !document.root().find("views");
  } catch (const InputError&) {
    return false;
  }
}

PseudoWireframe parse_wireframe(std::string_view bytes, const std::string& file,
                                const ReadOptions& options) {
  if (detail::looks_like_dxf(bytes)) {
    const auto lines = detail::parse_dxf_wireframe(bytes, file, options);
    if (!lines) throw InputError(file, "", "its lines are no 3D wireframe of straight edges");
    PseudoWireframe wireframe =
        detail::naming_file(file, [&] { return make_wireframe(lines->edges, options.tolerance); });
    wireframe.unit = lines->unit;
    return wireframe;
  }
  const detail::JsonDocument document(bytes, file, options.limits.nesting);
  const detail::JsonValue root = document.root();
  root.require_version();
  const std::vector<detail::JsonValue> items = root.at("wireframe").items();
  if (items.empty()) root.at("wireframe").fail("it has no edges");
  detail::EntityCount(file, options.limits).add(items.size());
  std::vector<Segment> edges;
  for (const detail::JsonValue& item : items) {
    const std::vector<double> ends = item.numbers(6);
    edges.push_back({Vec3(ends.data()), Vec3(ends.data() + 3)});
  }
  std::optional<Tolerance> tolerance = options.tolerance;
  if (const auto own = root.find("tolerance"); own && !tolerance) tolerance = own->number();
  const auto unit = root.find("unit");

  PseudoWireframe wireframe =
      detail::naming_file(file, [&] { return make_wireframe(edges, tolerance); });
  wireframe.unit = options.unit.value_or(unit ? unit->unit() : Unit::unknown);
  return wireframe;
}

PseudoWireframe read_wireframe(const std::filesystem::path& path, const ReadOptions& options) {
  return parse_wireframe(read_file(path, options.limits.file_bytes), path.string(), options);
}

std::string format_json(const PseudoWireframe& wireframe) {
  std::string text = "{\n  \"version\": 1,\n";
  if (wireframe.unit != Unit::unknown) {
    text += "  \"unit\": " + detail::json_string(symbol(wireframe.unit)) + ",\n";
  }
  if (wireframe.tolerance > 0)
    text += "  \"tolerance\": " + detail::exact(wireframe.tolerance) + ",\n";
  text += "  \"wireframe\": [";
  for (const WireEdge& edge : wireframe.edges) {
    const Vec3& a = wireframe.vertices[edge.from].point;
    const Vec3& b = wireframe.vertices[edge.to].point;
    text += text.back() == '[' ? "\n    " : ",\n    ";
    text += detail::json_numbers({a.x(), a.y(), a.z(), b.x(), b.y(), b.z()});
  }
  return text + "]\n}\n";
}

}  // namespace wm::io
