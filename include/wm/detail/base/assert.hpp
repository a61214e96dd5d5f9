#pragma once
// Invariants: what wm's own code guarantees, as opposed to what it asks of its input.

#include <stdexcept>
#include <string>

namespace wm::detail {

/// Whether invariants are checked: in debug builds, under AddressSanitizer or ThreadSanitizer, and
/// with WM_ASSERTIONS defined.
#if defined(WM_ASSERTIONS) || !defined(NDEBUG) || defined(__SANITIZE_ADDRESS__) || \
    defined(__SANITIZE_THREAD__)
inline constexpr bool assertions_enabled = true;
#else
inline constexpr bool assertions_enabled = false;
#endif

/// A fault in wm itself. It is no wm::Error, so that nothing takes it for a failed attempt and goes
/// on to the next.
class BrokenInvariant : public std::logic_error {
public:
  using std::logic_error::logic_error;
};

[[noreturn]] inline void fail_invariant(const char* file, int line, const char* condition,
                                        const std::string& message) {
  throw BrokenInvariant(std::string(file) + ":" + std::to_string(line) +
                        ": broken invariant: " + message + " (" + condition + ")");
}

}  // namespace wm::detail

/// Throws BrokenInvariant unless `condition` holds; `message` says what should be true. Both are
/// always compiled, but evaluated only if assertions_enabled, and `message` only on failure.
#define WM_ASSERT(condition, message)                 \
  ((!::wm::detail::assertions_enabled || (condition)) \
       ? static_cast<void>(0)                         \
       : ::wm::detail::fail_invariant(__FILE__, __LINE__, #condition, message))
