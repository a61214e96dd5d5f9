#include "base/text.hpp"
#include "formats/model/formats.hpp"
#include "formats/model/mesh_text.hpp"

namespace wm::io::detail {
namespace {

// The keyword is [ST][C][N]OFF. The letters announce values after each point, which are skipped.
// Returns the number of vertices, which some writers join to the keyword.
std::size_t take_off_header(Words& words) {
  words.require_line("the keyword OFF");
  const std::string_view word = words.take();
  const std::size_t keyword = lower(word).find("off");
  if (keyword == std::string::npos) words.expected("the keyword OFF", word);
  if (word.substr(0, keyword).find_first_of("4n") != std::string_view::npos) {
    words.refuse("only three-dimensional OFF is supported");
  }
  if (lower(words.peek()) == "binary") words.refuse("binary OFF is not supported; save it as text");
  if (const std::string_view joined = word.substr(keyword + 3); !joined.empty()) {
    return words.count(joined, "the number of vertices");
  }
  if (words.at_line_end()) words.require_line("the numbers of vertices and faces");
  return words.take_count("the number of vertices");
}

void take_off_face(Words& words, Mesh& mesh) {
  std::vector<VertexId> corners;
  for (std::size_t left = words.take_count("the number of corners"); left > 0; --left) {
    const std::size_t number = words.take_count("a vertex number");
    if (number >= mesh.vertices.size()) {
      words.fail("there is no vertex " + std::to_string(number) + "; they count from 0, and " +
                 "there are " + std::to_string(mesh.vertices.size()));
    }
    corners.emplace_back(number);
  }
  add_polygon(mesh, corners, words);
}

}  // namespace

Mesh parse_off(std::string_view bytes, const std::string& file) {
  Words words(bytes, file);
  const std::size_t vertex_count = take_off_header(words);
  const std::size_t face_count = words.take_count("the number of faces");

  Mesh mesh;
  for (std::size_t i = 0; i < vertex_count; ++i) {
    words.require_line("another vertex");
    add_vertex(mesh, words.take_point(), words);
  }
  for (std::size_t i = 0; i < face_count; ++i) {
    words.require_line("another face");
    take_off_face(words, mesh);
  }
  if (words.next_line()) {
    words.fail("the file goes on after the " + counted(face_count, "face") + " that it announces");
  }
  return mesh;
}

std::string format_off(const Mesh& mesh) {
  std::string text = "OFF\n" + std::to_string(mesh.vertices.size()) + ' ' +
                     std::to_string(mesh.triangles.size()) + " 0\n";
  for (const Vec3& point : mesh.vertices) text += spaced(point) + '\n';
  for (const auto& triangle : mesh.triangles) {
    text += '3';
    for (const VertexId corner : triangle) text += ' ' + std::to_string(corner.index());
    text += '\n';
  }
  return text;
}

}  // namespace wm::io::detail
