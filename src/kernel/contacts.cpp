#include "kernel/contacts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "wm/detail/core/measure.hpp"

namespace wm::cad::detail {
namespace {

using wm::detail::DisjointSets;
using wm::detail::Index;
using wm::detail::no_index;

// One passage of a loop along an edge.
struct EdgeUse {
  FaceId face;
  HalfEdge half;
  Index next = no_index;  // In its loop.
  Index mate = no_index;  // The use that it will share an edge with.
  bool flat = false;      // Whether its mate continues its face, so that the edge disappears.
};

// Twice the area that a loop encloses, as a vector along its normal.
Vec3 area_vector(const wm::Solid& solid, const Loop& loop) {
  const Vec3& origin = solid.vertices[loop.front().tail(solid.edges)];
  Vec3 sum = Vec3::Zero();
  for (const HalfEdge& half : loop) {
    sum += (solid.vertices[half.tail(solid.edges)] - origin)
               .cross(solid.vertices[half.head(solid.edges)] - origin);
  }
  return sum;
}

// Six times the volume that some faces enclose.
double enclosed_volume(const wm::Solid& solid, const std::vector<FaceId>& faces) {
  const auto corner = [&](const Loop& loop) { return solid.vertices[loop[0].tail(solid.edges)]; };
  const Vec3 origin = corner(solid.faces[faces.front()].loops.front());
  double sum = 0;
  for (const FaceId face : faces) {
    for (const Loop& loop : solid.faces[face].loops) {
      sum += area_vector(solid, loop).dot(corner(loop) - origin);
    }
  }
  return sum;
}

class ContactSeparator {
public:
  explicit ContactSeparator(const wm::Solid& solid) : solid_(solid), pieces_(solid.faces.size()) {
    for (const auto& shell : solid.shells) {
      for (const FaceId face : shell.faces) pieces_[face] = shell.piece;
    }
  }

  wm::Solid run() && {
    list_uses();
    std::map<std::pair<EdgeId, std::size_t>, std::vector<Index>> rings;
    for (Index use = 0; use < uses_.size(); ++use) {
      rings[{uses_[use].half.edge, pieces_[uses_[use].face]}].push_back(use);
    }
    for (auto& [key, ring] : rings) pair_around(key.first, ring);
    DisjointSets sheets(solid_.faces.size());  // Faces that continue one another.
    for (const EdgeUse& use : uses_) {
      if (use.flat) sheets.join(use.face.index(), uses_[use.mate].face.index());
    }
    add_edges(sheets);
    add_shells(add_faces(sheets));
    result_.tolerance = solid_.tolerance;
    result_.unit = solid_.unit;
    return std::move(result_);
  }

private:
  void list_uses() {
    for (const FaceId face : solid_.faces.ids()) {
      for (const Loop& loop : solid_.faces[face].loops) {
        const Index first = uses_.size();
        for (const HalfEdge& half : loop) uses_.push_back({face, half, Index(uses_.size() + 1)});
        uses_.back().next = first;
      }
    }
  }

  [[nodiscard]] const Vec3& normal(Index use) const {
    return solid_.faces[uses_[use].face].plane.normal;
  }

  // Counter-clockwise about the edge, starting with a face that has material ahead of it.
  void sort_radially(EdgeId edge, std::vector<Index>& ring) const {
    const auto& ends = solid_.edges[edge];
    const Vec3 along = (solid_.vertices[ends.to] - solid_.vertices[ends.from]).normalized();
    const Frame frame = wm::detail::frame_of(along);
    std::ranges::sort(ring, {}, [&](Index use) {
      const Vec2 inward =
          frame.project(normal(use).cross(along) * (uses_[use].half.reversed ? -1 : 1));
      return std::atan2(inward.y(), inward.x());
    });
    if (!uses_[ring[0]].half.reversed) std::ranges::rotate(ring, ring.begin() + 1);
  }

  [[nodiscard]] bool continues(Index a, Index b) const {
    return uses_[a].half.reversed != uses_[b].half.reversed &&
           (normal(a) - normal(b)).norm() < 1e-9;
  }

  // Faces are paired through the material between them. But a face that passes straight through
  // the edge is paired with itself: otherwise it could be left with a slit, which is not valid.
  void pair_around(EdgeId edge, std::vector<Index>& ring) {
    if (ring.size() > 2) sort_radially(edge, ring);
    const std::span<const Index> all(ring);
    for (std::size_t a = 0; a < ring.size(); ++a) {
      for (std::size_t b = a + 1; b < ring.size(); ++b) {
        if (!continues(ring[a], ring[b])) continue;
        uses_[ring[a]].flat = uses_[ring[b]].flat = true;
        std::ranges::rotate(ring, ring.begin() + a);
        pair_in_turn(edge, std::array{ring[0], ring[b - a]});
        pair_in_turn(edge, all.subspan(1, b - a - 1));
        pair_in_turn(edge, all.subspan(b - a + 1));
        return;
      }
    }
    pair_in_turn(edge, all);
  }

  void pair_in_turn(EdgeId edge, std::span<const Index> ring) {
    for (std::size_t i = 0; i < ring.size(); i += 2) {
      if (i + 1 == ring.size() ||
          uses_[ring[i]].half.reversed == uses_[ring[i + 1]].half.reversed) {
        throw GeometryError("the faces at the edge from " +
                            wm::detail::to_text(solid_.vertices[solid_.edges[edge].from]) +
                            " do not enclose material in pairs");
      }
      uses_[ring[i]].mate = ring[i + 1];
      uses_[ring[i + 1]].mate = ring[i];
    }
  }

  // One vertex for each fan of faces, and one edge for each pair of uses. Fans that have a face in
  // common share their vertex: readers of STEP merge coincident corners of a face, and may spoil
  // it.
  void add_edges(DisjointSets& sheets) {
    DisjointSets fans(uses_.size());  // A use stands for the corner that it leaves.
    for (Index use = 0; use < uses_.size(); ++use) fans.join(use, uses_[uses_[use].mate].next);
    std::map<std::pair<Index, VertexId>, Index> corners;
    for (Index use = 0; use < uses_.size(); ++use) {
      if (uses_[use].flat) continue;
      const std::pair corner(sheets.find(uses_[use].face.index()),
                             uses_[use].half.tail(solid_.edges));
      fans.join(use, corners.emplace(corner, use).first->second);
    }
    std::vector<VertexId> vertices(uses_.size());
    const auto tail = [&](Index use) {
      VertexId& vertex = vertices[fans.find(use)];
      if (!vertex.valid()) {
        vertex = result_.vertices.add(solid_.vertices[uses_[use].half.tail(solid_.edges)]);
      }
      return vertex;
    };
    halves_.resize(uses_.size());
    for (Index use = 0; use < uses_.size(); ++use) {
      if (uses_[use].flat || uses_[use].half.reversed) continue;
      const EdgeId edge = result_.edges.add({tail(use), tail(uses_[use].mate)});
      halves_[use] = {edge, false};
      halves_[uses_[use].mate] = {edge, true};
    }
  }

  // Walks the boundary from `use`, and cuts off a loop whenever it comes back to a vertex.
  void trace(Index use, std::vector<bool>& walked, std::vector<Loop>& loops) const {
    Loop path;
    std::map<VertexId, std::size_t> places;
    while (!walked[use]) {
      walked[use] = true;
      places[halves_[use].tail(result_.edges)] = path.size();
      path.push_back(halves_[use]);
      if (const auto start = places.find(halves_[use].head(result_.edges)); start != places.end()) {
        const Loop& loop = loops.emplace_back(path.begin() + start->second, path.end());
        path.resize(start->second);
        for (const HalfEdge& half : loop) places.erase(half.tail(result_.edges));
      }
      use = uses_[use].next;
      while (uses_[use].flat) use = uses_[uses_[use].mate].next;
    }
  }

  // Returns the piece of each new face.
  std::vector<std::size_t> add_faces(DisjointSets& sheets) {
    std::map<Index, std::vector<Loop>> loops_of;
    std::vector<bool> walked(uses_.size());
    for (Index use = 0; use < uses_.size(); ++use) {
      if (!uses_[use].flat) trace(use, walked, loops_of[sheets.find(uses_[use].face.index())]);
    }
    std::vector<std::size_t> pieces;
    for (auto& [sheet, loops] : loops_of) {
      const Plane& plane = solid_.faces[FaceId{sheet}].plane;
      std::iter_swap(loops.begin(), std::ranges::max_element(loops, {}, [&](const Loop& loop) {
                       return area_vector(result_, loop).dot(plane.normal);
                     }));
      for (const Loop& loop : loops) {
        for (const HalfEdge& half : loop) {
          result_.edges[half.edge].faces.emplace_back(result_.faces.size());
        }
      }
      result_.faces.add({plane, std::move(loops)});
      pieces.push_back(pieces_[FaceId{sheet}]);
    }
    return pieces;
  }

  void add_shells(const std::vector<std::size_t>& pieces) {
    DisjointSets shells(result_.faces.size());
    for (const auto& edge : result_.edges) {
      shells.join(edge.faces[0].index(), edge.faces[1].index());
    }
    for (const std::vector<Index>& members : shells.sets()) {
      const std::vector<FaceId> faces(members.begin(), members.end());
      result_.shells.push_back({faces, pieces[members[0]], enclosed_volume(result_, faces) < 0});
    }
    std::ranges::stable_sort(
        result_.shells, {}, [](const auto& shell) { return std::pair(shell.piece, shell.cavity); });
  }

  const wm::Solid& solid_;
  IdVector<FaceId, std::size_t> pieces_;
  std::vector<EdgeUse> uses_;
  std::vector<HalfEdge> halves_;  // What each use becomes.
  wm::Solid result_;
};

}  // namespace

wm::Solid separate_contacts(const wm::Solid& solid) {
  return ContactSeparator(solid).run();
}

}  // namespace wm::cad::detail
