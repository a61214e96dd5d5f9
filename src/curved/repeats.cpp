// Equal features are drawn once. A chamfer or fillet that no view sees end on leaves a *strip* in a
// plan: two parallel lines, as far apart as it is wide. Where one of that width and direction is
// known, the strip may be the same again, or its mirror image.

#include <cmath>

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// Of the size. A wider face would have a view of its own.
constexpr double widest_strip = 0.08;
// Likewise. A narrower chamfer follows an outline, and its strips are everywhere.
constexpr double narrowest_ramp = 0.02;
// Of its length: near both ends, and between.
constexpr std::array tried_shares{0.02, off_centre, 0.98};

struct Strip {
  Range across;  // The offsets of its two lines.
  Range along;   // Where both are drawn.
};

// The strips of a plan in one direction.
class Strips {
public:
  Strips(const Sketch& plan, const Vec3& way, Proposals& proposals)
      : proposals_(proposals),
        scale_(plan.scale()),
        way_(way),
        up_(plan.sight()),
        aside_(up_.cross(way)) {
    for (const Mark& mark : plan.marks()) {
      const SpaceCurve& line = mark.curve;
      if (!line.is_line() || std::abs((line.end() - line.start()).dot(aside_)) > scale_.reach)
        continue;
      const std::array ends{line.start().dot(way), line.end().dot(way)};
      lines_.push_back(
          {line.start().dot(aside_), {std::ranges::min(ends), std::ranges::max(ends)}});
    }
  }

  // Both edges of the copy must be drawn from a second side, since strips of one width are common.
  void repeat_chamfer(const SpaceCurve& profile) {
    const double width = std::abs((profile.end() - profile.start()).dot(aside_));
    const Range heights{profile.start().dot(up_), profile.end().dot(up_)};
    if (std::abs(heights.width()) <= scale_.slack || width < narrowest_ramp * scale_.size) return;
    for (const Strip& strip : of_width(width)) {
      std::vector<Plane> planes;
      for (const Range offsets : {strip.across, Range{strip.across.to, strip.across.from}}) {
        const auto at = [&](double across, double along) {
          return point_at(offsets.at(across), strip.along.at(along), heights.at(across));
        };
        const auto is_drawn = [&](double share) {
          return is_borne_out(proposals_.views(), at(0, share)) &&
                 is_borne_out(proposals_.views(), at(1, share));
        };
        if (!std::ranges::all_of(tried_shares, is_drawn)) continue;
        const Vec3 normal = way_.cross(at(1, 0) - at(0, 0)).normalized();
        planes.push_back({normal, normal.dot(at(0, 0))});
      }
      const Box3 box = box_of(strip, heights);
      if (std::ranges::any_of(planes, [&](const Plane& plane) { return is_known(plane, box); }))
        continue;
      for (const Plane& plane : planes) proposals_.add(plane, box);
    }
  }

  // Only on strips that are also as long as its own, and mirrored, as at the ends of a notch.
  void repeat_fillet(const Vec3& centre, double radius) {
    const std::vector<Strip> strips = of_width(radius);
    const double height = centre.dot(up_);
    for (const Strip& own : strips) {
      if (!is_equal(own.across.from, centre.dot(aside_)) &&
          !is_equal(own.across.to, centre.dot(aside_)))
        continue;
      for (const Strip& strip : strips) {
        if (is_equal(strip.across.from, own.across.from) ||
            !is_equal(strip.along.from, own.along.from) || !is_equal(strip.along.to, own.along.to))
          continue;
        const double offset = strip.across.from + own.across.to - centre.dot(aside_);
        proposals_.add(cad::Cylinder{point_at(offset, 0, height), way_, radius},
                       box_of(strip, {height - radius, height + radius}));
      }
    }
  }

private:
  [[nodiscard]] bool is_equal(double a, double b) const {
    return std::abs(a - b) <= 2 * scale_.reach;
  }

  [[nodiscard]] bool is_known(const Plane& plane, const Box3& box) const {
    const Carrier carrier(plane, scale_);
    return std::ranges::any_of(proposals_.surfaces().ids(), [&](SurfaceId id) {
      return proposals_.surfaces()[id].extent.contains(box.center()) &&
             carrier.coincides(proposals_.carriers()[id.index()], box);
    });
  }

  [[nodiscard]] Vec3 point_at(double offset, double along, double height) const {
    return offset * aside_ + along * way_ + height * up_;
  }

  [[nodiscard]] Box3 box_of(const Strip& strip, Range heights) const {
    Box3 box;
    for (int corner = 0; corner < 8; ++corner) {
      box.extend(point_at(strip.across.at(corner & 1), strip.along.at(corner >> 1 & 1),
                          heights.at(corner >> 2)));
    }
    return box;
  }

  [[nodiscard]] std::vector<Strip> of_width(double width) const {
    std::vector<Strip> strips;
    if (width <= scale_.slack || width > widest_strip * scale_.size) return strips;
    for (const auto& [first, one] : lines_) {
      for (const auto& [second, other] : lines_) {
        const Range along{std::max(one.from, other.from), std::min(one.to, other.to)};
        if (is_equal(second - first, width) && along.width() > scale_.slack)
          strips.push_back({{first, second}, along});
      }
    }
    return strips;
  }

  Proposals& proposals_;
  Scale scale_;
  Vec3 way_;
  Vec3 up_;
  Vec3 aside_;
  std::vector<std::pair<double, Range>> lines_;  // The offset of each, and its ends.
};

}  // namespace

void propose_repeats(Proposals& proposals) {
  const std::vector<Sketch>& views = proposals.views();
  const double parallel = proposals.scale().parallel;
  const auto is_shown_along = [&](const Vec3& way) {
    return std::ranges::any_of(views, [&](const Sketch& view) {
      return view.scope().is_complete() && sine(view.sight(), way) <= parallel;
    });
  };
  const std::vector<Carrier> known = proposals.carriers();
  for (const Sketch& plan : views) {
    const auto is_open = [&](const Vec3& way) {
      return std::abs(way.dot(plan.sight())) <= parallel && !is_shown_along(way);
    };
    for (const Sketch& side : views) {
      if (!is_open(side.sight())) continue;
      Strips strips(plan, side.sight(), proposals);
      for (const Mark& mark : side.marks()) {
        if (mark.curve.is_line() && proposals.role_of(side, mark) != Role::meridian)
          strips.repeat_chamfer(mark.curve);
      }
    }
    for (const Carrier& surface : known) {
      const auto looks_along_it = [&](const Sketch& view) {
        return surface.is_edge_on(view.sight());
      };
      if (surface.kind() == Carrier::Kind::cylinder && is_open(surface.axis()) &&
          plan.scope().omits_hidden_lines() && std::ranges::none_of(views, looks_along_it))
        Strips(plan, surface.axis(), proposals).repeat_fillet(surface.origin(), surface.radius());
    }
  }
}

}  // namespace wm::detail::curved
