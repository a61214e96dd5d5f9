#include "core/validation.hpp"

#include <cmath>
#include <string>

#include "core/segments.hpp"
#include "core/view_graph.hpp"
#include "wm/solid.hpp"

namespace wm::detail {
namespace {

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

void validate_points(const IdVector<VertexId, Vec3>& points) {
  for (const VertexId id : points.ids()) {
    Element{"vertices", id.index()}.require(points[id].allFinite(), "a number is not finite");
  }
}

void validate_view(const CleanView& view, Tolerance tolerance) {
  const std::string vertices = view.name + " view, vertices";
  const std::string strokes = view.name + " view, strokes";
  for (const ViewVertexId id : view.vertices.ids()) {
    Element{vertices, id.index()}.require(view.vertices[id].point.allFinite(),
                                          "a number is not finite");
  }
  validate_ends(view.vertices, view.edges, view.name + " view, edges");
  std::size_t next = 0;
  for (std::size_t i = 0; i < view.strokes.size(); ++i) {
    const Stroke& stroke = view.strokes[i];
    const Element place{strokes, i};
    place.require(stroke.first.index() == next && stroke.count > 0 &&
                      stroke.count <= view.edges.size() - next,
                  "strokes must list the edges in order, each once");
    next += stroke.count;
    ViewVertexId reached = view.edges[stroke.first].from;
    for (const ViewEdge& edge : edges_of(view, stroke)) {
      place.require(edge.from == reached, "its edges do not run head to tail");
      reached = edge.to;
      place.require(distance_to_segment(view.vertices[reached].point, stroke_start(view, stroke),
                                        stroke_end(view, stroke)) <= 2 * accumulated * tolerance,
                    "it is not straight");
    }
  }
  if (next != view.edges.size()) throw InputError("", strokes, "an edge belongs to no stroke");
}

}  // namespace

void require_polyhedral(const Drawing& drawing) {
  wm::validate(drawing);
  for (const View& view : drawing.views) {
    if (view.curves.empty()) continue;
    const Curve& curve = view.curves.front();
    throw UnsupportedError("",
                           view.name + " view" + (curve.source.empty() ? "" : ", ") + curve.source,
                           "the line that starts at " + to_text(point_at(curve.shape, 0)) +
                               " is curved, and this takes straight lines only");
  }
  const Vec3 first = drawing.views.front().frame.toward_viewer();
  if (std::ranges::none_of(drawing.views, [&](const View& view) {
        return view.frame.toward_viewer().cross(first).norm() > 1e-6;
      })) {
    throw InputError("", "", "reconstruction needs two views that are not parallel");
  }
}

void validate(const CleanDrawing& drawing) {
  validate_tolerance(drawing.tolerance);
  Drawing frames;
  for (const CleanView& view : drawing.views) {
    frames.views.push_back({view.name, view.frame});
    validate_view(view, drawing.tolerance);
  }
  require_polyhedral(frames);
}

void validate(const VertexSkeleton& skeleton, const CleanDrawing& drawing) {
  for (const VertexId id : skeleton.vertices.ids()) {
    const SkeletonVertex& vertex = skeleton.vertices[id];
    const Element place{"skeleton vertices", id.index()};
    place.require(vertex.images.size() == drawing.views.size(), "it needs an image in each view");
    for (std::size_t i = 0; i < drawing.views.size(); ++i) {
      const CleanView& view = drawing.views[i];
      place.require(view.vertices.contains(vertex.images[i]), "an image does not exist");
      const Vec2& image = view.vertices[vertex.images[i]].point;
      if ((view.frame.project(vertex.point) - image).norm() <= accumulated * drawing.tolerance) {
        continue;
      }
      place.refuse(to_text(vertex.point) + " does not appear at " + to_text(image) + " in the " +
                   view.name + " view");
    }
  }
}

void validate(const PseudoWireframe& wireframe, const Budget& budget) {
  validate_tolerance(wireframe.tolerance);
  validate_ends(wireframe.vertices, wireframe.edges, "edges");
  IdVector<VertexId, Vec3> points;
  for (const WireVertex& vertex : wireframe.vertices) points.add(vertex.point);
  validate_points(points);

  std::vector<Ends> segments;
  PairNumbers pairs(points.size());
  for (const WireEdge& edge : wireframe.edges) {
    const Element place{"edges", segments.size()};
    place.require(pairs.insert(edge.from.index(), edge.to.index()).second, "it is listed twice");
    segments.push_back({edge.from.index(), edge.to.index()});
  }
  // Far below the tolerance, so that a near miss which the last stage settled is not reopened.
  const double touching = wireframe.tolerance / 64;
  const std::vector<Index> leaders = weld(points, touching);
  for (Index i = 0; i < leaders.size(); ++i) {
    if (leaders[i] == i) continue;
    Element{"vertices", i}.refuse("it coincides with vertex " + std::to_string(leaders[i]));
  }
  std::vector<bool> used(points.size());
  for (const auto& [from, to] : segments) used[from] = used[to] = true;
  const auto stops = split_segments(points, segments, touching, budget);
  for (std::size_t i = 0; i < stops.size(); ++i) {
    for (const Index stop : std::span(stops[i]).subspan(1, stops[i].size() - 2)) {
      if (stop < used.size() && !used[stop]) continue;
      Element{"edges", i}.refuse("another edge meets it at " + to_text(points[VertexId{stop}]) +
                                 "; edges may meet only at their ends");
    }
  }
}

void validate(const VirtualFaces& faces) {
  validate_tolerance(faces.tolerance);
  validate_points(faces.vertices);
  validate_ends(faces.vertices, faces.edges, "edges");
  for (const FaceId id : faces.faces.ids()) {
    const VirtualFace& face = faces.faces[id];
    const Element place{"faces", id.index()};
    place.require(faces.graphs.contains(face.graph), "it names a graph that does not exist");
    validate_face(faces, face, faces.graphs[face.graph].plane, place);
  }
}

void validate(const VirtualBlocks& blocks, const VirtualFaces& faces) {
  if (blocks.blocks.empty() || blocks.sides.size() != faces.faces.size() ||
      blocks.rings.size() != faces.edges.size()) {
    throw InputError("", "blocks", "they need sides for each face and a ring for each edge");
  }
  IdVector<EdgeId, std::size_t> uses(faces.edges.size());
  for (const FaceId id : faces.faces.ids()) {
    const Element place{"sides", id.index()};
    place.require(blocks.blocks.contains(blocks.sides[id].front) &&
                      blocks.blocks.contains(blocks.sides[id].back),
                  "it names a block that does not exist");
    for (const Loop& loop : faces.faces[id].loops) {
      for (const HalfEdge& side : loop) {
        const std::vector<FaceSide>& ring = blocks.rings[side.edge];
        Element{"rings", side.edge.index()}.require(
            std::ranges::find(ring, FaceSide{id, !side.reversed}) != ring.end(),
            "a face of the edge is missing");
        ++uses[side.edge];
      }
    }
  }
  for (const EdgeId id : blocks.rings.ids()) {
    const std::vector<FaceSide>& ring = blocks.rings[id];
    const Element place{"rings", id.index()};
    place.require(ring.size() == uses[id], "it lists a face that the edge does not bound");
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const FaceSide next = ring[(i + 1) % ring.size()];
      place.require(blocks.block_at(ring[i]) == blocks.block_at({next.face, !next.front}),
                    "neighbouring faces disagree about the block between them");
    }
  }
}

}  // namespace wm::detail

void wm::validate(const Solid& solid) {
  using detail::Element;
  detail::validate_tolerance(solid.tolerance);
  detail::validate_points(solid.vertices);
  detail::validate_ends(solid.vertices, solid.edges, "edges");
  if (solid.faces.empty()) throw InputError("", "faces", "the solid has none");

  IdVector<EdgeId, std::vector<FaceId>> users(solid.edges.size());
  IdVector<EdgeId, int> balance(solid.edges.size());
  for (const FaceId id : solid.faces.ids()) {
    const Solid::Face& face = solid.faces[id];
    detail::validate_face(solid, face, face.plane, {"faces", id.index()});
    for (const Loop& loop : face.loops) {
      for (const HalfEdge& side : loop) {
        users[side.edge].push_back(id);
        balance[side.edge] += side.reversed ? -1 : 1;
      }
    }
  }
  for (const EdgeId id : solid.edges.ids()) {
    const Element place{"edges", id.index()};
    place.require(balance[id] == 0 && !users[id].empty(), "the boundary has a gap here");
    place.require(std::ranges::is_permutation(users[id], solid.edges[id].faces),
                  "its faces are not those whose loops use it");
  }
  IdVector<FaceId, int> listings(solid.faces.size());
  for (std::size_t i = 0; i < solid.shells.size(); ++i) {
    for (const FaceId face : solid.shells[i].faces) {
      Element{"shells", i}.require(solid.faces.contains(face),
                                   "it names a face that does not exist");
      ++listings[face];
    }
  }
  for (const FaceId id : solid.faces.ids()) {
    Element{"faces", id.index()}.require(listings[id] == 1, "it must belong to exactly one shell");
  }
  if (!(solid.volume() > 0)) throw InputError("", "faces", "the solid is inside out");
}
