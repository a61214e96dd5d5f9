#include "wm/cad/projection.hpp"

#include "curved/outline_images.hpp"
#include "kernel/kernel.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::cad {

View project(const Solid& solid, const Frame& frame, std::string name, TangentEdges tangent_edges,
             const Budget& budget) {
  return project_like(solid, View{std::move(name), frame}, tangent_edges, budget);
}

Drawing project(const Solid& solid, const std::vector<std::string>& views,
                TangentEdges tangent_edges, const Budget& budget) {
  return project_like(solid, wm::detail::projecting::standard_views(views), tangent_edges, budget);
}

View project_like(const Solid& solid, const View& pattern, TangentEdges tangent_edges,
                  const Budget& budget) {
  return std::move(project_like(solid, Drawing{{pattern}}, tangent_edges, budget).views.front());
}

Drawing project_like(const Solid& solid, const Drawing& pattern, TangentEdges tangent_edges,
                     const Budget& budget) {
  namespace forward = wm::detail::curved::forward;
  const Box3 box = solid.bounds();
  const wm::detail::Tolerances scale(box.isEmpty() ? 1 : box.sizes().maxCoeff(), solid.tolerance());
  Drawing drawing{.tolerance = scale.tolerance, .unit = solid.unit()};
  if (pattern.views.empty()) return drawing;
  validate(pattern);
  detail::guarded("projecting a solid", [&] {
    const auto model = forward::Model::of(solid, scale, budget);
    for (const View& view : pattern.views) {
      forward::Sight sight(solid, model.get(), view, scale, budget);
      drawing.views.push_back(
          drawn_view(view, sight.appearance(), tangent_edges == TangentEdges::drawn, scale.reach));
    }
  });
  return simplify_curves(std::move(drawing));
}

}  // namespace wm::cad
