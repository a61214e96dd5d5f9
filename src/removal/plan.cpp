#include <BRepPrimAPI_MakeBox.hxx>
#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "removal/directions.hpp"
#include "removal/layers.hpp"
#include "removal/outline.hpp"
#include "wm/cad/removal.hpp"

namespace wm::cad {
namespace {

using detail::Pieces;

Vec3 unit_direction(const Vec3& direction, const std::string& place) {
  if (!direction.allFinite() || direction.isZero(0)) {
    throw InputError("", place, "a direction must be finite and not zero");
  }
  return direction.stableNormalized();
}

detail::Job make_job(const Solid& solid, const RemovalOptions& options) {
  const Box3 box = wm::detail::inflated(solid.bounds(), options.allowance);
  BRepPrimAPI_MakeBox block(detail::to_pnt(box.min()), detail::to_pnt(box.max()));
  detail::Cutter cutter(solid, options.budget);
  const double nudge = std::max(2 * cutter.resolution(), 1e-5 * solid.bounds().diagonal().norm());
  return {solid, Solid(block.Solid(), solid.tolerance(), solid.unit()),
          detail::RayCaster(solid.shape()), std::move(cutter), nudge};
}

class RemovalPlanner {
public:
  RemovalPlanner(const Solid& solid, const RemovalOptions& options)
      : job_(make_job(solid, options)),
        stock_box_(job_.stock.bounds()),
        waste_(job_.cutter.subtract(detail::solids_of(job_.stock.shape()),
                                    detail::solids_of(solid.shape()),
                                    stock_box_.volume() - solid.volume())),
        plan_{.stock = job_.stock} {}

  void work_from(const Vec3& direction) {
    const Frame frame = detail::frame_from(direction);
    detail::Division parts = detail::divide_by_shadow(job_, waste_, frame);
    std::vector<RemovalStep> steps;
    for (const Pieces& layer : detail::cut_into_layers(job_, std::move(parts.chosen), frame)) {
      steps.push_back(make_step(solid_of(layer), frame));
    }
    std::ranges::move(steps, std::back_inserter(plan_.steps));
    waste_ = std::move(parts.others);
    plan_.directions.push_back(direction);
  }

  // Uses the candidates, the best first, while there is waste. One from which the kernel fails
  // waits until another has made the waste simpler. Often it is then not needed.
  void work_from_all(const std::vector<Vec3>& candidates) {
    std::vector<Vec3> failed;
    std::string failure;
    while (!waste_.empty()) {
      std::vector<Vec3> untried = candidates;
      std::erase_if(untried, [&](const Vec3& candidate) {
        return detail::has_direction(plan_.directions, candidate) ||
               detail::has_direction(failed, candidate);
      });
      if (untried.empty() && !failed.empty()) throw GeometryError(failure);
      if (untried.empty()) return;
      const Vec3 direction = detail::best_direction(job_, waste_, untried);
      try {
        const std::size_t count = plan_.steps.size();
        detail::guarded("dividing the waste", [&] { work_from(direction); });
        if (plan_.steps.size() > count) failed.clear();
      } catch (const GeometryError& error) {
        failed.push_back(direction);
        failure = error.what();
      }
    }
  }

  void work_obliquely() { work_from_all(detail::oblique_directions(job_, waste_)); }

  RemovalPlan finish() && {
    plan_.unreachable = solid_of(waste_);
    double rest = stock_box_.volume() - plan_.unreachable.volume();
    for (const RemovalStep& step : plan_.steps) rest -= step.volume;
    const double error = std::abs(rest / job_.solid.volume() - 1);
    if (error > 1e-6) {
      detail::kernel_failed("planning the removal of stock",
                            "the steps miss the solid's volume by " +
                                io::detail::rounded(1e6 * error, 2) + " parts in a million");
    }
    return std::move(plan_);
  }

private:
  [[nodiscard]] Solid solid_of(const Pieces& pieces) const {
    return {detail::compound_of(pieces), job_.solid.tolerance(), job_.solid.unit()};
  }

  // Whether there was material at `point` when the present direction was started.
  [[nodiscard]] bool was_material(const Vec3& point) const {
    return stock_box_.contains(point) && std::ranges::all_of(plan_.directions, [&](const Vec3& up) {
             return job_.caster.hits(point, up);
           });
  }

  [[nodiscard]] Floor floor_at(const TopoDS_Face& face, const Vec3& up) const {
    const detail::Facing facing = detail::facing_of(face, up);
    if (!facing.down || !detail::is_floor(job_, face, up)) return Floor::through;
    if (facing.flat) return Floor::flat;
    return BRepAdaptor_Surface(face).GetType() == GeomAbs_Plane ? Floor::sloping : Floor::curved;
  }

  [[nodiscard]] bool opens_sideways(const TopoDS_Face& face, const Vec3& up) const {
    const detail::Facing facing = detail::facing_of(face, up);
    return !facing.up && !facing.down &&
           std::ranges::any_of(detail::sample_face(face, 4), [&](const detail::FacePoint& sample) {
             return !was_material(sample.point + job_.nudge * sample.normal);
           });
  }

  [[nodiscard]] RemovalStep make_step(const Solid& solid, const Frame& frame) const {
    const Box3 box = detail::bounds_in(frame, solid.shape());
    RemovalStep step{.frame = frame,
                     .top = box.max().z(),
                     .bottom = box.min().z(),
                     .floor = Floor::through,
                     .solid = solid,
                     .volume = solid.volume()};
    bool open = false;
    for (const TopoDS_Face& face : detail::faces_of(solid.shape())) {
      step.floor = std::max(step.floor, floor_at(face, step.direction()));
      open = open || opens_sideways(face, step.direction());
    }
    step.pocket = !open;
    step.outline = detail::outline_of(solid, frame, job_.cutter.resolution(), job_.cutter.budget());
    step.islands = std::ranges::count_if(
        step.outline, [](const Contour& contour) { return detail::enclosed_area(contour) < 0; });
    return step;
  }

  detail::Job job_;
  Box3 stock_box_;
  Pieces waste_;  // What has yet to be removed.
  RemovalPlan plan_;
};

}  // namespace

RemovalPlan plan_removal(const Solid& solid, const RemovalOptions& options) {
  if (solid.empty()) throw InputError("", "", "the solid is empty");
  if (!std::isfinite(options.allowance) || options.allowance < 0) {
    throw InputError("", "allowance", "must be zero or a positive number");
  }
  std::vector<Vec3> candidates = options.directions.value_or(std::vector<Vec3>());
  for (Vec3& direction : candidates) direction = unit_direction(direction, "directions");
  const auto base =
      options.base ? std::optional(unit_direction(*options.base, "base")) : std::nullopt;

  return detail::guarded("planning the removal of stock", [&] {
    options.budget.check();
    RemovalPlanner planner(solid, options);
    if (base) planner.work_from(*base);
    planner.work_from_all(options.directions ? candidates : detail::main_directions(solid));
    if (!options.directions) planner.work_obliquely();
    return std::move(planner).finish();
  });
}

}  // namespace wm::cad
