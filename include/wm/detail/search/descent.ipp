#pragma once

#include "wm/detail/search/descent.hpp"

#include <algorithm>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE Descent::Descent(const DecisionProblem& problem, const Formula& formula, Tariff tariff,
                           Meter& meter)
    : problem_(problem),
      formula_(formula),
      meter_(meter),
      shape_(problem, std::move(tariff), meter),
      blocks_of_(Lists<Index>::gather(formula.first_gate,
                                      [&](const auto& put) {
                                        for (const BlockId block : formula.blocks.ids()) {
                                          put(variable_of(formula.blocks[block]), block.index());
                                        }
                                      })),
      tried_(problem.faces.size()),
      face_(problem.faces.size()),
      walls_(shape_.surface_count()),
      crossing_(shape_.surface_count()),
      targets_(shape_.surface_count()),
      flooded_(problem.block_count()),
      moved_(problem.block_count()),
      inputs_(formula.first_gate) {}

WM_INLINE void Descent::start_from(const Assignment& assignment) {
  shape_.move_to(assignment);
  for (const Index face : shape_.disturbed()) tried_[face] = 0;
}

WM_INLINE void Descent::return_to(const Assignment& assignment) {
  shape_.move_to(assignment);
  tried_.assign(tried_.size(), 1);
}

WM_INLINE Assignment Descent::assignment() {
  shape_.try_flipping({});
  return shape_.assignment();
}

// A member of each merged face that has an untried one. Small faces come first: they are cheaper to
// push, and more often needless.
WM_INLINE std::vector<Index> Descent::untried_faces() {
  meter_.spend(tried_.size() / 4);
  std::vector<std::pair<std::size_t, Index>> sized;
  face_.clear();
  for (Index face = 0; face < tried_.size(); ++face) {
    if (tried_[face] != 0 || face_.has(face) || !shape_.is_on(face)) continue;
    const std::size_t before = face_.items().size();
    shape_.trace_face(face, face_);
    sized.emplace_back(face_.items().size() - before, face);
  }
  std::ranges::sort(sized);
  std::vector<Index> faces(sized.size());
  std::ranges::transform(sized, faces.begin(), [](const auto& entry) { return entry.second; });
  return faces;
}

WM_INLINE void Descent::select_face(Index face) {
  face_.clear();
  shape_.trace_face(face, face_);
  walls_.clear();
  walls_.add(shape_.surface_of(face));
  for (const Index surface : shape_.neighbours().items()) walls_.add(surface);
  crossing_.clear();
  for (const Index member : face_.items()) {
    for (const Index edge : shape_.edges_of_face(member)) {
      for (const auto& spoke : problem_.edges[EdgeId{edge}].ring) {
        crossing_.add(shape_.surface_of(spoke.face.index()));
      }
    }
  }
  meter_.spend(16 * face_.items().size());
}

// The open blocks on one side of the face.
WM_INLINE void Descent::seed(bool solid) {
  seeds_.clear();
  for (const Index member : face_.items()) {
    const DecisionProblem::Face& face = problem_.faces[FaceId{member}];
    const BlockId block = shape_.is_solid(face.front.index()) == solid ? face.front : face.back;
    if (is_open(block.index())) seeds_.push_back(block.index());
  }
}

// The blocks that the face sweeps when its neighbours are extended and it moves between them, as
// far as the target surface, if any, or else until it comes out at the other side.
WM_INLINE void Descent::flood(Index target) {
  flooded_.clear();
  for (const Index block : seeds_) flooded_.add(block);
  for (std::size_t next = 0; next < flooded_.items().size(); ++next) {
    const Index block = flooded_.items()[next];
    meter_.spend(2 + shape_.walls_of(block).size());
    for (const auto& [face, beyond] : shape_.walls_of(block)) {
      const Index surface = shape_.surface_of(face);
      if (surface == target || walls_.has(surface) || !is_open(beyond)) continue;
      if (shape_.is_solid(beyond) == shape_.is_solid(block)) flooded_.add(beyond);
    }
  }
}

// Where the sweep may usefully stop, in the order in which it gets there: at the nearest surface,
// and at each one that has a face beside the way, with which the pushed face could merge.
WM_INLINE std::vector<Index> Descent::find_targets() {
  targets_.clear();
  const auto offer = [&](Index face) {
    if (!crossing_.has(shape_.surface_of(face))) targets_.add(shape_.surface_of(face));
  };
  for (const Index block : flooded_.items()) {
    for (const auto& wall : shape_.walls_of(block)) {
      if (targets_.items().empty()) offer(wall.face);
    }
    meter_.spend(shape_.edges_of_block(block).size());
    for (const Index edge : shape_.edges_of_block(block)) {
      if (!shape_.exists(edge)) continue;
      for (const auto& spoke : problem_.edges[EdgeId{edge}].ring) {
        if (shape_.is_on(spoke.face.index())) offer(spoke.face.index());
      }
    }
  }
  return targets_.items();
}

// Tries changing the blocks, with those that must or should stay like them. Leaves the trial as the
// base, and returns whether the move adds no debt.
WM_INLINE bool Descent::consider(std::span<const Index> blocks) {
  meter_.check();
  moved_.clear();
  inputs_.clear();
  for (const Index block : blocks) moved_.add(block);
  for (std::size_t next = 0; next < moved_.items().size(); ++next) {
    const Index block = moved_.items()[next];
    const Variable input = variable_of(formula_.blocks[BlockId{block}]);
    if (inputs_.add(input)) {
      for (const Index other : blocks_of_[input]) moved_.add(other);
    }
    for (const Index twin : shape_.twins_of(block)) {
      if (is_open(twin) && shape_.is_solid(twin) == shape_.is_solid(block)) moved_.add(twin);
    }
  }
  shape_.try_flipping(moved_.items());
  const Merit& base = shape_.merit();
  const bool affordable = shape_.debt() <= base.debt;
  if (affordable) {
    Merit merit = shape_.measure_locally();
    const auto is_wanted = [&] {
      if (wanted_ > 0) return moves_.size() < wanted_ || merit < moves_.back().merit;
      return merit < (moves_.empty() ? base : moves_.back().merit);
    };
    // Bodies are counted over all the blocks, so only if the best that they can be would do.
    merit.pieces = 1;
    merit.cavities = 0;
    if (is_wanted()) shape_.count_bodies(merit);
    if (is_wanted() && merit.pieces > 0) {
      moves_.insert(std::ranges::upper_bound(moves_, merit, {}, &Move::merit),
                    {merit, moved_.items()});
      if (moves_.size() > std::max<std::size_t>(wanted_, 1)) moves_.pop_back();
    }
  }
  shape_.try_flipping({});
  return affordable;
}

WM_INLINE void Descent::push(bool solid) {
  // A sweep that breaks a demand may mend it further on, but a large one seldom does.
  constexpr std::size_t most_blocks_in_debt = 400;
  seed(solid);
  if (seeds_.empty()) return;
  flood(wm::detail::no_index);
  const std::vector<Index> whole_way = flooded_.items();
  std::size_t blocks_in_debt = 0;
  for (const Index target : find_targets()) {
    flood(target);
    if (flooded_.items().size() == whole_way.size()) continue;
    blocks_in_debt = consider(flooded_.items()) ? 0 : blocks_in_debt + flooded_.items().size();
    if (blocks_in_debt > most_blocks_in_debt) return;
  }
  consider(whole_way);
}

WM_INLINE void Descent::consider_face(Index face) {
  select_face(face);
  push(false);
  push(true);
  for (const Index member : face_.items()) tried_[member] = 1;
}

WM_INLINE bool Descent::take_best_move() {
  if (moves_.empty()) return false;
  shape_.try_flipping(moves_.front().blocks);
  shape_.commit();
  moves_.clear();
  for (const Index face : shape_.disturbed()) tried_[face] = 0;
  return true;
}

// Fills cavities and takes away loose pieces.
WM_INLINE bool Descent::clear_loose_bodies() {
  Merit merit = shape_.merit();
  if (merit.pieces == 1 && merit.cavities == 0) return false;
  Lists<Index> loose;
  shape_.count_bodies(merit, &loose);
  bool moved = false;
  for (Index i = 0; i < loose.size(); ++i) {
    if (!std::ranges::all_of(loose[i], [&](Index block) { return is_open(block); })) continue;
    consider(loose[i]);
    moved = take_best_move() || moved;
  }
  return moved;
}

WM_INLINE void Descent::descend() {
  wanted_ = 0;
  moves_.clear();
  for (bool moved = true; moved;) {
    moved = clear_loose_bodies();
    for (const Index face : untried_faces()) {
      if (tried_[face] != 0 || !shape_.is_on(face)) continue;
      consider_face(face);
      moved = take_best_move() || moved;
    }
  }
}

WM_INLINE std::vector<Assignment> Descent::neighbours(std::size_t count) {
  wanted_ = count;
  moves_.clear();
  forget_tried_faces();
  for (const Index face : untried_faces()) consider_face(face);
  std::vector<Assignment> found(moves_.size(), shape_.assignment());
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Index block : moves_[i].blocks) {
      found[i].set(BlockId{block}, !shape_.is_solid(block));
    }
  }
  return found;
}

WM_INLINE std::vector<Cube> Descent::layers() {
  const std::vector<std::uint8_t> tried = tried_;
  forget_tried_faces();
  std::vector<Cube> layers;
  for (const Index face : untried_faces()) {
    face_.clear();
    shape_.trace_face(face, face_);
    for (const bool solid : {false, true}) {
      seed(solid);
      Cube layer;
      for (const Index block : seeds_) {
        const Literal filled = formula_.blocks[BlockId{block}];
        layer.push_back(solid ? negate(filled) : filled);
      }
      wm::detail::sort_unique(layer);
      if (!layer.empty()) layers.push_back(std::move(layer));
    }
  }
  tried_ = tried;
  return layers;
}

}  // namespace wm::search::detail
