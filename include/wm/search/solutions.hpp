#pragma once
/// \file
/// The solutions of a decision problem, one at a time.

#include <cstddef>
#include <functional>
#include <memory>

#include "wm/search/assignment.hpp"
#include "wm/search/count.hpp"
#include "wm/search/stream_iterator.hpp"

namespace wm::search {

/// A lazy list of solutions: each once, in the same order on every run. It can be read once, and
/// its memory is bounded however long it is, except in Order::random. It works on the calling
/// thread alone.
///
///     wm::search::Solutions solutions(problem, {.limit = 20});
///     for (const wm::Assignment& assignment : solutions) use(assignment);
///     if (solutions.status() == wm::Status::complete) there_are_no_more();
class Solutions {
public:
  /// The work starts with the first next(). `problem` must outlive this.
  /// \throws InputError if validate() does, or for options that do not fit the problem.
  explicit Solutions(const DecisionProblem& problem, Options options = {});
  /// A temporary problem would not outlive the list.
  explicit Solutions(DecisionProblem&& problem, Options options = {}) = delete;
  Solutions(Solutions&& other) noexcept;             ///< Takes over the list.
  Solutions& operator=(Solutions&& other) noexcept;  ///< Takes over the list.
  ~Solutions();

  /// The next solution, valid until the next call; null at the end, and status() says why.
  const Assignment* next();
  /// Goes on from the next solution.
  [[nodiscard]] StreamIterator<Solutions, Assignment> begin() {
    return StreamIterator<Solutions, Assignment>(*this);
  }
  /// The end of the list.
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

  /// Status::unfinished until next() has returned null; then whether the list was complete.
  [[nodiscard]] Status status() const;
  /// Whether the order asked for is proven. If there are too many solutions to compare them all,
  /// the best that optimisation finds come first, and this is false. Known after one next().
  [[nodiscard]] bool order_is_exact() const;
  /// Whether it is proven that no solution ranks above the first by the criteria up to the number
  /// of faces. False unless the order is Order::ranked. Known after one next().
  [[nodiscard]] bool first_is_simplest() const;
  /// How many solutions the last one stands for under Options::symmetries, itself included.
  [[nodiscard]] std::size_t orbit_size() const;
  /// The length of the list without its limit: exact if Options::effort suffices, else a lower
  /// bound. May be called at any time.
  [[nodiscard]] Count quick_count();
  /// What it has taken so far.
  [[nodiscard]] Statistics statistics() const;

private:
  class State;
  std::unique_ptr<State> state_;
};

/// Receives a solution, and the number of the thread that found it, counted from 0.
using SolutionCallback = std::function<void(const Assignment& solution, unsigned thread)>;

/// Visits every solution as fast as possible, in bounded memory. One thread visits them in search
/// order; several call `visit` at the same time and in no fixed order. With Options::limit, one
/// thread is used. Does not read Options::order or Options::effort.
/// \throws InputError if validate() does, or for options that do not fit the problem.
Summary enumerate(const DecisionProblem& problem, const Options& options = {},
                  const SolutionCallback& visit = {});

}  // namespace wm::search

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/enumerate.ipp"
#include "wm/detail/search/solutions.ipp"
#endif
