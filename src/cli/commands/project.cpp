#include <algorithm>
#include <ranges>

#include "cli/commands/commands.hpp"
#include "cli/commands/opening.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/words.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::cli {
namespace {

std::string format_drawing(const Drawing& drawing, const Request& request) {
  if (request.drawing_format == "dxf") return io::format_dxf(drawing, request.angle);
  if (request.drawing_format == "svg") return io::format_svg(drawing, request.angle);
  return io::format_json(drawing);
}

// The plane of a full section, from the corners of the part's box.
CuttingPlane plane_for(const io::SectionRule& rule, const Frame& frame, const Box3& box) {
  const Vec3 sight = frame.toward_viewer();
  const double middle = box.center().dot(sight);
  const double depth = box.sizes().dot(sight.cwiseAbs());
  if (rule.distance && *rule.distance >= depth) {
    throw InputError("", "--section " + rule.view,
                     "the plane misses the part, which is " + figure(depth) + " deep in that view");
  }
  return {rule.distance ? middle + depth / 2 - *rule.distance : middle};
}

// The views that are asked for, without their lines.
Drawing pattern_for(const Part& part, const Request& request) {
  Drawing pattern;
  for (const auto& [name, frame] : request.views) pattern.views.push_back({name, frame});
  const auto named = [&](const std::string& flag, const std::string& name) -> View& {
    const auto view = std::ranges::find(pattern.views, name, &View::name);
    if (view != pattern.views.end()) return *view;
    throw InputError("", flag + " " + name, "no such view is drawn; --views names them");
  };
  const std::vector<io::HiddenLinesRule>& rules = request.reading.hidden_lines;
  for (const io::HiddenLinesRule& rule :
       std::ranges::reverse_view(rules)) {  // The first one prevails.
    if (rule.view != "*") {
      named("--hidden-lines", rule.view).hidden_lines = rule.hidden_lines;
      continue;
    }
    for (View& view : pattern.views) view.hidden_lines = rule.hidden_lines;
  }
  for (const io::SectionRule& rule : request.reading.sections) {
    View& view = named("--section", rule.view);
    view.cutting_planes = {plane_for(rule, view.frame, part.bounds())};
    // By convention a section has no hidden lines, unless they are asked for.
    const auto applies = [&](const auto& each) {
      return each.view == "*" || each.view == view.name;
    };
    if (std::ranges::none_of(rules, applies)) view.hidden_lines = HiddenLines::omitted;
  }
  return pattern;
}

}  // namespace

Verdict run_project(const Context& context) {
  const Request& request = context.request;
  const Part part = open_part(context.job.files.front().path, context);
  context.channel.doing("projecting");
  Drawing drawing = part.project_like(
      pattern_for(part, request),
      request.tangent_edges ? TangentEdges::drawn : TangentEdges::left_out, context.budget);
  drawing.unit = request.reading.unit.value_or(drawing.unit);
  deliver(format_drawing(drawing, request), context);
  return {Exit::yes, counted(drawing.views.size(), "view") + " drawn"};
}

}  // namespace wm::cli
