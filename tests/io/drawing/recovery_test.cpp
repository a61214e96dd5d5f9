// Circles that were saved as chords, and hidden lines that were saved as dashes.

#include <algorithm>
#include <random>

#include "reading_helpers.hpp"

namespace wm::test {
namespace {

// A plate of 60 by 40 by 10: its front view, and above that its top view, centred on (30, 50).
class PlateSheet {
public:
  PlateSheet() {
    path({{0, 0}, {60, 0}, {60, 10}, {0, 10}, {0, 0}});
    path({{0, 30}, {60, 30}, {60, 70}, {0, 70}, {0, 30}});
  }

  void path(const std::vector<Vec2>& points, io::LineKind kind = io::LineKind::visible) {
    for (std::size_t i = 1; i < points.size(); ++i)
      sheet.marks.push_back({Straight{points[i - 1], points[i]}, kind});
  }

  static Vec2 on_circle(double share) { return point_at(Arc{{30, 50}, 8}, share); }

  [[nodiscard]] View view(std::size_t number) const {
    return io::interpret(sheet).readings.front().drawing.views.at(number);
  }

  io::Sheet sheet;
};

TEST(Recovery, ChordsOfAnyNumberAndOrderAreACircle) {
  std::mt19937 random(1);
  for (const int chords : {8, 9, 12, 17, 25, 64, 181}) {
    PlateSheet plate;
    for (const double x : {22, 38}) plate.path({{x, 0}, {x, 10}}, io::LineKind::hidden);
    for (int i = 0; i < chords; ++i) {
      const int flip = static_cast<int>(random() % 2);
      plate.path({PlateSheet::on_circle(1.0 * (i + flip) / chords),
                  PlateSheet::on_circle(1.0 * (i + 1 - flip) / chords)});
    }
    std::ranges::shuffle(plate.sheet.marks, random);
    const View top = plate.view(1);
    ASSERT_EQ(top.curves.size(), 1U) << chords;
    EXPECT_NEAR(std::get<Arc>(top.curves[0].shape).radius, 8, 1e-6) << chords;
  }
}

TEST(Recovery, APolygonWhoseCornersShowElsewhereStays) {
  for (const int sides : {8, 12, 16}) {
    PlateSheet plate;
    for (int i = 0; i < sides; ++i) {
      const Vec2 corner = PlateSheet::on_circle(1.0 * i / sides);
      plate.path({corner, PlateSheet::on_circle((i + 1.0) / sides)});
      plate.path({{corner.x(), 0}, {corner.x(), 10}}, io::LineKind::hidden);
    }
    EXPECT_THAT(plate.view(1).curves, testing::IsEmpty()) << sides;
  }
}

TEST(Recovery, HiddenLinesOfTwoDashesAreJoined) {
  for (const auto& [dash, gap] : {std::pair(2.5, 2.5), {4.0, 2.0}, {4.5, 3.0}}) {
    PlateSheet plate;
    plate.sheet.marks.push_back({CurveShape(Arc{{30, 50}, 8})});
    for (const double x : {22, 38}) {
      plate.path({{x, 0}, {x, dash}});
      plate.path({{x, dash + gap}, {x, std::min(2 * dash + gap, 10.0)}});
    }
    const View front = plate.view(0);
    const auto is_whole = [](const Line& line) {
      return line.visibility == Visibility::hidden &&
             std::abs((line.to - line.from).norm() - 10) < 1e-6;
    };
    EXPECT_EQ(std::ranges::count_if(front.lines, is_whole), 2) << dash;
  }
}

TEST(Recovery, StraightDashesRoundACircleAreAHiddenCircle) {
  PlateSheet plate;
  for (const double x : {22, 38}) plate.path({{x, 0}, {x, 5}}, io::LineKind::hidden);
  plate.path({{22, 5}, {38, 5}}, io::LineKind::hidden);
  for (int i = 0; i < 14; ++i)
    plate.path({PlateSheet::on_circle(i / 14.0), PlateSheet::on_circle((i + 0.7) / 14)});
  const View top = plate.view(1);
  ASSERT_EQ(top.curves.size(), 1U);
  EXPECT_EQ(top.curves[0].visibility, Visibility::hidden);
  EXPECT_EQ(std::get<Arc>(top.curves[0].shape).sweep, full_turn);
}

TEST(Recovery, ARowOfUnitsInATableGivesTheUnit) {
  const std::string lines = "front,0,0,3,0\ntop,0,0,3,0\n";
  EXPECT_EQ(
      likeliest_reading("view,x1,y1,x2,y2\n-,[in],inch,(in),in\n" + lines, "a.csv").drawing.unit,
      Unit::inch);
  EXPECT_EQ(likeliest_reading("view,x1（inch）,y1,x2,y2\n" + lines, "a.csv").drawing.unit,
            Unit::inch);
  EXPECT_THAT(refusal_of("view,x1,y1,x2,y2\n,mm,cm,mm,cm\n" + lines, "a.csv"),
              testing::HasSubstr("line 2: the columns have different units"));
}

}  // namespace
}  // namespace wm::test
