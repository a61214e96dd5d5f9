#pragma once
// What speaks against a solid, in one currency. The unit is about what one more face costs, so a
// feature is kept when it explains more than its own description takes (Rissanen's minimum
// description length).

#include "curved/carving/site.hpp"
#include "curved/cells/edge_breaks.hpp"

namespace wm::detail::curved {

/// Less is rounding.
inline constexpr double least_gain = 1e-3;
/// Of a piece's price, if the solid has the line but of the other type.
inline constexpr double share_if_mistyped = 0.6;
/// Of a piece's price, if the solid draws the other line of the same edge break.
inline constexpr double share_beside_a_line = 0.15;
/// For each end of an edge. A face has about three edges of its own.
inline constexpr double price_of_an_end = 0.1;
/// For an edge as long as the part.
inline constexpr double price_of_edge_length = 0.1;
/// Where the solid touches itself along an edge, or has a cusp: for each piece of it, and for the
/// part's length.
inline constexpr double price_of_a_contact = 0.5;
inline constexpr double price_of_contact_length = 30;

/// What a carving is for.
enum class Aim {
  closest_solid,  ///< The drawing has no solution.
  solution,       ///< To guide the choice among those that it has.
};

struct Prices {
  /// The sight lines that pass the same blocks.
  struct Ray {
    std::vector<Index> blocks;
    double price = 0;  ///< If any of them is solid. Negative where the view shows material.
  };
  /// Two blocks that ought to be alike.
  struct Pair {
    std::array<Index, 2> blocks;
    double price = 0;  ///< If they differ.
  };
  /// A plane in which the drawing is symmetric.
  struct Mirror {
    Vec3 normal;
    std::vector<Index> images;  ///< Of each block.
  };

  Prices(const Site& site, const EdgeBreaks& breaks, Aim aim);

  std::vector<double> pieces;  ///< For breaking each.
  Lists<Index> partners;       ///< For each drawn piece, those across an edge break from it.
  std::vector<double> blocks;  ///< For making each solid.
  std::vector<Ray> rays;
  std::vector<Pair> pairs;  ///< Neighbours, for the area between them; twins; and mirror images.
  std::vector<Mirror> mirrors;
};

}  // namespace wm::detail::curved
