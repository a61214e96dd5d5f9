#include <algorithm>

#include "base/text.hpp"
#include "formats/model/json_fields.hpp"
#include "formats/model/mesh_text.hpp"
#include "formats/stage/names.hpp"
#include "wm/io/file.hpp"
#include "wm/io/stage_file.hpp"

namespace wm::io::detail {
namespace {

// The `from` and `to` of an edge.
template <class Index>
std::array<Index, 2> ends_in(const JsonValue& edge, std::size_t vertex_count) {
  const std::array ends{id_in<Index>(edge, "from", vertex_count),
                        id_in<Index>(edge, "to", vertex_count)};
  if (ends[0] == ends[1]) edge.fail("an edge must join two different vertices");
  return ends;
}

Visibility visibility_in(const JsonValue& object) {
  return static_cast<Visibility>(choice_from(object.at("visibility"), visibility_words));
}

CleanView clean_view_from(const JsonValue& value) {
  value.allow_only({"name", "u", "v", "vertices", "edges", "strokes"});
  CleanView view{value.at("name").text(), {point_from(value.at("u")), point_from(value.at("v"))}};
  read_each(view.vertices, value.at("vertices").items(), [](const JsonValue& vertex) {
    vertex.allow_only({"point", "corner"});
    const Vec2 point = vertex.at("point").vec2();
    if (!is_usable_point({point.x(), point.y(), 0})) vertex.fail("a coordinate is too large");
    return ViewVertex{point, flag_in(vertex, "corner")};
  });
  read_each(view.edges, value.at("edges").items(), [&](const JsonValue& item) {
    item.allow_only({"from", "to", "visibility", "lines"});
    const auto [from, to] = ends_in<ViewVertexId>(item, view.vertices.size());
    ViewEdge edge{from, to, visibility_in(item)};
    for (const JsonValue& line : item.items_of("lines"))
      edge.lines.push_back(line.index(any_index));
    return edge;
  });
  read_each(view.strokes, value.at("strokes").items(), [&](const JsonValue& stroke) {
    stroke.allow_only({"first", "count"});
    const auto first = id_in<ViewEdgeId>(stroke, "first", view.edges.size());
    return Stroke{first, stroke.at("count").index(view.edges.size() - first.index() + 1)};
  });
  return view;
}

StageResult clean_drawing_from(const JsonValue& root) {
  root.allow_only({"format", "version", "unit", "tolerance", "views"});
  CleanDrawing drawing{.tolerance = measure_from(root.at("tolerance")), .unit = unit_in(root)};
  read_each(drawing.views, root.at("views").items(), clean_view_from);
  return drawing;
}

StageResult skeleton_from(const JsonValue& root) {
  root.allow_only({"format", "version", "view_vertex_counts", "vertices"});
  VertexSkeleton skeleton;
  std::size_t room = mesh_limit;  // These counts are allocated, so they must not be unbounded.
  for (const JsonValue& count : root.at("view_vertex_counts").items()) {
    room -= skeleton.preimages.emplace_back(count.index(room)).size();
  }
  for (const JsonValue& item : root.at("vertices").items()) {
    item.allow_only({"point", "images", "certain"});
    const std::vector<JsonValue> images = item.at("images").items();
    if (images.size() != skeleton.preimages.size()) {
      item.at("images").fail("a vertex needs one image for each view");
    }
    const VertexId id = skeleton.vertices.add(
        {.point = point_from(item.at("point")), .certain = flag_in(item, "certain")});
    for (std::size_t view = 0; view < images.size(); ++view) {
      const ViewVertexId image{images[view].index(skeleton.preimages[view].size())};
      skeleton.vertices[id].images.push_back(image);
      skeleton.preimages[view][image].push_back(id);
    }
  }
  return skeleton;
}

StageResult pseudo_wireframe_from(const JsonValue& root) {
  root.allow_only({"format", "version", "unit", "tolerance", "vertices", "edges", "ghosts"});
  PseudoWireframe wireframe{.tolerance = measure_from(root.at("tolerance")), .unit = unit_in(root)};
  read_each(wireframe.vertices, root.at("vertices").items(), [](const JsonValue& vertex) {
    vertex.allow_only({"point", "origin", "certain"});
    return WireVertex{point_from(vertex.at("point")),
                      optional_id_in<VertexId>(vertex, "origin", any_index),
                      flag_in(vertex, "certain")};
  });
  read_each(wireframe.edges, root.at("edges").items(), [&](const JsonValue& edge) {
    edge.allow_only({"from", "to", "certain"});
    const auto [from, to] = ends_in<VertexId>(edge, wireframe.vertices.size());
    return WireEdge{from, to, flag_in(edge, "certain")};
  });
  read_each(wireframe.ghosts, root.items_of("ghosts"), segment_from);
  return wireframe;
}

StageResult virtual_faces_from(const JsonValue& root) {
  root.allow_only({"format", "version", "unit", "tolerance", "lost_certain_edge", "vertices",
                   "edges", "graphs", "faces", "ghosts"});
  VirtualFaces faces{.lost_certain_edge = flag_in(root, "lost_certain_edge"),
                     .tolerance = measure_from(root.at("tolerance")),
                     .unit = unit_in(root)};
  read_each(faces.vertices, root.at("vertices").items(), point_from);
  read_each(faces.edges, root.at("edges").items(), [&](const JsonValue& edge) {
    edge.allow_only({"from", "to", "origin", "certain"});
    const auto [from, to] = ends_in<VertexId>(edge, faces.vertices.size());
    return VirtualEdge{from, to, optional_id_in<EdgeId>(edge, "origin", any_index),
                       flag_in(edge, "certain")};
  });
  read_each(faces.graphs, root.at("graphs").items(), [&](const JsonValue& graph) {
    graph.allow_only({"plane", "edges"});
    return PlanarGraph{plane_from(graph.at("plane")),
                       ids_from<EdgeId>(graph.at("edges").items(), faces.edges.size())};
  });
  read_each(faces.faces, root.at("faces").items(), [&](const JsonValue& face) {
    face.allow_only({"graph", "loops", "touching"});
    return VirtualFace{id_in<SurfaceId>(face, "graph", faces.graphs.size()),
                       loops_from(face.at("loops"), faces.edges.size()),
                       ids_from<VertexId>(face.items_of("touching"), faces.vertices.size())};
  });
  read_each(faces.ghosts, root.items_of("ghosts"), segment_from);
  return faces;
}

StageResult virtual_blocks_from(const JsonValue& root) {
  root.allow_only({"format", "version", "blocks", "sides", "rings"});
  VirtualBlocks blocks;
  const std::vector<JsonValue> items = root.at("blocks").items();
  if (items.empty()) root.at("blocks").fail("the outside block must come first");
  read_each(blocks.sides, root.at("sides").items(), [&](const JsonValue& sides) {
    sides.allow_only({"front", "back"});
    return FaceBlocks{id_in<BlockId>(sides, "front", items.size()),
                      id_in<BlockId>(sides, "back", items.size())};
  });
  const auto sides_from = [&](const JsonValue& list) {
    std::vector<FaceSide> sides;
    read_each(sides, list.items(),
              [&](const JsonValue& side) { return face_side_from(side, blocks.sides.size()); });
    return sides;
  };
  read_each(blocks.blocks, items, [&](const JsonValue& item) {
    item.allow_only({"volume", "shells"});
    VirtualBlock block{.volume = measure_from(item.at("volume"))};
    read_each(block.shells, item.at("shells").items(), sides_from);
    const BlockId id{blocks.blocks.size()};
    for (const auto& shell : block.shells) {
      for (const FaceSide side : shell) {
        if (blocks.block_at(side) == id) continue;
        item.fail("a shell lists " + json_of(side) + ", but by \"sides\" that looks into block " +
                  json_of(blocks.block_at(side)));
      }
    }
    return block;
  });
  read_each(blocks.rings, root.at("rings").items(), sides_from);
  return blocks;
}

double cost_from(const JsonValue& cost) {
  if (cost.number() <= 0) cost.fail("a cost must be positive");
  return cost.number();
}

// The remaining parts of a problem refer only to the lists that were read before them.
DecisionProblem::Edge problem_edge_from(const JsonValue& value, const DecisionProblem& problem) {
  value.allow_only({"rule", "ring", "flat", "duplicate"});
  DecisionProblem::Edge edge{
      .rule = static_cast<DecisionProblem::Rule>(choice_from(value.at("rule"), rule_words)),
      .duplicate = flag_in(value, "duplicate")};
  read_each(edge.ring, value.at("ring").items(), [&](const JsonValue& spoke) {
    const auto pair = pair_from(spoke);
    return DecisionProblem::Spoke{FaceId{pair[0].index(problem.faces.size())},
                                  BlockId{pair[1].index(problem.block_count())}};
  });
  read_each(edge.flat, value.items_of("flat"), [&](const JsonValue& flat) {
    const auto pair = pair_from(flat);
    return std::array{static_cast<std::uint32_t>(pair[0].index(edge.ring.size())),
                      static_cast<std::uint32_t>(pair[1].index(edge.ring.size()))};
  });
  return edge;
}

DecisionProblem::Corner problem_corner_from(const JsonValue& value,
                                            const DecisionProblem& problem) {
  const std::vector<JsonValue> items = value.items();
  if (items.size() != 1 && items.size() != 3)
    value.fail("a corner is [face] or [face, edge, edge]");
  DecisionProblem::Corner corner{FaceId{items[0].index(problem.faces.size())}};
  for (std::size_t i = 1; i < items.size(); ++i) {
    corner.edges[i - 1] = EdgeId{items[i].index(problem.edges.size())};
  }
  return corner;
}

DecisionProblem::Piece piece_from(const JsonValue& value, const DecisionProblem& problem) {
  value.allow_only({"view", "view_edge", "visibility", "candidates", "blank", "waiver"});
  DecisionProblem::Piece piece{
      .visibility = visibility_in(value),
      .view_edge = optional_id_in<ViewEdgeId>(value, "view_edge", any_index),
      .blank = flag_in(value, "blank"),
      .waiver = optional_id_in<WaiverId>(value, "waiver", problem.waivers.size())};
  if (const auto view = value.find("view")) {
    piece.view = static_cast<std::uint32_t>(view->index(any_index));
  }
  read_each(piece.candidates, value.at("candidates").items(), [&](const JsonValue& candidate) {
    candidate.allow_only({"edge", "cover", "optional"});
    return DecisionProblem::Candidate{
        id_in<EdgeId>(candidate, "edge", problem.edges.size()),
        ids_from<BlockId>(candidate.items_of("cover"), problem.block_count()),
        flag_in(candidate, "optional")};
  });
  return piece;
}

StageResult decision_problem_from(const JsonValue& root) {
  root.allow_only({"format", "version", "volumes", "faces", "edges", "vertices", "pieces", "linked",
                   "fillings", "twins", "waivers", "worths"});
  DecisionProblem problem;
  read_each(problem.waivers, root.items_of("waivers"), cost_from);
  read_each(problem.worths, root.items_of("worths"), measure_from);
  read_each(problem.volumes, root.at("volumes").items(), measure_from);
  if (problem.volumes.empty()) root.at("volumes").fail("the outside block must come first");
  read_each(problem.faces, root.at("faces").items(), [&](const JsonValue& face) {
    face.allow_only({"front", "back", "surface", "area", "hidden_slope", "cut"});
    return DecisionProblem::Face{id_in<BlockId>(face, "front", problem.block_count()),
                                 id_in<BlockId>(face, "back", problem.block_count()),
                                 optional_id_in<SurfaceId>(face, "surface", mesh_limit),
                                 measure_from(face.at("area")),
                                 flag_in(face, "hidden_slope"),
                                 flag_in(face, "cut")};
  });
  read_each(problem.edges, root.at("edges").items(),
            [&](const JsonValue& edge) { return problem_edge_from(edge, problem); });
  for (const JsonValue& vertex : root.items_of("vertices")) {
    read_each(problem.vertices.emplace_back().corners, vertex.items(),
              [&](const JsonValue& corner) { return problem_corner_from(corner, problem); });
  }
  read_each(problem.pieces, root.at("pieces").items(),
            [&](const JsonValue& piece) { return piece_from(piece, problem); });
  read_each(problem.linked, root.items_of("linked"), [&](const JsonValue& group) {
    return ids_from<EdgeId>(group.items(), problem.edges.size());
  });
  read_each(problem.fillings, root.items_of("fillings"), [&](const JsonValue& filling) {
    filling.allow_only({"block", "solid", "waiver"});
    return DecisionProblem::Filling{
        id_in<BlockId>(filling, "block", problem.block_count()), filling.at("solid").boolean(),
        optional_id_in<WaiverId>(filling, "waiver", problem.waivers.size())};
  });
  read_each(problem.twins, root.items_of("twins"), [&](const JsonValue& twins) {
    const auto pair = pair_from(twins);
    return std::array{BlockId{pair[0].index(problem.block_count())},
                      BlockId{pair[1].index(problem.block_count())}};
  });
  return problem;
}

// In the order of stage_formats.
constexpr std::array stage_readers{clean_drawing_from, skeleton_from,       pseudo_wireframe_from,
                                   virtual_faces_from, virtual_blocks_from, decision_problem_from};

}  // namespace
}  // namespace wm::io::detail

namespace wm::io {

StageResult parse_stage(std::string_view text, const std::string& file) {
  const detail::JsonDocument document(text, file);
  const detail::JsonValue root = document.root();
  const std::size_t stage = detail::choice_from(root.at("format"), detail::stage_formats);
  root.require_version(detail::stage_readers.at(stage) == detail::decision_problem_from ? 2 : 1);
  return detail::stage_readers.at(stage)(root);
}

StageResult read_stage(const std::filesystem::path& path) {
  return parse_stage(read_file(path), path.string());
}

// By search and not by parsing, so that a stage with a slip in it still counts as a stage. A pipe
// never counts: to look into it would use it up.
bool is_stage_file(const std::filesystem::path& path) {
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(path, unreadable) ||
      detail::lower(path.extension().string()) != ".json" ||
      std::filesystem::file_size(path, unreadable) > default_file_limit) {
    return false;
  }
  const std::string text = detail::decode_text(read_file(path));
  constexpr std::string_view key = "\"format\"";
  const std::size_t found = text.find(key);
  const std::size_t value = found == std::string::npos ? found : text.find('"', found + key.size());
  return value != std::string::npos && std::ranges::any_of(detail::stage_formats, [&](auto name) {
           return text.compare(value + 1, name.size(), name) == 0;
         });
}

}  // namespace wm::io
