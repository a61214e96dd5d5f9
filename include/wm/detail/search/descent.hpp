#pragma once
// Simplifies a solid as a modeller would: by pushing whole faces until they merge or vanish.

#include <cstddef>
#include <vector>

#include "wm/detail/search/shape.hpp"

namespace wm::search::detail {

class Descent {
public:
  /// No move changes a block that the formula fixes, or parts blocks that share an input.
  /// `problem`, `formula` and `meter` must outlive this.
  Descent(const DecisionProblem& problem, const Formula& formula, Tariff tariff, Meter& meter);

  /// Goes to an assignment that agrees with the formula's blocks. Faces that it shares with the
  /// last one, and that were tried there, are not tried again.
  void start_from(const Assignment& assignment);
  /// Goes to one at which an earlier descent ended.
  void return_to(const Assignment& assignment);
  /// Makes moves for as long as they lower the merit.
  /// \throws Interrupted as Meter::check() does; the moves so far are kept.
  void descend();
  /// Makes descend() try every face again: a move may have opened the way for a distant one.
  void forget_tried_faces() { tried_.assign(tried_.size(), 0); }
  /// The assignments that one move leads to without more debt: the best `count` of them.
  std::vector<Assignment> neighbours(std::size_t count);
  /// For each face, the smallest first, and each side: literals that change the blocks on that
  /// side.
  std::vector<Cube> layers();

  [[nodiscard]] const Merit& merit() const { return shape_.merit(); }
  Assignment assignment();

private:
  struct Move {
    Merit merit;
    std::vector<Index> blocks;
  };

  [[nodiscard]] bool is_open(Index block) const {
    return variable_of(formula_.blocks[BlockId{block}]) != 0;
  }
  std::vector<Index> untried_faces();
  void select_face(Index face);
  void seed(bool solid);
  void flood(Index target);
  std::vector<Index> find_targets();
  bool consider(std::span<const Index> blocks);
  void push(bool solid);
  void consider_face(Index face);
  bool take_best_move();
  bool clear_loose_bodies();

  const DecisionProblem& problem_;
  const Formula& formula_;
  Meter& meter_;
  Shape shape_;
  Lists<Index> blocks_of_;  // For each input.
  std::vector<std::uint8_t> tried_;
  std::vector<Move> moves_;  // The best so far, in order.
  std::size_t wanted_ = 0;   // How many moves neighbours() wants; 0 during a descent.

  Marks face_;      // The faces that make up the one in hand.
  Marks walls_;     // Its surface, and those that it borders on.
  Marks crossing_;  // The surfaces that meet it.
  Marks targets_;
  std::vector<Index> seeds_;
  Marks flooded_;
  Marks moved_;
  Marks inputs_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/descent.ipp"
#endif
