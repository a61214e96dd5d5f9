#pragma once
/// \file
/// What the search has done so far.

#include <cstdint>
#include <optional>
#include <string_view>

#include "wm/budget.hpp"

namespace wm::search {

/// Counters of the search. Unlike its answers, they may vary with the number of threads.
struct Statistics {
  std::uint64_t variables = 0;     ///< Independent choices that simplification left open.
  std::uint64_t components = 0;    ///< Groups of them that no rule of the problem connects.
  std::uint64_t decisions = 0;     ///< Branches taken: the nodes of the search tree.
  std::uint64_t propagations = 0;  ///< Values whose consequences were followed.
  std::uint64_t conflicts = 0;     ///< Dead ends.
  std::uint64_t learned = 0;       ///< Clauses learned from them.
  std::uint64_t cache_hits = 0;    ///< Subproblems that the counter had met before.
  std::uint64_t depth = 0;         ///< The most decisions on one path.
  std::uint64_t solutions = 0;     ///< Solutions visited, those that ranking looked at included.
  double simplify_seconds = 0;     ///< Spent on encoding and simplifying, by the wall clock.
  double search_seconds = 0;       ///< Spent on the rest.
};

/// A report on work in hand.
struct Progress {
  std::string_view activity;  ///< `simplifying`, `searching`, `ranking` or `counting`.
  Statistics statistics;      ///< So far.
  /// A rough share of the activity that is done, from 0 to 1, where one can be given.
  std::optional<double> fraction;
};

/// How a visit of the solutions ended.
struct Summary {
  std::uint64_t solutions = 0;       ///< How many were visited.
  Status status = Status::complete;  ///< Whether those are all.
  Statistics statistics;             ///< What it took.
};

}  // namespace wm::search
