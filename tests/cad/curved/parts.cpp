#include "cad/curved/parts.hpp"

#include <gmock/gmock.h>

#include <BRepBuilderAPI_Transform.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>

#include "cad/solid/models.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/projection.hpp"
#include "wm/cad/reconstruct.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

int whole(Dice& dice, int low, int high) {
  return low + static_cast<int>(dice.below(high - low + 1));
}

// A feature about the point (x, y) of the plate, at most 9 from it.
cad::Solid with_feature(const cad::Solid& part, double x, double y, Dice& dice) {
  const double radius = 0.25 * whole(dice, 8, 18);
  const double floor = 0.5 * whole(dice, 8, 30);
  const auto upright = [&](double from, double to, double lower, double upper = -1) {
    return rod({x, y, from}, {x, y, to}, lower, upper);
  };
  const auto through = [&] { return without(part, upright(-1, 21, radius)); };
  switch (whole(dice, 0, 8)) {
    case 0:
      return through();
    case 1:
      return without(part,
                     joined(upright(floor, 21, radius), upright(floor - 2, floor, 0, radius)));
    case 2:
      return without(through(), upright(floor, 21, radius + 2));
    case 3:
      return without(through(), upright(18, 20, radius, radius + 2));
    case 4:
      return without(part, slot({x - 3, y}, {x + 3, y}, radius, floor));
    case 5:
      return joined(part, upright(20, 20 + floor, radius + 2, radius));
    case 6:
      return without(part, ball({x, y, 21}, radius + 2));
    case 7:
      return without(part, ring({x, y, 20}, Vec3::UnitZ(), radius + 2, 1.25));
    default:
      return without(through(), rod({x, y, 10}, {x, y < 20 ? -1.0 : 41.0, 10}, radius - 0.5));
  }
}

}  // namespace

cad::Solid plate() {
  return block({0, 0, 0}, {60, 40, 20});
}

cad::Solid slot(const Vec2& from, const Vec2& to, double radius, double floor) {
  const auto end = [&](const Vec2& p) {
    return rod({p.x(), p.y(), floor}, {p.x(), p.y(), 21}, radius);
  };
  return joined(joined(end(from), end(to)),
                block({from.x(), from.y() - radius, floor}, {to.x(), to.y() + radius, 21}));
}

cad::Solid filleted(const cad::Solid& solid, double radius,
                    const std::function<bool(const Box3&)>& chosen) {
  BRepFilletAPI_MakeFillet fillet(solid.shape());
  for (const TopoDS_Edge& edge : cad::detail::edges_of(solid.shape())) {
    if (chosen(cad::detail::bounds_of(edge))) fillet.Add(radius, edge);
  }
  return {fillet.Shape(), solid.tolerance(), solid.unit()};
}

cad::Solid turned(const cad::Solid& solid, const Vec3& axis, double angle) {
  gp_Trsf turn;
  turn.SetRotation(gp_Ax1(gp::Origin(), gp_Dir(axis.x(), axis.y(), axis.z())), angle);
  return {BRepBuilderAPI_Transform(solid.shape(), turn, true).Shape(), solid.tolerance(),
          solid.unit()};
}

cad::Solid sloping_tab() {
  const cad::Solid flat = filleted(block({0, 0, 0}, {60, 40, 6}), 5, [](const Box3& edge) {
    return edge.min().x() > 59 && edge.sizes().z() > 1;
  });
  return turned(flat, Vec3::UnitY(), -0.6);
}

cad::Solid random_curved_part(Dice& dice) {
  cad::Solid part = plate();
  if (whole(dice, 0, 1) == 1) {
    part = filleted(part, 0.5 * whole(dice, 2, 8),
                    [](const Box3& edge) { return edge.sizes().z() > 1; });
  }
  for (const double x : {10.5, 30.0, 49.5}) {
    part = with_feature(part, x + 0.25 * whole(dice, -3, 3), 0.5 * whole(dice, 22, 58), dice);
  }
  return part;
}

Drawing outside_views(const std::vector<std::string>& names) {
  Drawing pattern{.tolerance = 1e-5};
  for (const std::string& name : names) {
    pattern.views.push_back(
        {.name = name, .frame = *standard_frame(name), .hidden_lines = HiddenLines::omitted});
  }
  return pattern;
}

int rank_of(const cad::Solid& solid, const Drawing& drawing) {
  int rank = 0;
  for (const cad::Solid& found : cad::reconstruct(drawing, {.search = {.limit = 20}})) {
    ++rank;
    if (std::abs(found.volume() / solid.volume() - 1) < 1e-5 &&
        std::abs(found.area() / solid.area() - 1) < 1e-4)
      return rank;
  }
  return 0;
}

int rank_of(const cad::Solid& solid) {
  return rank_of(solid, cad::project(solid));
}

IdVector<SurfaceId, cad::Surface> expect_found_again(const cad::Solid& part) {
  const Drawing drawing = cad::project(part);
  Outcome outcome = solve(drawing);
  const Answer* first = outcome.next();
  if (first == nullptr || outcome.curved() == nullptr) {
    ADD_FAILURE() << "the curved route found no solid";
    return {};
  }
  const cad::Solid found = cad::parse_step(first->part.format(PartFormat::step));
  EXPECT_NEAR(found.volume() / part.volume(), 1, 1e-4);
  EXPECT_NEAR(found.area() / part.area(), 1, 1e-4);
  EXPECT_THAT(cad::check(found, drawing), testing::IsEmpty());
  return outcome.curved()->surfaces;
}

}  // namespace wm::test
