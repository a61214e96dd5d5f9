#include "sheet/file_readings.hpp"

#include <algorithm>
#include <array>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/units.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::io::detail {
namespace {

// Few parts lie outside these sizes, in millimetres. Many files state a unit that nobody chose.
constexpr double smallest_usual_part = 0.5;
constexpr double largest_usual_part = 2500;

void map_view(View& view, const Eigen::Affine2d& map) {
  for (std::vector<Line>* lines : {&view.lines, &view.centre_lines}) {
    for (Line& line : *lines) line = {map * line.from, map * line.to, line.visibility, line.source};
  }
  for (std::vector<Curve>* curves : {&view.curves, &view.centre_curves}) {
    for (Curve& curve : *curves) curve.shape = transformed(curve.shape, map);
  }
}

// A view may have been set anywhere in its plane. The first to show an axis gives the part's place.
void centre_on_one_another(std::vector<View>& views) {
  std::array<std::optional<double>, 3> middles;
  for (View& view : views) {
    Vec2 shift = Vec2::Zero();
    for (const int k : {0, 1}) {
      const Vec3& along = k == 0 ? view.frame.u : view.frame.v;
      Eigen::Index axis = 0;
      if (along.cwiseAbs().maxCoeff(&axis) < 1) continue;
      const double own = bounds(view).center()[k];
      std::optional<double>& middle = middles[static_cast<std::size_t>(axis)];
      if (!middle) middle = along[axis] * own;
      shift[k] = along[axis] * *middle - own;
    }
    map_view(view, map_onto(shift, {1, 0}, {0, 1}));
  }
}

// The same lines in space, seen from the other side of their plane; false if that is shown too.
bool turn_round(Drawing& drawing, std::string_view name, const char* opposite) {
  const auto view = std::ranges::find(drawing.views, name, &View::name);
  if (view == drawing.views.end() || std::ranges::count(drawing.views, opposite, &View::name) > 0)
    return false;
  const Frame frame = *standard_frame(opposite);
  map_view(*view, map_onto({0, 0}, frame.project(view->frame.u), frame.project(view->frame.v)));
  view->name = opposite;
  view->frame = frame;
  return true;
}

}  // namespace

std::vector<Reading> readings_in_space(const Sheet& sheet, const ReadOptions& options) {
  Reading first{.drawing = {sheet.views, options.tolerance, options.unit.value_or(sheet.unit)},
                .set_aside = sheet.set_aside,
                .summary = "seen from the front, the right and above"};
  validate(first.drawing);
  centre_on_one_another(first.drawing.views);
  first.drawing = simplify_curves(std::move(first.drawing));
  if (!first.set_aside.empty())
    first.notes.push_back("Set aside: " + listed(first.set_aside) + ".");
  const auto has = [&](Visibility visibility) {
    return std::ranges::any_of(first.drawing.views, [&](const View& view) {
      return !shapes_of(view.lines, view.curves, visibility).empty();
    });
  };
  std::vector<Reading> readings{first};
  if (!has(Visibility::visible)) return readings;
  // Nothing in the file says from which side a plane is seen.
  for (const auto& [name, opposite] :
       {std::pair("right", "left"), {"top", "bottom"}, {"front", "back"}}) {
    for (std::size_t i = 0, count = readings.size(); i < count; ++i) {
      Reading other = readings[i];
      if (!turn_round(other.drawing, name, opposite)) continue;
      other.summary = (i == 0 ? "with" : other.summary + " and") + " a " + opposite + " view";
      other.rank = readings.size();
      readings.push_back(std::move(other));
    }
  }
  const bool unstated = options.continuous == Visibility::unstated;
  if (!unstated && (has(Visibility::hidden) || options.continuous)) return readings;
  first.summary = "visibility not stated";
  if (unstated) readings.clear();
  first.rank = readings.size();
  for (View& view : readings.emplace_back(std::move(first)).drawing.views) {
    for (Line& line : view.lines)
      line.visibility =
          line.visibility == Visibility::hidden ? line.visibility : Visibility::unstated;
    for (Curve& curve : view.curves)
      curve.visibility =
          curve.visibility == Visibility::hidden ? curve.visibility : Visibility::unstated;
  }
  return readings;
}

void add_remarks_of_file(const Sheet& sheet, const ReadOptions& options, Reading& reading) {
  reading.notes.insert(reading.notes.end(), sheet.notes.begin(), sheet.notes.end());
  reading.warnings.insert(reading.warnings.end(), sheet.warnings.begin(), sheet.warnings.end());
  const Unit unit = reading.drawing.unit;
  if (options.unit || unit == Unit::unknown || !sheet.paper.isEmpty()) return;
  double size = 0;
  for (const View& view : reading.drawing.views)
    size = std::max(size, bounds(view).sizes().maxCoeff());
  const double millimetres = size * millimetres_in(unit);
  if (millimetres >= smallest_usual_part && millimetres <= largest_usual_part) return;
  reading.warnings.push_back("By the file's unit the part is " + rounded(size, 4) + " " +
                             std::string(symbol(unit)) +
                             " long. If it was drawn in another unit, give that with --unit.");
}

}  // namespace wm::io::detail
