#pragma once
/// \file
/// The depth-first core: a loop that can be left at each solution and taken up again.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "wm/detail/search/orbits.hpp"
#include "wm/error.hpp"
#include "wm/search/node.hpp"

namespace wm::search::detail {

/// An observer that does not look at the nodes.
struct NoObserver {};

/// Walks the subtrees of a Plan. `Observer` is NoObserver, or says of each Node whether to go on.
template <class Branching = DefaultBranching, class Observer = NoObserver>
class Walker {
public:
  /// The first three must outlive this.
  Walker(const Plan& plan, const Orbits& orbits, Meter& meter, Branching branching = {},
         Observer observer = {})
      : plan_(plan),
        orbits_(orbits),
        meter_(meter),
        branching_(std::move(branching)),
        observer_(std::move(observer)),
        propagator_(plan.formula, meter),
        aids_(plan, meter),
        solution_(plan.first),
        shown_(plan.formula.first_gate, Value::no),
        cubes_(plan.cubes) {}

  /// Walks these subtrees instead of the plan's. They must outlive the walk.
  void start(std::span<const Cube> cubes) {
    cubes_ = cubes;
    next_cube_ = 0;
    path_.clear();
    leaf_.rows = {};
    next_row_ = 0;
  }

  /// The next solution that represents its orbit; null at the end.
  /// \throws Interrupted as Meter::check() does.
  const Assignment* next() {
    do {
      if (next_row_ == leaf_.rows.size() && !find_leaf()) return nullptr;
      show_row(leaf_.rows[next_row_++]);
    } while (!orbits_.others().empty() && orbits_.size_if_representative(solution_) == 0);
    ++meter_.statistics().solutions;
    return &solution_;
  }

  /// A rough share of the walk that is done, as if the tree were balanced.
  [[nodiscard]] double fraction() const {
    double done = static_cast<double>(next_cube_) - 1;
    for (int depth = 0; depth < 32 && std::cmp_less(depth, path_.size()); ++depth) {
      if (path_[depth].second) done += std::ldexp(0.5, -depth);
    }
    return next_cube_ == 0 ? 0 : done / static_cast<double>(cubes_.size());
  }

private:
  static constexpr bool observed = !std::is_same_v<Observer, NoObserver>;
  static constexpr bool in_order = std::is_same_v<Branching, DefaultBranching>;
  static constexpr std::uint64_t only_row = 0;

  // A decision. Level 1 holds the cube, so `path_[i]` is at level `i + 2`.
  struct Step {
    Literal literal;
    Variable first_open;  // Before the decision.
    bool second;          // Whether the opposite has been tried.
  };

  bool find_leaf() {
    show_row(0);
    leaf_.rows = {};
    next_row_ = 0;
    while (backtrack() || enter_next_cube()) {
      if (!descend()) continue;
      show_trail();
      failures_ = 0;
      meter_.spend(4 * leaf_.rows.size());
      return true;
    }
    return false;
  }

  // Takes first branches until it reaches solutions or a dead end.
  bool descend() {
    const Variable end = plan_.formula.first_gate;
    Variable open = path_.empty() ? 1 : path_.back().first_open;
    do {
      while (open < end && !propagator_.is_open(open)) ++open;
      const Node node(plan_, propagator_.values(), open, path_.size());
      if constexpr (observed) {
        if (!observer_(node)) return false;
      }
      if (open == end) {
        leaf_.inputs.clear();
        leaf_.rows = {&only_row, 1};
        return true;
      }
      if (in_order && !observed && open >= plan_.tail.first && aids_.expand(propagator_, leaf_)) {
        return !leaf_.rows.empty() || fail();
      }
      path_.push_back({in_order ? literal_of(open, false) : choose(node), open, false});
      std::uint64_t& depth = meter_.statistics().depth;
      depth = std::max<std::uint64_t>(depth, path_.size());
    } while (take_step());
    return false;
  }

  Literal choose(const Node& node) {
    const Choice choice = branching_(node);
    if (!plan_.formula.blocks.contains(choice.block) ||
        node.state(choice.block) != BlockState::undecided) {
      throw InputError("", "branching rule", "it must choose an undecided block");
    }
    const Literal solid = plan_.formula.blocks[choice.block];
    return choice.solid ? solid : negate(solid);
  }

  // Moves to the next untried branch that is not a dead end.
  bool backtrack() {
    while (!path_.empty()) {
      Step& step = path_.back();
      if (step.second) {
        path_.pop_back();
        continue;
      }
      step = {negate(step.literal), step.first_open, true};
      propagator_.backtrack(static_cast<std::uint32_t>(path_.size()));
      shown_trail_ = std::min(shown_trail_, propagator_.trail().size());
      if (take_step()) return true;
    }
    return false;
  }

  bool enter_next_cube() {
    while (next_cube_ < cubes_.size()) {
      meter_.check();
      const Cube& cube = cubes_[next_cube_++];
      shown_trail_ = 0;
      toward_first_ = std::ranges::all_of(cube, is_negative);
      if (propagator_.restart_with(cube) && passes_filters()) return true;
    }
    return false;
  }

  bool take_step() {
    meter_.check();
    ++meter_.statistics().decisions;
    toward_first_ = toward_first_ && is_negative(path_.back().literal);
    if (!propagator_.decide(path_.back().literal) || !passes_filters()) return fail();
    return failures_ < patience_ || leads_to_solution();
  }

  bool passes_filters() {
    return !plan_.filters || toward_first_ || aids_.passes_filters(propagator_);
  }

  bool fail() {
    ++meter_.statistics().conflicts;
    ++failures_;
    return false;
  }

  // Chronological backtracking can spend exponential time under one wrong early decision. After a
  // long run of dead ends, clause learning tells how far to jump back.
  bool leads_to_solution() {
    Cube literals = cubes_[next_cube_ - 1];
    const std::size_t given = literals.size();
    for (const Step& step : path_) literals.push_back(step.literal);
    if (const auto refuted = aids_.refute(literals)) {
      path_.resize(std::max(*refuted, given) - given);
      return false;
    }
    failures_ = 0;
    return true;
  }

  void flip(Variable input) {
    for (const Bits& bits : plan_.flips[input]) solution_.words()[bits.word] ^= bits.mask;
  }

  void show(Variable input, Value value) {
    if (std::exchange(shown_[input], value) != value) flip(input);
  }

  // Only what has changed since the last solution is written.
  void show_trail() {
    for (const Literal literal : propagator_.trail().subspan(shown_trail_)) {
      if (variable_of(literal) >= plan_.formula.first_gate) continue;
      show(variable_of(literal), is_negative(literal) ? Value::no : Value::yes);
    }
    shown_trail_ = propagator_.trail().size();
    for (const Variable input : leaf_.inputs) show(input, Value::no);
  }

  void show_row(std::uint64_t row) {
    for (auto changed = std::exchange(shown_row_, row) ^ row; changed; changed &= changed - 1) {
      flip(leaf_.inputs[std::countr_zero(changed)]);
    }
  }

  const Plan& plan_;
  const Orbits& orbits_;
  Meter& meter_;
  Branching branching_;
  Observer observer_;
  Propagator propagator_;
  Aids aids_;

  Assignment solution_;
  std::vector<Value> shown_;  // The inputs as `solution_` has them, apart from `shown_row_`.
  std::size_t shown_trail_ = 0;
  std::uint64_t shown_row_ = 0;

  std::span<const Cube> cubes_;
  std::size_t next_cube_ = 0;
  std::vector<Step> path_;
  Leaf leaf_;
  std::size_t next_row_ = 0;
  bool toward_first_ = true;  // Whether the path leads to Plan::first, which passes the filters.
  std::size_t failures_ = 0;  // Dead ends since the last solution.
  std::size_t patience_ = 200 + plan_.formula.variables / 64;  // A refutation visits them all.
};

}  // namespace wm::search::detail
