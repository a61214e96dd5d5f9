#pragma once
// Two views that share an axis have their corners at the same places along it. That is how views
// are recognised and aligned, and how the noise between them is measured.

#include <cstddef>
#include <optional>
#include <vector>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// The telling coordinates of a view along one axis, in increasing order.
struct Keys {
  std::vector<double> needed;   ///< Its extremes and its lines across the axis.
  std::vector<double> offered;  ///< Those, and every other end, extreme and centre.

  [[nodiscard]] double low() const { return needed.front(); }
  [[nodiscard]] double high() const { return needed.back(); }
  [[nodiscard]] double extent() const { return high() - low(); }
  /// The keys after each has been multiplied by `sign` and then shifted.
  [[nodiscard]] Keys moved(double sign, double shift) const;
};

/// The keys of some traces, of which there must be one at least.
[[nodiscard]] Keys keys_of(const Traces& traces, int axis, double reach);

/// How well the needs of each of two views are met by the other.
struct Match {
  double shift = 0;            ///< What was added to the second view.
  std::size_t matched = 0;     ///< The needs that are met, close ones counted once.
  std::size_t total = 0;       ///< All needs.
  std::vector<double> errors;  ///< For those that are met, the shift that would meet them exactly.

  [[nodiscard]] double agreement() const { return static_cast<double>(matched) / total; }
};

/// The match at this shift, give or take `reach`.
[[nodiscard]] Match match_near(const Keys& first, const Keys& second, double shift, double reach);

/// The best match among the shifts that align an end or the middle of the views. `preferred` is
/// tried too, and wins a tie.
[[nodiscard]] Match best_match(const Keys& first, const Keys& second,
                               std::optional<double> preferred, double reach);

}  // namespace wm::io::detail
