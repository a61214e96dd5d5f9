#pragma once
// The rules of a part as operations on rows of bits: one step for each input of an order.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wm/detail/search/automorphisms.hpp"

namespace wm::search::detail {

/// Some states, stored word by word so that vector instructions can work on many at once.
struct Batch {
  static constexpr std::size_t capacity = 1024;

  std::vector<std::uint64_t> data;
  /// For each state: where it came from, followed by a bit for each step since.
  std::array<std::uint32_t, capacity> tags{};
  std::size_t size = 0;

  [[nodiscard]] std::uint64_t* column(std::size_t word) { return &data[word * capacity]; }
  [[nodiscard]] const std::uint64_t* column(std::size_t word) const {
    return &data[word * capacity];
  }
};

/// Replaces states by the least of their images under some symmetries. Those have equally many
/// completions, so they need not be told apart in counting.
class Folding {
public:
  /// The longest state for which the tables fit the processor's cache.
  static constexpr std::size_t most_words = 2;
  using State = std::array<std::uint64_t, most_words>;

  /// Adds a symmetry, given the image of each bit and the bits that are then inverted.
  void add(std::span<const State> images, const State& inverted);
  void apply(Batch& batch, std::size_t words) const;
  [[nodiscard]] std::size_t size() const { return symmetries_; }

private:
  std::size_t symmetries_ = 0;
  std::vector<std::array<State, 256>> tables_;  // For each symmetry, for each byte.
};

/// A *state* has a bit for each variable that is remembered. Values of the first inputs that lead
/// to the same state have the same completions. All its bits are 0 at the start and at the end.
class SweepProgram {
public:
  SweepProgram(const SweepRules& rules, std::span<const Variable> order,
               std::span<const Automorphism> group = {});

  [[nodiscard]] std::size_t steps() const { return steps_.size(); }
  /// The length of a state.
  [[nodiscard]] std::size_t words() const { return words_; }
  /// The tests that step() makes for each state.
  [[nodiscard]] std::size_t cost(std::size_t position) const {
    return steps_[position].tests[0].size() + steps_[position].tests[1].size();
  }
  /// Gives the input at `position` both values in each state, and keeps the results that break no
  /// rule. `from` must be at most half full; `scratch` can be anything.
  void step(std::size_t position, const Batch& from, Batch& to,
            std::vector<std::uint64_t>& scratch) const;

  /// Whether folding() would have a symmetry.
  [[nodiscard]] bool folds(std::size_t position) const { return !steps_[position].fixers.empty(); }
  /// For the states after the step at `position`.
  [[nodiscard]] Folding folding(std::size_t position) const;
  /// For each word, the bits that are flags after that step.
  [[nodiscard]] std::span<const std::uint64_t> flags(std::size_t position) const {
    return steps_[position].flags;
  }
  /// The bits of the inputs that are remembered after that step, the longest-lived first.
  [[nodiscard]] std::vector<Index> input_bits(std::size_t position) const;

private:
  static constexpr std::size_t lanes = 32;  // As many states as the registers hold.

  struct Share {  // The part of a rule's condition that lies in one word.
    std::uint64_t mask = 0;
    std::uint64_t pattern = 0;
    std::size_t word = 0;
  };
  struct Test {
    std::vector<Share> shares;  // At least one.
    Index target = 0;           // A bit.
  };
  struct Step {
    Variable input = 0;
    std::array<std::vector<Test>, 2> tests;  // For each of its values.
    std::vector<std::uint64_t> kept;         // For each word, the bits that are remembered.
    std::vector<std::uint64_t> flags;        // Those that are flags.
    std::vector<Index> fixers;               // Members of the group.
  };

  void allot_bits();
  void mark_flags(const SweepRules& rules);
  void add_rule(Step& step, std::span<const Literal> condition, Index target, bool value) const;
  static void run_tests(std::span<const Test> tests, std::uint64_t* work);
  void run_step(const Step& current, const Batch& from, Batch& to, std::uint64_t* work) const;

  Variable inputs_;
  std::span<const Automorphism> group_;
  std::vector<SweepRules::Life> lives_;
  std::vector<Index> bits_;  // For each variable.
  std::vector<Step> steps_;
  std::size_t words_ = 1;
  // Further words hold what is needed within one step only. Their first bit marks failure.
  std::size_t scratch_words_ = 1;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sweep_program.ipp"
#endif
