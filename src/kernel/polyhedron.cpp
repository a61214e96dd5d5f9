#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <cmath>

#include "kernel/contacts.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/mesh.hpp"
#include "wm/cad/solid.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::cad {
namespace {

// Copies a manifold into the kernel's structures. Nothing is sewn or intersected, so the topology
// is exactly the given one.
class ShapeBuilder {
public:
  explicit ShapeBuilder(const wm::Solid& solid) : solid_(solid) {
    for (const Vec3& point : solid.vertices) {
      builder_.MakeVertex(vertices_.emplace_back(), detail::to_pnt(point), Precision::Confusion());
    }
    for (const auto& edge : solid.edges) edges_.add(make_edge(edge));
  }

  [[nodiscard]] TopoDS_Shape build() const {
    std::vector<TopoDS_Solid> pieces;
    for (const auto& shell : solid_.shells) {
      if (!shell.cavity || pieces.empty()) builder_.MakeSolid(pieces.emplace_back());
      TopoDS_Shell surface;
      builder_.MakeShell(surface);
      for (const FaceId face : shell.faces) builder_.Add(surface, make_face(solid_.faces[face]));
      surface.Closed(true);
      builder_.Add(pieces.back(), surface);
    }
    return detail::compound_of(pieces);
  }

private:
  // An edge's tolerance is what it needs to reach its faces, and no more: the drawing's own
  // tolerance would blur every later operation.
  [[nodiscard]] double tolerance_of(const wm::Solid::Edge& edge) const {
    double gap = 0;
    for (const FaceId face : edge.faces) {
      for (const VertexId end : {edge.from, edge.to}) {
        gap = std::max(gap, std::abs(solid_.faces[face].plane.distance(solid_.vertices[end])));
      }
    }
    return std::max(Precision::Confusion(), 1.05 * gap);
  }

  [[nodiscard]] TopoDS_Edge make_edge(const wm::Solid::Edge& edge) const {
    const Vec3& from = solid_.vertices[edge.from];
    const Vec3 step = solid_.vertices[edge.to] - from;
    const double tolerance = tolerance_of(edge);
    TopoDS_Edge result;
    builder_.MakeEdge(result, new Geom_Line(detail::to_pnt(from), detail::to_dir(step)), tolerance);
    builder_.Add(result, vertices_[edge.from].Oriented(TopAbs_FORWARD));
    builder_.Add(result, vertices_[edge.to].Oriented(TopAbs_REVERSED));
    builder_.Range(result, 0, step.norm());
    for (const VertexId end : {edge.from, edge.to}) {
      builder_.UpdateVertex(vertices_[end], tolerance);
    }
    return result;
  }

  [[nodiscard]] TopoDS_Face make_face(const wm::Solid::Face& face) const {
    const Vec3& corner = solid_.vertices[face.loops[0][0].tail(solid_.edges)];
    const Vec3 origin = corner - face.plane.distance(corner) * face.plane.normal;
    TopoDS_Face result;
    builder_.MakeFace(result,
                      new Geom_Plane(detail::to_pnt(origin), detail::to_dir(face.plane.normal)),
                      Precision::Confusion());
    for (const Loop& loop : face.loops) {
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      for (const HalfEdge& half : loop) {
        builder_.Add(wire,
                     edges_[half.edge].Oriented(half.reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
      }
      wire.Closed(true);
      builder_.Add(result, wire);
    }
    return result;
  }

  const wm::Solid& solid_;
  BRep_Builder builder_;
  IdVector<VertexId, TopoDS_Vertex> vertices_;
  IdVector<EdgeId, TopoDS_Edge> edges_;
};

// The first face that the kernel rejects, or else the first piece.
std::string rejected_part(const Solid& solid) {
  const auto place = [](const TopoDS_Shape& shape) {
    const Box3 box = detail::bounds_of(shape);
    return " between " + wm::detail::to_text(box.min()) + " and " + wm::detail::to_text(box.max());
  };
  for (const TopoDS_Face& face : detail::faces_of(solid.shape())) {
    if (!BRepCheck_Analyzer(face).IsValid()) return "the face" + place(face);
  }
  for (const TopoDS_Solid& piece : detail::solids_of(solid.shape())) {
    if (!Solid(piece, 0).is_valid()) return "the piece" + place(piece);
  }
  return "the solid";
}

}  // namespace

Solid from_polyhedron(const wm::Solid& solid, const Budget& budget) {
  validate(solid);
  return detail::guarded("building a solid", budget, [&](const detail::Progress& /*progress*/) {
    const wm::Solid manifold = detail::separate_contacts(solid);
    Solid result(ShapeBuilder(manifold).build(), solid.tolerance, solid.unit);
    budget.check();
    if (result.is_valid()) return result;
    throw GeometryError("no valid CAD solid can be made, because " + rejected_part(result) +
                        (solid.is_manifold()
                             ? " has details finer than the kernel resolves"
                             : " touches itself in a way that CAD programs do not accept") +
                        "; a mesh or JSON file can hold it");
  });
}

wm::Solid to_polyhedron(const Solid& solid) {
  if (solid.empty()) throw InputError("", "", "the solid is empty");
  if (!solid.is_polyhedral()) throw UnsupportedError("", "", "the solid has curved faces");
  const double tolerance =
      std::max(solid.tolerance(), BRep_Tool::MaxTolerance(solid.shape(), TopAbs_VERTEX));
  wm::Solid result = make_solid(triangulate(solid), tolerance);
  result.unit = solid.unit();
  return result;
}

}  // namespace wm::cad
