#pragma once
// Curved parts to test with.

#include <functional>

#include "support/shapes.hpp"
#include "wm/cad/solid.hpp"
#include "wm/cad/surfaces.hpp"
#include "wm/drawing.hpp"

namespace wm::test {

/// A block of 60 by 40 by 20.
cad::Solid plate();

/// The tool for a slot with round ends in the plate's top, parallel to x.
cad::Solid slot(const Vec2& from, const Vec2& to, double radius, double floor);

/// With the edges rounded whose boxes are chosen.
cad::Solid filleted(const cad::Solid& solid, double radius,
                    const std::function<bool(const Box3&)>& chosen);

/// About an axis through the origin, by an angle in radians.
cad::Solid turned(const cad::Solid& solid, const Vec3& axis, double angle);

/// A sheet with two round corners, tilted so that every view shows them as ellipses or lines.
cad::Solid sloping_tab();

/// The plate with holes, slots, bosses and the like, some of which cross.
cad::Solid random_curved_part(Dice& dice);

/// A pattern for cad::project_like(): these standard views, without hidden lines.
Drawing outside_views(const std::vector<std::string>& names);

/// The place of a solid among the first 20 for a drawing, counted from 1; 0 if it is not there.
int rank_of(const cad::Solid& solid, const Drawing& drawing);
/// The same for its own three views.
int rank_of(const cad::Solid& solid);

/// Expects the first solid for its three views to be this one, once it has been through STEP. Gives
/// the surfaces that it was found on.
IdVector<SurfaceId, cad::Surface> expect_found_again(const cad::Solid& part);

}  // namespace wm::test
