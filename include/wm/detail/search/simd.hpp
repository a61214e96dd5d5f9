#pragma once
// Runs a loop on wide vector instructions where the processor has them.

#include <cstdint>

namespace wm::search::detail {

/// Four words that are operated on together. Never pass one by value: how that is done depends on
/// the instructions that a function is compiled for.
using WordVector __attribute__((vector_size(32))) = std::uint64_t;

#ifdef __x86_64__

template <class Work>
__attribute__((target("avx2,popcnt"), flatten)) void run_with_avx2(const Work& work) {
  work();
}

/// Calls `work`, which is compiled twice. It must compute with whole numbers only, so that the
/// answer is the same either way. What it calls must be marked `always_inline` to gain too.
template <class Work>
void run_vectorised(const Work& work) {
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt")) {
    run_with_avx2(work);
  } else {
    work();
  }
}

#else

template <class Work>
void run_vectorised(const Work& work) {
  work();
}

#endif

}  // namespace wm::search::detail
