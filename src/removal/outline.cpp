#include "removal/outline.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "kernel/tessellation.hpp"
#include "removal/probe.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::cad::detail {
namespace {

using MeshSide = std::pair<VertexId, VertexId>;

// A line or an arc of an outline.
struct Stroke {
  Vec2 from;
  Vec2 to;
  std::optional<Arc> circle;
  double sweep = 0;
};

// The sides of the triangles that face the viewer, as far as no other such triangle shares them.
std::set<MeshSide> border_of_front(const Mesh& mesh, const Solid& solid, const Frame& frame) {
  std::vector<Facing> facings;
  for (const TopoDS_Face& face : faces_of(solid.shape())) {
    facings.push_back(facing_of(face, frame.toward_viewer()));
  }
  std::set<MeshSide> border;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto& corners = mesh.triangles[i];
    const auto seen = [&](std::size_t k) { return frame.project(mesh.vertices[corners[k]]); };
    const Facing& facing = facings[mesh.faces[i].index()];
    if (!facing.up || (facing.down && cross(seen(1) - seen(0), seen(2) - seen(0)) <= 0)) continue;
    for (std::size_t k = 0; k < 3; ++k) {
      const MeshSide side{corners[k], corners[(k + 1) % 3]};
      if (border.erase({side.second, side.first}) == 0) border.insert(side);
    }
  }
  return border;
}

// The sides of the mesh that are chords of a circle in the frame.
std::map<MeshSide, Arc> chords_of(const Tessellation& tessellation, const Solid& solid,
                                  const Frame& frame) {
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndAncestors(solid.shape(), TopAbs_EDGE, TopAbs_FACE, faces);
  const std::vector<TopoDS_Edge> edges = edges_of(solid.shape());
  std::map<MeshSide, Arc> chords;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (BRep_Tool::Degenerated(edges[i])) continue;
    const auto circle = circle_seen(frame, edges[i], faces.FindFromKey(edges[i]));
    const std::vector<VertexId>& chain = tessellation.edges[i];
    for (std::size_t k = 1; circle && k < chain.size(); ++k) {
      chords[std::minmax(chain[k - 1], chain[k])] = *circle;
    }
  }
  return chords;
}

// Makes `stroke` longer if `next` carries it on.
bool extend(Stroke& stroke, const Stroke& next, double resolution) {
  if (stroke.circle.has_value() != next.circle.has_value()) return false;
  if (stroke.circle
          ? (stroke.circle->centre - next.circle->centre).norm() > resolution
          : wm::detail::distance_to_segment(stroke.to, stroke.from, next.to) > resolution) {
    return false;
  }
  stroke.to = next.to;
  stroke.sweep += next.sweep;
  return true;
}

Contour contour_of(const std::vector<Stroke>& chords, double resolution) {
  std::vector<Stroke> strokes;
  for (const Stroke& chord : chords) {
    if ((chord.to - chord.from).norm() <= resolution) continue;
    if (strokes.empty() || !extend(strokes.back(), chord, resolution)) strokes.push_back(chord);
  }
  if (strokes.size() > 1 && extend(strokes.back(), strokes.front(), resolution)) {
    strokes.erase(strokes.begin());
  }
  Contour contour;
  for (const Stroke& stroke : strokes) {
    if (std::abs(stroke.sweep) < 0.75 * full_turn) {
      contour.push_back({stroke.from, std::tan(stroke.sweep / 4)});
      continue;
    }
    // A bulge cannot express a whole circle.
    const Vec2& centre = stroke.circle->centre;
    const Vec2 halfway = centre + Eigen::Rotation2Dd(stroke.sweep / 2) * (stroke.from - centre);
    contour.push_back({stroke.from, std::tan(stroke.sweep / 8)});
    contour.push_back({halfway, std::tan(stroke.sweep / 8)});
  }
  return contour;
}

}  // namespace

std::vector<Contour> outline_of(const Solid& solid, const Frame& frame, double resolution,
                                const Budget& budget) {
  const Tessellation tessellation = tessellate(solid, {.angle = full_turn / 96, .budget = budget});
  const Mesh& mesh = tessellation.mesh;
  const std::map<MeshSide, Arc> chords = chords_of(tessellation, solid, frame);
  const auto stroke_for = [&](const MeshSide& side) {
    Stroke stroke{frame.project(mesh.vertices[side.first]),
                  frame.project(mesh.vertices[side.second])};
    if (const auto chord = chords.find(std::minmax(side.first, side.second));
        chord != chords.end()) {
      const Vec2 from = stroke.from - chord->second.centre;
      const Vec2 to = stroke.to - chord->second.centre;
      stroke.circle = chord->second;
      stroke.sweep = std::atan2(cross(from, to), from.dot(to));
    }
    return stroke;
  };
  std::set<MeshSide> border = border_of_front(mesh, solid, frame);
  std::vector<Contour> outline;
  while (!border.empty()) {
    std::vector<Stroke> loop;
    const VertexId start = border.begin()->first;
    for (VertexId at = start; loop.empty() || at != start;) {
      const auto side = border.lower_bound({at, VertexId{0}});
      if (side == border.end() || side->first != at) break;
      loop.push_back(stroke_for(*side));
      at = side->second;
      border.erase(side);
    }
    Contour contour = contour_of(loop, resolution);
    if (std::abs(enclosed_area(contour)) > resolution * resolution) {
      outline.push_back(std::move(contour));
    }
  }
  std::ranges::stable_sort(outline, std::greater(), enclosed_area);
  return outline;
}

double enclosed_area(const Contour& contour) {
  double area = 0;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const Vec2 from = contour[i].point - contour[0].point;
    const Vec2 to = contour[(i + 1) % contour.size()].point - contour[0].point;
    area += cross(from, to) / 2;
    if (const double sweep = 4 * std::atan(contour[i].bulge); sweep != 0) {
      const double radius = (to - from).norm() / (2 * std::sin(sweep / 2));
      area += radius * radius * (sweep - std::sin(sweep)) / 2;
    }
  }
  return area;
}

}  // namespace wm::cad::detail
