#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/drawing/sheet_plan.hpp"
#include "formats/svg/markup.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::io {

std::string format_svg(const Drawing& drawing, Angle angle) {
  using detail::rounded;
  constexpr int digits = 15;
  const detail::SheetPlan plan = detail::plan_sheet(drawing, angle);
  const Eigen::Affine2d map =
      detail::map_onto({-plan.box.min().x(), plan.box.max().y()}, {1, 0}, {0, -1});
  const std::string width = rounded(plan.box.sizes().x(), digits);
  const std::string height = rounded(plan.box.sizes().y(), digits);
  // SVG has no other units. Without a size, a viewer fits the sheet to its window.
  const bool sized = drawing.unit == Unit::millimetre || drawing.unit == Unit::centimetre ||
                     drawing.unit == Unit::inch;
  const std::string unit(symbol(drawing.unit));

  std::string svg =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"";
  if (sized) svg += " width=\"" + width + unit + "\" height=\"" + height + unit + "\"";
  svg += " viewBox=\"0 0 " + width + " " + height + "\" fill=\"none\" stroke-linecap=\"round\">\n";
  const std::string dash = rounded(plan.dash);
  if (!plan.hatches.empty()) {
    svg +=
        R"svg(<defs><pattern id="section" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" width=")svg" +
        dash + "\" height=\"" + dash + "\"><path d=\"M0 0V" + dash +
        R"(" stroke="black" stroke-width=")" + rounded(plan.dash / 8) + "\"/></pattern></defs>\n";
  }
  for (const Hatch& hatch : plan.hatches) {
    svg += R"svg(<path fill="url(#section)" fill-rule="evenodd" d=")svg" +
           detail::path_data(hatch, map, digits) + "\"/>\n";
  }
  for (const auto& [name, kind, shapes] : plan.layers) {
    std::vector<std::string> dashes;
    for (const double length : detail::pattern_for(kind, plan.dash))
      dashes.push_back(rounded(std::abs(length)));
    svg += "<g id=\"" + name + R"(" stroke="black" stroke-width=")" +
           rounded(plan.dash / (dashes.empty() ? 6 : 12));
    svg +=
        dashes.empty() ? "\">\n" : "\" stroke-dasharray=\"" + detail::joined(dashes, " ") + "\">\n";
    for (const Shape& shape : shapes)
      svg += "  <path d=\"" + detail::path_data({&shape, 1}, map, digits) + "\"/>\n";
    svg += "</g>\n";
  }
  return svg + "</svg>\n";
}

}  // namespace wm::io
