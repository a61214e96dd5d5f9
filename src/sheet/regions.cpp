#include "sheet/regions.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

std::vector<NamedView> collect_views(const std::vector<ViewRegion>& regions, const Traces& edges,
                                     double reach, const std::string& side) {
  std::vector<NamedView> views;
  for (const auto& [name, region] : regions) {
    const std::string place = "the view " + excerpt(name);
    const std::optional<Frame> frame = standard_frame(matches("side", name) ? side : lower(name));
    if (!frame)
      throw InputError("", place, "its name must be front, back, top, bottom, right, left or side");
    const auto same = [&](const NamedView& view) {
      return view.frame.toward_viewer() == frame->toward_viewer();
    };
    if (std::ranges::any_of(views, same)) throw InputError("", place, "it is given twice");
    NamedView& view = views.emplace_back(NamedView{.frame = *frame});
    const Box2 box = grown(region, reach);
    std::ranges::copy_if(edges, std::back_inserter(view.traces),
                         [&](const Trace* trace) { return box.contains(trace->box); });
    if (view.traces.empty()) {
      throw InputError(
          "", place,
          "no line lies wholly between " + rounded(region.min()) + " and " + rounded(region.max()));
    }
  }
  return views;
}

}  // namespace

std::vector<ViewRegion> regions_named_by_layers(const SortedSheet& sheet) {
  std::map<std::string_view, Box2> layers;
  for (const Trace* trace : sheet.edges) layers[trace->mark.layer].extend(trace->box);
  std::vector<ViewRegion> regions;
  for (const auto& [layer, box] : layers) {
    const std::optional<std::string> name = view_mentioned_in(layer);
    if (!name) continue;
    const auto known = std::ranges::find(regions, *name, &ViewRegion::name);
    (known != regions.end() ? *known : regions.emplace_back(ViewRegion{*name})).region.extend(box);
  }
  for (std::size_t a = 0; a < regions.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (regions[a].region.intersects(regions[b].region)) return {};
    }
  }
  return regions.size() < 2 ? std::vector<ViewRegion>{} : regions;
}

std::vector<std::vector<NamedView>> views_in_regions(const std::vector<ViewRegion>& regions,
                                                     const Traces& edges, double reach) {
  const auto has = [&](std::string_view name) {
    return std::ranges::any_of(regions,
                               [&](const ViewRegion& view) { return matches(name, view.name); });
  };
  std::vector<std::vector<NamedView>> answers{
      collect_views(regions, edges, reach, has("right") ? "left" : "right")};
  if (has("side") && !has("right") && !has("left"))
    answers.push_back(collect_views(regions, edges, reach, "left"));
  return answers;
}

}  // namespace wm::io::detail
