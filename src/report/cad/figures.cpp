#include "report/cad/parts.hpp"
#include "wm/cad/mesh.hpp"

namespace wm::cad::detail {

io::Figure figure_of(const Solid& solid) {
  if (solid.empty()) return {};
  return {triangulate(solid), edge_polylines(solid)};
}

void append_figure(io::Figure& whole, const io::Figure& part) {
  Mesh& mesh = whole.mesh;
  for (std::array<VertexId, 3> triangle : part.mesh.triangles) {
    for (VertexId& corner : triangle) corner = VertexId{corner.index() + mesh.vertices.size()};
    mesh.triangles.push_back(triangle);
  }
  mesh.vertices.insert(mesh.vertices.end(), part.mesh.vertices.begin(), part.mesh.vertices.end());
  mesh.faces.insert(mesh.faces.end(), part.mesh.faces.begin(), part.mesh.faces.end());
  whole.lines.insert(whole.lines.end(), part.lines.begin(), part.lines.end());
}

}  // namespace wm::cad::detail
