#pragma once
// Solids for tests, made with the kernel's own primitives.

#include "wm/cad/solid.hpp"

namespace wm::test {

cad::Solid block(const Vec3& low, const Vec3& high);
/// A cylinder, or a cone if the radius at `to` is given.
cad::Solid rod(const Vec3& from, const Vec3& to, double radius, double end_radius = -1);
cad::Solid ball(const Vec3& centre, double radius);
cad::Solid ring(const Vec3& centre, const Vec3& axis, double major, double minor);

cad::Solid joined(const cad::Solid& a, const cad::Solid& b);
cad::Solid without(const cad::Solid& a, const cad::Solid& b);

}  // namespace wm::test
