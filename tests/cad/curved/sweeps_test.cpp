// Faces that are swept from ellipses.

#include <gtest/gtest.h>

#include "wm/cad/exchange.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

View view_with(const std::string& name, const std::vector<Vec2>& path,
               const std::vector<CurveShape>& curves) {
  View view{.name = name, .frame = *standard_frame(name)};
  for (std::size_t i = 1; i < path.size(); ++i)
    view.lines.push_back({path[i - 1], path[i], Visibility::visible});
  for (const CurveShape& curve : curves) view.curves.push_back({curve, Visibility::visible});
  return view;
}

View box_view(const std::string& name, double half_width) {
  return view_with(
      name,
      {{-half_width, 0}, {half_width, 0}, {half_width, 8}, {-half_width, 8}, {-half_width, 0}}, {});
}

// Of the first solid, once it has been through STEP.
double volume_for(const Drawing& drawing) {
  Outcome outcome = solve(drawing);
  const Answer* first = outcome.next();
  return first == nullptr ? 0 : cad::parse_step(first->part.format(PartFormat::step)).volume();
}

TEST(Sweeps, AnEllipseIsCarriedAlongALine) {
  const Drawing drawing{{box_view("front", 20), box_view("right", 10),
                         view_with("top", {}, {EllipticArc{{0, 0}, {20, 0}, 0.5}})}};
  EXPECT_NEAR(volume_for(drawing), full_turn / 2 * 20 * 10 * 8, 1);
}

TEST(Sweeps, AnEllipseIsTurnedAboutAnAxis) {
  const EllipticArc half{{0, 0}, {20, 0}, 0.5, 0, full_turn / 2};
  const Drawing drawing{{view_with("front", {{-20, 0}, {20, 0}}, {half}),
                         view_with("right", {{-20, 0}, {20, 0}}, {half}),
                         view_with("top", {}, {Arc{{0, 0}, 20, 0, full_turn}})}};
  EXPECT_NEAR(volume_for(drawing), full_turn / 3 * 20 * 20 * 10, 2);
}

}  // namespace
}  // namespace wm::test
