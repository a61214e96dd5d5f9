#pragma once
// Cutting the proposed features from the body, one by one, for as long as each brings the solid
// closer to the drawing.

#include <string>
#include <vector>

#include "turned/leftovers.hpp"

namespace wm::cad::turned {

struct Fitting {
  std::vector<Feature> features;  ///< E to I.
  Leftovers leftovers;            ///< What they do not explain.
  std::vector<std::string> assumptions;
};

/// `tree` is the body with its coaxial features, in the part's coordinates, and `leftovers` are its
/// differences from the drawing. With several views, the result has been through cad::check().
[[nodiscard]] Fitting fit_features(const PartDrawing& drawing, const Body& body,
                                   const CsgTree& tree, const Leftovers& leftovers,
                                   const Budget& budget);

}  // namespace wm::cad::turned
