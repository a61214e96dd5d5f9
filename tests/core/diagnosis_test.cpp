#include "wm/diagnosis.hpp"

#include <gmock/gmock.h>

#include <iostream>

#include "support/shapes.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"
#include "wm/search/decide.hpp"

namespace wm::test {
namespace {

struct Damage {
  std::size_t view = 0;
  std::vector<Line> lines;  // The line as it was, as it is, or both.
};

// Drops, adds, moves or relabels one line.
Damage damage(Drawing& drawing, std::size_t kind, Dice& dice) {
  const std::size_t view = dice.below(drawing.views.size());
  std::vector<Line>& lines = drawing.views[view].lines;
  const auto any_line = [&] { return lines.begin() + dice.below(lines.size()); };
  const auto line = any_line();
  Damage done{view, {*line}};
  if (kind == 0) {
    lines.erase(line);
  } else if (kind == 1) {
    done.lines[0].to = any_line()->to;
    lines.push_back(done.lines[0]);
  } else if (kind == 2) {
    const Vec2 step = line->to - line->from;
    const Vec2 shift = dice.between(1, 6) * Vec2(-step.y(), step.x()).normalized();
    line->from += shift;
    line->to += shift;
    done.lines.push_back(*line);
  } else {
    line->visibility =
        line->visibility == Visibility::hidden ? Visibility::visible : Visibility::hidden;
  }
  return done;
}

bool on_line(const Vec2& point, const Vec2& a, const Vec2& b) {
  return (point - a).norm() + (point - b).norm() <= (b - a).norm() + 1e-7;
}

// Is it, touches it, or has an end level with one of its ends along the axis that two views share.
bool points_at(const Fault& fault, const Damage& done, const Drawing& drawing) {
  const Frame& mine = drawing.views[fault.view].frame;
  const Frame& other = drawing.views[done.view].frame;
  const Vec3 axis = mine.toward_viewer().cross(other.toward_viewer());
  for (const Line& line : done.lines) {
    for (const Vec2& named : fault.path) {
      for (const Vec2& end : {line.from, line.to}) {
        const bool related =
            fault.view == done.view
                ? on_line(named, line.from, line.to) || on_line(end, fault.path[0], fault.path[1])
                : std::abs(mine.project(axis).dot(named) - other.project(axis).dot(end)) < 1e-7;
        if (related) return true;
      }
    }
  }
  return false;
}

TEST(Diagnosis, PointsAtTheDamageInNineOfTenDrawings) {
  std::array<int, 4> unsolvable{};
  std::array<int, 4> found{};
  const char* seeds = std::getenv("WM_SEEDS");
  for (std::uint64_t seed = 0; seed < (seeds != nullptr ? std::stoull(seeds) : 200); ++seed) {
    Dice dice(seed);
    Drawing drawing = project(
        make_solid(dice.below(3) == 0 ? random_cut_box(dice, 3)
                                      : random_grid_part(dice, {4, 3, 2}, dice.below(2) == 0)));
    const Damage done = damage(drawing, seed % 4, dice);
    const std::vector<Fault> faults = diagnose(drawing);
    const bool solvable = search::find_solution(build_stages(drawing).problem).has_value();
    EXPECT_EQ(faults.empty(), solvable) << "seed " << seed;
    EXPECT_LE(faults.size(), 5U);
    if (solvable) continue;
    ++unsolvable[seed % 4];
    found[seed % 4] += static_cast<int>(std::ranges::any_of(
        faults, [&](const Fault& fault) { return points_at(fault, done, drawing); }));
  }
  for (std::size_t kind = 0; kind < 4; ++kind) {
    std::cout << std::array{"drop", "add", "move", "relabel"}[kind] << ": " << found[kind] << " of "
              << unsolvable[kind] << '\n';
    EXPECT_GT(unsolvable[kind], 10);
    EXPECT_GE(10 * found[kind], 9 * unsolvable[kind]);
  }
}

TEST(Diagnosis, AHiddenOutlineMustBeVisible) {
  Drawing drawing = project(cubes({{0, 0, 0}}));
  drawing.views[1].lines[2].visibility = Visibility::hidden;
  drawing.views[1].lines[2].source = "handle 2F";
  const std::vector<Fault> faults = diagnose(drawing);
  ASSERT_EQ(faults.size(), 1U);
  EXPECT_EQ(faults[0].kind, Fault::Kind::must_be_visible);
  EXPECT_THAT(faults[0].message,
              testing::AllOf(testing::StartsWith("top view"), testing::HasSubstr("handle 2F")));
}

TEST(Diagnosis, AnOpenOutlineIsShownHowToClose) {
  Drawing drawing = two_wedges();
  drawing.views[0].lines.erase(drawing.views[0].lines.begin() + 1);
  const std::vector<Fault> faults = diagnose(drawing);
  ASSERT_FALSE(faults.empty());
  EXPECT_EQ(faults[0].kind, Fault::Kind::open_outline);
  EXPECT_THAT(faults[0].message, testing::HasSubstr("a line from there to (2, 2)"));
}

TEST(Diagnosis, CoarseRoundingCallsForALargerTolerance) {
  Mesh box = box_mesh({0, 0, 0}, {40, 30, 20});
  for (Vec3& vertex : box.vertices)
    vertex = Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()) * vertex;
  Drawing drawing = project(make_solid(box));
  drawing.tolerance.reset();
  for (View& view : drawing.views) {
    for (Line& line : view.lines) {
      for (Vec2* end : {&line.from, &line.to}) *end = (*end * 100).array().round() / 100;
    }
  }
  EXPECT_THAT(diagnose(drawing),
              testing::ElementsAre(
                  testing::Field(&Fault::message, testing::HasSubstr("with a tolerance of 0."))));
}

}  // namespace
}  // namespace wm::test
