// The calls that ask the search, apart from the rest so that the parsers link without it.

#include <algorithm>

#include "wm/io/read_drawing.hpp"
#include "wm/search/decide.hpp"
#include "wm/stages.hpp"

namespace wm::io {

Reading choose_reading(const Interpretation& interpretation, const Budget& budget) {
  const auto is_polyhedral = [](const Drawing& drawing) {
    const auto looks_elsewhere = [&](const View& view) {
      return !view.frame.toward_viewer()
                  .cross(drawing.views.front().frame.toward_viewer())
                  .isZero(1e-6);
    };
    return !has_curves(drawing) && is_complete(drawing) &&
           std::ranges::any_of(drawing.views, looks_elsewhere);
  };
  return choose_reading(interpretation, [&](const Drawing& drawing) {
    if (!is_polyhedral(interpretation.readings.front().drawing)) return true;
    return is_polyhedral(drawing) &&
           search::find_solution(build_stages(drawing, {.budget = budget}).problem,
                                 {.budget = budget})
               .has_value();
  });
}

Drawing read_drawing(const std::filesystem::path& path, const ReadOptions& options) {
  return choose_reading(interpret_file(path, options), options.budget).drawing;
}

}  // namespace wm::io
