#include "wm/cad/mesh.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>

#include "kernel/kernel.hpp"
#include "kernel/tessellation.hpp"
#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::cad {
namespace {

double deviation_for(const Solid& solid, const MeshOptions& options) {
  const auto positive = [](double value) { return std::isfinite(value) && value > 0; };
  if (!positive(options.angle)) throw InputError("", "angle", "must be positive");
  if (!options.deviation) return solid.bounds().diagonal().norm() / 1000;
  if (!positive(*options.deviation)) throw InputError("", "deviation", "must be positive");
  return *options.deviation;
}

bool is_watertight(const Mesh& mesh) {
  std::vector<std::pair<VertexId, VertexId>> forward;
  std::vector<std::pair<VertexId, VertexId>> backward;
  for (const auto& corners : mesh.triangles) {
    for (std::size_t i = 0; i < 3; ++i) {
      forward.emplace_back(corners[i], corners[(i + 1) % 3]);
      backward.emplace_back(corners[(i + 1) % 3], corners[i]);
    }
  }
  std::ranges::sort(forward);
  std::ranges::sort(backward);
  return forward == backward;
}

// The kernel meshes each face by itself. This joins the meshes through the edges and vertices that
// the faces share, so no distance has to be judged.
class FaceWelder {
public:
  explicit FaceWelder(const TopoDS_Shape& shape) : shape_(shape) {
    TopExp::MapShapes(shape, TopAbs_VERTEX, vertices_);
    TopExp::MapShapes(shape, TopAbs_EDGE, edges_);
    corners_.resize(vertices_.Extent());
    result_.edges.resize(edges_.Extent());
  }

  std::optional<detail::Tessellation> run() && {
    std::size_t count = 0;
    for (const TopoDS_Face& face : detail::faces_of(shape_)) {
      if (!add_face(face, FaceId{count++})) return std::nullopt;
    }
    merge_twins();
    if (!is_watertight(result_.mesh)) return std::nullopt;
    return std::move(result_);
  }

private:
  VertexId corner(const TopoDS_Vertex& vertex) {
    VertexId& id = corners_[vertices_.FindIndex(vertex) - 1];
    if (!id.valid()) id = result_.mesh.vertices.add(detail::to_vec3(BRep_Tool::Pnt(vertex)));
    return id;
  }

  bool add_face(const TopoDS_Face& face, FaceId id) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation)& patch = BRep_Tool::Triangulation(face, location);
    if (patch.IsNull()) return false;
    const auto add_node = [&](int node) {
      return result_.mesh.vertices.add(detail::to_vec3(patch->Node(node).Transformed(location)));
    };
    std::vector<VertexId> nodes(patch->NbNodes() + 1);
    for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
      const auto& polygon = BRep_Tool::PolygonOnTriangulation(edge, patch, location);
      if (polygon.IsNull()) return false;
      const int count = polygon->NbNodes();
      std::vector<VertexId>& chain = result_.edges[edges_.FindIndex(edge) - 1];
      if (chain.empty()) {
        chain.assign(count, corner(TopExp::FirstVertex(edge)));
        chain.back() = corner(TopExp::LastVertex(edge));
        for (int i = 2; i < count && !BRep_Tool::Degenerated(edge); ++i) {
          chain[i - 1] = add_node(polygon->Node(i));
        }
      }
      if (std::ssize(chain) != count) return false;
      for (int i = 1; i <= count; ++i) {
        VertexId& node = nodes[polygon->Node(i)];
        if (node.valid() && node != chain[i - 1]) twins_.emplace_back(node, chain[i - 1]);
        node = chain[i - 1];
      }
    }
    const bool reversed = (face.Orientation() == TopAbs_REVERSED) !=
                          static_cast<bool>(location.Transformation().IsNegative());
    for (int i = 1; i <= patch->NbTriangles(); ++i) {
      std::array<VertexId, 3> triangle;
      for (int k = 0; k < 3; ++k) {
        const int node = patch->Triangle(i).Value(k + 1);
        if (!nodes[node].valid()) nodes[node] = add_node(node);
        triangle[reversed ? 2 - k : k] = nodes[node];
      }
      result_.mesh.triangles.push_back(triangle);
      result_.mesh.faces.push_back(id);
    }
    return true;
  }

  // Also drops the triangles that collapse, as at the tip of a cone or the pole of a sphere.
  void merge_twins() {
    const Mesh split = std::exchange(result_.mesh, {});
    wm::detail::DisjointSets sets(split.vertices.size());
    for (const auto& [a, b] : twins_) sets.join(a.index(), b.index());
    IdVector<VertexId, VertexId> merged;
    for (const VertexId vertex : split.vertices.ids()) {
      const VertexId first{sets.find(vertex.index())};
      merged.add(first == vertex ? result_.mesh.vertices.add(split.vertices[vertex])
                                 : merged[first]);
    }
    for (std::size_t i = 0; i < split.triangles.size(); ++i) {
      const auto [a, b, c] = split.triangles[i];
      if (merged[a] == merged[b] || merged[b] == merged[c] || merged[c] == merged[a]) continue;
      result_.mesh.triangles.push_back({merged[a], merged[b], merged[c]});
      result_.mesh.faces.push_back(split.faces[i]);
    }
    for (std::vector<VertexId>& chain : result_.edges) {
      for (VertexId& vertex : chain) vertex = merged[vertex];
    }
  }

  const TopoDS_Shape& shape_;
  TopTools_IndexedMapOfShape vertices_;
  TopTools_IndexedMapOfShape edges_;
  std::vector<VertexId> corners_;
  std::vector<std::pair<VertexId, VertexId>> twins_;  // Where a face touches itself.
  detail::Tessellation result_;
};

}  // namespace

detail::Tessellation detail::tessellate(const Solid& solid, const MeshOptions& options) {
  IMeshTools_Parameters parameters;
  parameters.Deflection = deviation_for(solid, options);
  parameters.Angle = options.angle;
  if (solid.empty()) return {};
  return guarded("meshing a solid", options.budget, [&](const Progress& progress) {
    // Where two edges nearly touch, their polygons can cross. Finer ones do not.
    for (int attempt = 0; attempt < 3; ++attempt) {
      // The kernel stores its triangles in the faces, which other solids and threads may share.
      const TopoDS_Shape copy = BRepBuilderAPI_Copy(solid.shape(), /*copyGeom=*/false);
      const BRepMesh_IncrementalMesh mesher(copy, parameters, progress.range());
      options.budget.check();
      if (auto result = FaceWelder(copy).run()) return std::move(*result);
      parameters.Deflection /= 5;
      parameters.Angle /= 2.3;
    }
    kernel_failed("meshing a solid", "the triangles leave a gap");
  });
}

Mesh triangulate(const Solid& solid, const MeshOptions& options) {
  return detail::tessellate(solid, options).mesh;
}

std::vector<std::vector<Vec3>> edge_polylines(const Solid& solid, const MeshOptions& options) {
  const double deviation = deviation_for(solid, options);
  return detail::guarded("following an edge", [&] {
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndUniqueAncestors(solid.shape(), TopAbs_EDGE, TopAbs_FACE, faces);
    std::vector<std::vector<Vec3>> polylines;
    for (int i = 1; i <= faces.Extent(); ++i) {
      options.budget.check();
      if (faces(i).Extent() < 2) continue;
      const BRepAdaptor_Curve curve(TopoDS::Edge(faces.FindKey(i)));
      const GCPnts_TangentialDeflection points(curve, options.angle, deviation);
      auto& polyline = polylines.emplace_back();
      for (int k = 1; k <= points.NbPoints(); ++k) {
        polyline.push_back(detail::to_vec3(points.Value(k)));
      }
    }
    return polylines;
  });
}

}  // namespace wm::cad
