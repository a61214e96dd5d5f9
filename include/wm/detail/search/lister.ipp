#pragma once

#include "wm/detail/search/lister.hpp"

#include <new>
#include <numeric>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/tabulator.hpp"

namespace wm::search::detail {

// The filters are not rules that a sweep can read. A table of the last inputs is quicker still than
// a diagram, if it is long.
inline bool gains_from_diagram(const Plan& plan) {
  constexpr std::size_t long_table = 64;  // Rows.
  return !plan.filters && plan.formula.first_gate - 1 > Tabulator::most_inputs &&
         plan.tail.rows.size() < long_table;
}

// The debt at the start is what it takes to set a sweep up, many times over.
WM_INLINE PlanDiagram::PlanDiagram(const Plan& plan, unsigned threads)
    : plan_(plan),
      threads_(threads),
      settled_(!gains_from_diagram(plan)),
      credit_(-std::int64_t{1000} * (plan.formula.clauses.size() + plan.formula.first_gate)) {}

WM_INLINE void PlanDiagram::keep_up(std::uint64_t steps, Meter& meter) {
  constexpr std::int64_t pace = 32;  // Steps for each of the search: a diagram mostly pays.
  constexpr std::size_t most_bytes = std::size_t{96} << 20U;
  credit_ += pace * static_cast<std::int64_t>(steps);
  if (credit_ < 0) return;
  const std::uint64_t before = meter.work();
  try {
    if (!builder_) {
      const Part all = whole(plan_.formula);
      std::vector<Variable> order(all.inputs.size());
      std::iota(order.begin(), order.end(), 0U);
      builder_.emplace(plan_.formula, all, order, threads_, most_bytes);
    }
    settled_ = builder_->run(credit_, meter);
    if (settled_) diagram_ = builder_->take(meter);
  } catch (const std::bad_alloc&) {
    settled_ = true;
  }
  credit_ -= static_cast<std::int64_t>(meter.work() - before);
  if (settled_) builder_.reset();
}

WM_INLINE Lister::Lister(const Plan& plan, const Orbits& orbits, PlanDiagram& diagram, Meter& meter)
    : plan_(plan),
      orbits_(orbits),
      diagram_(diagram),
      meter_(meter),
      walker_(plan, orbits, meter),
      only_walks_(diagram.is_settled() && diagram.get() == nullptr),
      cubes_(plan.cubes) {}

WM_INLINE void Lister::start(std::span<const Cube> cubes) {
  walker_.start(cubes);
  cubes_ = cubes;
  entered_ = 0;
  last_ = nullptr;
}

WM_INLINE const Assignment* Lister::next_in_cube() {
  if (!cursor_) {
    if (!diagram_.is_settled()) diagram_.keep_up(walked_, meter_);
    if (diagram_.get() == nullptr) {
      const std::uint64_t before = meter_.work();
      const Assignment* const solution = walker_.next();
      walked_ = meter_.work() - before;
      return solution;
    }
    cursor_.emplace(plan_, *diagram_.get()).start(cubes_[entered_ - 1]);
    if (last_ != nullptr) cursor_->skip_to(*last_);
  }
  while (const Assignment* solution = cursor_->next()) {
    meter_.spend(4);
    meter_.check();
    if (!orbits_.others().empty() && orbits_.size_if_representative(*solution) == 0) continue;
    ++meter_.statistics().solutions;
    return solution;
  }
  return nullptr;
}

WM_INLINE const Assignment* Lister::next_by_cubes() {
  do {
    if (last_ == nullptr) {
      if (entered_ == cubes_.size()) return nullptr;
      const Cube& cube = cubes_[entered_++];
      walker_.start({&cube, 1});
      if (cursor_) cursor_->start(cube);
    }
    last_ = next_in_cube();
  } while (last_ == nullptr);
  return last_;
}

WM_INLINE double Lister::fraction() const {
  if (only_walks_) return walker_.fraction();
  if (last_ == nullptr) return entered_ == 0 ? 0 : 1;
  const double within = cursor_ ? cursor_->fraction() : walker_.fraction();
  return (static_cast<double>(entered_ - 1) + within) / static_cast<double>(cubes_.size());
}

}  // namespace wm::search::detail
