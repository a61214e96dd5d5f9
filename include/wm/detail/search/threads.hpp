#pragma once
// Running one function on several threads.

#include <cstddef>
#include <functional>

namespace wm::search::detail {

/// How many subtrees to make for each thread. They differ greatly in size, and the threads finish
/// together only if each takes many.
inline constexpr std::size_t cubes_per_thread = 128;

/// The number that Options::threads stands for.
[[nodiscard]] unsigned thread_count(unsigned requested);

/// Calls `work(thread)` for each of `threads` threads, of which 0 is the caller. If one throws,
/// `stop_others` is called, and the first exception is thrown again once all have ended. Should the
/// system refuse a thread, the call for it is left out: `work` must take its jobs from a queue.
void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work,
                    const std::function<void()>& stop_others);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/threads.ipp"
#endif
