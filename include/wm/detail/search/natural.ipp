#pragma once

#include "wm/search/natural.hpp"

#include <algorithm>
#include <bit>
#include <ostream>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/error.hpp"

namespace wm::search {

WM_INLINE Natural::Digits Natural::digits() const {
  Digits all{static_cast<std::uint32_t>(low_), static_cast<std::uint32_t>(low_ >> 32U)};
  for (const std::uint32_t digit : high_) all.push_back(digit);
  return all;
}

WM_INLINE void Natural::assign(Digits digits) {
  while (digits.size() > 2 && digits.back() == 0) digits.pop_back();
  low_ = digits[0] | std::uint64_t{digits[1]} << 32U;
  digits.erase(digits.begin(), digits.begin() + 2);
  high_ = std::move(digits);
}

WM_INLINE Natural& Natural::operator+=(const Natural& other) {
  if (other.high_.empty() && low_ + other.low_ >= low_) {
    low_ += other.low_;
    return *this;
  }
  Digits sum = digits();
  const Digits term = other.digits();
  sum.resize(std::max(sum.size(), term.size()) + 1);
  std::uint64_t carry = 0;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    carry += std::uint64_t{sum[i]} + (i < term.size() ? term[i] : 0);
    sum[i] = static_cast<std::uint32_t>(carry);
    carry >>= 32U;
  }
  assign(std::move(sum));
  return *this;
}

WM_INLINE Natural& Natural::operator*=(const Natural& other) {
  if (high_.empty() && other.high_.empty() &&
      std::bit_width(low_) + std::bit_width(other.low_) <= 64) {
    low_ *= other.low_;
    return *this;
  }
  const Digits a = digits();
  const Digits b = other.digits();
  Digits product(a.size() + b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::uint64_t carry = 0;
    for (std::size_t j = 0; j < b.size(); ++j) {
      carry += std::uint64_t{a[i]} * b[j] + product[i + j];
      product[i + j] = static_cast<std::uint32_t>(carry);
      carry >>= 32U;
    }
    product[i + b.size()] = static_cast<std::uint32_t>(carry);
  }
  assign(std::move(product));
  return *this;
}

WM_INLINE std::uint32_t Natural::divide(std::uint32_t divisor) {
  if (divisor == 0) throw InputError("", "", "division by zero");
  Digits quotient = digits();
  std::uint64_t rest = 0;
  for (std::size_t i = quotient.size(); i-- > 0;) {
    rest = rest << 32U | quotient[i];
    quotient[i] = static_cast<std::uint32_t>(rest / divisor);
    rest %= divisor;
  }
  assign(std::move(quotient));
  return static_cast<std::uint32_t>(rest);
}

WM_INLINE std::string Natural::to_string() const {
  Natural rest = *this;
  std::string ending;
  while (!rest.high_.empty()) {
    const std::string group = std::to_string(rest.divide(1'000'000'000));
    ending.insert(0, group).insert(0, 9 - group.size(), '0');
  }
  return std::to_string(rest.low_) + ending;
}

WM_INLINE std::strong_ordering Natural::operator<=>(const Natural& other) const {
  if (high_.size() != other.high_.size()) return high_.size() <=> other.high_.size();
  for (std::size_t i = high_.size(); i-- > 0;) {
    if (high_[i] != other.high_[i]) return high_[i] <=> other.high_[i];
  }
  return low_ <=> other.low_;
}

WM_INLINE std::ostream& operator<<(std::ostream& out, const Natural& number) {
  return out << number.to_string();
}

}  // namespace wm::search
