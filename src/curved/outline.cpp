#include "curved/outline.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <cmath>

#include "curved/contacts.hpp"
#include "curved/crossings.hpp"
#include "kernel/kernel.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved::forward {
namespace {

using cad::detail::to_vec3;

// A point inside the face's range of parameters.
Vec2 middle_of(const BRepAdaptor_Surface& surface) {
  return {std::lerp(surface.FirstUParameter(), surface.LastUParameter(), off_centre),
          std::lerp(surface.FirstVParameter(), surface.LastVParameter(), off_centre)};
}

Vec3 point_on(const BRepAdaptor_Surface& surface, const Vec2& uv) {
  return to_vec3(surface.Value(uv.x(), uv.y()));
}

// The torus whose circle has this centre and passes through `point`.
cad::SurfaceShape torus_through(const gp_Ax1& line, const Vec3& centre, double radius,
                                const Vec3& point, const Scale& scale) {
  const Vec3 axis = to_vec3(line.Direction());
  const Vec3 outward = across(centre - to_vec3(line.Location()), axis);
  const Vec3 foot = centre - outward;
  if (outward.norm() <= scale.tolerance) return cad::Sphere{foot, radius};
  cad::Torus torus{foot, axis, outward.norm(), radius};
  if (torus.major_radius < radius &&
      std::abs(Carrier(torus, scale).distance(point)) > scale.reach) {
    torus.major_radius *= -1;
  }
  return torus;
}

std::optional<cad::SurfaceShape> shape_of(const BRepAdaptor_Surface& surface, const Scale& scale) {
  const Vec3 point = point_on(surface, middle_of(surface));
  switch (surface.GetType()) {
    case GeomAbs_Plane: {
      const Vec3 normal = to_vec3(surface.Plane().Axis().Direction());
      return Plane{normal, normal.dot(point)};
    }
    case GeomAbs_Cylinder: {
      const gp_Cylinder cylinder = surface.Cylinder();
      return cad::Cylinder{to_vec3(cylinder.Location()), to_vec3(cylinder.Axis().Direction()),
                           cylinder.Radius()};
    }
    case GeomAbs_Cone: {
      const gp_Cone cone = surface.Cone();
      const Vec3 apex = to_vec3(cone.Apex());
      const Vec3 axis = to_vec3(cone.Axis().Direction());
      return cad::Cone{apex, axis.dot(point - apex) > 0 ? axis : -axis, std::abs(cone.SemiAngle())};
    }
    case GeomAbs_Sphere:
      return cad::Sphere{to_vec3(surface.Sphere().Location()), surface.Sphere().Radius()};
    case GeomAbs_Torus: {
      const gp_Torus torus = surface.Torus();
      const Vec3 centre =
          to_vec3(torus.Location()) + torus.MajorRadius() * to_vec3(torus.XAxis().Direction());
      return torus_through(torus.Axis(), centre, torus.MinorRadius(), point, scale);
    }
    case GeomAbs_SurfaceOfRevolution: {
      if (surface.BasisCurve()->GetType() != GeomAbs_Circle) return std::nullopt;
      const gp_Circ circle = surface.BasisCurve()->Circle();
      return torus_through(surface.AxeOfRevolution(), to_vec3(circle.Location()), circle.Radius(),
                           point, scale);
    }
    default:
      return std::nullopt;
  }
}

// A face whose profile is carried at right angles to its plane, or about a line in that plane.
std::optional<Carrier> swept_carrier(const BRepAdaptor_Surface& surface, const Scale& scale) {
  const bool straight = surface.GetType() == GeomAbs_SurfaceOfExtrusion;
  if (!straight && surface.GetType() != GeomAbs_SurfaceOfRevolution) return std::nullopt;
  const Range range = straight ? Range{surface.FirstUParameter(), surface.LastUParameter()}
                               : Range{surface.FirstVParameter(), surface.LastVParameter()};
  const SpaceCurve curve =
      curve_of(*surface.BasisCurve()->Trim(range.from, range.to, Precision::PConfusion()), scale);
  if (curve.is_line() || curve.is_closed(scale.slack)) return std::nullopt;
  cad::Sweep sweep{.origin = curve.start()};
  if (straight) {
    sweep.frame = frame_of(to_vec3(surface.Direction()));
  } else {
    const Vec3 axis = to_vec3(surface.AxeOfRevolution().Direction());
    sweep = {cad::Sweep::Path::round, to_vec3(surface.AxeOfRevolution().Location())};
    sweep.frame = {across(curve.at_share(off_centre) - sweep.origin, axis).normalized(), axis};
  }
  const SpaceCurve profile =
      curve.mapped(map_of_plane(sweep.origin, sweep.frame.u, sweep.frame.v).inverse());
  if (!lies_in(Plane{Vec3::UnitZ(), 0}, profile, scale.reach)) return std::nullopt;
  return Carrier(sweep, profile.flattened(Vec3::UnitZ()), scale);
}

std::optional<Carrier> carrier_of(const BRepAdaptor_Surface& kernel, const Scale& scale) {
  const auto shape = shape_of(kernel, scale);
  if (auto pipe = pipe_of(kernel, scale)) return pipe;
  if (!shape) return swept_carrier(kernel, scale);
  const auto* sphere = std::get_if<cad::Sphere>(&*shape);
  if (sphere == nullptr) return Carrier(*shape, scale);
  // As a torus without a hole, it keeps the kernel's poles.
  const gp_Ax1 axis = kernel.GetType() == GeomAbs_Sphere  ? kernel.Sphere().Position().Axis()
                      : kernel.GetType() == GeomAbs_Torus ? kernel.Torus().Axis()
                                                          : kernel.AxeOfRevolution();
  return Carrier(cad::Torus{sphere->centre, to_vec3(axis.Direction()), 0, sphere->radius}, scale);
}

// The surface of a face, and the map from the kernel's parameters to its own.
struct Chart {
  Carrier surface;
  Eigen::Affine2d map;  // Not for a pipe, whose points are located one by one.
  double outward = 1;   // The sign that makes its normal point out of the solid.
};

std::optional<Chart> chart_of(const TopoDS_Face& face, const Scale& scale) {
  const BRepAdaptor_Surface kernel(face);
  const std::optional<Carrier> surface = carrier_of(kernel, scale);
  if (!surface) return std::nullopt;
  Chart chart{*surface, Eigen::Affine2d::Identity()};
  const Vec2 middle = middle_of(kernel);
  if (surface->pipe() != nullptr) {
    gp_Pnt point;
    std::array<gp_Vec, 2> ways;
    kernel.D1(middle.x(), middle.y(), point, ways[0], ways[1]);
    const bool turned = to_vec3(ways[0].Crossed(ways[1])).dot(surface->normal(to_vec3(point))) < 0;
    chart.outward = turned == (face.Orientation() == TopAbs_REVERSED) ? 1 : -1;
    return chart;
  }
  const Vec2 image = chart.surface.uv(point_on(kernel, middle));
  const Vec2 steps(kernel.LastUParameter() - middle.x(), kernel.LastVParameter() - middle.y());
  for (int i = 0; i < 2; ++i) {
    const Vec3 point = point_on(kernel, middle + steps[i] / 4 * Vec2::Unit(i));
    if (std::abs(chart.surface.distance(point)) > scale.reach) return std::nullopt;
    chart.map.linear().col(i) = (chart.surface.uv(point, image) - image) * 4 / steps[i];
  }
  chart.map.translation() = image - chart.map.linear() * middle;
  const bool turned = chart.map.linear().determinant() < 0;
  chart.outward = turned == (face.Orientation() == TopAbs_REVERSED) ? 1 : -1;
  return chart;
}

Polygon polygon_of(const TopoDS_Wire& wire, const TopoDS_Face& face, const Chart& chart,
                   const Scale& scale) {
  Polygon polygon;
  for (BRepTools_WireExplorer edges(wire, face); edges.More(); edges.Next()) {
    const TopoDS_Edge& edge = edges.Current();
    if (chart.surface.pipe() != nullptr) {
      if (BRep_Tool::Degenerated(edge)) continue;
      std::vector<Vec3> points = curve_of(BRepAdaptor_Curve(edge), scale).path(scale.deviation);
      if (edge.Orientation() == TopAbs_REVERSED) std::ranges::reverse(points);
      for (const Vec3& point : points) polygon.push_back(chart.surface.uv(point));
      continue;
    }
    const BRepAdaptor_Curve2d curve(edge, face);
    std::vector<double> parameters{curve.FirstParameter(), curve.LastParameter()};
    if (curve.GetType() != GeomAbs_Line && !BRep_Tool::Degenerated(edge)) {
      const Range range{parameters[0], parameters[1]};
      const std::size_t count =
          curve_of(BRepAdaptor_Curve(edge), scale).samples(scale.deviation).size();
      parameters.clear();
      for (std::size_t i = 0; i < count; ++i) parameters.push_back(range.at(i / (count - 1.0)));
    }
    if (edge.Orientation() == TopAbs_REVERSED) std::ranges::reverse(parameters);
    for (const double t : parameters) {
      const gp_Pnt2d point = curve.Value(t);
      polygon.push_back(chart.map * Vec2(point.X(), point.Y()));
    }
  }
  return polygon;
}

void add_spans(const Adaptor3d_Curve& curve, Range range, double error, int depth,
               std::vector<Span>& spans) {
  std::array<gp_Pnt, 2> points;
  std::array<gp_Vec, 2> speeds;
  curve.D1(range.from, points[0], speeds[0]);
  curve.D1(range.to, points[1], speeds[1]);
  const Span span(range, to_vec3(points[0]), to_vec3(speeds[0]), to_vec3(points[1]),
                  to_vec3(speeds[1]));
  const auto strays = [&](double share) {
    return (span.at(range.at(share)) - to_vec3(curve.Value(range.at(share)))).norm() > error;
  };
  constexpr double most_bulge = 0.08;  // Of the chord. Past it, three samples may miss the error.
  const bool bent = span.bulge > most_bulge * (span.control[3] - span.control[0]).norm();
  if (depth == 0 || !(bent || strays(0.3) || strays(0.5) || strays(0.7))) {
    spans.push_back(span);
    return;
  }
  add_spans(curve, {range.from, range.at(0.5)}, error, depth - 1, spans);
  add_spans(curve, {range.at(0.5), range.to}, error, depth - 1, spans);
}

}  // namespace

SpaceCurve curve_of(const Adaptor3d_Curve& curve, const Scale& scale) {
  const Range range{curve.FirstParameter(), curve.LastParameter()};
  const auto conic = [&](const gp_Ax2& frame, double major, double minor) {
    return SpaceCurve::conic(to_vec3(frame.Location()), major * to_vec3(frame.XDirection()),
                             minor * to_vec3(frame.YDirection()), range);
  };
  if (curve.GetType() == GeomAbs_Line) {
    return SpaceCurve::line(to_vec3(curve.Value(range.from)), to_vec3(curve.Value(range.to)));
  }
  if (curve.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = curve.Circle();
    return conic(circle.Position(), circle.Radius(), circle.Radius());
  }
  if (curve.GetType() == GeomAbs_Ellipse) {
    const gp_Elips ellipse = curve.Ellipse();
    return conic(ellipse.Position(), ellipse.MajorRadius(), ellipse.MinorRadius());
  }
  std::vector<Span> spans;
  TColStd_Array1OfReal knots(1, curve.NbIntervals(GeomAbs_C2) + 1);
  curve.Intervals(knots, GeomAbs_C2);
  for (const Range part : divided(range, {knots.begin(), knots.end()}))
    add_spans(curve, part, scale.tolerance / 2, 9, spans);
  return SpaceCurve::spline(std::move(spans));
}

std::unique_ptr<Model> Model::of(const cad::Solid& solid, const Scale& scale,
                                 const Budget& budget) {
  auto model = std::make_unique<Model>();
  model->scale_ = scale;
  const std::vector<TopoDS_Face> faces = cad::detail::faces_of(solid.shape());
  model->surfaces_.reserve(faces.size());  // The patches point into it.
  TopTools_IndexedMapOfShape known;
  for (Index index = 0; index < faces.size(); ++index) {
    budget.check();
    const auto chart = chart_of(faces[index], scale);
    if (!chart) return nullptr;
    const TopoDS_Face face = TopoDS::Face(faces[index].Oriented(TopAbs_FORWARD));
    std::vector<Index> rim;
    Box3 box;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (BRep_Tool::Degenerated(edge)) continue;
      rim.push_back(known.Add(edge) - 1);
      if (rim.back() == model->edges_.size()) {
        model->edges_.push_back({curve_of(BRepAdaptor_Curve(edge), scale)});
      }
      model->edges_[rim.back()].uses.push_back(
          {index, edge.Orientation() == faces[index].Orientation()});
      box.extend(model->edges_[rim.back()].curve.box());
    }
    std::vector<Polygon> loops;
    for (TopExp_Explorer wires(face, TopAbs_WIRE); wires.More(); wires.Next()) {
      loops.push_back(polygon_of(TopoDS::Wire(wires.Current()), face, *chart, scale));
    }
    model->faces_.push_back({Patch(model->surfaces_.emplace_back(chart->surface), loops, box),
                             std::move(rim), chart->outward});
  }
  model->prepare();
  return model;
}

void Model::prepare() {
  for (Edge& edge : edges_) {
    const auto is_swept = [&](const Use& use) { return surfaces_[use.face].is_swept(); };
    edge.curve = std::move(edge.curve).roughened(std::ranges::any_of(edge.uses, is_swept));
    if (edge.uses.size() != 2) continue;
    const Index a = edge.uses[0].face;
    const Index b = edge.uses[1].face;
    const Vec3 point = edge.curve.at_share(off_centre);
    edge.smooth = are_tangent(surfaces_[a], surfaces_[b], edge.curve) &&
                  outward(a, point).dot(outward(b, point)) > 0;
    edge.seam = edge.smooth && surfaces_[a].coincides(surfaces_[b], faces_[a].patch.box());
  }
  // The edges of a model from elsewhere lie only roughly on their faces.
  for (const Edge& edge : edges_) {
    for (const Use& use : edge.uses) {
      for (const double share : {0.13, 0.29, off_centre, 0.62, 0.83}) {
        const double gap = std::abs(surfaces_[use.face].distance(edge.curve.at_share(share)));
        scale_.reach = std::max(scale_.reach, std::min(gap, scale_.slack));
      }
    }
  }
  std::vector<Box3> boxes;
  boxes.reserve(faces_.size());
  for (const Face& face : faces_) boxes.push_back(inflated(face.patch.box(), 2 * scale_.reach));
  tree_ = BoxTree(boxes);
}

std::vector<SpaceCurve> Model::parts_inside(Index index, const SpaceCurve& curve) const {
  const Face& face = faces_[index];
  const double reach = std::max(2 * scale_.reach, scale_.deviation);
  std::vector<double> cuts;
  std::vector<const SpaceCurve*> near;
  for (const Index edge : face.rim) {
    const SpaceCurve& rim = edges_[edge].curve;
    if (!inflated(curve.box(), reach).intersects(rim.box())) continue;
    near.push_back(&rim);
    for (const Crossing& at : crossings(curve, rim, reach)) cuts.push_back(at.s);
    for (const Vec3& end : {rim.start(), rim.end()}) {
      for (const double t : curve.passes(end, reach)) cuts.push_back(t);
    }
  }
  std::vector<SpaceCurve> parts;
  for (const Range range : divided(curve.range(), cuts)) {
    const Vec3 point = curve.at(range.at(off_centre));
    const auto on_rim = [&](const SpaceCurve* rim) {
      return rim->touches(point,
                          rim->kind() == SpaceCurve::Kind::spline ? reach : 2 * scale_.tolerance);
    };
    if (std::ranges::none_of(near, on_rim) && face.patch.contains(point, 0)) {
      parts.push_back(curve.part(range));
    }
  }
  return parts;
}

std::vector<Contour> Model::contours(const Vec3& sight, const Budget& budget) const {
  std::vector<Contour> result;
  for (const Edge& edge : edges_) {
    if (!edge.smooth || is_silhouette(surfaces_[edge.uses[0].face], surfaces_[edge.uses[1].face],
                                      edge.curve, sight, scale_)) {
      result.push_back({edge.curve, Need::required, edge.seam && is_torus(edge.uses[0].face),
                        edge.smooth && may_lose_silhouette(surfaces_[edge.uses[0].face],
                                                           surfaces_[edge.uses[1].face], scale_)});
    } else if (!edge.seam) {
      result.push_back(
          {edge.curve, Need::optional, is_torus(edge.uses[0].face) || is_torus(edge.uses[1].face)});
    }
  }
  for (Index face = 0; face < faces_.size(); ++face) {
    budget.check();
    for (const SpaceCurve& curve : silhouettes(surfaces_[face], sight, room_of(face), scale_)) {
      for (SpaceCurve& part : parts_inside(face, curve)) {
        result.push_back({std::move(part), Need::required, is_torus(face),
                          may_lose_silhouette(surfaces_[face], surfaces_[face], scale_)});
      }
    }
  }
  return result;
}

bool Model::hides(const Vec3& point, const Vec3& sight, double farthest) const {
  const auto blocks = [&](const Patch& patch, double distance) {
    // A face that the sight line only leaves, at the point itself, does not count.
    const auto apart = [&](double share) {
      return std::abs(patch.surface().distance(point + share * distance * sight)) >
             2 * scale_.reach;
    };
    const Vec3 place = point + distance * sight;
    return distance > 0 && distance < farthest && (apart(0) || apart(0.5) || apart(0.2)) &&
           patch.box().exteriorDistance(place) <= scale_.reach &&
           patch.contains(place, scale_.tolerance);
  };
  bool hidden = false;
  tree_.search(
      [&](const Box3& box) {
        const auto range = hidden ? std::nullopt : clip_line(point, sight, box);
        return range && range->to > 0 && range->from < farthest;
      },
      [&](Index face) {
        for (const double distance : surfaces_[face].hits(point, sight)) {
          hidden = hidden || blocks(faces_[face].patch, distance);
        }
      });
  return hidden;
}

}  // namespace wm::detail::curved::forward
