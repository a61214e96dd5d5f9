// Curves in space, as the edges of a solid are made of them.

#include "curved/space_curve.hpp"

#include <gtest/gtest.h>

namespace wm::test {
namespace {

using detail::curved::SpaceCurve;

TEST(SpaceCurve, AConicTakesInTheChordThatStandsForItsEnd) {
  const SpaceCurve circle = SpaceCurve::conic({0, 0, 0}, {10, 0, 0}, {0, 10, 0});
  const SpaceCurve arc = circle.part({0, 1});
  const SpaceCurve chord = SpaceCurve::line(circle.at(1), circle.at(1.005));
  for (const auto& whole :
       {joined(arc, chord, 1e-4), joined(chord.reversed(), arc.reversed(), 1e-4)}) {
    EXPECT_TRUE(whole.value().is_circle());
    EXPECT_NEAR(whole.value().range().width(), 1.005, 1e-6);
  }
  const SpaceCurve tangent = SpaceCurve::line(arc.end(), arc.end() + arc.tangent(1));
  EXPECT_FALSE(joined(arc, tangent, 1e-4).has_value());
}

TEST(SpaceCurve, ALongSplineFindsThePointsOfEverySpan) {
  std::vector<Vec3> points;
  std::vector<double> knots;
  for (int i = 0; i <= 203; ++i) {
    knots.push_back(0.1 * i);
    points.emplace_back(10 * std::cos(0.1 * i), 10 * std::sin(0.1 * i), 0.01 * i);
  }
  const SpaceCurve helix = SpaceCurve::through(points, knots);
  for (int i = 0; i < 203; ++i) {
    const double t = 0.1 * i + 0.037;
    const Vec3 beside = helix.at(t) + 0.01 * Vec3(std::cos(t), std::sin(t), 0);
    EXPECT_NEAR(helix.closest(beside).t, t, 1e-4);
    EXPECT_NEAR(helix.foot_of(beside), t, 1e-4);
    EXPECT_EQ(helix.passes(beside, 0.011).size(), 1U);
    EXPECT_TRUE(helix.touches(beside, 0.011));
    EXPECT_FALSE(helix.touches(beside, 0.009));
  }
}

TEST(SpaceCurve, FindsEachPointAtTheTipOfASlenderEllipse) {
  const SpaceCurve ellipse = SpaceCurve::conic({0, 0, 0}, {50, 0, 0}, {0, 0.3, 0}, {-1.1, 1.3});
  for (int i = -40; i <= 40; ++i)
    EXPECT_LT(ellipse.closest(ellipse.at(0.005 * i)).distance, 1e-6) << i;
}

TEST(SpaceCurve, StaysNearAPathThatJumps) {
  const auto path = [](double t) { return Vec3(t, t < 0.5 ? 0 : 1, 0); };
  const SpaceCurve curve = SpaceCurve::following(path, std::array{0.0, 0.5, 1.0}, 1e-6);
  EXPECT_LT(curve.length(), 2.1);
}

}  // namespace
}  // namespace wm::test
