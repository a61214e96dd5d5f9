#pragma once
// The cells of a drawing, grown until a solid on them fits or no further surface could help.

#include <optional>

#include "curved/proposals.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {

/// With more cells than this, a search takes minutes or ends at a poor solid.
inline constexpr std::size_t most_cells = 9000;

/// How near the surfaces that a drawing suggests come to giving it.
struct Approach {
  cad::CurvedStages stages;                        ///< Each demand of the problem has a waiver.
  curved::Breadth breadth = curved::Breadth::all;  ///< Less, if that gave too many cells.
  bool solvable = false;
  /// Nothing if the problem has a solution, allows no solid at all, or is large and far from one.
  std::optional<search::Closest> closest;
  std::size_t work = 0;                     ///< The blocks of all the rounds.
  std::vector<std::optional<Vec2>> places;  ///< For each piece that is drawn, a point in its view.

  /// Whether it has so many blocks that the search may end at a ragged solid.
  [[nodiscard]] bool is_large() const;
  /// Whether the closest solid may pass the last check. The cells demand a little more than the
  /// drawing does, where they are thin or a seam is drawn.
  [[nodiscard]] bool may_fit() const;
  /// Whether the closest solid lacks or adds no more than about three long lines.
  [[nodiscard]] bool has_few_slips() const;
  /// Whether it is large, and a few slips of the pen cannot account for the cost.
  [[nodiscard]] bool is_far_off() const;
};

/// Starts with the surfaces that explain the marks best, and adds the others only for marks that
/// the closest solid fails to draw. Under a deadline, it leaves time to build that solid.
/// \throws what the curved stages throw, unless an earlier round has a solid to keep.
[[nodiscard]] Approach approach(const Drawing& drawing, const search::Options& options);

/// The options for one search among several, which leave time to build a solid.
[[nodiscard]] search::Options hurried(search::Options options);

/// \throws GeometryError if there are more blocks than `most`.
void check_cell_count(const cad::CurvedBlocks& blocks, std::size_t most);

/// Fills Approach::closest if it is empty. Under a deadline, it leaves time to build that solid.
void find_closest(Approach& approach, const search::Options& options);

/// A seam may draw any stretch on cells, but only a whole one passes the last check. This takes the
/// optional candidates from the pieces along these lines, and returns whether there were any.
bool rule_out_seams(Approach& approach, std::span<const cad::Mismatch> lines);

/// The stages with the demands taken out that the closest assignment breaks.
[[nodiscard]] cad::CurvedStages with_demands_waived(const Approach& approach);

}  // namespace wm::detail
