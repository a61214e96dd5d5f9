#pragma once
// The facets that can bound no solid, or none that the drawing could tell from another.

#include <functional>
#include <vector>

#include "curved/joints.hpp"

namespace wm::detail::curved {

/// Which facets of an arrangement are ghosts. Its rings keep them until remove() is called.
class Ghosts {
public:
  /// Fills the rings, and finds each facet that has, at some link, no partner with which the
  /// drawing lets it bound a solid, other than ghosts.
  Ghosts(Arrangement& arrangement, const Sketches& sketches, const Budget& budget);

  [[nodiscard]] const Arrangement& arrangement() const { return arrangement_; }
  [[nodiscard]] bool has(Index facet) const { return is_ghost_[facet]; }
  /// A facet, and those that would be ghosts if it were one. The list ends early with the first
  /// for which `suffices` holds.
  [[nodiscard]] std::vector<Index> loss_of(Index facet, const std::function<bool(Index)>& suffices);
  void set(const std::vector<Index>& facets, bool are_ghosts);
  /// Takes them out of the arrangement.
  void remove() &&;

private:
  void unravel(std::vector<Index> pending, const std::function<bool(Index)>& found);

  Arrangement& arrangement_;
  std::vector<std::vector<Joint>> joints_;
  std::vector<bool> is_ghost_;
};

/// Adds facets until none has the same block on both sides, as far as the rings can tell.
void stop_leaks(Ghosts& ghosts, const Budget& budget);

/// Adds the facets that keep within the slack of others, and that no line needs.
void drop_shadows(Ghosts& ghosts, const Sketches& sketches, const Budget& budget);

}  // namespace wm::detail::curved
