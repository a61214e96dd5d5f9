#include "sheet/figures/sharpen.hpp"

#include <random>

#include "plate_page.hpp"

namespace wm::test {
namespace {

using io::detail::figures::Grain;
using io::detail::figures::sharpen;

constexpr Grain grain{0.05, 0.08};
constexpr double sharp = 1e-6;

class Jitter {
public:
  explicit Jitter(unsigned seed) : random_(seed) {}

  double operator()(double value) {
    return value + 0.015 * (static_cast<double>(random_() % 2001) / 1000 - 1);
  }
  Vec2 operator()(const Vec2& point) { return {(*this)(point.x()), (*this)(point.y())}; }

  void shake(Drawing& drawing) {
    for (View& view : drawing.views) {
      for (Line& line : view.lines) line = {(*this)(line.from), (*this)(line.to), line.visibility};
      for (Curve& curve : view.curves) {
        Arc& arc = std::get<Arc>(curve.shape);
        arc = {(*this)(arc.centre), (*this)(arc.radius), arc.start, arc.sweep};
      }
    }
  }

private:
  std::mt19937 random_;
};

View view_of(const std::string& name, const std::vector<std::vector<Vec2>>& paths,
             const std::vector<Arc>& arcs = {}) {
  View view{name, *standard_frame(name)};
  for (const std::vector<Vec2>& path : paths) {
    for (std::size_t i = 1; i < path.size(); ++i) view.lines.push_back({path[i - 1], path[i]});
  }
  for (const Arc& arc : arcs) view.curves.push_back({arc});
  return view;
}

const Arc& arc_in(const View& view, std::size_t i) {
  return std::get<Arc>(view.curves.at(i).shape);
}

// A lug: a level and a sloping line touch an arc, and a hole shares its centre.
TEST(Sharpen, TangentsCentresAndViewsAgreeExactly) {
  const Vec2 touch(30 - 6, 10 + 8);
  for (unsigned seed = 0; seed < 20; ++seed) {
    Drawing drawing{{view_of("front", {{touch, {0, 0}, {30, 0}}},
                             {{{30, 10}, 10, 0.75 * full_turn, full_turn / 4 + std::atan2(8, -6)},
                              {{30, 10}, 2.5}}),
                     view_of("bottom", {{{0, 0}, {40, 0}, {40, -5}, {0, -5}, {0, 0}},
                                        {{27.5, 0}, {27.5, -5}}})}};
    Jitter(seed).shake(drawing);
    const std::optional result = sharpen(
        drawing, {{0, {{27.5, 10}, {32.5, 10}}, 5, Vec2(30, 10)}, {1, {{0, 0}, {40, 0}}, 40}},
        grain, {});
    ASSERT_TRUE(result && result->complete) << seed;
    const View& front = drawing.views[0];
    const Arc& round = arc_in(front, 0);
    const Line& slope = front.lines[0];
    EXPECT_EQ(arc_in(front, 1).centre, round.centre);
    EXPECT_NEAR(arc_in(front, 1).radius, 2.5, sharp);
    EXPECT_NEAR(std::abs(cross((slope.to - slope.from).normalized(), round.centre - slope.from)),
                round.radius, sharp);
    EXPECT_NEAR(round.centre.y() - front.lines[1].to.y(), round.radius, sharp);
    EXPECT_LT((point_at(round, 1) - slope.from).norm(), sharp);
    const View& bottom = drawing.views[1];
    EXPECT_NEAR(bounds(bottom).sizes().x(), 40, sharp);
    EXPECT_NEAR(bounds(bottom).max().x(), bounds(front).max().x(), sharp);
    EXPECT_NEAR(bottom.lines.back().from.x(), round.centre.x() - 2.5, sharp);
  }
}

TEST(Sharpen, AGrooveStaysOnItsAxis) {
  Drawing drawing{{view_of("front", {{{0, 0},
                                      {10, 0},
                                      {10, 2},
                                      {13, 2},
                                      {13, 0},
                                      {30, 0},
                                      {30, 12},
                                      {13, 12},
                                      {13, 10},
                                      {10, 10},
                                      {10, 12},
                                      {0, 12},
                                      {0, 0}}}),
                   view_of("right", {}, {{{6, 6}, 6}})}};
  Jitter(1).shake(drawing);
  ASSERT_TRUE(sharpen(drawing, {}, grain, {}));
  const std::vector<Line>& lines = drawing.views[0].lines;
  EXPECT_NEAR(lines[2].from.y() + lines[8].from.y(), 2 * arc_in(drawing.views[1], 0).centre.y(),
              sharp);
  EXPECT_EQ(lines[1].from.x(), lines[9].from.x());
}

TEST(Sharpen, AThinWallStays) {
  Drawing drawing{{view_of("front", {{{0, 0}, {50, 0}, {50, 0.07}, {0, 0.07}, {0, 0}}})}};
  ASSERT_TRUE(sharpen(drawing, {}, grain, {}));
  EXPECT_NEAR(bounds(drawing.views[0]).sizes().y(), 0.07, sharp);
}

TEST(Sharpen, ARoundedFigureMovesNothing) {
  Drawing drawing{{view_of("front", {{{0, 0}, {20.3, 0}, {20.3, 5}, {0, 5}, {0, 0}}})}};
  ASSERT_TRUE(sharpen(drawing, {{0, {{0, 0}, {20.3, 0}}, 20}}, grain, {}));
  EXPECT_NEAR(bounds(drawing.views[0]).sizes().x(), 20.3, sharp);
}

TEST(Sharpen, AHoleMarkedFiveIsFive) {
  PlatePage page;
  page.length(0, 60, 1, "60");
  page.hole(22, 20, 4.98);
  page.note(22, 20, 4.98, {"⌀5"});
  EXPECT_THAT(diameters_in(view_named(page.reading(), "front")),
              testing::ElementsAre(testing::DoubleNear(5, sharp)));
}

}  // namespace
}  // namespace wm::test
