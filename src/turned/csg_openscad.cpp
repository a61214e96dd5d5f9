// A CsgTree as an OpenSCAD program. Arcs stay arcs in the text, so `$fn` alone sets how fine the
// model is.

#include <algorithm>

#include "base/text.hpp"
#include "turned/csg_rules.hpp"

namespace wm::cad {
namespace {

constexpr std::string_view scad_library = R"(
// A contour is a list of [x, y, bulge]. The bulge is the tangent of a quarter of the sweep of the
// arc to the next vertex, or 0 for a line.
function arc(a, b, bulge) =
  bulge == 0 ? [a] :
  let (sweep = 4 * atan(bulge),
       centre = (a + b) / 2 + (1 / bulge - bulge) / 4 * [a.y - b.y, b.x - a.x],
       steps = ceil($fn * abs(sweep) / 360))
  concat([a], [for (i = [1 : 1 : steps - 1]) let (t = sweep * i / steps)
    centre + [[cos(t), -sin(t)], [sin(t), cos(t)]] * (a - centre)]);

function points(contour) =
  [for (i = [0 : len(contour) - 1]) let (a = contour[i], b = contour[(i + 1) % len(contour)])
    each arc([a.x, a.y], [b.x, b.y], a[2])];

module place(origin, x, y) {
  z = cross(x, y);
  multmatrix([for (i = [0 : 2]) [x[i], y[i], z[i], origin[i]]]) children();
}

// Turns a profile of positions and radii about the x axis.
module revolution(profile) {
  rotate([0, 90, 0]) rotate_extrude(convexity = 10)
    polygon([for (p = points(profile)) [max(p.y, 0), p.x]]);
}

module extrusion(outline, length) {
  linear_extrude(height = length, convexity = 10) polygon(points(outline));
}
)";

std::string scad_of(const Vec3& vector) {
  const auto number = [](double value) { return io::detail::rounded(value + 0.0, 12); };
  return "[" + number(vector.x()) + ", " + number(vector.y()) + ", " + number(vector.z()) + "]";
}

std::string scad_of(const Placement& placement) {
  if (placement.x == Vec3::UnitX() && placement.y == Vec3::UnitY()) {
    return placement.origin.isZero(0) ? "" : "translate(" + scad_of(placement.origin) + ") ";
  }
  return "place(" + scad_of(placement.origin) + ", " + scad_of(placement.x) + ", " +
         scad_of(placement.y) + ") ";
}

std::string scad_of(const Contour& contour) {
  constexpr std::size_t per_line = 4;
  std::string text = "[";
  for (std::size_t i = 0; i < contour.size(); ++i) {
    text += i == 0 ? "" : ",";
    text += i % per_line == 0 ? "\n    " : " ";
    text += scad_of(Vec3(contour[i].point.x(), contour[i].point.y(), contour[i].bulge));
  }
  return text + "]";
}

std::string scad_of(const Revolution& revolution) {
  return "  " + scad_of(revolution.placement) + "revolution(" + scad_of(revolution.profile) +
         ");\n";
}

std::string scad_of(const Extrusion& extrusion) {
  return "  " + scad_of(extrusion.placement) + "extrusion(" + scad_of(extrusion.outline) + ", " +
         io::detail::rounded(extrusion.length, 12) + ");\n";
}

}  // namespace

std::string format_openscad(const CsgTree& tree) {
  turned::validate_tree(tree);
  std::string calls;
  std::string modules = "\nmodule body() {\n" + scad_of(tree.body) + "}\n";
  for (std::size_t i = 0; i < tree.features.size(); ++i) {
    const Feature& feature = tree.features[i];
    std::string name = std::string(name_of(feature.kind)) + "_" + std::to_string(i + 1);
    std::ranges::replace(name, ' ', '_');
    // The names of dimensions may come from a file, and must not end the comment.
    std::string comment = describe(feature);
    std::ranges::replace_if(
        comment, [](unsigned char c) { return c < ' '; }, ' ');
    calls.append("  ").append(name).append("();\n");
    modules.append("\n// ").append(comment).append("\nmodule ").append(name).append("() {\n");
    for (const Primitive& tool : feature.tools)
      modules += std::visit([](const auto& leaf) { return scad_of(leaf); }, tool);
    modules += "}\n";
  }
  const std::string unit =
      tree.unit == Unit::unknown ? "" : " Lengths are in " + std::string(symbol(tree.unit)) + ".";
  // Without render(), the preview flickers where the mouth of a bore lies in a face of the body.
  return "// A turned part: its body, minus its features." + unit + "\n$fn = 96;\n\n" +
         scad_of(tree.placement) + "render(convexity = 10) difference() {\n  body();\n" + calls +
         "}\n" + modules + std::string(scad_library);
}

}  // namespace wm::cad
