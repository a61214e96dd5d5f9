#include <algorithm>

#include "formats/model/json_fields.hpp"
#include "formats/stage/names.hpp"
#include "wm/io/stage_file.hpp"

namespace wm::io::detail {
namespace {

using StageMembers = std::vector<JsonMember>;

std::string json_of_visibility(Visibility visibility) {
  return json_string(visibility_words.at(static_cast<std::size_t>(visibility)));
}

std::string json_of_clean_view(const CleanView& view) {
  const auto vertex = [](const ViewVertex& item) {
    return json_object({{"point", json_of(item.point)}, {"corner", json_of(item.corner)}});
  };
  const auto edge = [](const ViewEdge& item) {
    return json_object({{"from", json_of(item.from)},
                        {"to", json_of(item.to)},
                        {"visibility", json_of_visibility(item.visibility)},
                        {"lines", json_of(item.lines)}});
  };
  const auto stroke = [](const Stroke& item) {
    return json_object({{"first", json_of(item.first)}, {"count", json_of(item.count)}});
  };
  return json_block({{"name", json_string(view.name)},
                     {"u", json_of(view.frame.u)},
                     {"v", json_of(view.frame.v)},
                     {"vertices", json_lines(view.vertices, vertex)},
                     {"edges", json_lines(view.edges, edge)},
                     {"strokes", json_lines(view.strokes, stroke)}});
}

StageMembers members_of(const CleanDrawing& drawing) {
  return {{"unit", json_of(drawing.unit)},
          {"tolerance", json_of(drawing.tolerance)},
          {"views", json_lines(drawing.views, json_of_clean_view)}};
}

// The preimages follow from the images. Without them, deleting a vertex is deleting a line.
StageMembers members_of(const VertexSkeleton& skeleton) {
  const auto size = [](const auto& preimages) { return json_of(preimages.size()); };
  const auto vertex = [](const SkeletonVertex& item) {
    return json_object({{"point", json_of(item.point)},
                        {"images", json_of(item.images)},
                        {"certain", json_of(item.certain)}});
  };
  return {{"view_vertex_counts", json_list(skeleton.preimages, size)},
          {"vertices", json_lines(skeleton.vertices, vertex)}};
}

StageMembers members_of(const PseudoWireframe& wireframe) {
  const auto vertex = [](const WireVertex& item) {
    return json_object({{"point", json_of(item.point)},
                        {"origin", json_of(item.origin)},
                        {"certain", json_of(item.certain)}});
  };
  const auto edge = [](const WireEdge& item) {
    return json_object({{"from", json_of(item.from)},
                        {"to", json_of(item.to)},
                        {"certain", json_of(item.certain)}});
  };
  return {{"unit", json_of(wireframe.unit)},
          {"tolerance", json_of(wireframe.tolerance)},
          {"vertices", json_lines(wireframe.vertices, vertex)},
          {"edges", json_lines(wireframe.edges, edge)},
          {"ghosts", json_lines(wireframe.ghosts)}};
}

StageMembers members_of(const VirtualFaces& faces) {
  const auto edge = [](const VirtualEdge& item) {
    return json_object({{"from", json_of(item.from)},
                        {"to", json_of(item.to)},
                        {"origin", json_of(item.origin)},
                        {"certain", json_of(item.certain)}});
  };
  const auto graph = [](const PlanarGraph& item) {
    return json_object({{"plane", json_of(item.plane)}, {"edges", json_of(item.edges)}});
  };
  const auto face = [](const VirtualFace& item) {
    return json_object({{"graph", json_of(item.graph)},
                        {"loops", json_of(item.loops)},
                        {"touching", json_of(item.touching)}});
  };
  return {{"unit", json_of(faces.unit)},
          {"tolerance", json_of(faces.tolerance)},
          {"lost_certain_edge", json_of(faces.lost_certain_edge)},
          {"vertices", json_lines(faces.vertices)},
          {"edges", json_lines(faces.edges, edge)},
          {"graphs", json_lines(faces.graphs, graph)},
          {"faces", json_lines(faces.faces, face)},
          {"ghosts", json_lines(faces.ghosts)}};
}

StageMembers members_of(const VirtualBlocks& blocks) {
  const auto block = [](const VirtualBlock& item) {
    return json_object({{"volume", json_of(item.volume)}, {"shells", json_of(item.shells)}});
  };
  const auto sides = [](const FaceBlocks& item) {
    return json_object({{"front", json_of(item.front)}, {"back", json_of(item.back)}});
  };
  return {{"blocks", json_lines(blocks.blocks, block)},
          {"sides", json_lines(blocks.sides, sides)},
          {"rings", json_lines(blocks.rings)}};
}

// The members that version 2 adds are written only where they say something.
std::string json_of_demand(StageMembers members, WaiverId waiver) {
  if (waiver.valid()) members.push_back({"waiver", json_of(waiver)});
  return json_object(members);
}

bool needs_version_2(const DecisionProblem& problem) {
  return !problem.fillings.empty() || !problem.twins.empty() || !problem.waivers.empty() ||
         !problem.worths.empty() ||
         std::ranges::any_of(problem.faces, &DecisionProblem::Face::cut) ||
         std::ranges::any_of(problem.pieces, &DecisionProblem::Piece::blank);
}

std::string json_of_problem_edge(const DecisionProblem::Edge& edge) {
  const auto spoke = [](const DecisionProblem::Spoke& item) {
    return json_of(std::array{item.face.index(), item.block.index()});
  };
  return json_object({{"rule", json_string(rule_words.at(static_cast<std::size_t>(edge.rule)))},
                      {"ring", json_list(edge.ring, spoke)},
                      {"flat", json_of(edge.flat)},
                      {"duplicate", json_of(edge.duplicate)}});
}

std::string json_of_problem_vertex(const DecisionProblem::Vertex& vertex) {
  return json_list(vertex.corners, [](const DecisionProblem::Corner& item) {
    return '[' + json_of(item.face) +
           (item.edges[0].valid() ? ", " + json_of(item.edges[0]) + ", " + json_of(item.edges[1])
                                  : "") +
           ']';
  });
}

std::string json_of_piece(const DecisionProblem::Piece& piece) {
  const auto candidate = [](const DecisionProblem::Candidate& item) {
    return json_object({{"edge", json_of(item.edge)},
                        {"cover", json_of(item.cover)},
                        {"optional", json_of(item.optional)}});
  };
  StageMembers members{{"view", json_of(piece.view)},
                       {"view_edge", json_of(piece.view_edge)},
                       {"visibility", json_of_visibility(piece.visibility)},
                       {"candidates", json_list(piece.candidates, candidate)}};
  if (piece.blank) members.push_back({"blank", json_of(true)});
  return json_of_demand(std::move(members), piece.waiver);
}

StageMembers members_of(const DecisionProblem& problem) {
  const auto face = [](const DecisionProblem::Face& item) {
    StageMembers members{{"front", json_of(item.front)},
                         {"back", json_of(item.back)},
                         {"surface", json_of(item.surface)},
                         {"area", json_of(item.area)},
                         {"hidden_slope", json_of(item.hidden_slope)}};
    if (item.cut) members.push_back({"cut", json_of(true)});
    return json_object(members);
  };
  const auto filling = [](const DecisionProblem::Filling& item) {
    return json_of_demand({{"block", json_of(item.block)}, {"solid", json_of(item.solid)}},
                          item.waiver);
  };
  StageMembers members{{"volumes", json_lines(problem.volumes)},
                       {"faces", json_lines(problem.faces, face)},
                       {"edges", json_lines(problem.edges, json_of_problem_edge)},
                       {"vertices", json_lines(problem.vertices, json_of_problem_vertex)},
                       {"pieces", json_lines(problem.pieces, json_of_piece)},
                       {"linked", json_lines(problem.linked)}};
  if (!problem.fillings.empty())
    members.push_back({"fillings", json_lines(problem.fillings, filling)});
  if (!problem.waivers.empty()) members.push_back({"waivers", json_lines(problem.waivers)});
  if (!problem.twins.empty()) members.push_back({"twins", json_lines(problem.twins)});
  if (!problem.worths.empty()) members.push_back({"worths", json_lines(problem.worths)});
  return members;
}

}  // namespace
}  // namespace wm::io::detail

std::string wm::io::format_stage(const StageResult& stage) {
  const auto members = [](const auto& value) { return detail::members_of(value); };
  const auto* problem = std::get_if<DecisionProblem>(&stage);
  return detail::json_file(detail::stage_formats.at(stage.index()), std::visit(members, stage),
                           problem != nullptr && detail::needs_version_2(*problem) ? 2 : 1);
}
