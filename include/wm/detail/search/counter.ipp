#pragma once

#include "wm/detail/search/counter.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"

namespace wm::search::detail {

WM_INLINE Counter::Counter(const Formula& formula, Meter& meter)
    : formula_(formula),
      meter_(meter),
      propagator_(formula, meter),
      tabulator_(formula, meter),
      keys_(std::size_t{formula.variables} + formula.clauses.size()),
      open_(formula.variables),
      is_live_(formula.variables),
      sets_(formula.variables),
      component_of_(formula.variables) {
  for (std::size_t i = 0; i < keys_.size(); ++i) keys_[i] = {scramble(2 * i), scramble(2 * i + 1)};
}

// Goes backwards, so that a gate is known to be read, or not, before its own clauses are met.
WM_INLINE void Counter::find_live_clauses(const Component& parent) {
  for (const Variable variable : live_variables_) is_live_[variable] = 0;
  live_variables_.clear();
  live_clauses_.clear();
  const auto make_live = [&](Variable variable) {
    if (is_live_[variable] != 0) return;
    is_live_[variable] = 1;
    live_variables_.push_back(variable);
    sets_.isolate(variable);
  };
  Variable* const open = open_.data();
  const Values values = propagator_.values();
  const std::span<const std::uint32_t> clauses = view(parent.clauses);
  for (std::size_t i = clauses.size(); i-- > 0;) {
    const std::span<const Literal> clause = formula_.clauses[clauses[i]];
    const bool is_unread = formula_.roles[clauses[i]] != Role::constraint &&
                           values[clause[0]] == Value::open &&
                           is_live_[variable_of(clause[0])] == 0;
    if (is_unread) continue;
    // Whether a literal is open cannot be predicted, so they are gathered without a branch.
    unsigned states = 0;
    std::size_t count = 0;
    for (const Literal literal : clause) {
      states |= static_cast<unsigned>(values[literal]);
      open[count] = variable_of(literal);
      count += values[literal] == Value::open ? 1 : 0;
    }
    if ((states & static_cast<unsigned>(Value::yes)) != 0) continue;
    // Propagation has left at least two.
    make_live(open[0]);
    for (std::size_t j = 1; j < count; ++j) {
      make_live(open[j]);
      sets_.join(open[0], open[j]);
    }
    live_clauses_.push_back({clauses[i], open[0]});
  }
  meter_.spend(clauses.size() + 3 * live_clauses_.size());
}

// Finds the size, the key and the branch of each component. Branching in a fixed order makes
// components recur; choosing by occurrences made many times more nodes.
WM_INLINE void Counter::measure_components(const Component& parent) {
  components_.clear();
  for (const Variable input : view(parent.inputs)) {
    if (is_live_[input] == 0) continue;
    if (sets_.find(input) == input) {
      component_of_[input] = static_cast<std::uint32_t>(components_.size());
      components_.push_back({.branch = input});
    }
    ++components_[component_of_[sets_.find(input)]].inputs.size;
  }
  for (const Variable variable : live_variables_) {
    component_of_[variable] = component_of_[sets_.find(variable)];
    add_key(components_[component_of_[variable]].key, keys_[variable]);
  }
  for (const LiveClause& live : live_clauses_) {
    Component& component = components_[component_of_[live.variable]];
    ++component.clauses.size;
    add_key(component.key, keys_[std::size_t{formula_.variables} + live.clause]);
  }
}

WM_INLINE void Counter::store_components(const Component& parent) {
  std::size_t end = store_.size();
  for (Component& component : components_) {
    for (Range* range : {&component.inputs, &component.clauses}) {
      range->start = end;
      end += std::exchange(range->size, 0);
    }
  }
  store_.resize(end);
  const auto append = [&](Range& range, std::uint32_t item) {
    store_[range.start + range.size++] = item;
  };
  for (const Variable input : view(parent.inputs)) {
    if (is_live_[input] != 0) append(components_[component_of_[input]].inputs, input);
  }
  for (const auto& live : std::views::reverse(live_clauses_)) {
    append(components_[component_of_[live.variable]].clauses, live.clause);
  }
}

// A copy of a long list at every level would take quadratic memory. So if one component has nearly
// all of it, they are taken as one, which shares the parent's lists, and their division is put off.
WM_INLINE bool Counter::keep_together(const Component& parent) {
  constexpr std::size_t long_list = 4000;
  const auto large = std::ranges::find_if(components_, [&](const Component& component) {
    return component.clauses.size > std::max(long_list, parent.clauses.size / 8 * 7);
  });
  if (large == components_.end()) return false;
  Component all{.clauses = parent.clauses, .inputs = parent.inputs, .branch = large->branch};
  for (const Component& component : components_) add_key(all.key, component.key);
  for (const Variable input : view(parent.inputs)) {
    if (is_free(input)) add_key(all.key, keys_[input]);
  }
  components_ = {all};
  return true;
}

// Returns the product of the counts that need no branching, and leaves the rest waiting.
WM_INLINE Natural Counter::divide(const Component& parent) {
  find_live_clauses(parent);
  measure_components(parent);
  Natural product = 1;
  if (!keep_together(parent)) {
    store_components(parent);
    for (const Variable input : view(parent.inputs)) {
      if (is_free(input)) product *= 2;
    }
  }
  for (const Component& component : components_) {
    if (product == 0) break;
    if (const auto known = cache_.find(component.key); known != cache_.end()) {
      ++meter_.statistics().cache_hits;
      product *= known->second;
    } else if (component.inputs.size <= Tabulator::most_inputs) {
      const Natural count =
          tabulator_.count(propagator_.values(), view(component.clauses), view(component.inputs));
      remember(component, count);
      product *= count;
    } else {
      waiting_.push_back(component);
    }
  }
  return product;
}

WM_INLINE void Counter::remember(const Component& component, const Natural& count) {
  constexpr std::size_t most_entries = 2'000'000;  // About 150 MB.
  if (cache_.size() == most_entries) cache_.clear();
  cache_.emplace(component.key, count);
}

WM_INLINE void Counter::take_branch(Literal literal) {
  Statistics& statistics = meter_.statistics();
  ++statistics.decisions;
  statistics.depth = std::max<std::uint64_t>(statistics.depth, frames_.size() - 1);
  const bool sound = propagator_.decide(literal);
  if (!sound) ++statistics.conflicts;
  frames_.back().product = sound ? divide(frames_.back().component) : 0;
}

// Frame `i` has level `i + 1` of the propagator. The first frame has one branch: the cube.
WM_INLINE bool Counter::resume(std::uint64_t steps) {
  for (const std::uint64_t before = meter_.work(); meter_.work() - before <= steps;) {
    meter_.check();
    Frame& frame = frames_.back();
    if (frame.product != 0 && waiting_.size() > frame.waiting_size) {
      const Component component = waiting_.back();
      waiting_.pop_back();
      frames_.push_back({component, store_.size(), waiting_.size(), frame.has_solution});
      take_branch(literal_of(component.branch, false));
      continue;
    }
    if (frames_.size() == 1) return true;
    frame.sum += frame.product;
    store_.resize(frame.store_size);
    waiting_.resize(frame.waiting_size);
    propagator_.backtrack(static_cast<std::uint32_t>(frames_.size() - 1));
    if (!std::exchange(frame.last_branch, true)) {
      frame.has_solution = false;
      take_branch(literal_of(frame.component.branch, true));
      continue;
    }
    remember(frame.component, frame.sum);
    frames_[frames_.size() - 2].product *= frame.sum;
    frames_.pop_back();
  }
  return false;
}

// A component that is not done counts as one solution where it is known to have one, else as none.
WM_INLINE Natural Counter::lower_bound() const {
  Natural bound = 1;
  std::size_t waiting = waiting_.size();
  for (const auto& frame : std::views::reverse(frames_)) {
    if (!frame.has_solution && waiting > frame.waiting_size) bound = 0;
    bound = frame.sum + frame.product * bound;
    waiting = frame.waiting_size;
  }
  return bound;
}

WM_INLINE void Counter::start(const Part& part, const Cube& cube) {
  store_ = part.clauses;
  store_.insert(store_.end(), part.inputs.begin(), part.inputs.end());
  const Component all{{0, part.clauses.size()}, {part.clauses.size(), part.inputs.size()}};
  waiting_.clear();
  frames_.assign(1, {.component = all, .has_solution = std::ranges::all_of(cube, is_negative)});
  if (propagator_.restart_with(cube)) frames_[0].product = divide(all);
}

WM_INLINE void Counter::add_count(const Part& part, const Cube& cube, Natural& total) {
  start(part, cube);
  try {
    resume(Meter::unlimited);
  } catch (const Interrupted&) {
    total += lower_bound();
    throw;
  }
  total += lower_bound();
}

}  // namespace wm::search::detail
