#pragma once
/// \file
/// Book-keeping for the search: statistics, progress, budgets and limits on work.

#include <atomic>
#include <cstdint>
#include <limits>
#include <mutex>
#include <optional>
#include <string_view>

#include "wm/search/options.hpp"

namespace wm::search::detail {

/// What the threads of one request share.
class Monitor {
public:
  /// `options` must outlive this. The clock starts now.
  explicit Monitor(const Options& options) : options_(options) {}

  /// Names the work in hand, and says how far it has come.
  void announce(std::string_view activity, std::optional<double> fraction = std::nullopt);
  /// Adds to the statistics.
  void add(const Statistics& more);
  /// The statistics so far.
  [[nodiscard]] Statistics statistics() const;
  /// Stops the clock while the caller has control, or starts it again.
  void set_running(bool running);
  /// Reports progress, if that is due.
  /// \throws Interrupted if the work must end.
  void poll();
  /// Ends the work of every thread at its next poll.
  void abandon() { abandoned_ = true; }

private:
  [[nodiscard]] Statistics snapshot() const;

  const Options& options_;
  mutable std::mutex mutex_;
  std::mutex reporting_;
  std::atomic<bool> abandoned_ = false;
  Progress progress_;
  Budget::Clock::duration spent_{};
  std::optional<Budget::Clock::time_point> started_ = Budget::Clock::now();
  Budget::Clock::time_point reported_ = Budget::Clock::now();
};

/// One thread's count of its work, in steps that take a few nanoseconds each.
class Meter {
public:
  /// No limit on the work.
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  /// `monitor` must outlive this.
  explicit Meter(Monitor& monitor) : monitor_(monitor) {}
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter() { flush(); }

  /// The counters that have not been passed on to the monitor yet.
  Statistics& statistics() { return statistics_; }
  /// The monitor.
  [[nodiscard]] Monitor& monitor() const { return monitor_; }
  /// The steps so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// Counts steps.
  void spend(std::uint64_t steps) { work_ += steps; }
  /// Allows only so many more steps.
  void allow(std::uint64_t steps);
  /// Call often, and only where the work can be abandoned.
  /// \throws Interrupted if it must end: with Status::limit when the allowance is used up.
  void check() {
    if (work_ >= next_poll_) poll();
  }
  /// Whether `attempt()` returns true within so many steps. Leaves no limit.
  /// \throws Interrupted if the budget runs out.
  template <class Attempt>
  bool succeeds_within(std::uint64_t steps, const Attempt& attempt) {
    bool success = false;
    allow(steps);
    try {
      success = attempt();
    } catch (const Interrupted& interrupted) {
      allow(unlimited);
      if (interrupted.status() != Status::limit) throw;
    }
    allow(unlimited);
    return success;
  }
  /// Passes the counters on.
  void flush();

private:
  void poll();

  Monitor& monitor_;
  Statistics statistics_;
  std::uint64_t work_ = 0;
  std::uint64_t next_poll_ = 0;
  std::uint64_t limit_ = unlimited;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/meter.ipp"
#endif
