#pragma once
// What the stages use to check their input, which a caller may have edited. All throw InputError.

#include <cmath>
#include <string>

#include "wm/clean_drawing.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/error.hpp"
#include "wm/loop.hpp"

namespace wm::detail {

/// How many tolerances a point may be off, once the errors of several fits have added up.
inline constexpr double accumulated = 3;

/// Two views that are not parallel; UnsupportedError for a curve, or a view that is not complete.
void require_polyhedral(const Drawing& drawing);

void validate(const CleanDrawing& drawing);

// Names one element of one list, and refuses it when a condition fails.
struct Element {
  std::string_view list;
  std::size_t position;

  [[noreturn]] void refuse(const std::string& reason) const {
    throw InputError("", std::string(list) + "[" + std::to_string(position) + "]", reason);
  }
  void require(bool condition, const char* reason) const {
    if (!condition) refuse(reason);
  }
};

template <class Vertices, class Edges>
void validate_ends(const Vertices& vertices, const Edges& edges, std::string_view list) {
  for (const auto id : edges.ids()) {
    const Element edge{list, id.index()};
    edge.require(vertices.contains(edges[id].from) && vertices.contains(edges[id].to),
                 "it names a vertex that does not exist");
    edge.require(edges[id].from != edges[id].to, "both ends are the same vertex");
  }
}

template <class Body, class Face>
void validate_face(const Body& body, const Face& face, const Plane& plane, const Element& place) {
  const auto require_on_plane = [&](VertexId vertex) {
    if (std::abs(plane.distance(body.vertices[vertex])) <= accumulated * body.tolerance) return;
    place.refuse("vertex " + std::to_string(vertex.index()) + " at " +
                 to_text(body.vertices[vertex]) + " does not lie in its plane");
  };
  place.require(std::abs(plane.normal.norm() - 1) < 1e-6, "its normal is not of unit length");
  place.require(!face.loops.empty(), "it has no outline");
  Vec3 area = Vec3::Zero();
  for (const Loop& loop : face.loops) {
    place.require(loop.size() >= 2, "a loop has too few edges");
    for (const HalfEdge& side : loop) {
      place.require(body.edges.contains(side.edge), "it names an edge that does not exist");
    }
    const Vec3& origin = body.vertices[loop.front().tail(body.edges)];
    VertexId reached = loop.back().head(body.edges);
    for (const HalfEdge& side : loop) {
      place.require(side.tail(body.edges) == reached, "a loop is not closed");
      const Vec3 tail = body.vertices[reached] - origin;
      reached = side.head(body.edges);
      require_on_plane(reached);
      area += tail.cross(body.vertices[reached] - origin);
    }
  }
  place.require(area.dot(plane.normal) > 0, "its outline does not run counter-clockwise");
  for (const VertexId vertex : face.touching) {
    place.require(body.vertices.contains(vertex), "it names a vertex that does not exist");
    require_on_plane(vertex);
  }
}

inline void validate_points(const IdVector<VertexId, Vec3>& points) {
  for (const VertexId id : points.ids()) {
    Element{"vertices", id.index()}.require(points[id].allFinite(), "a number is not finite");
  }
}

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/validation.ipp"
#endif
