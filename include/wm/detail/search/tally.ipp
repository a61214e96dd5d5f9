#pragma once

#include "wm/detail/search/tally.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/copies.hpp"
#include "wm/detail/search/sweep.hpp"
#include "wm/detail/search/threads.hpp"
#include "wm/detail/search/walker.hpp"

namespace wm::search::detail {

// The count of a plan is a product over independent parts. A factor that no sweep finds is a sum
// over subtrees.
class Tally {
public:
  Tally(const Plan& plan, const Orbits& orbits, bool sharded)
      : plan_(plan), orbits_(orbits), sharded_(sharded) {}

  Count run(unsigned threads, Meter& meter) && {
    Count count;
    if (plan_.cubes.empty()) return count;
    try {
      find_parts(meter);
      if (!sharded_ && !plan_.filters) sweep_parts(threads, meter);
      make_jobs(threads, meter);
      share(std::min<std::size_t>(threads, jobs_.size()), meter, [&](Meter& own) { work(own); });
    } catch (const Interrupted& interrupted) {
      count.status = interrupted.status();
    }
    // Each part has a solution, in Plan::first; a shard need not.
    std::vector<Natural> factors(parts_.size());
    for (const Job& job : jobs_) factors[job.part] += job.count;
    count.value = 1;
    for (const std::size_t part : originals_) {
      count.value *= std::max({factors[part], swept_[part].value, Natural(sharded_ ? 0 : 1)});
    }
    return count;
  }

private:
  struct Job {
    std::size_t part = 0;
    Cube cube;
    Natural count;
  };

  template <class Work>
  static void share(std::size_t threads, Meter& meter, const Work& work) {
    if (threads == 0) return;
    run_on_threads(
        threads,
        [&](unsigned thread) {
          Meter own(meter.monitor());
          work(thread == 0 ? meter : own);
        },
        [&] { meter.monitor().abandon(); });
  }

  void find_parts(Meter& meter) {
    parts_ = sharded_ ? std::vector{whole(plan_.formula)}
                      : independent_parts(plan_.formula, plan_.filters.get());
    swept_.resize(parts_.size());
    originals_.resize(parts_.size());
    std::iota(originals_.begin(), originals_.end(), 0);
    // The filters read more than the clauses, so with them no part is taken for a copy.
    if (!plan_.filters) originals_ = find_originals(plan_.formula, parts_, meter);
  }

  // Small parts go first, which gives the best lower bound if the work is cut short. They get one
  // thread each; the largest get all in turn.
  void sweep_parts(unsigned threads, Meter& meter) {
    std::vector<std::size_t> queue;
    for (std::size_t i = parts_.size(); i-- > 0;) {
      if (originals_[i] == i) queue.push_back(i);
    }
    meter.monitor().announce("counting");
    const auto sweep = [&](std::span<const std::size_t> some, unsigned crews, unsigned crew) {
      std::atomic<std::size_t> next = 0;
      share(std::min<std::size_t>(crews, some.size()), meter, [&](Meter& own) {
        Counter counter(plan_.formula, own);
        for (std::size_t i = next++; i < some.size(); i = next++) {
          count_by_turns(plan_.formula, parts_[some[i]], {.threads = crew}, counter, own,
                         swept_[some[i]]);
        }
      });
    };
    const std::size_t large = threads == 1 ? 0 : std::min<std::size_t>(threads, queue.size());
    sweep(std::span(queue).first(queue.size() - large), threads, 1);
    sweep(std::span(queue).last(large), 1, threads);
  }

  void make_jobs(unsigned threads, Meter& meter) {
    constexpr std::size_t small_part = 20;
    for (std::size_t i = parts_.size(); i-- > 0;) {
      if (originals_[i] != i || swept_[i].exact) continue;
      const std::vector<Variable>& inputs = parts_[i].inputs;
      const bool shared = threads > 1 && inputs.size() > small_part && i < threads;
      const std::size_t wanted = shared ? threads * cubes_per_thread : 1;
      for (Cube& cube : split(plan_.formula, plan_.cubes, inputs, wanted, meter)) {
        jobs_.push_back({i, std::move(cube)});
      }
    }
  }

  template <class Do>
  void take_jobs(Meter& meter, const Do& do_job) {
    for (std::size_t i = next_job_++; i < jobs_.size(); i = next_job_++) {
      std::optional<double> fraction;
      if (jobs_.size() > 1) fraction = static_cast<double>(i) / static_cast<double>(jobs_.size());
      meter.monitor().announce("counting", fraction);
      do_job(jobs_[i]);
    }
  }

  void work(Meter& meter) {
    if (!plan_.filters && orbits_.others().empty()) {
      Counter counter(plan_.formula, meter);
      take_jobs(meter, [&](Job& job) { counter.add_count(parts_[job.part], job.cube, job.count); });
      return;
    }
    // The other parts are held as they are in Plan::first.
    Walker walker(plan_, orbits_, meter);
    take_jobs(meter, [&](Job& job) {
      for (Variable input = 1; input < plan_.formula.first_gate; ++input) {
        if (std::ranges::binary_search(parts_[job.part].inputs, input)) continue;
        job.cube.push_back(literal_of(input, false));
      }
      walker.start({&job.cube, 1});
      while (walker.next() != nullptr) job.count += 1;
      job.cube = Cube{};
    });
  }

  const Plan& plan_;
  const Orbits& orbits_;
  bool sharded_;
  std::vector<Part> parts_;
  std::vector<std::size_t> originals_;  // For each part, the first that is just like it.
  std::vector<PartCount> swept_;
  std::vector<Job> jobs_;
  std::atomic<std::size_t> next_job_ = 0;
};

WM_INLINE Count tally(const DecisionProblem& problem, const Options& options, const Plan& plan,
                      const Orbits& orbits, unsigned threads, Meter& meter) {
  if (options.shard.count > 1) return Tally(plan, orbits, true).run(threads, meter);

  // Burnside's lemma: there are as many orbits as the symmetries fix solutions on average.
  const Orbits none;
  Count total = Tally(plan, none, false).run(threads, meter);
  for (const BlockPermutation& symmetry : orbits.others()) {
    if (!total.exact() || total.value == 0) break;
    try {
      const Plan fixed = make_counting_plan(problem, options, meter, &symmetry);
      const Count term = Tally(fixed, none, false).run(threads, meter);
      total = {total.value + term.value, term.status};
    } catch (const Interrupted& interrupted) {
      total.status = interrupted.status();
    }
  }
  if (total.value.divide(static_cast<std::uint32_t>(orbits.others().size() + 1)) != 0) {
    if (total.exact()) throw InputError("", "symmetries", "they do not map solutions to solutions");
    total.value += 1;
  }
  return total;
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE Count count(const DecisionProblem& problem, const Options& options) {
  detail::check_request(problem, options);
  detail::Monitor monitor(options);
  Count result;
  try {
    detail::Meter meter(monitor);
    const detail::Orbits orbits(options);
    // The orbits of a shard are counted by visiting them.
    const detail::Plan plan = options.shard.count > 1
                                  ? detail::make_plan(problem, options, meter)
                                  : detail::make_counting_plan(problem, options, meter);
    result = tally(problem, options, plan, orbits, detail::thread_count(options.threads), meter);
  } catch (const Interrupted& interrupted) {
    result.status = interrupted.status();
  }
  result.statistics = monitor.statistics();
  return result;
}

}  // namespace wm::search
