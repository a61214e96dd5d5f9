#pragma once
// Builds a Formula from Boolean operations, folding constants and sharing equal gates.

#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "wm/detail/search/formula.hpp"
#include "wm/detail/search/truth_table.hpp"

namespace wm::search::detail {

/// A function of a few variables.
struct SmallFunction {
  std::array<Variable, 6> variables{};  ///< In rising order; the unused ones are 0.
  TruthTable table = 0;
};

/// Values for lists of numbers, without an allocation for each list.
class ListMap {
public:
  /// The value for `key`, valid until the next call, and whether it is new.
  std::pair<Literal&, bool> find_or_add(std::span<const std::uint32_t> key);

private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t key = 0;  // One more than its position; 0 for an empty slot.
    Literal value = never;
  };
  void grow();

  Lists<std::uint32_t> keys_;
  std::vector<Slot> slots_ = std::vector<Slot>(64);
};

class Circuit {
public:
  /// Adds to `formula`, which must outlive this.
  explicit Circuit(Formula& formula) : formula_(formula) {}

  /// A literal that holds when one of these does.
  Literal any(std::span<const Literal> literals);
  Literal either(Literal a, Literal b) { return any(std::array{a, b}); }
  Literal both(Literal a, Literal b) { return negate(either(negate(a), negate(b))); }
  Literal differ(Literal a, Literal b);
  /// A literal that equals the function. Its clauses are all the prime implicates, so that
  /// propagation misses nothing about it.
  Literal gate(SmallFunction function);

  /// Demands that one of these holds.
  void require(std::span<const Literal> literals);
  /// Demands that the function is true.
  void require(const SmallFunction& function);

private:
  enum Kind : std::uint32_t { or_gate, table_gate, required_clause, required_table };

  bool normalise(std::span<const Literal> literals);
  std::pair<Literal&, bool> look_up_clause(Kind kind);
  std::pair<Literal&, bool> look_up(Kind kind, const SmallFunction& function);
  const std::vector<Implicant>& primes(TruthTable table);
  void forbid(const SmallFunction& function, TruthTable rows, Literal unless, Role role);

  Formula& formula_;
  ListMap known_;
  std::unordered_map<TruthTable, std::vector<Implicant>> primes_;
  std::vector<Literal> clause_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/circuit.ipp"
#endif
