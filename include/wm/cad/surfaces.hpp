#pragma once
/// \file
/// The first stage for curved parts: the surfaces that the views suggest.

#include <array>
#include <optional>
#include <variant>
#include <vector>

#include "wm/budget.hpp"
#include "wm/drawing.hpp"
#include "wm/ids.hpp"

namespace wm::cad {

/// The points at one distance from a line.
struct Cylinder {
  Vec3 origin = Vec3::Zero();  ///< A point of the axis.
  Vec3 axis = Vec3::UnitZ();   ///< Of unit length.
  double radius = 1;           ///< Positive.
};

/// One half of a circular cone.
struct Cone {
  Vec3 apex = Vec3::Zero();           ///< Its tip.
  Vec3 axis = Vec3::UnitZ();          ///< Of unit length; the cone widens this way.
  double half_angle = full_turn / 8;  ///< Between the axis and the surface; below a right angle.
};

/// The points at one distance from a point.
struct Sphere {
  Vec3 centre = Vec3::Zero();  ///< That point.
  double radius = 1;           ///< Positive.
};

/// A circle turned about a line in its plane. If it crosses the line, only one side is turned.
struct Torus {
  Vec3 centre = Vec3::Zero();  ///< The point of the axis that is level with the circle's centre.
  Vec3 axis = Vec3::UnitZ();   ///< Of unit length.
  /// From the axis to the circle's centre; negative if that is across the axis, as in a barrel.
  double major_radius = 2;
  double minor_radius = 1;  ///< Of the circle; positive, and more than `-major_radius`.
};

/// The geometry of a supported surface.
using SurfaceShape = std::variant<Plane, Cylinder, Cone, Sphere, Torus>;

/// An ellipse or a spline that is carried along a line, or about one.
struct Sweep {
  /// How the profile moves.
  enum class Path {
    straight,  ///< At right angles to its plane.
    round,     ///< About the line through `origin` along `frame.v`, which it must not cross.
  };

  Path path = Path::straight;  ///< Along a line, or about one.
  Vec3 origin = Vec3::Zero();  ///< The profile's point (x, y) is at `origin + x u + y v`.
  Frame frame;                 ///< That `u` and `v`.
  CurveShape profile;          ///< Without corners, and with two distinct ends.
};

/// The strip that a ball sweeps out between two surfaces as it rolls along both.
struct Fillet {
  /// One position of the ball.
  struct Station {
    Vec3 centre = Vec3::Zero();    ///< Of the ball.
    Vec3 heading = Vec3::UnitZ();  ///< The way that it moves; of unit length.
    /// From the centre to where it touches each surface; of unit length, and not opposite.
    std::array<Vec3, 2> sides{Vec3::UnitX(), Vec3::UnitY()};
  };

  double radius = 1;  ///< Of the ball; positive.
  /// At least two, in order, and so close that a cubic from each to the next follows the centre.
  std::vector<Station> stations;
};

/// A surface on which faces of a solution may lie.
struct Surface {
  SurfaceShape shape;  ///< Its geometry; with a `sweep` or a `fillet`, only a surface near it.
  Box3 extent;         ///< Its faces lie within this box.
  /// Its geometry, if no SurfaceShape can state that. Only for complete views, without repair.
  std::optional<Sweep> sweep = std::nullopt;
  std::optional<Fillet> fillet = std::nullopt;  ///< Likewise.
};

/// Settings of the curved stages. build_curved_stages() chooses them itself.
struct CurvedOptions {
  /// How far a drawn curve may be from the true one, in 4000ths of the drawing's size; from 1 to
  /// 40. This is for curves that CAD programs only approximate, not for lines and arcs. Above 1, a
  /// line may also stand for an arc with the same ends that keeps this close to it, or for a line
  /// that is a quarter as far away.
  double slack = 1;
  /// Surfaces touch if they come within the drawing's tolerance, divided by this; at least 1.
  double fineness = 1;
  Budget budget;  ///< The stages throw Interrupted when it runs out.
  /// Whether the drawing may be wrong. Nothing is then pruned for want of a line, and each demand
  /// of the problem has a waiver, for search::find_closest().
  bool repair = false;
  /// Whether propose_surfaces() makes a Sweep of each ellipse and spline. It does so only where it
  /// can be used.
  bool sweeps = false;
  /// Whether it rolls a ball on from each round face, to find fillets along any edge. Likewise.
  bool fillets = false;
  /// How many threads build_blocks() works on; 0 for one on each core. The result is the same.
  unsigned threads = 1;
};

/// The surfaces that the drawing gives evidence for: a plane behind each line, a cylinder behind
/// each arc, the cones, spheres and tori of profiles turned about an axis, chamfers and fillets
/// carried along outlines, cylinders that slope within a view, and planes that no view shows edge
/// on. docs/curved.md has the rules. Surfaces may be added or removed before the next stage.
/// \throws InputError if validate() does, for options out of range, or if all views are parallel.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] IdVector<SurfaceId, Surface> propose_surfaces(const Drawing& drawing,
                                                            const CurvedOptions& options = {});

}  // namespace wm::cad
