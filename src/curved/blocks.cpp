#include <cmath>
#include <numeric>
#include <string>

#include "curved/arrangement.hpp"
#include "curved/cells/rings.hpp"
#include "curved/joints.hpp"
#include "curved/proposals.hpp"
#include "kernel/known_faces.hpp"
#include "wm/cad/curved_blocks.hpp"

namespace wm::detail::curved {
namespace {

// From this CurvedOptions::fineness on, facets that graze one another have a reliable order.
constexpr double fineness_of_slivers = 100;

bool is_usable_sweep(const cad::Sweep& sweep) {
  const Frame& frame = sweep.frame;
  validate(Drawing{{{.name = "profile", .frame = frame, .curves = {{sweep.profile}}}}});
  return sweep.origin.allFinite() && is_direction(frame.u) && is_direction(frame.v) &&
         is_direction(frame.toward_viewer());
}

// `name` is for errors. Cells take no sweep and no fillet.
Carrier checked_carrier(const cad::Surface& surface, const std::string& name, bool on_cells,
                        const Scale& scale) {
  if (!is_well_formed(surface.shape) || surface.extent.isEmpty() ||
      !surface.extent.sizes().allFinite())
    throw InputError("", name,
                     "it needs finite numbers, a unit axis, positive radii and an extent");
  if (surface.fillet) {
    if (!on_cells && !surface.sweep && is_usable(*surface.fillet)) return {*surface.fillet, scale};
    throw InputError("", name,
                     "a fillet needs a positive radius, two or more stations in order with unit "
                     "vectors, no sweep, and complete views without repair");
  }
  if (!surface.sweep) return {surface.shape, scale};
  if (is_usable_sweep(*surface.sweep) && !on_cells) return {*surface.sweep, scale};
  throw InputError("", name,
                   "a sweep needs finite numbers, a frame of unit vectors at right angles, and "
                   "complete views without repair");
}

// A sphere takes the axis of a surface that it is turned with. Their common circles then stay clear
// of its poles, where CAD programs misread an edge.
void align_spheres(std::vector<Carrier>& surfaces, const Scale& scale) {
  for (Carrier& sphere : surfaces) {
    if (sphere.kind() != Carrier::Kind::sphere) continue;
    const auto partner = std::ranges::find_if(surfaces, [&](const Carrier& other) {
      return other.is_turned() && other.kind() != Carrier::Kind::sphere &&
             across(sphere.origin() - other.origin(), other.axis()).norm() <= scale.tolerance;
    });
    if (partner != surfaces.end())
      sphere = Carrier(cad::Torus{sphere.origin(), partner->axis(), 0, sphere.radius()}, scale);
  }
}

cad::CurvedBlocks summary_of(std::shared_ptr<const Arrangement> geometry,
                             const Sketches& sketches) {
  cad::CurvedBlocks blocks;
  std::vector<Index> views(sketches.views.size());
  std::iota(views.begin(), views.end(), 0);
  Box3 box;
  for (const Link& link : geometry->network.links) {
    const auto shows = [&](Index view) { return is_shown(link, view, sketches); };
    blocks.edges.add({link.curve.path(geometry->scale.slack), std::ranges::all_of(views, shows)});
    box.extend(link.curve.box());
  }
  blocks.volumes.resize(geometry->block_count);
  for (const Facet& facet : geometry->facets) {
    const Patch::Measures measures = facet.patch.measure(box.center());
    cad::CurvedFace face{.surface = SurfaceId{facet.surface},
                         .sides = {BlockId{facet.front}, BlockId{facet.back}},
                         .area = std::abs(measures.area)};
    for (const std::vector<Dart>& loop : facet.loops) {
      for (const Dart dart : loop) face.edges.emplace_back(dart.link);
    }
    blocks.volumes[face.sides.back] += measures.volume;
    blocks.volumes[face.sides.front] -= measures.volume;
    blocks.faces.add(std::move(face));
  }
  for (double& volume : blocks.volumes) volume = std::max(volume, 0.0);
  blocks.volumes[outside_block] = 0;
  blocks.geometry = std::move(geometry);
  return blocks;
}

cad::CurvedBlocks summary_of_cells(std::shared_ptr<const Arrangement> geometry,
                                   const Sketches& sketches) {
  const CellComplex& complex = *geometry->cells;
  DecisionProblem problem;
  const CellRings rings(complex, problem);
  cad::CurvedBlocks blocks{.volumes = complex.volumes, .geometry = std::move(geometry)};
  for (const DecisionProblem::Face& face : problem.faces)
    blocks.faces.add({face.surface, {}, {face.front, face.back}, face.area});
  for (Index i = 0; i < complex.edges.size(); ++i) {
    if (rings.crease(i) != EdgeId{blocks.edges.size()}) continue;
    const CellEdge& edge = complex.edges[i];
    const auto allows = [&](const Sketch& view) {
      return view.verdict(edge.point, true) != Verdict::ruled_out;
    };
    const EdgeId id = blocks.edges.add(
        {complex.curves[edge.curve].curve.part(edge.range).path(sketches.scale.slack),
         std::ranges::all_of(sketches.views, allows)});
    for (const DecisionProblem::Spoke& spoke : problem.edges[id].ring)
      blocks.faces[spoke.face].edges.push_back(id);
  }
  return blocks;
}

// With its surfaces, and nothing on them yet.
std::shared_ptr<Arrangement> bare_arrangement(const Sketches& sketches,
                                              const IdVector<SurfaceId, cad::Surface>& surfaces,
                                              const cad::CurvedOptions& options) {
  const auto& [slack, fineness, budget, repair, sweeps, fillets, threads] = options;
  if (!(fineness >= 1 && std::isfinite(fineness)))
    throw InputError("", "fineness", "it must be at least 1");
  auto geometry = std::make_shared<Arrangement>();
  Arrangement& arrangement = *geometry;
  Scale& scale = arrangement.scale = sketches.scale;
  for (double* limit : {&scale.tolerance, &scale.reach, &scale.parallel}) *limit /= fineness;
  scale.deviation = std::max(scale.tolerance, scale.deviation / std::sqrt(std::sqrt(fineness)));
  arrangement.unit = sketches.unit;
  arrangement.slack = slack;
  arrangement.threads = threads;

  arrangement.keeps_slivers = fineness >= fineness_of_slivers;
  arrangement.repair = repair;
  for (const cad::Surface& surface : surfaces) {
    arrangement.surfaces.push_back(
        checked_carrier(surface, "surface " + std::to_string(arrangement.extents.size()),
                        repair || !sketches.is_complete(), scale));
    arrangement.extents.push_back(surface.extent);
  }
  align_spheres(arrangement.surfaces, scale);
  return geometry;
}

}  // namespace

std::shared_ptr<Arrangement> facets_of(const Sketches& sketches,
                                       const IdVector<SurfaceId, cad::Surface>& surfaces,
                                       const cad::CurvedOptions& options, const Gate& gate) {
  std::shared_ptr<Arrangement> geometry = bare_arrangement(sketches, surfaces, options);
  Arrangement& arrangement = *geometry;
  for (Box3& extent : arrangement.extents)
    extent = inflated(extent, extent_margin * sketches.scale.slack);
  if (options.slack > more_slack) merge_coinciding(arrangement.surfaces, arrangement.extents);
  arrangement.effort = gate.effort;
  if (!build_wireframe(arrangement, sketches, options.budget, gate)) return nullptr;
  arrangement.facets = trace_facets(arrangement.surfaces, arrangement.network, arrangement.scale,
                                    options.budget, options.threads);
  return geometry;
}

std::shared_ptr<Arrangement> picked_from(const Arrangement& facets,
                                         const std::vector<bool>& is_kept) {
  auto part = std::make_shared<Arrangement>();
  part->scale = facets.scale;
  part->slack = facets.slack;
  part->threads = facets.threads;
  part->effort = facets.effort;
  part->unit = facets.unit;
  part->surfaces = facets.surfaces;
  part->extents = facets.extents;
  part->network = facets.network;

  for (Index i = 0; i < is_kept.size(); ++i) {
    if (!is_kept[i]) continue;
    const Facet& facet = facets.facets[i];
    part->facets.push_back(
        {facet.surface, facet.loops, Patch(part->surfaces[facet.surface], facet.patch)});
  }
  return part;
}

cad::CurvedBlocks blocks_of(std::shared_ptr<Arrangement> facets, const Sketches& sketches,
                            const Budget& budget) {
  Arrangement& arrangement = *facets;
  prune_facets(arrangement, sketches, budget);

  cut_facets(arrangement, sketches, budget);
  drop_doubled_facets(arrangement);
  prune_to_blocks(arrangement, sketches, budget);
  arrangement.effort = nullptr;
  arrangement.sound_faces = std::make_shared<cad::detail::KnownFaces>();
  return summary_of(std::move(facets), sketches);
}

std::size_t block_count_of(const Arrangement& arrangement) {
  return arrangement.cells ? arrangement.cells->volumes.size() : arrangement.block_count;
}

void check_choice(const cad::CurvedBlocks& blocks, const Assignment& assignment) {
  if (!blocks.geometry || assignment.block_count() != block_count_of(*blocks.geometry) ||
      assignment.is_solid(outside_block) || assignment.solid_blocks().empty()) {
    throw InputError("", "", "the assignment must make some of these finite blocks solid");
  }
}

}  // namespace wm::detail::curved

namespace wm::cad {

CurvedBlocks build_blocks(const Drawing& drawing, const IdVector<SurfaceId, Surface>& surfaces,
                          const CurvedOptions& options) {
  namespace curved = wm::detail::curved;
  const curved::Sketches sketches(drawing, options.slack, options.repair);
  if (sketches.is_complete() && !options.repair)
    return curved::blocks_of(curved::facets_of(sketches, surfaces, options), sketches,
                             options.budget);
  const auto geometry = curved::bare_arrangement(sketches, surfaces, options);
  geometry->cells = std::make_shared<const curved::CellComplex>(
      curved::Grid(geometry->surfaces, geometry->extents, curved::box_within(sketches),
                   sketches.views, sketches.scale),
      sketches.views, options.budget);
  return curved::summary_of_cells(geometry, sketches);
}

}  // namespace wm::cad
