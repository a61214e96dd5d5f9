#include "wm/curve.hpp"

#include <gtest/gtest.h>

namespace wm {
namespace {

TEST(Curve, BoundsOfAnArcIncludeOnlyTheExtremesThatItPasses) {
  const Box2 box = bounds(Arc{{1, 1}, 2, full_turn / 8, full_turn / 4});
  EXPECT_NEAR(box.max().y(), 3, 1e-12);
  EXPECT_NEAR(box.min().x(), 1 - std::numbers::sqrt2, 1e-12);
}

TEST(Curve, AMirroredAndStretchedArcKeepsItsPoints) {
  const CurveShape arc = Arc{{1, 2}, 3, 0.4, 2};
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  map.matrix().topRows<2>() << -2, 0.5, 7, 0.3, 1, -1;
  const CurveShape image = transformed(arc, map);
  ASSERT_TRUE(std::holds_alternative<EllipticArc>(image));
  for (const double share : {0.0, 0.3, 1.0}) {
    EXPECT_LT((point_at(image, 1 - share) - map * point_at(arc, share)).norm(), 1e-12);
  }
}

TEST(Curve, ARationalSplineTracesACircle) {
  const Spline quarter{2, {{1, 0}, {1, 1}, {0, 1}}, {0, 0, 0, 1, 1, 1}, {1, std::sqrt(0.5), 1}};
  const std::vector<Vec2> points = flatten(quarter, 1e-4);
  ASSERT_GT(points.size(), 20U);
  for (std::size_t i = 1; i < points.size(); ++i) {
    EXPECT_NEAR(points[i].norm(), 1, 1e-12);
    EXPECT_NEAR(((points[i - 1] + points[i]) / 2).norm(), 1, 1e-4);
  }
}

}  // namespace
}  // namespace wm
