#pragma once
/// \file
/// A turned part as a CSG tree: a revolved profile, minus named features.

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "wm/budget.hpp"
#include "wm/cad/solid.hpp"
#include "wm/geometry.hpp"

namespace wm::cad {

/// A corner of a Contour, and the line or arc that leaves it.
struct ContourVertex {
  Vec2 point = Vec2::Zero();  ///< The corner.
  /// 0 for a line. For an arc, the tangent of a quarter of its sweep, positive when it runs
  /// counter-clockwise, as in a DXF polyline.
  double bulge = 0;
};

/// A closed outline of lines and arcs. The last vertex leads back to the first.
using Contour = std::vector<ContourVertex>;

/// A right-handed system of coordinates; its z axis is `x × y`.
struct Placement {
  Vec3 origin = Vec3::Zero();  ///< Where its origin lies.
  Vec3 x = Vec3::UnitX();      ///< Its x axis, of unit length.
  Vec3 y = Vec3::UnitY();      ///< Its y axis, of unit length, at right angles to `x`.
};

/// A profile in the xy plane of `placement`, turned once about the x axis.
struct Revolution {
  Placement placement;  ///< In the part's coordinates.
  Contour profile;      ///< Position along the axis, and radius; no radius is negative.
};

/// An outline in the xy plane of `placement`, moved along the z axis.
struct Extrusion {
  Placement placement;  ///< In the part's coordinates.
  Contour outline;      ///< The cross-section.
  double length = 1;    ///< How far it moves; positive.
};

/// A leaf of a CsgTree.
using Primitive = std::variant<Revolution, Extrusion>;

/// The features of Eliáš (2012), with their letters.
enum class FeatureKind {
  through_bore,     ///< A: on the axis, open at both ends.
  blind_bore,       ///< B: on the axis, open at one end.
  face_groove,      ///< C: a ring cut into an end face.
  shoulder_groove,  ///< D: a ring cut into any other face.
  through_holes,    ///< E: holes along the axis, on a pitch circle, open at both ends.
  blind_holes,      ///< F: the same, open at one end.
  keyway,           ///< G: a slot along the axis, in the outside or in a bore.
  cross_hole,       ///< H: a hole at right angles to the axis.
  flat,             ///< I: a plane cut along the outside.
  cavity,           ///< A closed void about the axis. It has no letter.
};

/// `through bore`, `keyway` and so on.
[[nodiscard]] std::string_view name_of(FeatureKind kind);

/// `A` to `I`, or an empty string for a cavity.
[[nodiscard]] std::string_view letter_of(FeatureKind kind);

/// A measure of a feature. docs/turned.md lists those of each kind.
struct Dimension {
  std::string name;  ///< `diameter`, `depth`, `count` and so on.
  double value = 0;  ///< A length in the part's unit, an `angle` in degrees, or a `count`.
};

/// Material that is taken from the body.
struct Feature {
  FeatureKind kind = FeatureKind::through_bore;  ///< What it is.
  std::vector<Dimension> dimensions;             ///< They describe it; evaluate() ignores them.
  std::vector<Primitive> tools;                  ///< The volumes to subtract.
};

/// A phrase such as `keyway (G): width 6, length 20, depth 4, start 45, angle 0`.
[[nodiscard]] std::string describe(const Feature& feature);

/// The solid `body - features[0] - features[1] - ...`. In the part's own coordinates the main
/// axis is the x axis, and the part starts at x = 0.
struct CsgTree {
  Placement placement;            ///< The part's coordinates, in those of the drawing.
  Revolution body;                ///< The outer profile.
  std::vector<Feature> features;  ///< Coaxial ones first.
  Unit unit = Unit::unknown;      ///< The unit of its lengths.
};

/// The solid that the tree describes, in the drawing's coordinates.
/// \throws InputError if a placement, a contour or a length is malformed, or nothing is left.
/// \throws GeometryError if the kernel gives no valid solid.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Solid evaluate(const CsgTree& tree, const Budget& budget = {});

/// The tree as JSON, version 1; see docs/turned.md.
[[nodiscard]] std::string format_json(const CsgTree& tree);

/// The tree that format_json() wrote. `file` is used in messages only.
/// \throws InputError naming the place of the first fault; UnsupportedError for a newer version.
[[nodiscard]] CsgTree parse_csg(std::string_view text, const std::string& file = {});

/// The tree as an OpenSCAD program, with one module for each feature.
[[nodiscard]] std::string format_openscad(const CsgTree& tree);

}  // namespace wm::cad
