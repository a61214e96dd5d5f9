#include "removal/overhangs.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <ElCLib.hxx>
#include <Geom_Surface.hxx>
#include <HLRAlgo_Projector.hxx>
#include <HLRTopoBRep_OutLiner.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <cmath>
#include <functional>

#include "removal/probe.hpp"

namespace wm::cad::detail {
namespace {

constexpr int overhang_samples = 48;

struct Stretch {
  double first = 0;
  double last = 0;
};

// The parts of a range on which `holds` does, found by sampling and bisection.
std::vector<Stretch> stretches_where(Stretch range, int samples,
                                     const std::function<bool(double)>& holds) {
  // The very ends are avoided: there, faces often become tangent or have no normal.
  const auto at = [&](int i) {
    return std::lerp(range.first, range.last, 1e-3 + 0.998 * i / samples);
  };
  std::vector<Stretch> stretches;
  bool inside = holds(at(0));
  if (inside) stretches.push_back(range);
  for (int i = 1; i <= samples; ++i) {
    if (holds(at(i)) == inside) continue;
    Stretch gap{at(i - 1), at(i)};
    for (int halving = 0; halving < 45; ++halving) {
      const double middle = std::midpoint(gap.first, gap.last);
      (holds(middle) == inside ? gap.first : gap.last) = middle;
    }
    inside = !inside;
    if (inside) stretches.push_back({gap.last, range.last});
    if (!inside) stretches.back().last = gap.first;
  }
  std::erase_if(stretches, [&](const Stretch& stretch) {
    return stretch.last - stretch.first < 1e-4 * (range.last - range.first);
  });
  return stretches;
}

// Whether the face curves away from its outward normal along `direction`, which is tangent to it.
bool bulges_along(const BRepAdaptor_Surface& surface, const gp_Pnt2d& uv, const Vec3& direction) {
  gp_Pnt point;
  std::array<gp_Vec, 5> d;  // By u, v, uu, vv and uv.
  surface.D2(uv.X(), uv.Y(), point, d[0], d[1], d[2], d[3], d[4]);
  const Vec3 normal = face_point(surface, uv).normal;
  if (normal.isZero()) return false;
  const double a = direction.cross(to_vec3(d[1])).dot(normal);
  const double b = to_vec3(d[0]).cross(direction).dot(normal);
  const Vec3 bend = to_vec3(a * a * d[2] + b * b * d[3] + 2 * a * b * d[4]);
  return bend.dot(normal) < -1e-9 * d[0].Crossed(d[1]).SquareMagnitude();
}

// An edge, as one of its faces uses it.
struct EdgeSide {
  TopoDS_Edge edge;
  TopoDS_Face face;
};

class OverhangFinder {
public:
  explicit OverhangFinder(Vec3 direction) : up_(std::move(direction)) {}

  std::vector<Overhang> run(const TopoDS_Shape& solid) && {
    TopTools_IndexedMapOfShape edges;
    std::vector<std::vector<EdgeSide>> sides;
    for (const TopoDS_Face& face : faces_of(solid)) {
      for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
        const int number = edges.Add(it.Current());
        sides.resize(edges.Extent());
        sides[number - 1].push_back({TopoDS::Edge(it.Current()), face});
      }
      if (const Facing facing = facing_of(face, up_); facing.up && facing.down) {
        add_silhouettes(face);
      }
    }
    for (const std::vector<EdgeSide>& ring : sides) {
      if (BRep_Tool::Degenerated(ring[0].edge)) continue;
      if (ring.size() == 2) add_edge(ring[0], ring[1]);
      if (ring.size() > 2) overhangs_.push_back({ring[0].edge, {}});  // The solid touches itself.
    }
    return std::move(overhangs_);
  }

private:
  void add(const Handle(Geom_Curve) & curve, const std::vector<Stretch>& stretches,
           std::initializer_list<TopoDS_Face> faces) {
    for (const auto& [first, last] : stretches) {
      BRepBuilderAPI_MakeEdge edge(curve, first, last);
      if (!edge.IsDone()) continue;  // It has no length.
      overhangs_.push_back({edge.Edge(), {}});
      for (const TopoDS_Face& face : faces) overhangs_.back().faces.Append(face);
    }
  }

  void add_edge(const EdgeSide& a, const EdgeSide& b) {
    const BRepAdaptor_Curve curve(a.edge);
    const std::array surfaces{BRepAdaptor_Surface(a.face, false),
                              BRepAdaptor_Surface(b.face, false)};
    const std::array traces{BRepAdaptor_Curve2d(a.edge, a.face),
                            BRepAdaptor_Curve2d(b.edge, b.face)};
    const double sense = a.edge.Orientation() == TopAbs_REVERSED ? -1 : 1;
    const auto overhangs = [&](double t) {
      const Vec3 along = sense * to_vec3(curve.DN(t, 1)).normalized();
      const Vec3 first = face_point(surfaces[0], traces[0].Value(t)).normal;
      const Vec3 second = face_point(surfaces[1], traces[1].Value(t)).normal;
      const auto [low, high] = std::minmax({first.dot(up_), second.dot(up_)});
      if ((first - second).norm() > 1e-4) {
        // Only the noise in a wall's normal needs a margin; a curved face has an exact silhouette.
        const auto is_ceiling = [&](std::size_t side, const Vec3& normal) {
          return normal.dot(up_) < (is_wall(surfaces[side]) ? -1 : -1e-12);
        };
        return first.cross(second).dot(along) > 0 && is_ceiling(0, first) != is_ceiling(1, second);
      }
      // Between tangent faces, the edge must be a silhouette, with the lower face turning under.
      const std::size_t lower = first.cross(along).dot(up_) < 0 ? 0 : 1;
      return low < 1e-4 && high > -1e-4 && !are_parallel(along, up_) &&
             bulges_along(surfaces[lower], traces[lower].Value(t), up_);
    };
    Stretch range;
    const Handle(Geom_Curve) geometry = BRep_Tool::Curve(a.edge, range.first, range.last);
    const int samples = curve.GetType() == GeomAbs_Line ? 1 : overhang_samples;
    add(geometry, stretches_where(range, samples, overhangs), {a.face, b.face});
  }

  [[nodiscard]] bool is_wall(const BRepAdaptor_Surface& surface) const {
    if (surface.GetType() == GeomAbs_Plane) {
      return std::abs(to_vec3(surface.Plane().Axis().Direction()).dot(up_)) < parallel_sine;
    }
    return surface.GetType() == GeomAbs_Cylinder &&
           are_parallel(to_vec3(surface.Cylinder().Axis().Direction()), up_);
  }

  // The line on which one parameter is `fixed`, if it crosses the face. It is not trimmed to the
  // face: a curtain that is too long does no harm.
  void add_iso_line(const BRepAdaptor_Surface& surface, bool fixed_u, double fixed) {
    const Stretch us{surface.FirstUParameter(), surface.LastUParameter()};
    const Stretch vs{surface.FirstVParameter(), surface.LastVParameter()};
    const Stretch& across = fixed_u ? us : vs;
    const Stretch& along = fixed_u ? vs : us;
    fixed = ElCLib::InPeriod(fixed, across.first, across.first + full_turn);
    if (fixed < across.first + 1e-6 || fixed > across.last - 1e-6) return;
    const auto uv = [&](double t) { return fixed_u ? gp_Pnt2d(fixed, t) : gp_Pnt2d(t, fixed); };
    const BRepTopAdaptor_FClass2d classifier(surface.Face(), Precision::PConfusion());
    const auto in_face = [&](double t) { return classifier.Perform(uv(t)) == TopAbs_IN; };
    const auto bulges = [&](double t) { return bulges_along(surface, uv(t), up_); };
    const std::vector<Stretch> stretches = stretches_where(along, overhang_samples, bulges);
    if (stretches.empty() || stretches_where(along, 4 * overhang_samples, in_face).empty()) return;
    const Handle(Geom_Surface) geometry = BRep_Tool::Surface(surface.Face());
    add(fixed_u ? geometry->UIso(fixed) : geometry->VIso(fixed), stretches, {surface.Face()});
  }

  // The two meridians along which a surface of revolution with this slope is seen edge on.
  void add_meridians(const BRepAdaptor_Surface& surface, const gp_Ax3& axes, double slope) {
    const Vec2 across(up_.dot(to_vec3(axes.XDirection())), up_.dot(to_vec3(axes.YDirection())));
    const double rise = slope * up_.dot(to_vec3(axes.Direction()));
    if (std::abs(rise) >= across.norm()) return;
    for (const double side : {-1, 1}) {
      add_iso_line(surface, true,
                   std::atan2(across.y(), across.x()) + side * std::acos(rise / across.norm()));
    }
  }

  // Lines and circles are worked out exactly, because the curtains on them must be tangent to the
  // face. The kernel approximates the rest.
  void add_silhouettes(const TopoDS_Face& face) {
    const BRepAdaptor_Surface surface(face);
    const GeomAbs_SurfaceType type = surface.GetType();
    const Vec3 axis =
        type == GeomAbs_Torus ? to_vec3(surface.Torus().Axis().Direction()) : Vec3::Zero();
    if (type == GeomAbs_Cylinder) {
      add_meridians(surface, surface.Cylinder().Position(), 0);
    } else if (type == GeomAbs_Cone) {
      add_meridians(surface, surface.Cone().Position(), std::tan(surface.Cone().SemiAngle()));
    } else if (type == GeomAbs_Torus && are_parallel(axis, up_)) {
      for (const double v : {0.0, full_turn / 2}) add_iso_line(surface, false, v);
    } else if (type == GeomAbs_Torus && std::abs(axis.dot(up_)) < parallel_sine) {
      add_meridians(surface, surface.Torus().Position(), 0);
      for (const double v : {-full_turn / 4, full_turn / 4}) add_iso_line(surface, false, v);
    } else {
      add_traced_silhouettes(TopoDS::Face(BRepBuilderAPI_Copy(face).Shape()));
    }
  }

  void add_traced_silhouettes(const TopoDS_Face& face) {
    HLRTopoBRep_OutLiner tracer(face);
    BRepTopAdaptor_MapOfShapeTool tools;
    tracer.Fill(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), to_dir(up_))), tools, /*nbIso=*/0);
    if (!tracer.DataStructure().FaceHasIntL(face)) return;
    for (const TopoDS_Shape& edge : tracer.DataStructure().FaceIntL(face)) {
      Stretch range;
      const auto curve = BRep_Tool::Curve(TopoDS::Edge(edge), range.first, range.last);
      if (!curve.IsNull()) add(curve, {range}, {face});
    }
  }

  Vec3 up_;
  std::vector<Overhang> overhangs_;
};

}  // namespace

std::vector<Overhang> find_overhangs(const TopoDS_Shape& solid, const Vec3& direction) {
  return OverhangFinder(direction).run(solid);
}

}  // namespace wm::cad::detail
