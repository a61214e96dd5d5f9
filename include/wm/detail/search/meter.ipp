#pragma once

#include "wm/detail/search/meter.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE void Monitor::announce(std::string_view activity, std::optional<double> fraction) {
  const std::scoped_lock lock(mutex_);
  progress_.activity = activity;
  progress_.fraction = fraction;
}

WM_INLINE void Monitor::add(const Statistics& more) {
  const std::scoped_lock lock(mutex_);
  Statistics& total = progress_.statistics;
  total.variables = std::max(total.variables, more.variables);
  total.components = std::max(total.components, more.components);
  total.depth = std::max(total.depth, more.depth);
  total.decisions += more.decisions;
  total.propagations += more.propagations;
  total.conflicts += more.conflicts;
  total.learned += more.learned;
  total.cache_hits += more.cache_hits;
  total.solutions += more.solutions;
  total.simplify_seconds += more.simplify_seconds;
}

WM_INLINE Statistics Monitor::snapshot() const {
  Statistics total = progress_.statistics;
  const std::chrono::duration<double> spent =
      started_ ? spent_ + (Budget::Clock::now() - *started_) : spent_;
  total.search_seconds = std::max(0.0, spent.count() - total.simplify_seconds);
  return total;
}

WM_INLINE Statistics Monitor::statistics() const {
  const std::scoped_lock lock(mutex_);
  return snapshot();
}

WM_INLINE void Monitor::set_running(bool running) {
  const std::scoped_lock lock(mutex_);
  const auto now = Budget::Clock::now();
  if (started_) spent_ += now - *started_;
  started_ = running ? std::optional{now} : std::nullopt;
}

WM_INLINE void Monitor::poll() {
  if (abandoned_) throw Interrupted(Status::cancelled);
  options_.budget.check();
  if (!options_.progress) return;
  // A slow callback must not hold up the other threads.
  const std::unique_lock reporting(reporting_, std::try_to_lock);
  const auto now = Budget::Clock::now();
  if (!reporting || now - reported_ < std::chrono::milliseconds(100)) return;
  reported_ = now;
  std::unique_lock lock(mutex_);
  const Progress progress{progress_.activity, snapshot(), progress_.fraction};
  lock.unlock();
  options_.progress(progress);
}

WM_INLINE void Meter::allow(std::uint64_t steps) {
  limit_ = work_ + std::min(steps, unlimited - work_);
  next_poll_ = std::min(next_poll_, limit_);
}

WM_INLINE void Meter::flush() {
  monitor_.add(std::exchange(statistics_, {}));
}

WM_INLINE void Meter::poll() {
  flush();
  monitor_.poll();
  if (work_ >= limit_) throw Interrupted(Status::limit);
  constexpr std::uint64_t steps_between_polls = 50'000;
  next_poll_ = std::min(work_ + steps_between_polls, limit_);
}

}  // namespace wm::search::detail
