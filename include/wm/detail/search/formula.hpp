#pragma once
/// \file
/// The flat form in which the search holds a problem: clauses over inputs and gates.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wm/ids.hpp"

/// Internals that the header-only search needs. They may change in any release.
namespace wm::search::detail {

using Variable = std::uint32_t;     ///< Variable 0 is always false.
using Literal = std::uint32_t;      ///< Twice a variable, plus one if it is negated.
using Cube = std::vector<Literal>;  ///< Literals that all hold: a subtree of the search.

inline constexpr Literal never = 0;   ///< The literal that is always false.
inline constexpr Literal always = 1;  ///< The literal that is always true.

/// The literal that holds when `variable` has `value`.
constexpr Literal literal_of(Variable variable, bool value = true) {
  return 2 * variable + (value ? 0U : 1U);
}
/// The variable that a literal speaks of.
constexpr Variable variable_of(Literal literal) {
  return literal >> 1U;
}
/// Whether a literal holds when its variable is false.
constexpr bool is_negative(Literal literal) {
  return (literal & 1U) != 0;
}
/// The opposite literal.
constexpr Literal negate(Literal literal) {
  return literal ^ 1U;
}
/// `literal` with its variable replaced by `replacement`.
constexpr Literal substitute(Literal literal, Literal replacement) {
  return replacement ^ (literal & 1U);
}

/// The state of a literal.
enum class Value : std::uint8_t { no, yes, open };
/// The state of every literal.
using Values = std::span<const Value>;

/// Whether one of the literals is true. Reading them all is quicker than guessing where to stop.
inline bool is_satisfied(std::span<const Literal> clause, Values values) {
  unsigned states = 0;
  for (const Literal literal : clause) states |= static_cast<unsigned>(values[literal]);
  return (states & static_cast<unsigned>(Value::yes)) != 0;
}

/// Many short lists in one array.
template <class T>
class Lists {
public:
  /// How many lists there are.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size() - 1); }
  /// How many items they hold in all.
  [[nodiscard]] std::size_t total() const { return items_.size(); }
  /// One list.
  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + ends_[list], items_.data() + ends_[list + 1]};
  }
  /// Appends a list.
  void add(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    ends_.push_back(static_cast<std::uint32_t>(items_.size()));
  }

  /// Sorts items into `count` lists. `each` is called twice, with a function `put(list, item)`.
  template <class Each>
  static Lists gather(std::size_t count, const Each& each) {
    Lists lists;
    lists.ends_.assign(count + 2, 0);
    each([&](std::size_t list, const T& /*item*/) { ++lists.ends_[list + 2]; });
    for (std::size_t i = 2; i < count + 2; ++i) lists.ends_[i] += lists.ends_[i - 1];
    lists.items_.resize(lists.ends_.back());
    each([&](std::size_t list, const T& item) { lists.items_[lists.ends_[list + 1]++] = item; });
    lists.ends_.pop_back();
    return lists;
  }

private:
  std::vector<T> items_;
  std::vector<std::uint32_t> ends_{0};
};

/// What a clause is for. A clause of a gate has the gate as its first literal.
enum class Role : std::uint8_t {
  constraint,  ///< It restricts the solutions.
  sets,        ///< Its gate is true exactly when one of these clauses forces it to be.
  clears,      ///< It makes its gate false in some of the other cases.
};

/// Inputs stand for blocks, and each gate is a function of earlier variables, so the models and the
/// solutions correspond one to one. A gate's clauses come before any clause that uses it.
struct Formula {
  Variable first_gate = 1;            ///< The inputs are the variables from 1 to just before this.
  Variable variables = 1;             ///< One more than the last variable.
  Lists<Literal> clauses;             ///< None of them holds a constant.
  std::vector<Role> roles;            ///< For each clause.
  IdVector<BlockId, Literal> blocks;  ///< When each block is solid: an input or a constant.

  /// Whether `variable` is an input.
  [[nodiscard]] bool is_input(Variable variable) const {
    return variable != 0 && variable < first_gate;
  }
  /// Appends a clause.
  void add(std::span<const Literal> clause, Role role = Role::constraint) {
    clauses.add(clause);
    roles.push_back(role);
  }
};

}  // namespace wm::search::detail
