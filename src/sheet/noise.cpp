#include "sheet/noise.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/keys.hpp"

namespace wm::io::detail {
namespace {

// To two digits, upwards, so that the figure in the note is the one in use.
double tidied(double value) {
  return *parse_number(rounded(1.05 * value, 2));
}

// Splines and ellipses are often approximations, which says nothing about the lines and arcs.
void add_gaps(const Traces& traces, double reach, std::vector<double>& gaps) {
  const TraceIndex index(traces);
  const auto is_exact = [](const Trace* trace) {
    return trace->line() != nullptr || as_arc(trace->mark.shape) != nullptr;
  };
  for (const Trace* trace : traces) {
    for (const Vec2& end : trace->ends()) {
      if (!std::ranges::all_of(index.near(end, reach),
                               [&](Index i) { return is_exact(traces[i]); }))
        continue;
      if (const std::optional<double> gap = index.gap(*trace, end, reach)) gaps.push_back(*gap);
    }
  }
}

// The last decimal place of the lengths in the views; 0 if they are not rounded.
double rounding_step(const std::vector<NamedView>& views, double finest) {
  std::vector<double> lengths;
  for (const NamedView& view : views) {
    for (const Trace* trace : view.traces) {
      if (trace->line() != nullptr)
        lengths.insert(lengths.end(), {trace->box.sizes().x(), trace->box.sizes().y()});
    }
  }
  for (int decimals = 0; std::pow(0.1, decimals) > finest; ++decimals) {
    const double step = std::pow(10.0, -decimals);
    const auto is_multiple = [&](double length) {
      return std::abs(std::remainder(length, step)) <= 1e-3 * step;
    };
    if (std::ranges::all_of(lengths, is_multiple)) return step;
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

// Each fault is measured to the nearest line, and the farthest point that must merge may well lie
// twice as far.
ChosenTolerance covering(double noise, double margin = 2.5) {
  return {tidied(margin * noise), "because lines miss one another by up to " + rounded(noise, 2)};
}

}  // namespace

std::vector<ChosenTolerance> choose_tolerances(const std::vector<NamedView>& views,
                                               std::vector<double> mismatches, double reach) {
  Traces all;
  double size = 0;
  std::vector<double> gaps;
  for (const NamedView& view : views) {
    all.insert(all.end(), view.traces.begin(), view.traces.end());
    size = std::max(size, box_of(view.traces).diagonal().norm());
    add_gaps(view.traces, reach, gaps);
  }
  const double floor = std::max(1e-6 * size, 1e-14 * box_of(all).max().cwiseAbs().maxCoeff());
  double usual = 0;
  double worst = 0;
  for (std::vector<double>* faults : {&gaps, &mismatches}) {
    if (faults->empty()) continue;
    std::ranges::sort(*faults);
    usual = std::max(usual, (*faults)[faults->size() * 3 / 4]);
    worst = std::max(worst, faults->back());
  }
  // Noise is everywhere. A few faults far above it may be slips, or chance near small features.
  const double noise = worst <= 8 * usual ? worst : 4 * usual;
  const ChosenTolerance fine =
      2.5 * noise > floor ? covering(noise)
                          : ChosenTolerance{tidied(floor),
                                            2.5 * worst > floor ? "as nearly all lines meet exactly"
                                                                : "as the lines meet exactly",
                                            gaps.empty() || 2.5 * gaps.back() <= floor};
  ChosenTolerance coarse = covering(worst);
  // Rounding may leave no gaps, but it bends sloping faces.
  const double step = rounding_step(views, floor / 2);
  const auto slopes = [&](const Trace* trace) { return trace->box.sizes().minCoeff() > floor; };
  if (2 * step > coarse.value && step <= 3e-4 * size && std::ranges::any_of(all, slopes)) {
    coarse = {2 * step, "because the coordinates are rounded to " + rounded(step)};
  }
  if (coarse.value <= fine.value) {
    if (2.5 * noise <= floor) return {fine};
    // Small features call for less than the usual margin, and shallow slopes for more.
    return {fine, covering(noise, 1.2), covering(noise, 5)};
  }
  const bool curved =
      std::ranges::any_of(all, [](const Trace* trace) { return trace->line() == nullptr; });
  if (curved || has_detail_within(views, 2 * coarse.value, fine.value)) return {fine, coarse};
  return {coarse};
}

}  // namespace wm::io::detail
