#pragma once
// The paths along which a ball has rolled, and the parts of them that fillets may cover.

#include <array>
#include <span>
#include <vector>

#include "curved/balls.hpp"
#include "curved/rolling.hpp"

namespace wm::detail::curved {

/// In radians. A narrower fillet is no place to start, and a wider one has no corner to roll in.
inline constexpr Range fillet_angles{0.05, 3.0};
/// In reaches. Positions of a ball that are this close are one.
inline constexpr double same_place = 16;

/// A part of a ball's path from one junction to the next.
struct Leg {
  /// What holds for the leg as seen from one of its ends.
  struct End {
    Index ball = no_index;
    Vec3 inward = Vec3::Zero();
    double clear = 0;   ///< The share of the leg, from here, that no view rules out.
    double crease = 0;  ///< Likewise up to the last place where a face may end; 0 if there is none.
    bool runs_out = false;    ///< Whether the supports are tangent here, so that it has no width.
    bool is_certain = false;  ///< Whether other rules gave its surface, or its silhouette is drawn.
  };

  const Roll* roll = nullptr;
  std::array<Index, 2> supports{};
  Range range;
  double length = 0;
  std::array<End, 2> ends;
  bool is_probed = false;
  std::array<bool, 2> leaves{};  ///< Whether a face may leave the ball at each end along it.

  [[nodiscard]] double place(std::size_t end, double share) const {
    return range.at(end == 0 ? share : 1 - share);
  }
  /// The share at which the whole path ends, from one end of the leg. It is at least 1.
  [[nodiscard]] double room(std::size_t end) const {
    const Range all = roll->spine.range();
    return (end == 0 ? all.to - range.from : range.to - all.from) / (range.to - range.from);
  }
  [[nodiscard]] double overrun() const { return longest_overrun * roll->radius() / length; }
};

struct Track {
  Roll roll;
  std::vector<Leg> legs;
};

/// A position of a ball, and the legs that start there, with the end of each.
struct Junction {
  Ball ball;
  int blind_legs = 0;  ///< On the way here, since the last that is certain.
  std::vector<std::pair<Leg*, std::size_t>> legs;
  /// Whether three fillets leave it in different directions, so that the ball is itself a face.
  bool is_corner = false;
};

/// Whether some unit vectors lie in no one plane.
[[nodiscard]] bool span_space(const std::vector<Vec3>& ways);

/// Whether a face that reaches an end of a leg can go on there, or needs not.
[[nodiscard]] bool goes_on(const Leg::End& end, std::span<const Junction> junctions);

/// A leg that no view shows must lead somewhere: to a crease, or on into another leg. No face
/// leaves along those that do not. Finds the corners too.
void drop_dead_ends(std::span<Junction> junctions);

/// The parts of a track that faces may cover.
[[nodiscard]] std::vector<Range> used_parts(const Track& track, std::span<const Junction> junctions,
                                            const Scale& scale);

/// The parameters at which another fillet, or the ball itself, may take over from a track.
[[nodiscard]] std::vector<double> joints_on(const Track& track, std::span<const Junction> junctions,
                                            const Scale& scale);

}  // namespace wm::detail::curved
