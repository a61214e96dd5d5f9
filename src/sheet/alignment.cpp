#include "sheet/alignment.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/text.hpp"
#include "sheet/hatching.hpp"
#include "sheet/keys.hpp"
#include "sheet/marked_cuts.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t fewest_shared_keys = 3;

// A view that shows one axis of space, and has its place along it.
struct AxisReference {
  Keys keys;
  std::string view;
  Vec2 sheet_direction = Vec2::Zero();
  double shift = 0;
  bool cut = false;
};

std::optional<Straight> clipped(const Straight& line, const Box2& box) {
  const Vec2 step = line.to - line.from;
  double from = 0;
  double to = 1;
  for (const int axis : {0, 1}) {
    const double low = box.min()[axis] - line.from[axis];
    const double high = box.max()[axis] - line.from[axis];
    if (step[axis] == 0) {
      if (low > 0 || high < 0) return std::nullopt;
      continue;
    }
    from = std::max(from, std::min(low / step[axis], high / step[axis]));
    to = std::min(to, std::max(low / step[axis], high / step[axis]));
  }
  if (from >= to) return std::nullopt;
  return Straight{line.from + from * step, line.from + to * step};
}

class Aligner {
public:
  Aligner(const std::vector<NamedView>& views, const SortedSheet& sheet)
      : views_(views), sheet_(sheet), placed_(views.size()) {
    result_.reading.drawing.views.resize(views.size());
    result_.reading.placements.resize(views.size());
    for (const NamedView& view : views) boxes_.push_back(box_of(view.traces));
    // An outside view shows the whole part, and a section needs the view with its cutting line.
    std::vector<std::size_t> order(views.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      const auto host =
          views[i].cutting_line != nullptr ? host_of(*views[i].cutting_line, views) : std::nullopt;
      return (is_cut(i) ? 1 : 0) + (host ? 1 : 0) + (host && is_cut(*host) ? 1 : 0);
    });
    for (const std::size_t i : order) place(i);
  }

  void add_slice(const Traces& traces, std::size_t number) {
    result_.reading.drawing.views.push_back(
        {"section " + std::to_string(number), *standard_frame("right")});
    result_.reading.placements.emplace_back();
    boxes_.push_back(box_of(traces));
    fill(boxes_.size() - 1, traces, map_onto(-box_of(traces).min(), {1, 0}, {0, 1}));
  }

  void add_hatching(std::size_t i, Traces traces, Tolerance tolerance) {
    View& view = result_.reading.drawing.views[i];
    // They stay in the view until its cutting plane is found.
    const bool unmarked =
        views_.size() > 1 && i < views_.size() && views_[i].cutting_line == nullptr;
    for (const Trace* border : sheet_.cut_borders) {
      if (!boxes_[i].contains(border->box.center())) continue;
      traces.push_back(border);
      if (unmarked)
        view.curves.push_back({transformed(std::get<CurveShape>(border->mark.shape), map_of(i)),
                               Visibility::visible, border->mark.source});
    }
    if (const auto hatch = hatch_filled_by(sheet_.strokes, traces, sheet_.centres, tolerance))
      result_.reading.drawing.views[i].hatches.push_back(mapped(*hatch, map_of(i)));
  }

  Alignment finish() {
    for (const Trace* centre : sheet_.centres) share_out(*centre);
    for (const Hatch& hatch : sheet_.hatches) share_out(hatch);
    for (const auto& [i, cut] : cuts_) apply_cut(cut, i, result_.reading, sheet_.tolerances.reach);
    return std::move(result_);
  }

private:
  [[nodiscard]] bool is_cut(std::size_t i) const { return sheet_.is_hatched(boxes_[i]); }

  [[nodiscard]] Eigen::Affine2d map_of(std::size_t i) const {
    return result_.reading.placements[i].inverse();
  }

  // A second view from one side is a section, and is called by its letter.
  [[nodiscard]] std::string name_of(std::size_t i) const {
    std::string side = side_seen_by(views_[i].frame);
    const auto is_beside = [&](const NamedView& other) {
      return side_seen_by(other.frame) == side;
    };
    if (std::ranges::none_of(std::span(views_).first(i), is_beside)) return side;
    const CuttingLine* line = views_[i].cutting_line;
    return "section " +
           (line == nullptr || line->letter.empty() ? std::to_string(i + 1) : line->letter);
  }

  void place(std::size_t i) {
    const NamedView& named = views_[i];
    std::vector<View>& views = result_.reading.drawing.views;
    const Frame frame = *standard_frame(side_seen_by(named.frame));
    views[i] = {name_of(i), frame};
    std::optional<MarkedCut> cut;
    if (named.cutting_line != nullptr) {
      const std::optional<std::size_t> host = host_of(*named.cutting_line, views_);
      if (host && placed_[*host])
        cut = cuts_
                  .emplace_back(i, marked_cut(*named.cutting_line, views[*host], map_of(*host),
                                              sheet_.tolerances.reach))
                  .second;
    }
    Vec3 shift = place_along(i, 0, cut);
    shift += place_along(i, 1, cut);
    fill(
        i, named.traces,
        map_onto(frame.project(shift), frame.project(named.frame.u), frame.project(named.frame.v)));
    placed_[i] = true;
  }

  // The shift in space that aligns one axis of the view with the views before it.
  Vec3 place_along(std::size_t i, int sheet_axis, const std::optional<MarkedCut>& cut) {
    const NamedView& view = views_[i];
    const Vec3& direction = sheet_axis == 0 ? view.frame.u : view.frame.v;
    Eigen::Index axis = 0;
    direction.cwiseAbs().maxCoeff(&axis);
    const double reach = sheet_.tolerances.reach;
    const Keys keys = keys_of(view.traces, sheet_axis, reach).moved(direction[axis], 0);
    AxisReference own{keys, result_.reading.drawing.views[i].name,
                      direction[axis] * Vec2::Unit(sheet_axis), -keys.low(), is_cut(i)};
    std::vector<AxisReference>& references = references_[axis];
    if (!references.empty()) {
      const AxisReference& first = references.front();
      const std::optional<double> start =
          cut ? start_of_section(*cut, view.frame.toward_viewer(), Vec3::Unit(axis), keys.extent(),
                                 result_.reading.drawing, reach)
              : std::nullopt;
      const std::optional<double> in_line = shift_in_line(own, references);
      const bool as_placed =
          own.cut && in_line && (!start || std::abs(*start - keys.low() - *in_line) <= reach);
      Match match = as_placed ? match_near(first.keys, keys, *in_line, reach)
                    : start   ? match_near(first.keys, keys, *start - keys.low(), reach)
                              : best_match(first.keys, keys, in_line, reach);
      // A section may share no corner with the other views, and then only its place tells.
      if (as_placed && match.matched < fewest_shared_keys)
        match = {*in_line, match.matched, match.total};
      own.shift = match.shift;
      result_.agreement += match.agreement();
      for (const double error : match.errors) result_.mismatches.push_back(std::abs(error));
      if (std::abs(keys.extent() - first.keys.extent()) > 2 * reach && !own.cut && !first.cut) {
        result_.reading.notes.push_back(std::string("The views disagree on the part's ") +
                                        std::array{"width", "depth", "height"}[axis] + ": " +
                                        rounded(first.keys.extent()) + " in the " + first.view +
                                        " view, " + rounded(keys.extent()) + " in the " + own.view +
                                        " view.");
      }
    }
    own.keys = keys.moved(1, own.shift);
    references.push_back(std::move(own));
    return references.back().shift * Vec3::Unit(axis);
  }

  // The shift of a view with which this one is in line on the sheet. A section must lie within it.
  [[nodiscard]] std::optional<double> shift_in_line(
      const AxisReference& own, const std::vector<AxisReference>& references) const {
    for (const AxisReference& other : references) {
      const double overhang = std::max(other.keys.low() - own.keys.low() - other.shift,
                                       own.keys.high() + other.shift - other.keys.high());
      const double allowed = std::max(0.0, own.keys.extent() - other.keys.extent());
      if (other.sheet_direction == own.sheet_direction &&
          (!own.cut || overhang <= allowed + sheet_.tolerances.reach))
        return other.shift;
    }
    return std::nullopt;
  }

  void fill(std::size_t i, const Traces& traces, const Eigen::Affine2d& map) {
    View& view = result_.reading.drawing.views[i];
    for (const Trace* trace : traces) {
      append(mapped(trace->mark.shape, map), visibility_of(trace->mark.kind), trace->mark.source,
             view.lines, view.curves);
    }
    result_.reading.placements[i] = map.inverse();
  }

  // One centre line may run through several views; each then gets its own stretch.
  void share_out(const Trace& centre) {
    std::vector<std::size_t> views;
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      const Box2 box = grown(boxes_[i], sheet_.tolerances.reach);
      const bool within = centre.line() != nullptr ? clipped(*centre.line(), box).has_value()
                                                   : box.contains(centre.box.center());
      if (within) views.push_back(i);
    }
    if (views.empty())
      set_aside(result_.reading.set_aside, "centre lines outside the views", {&centre});
    for (const std::size_t i : views) {
      Shape shape = centre.mark.shape;
      if (views.size() > 1 && centre.line() != nullptr) {
        shape = *clipped(*centre.line(), grown(boxes_[i], sheet_.tolerances.reach +
                                                              0.03 * boxes_[i].diagonal().norm()));
      }
      View& view = result_.reading.drawing.views[i];
      append(mapped(shape, map_of(i)), Visibility::unstated, centre.mark.source, view.centre_lines,
             view.centre_curves);
    }
  }

  void share_out(const Hatch& hatch) {
    Box2 box;
    for (const Shape& shape : shapes_of(hatch.lines, hatch.curves)) box.extend(rough_bounds(shape));
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      if (!boxes_[i].contains(box.center())) continue;
      result_.reading.drawing.views[i].hatches.push_back(mapped(hatch, map_of(i)));
      return;
    }
    ++entry_for(result_.reading.set_aside, "hatches outside the views").count;
  }

  const std::vector<NamedView>& views_;
  const SortedSheet& sheet_;
  Alignment result_;
  std::vector<bool> placed_;
  std::array<std::vector<AxisReference>, 3> references_;
  std::vector<std::pair<std::size_t, MarkedCut>> cuts_;
  std::vector<Box2> boxes_;
};

}  // namespace

Visibility visibility_of(LineKind kind) {
  if (kind == LineKind::visible) return Visibility::visible;
  return kind == LineKind::hidden ? Visibility::hidden : Visibility::unstated;
}

std::string side_seen_by(const Frame& frame) {
  for (const char* name : {"front", "back", "top", "bottom", "right", "left"}) {
    if (standard_frame(name)->toward_viewer().dot(frame.toward_viewer()) > 0.9) return name;
  }
  return "";
}

std::optional<std::size_t> host_of(const CuttingLine& line, const std::vector<NamedView>& views) {
  std::optional<std::size_t> host;
  double most = 0;
  for (std::size_t i = 0; i < views.size(); ++i) {
    const Box2 box = box_of(views[i].traces);
    double length = 0;
    for (std::size_t k = 1; k < line.path.size(); ++k) {
      if (const auto part = clipped({line.path[k - 1], line.path[k]}, box))
        length += (part->to - part->from).norm();
    }
    if (length > most) host = i;
    most = std::max(most, length);
  }
  return host;
}

Alignment align(const std::vector<NamedView>& views, const std::vector<Traces>& slices,
                const SortedSheet& sheet, std::optional<Tolerance> tolerance) {
  Aligner aligner(views, sheet);
  for (std::size_t i = 0; i < slices.size(); ++i) aligner.add_slice(slices[i], i + 1);
  for (std::size_t i = 0; tolerance && i < views.size() + slices.size(); ++i)
    aligner.add_hatching(i, i < views.size() ? views[i].traces : slices[i - views.size()],
                         *tolerance);
  return aligner.finish();
}

}  // namespace wm::io::detail
