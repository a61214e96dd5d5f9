#include "formats/drawing/sheet_plan.hpp"

#include <algorithm>
#include <array>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Where a standard view lies from the front view in third angle.
struct StandardPlace {
  const char* name;
  int axis;
  int sign;
};

constexpr std::array<StandardPlace, 6> standard_places{{{"front", 0, 0},
                                                        {"top", 1, 1},
                                                        {"bottom", 1, -1},
                                                        {"right", 0, 1},
                                                        {"left", 0, -1},
                                                        {"back", 0, 1}}};

bool shows(const View& view, const StandardPlace& place) {
  const Frame frame = *standard_frame(place.name);
  return view.frame.u.isApprox(frame.u, 1e-9) && view.frame.v.isApprox(frame.v, 1e-9);
}

const StandardPlace* place_of(const View& view) {
  return std::ranges::find_if(standard_places,
                              [&](const StandardPlace& place) { return shows(view, place); });
}

Box2 box_with_axes(const View& view) {
  Box2 box = bounds(view);
  for (const Shape& shape : shapes_of(view.centre_lines, view.centre_curves))
    box.extend(rough_bounds(shape));
  return box.isEmpty() ? Box2(Vec2(0, 0)) : box;
}

Vec2 end_of(const Shape& shape, bool last) {
  if (const auto* line = std::get_if<Straight>(&shape)) return last ? line->to : line->from;
  return point_at(std::get<CurveShape>(shape), last ? 1 : 0);
}

}  // namespace

std::vector<Eigen::Affine2d> place_views(const Drawing& drawing, Angle angle) {
  const std::size_t count = drawing.views.size();
  std::vector<Box2> boxes;
  double gap = 0;
  for (const View& view : drawing.views)
    gap = std::max(gap, 0.3 * boxes.emplace_back(box_with_axes(view)).sizes().maxCoeff());
  std::vector<std::optional<Vec2>> shifts(count);
  Box2 taken;
  const auto put = [&](std::size_t i, int axis, int sign) {
    Vec2 shift = Vec2::Zero();
    if (!taken.isEmpty()) {
      shift[axis] = sign > 0 ? taken.max()[axis] + gap - boxes[i].min()[axis]
                             : taken.min()[axis] - gap - boxes[i].max()[axis];
    }
    shifts[i] = shift;
    taken.extend(boxes[i].translated(shift));
  };
  // With another axis up, no frame is what its name suggests, and the names are the better guide.
  const auto front = std::ranges::find(drawing.views, "front", &View::name);
  const bool by_name = front != drawing.views.end() && !shows(*front, standard_places[0]) &&
                       std::ranges::any_of(drawing.views, [](const View& view) {
                         return place_of(view) == standard_places.end();
                       });
  for (const StandardPlace& place : standard_places) {
    const auto view = std::ranges::find_if(drawing.views, [&](const View& each) {
      return by_name ? each.name == place.name : shows(each, place);
    });
    if (view == drawing.views.end()) continue;
    const bool swapped = angle == Angle::first && place.name != std::string_view("back");
    put(static_cast<std::size_t>(view - drawing.views.begin()), place.axis,
        swapped ? -place.sign : place.sign);
  }
  std::vector<Eigen::Affine2d> maps;
  for (std::size_t i = 0; i < count; ++i) {
    if (!shifts[i]) put(i, 0, 1);
    maps.push_back(map_onto(*shifts[i], {1, 0}, {0, 1}));
  }
  return maps;
}

std::vector<SheetLayer> layers_of(const View& view, const std::string& name,
                                  const Eigen::Affine2d& map) {
  std::vector<SheetLayer> layers{
      {name + "-centre", LineKind::centre, shapes_of(view.centre_lines, view.centre_curves)},
      {name + "-hidden", LineKind::hidden, shapes_of(view.lines, view.curves, Visibility::hidden)},
      {name + "-unstated", LineKind::unstated,
       shapes_of(view.lines, view.curves, Visibility::unstated)},
      {name + "-visible", LineKind::visible,
       shapes_of(view.lines, view.curves, Visibility::visible)}};
  std::erase_if(layers, [](const SheetLayer& layer) { return layer.shapes.empty(); });
  for (SheetLayer& layer : layers) {
    for (Shape& shape : layer.shapes) shape = mapped(shape, map);
  }
  return layers;
}

SheetPlan plan_sheet(const Drawing& drawing, Angle angle) {
  validate(drawing);
  const std::vector<Eigen::Affine2d> maps = place_views(drawing, angle);
  SheetPlan plan;
  std::vector<const StandardPlace*> used;
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const View& view = drawing.views[i];
    const StandardPlace* place = place_of(view);
    if (place == standard_places.end() || std::ranges::count(used, place) > 0) {
      throw UnsupportedError(
          "", "the view " + excerpt(view.name),
          "a sheet holds each of the six standard views once, and no others; write JSON instead");
    }
    used.push_back(place);
    std::ranges::move(layers_of(view, place->name, maps[i]), std::back_inserter(plan.layers));
    for (const Hatch& hatch : view.hatches) plan.hatches.push_back(mapped(hatch, maps[i]));
    plan.box.extend(box_with_axes(view).translated(maps[i].translation()));
  }
  const double size = plan.box.sizes().maxCoeff() > 0 ? plan.box.sizes().maxCoeff() : 1;
  plan.dash = *parse_number(rounded(size / 80, 1));
  plan.box = {plan.box.min() - Vec2::Constant(4 * plan.dash),
              plan.box.max() + Vec2::Constant(4 * plan.dash)};
  return plan;
}

std::vector<double> pattern_for(LineKind kind, double dash) {
  if (kind == LineKind::hidden) return {dash, -dash / 2};
  if (kind == LineKind::centre) return {4 * dash, -dash / 2, dash / 2, -dash / 2};
  return {};
}

std::vector<std::vector<OutlineEdge>> loops_of(const Hatch& hatch) {
  std::vector<Shape> rest = shapes_of(hatch.lines, hatch.curves);
  std::ranges::reverse(rest);
  std::vector<std::vector<OutlineEdge>> loops;
  while (!rest.empty()) {
    std::vector<OutlineEdge>& loop = loops.emplace_back();
    loop.push_back({rest.back()});
    rest.pop_back();
    // The loop goes on for as long as some end is nearer than its own start.
    while (true) {
      const Vec2 tip = end_of(loop.back().shape, !loop.back().reversed);
      double nearest = (end_of(loop.front().shape, false) - tip).norm();
      std::optional<std::pair<std::size_t, bool>> next;
      for (std::size_t i = rest.size(); i-- > 0 && nearest > 0;) {
        for (const bool reversed : {false, true}) {
          const double distance = (end_of(rest[i], reversed) - tip).norm();
          if (distance < nearest) next = {i, reversed};
          nearest = std::min(nearest, distance);
        }
      }
      if (!next) break;
      loop.push_back({rest[next->first], next->second});
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(next->first));
    }
  }
  return loops;
}

}  // namespace wm::io::detail
