#pragma once
/// \file
/// What to search for, and with what means.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "wm/budget.hpp"
#include "wm/ids.hpp"
#include "wm/search/statistics.hpp"

/// Stage 5: listing, counting and ranking the solutions of a wm::DecisionProblem.
namespace wm::search {

/// A block together with a state for it: an assumption, or a branch of the search.
struct Choice {
  BlockId block;      ///< The block.
  bool solid = true;  ///< Solid, or a hole.
};

/// Where a symmetry takes each block.
using BlockPermutation = IdVector<BlockId, BlockId>;

/// One of several disjoint parts that together hold every solution. The parts depend only on the
/// problem, the filters, the assumptions and the version of wm, so separate machines agree on them.
struct Shard {
  std::uint32_t index = 0;  ///< Which part, counted from 0.
  std::uint32_t count = 1;  ///< How many parts there are; at most 65,536.
};

/// The order of a list of solutions. Each is the same on every run, with any number of threads.
enum class Order {
  ranked,  ///< Most plausible first: connected, manifold, without cavities, with few faces.
  search,  ///< As the depth-first search meets them, which costs nothing up front.
  /// Shuffled by Options::seed, so that the first N are a uniform sample. The solutions are counted
  /// first, those that have been listed are kept in memory, and there can be no shard.
  random,
};

/// What the functions of the search accept. Each says which settings it does not read.
struct Options {
  std::optional<std::uint64_t> limit;  ///< List no more solutions than this.
  Order order = Order::ranked;         ///< The order of the list.
  bool connected = false;              ///< Only solids whose interior is connected.
  bool manifold = false;               ///< Only solids that nowhere touch themselves.
  std::vector<Choice> assumptions;     ///< Only solids in which these blocks have these states.
  /// Only one solution of each orbit of the group that these generate; see wm::find_symmetries().
  /// Each must map solutions to solutions. Members that break an assumption are left out.
  std::vector<BlockPermutation> symmetries;
  Shard shard;           ///< Only this part of the solutions.
  unsigned threads = 1;  ///< How many threads to work on; 0 for one on each core.
  /// Scales the work spent on ranking and on Solutions::quick_count(). Work is counted in steps,
  /// not seconds, so results do not depend on the machine; 1 is a fraction of a second. Above 1,
  /// it also scales what solve() spends on its attempts at a curved solid.
  double effort = 1;
  Budget budget;  ///< When to give up.
  /// Called about ten times a second during long work, on any of the threads but on one at a time.
  std::function<void(const Progress&)> progress;
  std::uint64_t seed = 0;  ///< For Order::random.
};

}  // namespace wm::search
