#pragma once
// Hidden-line removal for curved solids.

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "curved/outline.hpp"
#include "wm/detail/core/appearance.hpp"

namespace wm::detail::curved::forward {

using projecting::Appearance;
using projecting::EdgeImage;

class Scene;

/// One view of a solid. The arguments must outlive it.
class Sight {
public:
  /// Without a `model`, the kernel does the work.
  Sight(const cad::Solid& solid, const Model* model, const View& view, const Scale& scale,
        const Budget& budget);
  Sight(Sight&&) noexcept;
  ~Sight();

  /// What the view should show, with the seams that have been added.
  [[nodiscard]] Appearance appearance();
  /// Adds the seams that a drawn line could show; returns whether there were new ones.
  bool add_seams_behind(const PlaneCurve& line);

private:
  struct Layer {
    std::unique_ptr<Scene> scene;
    Appearance appearance;
    std::size_t seams = 0;  // How many of them it has.
  };

  [[nodiscard]] Appearance behind(std::optional<double> depth);

  const cad::Solid& solid_;
  const Model* model_;
  const View& view_;
  const Scale& scale_;
  const Budget& budget_;
  std::map<std::optional<double>, Layer> layers_;
  std::vector<SpaceCurve> seams_;
  std::map<Index, Vec3> far_seams_;
};

/// A curve that lies in the plane z = 0, as one of a view.
[[nodiscard]] PlaneCurve plane_curve_of(const SpaceCurve& curve);

/// What the kernel's hidden-line removal makes of any solid, or of its part behind `depth`.
[[nodiscard]] Appearance kernel_appearance(const cad::Solid& solid, const Frame& frame,
                                           std::optional<double> depth, const Scale& scale,
                                           const Budget& budget);

}  // namespace wm::detail::curved::forward
