#include "sheet/alignment.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "sheet/keys.hpp"

namespace wm::io::detail {
namespace {

// The first view that showed one axis of space.
struct AxisReference {
  Keys keys;
  std::string view;
  Vec2 sheet_direction = Vec2::Zero();
  double shift = 0;
};

Visibility visibility_of(LineKind kind) {
  if (kind == LineKind::visible) return Visibility::visible;
  return kind == LineKind::hidden ? Visibility::hidden : Visibility::unstated;
}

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
  explicit Aligner(const SortedSheet& sheet) : sheet_(sheet) {}

  void add_view(const NamedView& named) {
    const std::string name = side_seen_by(named.frame);
    const Frame frame = *standard_frame(name);
    Vec3 shift = Vec3::Zero();
    shift += place_along(named, name, 0);
    shift += place_along(named, name, 1);
    add({name, frame}, named.traces,
        map_onto(frame.project(shift), frame.project(named.frame.u), frame.project(named.frame.v)));
  }

  void add_section(const Traces& traces, std::size_t number) {
    add({"section " + std::to_string(number), *standard_frame("right")}, traces,
        map_onto(-box_of(traces).min(), {1, 0}, {0, 1}));
  }

  Alignment finish() {
    for (const Trace* centre : sheet_.centres) share_out(*centre);
    for (const Hatch& hatch : sheet_.hatches) share_out(hatch);
    return std::move(result_);
  }

private:
  // The shift in space that aligns one axis of the view with the views before it.
  Vec3 place_along(const NamedView& view, const std::string& name, int sheet_axis) {
    const Vec3& direction = sheet_axis == 0 ? view.frame.u : view.frame.v;
    Eigen::Index axis = 0;
    direction.cwiseAbs().maxCoeff(&axis);
    const double reach = sheet_.scale.reach;
    const Keys keys = keys_of(view.traces, sheet_axis, reach).moved(direction[axis], 0);
    const Vec2 sheet_direction = direction[axis] * Vec2::Unit(sheet_axis);
    std::optional<AxisReference>& reference = references_[axis];
    if (!reference) {
      reference = {keys.moved(1, -keys.low()), name, sheet_direction, -keys.low()};
      return reference->shift * Vec3::Unit(axis);
    }
    const bool parallel = reference->sheet_direction == sheet_direction;
    const Match match = best_match(
        reference->keys, keys, parallel ? std::optional(reference->shift) : std::nullopt, reach);
    result_.agreement += match.agreement();
    for (const double error : match.errors) result_.mismatches.push_back(std::abs(error));
    if (std::abs(keys.extent() - reference->keys.extent()) > 2 * reach) {
      result_.reading.notes.push_back(std::string("The views disagree on the part's ") +
                                      std::array{"width", "depth", "height"}[axis] + ": " +
                                      rounded(reference->keys.extent()) + " in the " +
                                      reference->view + " view, " + rounded(keys.extent()) +
                                      " in the " + name + " view.");
    }
    return match.shift * Vec3::Unit(axis);
  }

  void add(View view, const Traces& traces, const Eigen::Affine2d& map) {
    for (const Trace* trace : traces) {
      append(mapped(trace->mark.shape, map), visibility_of(trace->mark.kind), trace->mark.source,
             view.lines, view.curves);
    }
    result_.reading.drawing.views.push_back(std::move(view));
    result_.reading.placements.push_back(map.inverse());
    maps_.push_back(map);
    boxes_.push_back(box_of(traces));
  }

  // One centre line may run through several views; each then gets its own stretch.
  void share_out(const Trace& centre) {
    std::vector<std::size_t> views;
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      const Box2 box = grown(boxes_[i], sheet_.scale.reach);
      const bool within = centre.line() != nullptr ? clipped(*centre.line(), box).has_value()
                                                   : box.contains(centre.box.center());
      if (within) views.push_back(i);
    }
    if (views.empty())
      set_aside(result_.reading.set_aside, "centre lines outside the views", {&centre});
    for (const std::size_t i : views) {
      Shape shape = centre.mark.shape;
      if (views.size() > 1 && centre.line() != nullptr) {
        shape = *clipped(*centre.line(),
                         grown(boxes_[i], sheet_.scale.reach + 0.03 * boxes_[i].diagonal().norm()));
      }
      View& view = result_.reading.drawing.views[i];
      append(mapped(shape, maps_[i]), Visibility::unstated, centre.mark.source, view.centre_lines,
             view.centre_curves);
    }
  }

  void share_out(const Hatch& hatch) {
    Box2 box;
    for (const Shape& shape : shapes_of(hatch.lines, hatch.curves)) box.extend(rough_bounds(shape));
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      if (!boxes_[i].contains(box.center())) continue;
      result_.reading.drawing.views[i].hatches.push_back(mapped(hatch, maps_[i]));
      return;
    }
    ++entry_for(result_.reading.set_aside, "hatches outside the views").count;
  }

  const SortedSheet& sheet_;
  Alignment result_;
  std::array<std::optional<AxisReference>, 3> references_;
  std::vector<Eigen::Affine2d> maps_;
  std::vector<Box2> boxes_;
};

}  // namespace

std::string side_seen_by(const Frame& frame) {
  for (const char* name : {"front", "back", "top", "bottom", "right", "left"}) {
    if (standard_frame(name)->toward_viewer().dot(frame.toward_viewer()) > 0.9) return name;
  }
  return "";
}

Alignment align(const std::vector<NamedView>& views, const std::vector<Traces>& sections,
                const SortedSheet& sheet) {
  Aligner aligner(sheet);
  for (const NamedView& view : views) aligner.add_view(view);
  for (std::size_t i = 0; i < sections.size(); ++i) aligner.add_section(sections[i], i + 1);
  return aligner.finish();
}

}  // namespace wm::io::detail
