#pragma once
// Independent jobs on several threads, with results that do not depend on how many.

#include <atomic>
#include <type_traits>
#include <vector>

#include "wm/detail/search/threads.hpp"

namespace wm::detail::curved {

/// `job(i)` for each i below `count`. `threads` is as in CurvedOptions.
template <class Job>
[[nodiscard]] auto results_of(std::size_t count, unsigned threads, const Job& job) {
  constexpr std::size_t fewest_shared = 64;  // Fewer jobs are done before a thread has started.
  std::vector<std::invoke_result_t<const Job&, std::size_t>> results(count);
  std::atomic<std::size_t> next = 0;
  search::detail::run_on_threads(
      count < fewest_shared ? 1 : search::detail::thread_count(threads),
      [&](unsigned /*thread*/) {
        for (std::size_t i = next++; i < count; i = next++) results[i] = job(i);
      },
      [&] { next = count; });
  return results;
}

}  // namespace wm::detail::curved
