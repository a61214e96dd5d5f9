#pragma once
// Models and routes in the kernel's form.

#include "cli/routes/route.hpp"
#include "wm/cad/csg.hpp"

namespace wm::cli {

// `tree` is given for a turned part.
std::unique_ptr<Model> cad_model(cad::Solid solid, std::optional<cad::CsgTree> tree,
                                 const Context& context);

std::unique_ptr<Route> cad_route(const io::Interpretation& interpretation, const Context& context);

}  // namespace wm::cli
