// The parts of a report that come from the five stages.

#include <algorithm>

#include "report/gallery.hpp"
#include "report/pictures.hpp"
#include "wm/io/report.hpp"

namespace wm::io {
namespace {

// More than these hide the vertices that they should explain.
constexpr std::size_t most_sight_lines = 150;

constexpr const char* skeleton_explanation =
    "A corner of the solid shows as a corner in every view. So follow the sight line through each "
    "corner of each view, and keep the points where such lines from all the views meet. A point is "
    "certain if nothing else can explain one of its images. The others stay candidates.";

constexpr const char* wireframe_explanation =
    "Join two of the points wherever every view shows a line between them, or shows them at the "
    "same place. Some of these edges are ghosts: they fit the views, but no solid can have them, "
    "because they end where too few edges meet. Removing one ghost often exposes the next. Edges "
    "that cross are split.";

constexpr const char* given_wireframe_explanation =
    "The input was a wireframe in space, so the edges are known from the start. What is not known "
    "is which loops of edges are faces, and on which side the material lies.";

constexpr const char* faces_explanation =
    "Every loop of edges that lies in a plane could bound a face. Two faces of a solid never pass "
    "through each other, but two candidates may. Either could be the real one, so both are divided "
    "along a cutting edge. An edge that is left without faces is one more ghost.";

constexpr const char* blocks_explanation =
    "The faces divide space into closed blocks, shown here pulled apart. No face runs through a "
    "block, so in any solution each block is either all material or all air. What remains is to "
    "choose which.";

Report::Solution solution_of(const Stages& stages, const Assignment& assignment) {
  const Solid solid = build_solid(stages.faces, stages.blocks, assignment);
  const auto cavities =
      static_cast<std::size_t>(std::ranges::count(solid.shells, true, &Solid::Shell::cavity));
  Report::Solution solution{
      .figure = {triangulate(solid)},
      .volume = solid.volume(),
      .area = solid.area(),
      .faces = solid.faces.size(),
      .remark = detail::remark_on(solid.shells.size() - cavities, cavities, !solid.is_manifold()),
      .blocks = assignment.solid_blocks()};
  for (const Solid::Edge& edge : solid.edges) {
    solution.figure.lines.push_back({solid.vertices[edge.from], solid.vertices[edge.to]});
  }
  return solution;
}

Report::Stage skeleton_stage(const Stages& stages) {
  detail::Picture picture = detail::skeleton_picture(stages.skeleton);
  for (Report::Layer& layer : detail::drawing_picture(stages)) {
    if (layer.count > 0) picture.push_back(std::move(layer));
  }
  Report::Layer sight = detail::sight_lines(stages);
  if (sight.count > 0 && sight.count <= most_sight_lines) picture.push_back(std::move(sight));
  return {"Skeleton", skeleton_explanation, std::move(picture)};
}

}  // namespace

void add_solutions(Report& report, const Stages& stages, std::span<const Assignment> assignments) {
  report.unit = stages.faces.unit;
  const detail::FaceFigures figures(stages.faces);
  detail::fill_gallery(
      report, assignments.size(),
      [&](std::size_t i) { return solution_of(stages, assignments[i]); },
      [&](std::span<const BlockId> blocks) { return figures.region(stages.blocks, blocks); });
}

void add_stages(Report& report, const Stages& stages) {
  const bool has_views = !stages.drawing.views.empty();
  const detail::FaceFigures figures(stages.faces);
  if (has_views) report.stages.push_back(skeleton_stage(stages));
  report.stages.push_back({"Wireframe",
                           has_views ? wireframe_explanation : given_wireframe_explanation,
                           detail::wireframe_picture(stages.wireframe)});
  report.stages.push_back(
      {"Faces", faces_explanation, detail::faces_picture(stages.faces, figures)});
  report.stages.push_back(
      {"Blocks", blocks_explanation, detail::blocks_picture(stages.blocks, figures)});
}

}  // namespace wm::io
