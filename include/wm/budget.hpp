#pragma once
/// \file
/// Deadlines and cancellation, and how a piece of work ended.

#include <chrono>
#include <optional>
#include <stop_token>

#include "wm/error.hpp"

namespace wm {

/// Whether a list or a count is the whole answer and, if it is not, why.
enum class Status {
  complete,    ///< Nothing is missing.
  unfinished,  ///< The caller has not asked for everything yet.
  limit,       ///< As many solutions as were asked for have been given; there may be more.
  deadline,    ///< Time ran out.
  cancelled,   ///< The caller asked to stop.
};

/// Thrown by a function that has no partial result to return when its Budget runs out.
class Interrupted : public Error {
public:
  /// `status` is Status::deadline or Status::cancelled.
  explicit Interrupted(Status status)
      : Error(status == Status::deadline ? "the time limit was reached" : "the work was cancelled"),
        status_(status) {}
  /// Why the work ended.
  [[nodiscard]] Status status() const { return status_; }

private:
  Status status_;
};

/// When to give up. The default never does.
struct Budget {
  using Clock = std::chrono::steady_clock;  ///< The clock of the deadline.

  std::optional<Clock::time_point> deadline;  ///< Stop at this time.
  std::stop_token stop;                       ///< Stop when this is requested, from any thread.

  /// A budget that ends `time` from now.
  [[nodiscard]] static Budget of(std::chrono::duration<double> time) {
    return {.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(time)};
  }

  /// Why the work must end now, if it must.
  [[nodiscard]] std::optional<Status> exhausted() const {
    if (stop.stop_requested()) return Status::cancelled;
    if (deadline && Clock::now() >= *deadline) return Status::deadline;
    return std::nullopt;
  }

  /// \throws Interrupted if the work must end now.
  void check() const {
    if (const auto status = exhausted()) throw Interrupted(*status);
  }
};

}  // namespace wm
