#include <cmath>
#include <string>

#include "curved/arrangement.hpp"
#include "curved/cells/rings.hpp"
#include "curved/proposals.hpp"
#include "kernel/known_faces.hpp"
#include "wm/cad/curved_blocks.hpp"

namespace wm::detail::curved {
namespace {

// From this CurvedOptions::fineness on, facets that graze one another have a reliable order.
constexpr double fineness_of_slivers = 100;

// With more, most are slivers between ghosts. Those take seconds to prune, and spoil the blocks.
constexpr std::size_t most_free_form_facets = 5000;

// Past this, the tolerance would exceed the least slack.
constexpr double most_coarseness = 10;

bool is_length(double value) {
  return std::isfinite(value) && value > 0;
}

struct WellFormed {
  bool operator()(const Plane& s) const {
    return is_direction(s.normal) && std::isfinite(s.offset);
  }
  bool operator()(const cad::Cylinder& s) const {
    return s.origin.allFinite() && is_direction(s.axis) && is_length(s.radius);
  }
  bool operator()(const cad::Cone& s) const {
    return s.apex.allFinite() && is_direction(s.axis) && s.half_angle > 0 &&
           s.half_angle < full_turn / 4;
  }
  bool operator()(const cad::Sphere& s) const {
    return s.centre.allFinite() && is_length(s.radius);
  }
  bool operator()(const cad::Torus& s) const {
    return s.centre.allFinite() && is_direction(s.axis) && is_length(s.minor_radius) &&
           is_length(s.minor_radius + s.major_radius);
  }
};

bool is_well_formed(const cad::Sweep& sweep) {
  const Frame& frame = sweep.frame;
  validate(Drawing{{{.name = "profile", .frame = frame, .curves = {{sweep.profile}}}}});
  return sweep.origin.allFinite() && is_direction(frame.u) && is_direction(frame.v) &&
         is_direction(frame.toward_viewer());
}

// `name` is for errors. Cells take no sweep and no fillet.
Carrier checked_carrier(const cad::Surface& surface, const std::string& name, bool on_cells,
                        const Scale& scale) {
  if (!std::visit(WellFormed{}, surface.shape) || surface.extent.isEmpty() ||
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
  if (is_well_formed(*surface.sweep) && !on_cells) return {*surface.sweep, scale};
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
  Box3 box;
  for (const Link& link : geometry->network.links) {
    const auto shows = [&](const Sketch& sketch) { return sketch.shows(link.curve); };
    blocks.edges.add(
        {link.curve.path(geometry->scale.slack), std::ranges::all_of(sketches.views, shows)});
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

}  // namespace

std::optional<cad::CurvedBlocks> blocks_of(const Drawing& drawing,
                                           const IdVector<SurfaceId, cad::Surface>& surfaces,
                                           const cad::CurvedOptions& options, const Gate& gate) {
  const auto& [slack, fineness, budget, repair, sweeps, fillets, threads, coarseness] = options;
  if (!(fineness >= 1 && std::isfinite(fineness)))
    throw InputError("", "fineness", "it must be at least 1");
  if (!(coarseness >= 1 && coarseness <= most_coarseness))
    throw InputError("", "coarseness", "it must be from 1 to 10");
  const Sketches sketches(drawing, slack, repair);
  auto geometry = std::make_shared<Arrangement>();
  Arrangement& arrangement = *geometry;
  Scale& scale = arrangement.scale = sketches.scale;
  for (double* limit : {&scale.tolerance, &scale.reach, &scale.parallel})
    *limit *= coarseness / fineness;
  scale.deviation = std::max(scale.tolerance, scale.deviation / std::sqrt(std::sqrt(fineness)));
  arrangement.unit = drawing.unit;
  arrangement.slack = slack;
  arrangement.threads = threads;
  arrangement.is_coarse = coarseness > 1;
  arrangement.keeps_slivers = fineness >= fineness_of_slivers;
  const bool on_cells = repair || !sketches.is_complete();
  std::vector<Box3> extents;
  for (const cad::Surface& surface : surfaces) {
    arrangement.surfaces.push_back(
        checked_carrier(surface, "surface " + std::to_string(extents.size()), on_cells, scale));
    extents.push_back(inflated(surface.extent, 4 * sketches.scale.slack));
  }
  align_spheres(arrangement.surfaces, scale);
  if (on_cells) {
    for (const cad::Surface& surface : surfaces)
      extents[&surface - surfaces.data()] = surface.extent;
    arrangement.cells = std::make_shared<const CellComplex>(
        Grid(arrangement.surfaces, extents, box_within(sketches), sketches.views, sketches.scale),
        sketches.views, budget);
    arrangement.repair = repair;
    return summary_of_cells(std::move(geometry), sketches);
  }
  if (slack > more_slack || arrangement.is_coarse) merge_coinciding(arrangement.surfaces, extents);
  arrangement.effort = gate.effort;
  if (!build_wireframe(arrangement, extents, sketches, budget, gate)) return std::nullopt;
  arrangement.facets =
      trace_facets(arrangement.surfaces, arrangement.network, scale, budget, threads);
  if (gate.allows && arrangement.is_rough() && fineness == 1) {
    arrangement.is_likely = likely_surfaces(arrangement, sketches, budget);
    if (arrangement.has_free_forms() && arrangement.facets.size() > most_free_form_facets)
      arrangement.facets.clear();
  }
  prune_facets(arrangement, sketches, budget);
  cut_facets(arrangement, sketches, budget);
  drop_doubled_facets(arrangement);
  prune_to_blocks(arrangement, sketches, budget);
  arrangement.effort = nullptr;
  arrangement.sound_faces = std::make_shared<cad::detail::KnownFaces>();
  return summary_of(std::move(geometry), sketches);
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
  return wm::detail::curved::blocks_of(drawing, surfaces, options, {}).value();
}

}  // namespace wm::cad
