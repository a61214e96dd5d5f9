#include "formats/svg/page.hpp"

#include <algorithm>
#include <array>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/units.hpp"

namespace wm::io::detail {
namespace {

// ISO A4 to A0 and ANSI A to E, in millimetres, and how nearly a page must be one.
constexpr std::array<std::array<double, 2>, 10> paper_sizes{{{210, 297},
                                                             {297, 420},
                                                             {420, 594},
                                                             {594, 841},
                                                             {841, 1189},
                                                             {216, 279},
                                                             {279, 432},
                                                             {432, 559},
                                                             {559, 864},
                                                             {864, 1118}}};
constexpr double paper_slack = 2;

bool is_real(const std::optional<SvgLength>& length) {
  return length && length->value > 0 && !length->unit.empty() &&
         std::ranges::count(std::array<std::string_view, 6>{"mm", "cm", "in", "pt", "pc", "q"},
                            lower(length->unit)) > 0;
}

bool is_paper(const Vec2& size) {
  return std::ranges::any_of(paper_sizes, [&](const auto& paper) {
    return std::abs(size.minCoeff() - paper[0]) <= paper_slack &&
           std::abs(size.maxCoeff() - paper[1]) <= paper_slack;
  });
}

}  // namespace

SvgPage measure_page(const SvgElement& root, const SvgDocument::Maker& maker,
                     std::optional<Unit> unit) {
  const Box2 box = root.view_box();
  const std::optional<SvgLength> side =
      is_real(root.length("width")) ? root.length("width") : root.length("height");
  SvgPage page{.window = root.pair("width", "height").cwiseMax(0)};
  // A side that is missing follows from the other, by the shape of the view box.
  if (!box.isEmpty() && page.window.minCoeff() == 0) {
    const double zoom = page.window.cwiseQuotient(box.sizes()).maxCoeff();
    page.window = (zoom > 0 ? zoom : 1) * box.sizes();
  }
  page.viewport = box.isEmpty() ? page.window : Vec2(box.sizes());
  Vec2 size = page.window;
  double scale = 1;
  if (is_real(side)) {
    page.unit = unit_from_symbol(lower(side->unit)).value_or(Unit::millimetre);
    scale = 1 / SvgLength{1, symbol(page.unit)}.pixels();
    page.printed = matches("pt", side->unit) && is_paper(scale * size);
  } else if (maker.pixels_per_inch > 0 && !unit) {
    page.unit = Unit::millimetre;
    scale = millimetres_in(Unit::inch) / maker.pixels_per_inch;
    page.warning =
        "The page's size is in pixels. They were taken as " + rounded(maker.pixels_per_inch) +
        " to the inch, as " + std::string(maker.name) +
        " has them. To read the numbers as they are written, give their unit with --unit.";
  } else {
    size = page.viewport;
    if (!unit)
      page.warning =
          "The page has no size in a real unit, so its numbers were read as they are written. Give "
          "their unit with --unit.";
  }
  page.map = map_onto({0, 0}, {scale, 0}, {0, -scale}) * root.transform() * root.fitted_into(size);
  if (size.minCoeff() > 0) page.edges = Box2(Vec2(0, -scale * size.y()), Vec2(scale * size.x(), 0));
  return page;
}

}  // namespace wm::io::detail
