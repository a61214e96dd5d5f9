#include <bit>
#include <cstdint>
#include <map>

#include "base/text.hpp"
#include "formats/model/formats.hpp"
#include "formats/model/mesh_text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t stl_header_size = 84;  // 80 free bytes, then the number of facets.
constexpr std::size_t stl_facet_size = 50;   // A normal, three points and two spare bytes.

// STL repeats a point for each facet at it; a Mesh shares it.
class SharedPoints {
public:
  explicit SharedPoints(Mesh& mesh) : mesh_(mesh) {}

  VertexId at(const Vec3& point) {
    const auto [entry, is_new] = known_.try_emplace({point.x(), point.y(), point.z()});
    if (is_new) entry->second = mesh_.vertices.add(point);
    return entry->second;
  }

private:
  Mesh& mesh_;
  std::map<std::array<double, 3>, VertexId> known_;
};

std::uint32_t little_endian(std::string_view bytes, std::size_t offset) {
  std::uint32_t value = 0;
  for (std::size_t i = 4; i-- > 0;)
    value = value << 8 | static_cast<std::uint8_t>(bytes[offset + i]);
  return value;
}

std::size_t announced_stl_size(std::string_view bytes) {
  return stl_header_size + stl_facet_size * little_endian(bytes, stl_header_size - 4);
}

// Many binary files begin with `solid` too, so the size and the zero bytes decide.
bool is_binary_stl(std::string_view bytes) {
  if (bytes.size() < stl_header_size) return false;
  if (announced_stl_size(bytes) == bytes.size()) return true;
  return !is_wide(bytes) && bytes.substr(0, stl_header_size).find('\0') != std::string_view::npos;
}

Mesh parse_binary_stl(std::string_view bytes, const std::string& file) {
  const std::size_t present = (bytes.size() - stl_header_size) / stl_facet_size;
  // A program that streams its facets may never go back to count them.
  const std::size_t announced = little_endian(bytes, stl_header_size - 4);
  const std::size_t count = announced == 0 ? present : announced;
  if (present != count && stl_padding(bytes) == 0) {
    throw InputError(file, "byte 80",
                     "the header announces " + counted(count, "facet") + ", but the file holds " +
                         std::to_string(present));
  }
  if (count > mesh_limit) {
    throw UnsupportedError(file, "byte 80",
                           "more triangles than the limit of " + std::to_string(mesh_limit));
  }
  Mesh mesh;
  SharedPoints points(mesh);
  mesh.triangles.resize(count);
  for (std::size_t facet = 0; facet < count; ++facet) {
    std::size_t offset = stl_header_size + facet * stl_facet_size + 3 * sizeof(float);
    for (VertexId& corner : mesh.triangles[facet]) {
      Vec3 point;
      for (double& coordinate : point) {
        coordinate = std::bit_cast<float>(little_endian(bytes, offset));
        offset += sizeof(float);
      }
      if (!is_usable_point(point)) {
        throw InputError(file, "facet " + std::to_string(facet + 1),
                         "a coordinate is not finite, or too large");
      }
      corner = points.at(point);
    }
  }
  return mesh;
}

void take_stl_keyword(Words& words, std::string_view keyword) {
  words.require_line(excerpt(keyword));
  const std::string_view word = words.take();
  if (lower(word) != keyword) words.expected(excerpt(keyword), word);
}

// The stated normal is ignored: writers get it wrong more often than the order of the corners.
void take_stl_facet(Words& words, Mesh& mesh, SharedPoints& points) {
  take_stl_keyword(words, "outer");
  std::array<VertexId, 3> corners;
  for (VertexId& corner : corners) {
    take_stl_keyword(words, "vertex");
    corner = points.at(words.take_point());
  }
  add_polygon(mesh, corners, words);
  take_stl_keyword(words, "endloop");
  take_stl_keyword(words, "endfacet");
}

Mesh parse_text_stl(std::string_view bytes, const std::string& file) {
  Words words(bytes, file);
  Mesh mesh;
  SharedPoints points(mesh);
  take_stl_keyword(words, "solid");
  bool ended = false;
  while (words.next_line()) {
    const std::string keyword = lower(words.peek());
    if (ended) {
      if (keyword != "solid") words.expected("\"solid\" or the end of the file", words.peek());
      ended = false;
    } else if (keyword == "facet") {
      take_stl_facet(words, mesh, points);
    } else {
      ended = keyword == "endsolid" || keyword == "end";
      if (!ended) words.expected(R"("facet" or "endsolid")", words.peek());
    }
  }
  if (!ended) words.fail("the file ends too early: expected \"endsolid\"");
  return mesh;
}

}  // namespace

std::size_t stl_padding(std::string_view bytes) {
  if (!is_binary_stl(bytes)) {
    return is_wide(bytes)
               ? 0
               : bytes.size() - (bytes.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
  }
  const std::size_t size = announced_stl_size(bytes);
  if (size >= bytes.size() || size == stl_header_size) return 0;
  // Whole records that differ within themselves may be facets that the header does not count.
  const std::string_view rest = bytes.substr(size);
  return rest.size() % stl_facet_size == 0 && rest.find_first_not_of(rest.front()) != rest.npos
             ? 0
             : rest.size();
}

Mesh parse_stl(std::string_view bytes, const std::string& file) {
  return is_binary_stl(bytes)
             ? parse_binary_stl(bytes, file)
             : parse_text_stl(bytes.substr(0, bytes.size() - stl_padding(bytes)), file);
}

// As text, because the binary form would round the coordinates to single precision.
std::string format_stl(const Mesh& mesh) {
  std::string text = "solid wm\n";
  for (const auto& triangle : mesh.triangles) {
    const Vec3& first = mesh.vertices[triangle[0]];
    const Vec3 normal =
        (mesh.vertices[triangle[1]] - first).cross(mesh.vertices[triangle[2]] - first).normalized();
    text += "facet normal " + spaced(normal) + "\n  outer loop\n";
    for (const VertexId corner : triangle) {
      text += "    vertex " + spaced(mesh.vertices[corner]) + '\n';
    }
    text += "  endloop\nendfacet\n";
  }
  return text + "endsolid wm\n";
}

}  // namespace wm::io::detail
