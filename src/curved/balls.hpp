#pragma once
// Where the views show the ball of a fillet.

#include <vector>

#include "curved/supports.hpp"

namespace wm::detail::curved {

/// Those of the proposed surfaces that a fillet could have, each once.
[[nodiscard]] std::vector<double> fillet_radii(const Proposals& proposals);

/// For each view and each of its marks, whether it is a rough one that no surface explains yet.
using OpenMarks = std::vector<std::vector<bool>>;

[[nodiscard]] OpenMarks open_marks_of(const Proposals& proposals);

/// Balls that touch two proposed surfaces, and whose outline touches a mark: an arc, where the
/// fillet runs along the sight line, or else an open spline.
[[nodiscard]] std::vector<Ball> balls_behind_marks(const Proposals& proposals,
                                                   const OpenMarks& open);

/// A ball between two supports, whose fillet has a crease or an outline that the views draw.
struct ShownBall {
  Ball ball;
  std::array<Index, 2> supports{};
};

/// In slacks: how far the radius that such a curve gives may be from the true one.
inline constexpr double radius_play = 4;
/// In slacks. A curve that leaves its support by less than this fits too many balls.
inline constexpr double least_rise = 6;

/// In slacks: how far a drawn crease or outline may be from that of its fillet.
inline constexpr double drawn_play = 1.5;
/// How many rounds radius_towards() mostly takes.
inline constexpr std::size_t rounds_for_a_radius = 4;

/// The one of some radii that is nearest to another, if it is within `play`.
[[nodiscard]] std::optional<double> radius_near(const std::vector<double>& radii, double radius,
                                                double play);

/// Two surfaces, and the side of each on which a ball runs between them.
struct Groove {
  const Carrier& first;
  const Carrier& second;
  std::array<double, 2> sides{};
  double flattest = 0;  ///< A sine. Where they meet at less, they do not place a ball.

  /// The direction in which the ball rolls.
  [[nodiscard]] Vec3 heading_at(const Vec3& centre) const {
    return first.normal(centre).cross(second.normal(centre)).normalized();
  }
  /// Moves a ball on to both, by so many rounds of Newton's method; and with each, towards the
  /// cross-section through a `target`. False where they do not place it.
  [[nodiscard]] bool settle(Ball& ball, int rounds, const Vec3* target = nullptr) const;
  /// Of one round, as Work::ball.
  [[nodiscard]] std::size_t cost() const { return first.cost() + second.cost(); }
};

/// Of the ball that rests on a point, with its centre `up` from there, and touches one side of a
/// surface. Nothing if it would be too small or too large for a fillet.
[[nodiscard]] std::optional<double> radius_towards(const Carrier& surface, double side,
                                                   const Vec3& point, const Vec3& up,
                                                   const Scale& scale);

/// One at the middle of each open Trace that lies on such a fillet.
[[nodiscard]] std::vector<ShownBall> balls_at_creases(const Proposals& proposals);

/// One at each end of an open mark that is the outline of such a fillet, where that runs on into
/// the silhouette of a support.
[[nodiscard]] std::vector<ShownBall> balls_at_outlines(const Proposals& proposals,
                                                       const OpenMarks& open);

}  // namespace wm::detail::curved
