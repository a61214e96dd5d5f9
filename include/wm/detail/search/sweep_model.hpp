#pragma once
// Foretells how many states a sweep will have, and learns from the sweeps that have been tried.

#include <cstddef>
#include <span>
#include <vector>

#include "wm/detail/search/automorphisms.hpp"

namespace wm::search::detail {

/// The logarithm of the number of states is taken to be a weighted sum of the values and the flags
/// that are remembered. The weights differ greatly: in a grid a flag adds a sixth of a bit, since
/// the lines of a view come in loops, and in a field of pockets nearly a whole one. Logarithms are
/// whole numbers of sixteenths of a bit, so that every machine chooses the same order.
class SweepModel {
public:
  /// What is remembered after one position.
  struct Cut {
    int values = 0;
    int flags = 0;
    int symmetries = 1;  ///< Those that map the inputs so far to one another.
  };

  /// Both must outlive this.
  SweepModel(const SweepRules& rules, const std::vector<Automorphism>& group)
      : rules_(rules), group_(group) {}

  [[nodiscard]] const SweepRules& rules() const { return rules_; }
  [[nodiscard]] const std::vector<Automorphism>& group() const { return group_; }
  /// The steps that one call of states() takes.
  [[nodiscard]] std::size_t cost() const;
  /// The states that a sweep will have in all, from position `start` on.
  double states(std::span<const Variable> order, std::size_t start = 0);

  /// Starts the record of another sweep.
  void start_trial(std::span<const Variable> order);
  /// Notes how many states it has after so many inputs.
  void observe(std::size_t inputs, std::size_t states);
  /// Fits the weights to all that has been observed.
  void fit();

private:
  struct Weights {
    int value = 13;
    int flag = 6;
  };
  struct Trial {
    std::vector<Cut> cuts;
    std::vector<int> observed;  // For each cut, a logarithm; 0 if there is none.
  };

  void find_cuts(std::span<const Variable> order);
  template <class Visit>
  static void foretell(const std::vector<Cut>& cuts, Weights weights, const Visit& visit);

  const SweepRules& rules_;
  const std::vector<Automorphism>& group_;
  Weights weights_;
  std::vector<Trial> trials_;
  std::vector<SweepRules::Life> lives_;
  std::vector<Cut> cuts_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sweep_model.ipp"
#endif
