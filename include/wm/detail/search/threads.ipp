#pragma once

#include "wm/detail/search/threads.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE unsigned thread_count(unsigned requested) {
  constexpr unsigned most = 1024;
  return std::clamp(requested == 0 ? std::thread::hardware_concurrency() : requested, 1U, most);
}

WM_INLINE void run_on_threads(unsigned threads, const std::function<void(unsigned)>& work,
                              const std::function<void()>& stop_others) {
  if (threads <= 1) {
    work(0);
    return;
  }
  std::mutex mutex;
  std::exception_ptr failure;
  const auto guarded = [&](unsigned thread) {
    try {
      work(thread);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
      stop_others();
    }
  };
  std::vector<std::jthread> others;
  for (unsigned thread = 1; thread < threads; ++thread) {
    try {
      others.emplace_back(guarded, thread);
    } catch (const std::system_error&) {
      break;
    }
  }
  guarded(0);
  others.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace wm::search::detail
