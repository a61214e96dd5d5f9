#pragma once
// Model counting with dynamic components and a cache.

#include <array>
#include <cstdint>

#include <unordered_map>
#include <vector>

#include "wm/detail/search/parts.hpp"
#include "wm/detail/search/tabulator.hpp"
#include "wm/search/natural.hpp"

namespace wm::search::detail {

/// After each decision, drops the clauses that are satisfied and the gates that nothing reads any
/// more, and counts each connected component of the rest by itself.
class Counter {
public:
  /// The formula of a Plan. Both must outlive this.
  Counter(const Formula& formula, Meter& meter);

  /// Adds to `total` the number of solutions that an independent part has within `cube`.
  /// \throws Interrupted as Meter::check() does, having added a lower bound.
  void add_count(const Part& part, const Cube& cube, Natural& total);

  /// Makes ready to count the same in instalments.
  void start(const Part& part, const Cube& cube);
  /// Goes on for about so many steps. True once the count is done.
  /// \throws Interrupted as Meter::check() does.
  bool resume(std::uint64_t steps);
  /// The solutions that have been counted; once done, all.
  [[nodiscard]] Natural lower_bound() const;

private:
  // A component is known by the sum of random 128-bit numbers, one for each of its clauses and open
  // variables. Among a billion components, the chance that two share a key is below 1e-20.
  using Key = std::array<std::uint64_t, 2>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const noexcept { return key[0]; }
  };
  struct Range {  // Of `store_`.
    std::size_t start = 0;
    std::size_t size = 0;
  };
  struct Component {
    Range clauses;
    Range inputs;
    Key key{};
    Variable branch = 0;
  };
  // A component that is being counted, with the branch that is in hand.
  struct Frame {
    Component component;
    std::size_t store_size = 0;  // What to cut `store_` and `waiting_` back to.
    std::size_t waiting_size = 0;
    bool has_solution = false;  // Known, because the path so far leads to Plan::first.
    bool last_branch = false;
    Natural sum;      // Of the branches that are done.
    Natural product;  // Of the components of this branch that are done.
  };
  struct LiveClause {
    std::uint32_t clause;
    Variable variable;  // One that is open.
  };

  static void add_key(Key& sum, const Key& key) { sum = {sum[0] + key[0], sum[1] + key[1]}; }
  [[nodiscard]] bool is_free(Variable input) const {
    return is_live_[input] == 0 && propagator_.is_open(input);
  }

  void take_branch(Literal literal);
  void find_live_clauses(const Component& parent);
  void measure_components(const Component& parent);
  void store_components(const Component& parent);
  bool keep_together(const Component& parent);
  Natural divide(const Component& parent);
  void remember(const Component& component, const Natural& count);
  [[nodiscard]] std::span<const std::uint32_t> view(Range range) const {
    return {store_.data() + range.start, range.size};
  }

  const Formula& formula_;
  Meter& meter_;
  Propagator propagator_;
  Tabulator tabulator_;
  std::vector<Key> keys_;  // For each variable, then each clause.
  std::unordered_map<Key, Natural, KeyHash> cache_;
  std::vector<Frame> frames_;
  std::vector<Component> waiting_;
  std::vector<std::uint32_t> store_;

  // What divide() works with.
  std::vector<LiveClause> live_clauses_;
  std::vector<Variable> live_variables_;
  std::vector<Variable> open_;          // Of one clause.
  std::vector<std::uint16_t> is_live_;  // Not bytes, whose writes could alias anything.
  DisjointSets sets_;
  std::vector<std::uint32_t> component_of_;
  std::vector<Component> components_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/counter.ipp"
#endif
