#pragma once

#include <atomic>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/parts.hpp"
#include "wm/detail/search/threads.hpp"
#include "wm/search/depth_first.hpp"
#include "wm/search/solutions.hpp"

namespace wm::search::detail {

// Threads take subtrees from a common list, and share nothing else.
inline void enumerate_on_threads(const DecisionProblem& problem, const Options& options,
                                 const SolutionCallback& visit, Monitor& monitor) {
  const unsigned threads = thread_count(options.threads);
  Meter planning(monitor);
  const Orbits orbits(options);
  const Plan plan = make_plan(problem, options, planning);
  const std::vector<Cube> cubes = split(plan.formula, plan.cubes, whole(plan.formula).inputs,
                                        threads * cubes_per_thread, planning);
  std::atomic<std::size_t> next = 0;
  const auto work = [&](unsigned thread) {
    Meter meter(monitor);
    Walker walker(plan, orbits, meter);
    for (std::size_t i = next++; i < cubes.size(); i = next++) {
      monitor.announce("searching", static_cast<double>(i) / static_cast<double>(cubes.size()));
      walker.start({&cubes[i], 1});
      while (const Assignment* solution = walker.next()) {
        if (visit) visit(*solution, thread);
      }
    }
  };
  run_on_threads(std::min<std::size_t>(threads, cubes.size()), work, [&] { monitor.abandon(); });
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE Summary enumerate(const DecisionProblem& problem, const Options& options,
                            const SolutionCallback& visit) {
  if (options.limit || detail::thread_count(options.threads) == 1) {
    return depth_first(problem, options, [&](const Assignment& solution) {
      if (visit) visit(solution, 0);
    });
  }
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  Status status = Status::complete;
  try {
    detail::enumerate_on_threads(problem, options, visit, monitor);
  } catch (const Interrupted& interrupted) {
    status = interrupted.status();
  }
  const Statistics statistics = monitor.statistics();
  return {statistics.solutions, status, statistics};
}

}  // namespace wm::search
