#include "sheet/settle.hpp"

#include <algorithm>
#include <ranges>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "sheet/broken_out.hpp"
#include "sheet/sections.hpp"
#include "sheet/witness.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t most_turned_lines = 1000;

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

// Whether each straight line has its mirror image in the line along this axis through the middle.
bool is_turned_about(const View& view, int axis, double reach) {
  const Box2 box = bounds(view);
  const double middle = box.center()[1 - axis];
  const std::vector<PlaneCurve> shapes = shapes_of(view.lines, view.curves);
  if (shapes.size() > most_turned_lines) return false;
  const auto has_image = [&](Vec2 point) {
    point[1 - axis] = 2 * middle - point[1 - axis];
    return std::ranges::any_of(
        shapes, [&](const PlaneCurve& shape) { return distance_to(shape, point) <= 2 * reach; });
  };
  const auto is_symmetric = [&](const Line& line) {
    return has_image(line.from) && has_image(line.to) && has_image((line.from + line.to) / 2);
  };
  // A plate has no line within its outline, and one across its whole width may be a bend.
  const auto is_shoulder = [&](const Line& line) {
    const double place = line.from[axis];
    return std::abs(line.to[axis] - place) <= reach && place > box.min()[axis] + reach &&
           place < box.max()[axis] - reach &&
           (line.from[1 - axis] - middle) * (line.to[1 - axis] - middle) < 0;
  };
  const auto is_step = [&](const Line& line) {
    return std::abs((line.to - line.from)[1 - axis]) <= reach &&
           2 * std::abs(line.from[1 - axis] - middle) < box.sizes()[1 - axis] - 2 * reach;
  };
  const auto is_off_axis = [&](const Curve& curve) {
    const auto* arc = std::get_if<Arc>(&curve.shape);
    return arc != nullptr && arc->sweep > full_turn / 2 &&
           std::abs(arc->centre[1 - axis] - middle) > reach;
  };
  return std::ranges::all_of(view.lines, is_symmetric) &&
         std::ranges::any_of(view.lines, is_shoulder) && std::ranges::any_of(view.lines, is_step) &&
         std::ranges::none_of(view.curves, is_off_axis);
}

}  // namespace

void assume_axis(Reading& reading) {
  View& view = reading.drawing.views.front();
  const double reach = reach_between_views(reading.drawing);
  const Box2 box = bounds(view);
  const auto is_long = [&](const Line& line) {
    return 2 * (line.to - line.from).norm() > box.sizes().minCoeff() &&
           distance_to(Straight{line.from, line.to}, box.center()) <= 2 * reach;
  };
  if (std::ranges::any_of(view.centre_lines, is_long)) return;
  const bool level = is_turned_about(view, 0, reach);
  if (level == is_turned_about(view, 1, reach)) return;
  const Vec2 half = box.sizes().cwiseProduct(Vec2::Unit(level ? 0 : 1)) / 2;
  view.centre_lines.push_back({box.center() - half, box.center() + half});
  reading.assumptions.push_back(
      {"The only view has no centre line. As it is symmetric and has shoulders, the part is taken "
       "to be turned about its " +
       std::string(level ? "level" : "upright") + " axis."});
}

bool has_hidden_lines(const View& view) {
  const auto is_hidden = [](const auto& line) { return line.visibility == Visibility::hidden; };
  return std::ranges::any_of(view.lines, is_hidden) || std::ranges::any_of(view.curves, is_hidden);
}

void settle_views(Reading& reading, const ReadOptions& options) {
  Drawing& drawing = reading.drawing;
  for (const SectionRule& rule : options.sections) apply(rule, drawing);
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    View& view = drawing.views[i];
    if (view.hatches.empty() || !view.cutting_planes.empty()) {
      std::erase_if(view.curves,
                    [](const Curve& curve) { return curve.source == cut_border_source; });
      continue;
    }
    const std::optional<std::string> how = find_cutting_plane(drawing, i);
    if (!how) continue;
    if (!has_hidden_lines(view)) view.hidden_lines = HiddenLines::omitted;
    reading.assumptions.push_back(
        {"The " + view.name + " view has no cutting line. It is taken for " + *how + "."});
  }
  for (const auto& rule : std::views::reverse(options.hidden_lines)) {
    bool used = false;
    for (View& view : drawing.views) {
      if (!matches(rule.view, view.name)) continue;
      view.hidden_lines = rule.hidden_lines;
      used = true;
    }
    if (!used) refuse_view(drawing, rule.view);
  }
}

}  // namespace wm::io::detail
