#pragma once
// Least-squares adjustment, as in surveying: measured values are moved as little as possible so
// that conditions between them hold.

#include <array>
#include <cmath>
#include <vector>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/geometry.hpp"

namespace wm::io::detail::figures {

using wm::detail::Index;

struct Unknown {
  double value = 0;  ///< As measured.
  double weight = 1;
  double range = HUGE_VAL;  ///< It is kept within this of its measured value.
};

/// The unknowns that are a point's coordinates.
using Node = std::array<Index, 2>;

/// An equation between lengths.
struct Condition {
  enum class Kind {
    sum,          ///< The unknowns, each times its factor, add up to `constant`.
    on_circle,    ///< Of a point, a centre and a radius.
    near_circle,  ///< Of a centre and a radius: the circle runs through the point in `factors`.
    parallel,     ///< Of four points: the line through the last two, to that through the first two.
    square,       ///< Likewise, at right angles.
  };

  Kind kind = Kind::sum;
  std::vector<Index> unknowns;
  std::vector<double> factors;
  double constant = 0;
  double weight = 1;

  /// By how much it fails, as a length.
  [[nodiscard]] double miss(const std::vector<double>& values) const;
};

/// The adjusted values, by Gauss and Newton's method. The unknowns in one set are equal. It stops
/// once no value moves by more than `precision`.
[[nodiscard]] std::vector<double> adjust(const std::vector<Unknown>& unknowns,
                                         wm::detail::DisjointSets& equal,
                                         const std::vector<Condition>& conditions,
                                         double precision);

}  // namespace wm::io::detail::figures
