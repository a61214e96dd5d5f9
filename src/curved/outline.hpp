#pragma once
// What a view shows of a solid in the kernel's form.

#include <memory>
#include <optional>
#include <vector>

#include "curved/patch.hpp"
#include "curved/sketch.hpp"
#include "wm/cad/projection.hpp"

class Adaptor3d_Curve;

namespace wm::detail::curved {

/// The curves that a view draws.
struct Outline {
  std::vector<SpaceCurve> curves;
  std::size_t required = 0;  ///< The first so many; the rest are edges between tangent faces.
};

/// A solid whose faces all lie on supported surfaces. The kernel's own hidden-line removal is slow,
/// and unreliable where a sight line runs along a face, as most do in an engineering drawing.
class Model {
public:
  /// Null if a face lies on some other surface.
  [[nodiscard]] static std::unique_ptr<Model> of(const cad::Solid& solid, const Scale& scale);

  [[nodiscard]] Outline outline(const Vec3& sight) const;
  [[nodiscard]] bool hides(const Vec3& point, const Vec3& sight) const;

private:
  struct Edge {
    SpaceCurve curve;
    std::vector<Index> faces;
    bool smooth = false;
    bool seam = false;  // Smooth, and within one surface.
  };

  void add_silhouettes(Index face, const Vec3& sight, std::vector<SpaceCurve>& curves) const;

  Scale scale_;
  std::vector<Carrier> surfaces_;  // One for each face, as are the next two.
  std::vector<Patch> patches_;
  std::vector<std::vector<Index>> rims_;
  std::vector<Edge> edges_;
  std::optional<Obstacles> obstacles_;
};

/// A curve of the kernel. Lines, circles and ellipses stay what they are.
[[nodiscard]] SpaceCurve curve_of(const Adaptor3d_Curve& curve, const Scale& scale);

/// The lines of a view of any solid, by the kernel's hidden-line removal.
[[nodiscard]] std::vector<Mark> kernel_marks(const cad::Solid& solid, const Frame& frame,
                                             cad::TangentEdges tangent_edges, const Scale& scale);

/// cad::check(), for views that are prepared already.
[[nodiscard]] std::vector<cad::Mismatch> mismatches(const cad::Solid& solid,
                                                    const Sketches& sketches);

}  // namespace wm::detail::curved
