#pragma once
// An A4 page as a CAD program prints it: every kind of ink is a plain stroke or a fill.

#include <string>
#include <vector>

#include "wm/io/reading.hpp"

namespace wm::test {

class PrintedPage {
public:
  static constexpr double thick = 0.5;

  /// Annotations get the pen `thin`, which may be the outline's.
  explicit PrintedPage(double thin = 0.25);

  void edges(const std::vector<Vec2>& path) { stroke(path, thick); }
  void thin_lines(const std::vector<Vec2>& path) { stroke(path, thin_); }
  void stroke(const std::vector<Vec2>& path, double width);
  void rectangle(const Vec2& low, const Vec2& high, double width = thick);
  void circle(const Vec2& centre, double radius, double width = thick);
  void text(const Vec2& point, const std::string& text);

  /// A filled head with its tip at the second point, and its shaft.
  void arrow(const Vec2& from, const Vec2& tip);
  /// Between two points on one level, with its line at the height `level`. It has no figure.
  void dimension(const Vec2& from, const Vec2& to, double level);
  /// Two strokes through the centre of a circle.
  void centre_mark(const Vec2& centre, double radius);
  /// Strokes at 45 degrees in a box.
  void hatch(const Vec2& low, const Vec2& high);
  /// A line with an arrow along `sight` at each end.
  void cutting_line(const std::vector<Vec2>& path, const Vec2& sight, const std::string& letter);
  /// The frame, and a title block with a logo and the projection symbol.
  void frame(io::Angle angle);

  [[nodiscard]] io::Reading reading() const;

  io::Sheet sheet;

private:
  void head(const Vec2& tip, const Vec2& direction);

  double thin_;
};

}  // namespace wm::test
