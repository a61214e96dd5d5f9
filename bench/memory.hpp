#pragma once

#include <benchmark/benchmark.h>

#include <functional>

namespace wm::bench {

/// Runs `work` once more, untimed, and reports the most bytes that it held at one time.
void report_peak_memory(benchmark::State& state, const std::function<void()>& work);

}  // namespace wm::bench
