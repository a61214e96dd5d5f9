#include "curved/supports.hpp"

#include <cmath>

#include "curved/contacts.hpp"
#include "curved/crossings.hpp"
#include "curved/rolling.hpp"

namespace wm::detail::curved {
namespace {

// A sine. A fillet that meets an edge more squarely than this ends there.
constexpr double steepest_cliff = 0.9;
// Of the tolerance: the radius of the surface that stands for an edge.
constexpr double edge_radius = 1e-3;

// The parts of a curve that every view draws.
std::vector<SpaceCurve> drawn_parts(const SpaceCurve& curve, const std::vector<Sketch>& views) {
  std::vector<SpaceCurve> parts{curve};
  for (const Sketch& view : views) {
    std::vector<SpaceCurve> kept;
    for (const SpaceCurve& part : parts) {
      for (const Range range : view.drawn(part)) kept.push_back(part.part(range));
    }
    parts = std::move(kept);
  }
  std::erase_if(parts, [&](const SpaceCurve& part) {
    return part.length() <= 4 * views.front().scale().slack;
  });
  return parts;
}

// Whether a curve, moved off its face, may meet a spine. Moving a spline is slow, so this looks at
// a few points.
bool comes_near(const SpaceCurve& curve, const Carrier& face, double shift,
                const SpaceCurve& spine) {
  constexpr int steps = 12;
  if (curve.kind() != SpaceCurve::Kind::spline) return true;
  Vec3 last = Vec3::Zero();
  for (int i = 0; i <= steps; ++i) {
    const Vec3 point = curve.at_share(static_cast<double>(i) / steps);
    const Vec3 moved = point + shift * face.normal(point);
    if (i > 0 && spine.touches((moved + last) / 2, (moved - last).norm())) return true;
    last = moved;
  }
  return false;
}

}  // namespace

Supports::Supports(const Proposals& proposals)
    : scale_(proposals.scale()),
      surface_count_(proposals.surfaces().size()),
      surfaces_(proposals.surfaces().begin(), proposals.surfaces().end()),
      carriers_(proposals.carriers()),
      thresholds_(surface_count_) {
  for (const cad::Surface& surface : surfaces_)
    extents_.push_back(inflated(surface.extent, 4 * scale_.slack));
  tree_ = BoxTree(extents_);
}

void Supports::survey(const Proposals& proposals) {
  const std::vector<Vec3> no_seeds;
  for (Index a = 0; a < surface_count_; ++a) {
    proposals.budget().check();
    for (const Index b : near(extents_[a])) {
      if (b >= a) break;
      proposals.spend(Work::pair, carrier(a).cost() * carrier(b).cost());
      const Box3 box = extents_[a].intersection(extents_[b]);
      for (const SpaceCurve& curve : contacts(carrier(a), carrier(b), box, scale_, &no_seeds)) {
        proposals.spend(Work::rail);
        if (are_tangent(carrier(a), carrier(b), curve)) {
          if (carrier(a).is_plane() && carrier(b).is_plane()) continue;
          thresholds_[a].push_back({curve, b});
          thresholds_[b].push_back({curve, a});
        } else if ((curve.is_line() || curve.is_circle()) && !curve.is_rough()) {
          for (const SpaceCurve& part : drawn_parts(curve, proposals.views()))
            add_edge(part, {a, b});
        }
      }
    }
  }
  tree_ = BoxTree(extents_);
}

void Supports::add_edge(const SpaceCurve& curve, const std::array<Index, 2>& faces) {
  const auto known = std::ranges::find_if(edges_, [&](const SpaceCurve& edge) {
    return std::ranges::all_of(std::array{0.0, off_centre, 1.0}, [&](double share) {
      return edge.touches(curve.at_share(share), 2 * scale_.reach);
    });
  });
  const auto index = static_cast<Index>(surface_count_ + (known - edges_.begin()));
  if (known == edges_.end()) {
    const double radius = edge_radius * scale_.tolerance;
    const cad::SurfaceShape shape =
        curve.is_line() ? cad::SurfaceShape(cad::Cylinder{curve.start(), curve.a(), radius})
                        : cad::Torus{curve.origin(), curve.a().cross(curve.b()).normalized(),
                                     curve.a().norm(), radius};
    edges_.push_back(curve);
    surfaces_.push_back({shape, curve.box()});
    carriers_.emplace_back(shape, scale_);
    extents_.push_back(inflated(curve.box(), 4 * scale_.slack));
    thresholds_.emplace_back();
  }
  for (const Index face : faces) {
    if (std::ranges::count(thresholds_[index], face, &Threshold::other) > 0) continue;
    thresholds_[face].push_back({edges_[index - surface_count_], index});
    thresholds_[index].push_back({edges_[index - surface_count_], face});
  }
}

std::vector<Index> Supports::near(const Box3& box) const {
  std::vector<Index> found;
  tree_.overlapping(box, [&](Index i) { found.push_back(i); });
  std::ranges::sort(found);
  return found;
}

bool Supports::reaches(Index i, const Vec3& point) const {
  if (is_edge(i)) return edges_[i - surface_count_].touches(point, scale_.slack);
  const Carrier& surface = carriers_[i];
  if (!extents_[i].contains(point) || !surface.reaches(point)) return false;
  if (!surface.is_swept()) return true;
  const double t = surface.uv(point)[surface.is_turned() ? 1 : 0];
  const Range range = surface.section().curve->range();
  return std::abs(t - std::clamp(t, range.from, range.to)) * surface.section().speed(t) <=
         scale_.slack;
}

std::optional<Touch> Supports::touch_of(const Ball& ball, Index i, double play) const {
  const double distance = carriers_[i].distance(ball.centre);
  if (std::abs(std::abs(distance) - ball.radius) > play) return std::nullopt;
  const Vec3 side = -std::copysign(1.0, distance) * carriers_[i].normal(ball.centre);
  if (!reaches(i, ball.centre + std::abs(distance) * side)) return std::nullopt;
  return Touch{i, std::copysign(ball.radius, distance), side};
}

std::vector<double> Supports::stops_along(const SpaceCurve& spine, Index support,
                                          double offset) const {
  std::vector<double> found;
  const Box3 room = inflated(spine.box(), std::abs(offset) + scale_.slack);
  for (const Threshold& threshold : thresholds_[support]) {
    const auto& [curve, other] = threshold;
    if (!room.intersects(curve.box())) continue;
    const bool is_cliff = is_edge(support) || is_edge(other);
    // From an edge, the ball may go on to either side of each face.
    const Carrier& face = carriers_[is_edge(support) ? other : support];
    for (const double shift :
         is_edge(support) ? std::vector{offset, -offset} : std::vector{offset}) {
      if (!comes_near(curve, face, shift, spine)) continue;
      auto entry = lifted_.find({&threshold, shift});
      if (entry == lifted_.end()) {
        entry =
            lifted_.emplace(std::pair(&threshold, shift), offset_curve(curve, face, shift, scale_))
                .first;
      }
      const SpaceCurve& lifted = entry->second;
      if (lifted.length() <= scale_.reach) continue;
      for (const Crossing& at : crossings(spine, lifted, 2 * scale_.reach)) {
        const Vec3 contact = curve.at(curve.closest(spine.at(at.s)).t);
        if (at.sine > tangent_angle && (!is_cliff || at.sine < steepest_cliff) &&
            extents_[other].contains(contact))
          found.push_back(at.s);
      }
    }
  }
  return found;
}

}  // namespace wm::detail::curved
