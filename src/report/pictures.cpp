#include "report/pictures.hpp"

#include <algorithm>

namespace wm::io::detail {
namespace {

using Role = Report::Layer::Role;

Report::Layer empty_layer(std::string label, Role role) {
  return {std::move(label), 0, role, {Figure{}}};
}

void add_dot(Report::Layer& layer, const Vec3& point) {
  layer.figures.front().points.push_back(point);
  ++layer.count;
}

void add_segment(Report::Layer& layer, const Vec3& from, const Vec3& to) {
  layer.figures.front().lines.push_back({from, to});
  ++layer.count;
}

Report::Layer ghost_layer(const std::vector<Segment>& ghosts) {
  Report::Layer layer = empty_layer("ghosts", Role::ghost);
  for (const Segment& ghost : ghosts) add_segment(layer, ghost.from, ghost.to);
  return layer;
}

// The plane on which a view is shown: a little behind every candidate vertex.
class Wall {
public:
  Wall(const Frame& frame, const VertexSkeleton& skeleton) : frame_(frame) {
    if (skeleton.vertices.empty()) return;
    Box3 box;
    depth_ = std::numeric_limits<double>::infinity();
    for (const SkeletonVertex& vertex : skeleton.vertices) {
      box.extend(vertex.point);
      depth_ = std::min(depth_, vertex.point.dot(frame.toward_viewer()));
    }
    depth_ -= 0.45 * box.diagonal().norm();
  }

  [[nodiscard]] Vec3 at(const Vec2& point) const {
    return point.x() * frame_.u + point.y() * frame_.v + depth_ * frame_.toward_viewer();
  }

private:
  Frame frame_;
  double depth_ = 0;
};

}  // namespace

Picture drawing_picture(const Stages& stages) {
  Picture picture{empty_layer("views", Role::drawing), empty_layer("hidden lines", Role::context)};
  for (const CleanView& view : stages.drawing.views) {
    const Wall wall(view.frame, stages.skeleton);
    for (const ViewEdge& edge : view.edges) {
      add_segment(picture[edge.visibility == Visibility::hidden ? 1 : 0],
                  wall.at(view.vertices[edge.from].point), wall.at(view.vertices[edge.to].point));
    }
  }
  return picture;
}

Report::Layer sight_lines(const Stages& stages) {
  Report::Layer layer = empty_layer("sight lines", Role::context);
  const VertexSkeleton& skeleton = stages.skeleton;
  for (std::size_t i = 0; i < std::min(stages.drawing.views.size(), skeleton.preimages.size());
       ++i) {
    const Frame& frame = stages.drawing.views[i].frame;
    const Wall wall(frame, skeleton);
    const auto depth = [&](VertexId id) {
      return skeleton.vertices[id].point.dot(frame.toward_viewer());
    };
    for (const std::vector<VertexId>& shown : skeleton.preimages[i]) {
      if (shown.empty()) continue;
      const Vec3& nearest = skeleton.vertices[std::ranges::max(shown, {}, depth)].point;
      add_segment(layer, wall.at(frame.project(nearest)), nearest);
    }
  }
  return layer;
}

Picture skeleton_picture(const VertexSkeleton& skeleton) {
  Picture picture{empty_layer("certain vertices", Role::certain),
                  empty_layer("uncertain vertices", Role::candidate)};
  for (const SkeletonVertex& vertex : skeleton.vertices) {
    add_dot(picture[vertex.certain ? 0 : 1], vertex.point);
  }
  return picture;
}

Picture wireframe_picture(const PseudoWireframe& wireframe) {
  Picture picture{empty_layer("certain edges", Role::certain),
                  empty_layer("uncertain edges", Role::candidate),
                  empty_layer("crossings", Role::cutting), ghost_layer(wireframe.ghosts)};
  for (const WireEdge& edge : wireframe.edges) {
    add_segment(picture[edge.certain ? 0 : 1], wireframe.vertices[edge.from].point,
                wireframe.vertices[edge.to].point);
  }
  // A true 3D wireframe has no skeleton, so there the lack of an origin says nothing.
  const auto has_origin = [](const WireVertex& vertex) { return vertex.origin.valid(); };
  if (std::ranges::none_of(wireframe.vertices, has_origin)) return picture;
  for (const WireVertex& vertex : wireframe.vertices) {
    if (!has_origin(vertex)) add_dot(picture[2], vertex.point);
  }
  return picture;
}

Picture faces_picture(const VirtualFaces& faces, const FaceFigures& figures) {
  Picture picture{{"virtual faces", faces.faces.size(), Role::faces},
                  empty_layer("cutting edges", Role::cutting),
                  ghost_layer(faces.ghosts)};
  for (const FaceId id : faces.faces.ids()) picture[0].figures.push_back(figures.face(id));
  for (const VirtualEdge& edge : faces.edges) {
    if (edge.cutting()) add_segment(picture[1], faces.vertices[edge.from], faces.vertices[edge.to]);
  }
  return picture;
}

Picture blocks_picture(const VirtualBlocks& blocks, const FaceFigures& figures) {
  Report::Layer layer{"virtual blocks", 0, Role::blocks};
  for (const BlockId id : blocks.blocks.ids()) {
    if (id != outside_block) layer.figures.push_back(figures.region(blocks, std::array{id}));
  }
  layer.count = layer.figures.size();
  return {std::move(layer)};
}

Picture problem_picture(const VirtualFaces& faces, const DecisionProblem& problem) {
  Picture picture{empty_layer("free edges", Role::candidate),  // In the order of the rules.
                  empty_layer("edges that must vanish", Role::cutting),
                  empty_layer("edges that must exist", Role::certain)};
  for (const EdgeId id : faces.edges.ids()) {
    if (!problem.edges.contains(id)) break;
    add_segment(picture.at(static_cast<std::size_t>(problem.edges[id].rule)),
                faces.vertices[faces.edges[id].from], faces.vertices[faces.edges[id].to]);
  }
  return picture;
}

}  // namespace wm::io::detail
