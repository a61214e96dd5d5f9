#include "report/face_figures.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

namespace wm::io::detail {

FaceFigures::FaceFigures(const VirtualFaces& faces)
    : faces_(faces), mesh_(triangulate(faces)), triangles_(faces.faces.size()) {
  for (std::size_t i = 0; i < mesh_.faces.size(); ++i) triangles_[mesh_.faces[i]].push_back(i);
}

Mesh FaceFigures::triangles_behind(std::span<const FaceSide> sides) const {
  Mesh part;
  std::unordered_map<VertexId, VertexId> copies;
  for (const FaceSide side : sides) {
    for (const std::size_t index : triangles_[side.face]) {
      std::array<VertexId, 3> triangle = mesh_.triangles[index];
      for (VertexId& corner : triangle) {
        const auto [copy, is_new] = copies.try_emplace(corner);
        if (is_new) copy->second = part.vertices.add(mesh_.vertices[corner]);
        corner = copy->second;
      }
      if (side.front) std::swap(triangle[1], triangle[2]);
      part.triangles.push_back(triangle);
      part.faces.push_back(side.face);
    }
  }
  return part;
}

Figure FaceFigures::face(FaceId id) const {
  Figure figure{triangles_behind(std::array{FaceSide{id, false}})};
  for (const Loop& loop : faces_.faces[id].loops) {
    auto& line = figure.lines.emplace_back(1, faces_.vertices[loop.front().tail(faces_.edges)]);
    for (const HalfEdge half : loop) line.push_back(faces_.vertices[half.head(faces_.edges)]);
  }
  return figure;
}

Figure FaceFigures::region(std::span<const FaceSide> sides) const {
  Figure figure{triangles_behind(sides)};
  std::map<EdgeId, std::set<SurfaceId>> planes;
  for (const FaceSide side : sides) {
    const VirtualFace& wall = faces_.faces[side.face];
    for (const Loop& loop : wall.loops) {
      for (const HalfEdge half : loop) planes[half.edge].insert(wall.graph);
    }
  }
  for (const auto& [id, meeting] : planes) {
    if (meeting.size() < 2) continue;
    const VirtualEdge& edge = faces_.edges[id];
    figure.lines.push_back({faces_.vertices[edge.from], faces_.vertices[edge.to]});
  }
  return figure;
}

Figure FaceFigures::region(const VirtualBlocks& blocks, std::span<const BlockId> chosen) const {
  std::vector<FaceSide> boundary;
  for (const BlockId block : chosen) {
    for (const auto& shell : blocks.blocks[block].shells) {
      std::ranges::copy_if(shell, std::back_inserter(boundary), [&](FaceSide side) {
        return !std::ranges::binary_search(chosen, blocks.block_at({side.face, !side.front}));
      });
    }
  }
  return region(boundary);
}

}  // namespace wm::io::detail
