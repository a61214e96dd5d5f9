#pragma once

#include "wm/search/shares.hpp"

#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/census.hpp"
#include "wm/detail/search/ranking.hpp"

namespace wm::search::detail {

inline std::optional<BlockShares> shares_within(const DecisionProblem& problem, Options options,
                                                std::uint64_t steps) {
  options.shard = {};
  Monitor monitor(options);
  Meter meter(monitor);
  const Plan plan = make_plan(problem, options, meter);
  if (plan.cubes.empty()) return std::nullopt;
  monitor.announce("counting");
  std::vector<double> of_literals(2 * std::size_t{plan.formula.first_gate});
  of_literals[always] = 1;
  const bool found = meter.succeeds_within(steps, [&] {
    Census::Means means(plan, meter);
    for (Part& part : independent_parts(plan.formula, plan.filters.get())) {
      Census(means, std::move(part)).find_shares(of_literals);
    }
    return true;
  });
  if (!found) return std::nullopt;
  BlockShares shares;
  for (const Literal literal : plan.formula.blocks) shares.push_back(of_literals[literal]);
  return shares;
}

}  // namespace wm::search::detail

namespace wm::search {

WM_INLINE std::optional<BlockShares> block_shares(const DecisionProblem& problem,
                                                  const Options& options) {
  detail::check_request(problem, options);
  return detail::shares_within(problem, options, detail::Meter::unlimited);
}

WM_INLINE std::optional<BlockShares> quick_block_shares(const DecisionProblem& problem,
                                                        const Options& options) {
  detail::check_request(problem, options);
  return detail::shares_within(problem, options, 4 * detail::allowance(options));
}

}  // namespace wm::search
