#include "wm/clean_drawing.hpp"

#include <gmock/gmock.h>

#include "support/shapes.hpp"
#include "wm/error.hpp"

namespace wm::test {
namespace {

CleanView cleaned(std::vector<Line> lines, Tolerance tolerance = 1e-3) {
  Drawing drawing{{view_of("front", {}), view_of("top", {})}, tolerance};
  drawing.views[0].lines = std::move(lines);
  return clean_up(drawing).views[0];
}

TEST(CleanUp, JoinsSplitDoubledAndOverlappingLines) {
  const CleanView view =
      cleaned({{{0, 0}, {3, 1}}, {{9, 3}, {3, 1}}, {{6, 2}, {12, 4}}, {{0, 0}, {3, 1}}});
  ASSERT_EQ(view.edges.size(), 1U);
  EXPECT_THAT(view.edges.front().lines, testing::ElementsAre(0, 1, 2, 3));
  EXPECT_EQ(view.vertices.back().point, Vec2(12, 4));
}

TEST(CleanUp, ThreeRoundedLinesThroughOnePointMeetOnce) {
  const CleanView view =
      cleaned({{{-10, 0.0002}, {10, 0}}, {{-10, -1.0003}, {10, 1}}, {{0, -5}, {0, 5}}});
  EXPECT_EQ(view.vertices.size(), 7U);
  EXPECT_EQ(view.edges.size(), 6U);
}

TEST(CleanUp, AGapAndAnOvershootBecomeTheTrueCorner) {
  const CleanView view = cleaned({{{0, 0}, {4.9994, 0}}, {{5, -0.0005}, {5, 5}}});
  ASSERT_EQ(view.vertices.size(), 3U);
  EXPECT_EQ(view.vertices[ViewVertexId{1}].point, Vec2(5, 0));
  EXPECT_TRUE(view.vertices[ViewVertexId{1}].corner);
}

TEST(CleanUp, VisibleWinsWhereItOverlapsHidden) {
  const CleanView view =
      cleaned({{{0, 0}, {10, 0}, Visibility::hidden}, {{6, 0}, {10, 0}, Visibility::visible}});
  ASSERT_EQ(view.edges.size(), 2U);
  EXPECT_EQ(view.edges.front().visibility, Visibility::hidden);
  EXPECT_EQ(view.edges.back().visibility, Visibility::visible);
  EXPECT_EQ(view.vertices[view.edges.front().to].point, Vec2(6, 0));
}

TEST(CleanUp, AGentleBendIsNotStraightened) {
  std::vector<Line> lines(100);
  const auto at = [](int i) { return Vec2(i, 2e-4 * i * i); };
  for (int i = 0; i < 100; ++i) lines[i] = {at(i), at(i + 1)};
  EXPECT_GT(cleaned(lines).strokes.size(), 10U);
}

TEST(CleanUp, ViewsShareTheirCoordinates) {
  Drawing drawing = two_wedges();
  drawing.tolerance = 1e-3;
  drawing.views[1].lines.back() = {{1.0004, 0}, {1.0004, 2}};
  const CleanDrawing clean = clean_up(drawing);
  EXPECT_EQ(clean.views[0].vertices[ViewVertexId{2}].point.x(),
            clean.views[1].vertices[ViewVertexId{2}].point.x());
}

TEST(CleanUp, TheDefaultToleranceAllowsForRoundingButNotForCoarseNumbers) {
  Drawing drawing{{view_of("front", {{0, 0, 100, 33.333}})}};
  EXPECT_NEAR(tolerance_of(drawing), 0.005, 1e-9);
  drawing.views[0].lines[0].to.y() = 33.5;
  EXPECT_LT(tolerance_of(drawing), 1e-4);
}

TEST(CleanUp, RefusesWhatItCannotUse) {
  Drawing drawing = two_wedges();
  drawing.views[1].lines[2].to.x() = std::nan("");
  EXPECT_THAT([&] { (void)clean_up(drawing); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("top view, line 3")));
  drawing = {{view_of("front", {}), view_of("back", {})}};
  EXPECT_THAT([&] { (void)clean_up(drawing); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("not parallel")));
  drawing = two_wedges();
  drawing.views[0].curves.push_back({Arc{}});
  EXPECT_THROW((void)clean_up(drawing), UnsupportedError);
}

}  // namespace
}  // namespace wm::test
