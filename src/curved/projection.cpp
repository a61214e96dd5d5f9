#include "wm/cad/projection.hpp"

#include <cmath>

#include "curved/outline.hpp"
#include "curved/stretches.hpp"
#include "kernel/kernel.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::detail::curved {
namespace {

// The lines of a view, each drawn once: by the nearest curve that gives it.
std::vector<Mark> model_marks(const Model& model, const Frame& frame,
                              cad::TangentEdges tangent_edges, const Scale& scale) {
  const Vec3 sight = frame.toward_viewer();
  const Outline outline = model.outline(sight);
  const std::size_t count =
      tangent_edges == cad::TangentEdges::drawn ? outline.curves.size() : outline.required;
  // These images are exact, so nothing needs the slack of a drawn spline.
  Scale exact = scale;
  exact.slack = 2 * scale.reach;
  std::vector<Mark> images;
  std::vector<Index> owners;
  for (Index curve = 0; curve < count; ++curve) {
    for (const Image& image : images_of(outline.curves[curve], sight, exact)) {
      images.push_back({image.curve, Visibility::visible, "", image.rough});
      owners.push_back(curve);
    }
  }
  const Sketch sketch(frame, images, exact);
  std::vector<std::array<std::vector<Range>, 2>> parts(images.size());
  for (const Stretch& stretch : stretches_of(sketch, outline.curves)) {
    const auto first = std::ranges::find_if(
        stretch.sightings, [&](const Sighting& sighting) { return sighting.curve < count; });
    const Vec3 own = outline.curves[owners[stretch.mark]].at(stretch.range.at(off_centre));
    if (first == stretch.sightings.end() || first->curve != owners[stretch.mark] ||
        first->depth > own.dot(sight) + scale.slack) {
      continue;
    }
    const bool hidden =
        model.hides(own, sight) || stretch.sightings.front().depth > first->depth + scale.slack;
    std::vector<Range>& ranges = parts[stretch.mark][hidden ? 1 : 0];
    const SpaceCurve& image = images[stretch.mark].curve;
    if (!ranges.empty() &&
        (image.at(ranges.back().to) - image.at(stretch.range.from)).norm() <= 8 * scale.reach) {
      ranges.back().to = stretch.range.to;
    } else {
      ranges.push_back(stretch.range);
    }
  }
  std::vector<Mark> marks;
  for (Index i = 0; i < images.size(); ++i) {
    for (const Visibility visibility : {Visibility::visible, Visibility::hidden}) {
      for (const Range range : parts[i][visibility == Visibility::hidden ? 1 : 0]) {
        marks.push_back({images[i].curve.part(range), visibility, "", images[i].rough});
      }
    }
  }
  return marks;
}

CurveShape conic_shape(SpaceCurve curve, const Frame& frame) {
  if (cross(frame.project(curve.a()), frame.project(curve.b())) < 0) curve = curve.reversed();
  const Vec2 centre = frame.project(curve.origin());
  const Vec2 a = frame.project(curve.a());
  const Vec2 b = frame.project(curve.b());
  const Range range = curve.range();
  const double sweep = std::min(range.width(), full_turn);
  if (curve.is_circle()) return Arc{centre, a.norm(), std::atan2(a.y(), a.x()) + range.from, sweep};
  const double turn = std::atan2(2 * a.dot(b), a.dot(a) - b.dot(b)) / 2;
  const Vec2 major = std::cos(turn) * a + std::sin(turn) * b;
  return EllipticArc{centre, major, std::min(1.0, cross(a, b) / major.squaredNorm()),
                     range.from - turn, sweep};
}

CurveShape spline_shape(const SpaceCurve& curve, const Frame& frame) {
  Spline spline{.points = {frame.project(curve.start())},
                .knots = std::vector(4, curve.range().from)};
  for (const Span& span : curve.spans()) {
    for (int i = 1; i < 4; ++i) spline.points.push_back(frame.project(span.control[i]));
    spline.knots.insert(spline.knots.end(), 3, span.range.to);
  }
  spline.knots.push_back(curve.range().to);
  return spline;
}

View view_of(const std::vector<Mark>& marks, const Frame& frame, std::string name,
             const Scale& scale) {
  View view{.name = std::move(name), .frame = frame};
  for (const Mark& mark : marks) {
    const SpaceCurve& curve = mark.curve;
    if (!mark.rough && !curve.is_circle()) {
      view.lines.push_back(
          {frame.project(curve.start()), frame.project(curve.end()), mark.visibility});
    } else {
      const bool conic = curve.kind() == SpaceCurve::Kind::conic;
      view.curves.push_back(
          {conic ? conic_shape(curve, frame) : spline_shape(curve, frame), mark.visibility});
    }
  }
  return simplify_curves({{std::move(view)}, scale.tolerance}).views.front();
}

Scale scale_of(const cad::Solid& solid) {
  const Box3 box = solid.bounds();
  return {box.isEmpty() ? 1 : box.sizes().maxCoeff(), solid.tolerance()};
}

std::vector<View> views_of(const cad::Solid& solid, std::vector<View> views,
                           cad::TangentEdges tangent_edges, const Scale& scale) {
  cad::detail::guarded("projecting a solid", [&] {
    const auto model = Model::of(solid, scale);
    for (View& view : views) {
      view = view_of(model ? model_marks(*model, view.frame, tangent_edges, scale)
                           : kernel_marks(solid, view.frame, tangent_edges, scale),
                     view.frame, view.name, scale);
    }
  });
  return views;
}

}  // namespace
}  // namespace wm::detail::curved

namespace wm::cad {

View project(const Solid& solid, const Frame& frame, std::string name, TangentEdges tangent_edges) {
  namespace curved = wm::detail::curved;
  return curved::views_of(solid, {{std::move(name), frame}}, tangent_edges, curved::scale_of(solid))
      .front();
}

Drawing project(const Solid& solid, const std::vector<std::string>& views,
                TangentEdges tangent_edges) {
  namespace curved = wm::detail::curved;
  std::vector<View> empty;
  for (const std::string& name : views) {
    const auto frame = standard_frame(name);
    if (!frame) {
      throw InputError("", "", "'" + name + "' is not front, back, top, bottom, right or left");
    }
    empty.push_back({name, *frame});
  }
  const curved::Scale scale = curved::scale_of(solid);
  return {curved::views_of(solid, std::move(empty), tangent_edges, scale), scale.tolerance,
          solid.unit()};
}

}  // namespace wm::cad
