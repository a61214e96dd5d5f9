#pragma once

#include "wm/detail/search/shape.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE Tariff tariff_of(const DecisionProblem& problem) {
  constexpr int bits = 32;
  Tariff tariff;
  if (problem.waivers.empty()) return tariff;
  const int exponent = bits - std::ilogb(std::ranges::max(problem.waivers));
  for (const double cost : problem.waivers)
    tariff.push_back(std::max<Weight>(1, std::llround(std::ldexp(cost, exponent))));
  return tariff;
}

inline bool is_flat_pair(const DecisionProblem::Edge& edge, std::size_t a, std::size_t b) {
  return std::ranges::any_of(edge.flat, [&](const auto& pair) {
    return (pair[0] == a && pair[1] == b) || (pair[0] == b && pair[1] == a);
  });
}

WM_INLINE Shape::Shape(const DecisionProblem& problem, Tariff tariff, Meter& meter)
    : problem_(problem),
      tariff_(std::move(tariff)),
      meter_(meter),
      surfaces_(number_surfaces(problem)),
      surface_count_(surfaces_.empty() ? 0 : std::ranges::max(surfaces_) + 1),
      volumes_(whole_volumes(problem)),
      worths_(whole_worths(problem)),
      solid_(problem.block_count()),
      edge_states_(problem.edges.size()),
      broken_pieces_(problem.pieces.size()),
      claims_(tariff_.size()),
      labels_(problem.faces.size(), wm::detail::no_index),
      sides_(problem.faces.size()),
      touching_vertices_(problem.vertices.size()),
      blocks_(problem.block_count()),
      edges_(problem.edges.size()),
      pieces_(problem.pieces.size()),
      vertices_(problem.vertices.size()),
      near_faces_(problem.faces.size()),
      faces_(problem.faces.size()),
      neighbours_(surface_count_) {
  index_problem();
  for (Index piece = 0; piece < problem.pieces.size(); ++piece) update_piece(piece);
  for (const auto& edge : problem.edges) {
    if (edge.rule == DecisionProblem::Rule::must_exist) charge({}, 1);
  }
  for (const auto& filling : problem.fillings) {
    if (filling.solid) charge(filling.waiver, 1);
  }
  for (const std::int64_t worth : worths_) trial_.faces += worth;
  base_ = trial_;
}

WM_INLINE void Shape::index_problem() {
  const std::size_t blocks = problem_.block_count();
  // Calls `describe(item, index, put)` for each item of a list of the problem.
  const auto gather = [](std::size_t count, const auto& items, const auto& describe) {
    return Lists<Index>::gather(count, [&](const auto& put) {
      Index index = 0;
      for (const auto& item : items) describe(item, index++, put);
    });
  };
  walls_ = Lists<Wall>::gather(blocks, [&](const auto& put) {
    for (Index i = 0; i < problem_.faces.size(); ++i) {
      const DecisionProblem::Face& face = problem_.faces[FaceId{i}];
      if (face.cut) continue;
      put(face.front.index(), Wall{i, face.back.index()});
      put(face.back.index(), Wall{i, face.front.index()});
    }
  });
  for (const FaceId face : problem_.faces.ids()) {
    if (problem_.faces[face].hidden_slope) slopes_.push_back(face.index());
  }
  block_edges_ = gather(blocks, problem_.edges, [](const auto& edge, Index i, const auto& put) {
    for (const auto& spoke : edge.ring) put(spoke.block.index(), i);
  });
  face_edges_ =
      gather(labels_.size(), problem_.edges, [](const auto& edge, Index i, const auto& put) {
        if (edge.duplicate) return;
        for (const auto& spoke : edge.ring) put(spoke.face.index(), i);
      });
  block_pieces_ = gather(blocks, problem_.pieces, [](const auto& piece, Index i, const auto& put) {
    for (const auto& candidate : piece.candidates) {
      for (const BlockId block : candidate.cover) put(block.index(), i);
    }
  });
  edge_pieces_ =
      gather(edge_states_.size(), problem_.pieces, [](const auto& piece, Index i, const auto& put) {
        for (const auto& candidate : piece.candidates) put(candidate.edge.index(), i);
      });
  face_vertices_ =
      gather(labels_.size(), problem_.vertices, [](const auto& vertex, Index i, const auto& put) {
        for (const auto& corner : vertex.corners) put(corner.face.index(), i);
      });
  block_fillings_ = gather(blocks, problem_.fillings, [](const auto& it, Index i, const auto& put) {
    put(it.block.index(), i);
  });
  twins_ = gather(blocks, problem_.twins, [](const auto& pair, Index /*i*/, const auto& put) {
    if (pair[0] == pair[1]) return;
    put(pair[0].index(), pair[1].index());
    put(pair[1].index(), pair[0].index());
  });
}

WM_INLINE void Shape::charge(WaiverId waiver, int sign) {
  if (!tariff_.contains(waiver)) {
    trial_.debt.binding += sign;
    return;
  }
  claims_[waiver] += sign;
  if (claims_[waiver] == (sign > 0 ? 1 : 0)) trial_.debt.weight += sign * tariff_[waiver];
}

WM_INLINE void Shape::flip(Index block) {
  solid_[block] ^= 1U;
  trial_.removed += is_solid(block) ? -volumes_[block] : volumes_[block];
  trial_.faces += is_solid(block) ? -worths_[block] : worths_[block];
  for (const Index twin : twins_[block]) {
    trial_.broken_twins += solid_[twin] != solid_[block] ? 1 : -1;
  }
  for (const Index i : block_fillings_[block]) {
    charge(problem_.fillings[i].waiver, problem_.fillings[i].solid != is_solid(block) ? 1 : -1);
  }
  for (const Index edge : block_edges_[block]) edges_.add(edge);
  for (const Index piece : block_pieces_[block]) pieces_.add(piece);
  meter_.spend(4 + (block_edges_[block].size() + block_pieces_[block].size()) / 2);
}

WM_INLINE void Shape::update_edge(Index index) {
  const DecisionProblem::Edge& edge = problem_.edges[EdgeId{index}];
  std::array<std::size_t, 2> positions{};
  std::size_t on = 0;
  bool before = is_solid(edge.ring.back().block.index());
  for (std::size_t i = 0; i < edge.ring.size(); ++i) {
    const bool after = is_solid(edge.ring[i].block.index());
    if (std::exchange(before, after) != after) positions[on++ % 2] = i;
  }
  meter_.spend(2 + edge.ring.size());
  const EdgeState now{on > 2 || (on == 2 && !is_flat_pair(edge, positions[0], positions[1])),
                      on > 2 && !edge.duplicate};
  const EdgeState old = std::exchange(edge_states_[index], now);
  if (now.touches != old.touches) trial_.contacts += now.touches ? 1 : -1;
  if (now.exists == old.exists) return;
  for (const Index piece : edge_pieces_[index]) pieces_.add(piece);
  if (edge.rule == DecisionProblem::Rule::free) return;
  charge({}, now.exists == (edge.rule == DecisionProblem::Rule::must_vanish) ? 1 : -1);
}

WM_INLINE bool Shape::is_met(const DecisionProblem::Piece& piece) const {
  const bool visible = !piece.blank && piece.visibility == Visibility::visible;
  const bool unstated = !piece.blank && piece.visibility == Visibility::unstated;
  bool covered = false;
  for (const auto& candidate : piece.candidates) {
    meter_.spend(2 + candidate.cover.size());
    for (const BlockId block : candidate.cover) covered = covered || is_solid(block.index());
    if (covered && (visible || piece.blank)) break;
    if (!exists(candidate.edge.index())) continue;
    if (visible || unstated || covered) return true;
    if (!candidate.optional) return false;
  }
  return piece.blank;
}

WM_INLINE void Shape::update_piece(Index piece) {
  const std::uint8_t broken = is_met(problem_.pieces[piece]) ? 0 : 1;
  if (std::exchange(broken_pieces_[piece], broken) == broken) return;
  charge(problem_.pieces[piece].waiver, broken != 0 ? 1 : -1);
}

WM_INLINE void Shape::try_flipping(std::span<const Index> blocks) {
  edges_.clear();
  pieces_.clear();
  blocks_.clear();
  for (const Index block : blocks) blocks_.add(block);
  for (const Index block : flipped_) {
    if (!blocks_.has(block)) flip(block);
  }
  blocks_.clear();
  for (const Index block : flipped_) blocks_.add(block);
  for (const Index block : blocks) {
    if (!blocks_.has(block)) flip(block);
  }
  meter_.spend(blocks.size() + flipped_.size());
  flipped_.assign(blocks.begin(), blocks.end());
  for (const Index edge : edges_.items()) update_edge(edge);
  for (const Index piece : pieces_.items()) update_piece(piece);
}

WM_INLINE void Shape::trace_face(Index face, Marks& faces) {
  neighbours_.clear();
  std::size_t next = faces.items().size();
  for (faces.add(face); next < faces.items().size(); ++next) {
    const Index own = faces.items()[next];
    for (const Index index : face_edges_[own]) {
      const DecisionProblem::Edge& edge = problem_.edges[EdgeId{index}];
      meter_.spend(2 + edge.ring.size());
      for (const auto& [a, b] : edge.flat) {
        const Index first = edge.ring[a].face.index();
        const Index second = edge.ring[b].face.index();
        if (first != own && second != own) continue;
        const Index other = first == own ? second : first;
        if (surfaces_[other] == surfaces_[own] && is_on(other)) faces.add(other);
      }
      // Where the edge does not exist, the face may still end at a tangent surface.
      for (const auto& spoke : edge.ring) {
        const Index other = spoke.face.index();
        if (surfaces_[other] != surfaces_[own] && is_on(other)) neighbours_.add(surfaces_[other]);
      }
    }
  }
}

// Each merged face that comes near the change is taken away as it was, and added as it is.
WM_INLINE void Shape::measure_faces(Merit& merit, bool keep) {
  near_faces_.clear();
  edges_.clear();
  for (const Index block : flipped_) {
    for (const Wall& wall : walls_[block]) near_faces_.add(wall.face);
    for (const Index edge : block_edges_[block]) edges_.add(edge);
  }
  for (const Index edge : edges_.items()) {
    for (const auto& spoke : problem_.edges[EdgeId{edge}].ring) near_faces_.add(spoke.face.index());
  }
  meter_.spend(4 * edges_.items().size() + 2 * near_faces_.items().size());
  faces_.clear();
  for (const Index face : near_faces_.items()) {
    if (labels_[face] == wm::detail::no_index || !faces_.add(labels_[face])) continue;
    merit.faces -= face_unit;
    merit.sides -= sides_[labels_[face]];
  }
  faces_.clear();
  for (const Index face : near_faces_.items()) {
    if (keep && !is_on(face)) labels_[face] = wm::detail::no_index;
    if (faces_.has(face) || !is_on(face)) continue;
    const std::size_t start = faces_.items().size();
    trace_face(face, faces_);
    merit.faces += face_unit;
    merit.sides += std::ssize(neighbours_.items());
    if (!keep) continue;
    sides_[face] = std::ssize(neighbours_.items());
    for (const Index member : std::span(faces_.items()).subspan(start)) labels_[member] = face;
  }
}

WM_INLINE bool Shape::touches_at(Index vertex) {
  const auto& corners = problem_.vertices[VertexId{vertex}].corners;
  meter_.spend(4 * corners.size());
  std::vector<const DecisionProblem::Corner*> on;
  for (const auto& corner : corners) {
    if (is_on(corner.face.index())) on.push_back(&corner);
  }
  // Those before `joined` are one fan.
  std::size_t joined = 1;
  for (std::size_t i = 0; i < joined && joined < on.size(); ++i) {
    for (std::size_t j = joined; j < on.size(); ++j) {
      const bool shares_edge = std::ranges::any_of(on[i]->edges, [&](EdgeId edge) {
        return edge.valid() && (edge == on[j]->edges[0] || edge == on[j]->edges[1]);
      });
      if (shares_edge) std::swap(on[joined++], on[j]);
    }
  }
  return joined < on.size();
}

// Only the base remembers its vertices.
WM_INLINE void Shape::measure_vertices(Merit& merit, bool keep) {
  vertices_.clear();
  for (const Index block : flipped_) {
    for (const Wall& wall : walls_[block]) {
      for (const Index vertex : face_vertices_[wall.face]) vertices_.add(vertex);
    }
  }
  for (const Index vertex : vertices_.items()) {
    const std::uint8_t touches = touches_at(vertex) ? 1 : 0;
    merit.contacts += touches - touching_vertices_[vertex];
    if (keep) touching_vertices_[vertex] = touches;
  }
  neighbours_.clear();
  for (const Index face : slopes_) {
    if (is_on(face)) neighbours_.add(surfaces_[face]);
  }
  meter_.spend(slopes_.size());
  merit.hidden_slopes = std::ssize(neighbours_.items());
}

WM_INLINE Merit Shape::measure_locally() {
  Merit merit = trial_;
  measure_faces(merit, false);
  measure_vertices(merit, false);
  return merit;
}

WM_INLINE void Shape::count_bodies(Merit& merit, Lists<Index>* loose) {
  meter_.spend(2 * solid_.size() + walls_.total() / 2);
  merit.pieces = 0;
  merit.cavities = -1;
  blocks_.clear();
  std::vector<std::array<std::size_t, 2>> bodies;  // Where each starts in `blocks_`, and its size.
  std::array<std::size_t, 2> largest_piece{};
  for (Index first = 0; first < solid_.size(); ++first) {
    const std::size_t start = blocks_.items().size();
    if (!blocks_.add(first)) continue;
    for (std::size_t next = start; next < blocks_.items().size(); ++next) {
      for (const Wall& wall : walls_[blocks_.items()[next]]) {
        if (solid_[wall.beyond] == solid_[first]) blocks_.add(wall.beyond);
      }
    }
    ++(is_solid(first) ? merit.pieces : merit.cavities);
    if (first == outside_block.index()) continue;
    bodies.push_back({start, blocks_.items().size() - start});
    if (is_solid(first) && bodies.back()[1] > largest_piece[1]) largest_piece = bodies.back();
  }
  if (loose == nullptr) return;
  for (const auto& body : bodies) {
    if (body != largest_piece) loose->add(std::span(blocks_.items()).subspan(body[0], body[1]));
  }
}

WM_INLINE void Shape::commit() {
  measure_faces(trial_, true);
  measure_vertices(trial_, true);
  count_bodies(trial_);
  base_ = trial_;
  flipped_.clear();
}

WM_INLINE void Shape::move_to(const Assignment& assignment) {
  try_flipping({});
  std::vector<Index> changed;
  for (Index block = 0; block < solid_.size(); ++block) {
    if (assignment.is_solid(BlockId{block}) != is_solid(block)) changed.push_back(block);
  }
  try_flipping(changed);
  commit();
}

WM_INLINE Assignment Shape::assignment() const {
  meter_.spend(solid_.size());
  Assignment assignment(solid_.size());
  for (Index block = 0; block < solid_.size(); ++block) {
    if (is_solid(block)) assignment.set(BlockId{block});
  }
  return assignment;
}

}  // namespace wm::search::detail
