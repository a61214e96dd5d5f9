// From the lines of a view to marks: what each is, and whether it can be trusted.

#include <cmath>

#include "curved/sketch.hpp"

namespace wm::detail::curved {
namespace {

Mark ellipse_mark(const SpaceCurve& conic, const Curve& curve) {
  std::vector<Vec3> anchors;
  for (int i = 0; i <= 7; ++i) anchors.push_back(conic.at_share(i / 7.0));
  return {conic, curve.visibility, curve.source, !conic.is_circle(), anchors};
}

// SolidWorks saves a quarter of an upright ellipse as the arc through its ends and its middle.
std::optional<SpaceCurve> ellipse_behind(const SpaceCurve& arc, const Frame& frame,
                                         const Scale& scale) {
  const Vec2 way = frame.project(arc.end() - arc.start());
  const Vec2 sides = way.cwiseAbs();
  if (std::min(sides.minCoeff(), std::abs(sides.x() - sides.y())) < 100 * scale.tolerance)
    return std::nullopt;
  for (const Vec3& leg : {Vec3(way.x() * frame.u), Vec3(way.y() * frame.v)}) {
    const Vec3 centre = arc.start() + leg;
    const SpaceCurve quarter =
        SpaceCurve::conic(centre, -leg, arc.end() - centre, {0, full_turn / 4});
    if (arc.touches(quarter.at_share(0.5), scale.tolerance / 10)) return quarter;
  }
  return std::nullopt;
}

Mark mark_of(const Curve& curve, const Frame& frame, const Scale& scale) {
  const auto conic = [&](const Vec2& centre, const Vec2& major, double ratio, Range range) {
    return SpaceCurve::conic(placed(frame, centre), placed(frame, major),
                             ratio * placed(frame, {-major.y(), major.x()}), range);
  };
  if (const auto* arc = std::get_if<Arc>(&curve.shape)) {
    const SpaceCurve circle =
        conic(arc->centre, {arc->radius, 0}, 1, {arc->start, arc->start + arc->sweep});
    if (const auto ellipse = ellipse_behind(circle, frame, scale))
      return ellipse_mark(*ellipse, curve);
    return {circle, curve.visibility, curve.source};
  }
  if (const auto* arc = std::get_if<EllipticArc>(&curve.shape)) {
    return ellipse_mark(
        conic(arc->centre, arc->major, arc->ratio, {arc->start, arc->start + arc->sweep}), curve);
  }
  std::vector<Vec3> anchors;
  const auto& spline = std::get<Spline>(curve.shape);
  std::vector<double> knots(spline.knots.begin() + spline.degree,
                            spline.knots.end() - spline.degree);
  sort_unique(knots);
  for (const double knot : knots) {
    const double share = (knot - knots.front()) / (knots.back() - knots.front());
    anchors.push_back(placed(frame, point_at(curve.shape, share)));
  }
  std::vector<Vec3> points;
  for (const Vec2& point : flatten(curve.shape, scale.slack / 10)) {
    points.push_back(placed(frame, point));
  }
  return {SpaceCurve::polyline(points),
          curve.visibility,
          curve.source,
          true,
          anchors,
          std::make_shared<const CurveShape>(curve.shape)};
}

// Whether two lines are neighbouring chords of a curve that was saved as a polyline.
bool are_chords(const Line& a, const Line& b, const Scale& scale) {
  if (a.source.empty() || a.source != b.source || a.visibility != b.visibility ||
      (a.to - b.from).norm() > scale.tolerance) {
    return false;
  }
  constexpr double sharpest_turn = 0.7;  // In radians. A polyline that turns by more has a corner.
  const Vec2 first = a.to - a.from;
  const Vec2 second = b.to - b.from;
  const double turn = std::atan2(std::abs(cross(first, second)), first.dot(second));
  return turn < sharpest_turn &&
         turn * std::min(first.norm(), second.norm()) / 8 <= 2 * scale.slack;
}

// The corners of a polyline are on the curve that it stands for, and its chords are not.
SpaceCurve smooth_through(const std::vector<Vec3>& points) {
  const SpaceCurve chords = SpaceCurve::polyline(points);
  std::vector<Vec3> corners{chords.start()};
  for (const Span& span : chords.spans()) corners.push_back(span.control[3]);
  return chords.is_line() ? chords : SpaceCurve::through(corners, chords.knots());
}

// Whether a mark is too short to tell what curve it is a part of.
bool is_crumb(const Mark& mark, const Scale& scale) {
  const double length = mark.curve.length();
  if (mark.curve.is_line()) return length <= 8 * scale.slack;
  return mark.curve.is_circle() && length <= scale.size / 10 &&
         length * length / (8 * mark.curve.a().norm()) <= scale.slack;
}

// Whether a mark is a part of the same line or circle as another.
bool lies_on(const SpaceCurve& part, const SpaceCurve& whole, const Scale& scale) {
  if (!whole.is_line() && !whole.is_circle()) return false;
  const SpaceCurve carrier =
      whole.part(whole.is_line() ? Range{-scale.size, scale.size} : Range{0, full_turn});
  return std::ranges::all_of(std::array{0.0, 0.5, 1.0}, [&](double share) {
    return carrier.touches(part.at_share(share), scale.reach / 8);
  });
}

// A sine. Pieces of one curve that were each rounded to a line or an arc meet at less than this.
constexpr double widest_crumb_kink = 0.1;

// Whether one mark runs smoothly on into another, but not along the same line or circle.
bool bends_into(const SpaceCurve& a, const SpaceCurve& b, const Scale& scale) {
  for (const double s : {a.range().from, a.range().to}) {
    for (const double t : {b.range().from, b.range().to}) {
      if ((a.at(s) - b.at(t)).norm() <= scale.slack &&
          sine(a.tangent(s), b.tangent(t)) < widest_crumb_kink)
        return !lies_on(a, b, scale) && !lies_on(b, a, scale);
    }
  }
  return false;
}

// Hidden-line removal may break a curve into many pieces, each of which passes for a line or an
// arc. Surfaces behind those would be accidents.
void roughen_crumbs(std::vector<Mark>& marks, const Scale& scale) {
  std::vector<Box3> boxes;
  boxes.reserve(marks.size());
  for (const Mark& mark : marks) boxes.push_back(inflated(mark.curve.box(), scale.slack));
  const BoxTree tree(boxes);
  std::vector<Index> pieces;
  for (Index i = 0; i < marks.size(); ++i) {
    if (!is_crumb(marks[i], scale)) continue;
    const SpaceCurve& crumb = marks[i].curve;
    tree.overlapping(boxes[i], [&](Index j) {
      const SpaceCurve& other = marks[j].curve;
      const auto is_near = [&](double share) {
        return other.touches(crumb.at_share(share), scale.slack);
      };
      const bool overlays =
          !other.is_line() && other.length() > 2 * crumb.length() &&
          std::ranges::all_of(std::array{0.0, 0.5, 1.0}, is_near) &&
          sine(crumb.tangent(crumb.range().at(0.5)),
               other.tangent(other.closest(crumb.at_share(0.5)).t)) < widest_crumb_kink &&
          !lies_on(crumb, other, scale);
      if (overlays || (i != j && is_crumb(marks[j], scale) && bends_into(crumb, other, scale)))
        pieces.push_back(i);
    });
  }
  for (const Index i : pieces) marks[i].rough = true;
}

}  // namespace

std::vector<Mark> marks_of(const View& view, const Scale& scale) {
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < view.lines.size(); ++i) {
    const Line& line = view.lines[i];
    std::vector<Vec3> points{placed(view.frame, line.from), placed(view.frame, line.to)};
    while (i + 1 < view.lines.size() && are_chords(view.lines[i], view.lines[i + 1], scale)) {
      points.push_back(placed(view.frame, view.lines[++i].to));
    }
    const SpaceCurve chord = SpaceCurve::line(points.front(), points.back());
    if (std::ranges::all_of(points, [&](const Vec3& p) { return chord.touches(p, scale.reach); })) {
      marks.push_back({chord, line.visibility, line.source});
    } else {
      marks.push_back({smooth_through(points), line.visibility, line.source, true, points});
    }
  }
  for (const Curve& curve : view.curves) marks.push_back(mark_of(curve, view.frame, scale));
  std::erase_if(marks, [&](const Mark& mark) { return mark.curve.length() <= scale.reach; });
  if (scale.chords) roughen_crumbs(marks, scale);
  return marks;
}

}  // namespace wm::detail::curved
