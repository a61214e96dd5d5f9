#pragma once
// The views of a drawing as unknowns, and the conditions that each view shows by itself.

#include <optional>
#include <vector>

#include "sheet/figures/adjustment.hpp"
#include "wm/drawing.hpp"

namespace wm::io::detail::figures {

/// How far apart two things may be that are meant to coincide.
struct Grain {
  double fine = 0;    ///< Within a view.
  double coarse = 0;  ///< Between views, and at the loose end of a line. No less than `fine`.
};

/// The weights of conditions, against 1 for a measured coordinate.
inline constexpr double geometry_weight = 1e9;
inline constexpr double figure_weight = 1e6;

/// What an unknown is.
struct Role {
  /// Unknowns with one axis can be compared: 0 to 2 are those of space, and a sloping view has its
  /// own.
  int axis = 0;
  std::size_t view = 0;
  bool firm =
      false;  ///< Whether it is the place of an upright or level line, or belongs to a circle.
  double play = 0;  ///< How much farther than the grain it may be from where it was measured.
};

inline constexpr int radius_axis = -1;

struct Round {
  Node centre{};
  Index radius = 0;
};

/// Its coordinates are the view's, with their signs turned to those of the axes of space.
struct ViewNet {
  Vec2 signs = Vec2::Ones();
  std::array<int, 2> axes{};
  std::vector<std::array<Node, 2>> line_ends;
  std::vector<std::optional<std::array<Node, 2>>> curve_ends;  ///< None for a closed curve.
  std::vector<std::optional<Round>> rounds;                    ///< For each curve that is an arc.
};

/// How firmly a guess is held, the weakest first.
enum class Rank { mirror, corner_match, figure, line_match, in_view, end_of_arc };

/// Something that the lines seem to show, and that may be given up if it conflicts with the rest.
struct Guess {
  std::vector<std::array<Index, 2>> equal;
  std::optional<Condition> condition;
  Rank rank = Rank::in_view;
  bool soft = false;  ///< Whether it has been in a conflict, and need only hold nearly.
};

struct Net {
  std::vector<Unknown> unknowns;
  std::vector<Role> roles;
  std::vector<ViewNet> views;
  std::vector<std::array<Index, 2>> equal;  ///< The ends of upright and level lines.
  std::vector<Condition> conditions;        ///< Arcs run near their ink.
  std::vector<Guess> guesses;               ///< Lines meet, touch, and are parallel or concentric.
};

[[nodiscard]] Net net_of(const Drawing& drawing, const Grain& grain);

}  // namespace wm::io::detail::figures
