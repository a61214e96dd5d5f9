#pragma once
// Solids made of unit cubes, and the problems that their views without hidden lines pose.

#include <array>
#include <cstddef>

#include "wm/search/rules.hpp"

namespace wm::test {

/// A box of unit cubes, each of which is a block.
class Voxels {
public:
  using Cell = std::array<int, 3>;

  /// All of them solid.
  explicit Voxels(Cell size);
  /// A box from which steps, pockets, through holes and counterbores have been cut.
  static Voxels machined(unsigned seed, Cell size, int features);

  /// Takes away the cubes from `low` to just before `high`.
  void cut(Cell low, Cell high);
  /// The block of a cube; wm::outside_block beyond the box.
  [[nodiscard]] BlockId block(Cell cell) const;
  [[nodiscard]] const Assignment& assignment() const { return solid_; }
  /// What the first `views` of top, front, right, bottom, back and left show: a visible or a blank
  /// piece for each unit line of each view, each with a waiver if they have a cost.
  [[nodiscard]] DecisionProblem problem(int views, double cost = 0) const;

private:
  Cell size_;
  Assignment solid_;
};

/// The faces of a solid, counted plainly: groups of faces that are on and continue one another.
std::size_t count_faces(const DecisionProblem& problem, const Assignment& solid);

/// The groups of holes that do not reach the outside.
std::size_t count_cavities(const DecisionProblem& problem, const Assignment& solid);

}  // namespace wm::test
