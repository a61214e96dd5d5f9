#include "curved/proposals.hpp"

#include "curved/smooth_curves.hpp"

#include <cmath>
#include <utility>

namespace wm::detail::curved {
namespace {

using Slabs = std::vector<std::pair<Vec3, Range>>;

void add_slabs(const Sketch& sketch, Slabs& slabs) {
  Box2 box(Vec2::Zero());
  if (!sketch.marks().empty()) box.setEmpty();
  for (const Mark& mark : sketch.marks()) {
    for (const Vec3& point : mark.curve.path(sketch.scale().slack))
      box.extend(sketch.frame().project(point));
  }
  slabs.emplace_back(sketch.frame().u, Range{box.min().x(), box.max().x()});
  slabs.emplace_back(sketch.frame().v, Range{box.min().y(), box.max().y()});
}

// Any three pairs of planes that confine the solid give a box.
std::optional<Box3> box_between(const Slabs& slabs, const Scale& scale) {
  std::optional<Box3> result;
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        Eigen::Matrix3d rows;
        rows << slabs[i].first.transpose(), slabs[j].first.transpose(), slabs[k].first.transpose();
        if (std::abs(rows.determinant()) < Scale::widest_parallel) continue;
        Box3 box;
        for (int corner = 0; corner < 8; ++corner) {
          box.extend(rows.inverse() * Vec3(slabs[i].second.at(corner & 1),
                                           slabs[j].second.at(corner >> 1 & 1),
                                           slabs[k].second.at(corner >> 2)));
        }
        box = inflated(box, box_margin * scale.slack);
        result = result ? result->intersection(box) : box;
      }
    }
  }
  return result;
}

// The part of a circle from its start to where `like` ends.
SpaceCurve arc_to(const SpaceCurve& circle, const SpaceCurve& like, const Scale& scale) {
  return like.is_closed(scale.reach) ? circle : circle.part({0, circle.closest(like.end()).t});
}

// A short arc says little about its centre, so it takes the circle of a longer one that it lies on.
void share_circles(std::vector<Mark>& longest_first, const Scale& scale) {
  std::vector<SpaceCurve> circles;
  for (Mark& mark : longest_first) {
    if (mark.rough || !mark.curve.is_circle()) continue;
    const SpaceCurve arc = mark.curve;
    const auto known = std::ranges::find_if(circles, [&](const SpaceCurve& circle) {
      return std::ranges::all_of(std::array{0.0, 0.3, 0.7, 1.0}, [&](double share) {
        return circle.touches(arc.at_share(share), scale.reach);
      });
    });
    if (known == circles.end()) {
      circles.push_back(arc.part({0, full_turn}));
      continue;
    }
    const Vec3 a = (arc.start() - known->origin()).normalized() * known->a().norm();
    const Vec3 b = arc.a().cross(arc.b()).normalized().cross(a);
    mark.curve = arc_to(SpaceCurve::conic(known->origin(), a, b), arc, scale);
  }
}

// CAD programs save some arcs as splines that are exact only at their knots.
Sketch with_arcs(const Sketch& sketch) {
  std::vector<Mark> marks = sketch.marks();
  for (const Mark& mark : sketch.marks()) {
    const auto fit = fit_cylinder(mark.anchors, sketch.sight(), sketch.scale());
    if (!fit) continue;
    const Vec3 a = (mark.curve.start() - fit->origin).normalized() * fit->radius;
    const double sense = a.cross(mark.anchors[1] - fit->origin).dot(sketch.sight());
    const SpaceCurve circle =
        SpaceCurve::conic(fit->origin, a, std::copysign(1.0, sense) * sketch.sight().cross(a));
    const SpaceCurve arc = arc_to(circle, mark.curve, sketch.scale());
    if (mark.curve.touches(arc.at_share(off_centre), sketch.scale().slack)) marks.push_back({arc});
  }
  std::ranges::stable_sort(marks, std::greater{},
                           [](const Mark& mark) { return mark.curve.length(); });
  share_circles(marks, sketch.scale());
  return {sketch.frame(), std::move(marks), sketch.scale(), sketch.scope()};
}

// A line that is level or upright within the tolerance is meant to be exactly so.
Vec3 direction_of(const SpaceCurve& line, const Sketch& sketch) {
  for (const Vec3& axis : {sketch.frame().u, sketch.frame().v}) {
    if (across(line.end() - line.start(), axis).norm() <= sketch.scale().tolerance) return axis;
  }
  return line.a();
}

// The longest come first, since they give the most exact directions and centres.
void propose_edge_on(Proposals& proposals) {
  std::vector<std::pair<const Sketch*, const SpaceCurve*>> curves;
  for (const Sketch& sketch : proposals.views()) {
    for (const Mark& mark : sketch.marks()) {
      const Role role = proposals.role_of(sketch, mark);
      if (!mark.rough && role != Role::meridian && role != Role::corner)
        curves.emplace_back(&sketch, &mark.curve);
    }
  }
  std::ranges::stable_sort(curves, std::greater{},
                           [](const auto& entry) { return entry.second->length(); });
  for (const auto& [sketch, curve] : curves) {
    const Box3 extent = proposals.behind(curve->box(), sketch->sight());
    if (curve->is_line()) {
      const Vec3 normal = sketch->sight().cross(direction_of(*curve, *sketch)).normalized();
      proposals.add(Plane{normal, normal.dot(curve->at_share(0.5))}, extent);
    } else {
      // The rest of the circle may be drawn by splines that are too short to be recognised.
      proposals.add(cad::Cylinder{curve->origin(), sketch->sight(), curve->a().norm()},
                    proposals.behind(curve->part({0, full_turn}).box(), sketch->sight()));
    }
  }
}

// Arcs of one radius in two views, about the images of one point.
void propose_spheres(Proposals& proposals, const Sketch& first, const Sketch& second) {
  const Vec3 drift = across(first.sight(), second.sight());
  if (drift.norm() < Scale::widest_parallel) return;
  for (const Mark& a : first.marks()) {
    if (a.rough || !a.curve.is_circle() || proposals.role_of(first, a) == Role::meridian) continue;
    const double radius = a.curve.a().norm();
    for (const Mark& b : second.marks()) {
      if (!b.curve.is_circle() || proposals.role_of(second, b) == Role::meridian ||
          std::abs(b.curve.a().norm() - radius) > proposals.scale().tolerance)
        continue;
      const Vec3 apart = b.curve.origin() - a.curve.origin();
      const Vec3 centre = a.curve.origin() + first.sight() * apart.dot(drift) / drift.dot(drift);
      if (across(centre - b.curve.origin(), second.sight()).norm() <= proposals.scale().tolerance) {
        proposals.add(cad::Sphere{centre, radius}, box_around(centre, centre, radius));
      }
    }
  }
}

}  // namespace

// A section or a partial view may leave out the widest part. Those count only in directions of
// which no whole view speaks, and then the widest of them does.
Box3 box_within(const Sketches& sketches) {
  Slabs whole;
  Slabs partial;
  for (const Sketch& sketch : sketches.views) {
    const Scope& scope = sketch.scope();
    add_slabs(sketch, scope.is_partial() || !scope.cutting_planes().empty() ? partial : whole);
  }
  if (const auto box = box_between(whole, sketches.scale)) return *box;
  const std::size_t certain = whole.size();
  for (const auto& [direction, range] : partial) {
    const auto known = std::ranges::find_if(whole, [&, &normal = direction](const auto& slab) {
      return sine(slab.first, normal) <= sketches.scale.parallel;
    });
    if (known == whole.end()) {
      whole.emplace_back(direction, range);
    } else if (known >= whole.begin() + certain) {
      const double sign = std::copysign(1.0, known->first.dot(direction));
      known->second = {std::min({known->second.from, sign * range.from, sign * range.to}),
                       std::max({known->second.to, sign * range.from, sign * range.to})};
    }
  }
  if (const auto box = box_between(whole, sketches.scale)) return *box;
  throw InputError("", "", "two views must look in different directions");
}

bool is_borne_out(const std::vector<Sketch>& views, const Vec3& point) {
  const Sketch* first = nullptr;
  bool is_placed = false;
  for (const Sketch& view : views) {
    const Verdict verdict = view.verdict(point, true);
    if (verdict == Verdict::ruled_out) return false;
    if (verdict != Verdict::drawn) continue;
    if (first == nullptr) first = &view;
    is_placed = is_placed || sine(first->sight(), view.sight()) > view.scale().parallel;
  }
  return is_placed;
}

Proposals::Proposals(const Sketches& sketches, const Budget& budget, Effort* effort)
    : scale_(sketches.scale), budget_(budget), effort_(effort), box_(box_within(sketches)) {
  for (const Sketch& sketch : sketches.views) views_.push_back(with_arcs(sketch));
}

void Proposals::explain_away(std::span<const Conflict> conflicts) {
  roles_ = roles_in(views_, conflicts);
  conflicts_.assign(conflicts.begin(), conflicts.end());
}

Box3 Proposals::swept(const Box3& flat, const Vec3& sight, Range depths) {
  return flat.translated(Vec3(depths.from * sight))
      .merged(flat.translated(Vec3(depths.to * sight)));
}

Box3 Proposals::behind(const Box3& flat, const Vec3& sight) const {
  return swept(flat, sight, range_along(box_, Vec3::Zero(), sight));
}

Box3 Proposals::around(const cad::Cylinder& cylinder) const {
  const Range length = range_along(box_, cylinder.origin, cylinder.axis);
  return box_around(cylinder.origin + length.from * cylinder.axis,
                    cylinder.origin + length.to * cylinder.axis, cylinder.radius);
}

void Proposals::add(const cad::SurfaceShape& shape, const Box3& extent, const Box3& evidence) {
  budget_.check();
  spend(Work::surface);
  const Box3 within = extent.intersection(box_);
  if (within.isEmpty()) return;
  const Carrier carrier(shape, scale());
  for (const SurfaceId id : surfaces_.ids()) {
    if (carrier.coincides(carriers_[id.index()], evidence)) {
      surfaces_[id].extent.extend(within);
      return;
    }
  }
  surfaces_.add({shape, within});
  carriers_.push_back(carrier);
}

void Proposals::add(const cad::Sweep& sweep, const cad::SurfaceShape& near, const Box3& extent) {
  const Box3 within = extent.intersection(box_);
  if (within.isEmpty()) return;
  const std::vector<SpaceCurve> profile = smooth_curves(sweep.profile, scale_);
  if (profile.size() != 1 || (profile[0].start() - profile[0].end()).norm() <= scale_.slack) return;
  carriers_.emplace_back(sweep, scale_);
  surfaces_.add({near, within, sweep});
}

void Proposals::add(const cad::Fillet& fillet) {
  // A part has a few dozen. With more than this, they are ghosts, and take seconds to rule out.
  constexpr std::ptrdiff_t most_fillets = 300;
  const auto is_pipe = [](const Carrier& surface) { return surface.pipe() != nullptr; };
  if (!is_usable(fillet) || std::ranges::count_if(carriers_, is_pipe) == most_fillets) return;
  const cad::Fillet::Station& middle = fillet.stations[fillet.stations.size() / 2];
  const Box3& extent = carriers_.emplace_back(fillet, scale_).pipe()->box();
  surfaces_.add({.shape = cad::Cylinder{middle.centre, middle.heading, fillet.radius},
                 .extent = extent,
                 .fillet = fillet});
}

void Proposals::confine(SurfaceId surface, const Box3& box) {
  const Box3 within = surfaces_[surface].extent.intersection(box);
  if (within.sizes().minCoeff() > scale_.reach) surfaces_[surface].extent = within;
}

void Proposals::remove(const std::vector<bool>& is_dropped) {
  const IdVector<SurfaceId, cad::Surface> surfaces = std::exchange(surfaces_, {});
  const std::vector<Carrier> carriers = std::exchange(carriers_, {});
  for (const SurfaceId id : surfaces.ids()) {
    if (is_dropped[id.index()]) continue;
    surfaces_.add(surfaces[id]);
    carriers_.push_back(carriers[id.index()]);
  }
}

void propose(Proposals& proposals, Breadth breadth, FreeForms more) {
  propose_edge_on(proposals);
  if (proposals.explains_away() && breadth != Breadth::edge_on) {
    for (const cad::Surface& surface : cylinders_from_widths(proposals.views()))
      proposals.add(surface.shape, surface.extent);
  }
  if (breadth == Breadth::turned) propose_about_axes(proposals);
  if (breadth < Breadth::all) return confine_to_corners(proposals);
  propose_oblique_planes(proposals);
  const std::vector<Sketch>& views = proposals.views();
  for (std::size_t i = 0; i < views.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) propose_spheres(proposals, views[i], views[j]);
  }
  propose_sweeps(proposals, more.sweeps || more.fillets);
  if (proposals.explains_away()) propose_about_axes(proposals);
  propose_sloping_axes(proposals);
  if (more.sweeps || more.fillets) propose_sloping_from_widths(proposals);
  propose_from_end_curves(proposals);
  drop_beaten_rivals(proposals);
  if (proposals.explains_away()) {
    propose_repeats(proposals);
    confine_to_corners(proposals);
  }
  if (more.sweeps) propose_from_traces(proposals);
  if (more.fillets) propose_fillets(proposals);
  const std::size_t known = proposals.surfaces().size();
  if (more.sweeps) propose_profiles(proposals);
  if (more.fillets && proposals.surfaces().size() > known) propose_fillets(proposals);
}

Profile::Profile(const SpaceCurve& curve, const Vec3& origin, const Vec3& aside, const Vec3& up) {
  const Frame frame{aside, up};
  from = frame.project(curve.start() - origin);
  to = frame.project(curve.end() - origin);
  for (int i = 0; i < 3; ++i) samples[i] = frame.project(curve.at_share(0.137 + 0.35 * i) - origin);
  section = {from, (to - from).normalized()};
  if (curve.is_circle())
    section = {.base = frame.project(curve.origin() - origin), .radius = curve.a().norm()};
  for (const Span& span : curve.spans()) {
    for (const Vec3& point : span.control) box.extend(frame.project(point - origin));
  }
}

Profile::Profile(const Section& whole, const Vec2& start, const Vec2& middle, const Vec2& end)
    : section(whole), from(start), to(end), samples{start, middle, end} {
  for (const Vec2& point : samples) box.extend(point);
}

Profile Profile::moved(double shift, double sign) const {
  const auto move = [&](const Vec2& point) { return Vec2(shift + sign * point.x(), point.y()); };
  Profile result = *this;
  result.section.base = move(section.base);
  result.section.direction.x() *= sign;
  result.from = move(from);
  result.to = move(to);
  for (Vec2& sample : result.samples) sample = move(sample);
  result.box = Box2(move(box.min())).extend(move(box.max()));
  return result;
}

std::optional<cad::SurfaceShape> turned_shape(const Profile& profile, const Vec3& origin,
                                              const Vec3& axis, const Scale& scale) {
  const Section& section = profile.section;
  if (profile.box.max().x() <= scale.slack) return std::nullopt;
  if (section.is_round()) {
    const Vec3 centre = origin + section.base.y() * axis;
    if (std::abs(section.base.x()) <= scale.tolerance) return cad::Sphere{centre, section.radius};
    if (section.base.x() + section.radius <= scale.slack) return std::nullopt;
    return cad::Torus{centre, axis, section.base.x(), section.radius};
  }
  const Vec2 way = profile.to - profile.from;
  if (std::abs(way.y()) <= scale.tolerance) return std::nullopt;
  if (std::abs(way.x()) <= scale.tolerance) return cad::Cylinder{origin, axis, profile.from.x()};
  const double slope = way.x() / way.y();
  return cad::Cone{origin + (profile.from.y() - profile.from.x() / slope) * axis,
                   std::copysign(1.0, slope) * axis, std::atan(std::abs(slope))};
}

cad::SurfaceShape extruded_shape(const Section& section, const SpaceCurve& line, const Vec3& up) {
  const Vec3 left = up.cross(line.a());
  const Vec3 base = line.start() + section.base.x() * left + section.base.y() * up;
  if (section.is_round()) return cad::Cylinder{base, line.a(), section.radius};
  const Vec3 normal = section.direction.y() * left - section.direction.x() * up;
  return Plane{normal, normal.dot(base)};
}

}  // namespace wm::detail::curved

namespace wm::cad {

IdVector<SurfaceId, Surface> propose_surfaces(const Drawing& drawing,
                                              const CurvedOptions& options) {
  namespace curved = wm::detail::curved;
  const curved::Sketches sketches(drawing, options.slack, options.repair);
  curved::Proposals proposals(sketches, options.budget);
  if (!sketches.is_complete() || options.repair) proposals.explain_away({});
  const curved::FreeForms more{options.sweeps, options.fillets};
  curved::propose(proposals, curved::Breadth::all,
                  proposals.explains_away() ? curved::FreeForms{} : more);
  return proposals.surfaces();
}

}  // namespace wm::cad
