#include "report/cad/parts.hpp"

namespace wm::cad::detail {
namespace {

using LayerRole = io::Report::Layer::Role;

// The kernel builds each block by itself, which takes too long for more than these.
constexpr std::size_t most_drawn_blocks = 150;

constexpr const char* surfaces_explanation =
    "A line in a view may be a plane seen edge on, and an arc may be a cylinder seen along its "
    "axis. Outlines that are symmetric about an axis suggest cones, spheres and tori. Each surface "
    "is proposed only where the other views allow it; many will turn out not to be needed.";

constexpr const char* curves_explanation =
    "The surfaces are intersected with one another. A curve that every view shows may be an edge "
    "of the solid. The others only divide surfaces that cross or that run smoothly into each "
    "other: no solution may have a crease there.";

constexpr const char* curved_blocks_explanation =
    "The faces between those curves divide space into closed blocks, shown here pulled apart. In "
    "any solution each block is either all material or all air. What remains is to choose which.";

io::Report::Stage surfaces_stage(const CurvedStages& stages) {
  std::vector<io::Report::Layer> layers{{"curved surfaces", 0, LayerRole::faces},
                                        {"", 0, LayerRole::context}};
  for (const Surface& surface : stages.surfaces) {
    io::Report::Layer& layer =
        layers[!surface.sweep && std::holds_alternative<Plane>(surface.shape) ? 1 : 0];
    layer.figures.push_back(patch_of(surface));
    ++layer.count;
  }
  layers[1].label = "planes: " + std::to_string(layers[1].count);
  return {"Surfaces", surfaces_explanation, std::move(layers)};
}

io::Report::Stage curves_stage(const CurvedBlocks& blocks) {
  std::vector<io::Report::Layer> layers{
      {"edges that the views show", 0, LayerRole::candidate, {{}}},
      {"other edges", 0, LayerRole::ghost, {{}}}};
  for (const CurvedEdge& edge : blocks.edges) {
    io::Report::Layer& layer = layers[edge.drawn ? 0 : 1];
    layer.figures.front().lines.push_back(edge.path);
    ++layer.count;
  }
  return {"Wireframe", curves_explanation, std::move(layers)};
}

io::Report::Stage curved_blocks_stage(const CurvedStages& stages) {
  const std::size_t count = std::max<std::size_t>(stages.blocks.volumes.size(), 1) - 1;
  io::Report::Layer layer{"virtual blocks", count, LayerRole::blocks};
  for (std::size_t block = 1; count <= most_drawn_blocks && block <= count; ++block) {
    layer.figures.push_back(figure_of(stages, std::array{BlockId{block}}));
  }
  return {"Blocks", curved_blocks_explanation, {std::move(layer)}};
}

}  // namespace

io::Figure figure_of(const CurvedStages& stages, std::span<const BlockId> blocks) {
  if (blocks.empty()) return {};
  Assignment assignment(stages.blocks.volumes.size());
  for (const BlockId block : blocks) assignment.set(block);
  try {
    return figure_of(build_solid(stages.blocks, assignment));
  } catch (
      const GeometryError&) {  // Slivers need not be valid solids; their edges still show them.
    io::Figure outline;
    for (const CurvedFace& face : stages.blocks.faces) {
      if (assignment.is_solid(face.sides.front) == assignment.is_solid(face.sides.back)) continue;
      for (const EdgeId edge : face.edges) outline.lines.push_back(stages.blocks.edges[edge].path);
    }
    return outline;
  }
}

std::vector<io::Report::Stage> report_stages(const CurvedStages& stages) {
  return {surfaces_stage(stages), curves_stage(stages.blocks), curved_blocks_stage(stages)};
}

}  // namespace wm::cad::detail
