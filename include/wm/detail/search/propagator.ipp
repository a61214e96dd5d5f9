#pragma once

#include "wm/detail/search/propagator.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"
#include "wm/error.hpp"

namespace wm::search::detail {

WM_INLINE Propagator::Propagator(const Formula& formula, Meter& meter)
    : meter_(meter),
      values_(2 * std::size_t{formula.variables}, Value::open),
      causes_(formula.variables),
      trail_(formula.variables),
      watches_(values_.size()) {
  values_[never] = Value::no;
  values_[always] = Value::yes;
  const Lists<Literal>& clauses = formula.clauses;
  store_.reserve(clauses.total() + 2 * std::size_t{clauses.size()});
  std::vector<std::uint32_t> watchers(watches_.size());
  for (std::uint32_t i = 0; i < clauses.size(); ++i) {
    if (clauses[i].size() < 2) continue;
    ++watchers[clauses[i][0]];
    ++watchers[clauses[i][1]];
  }
  for (std::size_t i = 0; i < watchers.size(); ++i) watches_[i].reserve(watchers[i]);

  Cube units;
  for (std::uint32_t i = 0; i < clauses.size(); ++i) {
    if (clauses[i].size() >= 2) {
      add(clauses[i], 0);
    } else {
      units.push_back(clauses[i].empty() ? never : clauses[i][0]);
    }
  }
  given_ = store_.size();
  for (const Literal unit : units) fix(unit);
}

WM_INLINE bool Propagator::restart_with(std::span<const Literal> cube) {
  backtrack(0);
  open_level();
  if (!consistent_) return false;
  for (const Literal literal : cube) {
    if (value(literal) == Value::no) return false;
    if (value(literal) == Value::open) assign(literal);
  }
  return propagate();
}

WM_INLINE bool Propagator::fix(Literal literal) {
  if (value(literal) == Value::no) consistent_ = false;
  if (consistent_ && value(literal) == Value::open) {
    assign(literal);
    propagate();
  }
  return consistent_;
}

WM_INLINE Variable Propagator::add_variable() {
  values_.resize(values_.size() + 2, Value::open);
  watches_.resize(values_.size());
  causes_.emplace_back();
  trail_.emplace_back();
  return static_cast<Variable>(causes_.size() - 1);
}

WM_INLINE Propagator::Clause Propagator::add(std::span<const Literal> clause, std::uint32_t glue) {
  constexpr Clause last_address = (1U << 31U) - 1;
  if (store_.size() + 2 > last_address) {
    throw UnsupportedError("", "", "the decision problem needs more than 8 GB of clauses");
  }
  store_.push_back(glue);
  store_.push_back(static_cast<std::uint32_t>(clause.size()));
  const auto address = static_cast<Clause>(store_.size());
  store_.insert(store_.end(), clause.begin(), clause.end());
  const Clause binary = clause.size() == 2 ? 1 : 0;
  watches_[clause[0]].push_back({clause[1], address, binary});
  watches_[clause[1]].push_back({clause[0], address, binary});
  return address;
}

WM_INLINE void Propagator::forget() {
  const std::vector<std::uint32_t> learned(store_.begin() + static_cast<std::ptrdiff_t>(given_),
                                           store_.end());
  store_.resize(given_);
  for (std::vector<Watch>& watches : watches_) {
    std::erase_if(watches, [&](Watch watch) { return watch.clause > given_; });
  }
  meter_.spend(given_ / 4 + learned.size());

  // Newest first, so that those are kept among clauses of equal glue.
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < learned.size(); at += 2 + learned[at + 1]) starts.push_back(at);
  std::ranges::reverse(starts);
  std::ranges::stable_sort(starts, {}, [&](std::size_t at) { return learned[at]; });
  const auto lasting = static_cast<std::size_t>(
      std::ranges::count_if(starts, [&](std::size_t at) { return learned[at] <= 2; }));
  starts.resize((lasting + starts.size()) / 2);
  for (const std::size_t at : starts) add({&learned[at + 2], learned[at + 1]}, learned[at]);
}

}  // namespace wm::search::detail
