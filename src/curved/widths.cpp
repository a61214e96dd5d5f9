// Cylinders from their silhouettes. A sloping hole shows no circle, nor does a boss on the far side
// of a part. From two sides each is a pair of lines, as far apart in both.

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

void add_between(const Sketch& first, const Sketch& second, const std::vector<Sketch>& views,
                 std::vector<cad::Surface>& found) {
  const Vec3 up = first.sight().cross(second.sight());
  const Vec3 x = up.cross(first.sight());
  const Vec3 y = up.cross(second.sight());
  const double reach = first.scale().reach;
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
      if (std::ranges::any_of(views, settles_it)) continue;
      const Box3 flat = box_around(centre - radius * (x + y), centre + radius * (x + y));
      found.push_back({cad::Cylinder{centre, up, radius}, Proposals::swept(flat, up, *heights)});
    }
  }
}

// Adds the cylinders between two parallel lines of the plan that the side views show as high.
void propose_sloping_between(const SpaceCurve& a, const SpaceCurve& b, const Sketch& plan,
                             Proposals& proposals) {
  const Scale& scale = plan.scale();
  const Vec3& up = plan.sight();
  const Vec3 width = across(b.start() - a.start(), a.a());
  const auto [low, high] =
      std::minmax({(b.start() - a.start()).dot(a.a()), (b.end() - a.start()).dot(a.a())});
  const Range common{std::max(low, 0.0), std::min(high, a.length())};
  if (width.norm() <= 2 * scale.slack ||
      (across(b.end() - a.start(), a.a()) - width).norm() > scale.reach ||
      2 * common.width() < std::max(a.length(), b.length()))
    return;
  const double radius = width.norm() / 2;
  const Vec3 middle = a.at(common.at(off_centre)) + width / 2;
  for (const Sketch& side : proposals.views()) {
    if (std::abs(up.dot(side.sight())) > scale.parallel) continue;
    for (const Mark& mark : side.marks()) {
      if (!mark.curve.is_line() || std::abs(mark.curve.a().dot(up)) > scale.parallel) continue;
      const Vec3 centre = middle + (mark.curve.start().dot(up) + radius) * up;
      const auto shows_both = [&](const Sketch& view) {
        return std::abs(up.dot(view.sight())) > scale.parallel || !view.scope().is_complete() ||
               (view.covers(centre - radius * up, false) &&
                view.covers(centre + radius * up, false));
      };
      if (!mark.curve.touches(across(centre - radius * up, side.sight()), scale.reach) ||
          !side.covers(centre + radius * up, false) ||
          !std::ranges::all_of(proposals.views(), shows_both))
        continue;
      const cad::Cylinder cylinder{centre, a.a(), radius};
      const std::size_t known = proposals.surfaces().size();
      const Box3 flat =
          inflated(a.box().merged(b.box()), 2 * radius).translated(Vec3(centre.dot(up) * up));
      proposals.add(cylinder, flat, box_around(centre, centre, radius));
      if (proposals.surfaces().size() > known) propose_turned_about(cylinder, plan, proposals);
    }
  }
}

}  // namespace

void propose_sloping_from_widths(Proposals& proposals) {
  for (const Sketch& plan : proposals.views()) {
    std::vector<const SpaceCurve*> lines;
    for (const Mark& mark : plan.marks()) {
      const Vec2 way = plan.frame().project(mark.curve.end() - mark.curve.start()).cwiseAbs();
      if (!mark.rough && mark.curve.is_line() && way.minCoeff() > plan.scale().slack)
        lines.push_back(&mark.curve);
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      proposals.budget().check();
      for (std::size_t j = i + 1; j < lines.size(); ++j)
        propose_sloping_between(*lines[i], *lines[j], plan, proposals);
    }
  }
}

std::vector<cad::Surface> cylinders_from_widths(const std::vector<Sketch>& views) {
  std::vector<cad::Surface> found;
  for (std::size_t i = 0; i < views.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (std::abs(views[i].sight().dot(views[j].sight())) <= views[i].scale().parallel)
        add_between(views[i], views[j], views, found);
    }
  }
  return found;
}

}  // namespace wm::detail::curved
