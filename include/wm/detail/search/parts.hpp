#pragma once
// Ways to divide a formula: into independent parts, and into subtrees.

#include <cstddef>
#include <span>
#include <vector>

#include "wm/detail/search/filters.hpp"

namespace wm::search::detail {

/// Some inputs and the clauses on them, each in rising order.
struct Part {
  std::vector<Variable> inputs;
  std::vector<std::uint32_t> clauses;
};

/// All of the formula.
[[nodiscard]] Part whole(const Formula& formula);

/// The parts that neither a clause nor the filters, if any, tie together; the largest first.
[[nodiscard]] std::vector<Part> independent_parts(const Formula& formula,
                                                  const Filters* filters = nullptr);

/// Branches on `inputs`, in order, until there are `wanted` subtrees or no input is left. The
/// result has the same solutions as `cubes`, in the same order.
[[nodiscard]] std::vector<Cube> split(const Formula& formula, std::vector<Cube> cubes,
                                      std::span<const Variable> inputs, std::size_t wanted,
                                      Meter& meter);

/// The inputs in an order for branching: part by part, and within a part so that each completes as
/// many clauses as it can. Conflicts then come early, and the open rest stays compact.
[[nodiscard]] std::vector<Variable> branching_order(const Formula& formula,
                                                    const std::vector<Part>& parts);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/parts.ipp"
#endif
