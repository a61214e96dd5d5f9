#pragma once
// Logarithms in whole numbers, which are the same on every machine.

#include <algorithm>
#include <bit>
#include <cstdint>

namespace wm::search::detail {

inline constexpr int sixteenths_per_bit = 16;

/// The logarithm, in sixteenths of a bit, drawn as straight lines between the powers of two.
inline int rough_log(std::uint64_t number) {
  const int whole = static_cast<int>(std::bit_width(number | 1U)) - 1;
  return sixteenths_per_bit * (whole - 1) + static_cast<int>((number << (63 - whole)) >> 59U);
}

/// Its inverse: the bits of a double are just such a logarithm.
inline double rough_power(int logarithm) {
  constexpr int highest = 960 * sixteenths_per_bit;  // Any sum of such numbers is finite.
  constexpr int bias = 1023 * sixteenths_per_bit;
  return std::bit_cast<double>(static_cast<std::uint64_t>(std::clamp(logarithm, 0, highest) + bias)
                               << 48U);
}

}  // namespace wm::search::detail
