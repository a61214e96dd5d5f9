#pragma once
// A printed page with two views of a plate, 60 by 40 by 10, at any scale.

#include <gmock/gmock.h>

#include <algorithm>

#include "printed_page.hpp"

namespace wm::test {

class PlatePage : public PrintedPage {
public:
  /// `size` is the length on paper of the plate's unit.
  explicit PlatePage(double size = 1) : size_(size) {
    frame(io::Angle::third);
    rectangle(face(0, 0), face(60, 40));
    rectangle(edge(0, 0), edge(60, 10));
  }

  /// A point of the front view, and of the top view above it.
  [[nodiscard]] Vec2 face(double x, double z) const { return Vec2(50, 70) + size_ * Vec2(x, z); }
  [[nodiscard]] Vec2 edge(double x, double y) const { return face(x, 40 + y) + Vec2(0, 20); }

  /// A dimension in the given row below the front view.
  void length(double from, double to, int row, const std::string& figure) {
    const double level = face(0, 0).y() - 9 * row;
    dimension(face(from, 0), face(to, 0), level);
    if (!figure.empty()) text({face((from + to) / 2, 0).x() - 3, level + 1}, figure);
  }

  void hole(double x, double z, double diameter, double width = thick) {
    circle(face(x, z), size_ * diameter / 2, width);
  }

  /// A leader to a circle, with the lines of its note on a shoulder beside the view.
  void note(double x, double z, double diameter, const std::vector<std::string>& lines) {
    const Vec2 way = Vec2(4, 1).normalized();
    const Vec2 tip = face(x, z) + size_ * diameter / 2 * way;
    const Vec2 knee = tip + (face(60, 0).x() + 15 - tip.x()) / way.x() * way;
    arrow(knee, tip);
    thin_lines({knee, knee + Vec2(35, 0)});
    for (std::size_t i = 0; i < lines.size(); ++i)
      text(knee + Vec2(1, 1 + 4.5 * static_cast<double>(lines.size() - 1 - i)), lines[i]);
  }

private:
  double size_;
};

inline const View& view_named(const io::Reading& reading, std::string_view name) {
  const std::vector<View>& views = reading.drawing.views;
  return views.at(std::ranges::find(views, name, &View::name) - views.begin());
}

inline double width_of(const io::Reading& reading) {
  return bounds(view_named(reading, "front")).sizes().x();
}

inline std::vector<double> diameters_in(const View& view) {
  std::vector<double> diameters;
  diameters.reserve(view.curves.size());
  for (const Curve& curve : view.curves) diameters.push_back(2 * std::get<Arc>(curve.shape).radius);
  std::ranges::sort(diameters);
  return diameters;
}

inline auto mentions(const std::string& text) {
  return testing::Contains(testing::HasSubstr(text));
}

}  // namespace wm::test
