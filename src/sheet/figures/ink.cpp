#include "sheet/figures/ink.hpp"

#include <algorithm>
#include <cmath>

namespace wm::io::detail::figures {
namespace {

constexpr std::size_t most_hits = 400;

// Of the sheet's size. On A4 these are grids of 150 and 10,000 dots to the inch.
constexpr double coarsest_grid = 5e-4;
constexpr double finest_grid = 7e-6;
// A grid is shown by this many gaps between coordinates, of at most so many steps, if this share of
// them is a whole number of steps, within this error. By chance one gap in eight is.
constexpr std::size_t fewest_gaps = 12;
constexpr double longest_gap = 40;
constexpr double share_on_grid = 0.7;
constexpr double step_error = 0.06;
constexpr std::size_t most_steps_tried = 200;

// Between the neighbouring coordinates of the ends of upright and level lines, the least first.
std::vector<double> coordinate_gaps(const std::vector<Ink::Segment>& segments, double least) {
  std::vector<double> gaps;
  for (const int axis : {0, 1}) {
    std::vector<double> values;
    for (const auto& [line, filled] : segments) {
      if (!filled && (line.to - line.from).cwiseAbs().minCoeff() < least)
        values.insert(values.end(), {line.from[axis], line.to[axis]});
    }
    std::ranges::sort(values);
    for (std::size_t i = 1; i < values.size(); ++i) {
      if (values[i] - values[i - 1] > least) gaps.push_back(values[i] - values[i - 1]);
    }
  }
  std::ranges::sort(gaps);
  return gaps;
}

double grid_of(const std::vector<Ink::Segment>& segments, double size) {
  const std::vector<double> gaps = coordinate_gaps(segments, finest_grid * size);
  const auto usable =
      static_cast<std::size_t>(std::ranges::upper_bound(gaps, coarsest_grid * size) - gaps.begin());
  double grid = 0;
  for (std::size_t i = 0; i < usable; i += usable / most_steps_tried + 1) {
    for (const double step : {gaps[i], gaps[i] / 2, gaps[i] / 3}) {
      if (step <= grid) break;
      const auto end = std::ranges::upper_bound(gaps, longest_gap * step);
      const auto whole = std::count_if(gaps.begin(), end, [&](double gap) {
        return gap > step / 2 && std::abs(std::remainder(gap, step)) < step_error * step;
      });
      if (static_cast<std::size_t>(whole) >= fewest_gaps &&
          static_cast<double>(whole) >= share_on_grid * static_cast<double>(end - gaps.begin()))
        grid = step;
    }
  }
  return grid;
}

}  // namespace

BoxIndex::BoxIndex(const std::vector<Box2>& boxes) {
  std::vector<Box3> lifted;
  lifted.reserve(boxes.size());
  for (const Box2& box : boxes)
    lifted.emplace_back(wm::detail::lift(box.min()), wm::detail::lift(box.max()));
  tree_ = wm::detail::BoxTree(lifted);
}

std::vector<Index> BoxIndex::meeting(const Box2& box, double margin) const {
  const double left = box.min().x() - margin;
  const double right = box.max().x() + margin;
  const double low = box.min().y() - margin;
  const double high = box.max().y() + margin;
  std::vector<Index> found;
  tree_.search(
      [&](const Box3& other) {
        return found.size() < most_hits && other.min()[0] <= right && left <= other.max()[0] &&
               other.min()[1] <= high && low <= other.max()[1];
      },
      [&](Index i) { found.push_back(i); });
  return found;
}

Ink::Ink(const Sheet& sheet) : box_(sheet.paper) {
  std::vector<Box2> boxes;
  const auto add = [&](const std::vector<Mark>& marks) {
    for (const Mark& mark : marks) {
      const Box2 box = rough_bounds(mark.shape);
      if (!box.sizes().allFinite()) continue;
      marks_.push_back(&mark);
      if (sheet.paper.isEmpty()) box_.extend(box);
      const auto* line = std::get_if<Straight>(&mark.shape);
      if (line == nullptr || line->from == line->to) continue;
      segments_.push_back({*line, mark.filled});
      boxes.push_back(box);
    }
  };
  add(sheet.marks);
  for (const SetAside& entry : sheet.set_aside) add(entry.marks);
  if (box_.isEmpty()) box_ = Box2(Vec2::Zero(), Vec2::Ones());
  index_ = BoxIndex(boxes);
  grid_ = grid_of(segments_, size());
}

std::vector<const Ink::Segment*> Ink::near(const Vec2& point, double radius) const {
  std::vector<const Segment*> found;
  for (const Index i : index_.meeting(Box2(point), radius)) {
    if (distance_to(segments_[i].line, point) <= radius) found.push_back(&segments_[i]);
  }
  return found;
}

}  // namespace wm::io::detail::figures
