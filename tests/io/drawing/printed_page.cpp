#include "printed_page.hpp"

#include <algorithm>

namespace wm::test {
namespace {

io::Mark printed_mark(io::Shape shape, double width) {
  return {.shape = std::move(shape), .pen = "black " + std::to_string(width), .width = width};
}

}  // namespace

PrintedPage::PrintedPage(double thin) : thin_(thin) {
  sheet.unit = Unit::millimetre;
  sheet.paper = Box2(Vec2::Zero(), Vec2(297, 210));
}

void PrintedPage::stroke(const std::vector<Vec2>& path, double width) {
  for (std::size_t k = 1; k < path.size(); ++k)
    sheet.marks.push_back(printed_mark(io::Straight{path[k - 1], path[k]}, width));
}

void PrintedPage::rectangle(const Vec2& low, const Vec2& high, double width) {
  stroke({low, {high.x(), low.y()}, high, {low.x(), high.y()}, low}, width);
}

void PrintedPage::circle(const Vec2& centre, double radius, double width) {
  sheet.marks.push_back(printed_mark(CurveShape(Arc{centre, radius}), width));
}

void PrintedPage::text(const Vec2& point, const std::string& text) {
  sheet.labels.push_back({point, 3, text, Vec2::UnitX(), 2.0 * static_cast<double>(text.size())});
}

void PrintedPage::head(const Vec2& tip, const Vec2& direction) {
  const Vec2 base = tip - 3 * direction;
  const Vec2 side = 0.5 * Vec2(-direction.y(), direction.x());
  const std::vector<Vec2> corners{tip, base + side, base - side, tip};
  for (std::size_t k = 1; k < corners.size(); ++k) {
    sheet.marks.push_back({.shape = io::Straight{corners[k - 1], corners[k]},
                           .kind = io::LineKind::construction,
                           .linetype = "filled",
                           .pen = "black",
                           .filled = true});
  }
}

void PrintedPage::arrow(const Vec2& from, const Vec2& tip) {
  thin_lines({from, tip});
  head(tip, (tip - from).normalized());
}

void PrintedPage::dimension(const Vec2& from, const Vec2& to, double level) {
  const double past = level + std::copysign(2.0, level - from.y());
  for (const Vec2& end : {from, to}) thin_lines({end, {end.x(), past}});
  arrow({from.x(), level}, {to.x(), level});
  head({from.x(), level}, (from - to).normalized());
}

void PrintedPage::centre_mark(const Vec2& centre, double radius) {
  for (const int axis : {0, 1})
    thin_lines(
        {centre - (radius + 2) * Vec2::Unit(axis), centre + (radius + 2) * Vec2::Unit(axis)});
}

void PrintedPage::hatch(const Vec2& low, const Vec2& high) {
  for (int k = -150; k < 150; ++k) {
    const double rise = 2.0 * k + 0.7;  // y = x + rise
    const double from = std::max(low.x(), low.y() - rise);
    const double to = std::min(high.x(), high.y() - rise);
    if (from < to) thin_lines({{from, from + rise}, {to, to + rise}});
  }
}

void PrintedPage::cutting_line(const std::vector<Vec2>& path, const Vec2& sight,
                               const std::string& letter) {
  const std::size_t first = sheet.marks.size();
  thin_lines(path);
  for (std::size_t i = first; i < sheet.marks.size(); ++i) {
    sheet.marks[i].kind = io::LineKind::centre;
    sheet.marks[i].linetype = "12 1 1 1";
  }
  for (const Vec2& end : {path.front(), path.back()}) {
    arrow(end, end + 9 * sight);
    text(end + 13 * sight, letter);
  }
}

void PrintedPage::frame(io::Angle angle) {
  rectangle({10, 10}, {287, 200}, 0.7);
  rectangle({180, 10}, {287, 40});
  edges({{180, 25}, {287, 25}});
  edges({{230, 10}, {230, 40}});
  text({185, 30}, "Bracket");
  // A logo whose two halves line up as well as any views.
  rectangle({185, 13}, {195, 22});
  rectangle({200, 13}, {210, 22});
  edges({{245, 31}, {253, 29}, {253, 37}, {245, 35}, {245, 31}});
  for (const double radius : {2.0, 4.0})
    circle({angle == io::Angle::first ? 260 : 238, 33}, radius);
}

io::Reading PrintedPage::reading() const {
  return io::interpret(sheet).readings.front();
}

}  // namespace wm::test
