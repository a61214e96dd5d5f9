#pragma once

#include "wm/problem.hpp"

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/face_validation.hpp"
#include "wm/detail/core/pieces.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/core/view_graph.hpp"
#include "wm/detail/core/wire_graph.hpp"

namespace wm::detail {

using Rule = DecisionProblem::Rule;

// Returns the number that each face has in the problem, if it divides two blocks.
inline IdVector<FaceId, FaceId> add_faces(DecisionProblem& problem, const VirtualFaces& faces,
                                          const Polygons& polygons, const VirtualBlocks& blocks) {
  IdVector<FaceId, FaceId> numbers(faces.faces.size());
  problem.vertices.resize(faces.vertices.size());
  for (const FaceId id : faces.faces.ids()) {
    const VirtualFace& face = faces.faces[id];
    const auto [front, back] = blocks.sides[id];
    if (front == back) continue;
    numbers[id] = problem.faces.add({front, back, face.graph, polygons.area(id.index())});
    for (const Loop& loop : face.loops) {
      EdgeId previous = loop.back().edge;
      for (const HalfEdge& side : loop) {
        problem.vertices[side.tail(faces.edges)].corners.push_back(
            {numbers[id], {std::exchange(previous, side.edge), side.edge}});
      }
    }
    for (const VertexId vertex : face.touching) {
      problem.vertices[vertex].corners.push_back({numbers[id], {}});
    }
  }
  return numbers;
}

inline void add_edges(DecisionProblem& problem, const VirtualFaces& faces,
                      const VirtualBlocks& blocks, const IdVector<FaceId, FaceId>& face_numbers) {
  problem.edges.reserve(faces.edges.size());
  for (const EdgeId id : faces.edges.ids()) {
    DecisionProblem::Edge edge;
    edge.ring.reserve(blocks.rings[id].size());
    for (const FaceSide side : blocks.rings[id]) {
      const FaceId face = face_numbers[side.face];
      if (!face.valid()) continue;
      const auto position = static_cast<std::uint32_t>(edge.ring.size());
      for (std::uint32_t earlier = 0; earlier < position; ++earlier) {
        if (problem.faces[edge.ring[earlier].face].surface == problem.faces[face].surface) {
          edge.flat.push_back({earlier, position});
        }
      }
      edge.ring.push_back({face, blocks.block_at(side)});
    }
    if (faces.edges[id].certain) edge.rule = Rule::must_exist;
    if (faces.edges[id].cutting()) edge.rule = Rule::must_vanish;
    problem.edges.add(std::move(edge));
  }
}

// An edge of a solid cannot end at a vertex whose candidate edges are coplanar.
inline void link_edges(DecisionProblem& problem, const VirtualFaces& faces) {
  std::vector<Ends> ends;
  ends.reserve(faces.edges.size());
  for (const VirtualEdge& edge : faces.edges) ends.push_back({edge.from.index(), edge.to.index()});
  WireGraph wires(faces.vertices, std::move(ends), faces.tolerance);
  for (const EdgeId id : faces.edges.ids()) {
    if (faces.edges[id].cutting()) wires.remove(id.index());
  }
  DisjointSets groups(faces.edges.size());
  for (Index vertex = 0; vertex < wires.points.size(); ++vertex) {
    if (wires.spans_space(vertex)) continue;
    for (const Index edge : wires.edges_at(vertex)) {
      const Index next = wires.alive(edge) ? wires.continuation(edge, vertex) : no_index;
      if (next != no_index) groups.join(edge, next);
    }
  }
  for (const std::vector<Index>& group : groups.sets()) {
    if (group.size() > 1) problem.linked.emplace_back(group.begin(), group.end());
  }
}

// Views that all share one direction, as two always do, cannot tell a box from a wedge. Whoever
// draws a wedge chooses a view that shows its slope.
inline void mark_hidden_slopes(DecisionProblem& problem, const CleanDrawing& drawing,
                               const VirtualFaces& faces) {
  constexpr double least_sine = 1e-3;
  std::optional<Vec3> shared;
  for (const CleanView& view : drawing.views) {
    const Vec3 sight = view.frame.toward_viewer();
    const Vec3 normal = sight.cross(drawing.views.front().frame.toward_viewer());
    if (shared && std::abs(shared->dot(sight)) > least_sine) return;
    if (!shared && normal.norm() > least_sine) shared = normal.normalized();
  }
  if (!shared) return;
  for (DecisionProblem::Face& face : problem.faces) {
    const Vec3& normal = faces.graphs[face.surface].plane.normal;
    face.hidden_slope = std::abs(normal.dot(*shared)) < least_sine &&
                        std::ranges::none_of(drawing.views, [&](const CleanView& view) {
                          return std::abs(normal.dot(view.frame.toward_viewer())) < least_sine;
                        });
  }
}

inline DecisionProblem state_problem(const CleanDrawing& drawing, const VirtualFaces& faces,
                                     const VirtualBlocks& blocks, const Budget& budget) {
  validate(faces);
  validate(blocks, faces);
  const Polygons polygons(faces);
  DecisionProblem problem;
  for (const VirtualBlock& block : blocks.blocks) problem.volumes.add(block.volume);
  add_edges(problem, faces, blocks, add_faces(problem, faces, polygons, blocks));
  budget.check();
  link_edges(problem, faces);
  mark_hidden_slopes(problem, drawing, faces);

  bool impossible = faces.lost_certain_edge;
  for (std::size_t view = 0; view < drawing.views.size(); ++view) {
    for (const EdgeId undrawn :
         add_pieces(problem, drawing, view, faces, polygons, blocks, budget)) {
      impossible = impossible || faces.edges[undrawn].certain;
      problem.edges[undrawn].rule = Rule::must_vanish;
    }
  }
  if (impossible) problem.edges.add({.rule = Rule::must_exist});
  return problem;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE DecisionProblem build_problem(const CleanDrawing& drawing, const VirtualFaces& faces,
                                        const VirtualBlocks& blocks, const StageOptions& options) {
  detail::validate(drawing);
  return detail::state_problem(drawing, faces, blocks, options.budget);
}

WM_INLINE DecisionProblem build_problem(const Drawing& drawing, const VirtualFaces& faces,
                                        const VirtualBlocks& blocks, const StageOptions& options) {
  return build_problem(detail::clean_up(drawing, options.budget), faces, blocks, options);
}

WM_INLINE DecisionProblem build_problem(const VirtualFaces& faces, const VirtualBlocks& blocks,
                                        const StageOptions& options) {
  return detail::state_problem({}, faces, blocks, options.budget);
}

}  // namespace wm
