#pragma once
// A solid in the kernel's form, prepared for drawing: its edges, silhouettes and cuts in space.

#include <map>
#include <memory>
#include <vector>

#include "curved/patch.hpp"
#include "wm/budget.hpp"
#include "wm/cad/solid.hpp"
#include "wm/detail/core/appearance.hpp"

class Adaptor3d_Curve;
class Adaptor3d_Surface;

namespace wm::detail::curved::forward {

using projecting::Need;

/// A curve in space that a view draws, or may draw.
struct Contour {
  SpaceCurve curve;
  Need need = Need::required;
  bool on_torus = false;     ///< Whether it is the silhouette of one, or a smooth edge of it.
  bool may_be_lost = false;  ///< If so, it divides other lines, but need not be drawn itself.
};

/// What lies in a cutting plane.
struct Cut {
  std::vector<Contour> contours;
  std::vector<SpaceCurve> cap;  ///< As in Appearance, as is the next.
  std::vector<SpaceCurve> flush;
};

/// A solid whose faces all lie on supported surfaces. The kernel's own hidden-line removal is slow,
/// and unreliable where a sight line runs along a face, as most do in an engineering drawing.
class Model {
public:
  /// Null if a face lies on some other surface.
  [[nodiscard]] static std::unique_ptr<Model> of(const cad::Solid& solid, const Scale& scale,
                                                 const Budget& budget);

  /// Its `reach` allows for the gaps between the solid's edges and faces.
  [[nodiscard]] const Scale& scale() const { return scale_; }

  /// The edges, but for seams, and the silhouettes.
  [[nodiscard]] std::vector<Contour> contours(const Vec3& sight, const Budget& budget) const;
  /// The normal of `plane` points to the viewer.
  [[nodiscard]] Cut cut(const Plane& plane, const Budget& budget) const;
  /// Whether a face lies on the sight line from a point, less than `farthest` away.
  [[nodiscard]] bool hides(const Vec3& point, const Vec3& sight, double farthest) const;
  /// The meridians and parallels of faces, from rim to rim, that a drawn line could show. A face is
  /// split in halves at most, so its far side has one seam, whose direction from the axis is kept
  /// in `far_seams`. Otherwise the hidden lines of any hole would pass for seams of the outside.
  [[nodiscard]] std::vector<SpaceCurve> seams_behind(const PlaneCurve& line, const Frame& frame,
                                                     std::map<Index, Vec3>& far_seams) const;

private:
  struct Use {
    Index face = 0;
    bool leftward = true;  // Whether the face lies to the left of the edge, seen from outside.
  };
  struct Edge {
    SpaceCurve curve;
    std::vector<Use> uses;
    bool smooth = false;
    bool seam = false;  // Smooth, and within one surface.
  };
  struct Face {
    Patch patch;
    std::vector<Index> rim;
    double outward = 1;  // The sign that makes its surface's normal point out of the solid.
  };

  void prepare();
  [[nodiscard]] Vec3 outward(Index face, const Vec3& point) const {
    return faces_[face].outward * surfaces_[face].normal(point);
  }
  [[nodiscard]] bool is_torus(Index face) const {
    return surfaces_[face].kind() == Carrier::Kind::torus;
  }
  [[nodiscard]] Box3 room_of(Index face) const {
    return inflated(faces_[face].patch.box(), scale_.slack);
  }
  // The parts of a curve on a face's surface that are inside the face, and not on its rim.
  [[nodiscard]] std::vector<SpaceCurve> parts_inside(Index index, const SpaceCurve& curve) const;
  [[nodiscard]] bool has_room_for_seam(Index face, const Vec3& point, const Vec3& sight,
                                       std::map<Index, Vec3>& far_seams) const;
  void add_edge_in(const Plane& plane, const Edge& edge, Cut& cut) const;

  Scale scale_;
  std::vector<Carrier> surfaces_;  // One for each face.
  std::vector<Face> faces_;
  std::vector<Edge> edges_;
  BoxTree tree_;  // Of the faces.
};

/// A curve of the kernel. Lines, circles and ellipses stay what they are.
[[nodiscard]] SpaceCurve curve_of(const Adaptor3d_Curve& curve, const Scale& scale);

/// The rolling-ball fillet that a face lies on, if its curves of one coordinate are equal arcs.
[[nodiscard]] std::optional<Carrier> pipe_of(const Adaptor3d_Surface& surface, const Scale& scale);

/// Whether all of a curve lies within `reach` of a plane.
[[nodiscard]] bool lies_in(const Plane& plane, const SpaceCurve& curve, double reach);

}  // namespace wm::detail::curved::forward
