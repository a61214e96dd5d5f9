#pragma once
/// \file
/// The depth-first search with a visitor and a branching rule of your own, for experiments.

#include <concepts>
#include <type_traits>
#include <utility>

#include "wm/detail/search/walker.hpp"
#include "wm/search/node.hpp"

namespace wm::search {

namespace detail {

/// Calls a function that returns whether to go on, or nothing in order always to go on.
template <class Function>
bool goes_on(const Function& function) {
  if constexpr (std::is_void_v<decltype(function())>) {
    function();
    return true;
  } else {
    return function();
  }
}

/// The Walker's observer for a visitor.
template <class Visitor>
auto observer_for(Visitor& visitor) {
  if constexpr (requires(const Node& node) { visitor.on_node(node); }) {
    return [&visitor](const Node& node) { return goes_on([&] { return visitor.on_node(node); }); };
  } else {
    return NoObserver{};
  }
}

}  // namespace detail

/// Visits each solution once, on the calling thread. The visitor and the rule are inlined.
///
/// - `visitor(const Assignment&)` receives each solution. If it returns false, the search ends with
///   Status::unfinished.
/// - `visitor.on_node(const Node&)`, if there is one, sees each node that is free of conflict,
///   before the nodes below it. If it returns false, those are skipped.
/// - `branching(const Node&)` returns a Choice for an undecided block: that branch is taken first,
///   and then the opposite one.
///
/// Does not read Options::order, Options::threads or Options::effort.
/// \throws InputError if validate() does, for options that do not fit the problem, or if the rule
/// chooses a block that is not undecided.
template <std::invocable<const Assignment&> Visitor,
          std::invocable<const Node&> Branching = DefaultBranching>
Summary depth_first(const DecisionProblem& problem, const Options& options, Visitor&& visitor,
                    Branching branching = {}) {
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  Summary summary;
  try {
    detail::Meter meter(monitor);
    const detail::Orbits orbits(options);
    const detail::Plan plan = detail::make_plan(problem, options, meter);
    detail::Walker walker(plan, orbits, meter, std::move(branching), detail::observer_for(visitor));
    while (const Assignment* solution = walker.next()) {
      if (summary.solutions == options.limit) {
        summary.status = Status::limit;
        break;
      }
      if (++summary.solutions % 4096 == 0) monitor.announce("searching", walker.fraction());
      if (!detail::goes_on([&] { return visitor(*solution); })) {
        summary.status = Status::unfinished;
        break;
      }
    }
  } catch (const Interrupted& interrupted) {
    summary.status = interrupted.status();
  }
  summary.statistics = monitor.statistics();
  return summary;
}

}  // namespace wm::search
