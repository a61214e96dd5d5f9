#pragma once
/// \file
/// Whole numbers of any size, for counts.

#include <compare>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace wm::search {

/// A non-negative integer of any size. One that fits 64 bits allocates nothing.
class Natural {
public:
  /// The number `value`.
  Natural(std::uint64_t value = 0) : low_(value) {}

  Natural& operator+=(const Natural& other);  ///< Adds.
  Natural& operator*=(const Natural& other);  ///< Multiplies.
  /// Divides, rounding down, and returns the remainder.
  /// \throws InputError if `divisor` is zero.
  std::uint32_t divide(std::uint32_t divisor);

  /// The value, if it fits.
  [[nodiscard]] std::optional<std::uint64_t> to_uint64() const {
    return high_.empty() ? std::optional{low_} : std::nullopt;
  }
  /// All its decimal digits.
  [[nodiscard]] std::string to_string() const;

  bool operator==(const Natural&) const = default;               ///< Compares values.
  std::strong_ordering operator<=>(const Natural& other) const;  ///< Orders by value.

private:
  using Digits = std::vector<std::uint32_t>;  // In base 2^32, least significant first.
  [[nodiscard]] Digits digits() const;
  void assign(Digits digits);

  std::uint64_t low_;
  Digits high_;  // Without leading zeros.
};

/// The sum.
[[nodiscard]] inline Natural operator+(Natural a, const Natural& b) {
  a += b;
  return a;
}

/// The product.
[[nodiscard]] inline Natural operator*(Natural a, const Natural& b) {
  a *= b;
  return a;
}

/// Writes all its decimal digits.
std::ostream& operator<<(std::ostream& out, const Natural& number);

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/natural.ipp"
#endif
