// A CsgTree as JSON, and back. docs/turned.md describes the format.

#include "base/text.hpp"
#include "formats/json.hpp"
#include "turned/csg_rules.hpp"

namespace wm::cad {
namespace {

using io::detail::json_numbers;
using io::detail::json_string;
using io::detail::JsonValue;

// `[a, b]` with one item on each line, `depth` levels in.
template <class Items, class Write>
std::string json_lines(const Items& items, std::size_t depth, const Write& write) {
  std::string text = "[";
  for (const auto& item : items)
    text += (text.size() > 1 ? ",\n" : "\n") + std::string(2 * depth + 2, ' ') + write(item);
  return text + (items.empty() ? "]" : "\n" + std::string(2 * depth, ' ') + "]");
}

std::string json_of(const Placement& placement) {
  const auto numbers = [](const Vec3& v) {
    return json_numbers({v.x() + 0.0, v.y() + 0.0, v.z() + 0.0});
  };
  return R"({"origin": )" + numbers(placement.origin) + R"(, "x": )" + numbers(placement.x) +
         R"(, "y": )" + numbers(placement.y) + "}";
}

std::string json_of(const Contour& contour) {
  std::string text;
  for (const auto& [point, bulge] : contour) {
    std::vector<double> numbers{point.x(), point.y()};
    if (bulge != 0) numbers.push_back(bulge);
    text += (text.empty() ? "" : ", ") + json_numbers(numbers);
  }
  return "[" + text + "]";
}

std::string json_of(const Revolution& revolution) {
  return R"({"type": "revolution", "placement": )" + json_of(revolution.placement) +
         R"(, "profile": )" + json_of(revolution.profile) + "}";
}

std::string json_of(const Extrusion& extrusion) {
  return R"({"type": "extrusion", "placement": )" + json_of(extrusion.placement) +
         R"(, "outline": )" + json_of(extrusion.outline) + R"(, "length": )" +
         io::detail::exact(extrusion.length) + "}";
}

std::string json_of(const Feature& feature) {
  const auto dimension = [](const Dimension& d) {
    return R"({"name": )" + json_string(d.name) + R"(, "value": )" + io::detail::exact(d.value) +
           "}";
  };
  const auto tool = [](const Primitive& primitive) {
    return std::visit([](const auto& leaf) { return json_of(leaf); }, primitive);
  };
  return "{\n      \"kind\": " + json_string(name_of(feature.kind)) +
         ",\n      \"letter\": " + json_string(letter_of(feature.kind)) +
         ",\n      \"dimensions\": " + json_lines(feature.dimensions, 3, dimension) +
         ",\n      \"tools\": " + json_lines(feature.tools, 3, tool) + "\n    }";
}

Placement placement_in(const JsonValue& owner) {
  const auto value = owner.find("placement");
  if (!value) return {};
  value->allow_only({"origin", "x", "y"});
  return {value->at("origin").vec3(), value->at("x").vec3(), value->at("y").vec3()};
}

Contour contour_from(const JsonValue& value) {
  Contour contour;
  for (const JsonValue& item : value.items()) {
    const std::vector<double> numbers = item.numbers();
    if (numbers.size() != 2 && numbers.size() != 3)
      item.fail("a vertex is [x, y] or [x, y, bulge]");
    contour.push_back({{numbers[0], numbers[1]}, numbers.size() == 3 ? numbers[2] : 0});
  }
  return contour;
}

Primitive primitive_from(const JsonValue& value) {
  const std::string type = value.at("type").text();
  if (type == "revolution") {
    value.allow_only({"type", "placement", "profile"});
    return Revolution{placement_in(value), contour_from(value.at("profile"))};
  }
  if (type != "extrusion") value.at("type").fail(R"(it must be "revolution" or "extrusion")");
  value.allow_only({"type", "placement", "outline", "length"});
  return Extrusion{placement_in(value), contour_from(value.at("outline")),
                   value.at("length").number()};
}

Feature feature_from(const JsonValue& value) {
  value.allow_only({"kind", "letter", "dimensions", "tools"});
  const std::string name = value.at("kind").text();
  const auto kind = turned::kind_named(name);
  if (!kind)
    value.at("kind").fail("there is no kind of feature called " + io::detail::excerpt(name));
  Feature feature{.kind = *kind};
  for (const JsonValue& item : value.items_of("dimensions")) {
    item.allow_only({"name", "value"});
    feature.dimensions.push_back({item.at("name").text(), item.at("value").number()});
  }
  for (const JsonValue& item : value.at("tools").items())
    feature.tools.push_back(primitive_from(item));
  return feature;
}

}  // namespace

std::string format_json(const CsgTree& tree) {
  turned::validate_tree(tree);
  std::string text = "{\n  \"version\": 1,\n";
  if (tree.unit != Unit::unknown) text += "  \"unit\": " + json_string(symbol(tree.unit)) + ",\n";
  return text + "  \"placement\": " + json_of(tree.placement) +
         ",\n  \"body\": " + json_of(tree.body) + ",\n  \"features\": " +
         json_lines(tree.features, 1, [](const Feature& feature) { return json_of(feature); }) +
         "\n}\n";
}

CsgTree parse_csg(std::string_view text, const std::string& file) {
  const io::detail::JsonDocument document(text, file);
  const JsonValue root = document.root();
  root.require_version();
  root.allow_only({"version", "unit", "placement", "body", "features"});
  const Primitive body = primitive_from(root.at("body"));
  if (!std::holds_alternative<Revolution>(body))
    root.at("body").fail("the body must be a revolution");
  CsgTree tree{placement_in(root), std::get<Revolution>(body)};
  if (const auto unit = root.find("unit")) tree.unit = unit->unit();
  for (const JsonValue& item : root.items_of("features"))
    tree.features.push_back(feature_from(item));
  turned::validate_tree(tree, file);
  return tree;
}

}  // namespace wm::cad
