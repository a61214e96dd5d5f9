#pragma once
// Core-guided MaxSAT: the OLL algorithm (Andres, Kaufmann, Matheis and Schaub), with incremental
// totalisers, strata of weights, and disjoint cores gathered before any is relaxed.

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "wm/detail/search/learner.hpp"

namespace wm::search::detail {

using Weight = std::int64_t;

/// A literal that should hold.
struct Wish {
  Literal literal = never;
  Weight weight = 1;  ///< Of its being false; positive.
};

/// Minimises the weight of the wishes that a model leaves false. Each core of wishes that cannot
/// hold together raises a lower bound, and is replaced by the wish that only one of them fails.
class MaxSat {
public:
  /// Adds variables and clauses to the learner, which keep its models. Both must outlive this.
  MaxSat(Learner& learner, const std::vector<Wish>& wishes, Meter& meter);

  /// Leaves the next model in the learner. They tend to get better, and the last is optimal. False
  /// after that, or if there is no model.
  /// \throws Interrupted as Meter::check() does.
  bool next_model();
  /// Whether the optimal model has been given.
  [[nodiscard]] bool is_closed() const { return closed_; }
  /// No model weighs less.
  [[nodiscard]] Weight lower_bound() const { return lower_bound_; }
  /// Once closed: literals that the optimal models have, and no others.
  [[nodiscard]] const Cube& assumptions() const { return assumptions_; }

private:
  // A node of a totaliser. `at_least[k]` follows when more than k of its leaves are true.
  struct Sum {
    Index left = 0;
    Index right = 0;
    std::size_t leaves = 1;
    Cube at_least;
  };
  // A wish; one that bounds a sum allows `bound` of its leaves.
  struct Term {
    Literal literal = never;
    Weight weight = 0;
    Index sum = wm::detail::no_index;
    std::size_t bound = 0;
  };
  struct WeightedCore {
    Cube literals;
    Weight weight = 0;
  };

  Term& add_term(Literal literal, Weight weight);
  Index add_sum(std::span<const Literal> wishes);
  void extend(Index sum, std::size_t outputs);
  void bound_sum(Index sum, std::size_t bound, Weight weight);
  void shrink(Cube& core);
  void pay(Cube core);
  void relax();
  bool lower_stratum();

  Learner& learner_;
  Meter& meter_;
  std::vector<Term> terms_;
  std::unordered_map<Literal, std::size_t> term_of_;
  std::vector<Sum> sums_;
  std::vector<WeightedCore> unrelaxed_;
  Cube assumptions_;
  Weight stratum_;  // Lighter terms are not assumed yet.
  Weight lower_bound_ = 0;
  bool started_ = false;
  bool closed_ = false;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/maxsat.ipp"
#endif
