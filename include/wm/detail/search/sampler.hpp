#pragma once
// The solutions of a plan in a random order.

#include <cstdint>
#include <set>
#include <vector>

#include "wm/detail/search/census.hpp"

namespace wm::search::detail {

/// Draws without putting back: each solution that has not come yet is equally likely to be next.
class Sampler {
public:
  /// Counts the solutions. The plan has some, and no shard. All must outlive this.
  /// \throws Interrupted as Meter::check() does.
  Sampler(const Plan& plan, const Orbits& orbits, std::uint64_t seed, Meter& meter);

  /// How many solutions there are, without regard to symmetry.
  [[nodiscard]] const Natural& size() const { return size_; }
  /// The next solution that represents its orbit; null at the end.
  /// \throws Interrupted as Meter::check() does.
  const Assignment* next();

private:
  std::uint64_t random_word();
  Natural below(const Natural& bound);

  const Orbits& orbits_;
  Census::Means means_;
  std::vector<Census> parts_;
  Natural size_ = 1;
  std::uint64_t state_;
  std::set<Assignment> drawn_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/sampler.ipp"
#endif
