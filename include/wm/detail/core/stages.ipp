#pragma once

#include "wm/stages.hpp"

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail {

template <class Stage>
auto timed(Stages& stages, const char* name, const Stage& stage) {
  const auto start = Budget::Clock::now();
  auto result = stage();
  stages.times.push_back(
      {name, std::chrono::duration<double>(Budget::Clock::now() - start).count()});
  return result;
}

inline void build_from_wireframe(Stages& stages, const StageOptions& options) {
  stages.faces = timed(stages, "faces", [&] { return build_faces(stages.wireframe, options); });
  stages.blocks = timed(stages, "blocks", [&] {
    try {
      return build_blocks(stages.faces, options);
    } catch (const InputError& error) {  // The input was ours, so the fault is not the caller's.
      throw GeometryError(std::string("features lie too close together for the tolerance (") +
                          error.what() + "); try another tolerance");
    }
  });
  stages.problem = timed(stages, "problem", [&] {
    return stages.drawing.views.empty()
               ? build_problem(stages.faces, stages.blocks, options)
               : build_problem(stages.drawing, stages.faces, stages.blocks, options);
  });
}

}  // namespace wm::detail

namespace wm {

WM_INLINE Stages build_stages(const Drawing& drawing, const StageOptions& options) {
  Stages stages;
  stages.drawing =
      detail::timed(stages, "clean-up", [&] { return detail::clean_up(drawing, options.budget); });
  stages.skeleton =
      detail::timed(stages, "skeleton", [&] { return build_skeleton(stages.drawing, options); });
  stages.wireframe = detail::timed(stages, "wireframe", [&] {
    return build_wireframe(stages.drawing, stages.skeleton, options);
  });
  detail::build_from_wireframe(stages, options);
  return stages;
}

WM_INLINE Stages build_stages(const PseudoWireframe& wireframe, const StageOptions& options) {
  Stages stages{.wireframe = wireframe};
  detail::build_from_wireframe(stages, options);
  return stages;
}

}  // namespace wm
