#include "cad/curved/sketch.hpp"

#include <cmath>

#include "cad/curved/crossings.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {
namespace {

Mark ellipse_mark(const Track& track, const Curve& curve) {
  std::vector<Vec3> anchors;
  for (int i = 0; i <= 7; ++i) anchors.push_back(track.at_share(i / 7.0));
  return {track, curve.visibility, curve.source, !track.is_circle(), anchors};
}

// SolidWorks saves a quarter of an upright ellipse as the arc through its ends and its middle.
std::optional<Track> ellipse_behind(const Track& arc, const Frame& frame, const Scale& scale) {
  const Vec2 way = frame.project(arc.end() - arc.start());
  const Vec2 sides = way.cwiseAbs();
  if (std::min(sides.minCoeff(), std::abs(sides.x() - sides.y())) < 100 * scale.tolerance)
    return std::nullopt;
  for (const Vec3& leg : {Vec3(way.x() * frame.u), Vec3(way.y() * frame.v)}) {
    const Vec3 centre = arc.start() + leg;
    const Track quarter = Track::conic(centre, -leg, arc.end() - centre, {0, full_turn / 4});
    if (arc.touches(quarter.at_share(0.5), scale.tolerance / 10)) return quarter;
  }
  return std::nullopt;
}

Mark mark_of(const Curve& curve, const Frame& frame, const Scale& scale) {
  const auto conic = [&](const Vec2& centre, const Vec2& major, double ratio, Range range) {
    return Track::conic(placed(frame, centre), placed(frame, major),
                        ratio * placed(frame, {-major.y(), major.x()}), range);
  };
  if (const auto* arc = std::get_if<Arc>(&curve.shape)) {
    const Track track =
        conic(arc->centre, {arc->radius, 0}, 1, {arc->start, arc->start + arc->sweep});
    if (const auto ellipse = ellipse_behind(track, frame, scale))
      return ellipse_mark(*ellipse, curve);
    return {track, curve.visibility, curve.source};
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
  return {Track::polyline(points), curve.visibility, curve.source, true, anchors};
}

// Whether two lines are neighbouring chords of a curve that was saved as a polyline.
bool are_chords(const Line& a, const Line& b, const Scale& scale) {
  if (a.source.empty() || a.source != b.source || a.visibility != b.visibility ||
      (a.to - b.from).norm() > scale.tolerance) {
    return false;
  }
  const Vec2 first = a.to - a.from;
  const Vec2 second = b.to - b.from;
  const double turn = std::atan2(std::abs(cross(first, second)), first.dot(second));
  return turn < 0.7 && turn * std::min(first.norm(), second.norm()) / 8 <= 2 * scale.slack;
}

// The corners of a polyline are on the curve that it stands for, and its chords are not.
Track smooth_through(const std::vector<Vec3>& points) {
  std::vector<Span> spans = Track::polyline(points).spans();
  if (spans.size() < 2) return Track::polyline(points);
  const auto heading = [&](std::size_t i) { return spans[i].velocity(spans[i].range.from); };
  std::vector<Vec3> velocities(spans.size() + 1);
  for (std::size_t i = 1; i < spans.size(); ++i) {
    const double share = spans[i - 1].range.width() / (spans[i].range.to - spans[i - 1].range.from);
    velocities[i] = (1 - share) * heading(i - 1) + share * heading(i);
  }
  velocities.front() = 2 * heading(0) - velocities[1];
  velocities.back() = 2 * heading(spans.size() - 1) - velocities[spans.size() - 1];
  for (std::size_t i = 0; i < spans.size(); ++i) {
    spans[i] = Span(spans[i].range, spans[i].control[0], velocities[i], spans[i].control[3],
                    velocities[i + 1]);
  }
  return Track::spline(std::move(spans));
}

std::vector<Mark> marks_of(const View& view, const Scale& scale) {
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < view.lines.size(); ++i) {
    const Line& line = view.lines[i];
    std::vector<Vec3> points{placed(view.frame, line.from), placed(view.frame, line.to)};
    while (i + 1 < view.lines.size() && are_chords(view.lines[i], view.lines[i + 1], scale)) {
      points.push_back(placed(view.frame, view.lines[++i].to));
    }
    const Track chord = Track::line(points.front(), points.back());
    if (std::ranges::all_of(points, [&](const Vec3& p) { return chord.touches(p, scale.reach); })) {
      marks.push_back({chord, line.visibility, line.source});
    } else {
      marks.push_back({smooth_through(points), line.visibility, line.source, true, points});
    }
  }
  for (const Curve& curve : view.curves) marks.push_back(mark_of(curve, view.frame, scale));
  std::erase_if(marks, [&](const Mark& mark) { return mark.track.length() <= scale.reach; });
  return marks;
}

// The parameters at which the image of a spline stops and turns back.
std::vector<double> reversals(const Track& flat) {
  std::vector<double> found;
  for (const Span& span : flat.spans()) {
    const Vec3 heading = span.velocity(span.range.from);
    if (heading.dot(span.velocity(span.range.to)) > 0) continue;
    Range bracket = span.range;
    for (int round = 0; round < 30; ++round) {
      const double middle = bracket.at(0.5);
      (heading.dot(span.velocity(middle)) > 0 ? bracket.from : bracket.to) = middle;
    }
    found.push_back(bracket.to);
  }
  return found;
}

}  // namespace

std::vector<Image> images_of(const Track& track, const Vec3& sight, const Scale& scale) {
  const Track flat = track.flattened(sight);
  if (flat.box().diagonal().norm() <= scale.reach) return {};
  if (flat.is_line() || flat.is_circle()) return {{flat, false}};
  std::vector<double> turns;
  bool rough = true;
  if (flat.kind() == Track::Kind::spline) {
    turns = reversals(flat);
  } else {
    const Vec3& a = flat.a();
    const Vec3& b = flat.b();
    const double width = a.cross(b).norm() / std::sqrt(a.dot(a) + b.dot(b));
    if (width > scale.slack) return {{flat, true}};
    rough = width > scale.tolerance;
    const double first = std::atan2(2 * a.dot(b), a.dot(a) - b.dot(b)) / 2;
    const double half_turn = full_turn / 2;
    const int count = static_cast<int>(std::floor((flat.range().from - first) / half_turn));
    for (int i = 1; i <= 3; ++i) turns.push_back(first + (count + i) * half_turn);
  }
  std::vector<Image> images;
  for (const Range range : divided(flat.range(), turns))
    images.push_back({flat.part(range), rough});
  return images;
}

Sketch::Sketch(const View& view, const Scale& scale)
    : Sketch(view.frame, marks_of(view, scale), scale) {}

Sketch::Sketch(const Frame& frame, std::vector<Mark> marks, const Scale& scale)
    : frame_(frame),
      sight_(frame.toward_viewer().normalized()),
      scale_(scale),
      marks_(std::move(marks)) {
  std::vector<Box3> boxes;
  std::vector<Box3> ends;
  for (const Mark& mark : marks_) {
    const double margin = allowance(mark.rough);
    boxes.push_back(inflated(mark.track.box(), margin));
    ends.push_back(box_around(mark.track.start(), mark.track.start(), margin));
    ends.push_back(box_around(mark.track.end(), mark.track.end(), margin));
  }
  mark_tree_ = BoxTree(boxes);
  end_tree_ = BoxTree(ends);
  for (const Mark& mark : marks_) junctions_.push_back(ends_on({mark.track, mark.rough}));
  for (Index i = 0; i < marks_.size(); ++i) {
    mark_tree_.overlapping(boxes[i], [&](Index j) {
      if (j <= i) return;
      for (const Crossing& at : crossings(marks_[i].track, marks_[j].track, scale.reach)) {
        if (at.sine < tangent_angle) continue;
        junctions_[i].push_back(at.s);
        junctions_[j].push_back(at.t);
      }
    });
  }
}

std::vector<Index> Sketch::marks_at(const Vec3& point, bool rough) const {
  const Vec3 flat = across(point, sight_);
  std::vector<Index> found;
  mark_tree_.overlapping(box_around(flat, flat, allowance(rough)), [&](Index i) {
    if (marks_[i].track.touches(flat, allowance(rough || marks_[i].rough))) found.push_back(i);
  });
  return found;
}

bool Sketch::covers(const Vec3& point, bool rough) const {
  return !marks_at(point, rough).empty();
}

bool Sketch::is_chord(Index mark, const Image& image) const {
  const Track& line = marks_[mark].track;
  if (!scale_.chords || !line.is_line() || !image.track.is_circle()) return false;
  const auto gap = [&](double share) {
    return std::abs((line.at_share(share) - image.track.origin()).norm() - image.track.a().norm());
  };
  return std::max(gap(0), gap(1)) <= scale_.reach &&
         gap(0.5) <= std::min(scale_.slack, line.length() / 10);
}

std::vector<double> Sketch::ends_on(const Image& image) const {
  std::vector<double> found;
  end_tree_.overlapping(inflated(image.track.box(), allowance(image.rough)), [&](Index i) {
    const Mark& mark = marks_[i / 2];
    const Vec3& end = i % 2 == 0 ? mark.track.start() : mark.track.end();
    // An image may cross itself there.
    for (const double t : image.track.passes(end, allowance(image.rough || mark.rough)))
      found.push_back(t);
  });
  return found;
}

std::vector<Range> Sketch::drawn(const Track& track) const {
  const std::vector<Image> images = images_of(track, sight_, scale_);
  std::vector<Range> ranges;
  if (images.empty() && covers(track.start(), false)) ranges.push_back(track.range());
  for (const Image& image : images) {
    // Between two ends of marks, an image is drawn throughout or not at all.
    for (const Range range : divided(image.track.range(), ends_on(image))) {
      // CAD programs leave out the shortest pieces of a curve, and end silhouettes only roughly.
      const bool is_stub = range.width() * track.velocity(range.from).norm() <= scale_.slack;
      const bool covered =
          std::ranges::all_of(std::array{off_centre, 0.093, 0.889, 0.681}, [&](double share) {
            const Vec3 point = image.track.at(range.at(share));
            // A CAD program draws only one of two lines that nearly coincide.
            const auto stands_for = [&](Index mark) {
              return is_chord(mark, image) || marks_[mark].track.touches(point, scale_.slack / 16);
            };
            return covers(point, image.rough || is_stub) ||
                   (scale_.chords && std::ranges::any_of(marks_at(point, true), stands_for));
          });
      if (covered) append_range(ranges, range);
    }
  }
  return ranges;
}

bool Sketch::shows(const Track& track) const {
  double missing = track.range().width();
  for (const Range range : drawn(track)) missing -= range.width();
  return missing <= 1e-5 * track.range().width();
}

Sketches::Sketches(const Drawing& drawing, double slack) {
  validate(drawing);
  if (!(slack >= 1 && slack <= 40)) throw InputError("", "slack", "it must be from 1 to 40");
  double size = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (!box.isEmpty()) size = std::max(size, box.sizes().maxCoeff());
  }
  scale = Scale(size > 0 ? size : 1, tolerance_of(drawing), slack);
  for (const View& view : drawing.views) views.emplace_back(view, scale);
}

}  // namespace wm::detail::curved
