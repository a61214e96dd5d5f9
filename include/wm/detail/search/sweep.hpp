#pragma once
// Counting one part by a sweep, whose order is improved while it runs.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "wm/detail/search/counter.hpp"
#include "wm/detail/search/frontier.hpp"
#include "wm/detail/search/sweep_order.hpp"

namespace wm::search::detail {

struct SweepSettings {
  unsigned threads = 1;
  bool folds = true;  ///< Whether to merge states that a symmetry makes alike.
  /// Half of the rows are set aside when they take more. Four times as much may lie aside.
  std::size_t most_bytes = std::size_t{3} << 26U;
};

/// It starts in the order of the plan. What it sees there tells the model how wide other orders
/// would be, and so how much a search for them is worth. It starts again if that finds one much
/// better.
class Sweep {
public:
  Sweep(const Formula& formula, const Part& part, const SweepSettings& settings);

  /// Sweeps for about so many steps, and seeks an order for at most twice as many.
  /// \throws Interrupted as Meter::check() does; only count() can be used then.
  void run(std::uint64_t steps, Meter& meter);
  /// A lower bound, by a sweep of about so many steps that keeps only the likeliest states.
  /// \throws Interrupted as Meter::check() does.
  [[nodiscard]] Natural narrow_count(std::uint64_t steps, Meter& meter) const;

  [[nodiscard]] bool is_done() const { return frontier_ && frontier_->is_done(); }
  /// Whether it has run out of memory, and can do no more.
  [[nodiscard]] bool has_failed() const { return !frontier_; }
  /// A guess at the steps that it will have taken in the end.
  [[nodiscard]] double expected_steps() const { return expected_; }
  /// The solutions that have been counted; once done, all.
  [[nodiscard]] Natural count() const { return frontier_ ? frontier_->count() : 0; }
  [[nodiscard]] const std::vector<Variable>& order() const { return order_; }

private:
  void restart(std::vector<Variable> order);
  void find_symmetries(std::uint64_t steps, Meter& meter);
  void reconsider(std::uint64_t steps, Meter& meter);
  void advance(Meter& meter);

  SweepSettings settings_;
  SweepRules rules_;
  std::vector<Automorphism> group_;
  bool knows_group_ = false;
  SweepModel model_{rules_, group_};
  std::vector<Variable> order_;
  std::vector<Variable> best_order_;  // It may be too little better to be worth a new start.
  std::optional<SweepProgram> program_;
  std::optional<Frontier> frontier_;
  bool is_divided_ = false;     // Whether rows have been set aside.
  std::uint64_t swept_ = 0;     // The steps in this order.
  std::uint64_t searched_ = 0;  // The steps in seeking orders.
  double expected_ = 0;
};

/// What count_by_turns() has found.
struct PartCount {
  Natural value;                ///< Exact, or a lower bound.
  bool exact = false;           ///< If not, and no exception was thrown, a sweep is hopeless.
  std::vector<Variable> order;  ///< That of the sweep, if it came first.
};

/// Gives turns to a sweep, which is far quicker where a part is narrow, and to the counter, which
/// is where decisions break it up.
/// \throws Interrupted as Meter::check() does, with a lower bound in `result`.
void count_by_turns(const Formula& formula, const Part& part, const SweepSettings& settings,
                    Counter& counter, Meter& meter, PartCount& result);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sweep.ipp"
#endif
