#pragma once
// Faces as polygons in the coordinates of their surfaces, for point location and rays.

#include <vector>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

using Polygon = std::vector<Vec2>;

/// Positive if it runs counter-clockwise.
[[nodiscard]] double signed_area(const Polygon& polygon);
[[nodiscard]] bool encloses(const Polygon& polygon, const Vec2& point);

/// The coordinates of the points of a curve at `parameters`, without jumps at a seam. Their copy
/// is the one in which the point at `t` is nearest to `near`.
[[nodiscard]] Polygon chart(const Carrier& surface, const SpaceCurve& curve,
                            const std::vector<double>& parameters, double t, const Vec2& near);

/// A region of a surface, which must outlive it.
class Patch {
public:
  /// `rim` is a box around the loops in space.
  Patch(const Carrier& surface, std::vector<Polygon> loops, const Box3& rim);

  /// The same region of a copy of its surface.
  Patch(const Carrier& copy, Patch original) : Patch(std::move(original)) { surface_ = &copy; }

  [[nodiscard]] const Carrier& surface() const { return *surface_; }
  [[nodiscard]] const Box3& box() const { return box_; }
  [[nodiscard]] const Box2& uv_box() const { return uv_box_; }

  /// Whether a point of the surface is inside, or within `margin` of the boundary.
  [[nodiscard]] bool contains(const Vec3& point, double margin) const;
  /// A point well inside.
  [[nodiscard]] Vec3 inner_point() const;
  /// Three, far apart.
  [[nodiscard]] std::array<Vec3, 3> inner_points() const;

  struct Measures {
    double area = 0;
    double volume = 0;  ///< Of the cone from a point to the patch; positive if that is behind it.
  };
  /// The patch must lie on the left of its loops.
  [[nodiscard]] Measures measure(const Vec3& apex) const;

private:
  [[nodiscard]] std::pair<Vec2, double> widest_at(double share) const;

  const Carrier* surface_;
  std::vector<Polygon> loops_;
  BoxTree loop_tree_;
  Box2 uv_box_;
  Box3 box_;
};

/// Patches, prepared for rays.
class Obstacles {
public:
  struct Hit {
    Index patch = 0;
    double distance = 0;
  };

  /// The patches must outlive this.
  Obstacles(std::vector<const Patch*> patches, const Scale& scale);

  /// Where a whole line passes through the patches, boundaries included, in order.
  [[nodiscard]] std::vector<Hit> along(const Vec3& point, const Vec3& direction) const;
  /// The patches that hide a point, from the hits on its sight line, along which it is at
  /// `distance`. Those that the line leaves at the point itself do not.
  [[nodiscard]] std::vector<Index> hiding(const Vec3& point, const Vec3& sight, double distance,
                                          std::span<const Hit> hits) const;

private:
  std::vector<const Patch*> patches_;
  BoxTree tree_;
  Scale scale_;
};

}  // namespace wm::detail::curved
