#pragma once
// Visits the paths of a plan's diagram in order.

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "wm/detail/search/diagram.hpp"
#include "wm/detail/search/plan.hpp"

namespace wm::search::detail {

/// One path at a time would wait for memory and mispredict a branch at every node. So each level
/// holds a run of consecutive paths, which are all extended together.
class DiagramCursor {
public:
  /// Both must outlive this.
  DiagramCursor(const Plan& plan, const Diagram& diagram);

  /// Goes to just before the first solution of `cube`.
  void start(const Cube& cube);
  /// After start(): goes on to one of its solutions, as if next() had given it.
  void skip_to(const Assignment& solution);
  /// Null at the end of the cube.
  const Assignment* next();
  /// After a solution: a rough share of the cube that lies behind.
  [[nodiscard]] double fraction() const;

private:
  static constexpr std::uint32_t capacity = 128;  // The paths of a run.
  static constexpr std::uint32_t none = capacity;

  struct Flips {  // What each change of a level's values does to one word of the solution.
    std::size_t word = 0;
    std::array<std::uint64_t, Diagram::value_mask + 1> masks{};
  };
  struct Run {
    std::uint32_t size = 0;
    std::uint32_t used = 0;      // The paths that have been extended, or given.
    std::uint32_t shown = none;  // The path that `solution_` follows,
    unsigned values = 0;         // and what it has at this level.
    unsigned mask = 0;           // The inputs of the cube,
    unsigned pattern = 0;        // and their values.
    std::vector<Flips> flips;
    std::array<Diagram::Arc, capacity> arcs{};      // The last of each path.
    std::array<std::uint16_t, capacity> parents{};  // In the run before.
  };

  void extend(std::size_t level);
  bool refill();

  const Plan& plan_;
  const Diagram& diagram_;
  std::vector<Run> runs_;  // One that holds the empty path, then one for each level.
  Assignment solution_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/diagram_cursor.ipp"
#endif
