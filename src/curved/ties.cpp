// The relations that a designer gives to faces.

#include "curved/terms.hpp"

namespace wm::detail::curved {
namespace {

using Kind = Carrier::Kind;

// Each relation gives how far two surfaces are from it within a box, or nothing if it does not
// apply to their kinds.
using Relation = std::optional<Errors> (*)(const Carrier&, const Carrier&, const Box3&);

Errors errors_of(const Vec3& three, double fourth = 0) {
  return {three.x(), three.y(), three.z(), fourth};
}

double span_of(const Box3& box) {
  return box.diagonal().norm();
}

bool has_axis(const Carrier& surface) {
  return surface.kind() != Kind::sphere && surface.pipe() == nullptr;
}

// Whether a ball sweeps it out, as it does any fillet.
bool is_canal(const Carrier& surface) {
  return surface.kind() == Kind::cylinder || surface.kind() == Kind::sphere ||
         surface.kind() == Kind::torus || surface.kind() == Kind::pipe;
}

Vec3 on_axis(const Carrier& surface, const Vec3& near) {
  return has_axis(surface) ? Vec3(near - across(near - surface.origin(), surface.axis()))
                           : surface.origin();
}

// A place of that ball, for a share from 0 to 1 of its path.
Vec3 ball_of(const Carrier& canal, const Box3& box, double share) {
  if (canal.pipe() != nullptr) return canal.pipe()->spine().at_share(share);
  if (canal.kind() == Kind::sphere) return canal.origin();
  if (canal.kind() == Kind::cylinder)
    return on_axis(canal, box.center()) + (share - 0.5) * span_of(box) * canal.axis();
  // Not from Carrier::x(), which jumps when a level axis is tilted.
  const Vec3 start = across(Vec3(0.31, 0.57, 0.76), canal.axis()).normalized();
  return canal.origin() +
         canal.section().base.x() * (Eigen::AngleAxisd(share * full_turn, canal.axis()) * start);
}

std::optional<Errors> parallel(const Carrier& a, const Carrier& b, const Box3& box) {
  if (!has_axis(a) || !has_axis(b)) return std::nullopt;
  return errors_of(span_of(box) * a.axis().cross(b.axis()));
}

std::optional<Errors> square(const Carrier& a, const Carrier& b, const Box3& box) {
  if (!has_axis(a) || !has_axis(b)) return std::nullopt;
  return Errors(span_of(box) * a.axis().dot(b.axis()), 0, 0, 0);
}

std::optional<Errors> coaxial(const Carrier& a, const Carrier& b, const Box3& box) {
  if (!a.is_turned() || !b.is_turned() || !has_axis(a)) return std::nullopt;
  const Vec3 place = on_axis(b, box.center());
  // Axes that only cross are as far from it as their angle says.
  return errors_of(place - on_axis(a, place),
                   has_axis(b) ? span_of(box) * (1 - std::abs(a.axis().dot(b.axis()))) : 0);
}

std::optional<Errors> equal_radii(const Carrier& a, const Carrier& b, const Box3& /*box*/) {
  if (!is_canal(a) || !is_canal(b)) return std::nullopt;
  return Errors(a.radius() - b.radius(), 0, 0, 0);
}

// The ball of `a` rolls on `b`.
std::optional<Errors> rolling(const Carrier& a, const Carrier& b, const Box3& box) {
  // A sphere touches most surfaces at one point only.
  if (!is_canal(a) || (a.kind() == Kind::sphere && !b.is_turned())) return std::nullopt;
  return Errors(0.125, 0.375, 0.625, 0.875).unaryExpr([&](double share) {
    return std::abs(b.distance(ball_of(a, box, share))) - a.radius();
  });
}

// A cone lies on a plane.
std::optional<Errors> resting(const Carrier& a, const Carrier& b, const Box3& box) {
  if (a.kind() != Kind::cone || !b.is_plane()) return std::nullopt;
  const double tilt = std::abs(a.axis().dot(b.axis())) - a.section().direction.x();
  return Errors(b.distance(a.origin()), span_of(box) * tilt, 0, 0);
}

// The ball of a torus runs on into a cylinder, or into a torus in the same plane.
std::optional<Errors> running_on(const Carrier& a, const Carrier& b, const Box3& box) {
  if (a.kind() != Kind::torus || (b.kind() != Kind::cylinder && b.kind() != Kind::torus))
    return std::nullopt;
  const bool is_straight = b.kind() == Kind::cylinder;
  const Vec3 offset = (is_straight ? on_axis(b, a.origin()) : b.origin()) - a.origin();
  const double gap =
      std::abs(offset.norm() - (is_straight ? 0 : b.section().base.x())) - a.section().base.x();
  const double cosine = a.axis().dot(b.axis());
  return Errors(gap, offset.dot(a.axis()), a.radius() - b.radius(),
                span_of(box) * (is_straight ? cosine : 1 - std::abs(cosine)));
}

constexpr std::array<Relation, 3> mutual_relations{parallel, square, equal_radii};
constexpr std::array<Relation, 4> directed_relations{coaxial, rolling, resting, running_on};

}  // namespace

std::vector<Term> ties_among(const std::vector<Carrier>& surfaces, const std::vector<Box3>& extents,
                             const Scale& scale) {
  std::vector<Term> ties;
  const auto consider = [&](Term tie) {
    if (tie.errors(surfaces[tie.a], surfaces[tie.b]).norm() <= scale.slack)
      ties.push_back(std::move(tie));
  };
  const auto relate = [&](Relation relation, Index a, Index b) {
    const Box3 box = extents[a].intersection(extents[b]);
    if (!relation(surfaces[a], surfaces[b], box)) return;
    consider({a, b, scale.tolerance, [relation, box](const Carrier& first, const Carrier& second) {
                return relation(first, second, box).value_or(Errors::Zero());
              }});
  };
  std::vector<Index> present;
  std::vector<Box3> boxes;
  for (Index i = 0; i < surfaces.size(); ++i) {
    if (extents[i].isEmpty()) continue;
    present.push_back(i);
    boxes.push_back(extents[i]);
  }
  const BoxTree tree(boxes);
  for (const Index a : present) {
    for (int i = 0; i < 3 && has_axis(surfaces[a]); ++i) {
      consider({a, a, scale.tolerance,
                [i, span = span_of(extents[a])](const Carrier& own, const Carrier&) {
                  return Errors(span * own.axis()[i], 0, 0, 0);
                }});
    }
    tree.overlapping(extents[a], [&](Index place) {
      const Index b = present[place];
      if (a == b) return;
      for (const Relation relation : directed_relations) relate(relation, a, b);
      if (a < b) return;
      for (const Relation relation : mutual_relations) relate(relation, a, b);
    });
  }
  return ties;
}

}  // namespace wm::detail::curved
