#pragma once
// Surfaces on trial against a drawing.

#include "solve/cad/trial.hpp"

namespace wm::test {

inline detail::curved::Trial trial_of(const detail::curved::Surfaces& surfaces,
                                      const detail::curved::Sketches& sketches, double slack) {
  detail::curved::Trial trial{surfaces, facets_of(sketches, surfaces, {.slack = slack})};
  trial.scores = scores_of(*trial.facets, sketches, {});
  return trial;
}

/// Those of one kind, in order.
template <class Shape, class Surfaces>
auto shapes_among(Surfaces& surfaces) {
  std::vector<decltype(std::get_if<Shape>(&surfaces.begin()->shape))> shapes;
  for (auto& surface : surfaces) {
    if (auto* shape = std::get_if<Shape>(&surface.shape)) shapes.push_back(shape);
  }
  return shapes;
}

}  // namespace wm::test
