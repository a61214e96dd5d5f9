// Replaces the allocation functions, since the resident set of a process never shrinks and so
// cannot tell one benchmark from the next.

#include "memory.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

thread_local bool measuring = false;
thread_local std::int64_t bytes_held = 0;
thread_local std::int64_t most_bytes_held = 0;

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* memory = std::malloc(std::max<std::size_t>(size, 1));
  if (memory == nullptr) throw std::bad_alloc();
  if (measuring) {
    bytes_held += static_cast<std::int64_t>(malloc_usable_size(memory));
    most_bytes_held = std::max(most_bytes_held, bytes_held);
  }
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  if (measuring) bytes_held -= static_cast<std::int64_t>(malloc_usable_size(memory));
  std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}

void wm::bench::report_peak_memory(benchmark::State& state, const std::function<void()>& work) {
  bytes_held = most_bytes_held = 0;
  measuring = true;
  work();
  measuring = false;
  state.counters["peak_bytes"] = static_cast<double>(most_bytes_held);
}
