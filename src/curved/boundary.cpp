#include "curved/boundary.hpp"

#include <map>

namespace wm::detail::curved {
namespace {

class BoundaryBuilder {
public:
  BoundaryBuilder(const Arrangement& arrangement, const Assignment& assignment)
      : arrangement_(arrangement),
        assignment_(assignment),
        faces_(arrangement.facets.size()),
        shells_(arrangement.facets.size()),
        pieces_(arrangement.block_count),
        shifts_(arrangement.facets.size(), Vec2::Zero()) {
    collect_sides();
    pair_sides();
    merge_facets();
    merge_across_seams();
  }

  Boundary build() {
    Boundary boundary;
    const std::vector<Placement> placements = add_edges(boundary);
    std::map<Index, Boundary::Face> faces;
    std::vector<bool> done(sides_.size());
    for (Index first = 0; first < sides_.size(); ++first) {
      if (done[first] || sides_[first].inner) continue;
      const Facet& facet = arrangement_.facets[sides_[first].facet];
      Boundary::Face& face = faces[faces_.find(sides_[first].facet)];
      face.surface = facet.surface;
      face.reversed = is_solid(facet.front);
      face.shell = shells_.find(sides_[first].facet);
      face.piece = pieces_.find(face.reversed ? facet.front : facet.back);
      std::vector<Boundary::Use>& loop = face.loops.emplace_back();
      for (Index i = first; !done[i]; i = following(i)) {
        done[i] = true;
        if (placements[i].leads) loop.push_back(use_of(sides_[i], placements[i], boundary));
      }
    }
    for (auto& entry : faces) boundary.faces.push_back(std::move(entry.second));
    return boundary;
  }

private:
  // A dart of a facet that is on the boundary.
  struct Side {
    Dart dart;
    Index facet = 0;
    Index next = 0;         // In its loop.
    Index mate = no_index;  // The other side of the same wedge of material.
    bool inner = false;     // Whether it vanishes within a face.
  };
  // Where a side is among the merged edges. One side of each edge and loop stands for them all.
  struct Placement {
    Dart dart;
    bool leads = false;
  };

  [[nodiscard]] bool is_solid(Index block) const { return assignment_.is_solid(BlockId{block}); }
  [[nodiscard]] const SpaceCurve& curve_of(const Side& side) const {
    return arrangement_.network.links[side.dart.link].curve;
  }
  [[nodiscard]] const Facet& facet_of(const Side& side) const {
    return arrangement_.facets[side.facet];
  }
  [[nodiscard]] Vec2 anchor_of(const Side& side) const {
    return shifts_[side.facet] + dart_anchor(facet_of(side).patch.surface(), curve_of(side),
                                             side.dart.forward, arrangement_.scale);
  }

  void collect_sides() {
    for (Index index = 0; index < arrangement_.facets.size(); ++index) {
      const Facet& facet = arrangement_.facets[index];
      if (is_solid(facet.front) == is_solid(facet.back)) {
        pieces_.join(facet.front, facet.back);
        continue;
      }
      for (const std::vector<Dart>& loop : facet.loops) {
        const Index first = sides_.size();
        for (const Dart dart : loop) {
          lookup_[{dart.link, index, dart.forward}] = sides_.size();
          sides_.push_back({dart, index, static_cast<Index>(sides_.size() + 1)});
        }
        sides_.back().next = first;
      }
    }
  }

  void pair_sides() {
    for (Index link = 0; link < arrangement_.rings.size(); ++link) {
      std::vector<std::pair<Index, bool>> on;  // Each side, and whether material follows it.
      for (const Spoke& spoke : arrangement_.rings[link]) {
        const auto found = lookup_.find({link, spoke.facet, spoke.forward});
        if (found != lookup_.end())
          on.emplace_back(found->second, is_solid(arrangement_.block_after(spoke)));
      }
      for (std::size_t i = 0; i < on.size(); ++i) {
        if (!on[i].second) continue;
        const Index mate = on[(i + 1) % on.size()].first;
        sides_[on[i].first].mate = mate;
        sides_[mate].mate = on[i].first;
        shells_.join(sides_[mate].facet, sides_[on[i].first].facet);
      }
    }
  }

  [[nodiscard]] bool stays_on_its_surface(const Side& side) const {
    return facet_of(side).surface == facet_of(sides_[side.mate]).surface;
  }

  void merge_facets() {
    for (Side& side : sides_) {
      side.inner =
          stays_on_its_surface(side) && !facet_of(side).patch.surface().has_as_seam(curve_of(side));
      if (side.inner) faces_.join(side.facet, sides_[side.mate].facet);
    }
  }

  // Two faces that meet at a seam become one, unless that would go all the way round.
  void merge_across_seams() {
    for (const Side& side : sides_) {
      if (side.inner || !stays_on_its_surface(side)) continue;
      const Side& mate = sides_[side.mate];
      const std::array<Index, 2> roots{faces_.find(side.facet), faces_.find(mate.facet)};
      if (roots[0] == roots[1]) continue;
      const Vec2 shift =
          full_turn * ((anchor_of(side) - anchor_of(mate)) / full_turn).array().round();
      Box2 both;
      std::vector<Index> moved;
      for (Index facet = 0; facet < arrangement_.facets.size(); ++facet) {
        if (faces_.find(facet) != roots[0] && faces_.find(facet) != roots[1]) continue;
        const bool moves = faces_.find(facet) == roots[1];
        if (moves) moved.push_back(facet);
        both.extend(arrangement_.facets[facet].patch.uv_box().translated(
            Vec2(shifts_[facet] + (moves ? shift : Vec2::Zero()))));
      }
      if (both.sizes().dot(shift.cwiseAbs()) > full_turn * (full_turn - 1e-3)) continue;
      for (const Index facet : moved) shifts_[facet] += shift;
      faces_.join(roots[0], roots[1]);
    }
    for (Side& side : sides_) {
      const Side& mate = sides_[side.mate];
      side.inner = side.inner || (faces_.find(side.facet) == faces_.find(mate.facet) &&
                                  (anchor_of(side) - anchor_of(mate)).norm() < 1);
    }
  }

  [[nodiscard]] Index following(Index side) const {
    Index next = sides_[side].next;
    while (sides_[next].inner) next = sides_[sides_[next].mate].next;
    return next;
  }

  std::vector<Placement> add_edges(Boundary& boundary) {
    Network network{arrangement_.network.vertices};
    std::vector<Index> owners;
    for (Index i = 0; i < sides_.size(); ++i) {
      if (sides_[i].inner || sides_[i].mate < i) continue;
      Link link = arrangement_.network.links[sides_[i].dart.link];
      link.surfaces = {facet_of(sides_[i]).surface, facet_of(sides_[sides_[i].mate]).surface};
      sort_unique(link.surfaces);
      network.links.push_back(std::move(link));
      owners.push_back(i);
    }
    std::vector<Placement> placements(sides_.size());
    for (Chain& chain : chains_of(network, arrangement_.surfaces, arrangement_.scale)) {
      const Index edge = boundary.edges.size();
      for (const Dart& part : chain.parts) {
        for (const Index i : {owners[part.link], sides_[owners[part.link]].mate}) {
          placements[i] = {{edge, sides_[i].dart.forward == part.forward},
                           &part == chain.parts.data()};
        }
      }
      boundary.edges.push_back(std::move(chain.whole));
    }
    return placements;
  }

  [[nodiscard]] Boundary::Use use_of(const Side& side, const Placement& placement,
                                     const Boundary& boundary) const {
    const SpaceCurve& whole = boundary.edges[placement.dart.link].curve;
    return {placement.dart, whole.closest(curve_of(side).at_share(off_centre)).t, anchor_of(side)};
  }

  const Arrangement& arrangement_;
  const Assignment& assignment_;
  std::vector<Side> sides_;
  std::map<std::tuple<Index, Index, bool>, Index> lookup_;
  DisjointSets faces_;
  DisjointSets shells_;
  DisjointSets pieces_;
  std::vector<Vec2> shifts_;  // Whole turns, added to the coordinates of each facet.
};

// Where a round hole touches another edge of a plane, rounding may let the two cross. A reader of
// STEP would then close the hole with a skin. So it is made smaller by as much.
void keep_holes_clear(const Boundary::Face& face, const Arrangement& arrangement,
                      std::vector<Link>& edges) {
  constexpr double least_clearance = 1e-9;  // Of the size: more than STEP's digits lose.
  const Carrier& plane = arrangement.surfaces[face.surface];
  std::map<Index, int> ends;  // How many edges end at each vertex.
  for (const std::vector<Boundary::Use>& loop : face.loops) {
    for (const Boundary::Use& use : loop) {
      for (const Index end : {edges[use.dart.link].from, edges[use.dart.link].to}) ++ends[end];
    }
  }
  for (const std::vector<Boundary::Use>& loop : face.loops) {
    for (const Boundary::Use& use : loop) {
      Link& edge = edges[use.dart.link];
      const SpaceCurve arc = edge.curve;
      if (!arc.is_circle() || std::max(ends[edge.from], ends[edge.to]) <= 2 ||
          (arc.a().cross(arc.b()).dot(plane.axis()) > 0) == use.dart.forward)
        continue;
      const Vec3& vertex = arrangement.network.vertices[ends[edge.from] > 2 ? edge.from : edge.to];
      const double radius = arc.a().norm();
      const double overlap = 2 * std::abs(radius - (vertex - arc.origin()).norm());
      if (overlap > arrangement.scale.tolerance) continue;
      const double factor = 1 - (overlap + least_clearance * arrangement.scale.size) / radius;
      edge.curve = SpaceCurve::conic(arc.origin(), factor * arc.a(), factor * arc.b(), arc.range());
    }
  }
}

}  // namespace

Boundary boundary_of(const Arrangement& arrangement, const Assignment& assignment) {
  Boundary boundary = BoundaryBuilder(arrangement, assignment).build();
  for (const Boundary::Face& face : boundary.faces) {
    if (arrangement.surfaces[face.surface].is_plane())
      keep_holes_clear(face, arrangement, boundary.edges);
  }
  return boundary;
}

}  // namespace wm::detail::curved
