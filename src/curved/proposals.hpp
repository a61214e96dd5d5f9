#pragma once
// The list of proposed surfaces, and the rules that add to it.

#include <vector>

#include "base/effort.hpp"
#include "curved/carrier.hpp"
#include "curved/roles.hpp"
#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// In slacks: how much box_within() adds on each side, for rough outlines.
inline constexpr double box_margin = 4;

/// A box around any solution.
/// \throws InputError unless two views look in different directions.
[[nodiscard]] Box3 box_within(const Sketches& sketches);

/// Whether a point may be on an edge: views from two directions draw it, and none rules it out.
[[nodiscard]] bool is_borne_out(const std::vector<Sketch>& views, const Vec3& point);

/// Surfaces, each once.
class Proposals {
public:
  /// \throws InputError unless two views look in different directions.
  Proposals(const Sketches& sketches, const Budget& budget, Effort* effort = nullptr);

  /// From now on, role_of() gives what roles_in() finds.
  void explain_away(std::span<const Conflict> conflicts);
  [[nodiscard]] const std::vector<Conflict>& conflicts() const { return conflicts_; }
  [[nodiscard]] bool explains_away() const { return !roles_.empty(); }
  /// For a mark of one of views().
  [[nodiscard]] Role role_of(const Sketch& view, const Mark& mark) const {
    return roles_.empty() ? Role::open : roles_[&view - views_.data()][&mark - view.marks().data()];
  }

  /// With an exact arc added for each rough mark that follows one.
  [[nodiscard]] const std::vector<Sketch>& views() const { return views_; }
  [[nodiscard]] const Scale& scale() const { return scale_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  void spend(Work work, std::size_t count = 1) const { wm::detail::spend(effort_, work, count); }
  [[nodiscard]] const IdVector<SurfaceId, cad::Surface>& surfaces() const { return surfaces_; }
  [[nodiscard]] const std::vector<Carrier>& carriers() const { return carriers_; }
  /// A box around any solution.
  [[nodiscard]] const Box3& box() const { return box_; }

  /// The box around `flat`, a box in a view's plane, moved through a range of depths.
  [[nodiscard]] static Box3 swept(const Box3& flat, const Vec3& sight, Range depths);
  /// The same through all depths.
  [[nodiscard]] Box3 behind(const Box3& flat, const Vec3& sight) const;

  /// The box around as much of a cylinder as a solution can use.
  [[nodiscard]] Box3 around(const cad::Cylinder& cylinder) const;

  /// Adds a surface, or widens the extent of one that is the same throughout `evidence`.
  void add(const cad::SurfaceShape& shape, const Box3& extent, const Box3& evidence);
  void add(const cad::SurfaceShape& shape, const Box3& extent) { add(shape, extent, extent); }

  /// Adds a sweep, with a simple surface near it.
  void add(const cad::Sweep& sweep, const cad::SurfaceShape& near, const Box3& extent);
  void add(const cad::Fillet& fillet);
  /// Narrows the extent of a surface, unless nothing would be left.
  void confine(SurfaceId surface, const Box3& box);
  /// Takes away the surfaces for which this holds. The others move up.
  void remove(const std::vector<bool>& is_dropped);

private:
  std::vector<Sketch> views_;
  std::vector<std::vector<Role>> roles_;
  std::vector<Conflict> conflicts_;
  Scale scale_;
  const Budget& budget_;
  Effort* effort_;
  Box3 box_;
  IdVector<SurfaceId, cad::Surface> surfaces_;
  std::vector<Carrier> carriers_;
};

/// Which surfaces to look for. Each includes those before it.
enum class Breadth {
  edge_on,  ///< The plane or cylinder behind each line or arc.
  turned,   ///< What is turned about the axis of a circle.
  all,      ///< Every plane, cylinder, cone, sphere and torus.
};

/// As in cad::CurvedOptions; only with Breadth::all.
struct FreeForms {
  bool sweeps = false;
  bool fillets = false;
};

/// Applies the rules, in order. Only cells get what is turned without a circle of its own.
void propose(Proposals& proposals, Breadth breadth, FreeForms more = {});

/// A line or an arc, in (offset from a line, height along it).
struct Profile {
  Section section;
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();
  std::array<Vec2, 3> samples;  ///< Points between the ends, in order.
  Box2 box;

  /// From a mark, measured from `origin` along two unit vectors in its plane.
  Profile(const SpaceCurve& curve, const Vec3& origin, const Vec3& aside, const Vec3& up);
  /// A short stretch of a section, from three of its points.
  Profile(const Section& whole, const Vec2& start, const Vec2& middle, const Vec2& end);
  /// With each offset x replaced by `shift + sign x`.
  [[nodiscard]] Profile moved(double shift, double sign) const;
};

/// The surface that a profile gives when it is turned about a line; none if it is on the far side
/// of that line, or at right angles to it.
[[nodiscard]] std::optional<cad::SurfaceShape> turned_shape(const Profile& profile,
                                                            const Vec3& origin, const Vec3& axis,
                                                            const Scale& scale);

/// The plane or cylinder that a section gives when it is moved along a line of a view. Its offsets
/// are to the left of that line, and its heights towards the viewer.
[[nodiscard]] cad::SurfaceShape extruded_shape(const Section& section, const SpaceCurve& line,
                                               const Vec3& up);

/// Chamfers, fillets, cones, spheres and tori: a profile from one view, along an outline of
/// another. An *unmarked* axis is one about which no view has an arc.
void propose_sweeps(Proposals& proposals, bool about_unmarked_axes);

/// What is turned about the axis of a circle, where it has no circle of its own since it is hidden;
/// and the same about the axes of equal circles that no view lays open.
void propose_about_axes(Proposals& proposals);

/// Confines what is turned about the centre of a rounded corner to the quadrants of its arcs.
void confine_to_corners(Proposals& proposals);

/// Chamfers and fillets of which the views show only the edges, where an equal one is known.
void propose_repeats(Proposals& proposals);

/// Chamfers at 45 degrees between two close circles, at the near end of the part, where no view
/// shows what lies between them.
void propose_unshown_chamfers(Proposals& proposals);

/// Cylinders whose circle no view draws, from two side views in which they are equally wide.
[[nodiscard]] std::vector<cad::Surface> cylinders_from_widths(const std::vector<Sketch>& views);

/// Cylinders that slope within a view, from a pair of lines there and another in the side views.
void propose_sloping_from_widths(Proposals& proposals);

/// Of cylinders and cones that nearly coincide, drops those whose silhouettes others explain too.
void drop_beaten_rivals(Proposals& proposals);

/// Fillets along any edge: a ball is rolled on from each round face and each arc.
void propose_fillets(Proposals& proposals);

/// Ellipses and splines, carried along the sight line or turned about the axis of a circle.
void propose_profiles(Proposals& proposals);

/// The cylinder along `axis` through some points, if there is one and they suffice to show it.
[[nodiscard]] std::optional<cad::Cylinder> fit_cylinder(const std::vector<Vec3>& points,
                                                        const Vec3& axis, const Scale& scale);

/// Cylinders that slope within a view, from the curves in which they meet other surfaces; and what
/// is turned about their axes.
void propose_sloping_axes(Proposals& proposals);

/// What the lines and arcs of `plan` give that are mirrored in the image of a cylinder's axis.
void propose_turned_about(const cad::Cylinder& cylinder, const Sketch& plan, Proposals& proposals);

/// Chamfers, fillets and sloping holes that nothing else explains, from the curves that end them.
void propose_from_end_curves(Proposals& proposals);

/// A line or an arc, carried along or about any line, from the edges across its face.
void propose_from_traces(Proposals& proposals);

/// Planes that no view shows edge on, from loops of sloping edges.
void propose_oblique_planes(Proposals& proposals);

}  // namespace wm::detail::curved
