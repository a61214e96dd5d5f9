#pragma once

#include <atomic>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/lister.hpp"
#include "wm/detail/search/parts.hpp"
#include "wm/detail/search/threads.hpp"
#include "wm/search/solutions.hpp"

namespace wm::search::detail {

inline void enumerate_in_order(const Plan& plan, const Orbits& orbits, const Options& options,
                               const SolutionCallback& visit, Meter& meter, Summary& summary) {
  PlanDiagram diagram(plan, 1);
  Lister lister(plan, orbits, diagram, meter);
  while (const Assignment* solution = lister.next()) {
    if (summary.solutions == options.limit) {
      summary.status = Status::limit;
      return;
    }
    if (++summary.solutions % 4096 == 0) meter.monitor().announce("searching", lister.fraction());
    if (visit) visit(*solution, 0);
  }
}

// Threads take subtrees from a common list, and share nothing else that changes. Until the diagram
// is settled they build that, and only the caller lists.
inline void enumerate_on_threads(const Plan& plan, const Orbits& orbits, unsigned threads,
                                 const SolutionCallback& visit, Meter& meter) {
  Monitor& monitor = meter.monitor();
  std::vector<Variable> inputs = whole(plan.formula).inputs;
  // A table of the last inputs serves only while all of them are open.
  if (!plan.tail.rows.empty())
    std::erase_if(inputs, [&](Variable input) { return input >= plan.tail.first; });
  const std::vector<Cube> cubes =
      split(plan.formula, plan.cubes, inputs, threads * cubes_per_thread, meter);
  std::atomic<std::size_t> next = 0;
  const auto list = [&](Lister& lister, unsigned thread, const auto& goes_on) {
    while (goes_on()) {
      if (const Assignment* solution = lister.next()) {
        if (visit) visit(*solution, thread);
        continue;
      }
      const std::size_t i = next++;
      if (i >= cubes.size()) return;
      monitor.announce("searching", static_cast<double>(i) / static_cast<double>(cubes.size()));
      lister.start({&cubes[i], 1});
    }
  };
  PlanDiagram diagram(plan, threads);
  Lister first(plan, orbits, diagram, meter);
  first.start({});
  list(first, 0, [&] { return !diagram.is_settled(); });
  if (!diagram.is_settled()) return;

  const auto work = [&](unsigned thread) {
    const auto to_the_end = [] { return true; };
    if (thread == 0) {
      list(first, thread, to_the_end);
      return;
    }
    Meter own(monitor);
    Lister lister(plan, orbits, diagram, own);
    lister.start({});
    list(lister, thread, to_the_end);
  };
  run_on_threads(std::min<std::size_t>(threads, cubes.size()), work, [&] { monitor.abandon(); });
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE Summary enumerate(const DecisionProblem& problem, const Options& options,
                            const SolutionCallback& visit) {
  detail::check_request(problem, options);
  const unsigned threads = options.limit ? 1 : detail::thread_count(options.threads);
  detail::Monitor monitor(options);
  Summary summary;
  try {
    detail::Meter meter(monitor);
    const detail::Orbits orbits(options);
    const detail::Plan plan = detail::make_plan(problem, options, meter);
    if (threads == 1) {
      detail::enumerate_in_order(plan, orbits, options, visit, meter, summary);
    } else {
      detail::enumerate_on_threads(plan, orbits, threads, visit, meter);
    }
  } catch (const Interrupted& interrupted) {
    summary.status = interrupted.status();
  }
  summary.statistics = monitor.statistics();
  if (threads > 1) summary.solutions = summary.statistics.solutions;
  return summary;
}

}  // namespace wm::search
