#include "formats/model/formats.hpp"
#include "formats/model/json_fields.hpp"

namespace wm::io::detail {
namespace {

constexpr std::string_view brep_format = "wm-solid";

std::string json_of_solid_edge(const Solid::Edge& edge) {
  return json_object(
      {{"from", json_of(edge.from)}, {"to", json_of(edge.to)}, {"faces", json_of(edge.faces)}});
}

std::string json_of_solid_face(const Solid::Face& face) {
  return json_object({{"plane", json_of(face.plane)},
                      {"loops", json_of(face.loops)},
                      {"touching", json_of(face.touching)}});
}

std::string json_of_shell(const Solid::Shell& shell) {
  return json_object({{"piece", json_of(shell.piece)},
                      {"cavity", json_of(shell.cavity)},
                      {"faces", json_of(shell.faces)}});
}

}  // namespace

std::string format_brep(const Solid& solid) {
  return json_file(brep_format, {{"unit", json_of(solid.unit)},
                                 {"tolerance", json_of(solid.tolerance)},
                                 {"volume", json_of(solid.volume())},
                                 {"area", json_of(solid.area())},
                                 {"vertices", json_lines(solid.vertices)},
                                 {"edges", json_lines(solid.edges, json_of_solid_edge)},
                                 {"faces", json_lines(solid.faces, json_of_solid_face)},
                                 {"shells", json_lines(solid.shells, json_of_shell)}});
}

Solid parse_brep(std::string_view bytes, const std::string& file) {
  const JsonDocument document(bytes, file);
  const JsonValue root = document.root();
  if (format_name(root) != brep_format) {
    root.fail(R"(this is not a solid: it lacks "format": "wm-solid")");
  }
  root.require_version();
  root.allow_only({"format", "version", "unit", "tolerance", "volume", "area", "vertices", "edges",
                   "faces", "shells"});

  Solid solid{.tolerance = measure_from(root.at("tolerance")), .unit = unit_in(root)};
  read_each(solid.vertices, root.at("vertices").items(), point_from);
  const std::size_t vertex_count = solid.vertices.size();
  const std::vector<JsonValue> faces = root.at("faces").items();
  read_each(solid.edges, root.at("edges").items(), [&](const JsonValue& edge) {
    edge.allow_only({"from", "to", "faces"});
    return Solid::Edge{id_in<VertexId>(edge, "from", vertex_count),
                       id_in<VertexId>(edge, "to", vertex_count),
                       ids_from<FaceId>(edge.at("faces").items(), faces.size())};
  });
  read_each(solid.faces, faces, [&](const JsonValue& face) {
    face.allow_only({"plane", "loops", "touching"});
    return Solid::Face{plane_from(face.at("plane")),
                       loops_from(face.at("loops"), solid.edges.size()),
                       ids_from<VertexId>(face.items_of("touching"), vertex_count)};
  });
  const std::vector<JsonValue> shells = root.at("shells").items();
  read_each(solid.shells, shells, [&](const JsonValue& shell) {
    shell.allow_only({"piece", "cavity", "faces"});
    return Solid::Shell{ids_from<FaceId>(shell.at("faces").items(), faces.size()),
                        shell.at("piece").index(shells.size()), flag_in(shell, "cavity")};
  });
  return solid;
}

}  // namespace wm::io::detail
