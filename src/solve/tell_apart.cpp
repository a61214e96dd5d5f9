#include "wm/tell_apart.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace wm::detail {
namespace {

constexpr std::array standard_sides{"front", "top", "right", "back", "bottom", "left"};
constexpr std::size_t main_sides = 3;  // The rest look the opposite way.

class ViewFinder {
public:
  ViewFinder(const Part& one, const Part& other, const Drawing& drawing, const Budget& budget)
      : one_(one), other_(other), drawing_(drawing), budget_(budget) {}

  std::optional<FurtherView> find() {
    const bool found = try_outside_views() || try_hidden_lines() || try_sections() || try_corner();
    return found ? std::optional(std::move(last_)) : std::nullopt;
  }

private:
  bool shows_difference(View view, std::string description) {
    const Drawing pattern{{view}, tolerance_of(drawing_), drawing_.unit};
    Drawing drawn = one_.project_like(pattern, TangentEdges::left_out, budget_);
    drawn.tolerance = pattern.tolerance;
    if (bounds(drawn.views.front()).isEmpty()) return false;
    last_ = {std::move(view), std::move(description)};
    return !other_.check(drawn, budget_).empty();
  }

  // Whether the drawing has that view already. With hidden lines, the opposite view adds no line.
  [[nodiscard]] bool has(const Frame& frame, HiddenLines hidden_lines) const {
    return std::ranges::any_of(drawing_.views, [&](const View& view) {
      const Vec3 sight = view.frame.toward_viewer();
      if (is_complete(view)) return sight.cross(frame.toward_viewer()).isZero();
      return view.border.empty() && view.cutting_planes.empty() &&
             hidden_lines == HiddenLines::omitted && sight.isApprox(frame.toward_viewer());
    });
  }

  bool try_sides(HiddenLines hidden_lines, std::size_t count, const std::string& remark) {
    return std::ranges::any_of(
        std::span(standard_sides).first(count), [&](const std::string& side) {
          const View view{
              .name = side, .frame = *standard_frame(side), .hidden_lines = hidden_lines};
          return !has(view.frame, hidden_lines) &&
                 shows_difference(view, "a " + side + " view" + remark);
        });
  }

  bool try_outside_views() {
    const auto omits = [](const View& view) { return view.hidden_lines == HiddenLines::omitted; };
    return std::ranges::all_of(drawing_.views, omits) &&
           try_sides(HiddenLines::omitted, standard_sides.size(), "");
  }

  bool try_hidden_lines() {
    return try_sides(HiddenLines::drawn, main_sides, " with hidden lines");
  }

  // Through the middle, and then to either side of it.
  bool try_sections() {
    const Box3 box = one_.bounds();
    for (const double share : {0.5, 0.25, 0.75}) {
      const Vec3 point = box.min() + share * box.sizes();
      for (const std::string side : std::span(standard_sides).first(main_sides)) {
        View view{
            .name = side, .frame = *standard_frame(side), .hidden_lines = HiddenLines::omitted};
        view.cutting_planes.push_back({point.dot(view.frame.toward_viewer())});
        Eigen::Index axis = 0;
        view.frame.toward_viewer().cwiseAbs().maxCoeff(&axis);
        if (shows_difference(view, std::string("a section at ") + "xyz"[axis] + " = " +
                                       io::detail::rounded(point[axis]) + ", seen from the " +
                                       side)) {
          return true;
        }
      }
    }
    return false;
  }

  // Along no diagonal of a cube or of its faces, where edges would cover one another.
  bool try_corner() {
    const Vec3 sight = Vec3(3, -5, 4).normalized();
    const Vec3 right = Vec3::UnitZ().cross(sight).normalized();
    return shows_difference({.name = "corner", .frame = {right, sight.cross(right)}},
                            "a view with hidden lines from the direction (3, -5, 4)");
  }

  const Part& one_;
  const Part& other_;
  const Drawing& drawing_;
  const Budget& budget_;
  FurtherView last_;
};

}  // namespace
}  // namespace wm::detail

std::optional<wm::FurtherView> wm::tell_apart(const Part& one, const Part& other,
                                              const Drawing& drawing, const Budget& budget) {
  return detail::ViewFinder(one, other, drawing, budget).find();
}
