// The facets around each link: their order, and the blocks between them.

#include <cmath>
#include <map>

#include "curved/arrangement.hpp"
#include "curved/contacts.hpp"

namespace wm::detail::curved {
namespace {

// Joins the sides that face one another along a line through a facet, from outside to outside.
// That places a shell in the block around it. False if the line comes too near an edge to tell.
bool join_along_ray(const Arrangement& arrangement, const Obstacles& obstacles, Index facet,
                    const Vec3& direction, DisjointSets& sides) {
  constexpr double grazing = 0.02;  // A sine. At less, the line may as well have missed.
  const Vec3 point = arrangement.facets[facet].patch.inner_point();
  const std::vector<Obstacles::Hit> hits = obstacles.along(point, direction);
  const Scale& scale = arrangement.scale;
  std::vector<Index> entered;
  for (const Obstacles::Hit& hit : hits) {
    const Facet& struck = arrangement.facets[hit.patch];
    const Vec3 place = point + hit.distance * direction;
    const double facing = struck.patch.surface().normal(place).dot(direction);
    if (std::abs(facing) < grazing) return false;
    for (const std::vector<Dart>& loop : struck.loops) {
      for (const Dart dart : loop) {
        if (arrangement.network.links[dart.link].curve.touches(place, 3 * scale.deviation))
          return false;
      }
    }
    entered.push_back(side_of(hit.patch, facing < 0));
  }
  const Index outside = 2 * arrangement.facets.size();
  Index behind = outside;
  for (const Index side : entered) {
    sides.join(behind, side);
    behind = side ^ 1U;
  }
  sides.join(behind, outside);
  return std::ranges::count(hits, facet, &Obstacles::Hit::patch) > 0;
}

}  // namespace

std::vector<Index> links_of(const Facet& facet) {
  std::vector<Index> links;
  for (const std::vector<Dart>& loop : facet.loops) {
    for (const Dart dart : loop) links.push_back(dart.link);
  }
  sort_unique(links);
  return links;
}

void order_spokes(Arrangement& arrangement) {
  const std::vector<Link>& links = arrangement.network.links;
  arrangement.rings.assign(links.size(), {});
  for (Index facet = 0; facet < arrangement.facets.size(); ++facet) {
    const Carrier& surface = arrangement.facets[facet].patch.surface();
    for (const std::vector<Dart>& loop : arrangement.facets[facet].loops) {
      for (const Dart dart : loop) {
        const SpaceCurve& curve = links[dart.link].curve;
        const double t = curve.range().at(off_centre);
        arrangement.rings[dart.link].push_back(
            {departure_of(surface, curve.at(t), curve.tangent(t), dart.forward), facet});
      }
    }
  }
  for (Index i = 0; i < links.size(); ++i) {
    if (arrangement.rings[i].size() < 3) continue;
    const SpaceCurve& curve = links[i].curve;
    sort_radially(arrangement.rings[i], curve.tangent(curve.range().at(off_centre)),
                  arrangement.scale.tolerance);
  }
}

bool is_drawn_in(const Sketch& sketch, const Arrangement& arrangement, Index link, const Spoke& a,
                 const Spoke& b) {
  return !run_on(a, b) ||
         is_silhouette(arrangement.surface_of(a), arrangement.surface_of(b),
                       arrangement.network.links[link].curve, sketch.sight(), arrangement.scale);
}

bool must_be_drawn_in(const Sketch& sketch, const Arrangement& arrangement, Index link,
                      const Spoke& a, const Spoke& b) {
  if (may_lose_silhouette(arrangement.surface_of(a), arrangement.surface_of(b), arrangement.scale))
    return !run_on(a, b);
  return is_drawn_in(sketch, arrangement, link, a, b);
}

void drop_doubled_facets(Arrangement& arrangement) {
  std::map<std::vector<Index>, std::vector<Index>> surfaces_within;
  std::erase_if(arrangement.facets, [&](const Facet& facet) {
    std::vector<Index>& known = surfaces_within[links_of(facet)];
    const bool doubled = std::ranges::any_of(known, [&](Index other) {
      return other != facet.surface &&
             std::abs(arrangement.surfaces[other].distance(facet.patch.inner_point())) <=
                 2 * arrangement.scale.reach;
    });
    if (!doubled) known.push_back(facet.surface);
    return doubled;
  });
}

Obstacles obstacles_of(const Arrangement& arrangement) {
  std::vector<const Patch*> patches;
  patches.reserve(arrangement.facets.size());
  for (const Facet& facet : arrangement.facets) patches.push_back(&facet.patch);
  return {std::move(patches), arrangement.scale};
}

void gather_blocks(Arrangement& arrangement) {
  const Index outside = 2 * arrangement.facets.size();
  DisjointSets sides(outside + 1);
  DisjointSets components(arrangement.facets.size());
  for (const std::vector<Spoke>& ring : arrangement.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Spoke& next = ring[(i + 1) % ring.size()];
      sides.join(side_of(ring[i].facet, ring[i].forward), side_of(next.facet, !next.forward));
      components.join(ring[i].facet, next.facet);
    }
  }
  const Obstacles obstacles = obstacles_of(arrangement);
  for (const std::vector<Index>& component : components.sets()) {
    for (std::size_t attempt = 0; attempt < 40; ++attempt) {
      const double turn = 0.7 + 2.4 * attempt;
      const Vec3 direction = Vec3(std::cos(turn), std::sin(turn), 0.6).normalized();
      const Index facet = component[attempt % component.size()];
      if (join_along_ray(arrangement, obstacles, facet, direction, sides)) break;
    }
  }
  std::map<Index, Index> blocks{{sides.find(outside), 0}};
  const auto block_at = [&](Index side) {
    return blocks.emplace(sides.find(side), blocks.size()).first->second;
  };
  for (Index facet = 0; facet < arrangement.facets.size(); ++facet) {
    arrangement.facets[facet].front = block_at(side_of(facet, true));
    arrangement.facets[facet].back = block_at(side_of(facet, false));
  }
  arrangement.block_count = blocks.size();
}

}  // namespace wm::detail::curved
