#include "io/layout/noise.hpp"

#include <algorithm>

#include "io/layout/keys.hpp"
#include "io/text.hpp"

namespace wm::io::detail {
namespace {

// To two digits, upwards, so that the figure in the note is the one in use.
double tidied(double value) {
  return *parse_number(rounded(1.05 * value, 2));
}

double widest_gap(const Traces& traces, double reach) {
  const TraceIndex index(traces);
  double widest = 0;
  for (const Trace* trace : traces) {
    for (const Vec2& end : trace->ends())
      widest = std::max(widest, index.gap(*trace, end, reach).value_or(0));
  }
  return widest;
}

// The last decimal place of the ends of the straight lines; 0 if they are not rounded.
double rounding_step(const Traces& traces, double finest) {
  for (double step = 1; step > finest; step /= 10) {
    const auto is_multiple = [&](const Vec2& point) {
      return std::hypot(std::remainder(point.x(), step), std::remainder(point.y(), step)) <=
             1e-3 * step;
    };
    const auto is_rounded = [&](const Trace* trace) {
      return trace->line() == nullptr || std::ranges::all_of(trace->path, is_multiple);
    };
    if (std::ranges::all_of(traces, is_rounded)) return step;
  }
  return 0;
}

// Whether two different coordinates of a view lie within this distance.
bool has_detail_within(const std::vector<NamedView>& views, double distance, double noise) {
  const auto close = [&](double a, double b) { return b - a > noise && b - a <= distance; };
  for (const NamedView& view : views) {
    for (const int axis : {0, 1}) {
      const std::vector<double> keys = keys_of(view.traces, axis, noise).needed;
      if (std::ranges::adjacent_find(keys, close) != keys.end()) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<ChosenTolerance> choose_tolerances(const std::vector<NamedView>& views, double mismatch,
                                               double reach) {
  Traces all;
  double size = 0;
  double noise = mismatch;
  for (const NamedView& view : views) {
    all.insert(all.end(), view.traces.begin(), view.traces.end());
    size = std::max(size, box_of(view.traces).diagonal().norm());
    noise = std::max(noise, widest_gap(view.traces, reach));
  }
  const double floor = std::max(1e-6 * size, 1e-14 * box_of(all).max().cwiseAbs().maxCoeff());
  // Each fault is measured to the nearest line, and the farthest point that must merge may well
  // lie twice as far.
  const ChosenTolerance measured =
      2.5 * noise > floor
          ? ChosenTolerance{tidied(2.5 * noise),
                            "because lines miss one another by up to " + rounded(noise, 2)}
          : ChosenTolerance{tidied(floor), "as the lines meet exactly"};

  // Rounding leaves no gaps, but it bends sloping faces.
  const double step = rounding_step(all, floor / 2);
  const auto slopes = [&](const Trace* trace) { return trace->box.sizes().minCoeff() > floor; };
  if (2 * step <= measured.value || step > reach || std::ranges::none_of(all, slopes))
    return {measured};
  const ChosenTolerance coarse{2 * step, "because the coordinates are rounded to " + rounded(step)};
  if (has_detail_within(views, 2 * coarse.value, measured.value)) return {measured, coarse};
  return {coarse, measured};
}

}  // namespace wm::io::detail
