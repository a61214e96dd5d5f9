#pragma once
/// \file
/// A node of the search tree, as a branching rule or a visitor sees it.

#include <cstddef>

#include "wm/detail/search/plan.hpp"
#include "wm/search/decide.hpp"

namespace wm::search {

/// The state of the blocks after some decisions and all that propagation drew from them. It is
/// valid only during the call that receives it.
class Node {
public:
  /// Made by the search.
  Node(const detail::Plan& plan, detail::Values values, detail::Variable first_open,
       std::size_t depth)
      : plan_(plan), values_(values), first_open_(first_open), depth_(depth) {}

  /// How many decisions lead here.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// How many blocks there are, wm::outside_block included.
  [[nodiscard]] std::size_t block_count() const { return plan_.formula.blocks.size(); }
  /// What is known of a block here.
  [[nodiscard]] BlockState state(BlockId block) const {
    const detail::Value value = values_[plan_.formula.blocks[block]];
    if (value == detail::Value::open) return BlockState::undecided;
    return value == detail::Value::yes ? BlockState::solid : BlockState::hole;
  }
  /// Whether no block is undecided, so that this is a solution.
  [[nodiscard]] bool is_leaf() const { return first_open_ == plan_.formula.first_gate; }
  /// The branch that the search would take first by itself. Its block is not valid at a leaf.
  [[nodiscard]] Choice default_choice() const {
    if (is_leaf()) return {};
    const BlockId block = plan_.examples[first_open_];
    return {block, plan_.first.is_solid(block)};
  }

private:
  const detail::Plan& plan_;
  detail::Values values_;
  detail::Variable first_open_;
  std::size_t depth_;
};

/// The built-in branching rule, which gives Order::search.
struct DefaultBranching {
  /// The branch to take first; the other one follows.
  Choice operator()(const Node& node) const { return node.default_choice(); }
};

}  // namespace wm::search
