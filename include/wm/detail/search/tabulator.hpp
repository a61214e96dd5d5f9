#pragma once
// Evaluates what is left of a formula for every value of a few inputs at once, one bit for each.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wm/detail/search/formula.hpp"
#include "wm/detail/search/meter.hpp"

namespace wm::search::detail {

/// Most nodes of a search tree lie in its last levels. Replacing those by word operations is the
/// main reason why enumeration and counting are fast.
class Tabulator {
public:
  static constexpr std::size_t most_inputs = 12;

  /// Both must outlive this.
  Tabulator(const Formula& formula, Meter& meter);

  /// The number of solutions of `clauses`, which are in the formula's order. `values` must be
  /// closed under propagation, and `inputs` must hold every open input on which those depend.
  std::uint64_t count(Values values, std::span<const std::uint32_t> clauses,
                      std::span<const Variable> inputs);
  /// The solutions themselves, as Leaf::rows; valid until the next call.
  std::span<const std::uint64_t> rows(Values values, std::span<const std::uint32_t> clauses,
                                      std::span<const Variable> inputs);

private:
  // Adds to the table `target` the rows in which all the operands, which end at `end`, are false.
  struct Operation {
    std::uint32_t target;
    std::uint32_t end;
  };

  std::span<const std::uint64_t> failures(Values values, std::span<const std::uint32_t> clauses,
                                          std::span<const Variable> inputs);
  void compile(Values values, std::span<const std::uint32_t> clauses);
  std::uint32_t slot_of(Variable variable);
  template <std::size_t words>
  std::span<const std::uint64_t> run(std::size_t inputs);

  const Formula& formula_;
  Meter& meter_;
  std::vector<std::uint32_t> slots_;  // For each variable, its table; 0 if it has none.
  std::vector<Variable> slotted_;     // The reverse. Table 0 gathers the rows that fail.
  std::vector<Operation> operations_;
  std::vector<Literal> operands_;  // Over slots.
  std::vector<std::uint64_t> tables_;
  std::vector<std::uint64_t> rows_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/tabulator.ipp"
#endif
