#pragma once
// Decision problems without geometry, and their solutions by brute force.

#include <cstddef>
#include <vector>

#include "wm/search/rules.hpp"
#include "wm/search/solutions.hpp"

namespace wm::test {

/// A problem that uses every kind of rule, with rings of up to nine faces. Most have a solution.
DecisionProblem random_problem(unsigned seed, std::size_t finite_blocks);

/// The same, with from 2 to 13 finite blocks.
DecisionProblem small_random_problem(unsigned seed);

/// Random clauses of three blocks each. Near 4.2 clauses a block, plain backtracking thrashes.
DecisionProblem random_clauses(unsigned seed, std::size_t blocks, std::size_t clauses);

/// Some of the filters and an assumption or none, so that 8 seeds in a row give every mixture.
search::Options varied_options(unsigned seed);

/// Tries every assignment against the plain rules. In order.
std::vector<Assignment> brute_force(const DecisionProblem& problem,
                                    const search::Options& options = {});

/// Reads search::Solutions to its end.
std::vector<Assignment> list(const DecisionProblem& problem, const search::Options& options = {});

std::vector<Assignment> sorted(std::vector<Assignment> assignments);

/// A budget that has been cancelled already.
Budget cancelled_budget();

}  // namespace wm::test
