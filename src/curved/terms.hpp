#pragma once
// What a refit asks of the surfaces: to pass through their marks, and to keep their ties.

#include <functional>
#include <vector>

#include "curved/scores.hpp"

namespace wm::detail::curved {

/// Up to four lengths that should be zero.
using Errors = Eigen::Vector4d;

/// A demand on two surfaces, which may be the same.
struct Term {
  Index a = 0;
  Index b = 0;
  double allowance = 0;  ///< The error that is to be expected.
  std::function<Errors(const Carrier& a, const Carrier& b)> errors;
};

/// For some points of each edge and silhouette, how far each view draws it aside.
[[nodiscard]] std::vector<Term> marks_behind(const Arrangement& arrangement,
                                             const std::vector<Scores::Edge>& edges,
                                             const Sketches& sketches);

/// The *ties* that hold within the slack, among the surfaces whose extents are not empty: level and
/// upright axes, parallel and square ones, common ones, equal radii, and tangency along a curve.
[[nodiscard]] std::vector<Term> ties_among(const std::vector<Carrier>& surfaces,
                                           const std::vector<Box3>& extents, const Scale& scale);

}  // namespace wm::detail::curved
