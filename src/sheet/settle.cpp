#include "sheet/settle.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/sections.hpp"
#include "sheet/witness.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

[[noreturn]] void refuse_view(const Drawing& drawing, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(drawing.views.size());
  for (const View& view : drawing.views) names.push_back(view.name);
  throw InputError("", "the view " + excerpt(name),
                   "there is none; the views are " + joined(names));
}

void apply(const SectionRule& rule, Drawing& drawing) {
  const auto view = std::ranges::find_if(
      drawing.views, [&](const View& each) { return matches(rule.view, each.name); });
  if (view == drawing.views.end()) refuse_view(drawing, rule.view);
  const std::string place = "the view " + excerpt(view->name);
  const Vec3 toward = view->frame.toward_viewer();
  Box2 box;
  for (const View& other : drawing.views) {
    const Vec3 along = other.frame.toward_viewer().cross(toward);
    if (const auto witness = Witness::of(other, along, toward, reach_between_views(drawing)))
      box.extend(witness->box());
  }
  if (box.isEmpty())
    throw InputError("", place, "no other view shows where its cutting plane lies");
  const double distance = rule.distance.value_or(box.sizes().y() / 2);
  if (!(distance > 0 && distance < box.sizes().y())) {
    throw InputError("", place,
                     "its cutting plane misses the part, which is " + rounded(box.sizes().y()) +
                         " deep in that direction");
  }
  view->cutting_planes = {{box.max().y() - distance}};
  view->cut_only = false;
  if (!has_hidden_lines(*view)) view->hidden_lines = HiddenLines::omitted;
}

}  // namespace

bool has_hidden_lines(const View& view) {
  const auto is_hidden = [](const auto& line) { return line.visibility == Visibility::hidden; };
  return std::ranges::any_of(view.lines, is_hidden) || std::ranges::any_of(view.curves, is_hidden);
}

void settle_views(Reading& reading, const ReadOptions& options) {
  Drawing& drawing = reading.drawing;
  for (const SectionRule& rule : options.sections) apply(rule, drawing);
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    View& view = drawing.views[i];
    if (view.hatches.empty() || !view.cutting_planes.empty()) continue;
    const std::optional<std::string> how = find_cutting_plane(drawing, i);
    if (!how) continue;
    if (!has_hidden_lines(view)) view.hidden_lines = HiddenLines::omitted;
    reading.assumptions.push_back(
        {"The " + view.name + " view has no cutting line. It is taken for " + *how + "."});
  }
  for (auto rule = options.hidden_lines.rbegin(); rule != options.hidden_lines.rend(); ++rule) {
    bool used = false;
    for (View& view : drawing.views) {
      if (!matches(rule->view, view.name)) continue;
      view.hidden_lines = rule->hidden_lines;
      used = true;
    }
    if (!used) refuse_view(drawing, rule->view);
  }
}

}  // namespace wm::io::detail
