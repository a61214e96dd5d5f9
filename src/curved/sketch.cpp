#include "curved/sketch.hpp"

#include <cmath>

#include "curved/crossings.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {
namespace {

// The parameters at which the image of a spline stops and turns back.
std::vector<double> reversals(const SpaceCurve& flat) {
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

std::vector<Image> images_of(const SpaceCurve& curve, const Vec3& sight, const Scale& scale) {
  const SpaceCurve flat = curve.flattened(sight);
  if (flat.box().diagonal().norm() <= scale.reach) return {};
  if (flat.is_line() || flat.is_circle()) return {{flat, curve.is_rough()}};
  std::vector<double> turns;
  bool rough = true;
  if (flat.kind() == SpaceCurve::Kind::spline) {
    turns = reversals(flat);
  } else {
    const Vec3& a = flat.a();
    const Vec3& b = flat.b();
    const double width = a.cross(b).norm() / std::sqrt(a.dot(a) + b.dot(b));
    if (width > scale.slack) return {{flat, true}};
    rough = curve.is_rough() || width > scale.tolerance;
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
    : Sketch(view.frame, marks_of(view, scale), scale, Scope(view, scale)) {}

Sketch::Sketch(const Frame& frame, std::vector<Mark> marks, const Scale& scale, Scope scope)
    : frame_(frame),
      sight_(frame.toward_viewer().normalized()),
      scale_(scale),
      scope_(std::move(scope)),
      marks_(std::move(marks)) {
  std::vector<Box3> boxes;
  std::vector<Box3> ends;
  for (const Mark& mark : marks_) {
    const double margin = allowance(mark.rough);
    boxes.push_back(inflated(mark.curve.box(), margin));
    ends.push_back(box_around(mark.curve.start(), mark.curve.start(), margin));
    ends.push_back(box_around(mark.curve.end(), mark.curve.end(), margin));
  }
  mark_tree_ = BoxTree(boxes);
  end_tree_ = BoxTree(ends);
  for (const Mark& mark : marks_) junctions_.push_back(ends_on({mark.curve, mark.rough}));
  for (Index i = 0; i < marks_.size(); ++i) {
    mark_tree_.overlapping(boxes[i], [&](Index j) {
      if (j <= i) return;
      for (const Crossing& at : crossings(marks_[i].curve, marks_[j].curve, scale.reach)) {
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
    if (marks_[i].curve.touches(flat, allowance(rough || marks_[i].rough))) found.push_back(i);
  });
  return found;
}

std::vector<Index> Sketch::marks_within(const Vec3& point, double distance) const {
  const Vec3 flat = across(point, sight_);
  std::vector<Index> found;
  mark_tree_.overlapping(box_around(flat, flat, distance), [&](Index i) {
    if (marks_[i].curve.touches(flat, distance)) found.push_back(i);
  });
  return found;
}

std::vector<Index> Sketch::marks_near(const Box3& box) const {
  std::vector<Index> found;
  mark_tree_.overlapping(box, [&](Index i) { found.push_back(i); });
  return found;
}

bool Sketch::covers(const Vec3& point, bool rough) const {
  const Vec3 flat = across(point, sight_);
  const Box3 near = box_around(flat, flat, allowance(rough));
  bool found = false;
  mark_tree_.search(
      [&](const Box3& box) { return !found && near.intersects(box); },
      [&](Index i) { found = marks_[i].curve.touches(flat, allowance(rough || marks_[i].rough)); });
  return found;
}

Verdict Sketch::verdict(const Vec3& point, bool rough) const {
  if (!scope_.speaks_of(point)) return Verdict::unknown;
  return covers(point, rough) ? Verdict::drawn : scope_.without_line(point);
}

bool Sketch::is_chord(Index mark, const Image& image) const {
  const SpaceCurve& line = marks_[mark].curve;
  if (!scale_.chords || !line.is_line() || !image.curve.is_circle()) return false;
  const auto gap = [&](double share) {
    return std::abs((line.at_share(share) - image.curve.origin()).norm() - image.curve.a().norm());
  };
  return std::max(gap(0), gap(1)) <= scale_.reach &&
         gap(0.5) <= std::min(scale_.slack, line.length() / 10);
}

std::vector<double> Sketch::ends_on(const Image& image) const {
  std::vector<double> found;
  end_tree_.overlapping(inflated(image.curve.box(), allowance(image.rough)), [&](Index i) {
    const Mark& mark = marks_[i / 2];
    const Vec3& end = i % 2 == 0 ? mark.curve.start() : mark.curve.end();
    // An image may cross itself there.
    for (const double t : image.curve.passes(end, allowance(image.rough || mark.rough)))
      found.push_back(t);
  });
  return found;
}

std::vector<double> Sketch::ends_along(const SpaceCurve& curve) const {
  return ends_on({curve.flattened(sight_), true});
}

std::vector<Range> Sketch::drawn(const SpaceCurve& curve, std::span<const double> cuts) const {
  const std::vector<Image> images = images_of(curve, sight_, scale_);
  std::vector<Range> ranges;
  if (images.empty() && covers(curve.start(), curve.is_rough() || curve.length() <= scale_.slack))
    ranges.push_back(curve.range());
  for (const Image& image : images) {
    // Between two ends of marks, an image is drawn throughout or not at all.
    std::vector<double> ends = ends_on(image);
    if (image.rough) ends.insert(ends.end(), cuts.begin(), cuts.end());
    for (const Range range : divided(image.curve.range(), std::move(ends))) {
      // CAD programs leave out the shortest pieces of a curve, and end silhouettes only roughly.
      const bool is_stub = range.width() * image.curve.velocity(range.at(0.5)).norm() <=
                           (image.curve.is_line() ? 2 : 1) * scale_.slack;
      const bool covered =
          std::ranges::all_of(std::array{off_centre, 0.093, 0.889, 0.681}, [&](double share) {
            const Vec3 point = image.curve.at(range.at(share));
            // A CAD program draws only one of two lines that nearly coincide.
            const auto stands_for = [&](Index mark) {
              return is_chord(mark, image) ||
                     marks_[mark].curve.touches(point, Scale::widest_double * scale_.slack);
            };
            return covers(point, image.rough || is_stub) ||
                   (scale_.chords && std::ranges::any_of(marks_at(point, true), stands_for));
          });
      if (!covered) continue;
      // With more slack, a piece that is left out between two drawn ones may be longer still.
      if (scale_.chords && !ranges.empty() && ranges.back().to >= image.curve.range().from &&
          (range.from - ranges.back().to) * image.curve.velocity(range.from).norm() <=
              Scale::longest_gap * scale_.slack)
        ranges.back().to = range.from;
      append_range(ranges, range);
    }
  }
  return ranges;
}

bool Sketch::shows(const SpaceCurve& curve) const {
  constexpr double rounding = 1e-5;  // Of the parameter's range.
  double missing = curve.range().width();
  for (const Range range : drawn(curve)) missing -= range.width();
  if (missing <= rounding * curve.range().width()) return true;
  // A rough image leaves a line that it has run beside only slowly, and silhouettes end roughly.
  const auto is_off = [&](double share) { return !covers(curve.at_share(share), true); };
  return scale_.chords && !curve.is_line() && !curve.is_circle() &&
         std::ranges::count_if(std::array{0.1, 0.25, off_centre, 0.6, 0.75, 0.9}, is_off) <= 1;
}

Sketches::Sketches(const Drawing& drawing, double slack, bool repair) : unit(drawing.unit) {
  validate(drawing);
  if (!(slack >= 1 && slack <= 40)) throw InputError("", "slack", "it must be from 1 to 40");
  double size = 0;
  for (const View& view : drawing.views) {
    const Box2 box = bounds(view);
    if (!box.isEmpty()) size = std::max(size, box.sizes().maxCoeff());
  }
  const double least = repair ? Scale::cell_tolerance * size : 0;
  scale = Scale(size > 0 ? size : 1, std::max(tolerance_of(drawing), least), slack);
  for (const View& view : drawing.views) views.emplace_back(view, scale);
}

bool Sketches::is_complete() const {
  return std::ranges::all_of(views, [](const Sketch& view) { return view.scope().is_complete(); });
}

}  // namespace wm::detail::curved
