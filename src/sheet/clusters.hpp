#pragma once
// Lines that belong together: the candidates for views, frames and title blocks.

#include <cstddef>
#include <vector>

#include "sheet/trace.hpp"

namespace wm::io::detail {

/// Values of Cluster::closedness(): of what may be a view, of what is likely one, and of an
/// outline.
inline constexpr double partly_closed = 0.3;
inline constexpr double mostly_closed = 0.5;
inline constexpr double nearly_closed = 0.7;

struct Cluster {
  Traces traces;
  Box2 box;
  std::size_t free_ends = 0;  ///< Ends that meet no other line. A view has few or none.
  bool detail = false;        ///< Whether its caption puts it outside the projection.
  std::size_t outline = 0;    ///< The position of its largest piece among the connected pieces.

  [[nodiscard]] double size() const { return box.diagonal().norm(); }
  /// From 1 for lines that all meet, down to 0.
  [[nodiscard]] double closedness() const;
  /// Whether the box lies in this one, give or take an overshoot.
  [[nodiscard]] bool holds(const Box2& other, double reach) const;
  void absorb(const Cluster& other);
};

/// The sets of lines that touch, the largest first. A line that is free at both ends stays alone,
/// so that construction and extension lines do not tie views together.
[[nodiscard]] std::vector<Cluster> connected_pieces(const Traces& edges, double reach);

/// The pieces that are not `skipped`, each with the pieces that lie within its box.
[[nodiscard]] std::vector<Cluster> nest(const std::vector<Cluster>& pieces,
                                        const std::vector<bool>& skipped, double reach);

/// Ever coarser unions of the clusters, across ever wider gaps: a view of a solid in several
/// pieces is one of them. The first joins only boxes that overlap.
[[nodiscard]] std::vector<std::vector<Cluster>> unions_of(const std::vector<Cluster>& clusters,
                                                          double reach);

/// Whether continuous lines run along all four sides of the piece's box.
[[nodiscard]] bool is_rectangular(const Cluster& piece, double reach);

/// Whether the box has the proportions of a sheet of paper, with or without its margins.
[[nodiscard]] bool is_paper_shaped(const Box2& box);

/// Whether most of its length slopes, as in an isometric view.
[[nodiscard]] bool is_pictorial(const Cluster& cluster, double reach);

}  // namespace wm::io::detail
