#include "curved/equal_features.hpp"

#include <cmath>
#include <map>

#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// For Symmetry::rough. Of the length of the lines, how much may lack an image; and of the part's
// size, how far off that may be.
constexpr double most_unmirrored = 0.02;
constexpr double mirror_error = 0.002;

bool is_symmetric_in(const Plane& plane, const Sketches& sketches, Symmetry symmetry) {
  const bool is_exact = symmetry == Symmetry::exact;
  const double error = is_exact ? sketches.scale.slack : mirror_error * sketches.scale.size;
  double whole = 0;
  double unmirrored = 0;
  for (const Sketch& view : sketches.views) {
    if (std::abs(view.sight().dot(plane.normal)) > sketches.scale.parallel) continue;
    for (const Mark& mark : view.marks()) {
      const Vec3 point = mark.curve.at_share(off_centre);
      const auto will_do = [&](Index image) {
        return !is_exact || mark.visibility == Visibility::hidden ||
               view.marks()[image].visibility == mark.visibility;
      };
      whole += mark.curve.length();
      if (std::ranges::any_of(
              view.marks_within(point - 2 * plane.distance(point) * plane.normal, error), will_do))
        continue;
      if (is_exact) return false;
      unmirrored += mark.curve.length();
    }
  }
  return unmirrored < most_unmirrored * whole;
}

}  // namespace

std::vector<Plane> mirror_planes(const Sketches& sketches, Symmetry symmetry) {
  const Vec3 middle = box_within(sketches).center();
  std::vector<Plane> planes;
  for (int axis = 0; axis < 3; ++axis) {
    const Plane plane{Vec3::Unit(axis), middle[axis]};
    if (is_symmetric_in(plane, sketches, symmetry)) planes.push_back(plane);
  }
  return planes;
}

// Blocks are known by their boxes. Where several share one, none is paired.
std::vector<std::array<BlockId, 2>> mirrored_blocks(const Arrangement& arrangement,
                                                    const Sketches& sketches) {
  std::vector<Box3> boxes(arrangement.block_count);
  for (const Facet& facet : arrangement.facets) {
    for (const Index block : {facet.front, facet.back}) boxes[block].extend(facet.patch.box());
  }
  std::vector<Box3> corners;
  corners.reserve(boxes.size());
  for (const Box3& box : boxes)
    corners.push_back(box_around(box.min(), box.min(), sketches.scale.slack));
  const BoxTree tree(corners);
  std::vector<std::array<BlockId, 2>> twins;
  for (const Plane& plane : mirror_planes(sketches, Symmetry::exact)) {
    const auto image = [&](const Vec3& point) -> Vec3 {
      return point - 2 * plane.distance(point) * plane.normal;
    };
    for (Index block = 1; block < boxes.size(); ++block) {
      if (boxes[block].isEmpty()) continue;
      const Box3 box = box_around(image(boxes[block].min()), image(boxes[block].max()));
      std::vector<Index> alike;
      tree.overlapping(Box3(box.min()), [&](Index other) {
        if (other != 0 && (boxes[other].max() - box.max()).norm() <= 2 * sketches.scale.slack)
          alike.push_back(other);
      });
      if (alike.size() == 1 && alike[0] > block)
        twins.push_back({BlockId{block}, BlockId{alike[0]}});
    }
  }
  return twins;
}

std::vector<std::array<BlockId, 2>> blocks_drawn_once(const Arrangement& arrangement,
                                                      const Sketches& sketches) {
  constexpr double steps_per_radian = 10;
  const auto steps = [&](double length) {
    return std::round(length / sketches.scale.slack + off_centre);
  };
  std::vector<std::array<BlockId, 2>> twins;
  for (const Sketch& view : sketches.views) {
    std::map<std::array<double, 9>, const Facet*> firsts;  // By what their image depends on.
    for (const Facet& facet : arrangement.facets) {
      const Carrier& surface = facet.patch.surface();
      const Box2& uv = facet.patch.uv_box();
      if (!surface.is_turned() ||
          std::abs(surface.axis().dot(view.sight())) > sketches.scale.parallel)
        continue;
      const auto rim = [&](double v) {
        const Vec2 polar = surface.section().at(v);
        const Vec2 centre = view.frame().project(surface.origin() + polar.y() * surface.axis());
        return std::array{steps(centre.x()), steps(centre.y()), steps(polar.x())};
      };
      const std::array low = rim(uv.min().y());
      const std::array high = rim(uv.max().y());
      const auto [a, b] = std::minmax(low, high);
      const Facet* first =
          firsts
              .try_emplace({static_cast<double>(surface.kind()), a[0], a[1], a[2], b[0], b[1], b[2],
                            std::round(steps_per_radian * uv.min().x()),
                            std::round(steps_per_radian * uv.max().x())},
                           &facet)
              .first->second;
      for (const auto side : {&Facet::front, &Facet::back}) {
        if (first->*side != facet.*side && first->*side != 0 && facet.*side != 0)
          twins.push_back({BlockId{first->*side}, BlockId{facet.*side}});
      }
    }
  }
  sort_unique(twins);
  return twins;
}

}  // namespace wm::detail::curved
