#pragma once
/// \file
/// A group of symmetries, and one representative for each of its orbits.

#include <cstddef>
#include <vector>

#include "wm/search/assignment.hpp"
#include "wm/search/options.hpp"

namespace wm::search::detail {

/// The group that Options::symmetries generate, without the members that break an assumption.
class Orbits {
public:
  /// The group of the identity alone.
  Orbits() = default;
  /// \throws UnsupportedError if the group is too large to list.
  explicit Orbits(const Options& options);

  /// Its members other than the identity.
  [[nodiscard]] const std::vector<BlockPermutation>& others() const { return others_; }
  /// The size of the orbit if `solution` represents it, else 0.
  [[nodiscard]] std::size_t size_if_representative(const Assignment& solution) const;
  /// The solution that represents the orbit of `solution`.
  [[nodiscard]] Assignment representative(const Assignment& solution) const;

private:
  std::vector<BlockPermutation> others_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/orbits.ipp"
#endif
