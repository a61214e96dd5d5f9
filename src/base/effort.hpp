#pragma once
// The work of the curved stages, reckoned from counts, so that the point at which wm gives up does
// not depend on the machine or on the number of threads.

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <limits>

namespace wm::detail {

/// What is counted.
enum class Work {
  surface,      ///< One that is proposed.
  trace,        ///< A trace that is tried with a motion.
  rival,        ///< A surface or a trace with which a fit, or another trace, is compared.
  rolled_span,  ///< Of the path of a ball.
  probe,        ///< A place of a ball about which the views are asked.
  hit,          ///< A sight line that is cut with a surface.
  pair,         ///< Two surfaces that are intersected.
  traced_span,  ///< Of a spline that they give.
  wire,         ///< A curve that is kept.
  wire_pair,    ///< Two of those on one surface, with boxes that overlap.
  crossing,     ///< A place where those two come so near that they may meet.
  link,         ///< With all that follows from it: facets, pruning and demands.
  traced_link,  ///< So much more for one that is a spline.
  face,         ///< Of a solid that is built and checked.
  ball,         ///< A step that moves a ball on to a support.
  rail,         ///< A curve of two surfaces that a ball may cross.
  term,         ///< Of the programme that scores surfaces, in one round.
};

/// Thrown where the work would pass its limit.
struct OutOfEffort : std::exception {};

/// In nanoseconds, as fitted to the times of some seven hundred attempts.
constexpr std::uint64_t price_of(Work work) {
  switch (work) {
    case Work::surface:
      return 2'000;
    case Work::trace:
      return 13'000;
    case Work::rival:
      return 10;
    case Work::rolled_span:
      return 2'600;
    case Work::probe:
      return 2'500;
    case Work::hit:
      return 680;
    case Work::pair:
      return 150;
    case Work::traced_span:
      return 800;
    case Work::wire:
      return 11'000;
    case Work::wire_pair:
      return 3'000;
    case Work::crossing:
      return 1'200;
    case Work::link:
      return 11'000;
    case Work::traced_link:
      return 19'000;
    case Work::face:
      return 150'000;
    case Work::ball:
      return 60;
    case Work::rail:
      return 3'000;
    case Work::term:
      return 2;
  }
  return 0;
}

/// Any thread may spend from it.
class Effort {
public:
  /// \throws OutOfEffort
  void spend(Work work, std::size_t count = 1) {
    const std::uint64_t total = spent_ += price_of(work) * count;
    if (total <= limit_) return;
    has_run_out_ = true;
    throw OutOfEffort();
  }
  /// The same for work that is done whatever the limit. For one thread at a time, as is the rest.
  void note(Work work, std::size_t count) { settle(price_of(work) * count); }

  /// In seconds of a typical core.
  [[nodiscard]] double spent() const { return static_cast<double>(nanoseconds()) / per_second; }
  [[nodiscard]] double limit() const { return static_cast<double>(limit_) / per_second; }
  void limit_to(double seconds) {
    settle(0);
    limit_ = static_cast<std::uint64_t>(std::min(seconds, most_seconds) * per_second);
  }

private:
  static constexpr double per_second = 1e9;
  static constexpr double most_seconds = 1e9;

  // How far past the limit the threads got is chance, and does not count.
  [[nodiscard]] std::uint64_t nanoseconds() const {
    return has_run_out_ ? std::max(settled_, limit_) : spent_.load();
  }

  void settle(std::uint64_t more) {
    spent_ = settled_ = nanoseconds() + more;
    has_run_out_ = false;
  }

  std::atomic<std::uint64_t> spent_ = 0;
  std::atomic<bool> has_run_out_ = false;
  std::uint64_t settled_ = 0;  // What had been spent at the last settle().
  std::uint64_t limit_ = std::numeric_limits<std::uint64_t>::max();
};

/// Nothing is counted without an Effort.
inline void spend(Effort* effort, Work work, std::size_t count = 1) {
  if (effort != nullptr) effort->spend(work, count);
}

}  // namespace wm::detail
