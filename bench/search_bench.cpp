// The search by itself, on drawings with very many solutions. Simplification is included.

#include <benchmark/benchmark.h>

#include "families.hpp"
#include "memory.hpp"
#include "wm/search/solutions.hpp"
#include "wm/stages.hpp"

namespace wm::bench {
namespace {

using families::grid;
using families::octahedra;
using families::three_x;

void report_nodes(benchmark::State& state, const search::Statistics& statistics) {
  state.counters["nodes"] = static_cast<double>(statistics.decisions);
  state.counters["conflicts"] = static_cast<double>(statistics.conflicts);
}

void enumerate(benchmark::State& state, const Drawing& drawing,
               const search::Options& options = {}) {
  const DecisionProblem problem = build_stages(drawing).problem;
  search::Summary summary;
  const auto visit_all = [&] {
    summary = search::enumerate(problem, options, [](const Assignment& solution, unsigned) {
      benchmark::DoNotOptimize(solution.words()[0]);
    });
  };
  for ([[maybe_unused]] auto iteration : state) visit_all();
  const auto solutions = static_cast<double>(summary.solutions);
  state.counters["solutions"] = solutions;
  state.counters["rate"] = {solutions, benchmark::Counter::kIsIterationInvariantRate};
  report_nodes(state, summary.statistics);
  if (options.threads == 1) report_peak_memory(state, visit_all);
}

void count(benchmark::State& state, const Drawing& drawing) {
  const DecisionProblem problem = build_stages(drawing).problem;
  search::Count result;
  for ([[maybe_unused]] auto iteration : state) result = search::count(problem);
  report_nodes(state, result.statistics);
  state.SetLabel(result.value.to_string());
}

void first_ranked(benchmark::State& state, const Drawing& drawing) {
  const DecisionProblem problem = build_stages(drawing).problem;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(search::Solutions(problem).next());
  }
}

void by_the_clock(benchmark::internal::Benchmark* benchmark) {
  benchmark->Unit(benchmark::kMillisecond)->UseRealTime();
}

BENCHMARK_CAPTURE(enumerate, grid_4_3_2, grid(4, 3, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, grid_4_4_2, grid(4, 4, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, grid_3_3_3, grid(3, 3, 3))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, octahedra_4, octahedra(4))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, octahedra_5, octahedra(5))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, three_x, three_x(1))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, three_x_connected, three_x(1), {.connected = true})
    ->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, three_x_manifold, three_x(1), {.manifold = true})->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, grid_5_5_2_one_thread, grid(5, 5, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(enumerate, grid_5_5_2_two_threads, grid(5, 5, 2), {.threads = 2})
    ->Apply(by_the_clock);

BENCHMARK_CAPTURE(count, grid_3_3_3, grid(3, 3, 3))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, grid_5_5_2, grid(5, 5, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, grid_4_3_3, grid(4, 3, 3))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, grid_6_6_2, grid(6, 6, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, grid_10_2_2, grid(10, 2, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, grid_100_2_2, grid(100, 2, 2))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, octahedra_20, octahedra(20))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, three_x_1, three_x(1))->Apply(by_the_clock);
BENCHMARK_CAPTURE(count, three_x_10, three_x(10))->Apply(by_the_clock);

BENCHMARK_CAPTURE(first_ranked, grid_3_3_3, grid(3, 3, 3))->Apply(by_the_clock);
BENCHMARK_CAPTURE(first_ranked, octahedra_20, octahedra(20))->Apply(by_the_clock);
BENCHMARK_CAPTURE(first_ranked, three_x_10, three_x(10))->Apply(by_the_clock);

}  // namespace
}  // namespace wm::bench
