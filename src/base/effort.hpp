#pragma once
// The work of the curved stages, reckoned from counts, so that the point at which wm gives up does
// not depend on the machine or on the number of threads.

#include <algorithm>
#include <array>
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
  link,         ///< With all that follows from it: facets, pruning and demands.
  traced_link,  ///< So much more for one that is a spline.
  face,         ///< Of a solid that is built and checked.
  ball,         ///< A step that moves a ball on to a support.
  rail,         ///< A curve of two surfaces that a ball may cross.
};

/// Thrown where the work would pass its limit.
struct OutOfEffort : std::exception {};

/// Any thread may spend from it.
class Effort {
public:
  /// \throws OutOfEffort
  void spend(Work work, std::size_t count = 1) {
    note(work, count);
    if (spent_ > limit_) throw OutOfEffort();
  }
  /// The same for work that is done whatever the limit.
  void note(Work work, std::size_t count) {
    spent_ += nanoseconds[static_cast<std::size_t>(work)] * count;
  }

  /// In seconds of a typical core.
  [[nodiscard]] double spent() const { return static_cast<double>(spent_) / per_second; }
  void limit_to(double seconds) {
    limit_ = static_cast<std::uint64_t>(std::min(seconds, most_seconds) * per_second);
  }

private:
  static constexpr double per_second = 1e9;
  static constexpr double most_seconds = 1e9;
  // Fitted to the times of some thousand attempts.
  static constexpr std::array<std::uint64_t, 15> nanoseconds{
      2000, 13000, 10, 2000, 2500, 680, 150, 800, 11000, 6500, 11000, 19000, 150000, 30, 3000};

  std::atomic<std::uint64_t> spent_ = 0;
  std::uint64_t limit_ = std::numeric_limits<std::uint64_t>::max();
};

/// Nothing is counted without an Effort.
inline void spend(Effort* effort, Work work, std::size_t count = 1) {
  if (effort != nullptr) effort->spend(work, count);
}

}  // namespace wm::detail
