// A boss on the far side of a part shows no circle. From two sides it is a pair of lines, as far
// apart in both, and that is how a draughtsman shows something round.

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// Two lines of a side view that run along an axis, side by side.
struct Flanks {
  Range offsets;
  Range heights;
};

// What two lines have in common, if they start or end level. At its other end, either may run on as
// the edge of something else.
std::optional<Range> common_heights(Range a, Range b, double reach) {
  if (std::min(std::abs(a.from - b.from), std::abs(a.to - b.to)) > reach) return std::nullopt;
  const Range common{std::max(a.from, b.from), std::min(a.to, b.to)};
  return 2 * common.width() > std::max(a.width(), b.width()) ? std::optional(common) : std::nullopt;
}

std::vector<Flanks> flanks_in(const Sketch& side, const Vec3& up) {
  const Vec3 aside = up.cross(side.sight());
  const double reach = side.scale().reach;
  std::vector<Flanks> lines;
  for (const Mark& mark : side.marks()) {
    const Range offsets = range_along(mark.curve.box(), Vec3::Zero(), aside);
    if (mark.curve.is_line() && mark.visibility != Visibility::hidden && offsets.width() <= reach)
      lines.push_back({offsets, range_along(mark.curve.box(), Vec3::Zero(), up)});
  }
  std::vector<Flanks> pairs;
  for (const Flanks& left : lines) {
    for (const Flanks& right : lines) {
      const std::optional<Range> heights = common_heights(left.heights, right.heights, reach);
      if (heights && right.offsets.from > left.offsets.to + side.scale().slack)
        pairs.push_back({{left.offsets.from, right.offsets.to}, *heights});
    }
  }
  return pairs;
}

void propose_between(const Sketch& first, const Sketch& second, Proposals& proposals) {
  const Vec3 up = first.sight().cross(second.sight());
  const Vec3 x = up.cross(first.sight());
  const Vec3 y = up.cross(second.sight());
  const double reach = proposals.scale().reach;
  const std::vector<Flanks> others = flanks_in(second, up);
  for (const Flanks& a : flanks_in(first, up)) {
    for (const Flanks& b : others) {
      const std::optional<Range> heights = common_heights(a.heights, b.heights, reach);
      if (!heights || std::abs(a.offsets.width() - b.offsets.width()) > reach) continue;
      const double radius = a.offsets.width() / 2;
      const Vec3 centre = a.offsets.at(0.5) * x + b.offsets.at(0.5) * y;
      // A plan that draws the side of the square, or the circle, leaves nothing to guess.
      const auto settles_it = [&](const Sketch& plan) {
        const auto is_drawn = [&](const Vec3& offset) {
          return plan.covers(centre + radius * offset, false);
        };
        return sine(plan.sight(), up) <= plan.scale().parallel &&
               ((is_drawn(x + off_centre * y) && is_drawn(y + off_centre * x)) ||
                is_drawn((x + off_centre * y).normalized()));
      };
      if (std::ranges::any_of(proposals.views(), settles_it)) continue;
      const Box3 flat = box_around(centre - radius * (x + y), centre + radius * (x + y));
      proposals.add(cad::Cylinder{centre, up, radius}, Proposals::swept(flat, up, *heights));
    }
  }
}

}  // namespace

void propose_from_widths(Proposals& proposals) {
  const std::vector<Sketch>& views = proposals.views();
  for (std::size_t i = 0; i < views.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (std::abs(views[i].sight().dot(views[j].sight())) <= proposals.scale().parallel)
        propose_between(views[i], views[j], proposals);
    }
  }
}

}  // namespace wm::detail::curved
