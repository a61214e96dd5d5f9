#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/plan.hpp"
#include "wm/error.hpp"
#include "wm/search/rules.hpp"

namespace wm::detail {

// An element of one of the lists of a problem or its options.
struct ListItem {
  const char* list;
  std::size_t index;

  void demand(bool condition, std::string_view reason) const {
    if (!condition)
      throw InputError("", list + ("[" + std::to_string(index) + "]"), std::string(reason));
  }
  void demand_waiver(const DecisionProblem& problem, WaiverId waiver) const {
    demand(!waiver.valid() || problem.waivers.contains(waiver), "its waiver does not exist");
  }
};

inline void validate_edge(const DecisionProblem& problem, EdgeId id) {
  const ListItem item{"edges", id.index()};
  const DecisionProblem::Edge& edge = problem.edges[id];
  const std::size_t size = edge.ring.size();
  for (std::size_t i = 0; i < size; ++i) {
    item.demand(problem.faces.contains(edge.ring[i].face), "a face of its ring does not exist");
    const DecisionProblem::Face& face = problem.faces[edge.ring[i].face];
    const BlockId before = edge.ring[i == 0 ? size - 1 : i - 1].block;
    item.demand(std::minmax(face.front, face.back) == std::minmax(before, edge.ring[i].block),
                "a face of its ring does not lie between the blocks beside it");
    item.demand(edge.duplicate || !face.cut, "it has a cut face, but is not a duplicate");
  }

  for (const auto& [a, b] : edge.flat) {
    item.demand(a < size && b < size && a != b, "a flat pair is not two positions in its ring");
  }
}

inline void validate_piece(const DecisionProblem& problem, std::size_t index) {
  const ListItem item{"pieces", index};
  item.demand_waiver(problem, problem.pieces[index].waiver);
  for (const auto& candidate : problem.pieces[index].candidates) {
    item.demand(problem.edges.contains(candidate.edge), "a candidate edge does not exist");
    for (const BlockId block : candidate.cover) {
      item.demand(problem.volumes.contains(block), "a covering block does not exist");
    }
  }
}

inline void validate_vertex(const DecisionProblem& problem, VertexId id) {
  const ListItem item{"vertices", id.index()};
  for (const auto& corner : problem.vertices[id].corners) {
    item.demand(problem.faces.contains(corner.face), "the face of a corner does not exist");
    item.demand(!problem.faces[corner.face].cut, "the face of a corner is a cut face");
    for (const EdgeId edge : corner.edges) {
      item.demand(!edge.valid() || problem.edges.contains(edge),
                  "an edge of a corner does not exist");
    }
  }
}

inline void validate_evidence(const DecisionProblem& problem) {
  for (std::size_t i = 0; i < problem.fillings.size(); ++i) {
    const ListItem item{"fillings", i};
    item.demand(problem.volumes.contains(problem.fillings[i].block), "its block does not exist");
    item.demand_waiver(problem, problem.fillings[i].waiver);
  }
  for (const WaiverId waiver : problem.waivers.ids()) {
    const double cost = problem.waivers[waiver];
    ListItem{"waivers", waiver.index()}.demand(cost > 0 && std::isfinite(cost),
                                               "its cost is not positive and finite");
  }
  for (std::size_t i = 0; i < problem.twins.size(); ++i) {
    for (const BlockId block : problem.twins[i]) {
      ListItem{"twins", i}.demand(problem.volumes.contains(block), "a block does not exist");
    }
  }
  constexpr double greatest_worth = 1000;
  if (!problem.worths.empty() && problem.worths.size() != problem.block_count())
    throw InputError("", "worths", "there must be none, or one for each block");
  for (const BlockId id : problem.worths.ids()) {
    ListItem{"worths", id.index()}.demand(
        problem.worths[id] >= 0 && problem.worths[id] <= greatest_worth,
        "it is not from 0 to 1000");
  }
}

inline bool permutes_finite_blocks(const search::BlockPermutation& permutation,
                                   std::size_t block_count) {
  if (permutation.size() != block_count || permutation[outside_block] != outside_block) {
    return false;
  }
  IdVector<BlockId, bool> taken(block_count);
  for (const BlockId image : permutation) {
    if (!taken.contains(image) || taken[image]) return false;
    taken[image] = true;
  }
  return true;
}

}  // namespace wm::detail

namespace wm {

WM_INLINE void validate(const DecisionProblem& problem) {
  if (problem.volumes.empty()) throw InputError("", "volumes", "the outside block is missing");
  for (const BlockId id : problem.volumes.ids()) {
    wm::detail::ListItem{"volumes", id.index()}.demand(std::isfinite(problem.volumes[id]),
                                                       "it is not finite");
  }
  for (const FaceId id : problem.faces.ids()) {
    const detail::ListItem item{"faces", id.index()};
    const DecisionProblem::Face& face = problem.faces[id];
    item.demand(problem.volumes.contains(face.front) && problem.volumes.contains(face.back),
                "one of its blocks does not exist");
    item.demand(face.front != face.back, "it has the same block on both sides");
    item.demand(std::isfinite(face.area), "its area is not finite");
    item.demand(!face.cut || face.front == outside_block, "it is cut, but its front is a block");
  }
  for (const EdgeId id : problem.edges.ids()) detail::validate_edge(problem, id);
  for (const VertexId id : problem.vertices.ids()) detail::validate_vertex(problem, id);
  for (std::size_t i = 0; i < problem.pieces.size(); ++i) detail::validate_piece(problem, i);
  detail::validate_evidence(problem);
  for (std::size_t i = 0; i < problem.linked.size(); ++i) {
    for (const EdgeId edge : problem.linked[i]) {
      wm::detail::ListItem{"linked", i}.demand(problem.edges.contains(edge),
                                               "an edge does not exist");
    }
  }
}

WM_INLINE void search::detail::check_request(const DecisionProblem& problem,
                                             const Options& options) {
  validate(problem);
  for (std::size_t i = 0; i < options.assumptions.size(); ++i) {
    wm::detail::ListItem{"assumptions", i}.demand(
        problem.volumes.contains(options.assumptions[i].block),
        "its block does not exist; the last is " + std::to_string(problem.block_count() - 1));
  }
  for (std::size_t i = 0; i < options.symmetries.size(); ++i) {
    wm::detail::ListItem{"symmetries", i}.demand(
        wm::detail::permutes_finite_blocks(options.symmetries[i], problem.block_count()),
        "it is not a permutation of the finite blocks");
  }
  if (options.shard.count == 0 || options.shard.count > 65'536) {
    throw InputError("", "shard", "there must be from 1 to 65536 shards");
  }
  if (options.shard.index >= options.shard.count) {
    throw InputError("", "shard", "its index must be less than the number of shards");
  }
  if (options.shard.count > 1 && options.order == Order::random) {
    throw InputError("", "shard", "a random order has none; give each run a seed of its own");
  }
  if (std::isnan(options.effort) || options.effort < 0) {
    throw InputError("", "effort", "it must be zero or more");
  }
}

}  // namespace wm
