#pragma once
/// \file
/// The ways from a drawing to its solids.

#include <string_view>

namespace wm::cad {

/// The ways to read a drawing. All but the first need wm::cad.
enum class Route {
  polyhedral,  ///< wm::build_stages(), for complete views with straight lines alone.
  curved,      ///< The curved stages and the same search; also for views that show less.
  turned,      ///< reconstruct_turned(), for one view, or a part with a centre line.
};

}  // namespace wm::cad

namespace wm {

using cad::Route;

/// `polyhedral`, `curved` or `turned`.
[[nodiscard]] constexpr std::string_view name_of(Route route) {
  if (route == Route::polyhedral) return "polyhedral";
  return route == Route::curved ? "curved" : "turned";
}

}  // namespace wm
