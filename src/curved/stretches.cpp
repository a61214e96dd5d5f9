#include "curved/stretches.hpp"

namespace wm::detail::curved {
namespace {

class Sighter {
public:
  Sighter(const Sketch& sketch, const std::vector<SpaceCurve>& curves, bool one_will_do)
      : sketch_(sketch), curves_(curves), one_will_do_(one_will_do) {
    std::vector<Box3> boxes;
    for (Index curve = 0; curve < curves.size(); ++curve) {
      for (Image& image : images_of(curves[curve], sketch.sight(), sketch.scale())) {
        boxes.push_back(inflated(image.curve.box(), sketch.allowance(image.rough)));
        images_.push_back(std::move(image));
        owners_.push_back(curve);
      }
    }
    tree_ = BoxTree(boxes);
  }

  void divide(Index index, std::vector<Stretch>& stretches) const {
    const Mark& mark = sketch_.marks()[index];
    std::vector<double> cuts = sketch_.junctions(index);
    tree_.overlapping(inflated(mark.curve.box(), sketch_.allowance(mark.rough)), [&](Index i) {
      for (const Vec3& end : {images_[i].curve.start(), images_[i].curve.end()}) {
        if (mark.curve.touches(end, sketch_.allowance(mark.rough || images_[i].rough))) {
          cuts.push_back(mark.curve.closest(end).t);
        }
      }
    });
    for (const Range range : divided(mark.curve.range(), cuts)) {
      const double length = range.width() * mark.curve.velocity(range.at(0.5)).norm();
      if (length <= 4 * sketch_.scale().reach) continue;
      Stretch stretch = judge(index, range, length);
      if (!stretch.sightings.empty() || !is_overrun(mark, range, length))
        stretches.push_back(std::move(stretch));
    }
  }

private:
  // Whether a stretch only runs on to a rough curve, whose place is uncertain.
  [[nodiscard]] bool is_overrun(const Mark& mark, Range range, double length) const {
    if (length > 3 * sketch_.scale().slack) return false;
    return std::ranges::any_of(std::array{range.from, range.to}, [&](double t) {
      return std::ranges::any_of(sketch_.marks_at(mark.curve.at(t), false),
                                 [&](Index other) { return sketch_.marks()[other].rough; });
    });
  }

  [[nodiscard]] Stretch judge(Index index, Range range, double length) const {
    const Mark& mark = sketch_.marks()[index];
    const Scale& scale = sketch_.scale();
    const Vec3 sample = mark.curve.at(range.at(off_centre));
    Stretch stretch{index, range, mark.visibility};
    bool rough = mark.rough;
    Box3 spread;
    const auto look_within = [&](double least) {
      const Box3 box = box_around(sample, sample, sketch_.allowance(mark.rough || scale.chords));
      tree_.overlapping(box, [&](Index i) {
        if (one_will_do_ && !stretch.sightings.empty()) return;
        const Image& image = images_[i];
        const bool loose = mark.rough || image.rough || sketch_.is_chord(index, image);
        if (!image.curve.touches(sample, std::max(least, sketch_.allowance(loose)))) return;
        const Vec3 point = curves_[owners_[i]].at(image.curve.closest(sample).t);
        stretch.sightings.push_back({owners_[i], point, point.dot(sketch_.sight())});
        spread.extend(across(point, sketch_.sight()));
        rough = rough || image.rough;
      });
    };
    look_within(0);
    if (stretch.sightings.empty() && scale.chords) {
      spread.extend(sample);
      look_within(Scale::widest_double * scale.slack);
    }
    std::ranges::sort(stretch.sightings, [](const Sighting& a, const Sighting& b) {
      return a.depth != b.depth ? a.depth > b.depth : a.curve < b.curve;
    });

    stretch.blurred = !spread.isEmpty() && spread.diagonal().norm() > 2 * scale.reach;
    const bool overdrawn = std::ranges::any_of(sketch_.marks_at(sample, rough), [&](Index other) {
      return sketch_.marks()[other].visibility == Visibility::visible;
    });
    // A CAD program places the change from visible to hidden only as well as it draws a spline.
    if (stretch.blurred || length < 4 * scale.slack ||
        (mark.visibility == Visibility::hidden && overdrawn)) {
      stretch.visibility = Visibility::unstated;
    }
    return stretch;
  }

  const Sketch& sketch_;
  const std::vector<SpaceCurve>& curves_;
  bool one_will_do_;
  std::vector<Image> images_;
  std::vector<Index> owners_;
  BoxTree tree_;
};

}  // namespace

std::vector<Stretch> stretches_of(const Sketch& sketch, const std::vector<SpaceCurve>& curves,
                                  bool one_will_do) {
  const Sighter sighter(sketch, curves, one_will_do);
  std::vector<Stretch> stretches;
  for (Index mark = 0; mark < sketch.marks().size(); ++mark) sighter.divide(mark, stretches);
  return stretches;
}

Coverage coverage_of(const Sketches& sketches, const std::vector<SpaceCurve>& curves) {
  Coverage coverage;
  for (const Sketch& sketch : sketches.views) {
    for (const Stretch& stretch : stretches_of(sketch, curves, true)) {
      ++coverage.stretches;
      coverage.bare += stretch.sightings.empty() ? 1 : 0;
    }
  }
  return coverage;
}

std::vector<Vec2> path_in(const Sketch& sketch, const SpaceCurve& curve, Range range) {
  std::vector<Vec2> path;
  for (const Vec3& point : curve.part(range).path(sketch.scale().slack)) {
    path.push_back(sketch.frame().project(point));
  }
  return path;
}

}  // namespace wm::detail::curved
