#include "curved/cells/rings.hpp"

#include <cmath>

#include "curved/contacts.hpp"

namespace wm::detail::curved {

namespace {

// CAD programs split a turned face along a meridian, and a torus along a parallel too.
bool may_be_seam(const Carrier& surface, const Vec3& point, const Departure& across_it) {
  const Vec3 round = surface.axis().cross(point - surface.origin()).normalized();
  return sine(round, across_it.inward) < tangent_angle ||
         (surface.section().is_round() && std::abs(round.dot(across_it.inward)) < tangent_angle);
}

}  // namespace

Index cutting_surface(const Grid& grid, const CellEdge& edge, const Sketch& sketch) {
  const CuttingPlane* plane = sketch.scope().cutting_plane_at(edge.point);
  if (plane == nullptr ||
      std::abs(edge.point.dot(sketch.sight()) - plane->depth) > 2 * grid.scale().reach)
    return no_index;
  for (const CellSpoke& spoke : edge.ring) {
    const Carrier& surface = grid.surfaces()[spoke.surface];
    if (surface.is_plane() && sine(surface.axis(), sketch.sight()) <= grid.scale().parallel)
      return spoke.surface;
  }
  return no_index;
}

template <class IsFlat>
EdgeId CellRings::add(Ring ring, bool duplicate, const IsFlat& is_flat) {
  DecisionProblem::Edge& edge = ring.edge;
  if (edge.ring.size() < 2) return {};
  std::uint64_t key = 0;
  for (std::uint32_t i = 0; i < edge.ring.size(); ++i) {
    key = mixed(mixed(key, edge.ring[i].face.index()), edge.ring[i].block.index());
    for (std::uint32_t j = i + 1; j < edge.ring.size(); ++j) {
      if (!run_on(*ring.spokes[i], *ring.spokes[j]) || !is_flat(*ring.spokes[i], *ring.spokes[j]))
        continue;
      edge.flat.push_back({i, j});
      key = mixed(key, ~std::uint64_t{j});
    }
  }
  // Between two blocks, a smooth sheet never has an edge. It may still join two faces for ranking.
  if (edge.ring.size() == 2 && !edge.flat.empty() &&
      (duplicate || edge.ring[0].face == edge.ring[1].face))
    return {};
  EdgeId& known = edges_[key];
  edge.duplicate = duplicate;
  if (!known.valid()) known = problem_.edges.add(std::move(edge));
  return known;
}

CellRings::CellRings(const CellComplex& complex, DecisionProblem& problem)
    : complex_(complex), problem_(problem) {
  problem.volumes = complex.volumes;
  for (const CellEdge& edge : complex.edges) {
    Ring ring = ring_of(edge, nullptr);
    // A face is taken for a square with this perimeter.
    const double length =
        edge.range.width() * complex.curves[edge.curve].curve.velocity(edge.range.at(0.5)).norm();
    for (const DecisionProblem::Spoke& spoke : ring.edge.ring)
      problem.faces[spoke.face].area += length;
    creases_.push_back(add(std::move(ring), false, [](const auto&, const auto&) { return true; }));
  }
  for (DecisionProblem::Face& face : problem.faces) face.area = std::pow(face.area / 4, 2);
}

FaceId CellRings::face_between(Index surface, BlockId front, BlockId back, bool cut) {
  if (cut && back == outside_block) std::swap(front, back);
  FaceId& known = faces_[mixed(mixed(mixed(cut ? 1 : 0, surface), front.index()), back.index())];
  if (!known.valid()) {
    const SurfaceId named{complex_.grid.is_auxiliary(surface) ? 0 : surface};
    known = problem_.faces.add({.front = front, .back = back, .surface = named, .cut = cut});
  }
  return known;
}

// On the cutting plane of a section, the cells on the viewer's side are gone.
CellRings::Ring CellRings::ring_of(const CellEdge& edge, const Sketch* section) {
  const Index cut = section == nullptr ? no_index : cutting_surface(complex_.grid, edge, *section);
  const bool faces_viewer =
      cut != no_index && complex_.grid.surfaces()[cut].axis().dot(section->sight()) > 0;
  bool is_gone = false;
  const auto block_after = [&](const CellSpoke& spoke) {
    if (spoke.surface == cut) is_gone = spoke.forward == faces_viewer;
    return is_gone ? outside_block : complex_.blocks[spoke.cell];
  };
  BlockId before;
  for (const CellSpoke& spoke : edge.ring) before = block_after(spoke);
  Ring ring;
  for (const CellSpoke& spoke : edge.ring) {
    const BlockId after = block_after(spoke);
    if (after == before) continue;
    const FaceId face = face_between(spoke.surface, spoke.forward ? after : before,
                                     spoke.forward ? before : after, spoke.surface == cut);
    ring.edge.ring.push_back({face, after});
    ring.spokes.push_back(&spoke);
    before = after;
  }
  return ring;
}

EdgeId CellRings::in_view(Index index, const Sketch& sketch, bool optional) {
  const CellEdge& edge = complex_.edges[index];
  const std::vector<Carrier>& surfaces = complex_.grid.surfaces();
  const auto is_curved = [&](const CellSpoke& spoke) {
    return !surfaces[spoke.surface].is_plane();
  };
  if (std::ranges::none_of(edge.ring, is_curved) &&
      cutting_surface(complex_.grid, edge, sketch) == no_index)
    return creases_[index];
  return add(ring_of(edge, &sketch), true, [&](const CellSpoke& a, const CellSpoke& b) {
    if (optional && a.surface != b.surface) return false;
    if (!is_curved(a) && !is_curved(b)) return true;
    if (optional && may_be_seam(surfaces[a.surface], edge.point, a)) return false;
    const std::uint64_t key =
        mixed(mixed(mixed(edge.curve, a.surface), b.surface), std::hash<const Sketch*>{}(&sketch));
    const auto [entry, is_new] = silhouettes_.try_emplace(key);
    if (is_new) {
      entry->second =
          is_silhouette(surfaces[a.surface], surfaces[b.surface], complex_.curves[edge.curve].curve,
                        sketch.sight(), sketch.scale());
    }
    return !entry->second;
  });
}

}  // namespace wm::detail::curved
