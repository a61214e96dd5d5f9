#include "base/text.hpp"
#include "formats/model/formats.hpp"
#include "formats/model/mesh_text.hpp"

namespace wm::io::detail {
namespace {

// A corner is `v`, `v/t`, `v//n` or `v/t/n`. It counts from 1, or back from the latest vertex.
VertexId take_obj_corner(Words& words, std::size_t vertex_count) {
  const std::string_view word = words.take();
  const long long number = words.integer(word.substr(0, word.find('/')), "a vertex number");
  const auto count = static_cast<long long>(vertex_count);
  if (number == 0 || number > count || number < -count) {
    words.fail("there is no vertex " + std::to_string(number) + "; they count from 1, and " +
               std::to_string(count) + " stand before this line");
  }
  return VertexId{static_cast<std::size_t>(number > 0 ? number - 1 : count + number)};
}

}  // namespace

Mesh parse_obj(std::string_view bytes, const std::string& file) {
  Words words(bytes, file);
  Mesh mesh;
  std::vector<VertexId> corners;
  while (words.next_line()) {
    const std::string keyword = lower(words.peek());
    if (keyword == "v") {
      words.take();
      add_vertex(mesh, words.take_point(), words);
    } else if (keyword == "f") {
      words.take();
      corners.clear();
      while (!words.at_line_end()) corners.push_back(take_obj_corner(words, mesh.vertices.size()));
      add_polygon(mesh, corners, words);
    } else if (keyword == "surf") {  // Skipping it would leave a different shape.
      words.refuse("free-form surfaces are not supported; export the model as polygons");
    }
  }
  return mesh;
}

std::string format_obj(const Mesh& mesh) {
  std::string text;
  for (const Vec3& point : mesh.vertices) text += "v " + spaced(point) + '\n';
  for (const auto& triangle : mesh.triangles) {
    text += 'f';
    for (const VertexId corner : triangle) text += ' ' + std::to_string(corner.index() + 1);
    text += '\n';
  }
  return text;
}

}  // namespace wm::io::detail
