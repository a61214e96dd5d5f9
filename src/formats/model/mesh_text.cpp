#include "formats/model/mesh_text.hpp"

#include <algorithm>
#include <charconv>

#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t corner_limit = 100'000;

std::string_view take_uncommented_line(std::string_view& text) {
  const std::string_view line = take_line(text);
  return trim(line.substr(0, line.find('#')));
}

}  // namespace

bool is_usable_point(const Vec3& point) {
  return (point.array().abs() <= 1e15).all();
}

std::string spaced(const Vec3& point) {
  return exact(point.x()) + ' ' + exact(point.y()) + ' ' + exact(point.z());
}

Words::Words(std::string_view bytes, std::string file)
    : text_(decode_text(bytes)), file_(std::move(file)), rest_(text_) {
  if (trim(text_).empty()) throw InputError(file_, "", "the file is empty");
}

bool Words::next_line() {
  line_ = {};
  while (line_.empty() && !rest_.empty()) {
    line_ = take_uncommented_line(rest_);
    ++number_;
  }
  return !line_.empty();
}

void Words::require_line(std::string_view wanted) {
  if (!next_line()) fail("the file ends too early: expected " + std::string(wanted));
}

std::string_view Words::peek() const {
  const std::string_view word = line_.substr(0, line_.find_first_of(" \t"));
  const bool continued = word.size() == line_.size() && word.size() > 1 && word.ends_with('\\');
  return continued ? word.substr(0, word.size() - 1) : word;
}

std::string_view Words::take() {
  const std::string_view word = peek();
  line_ = trim(line_.substr(word.size()));
  while (line_ == "\\") {
    line_ = take_uncommented_line(rest_);
    ++number_;
  }
  return word;
}

Vec3 Words::take_point() {
  Vec3 point;
  for (double& coordinate : point) {
    const std::string_view word = take();
    const auto number = parse_number(word);
    if (!number) expected("a coordinate", word);
    coordinate = *number;
  }
  if (!is_usable_point(point)) fail("a coordinate is not finite, or too large");
  return point;
}

std::size_t Words::count(std::string_view word, std::string_view wanted) const {
  const long long value = integer(word, wanted);
  if (value < 0) expected(wanted, word);
  return static_cast<std::size_t>(value);
}

long long Words::integer(std::string_view word, std::string_view wanted) const {
  long long value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc{} || stop != end) expected(wanted, word);
  return value;
}

void Words::fail(const std::string& reason) const {
  throw InputError(file_, place(), reason);
}

void Words::refuse(const std::string& reason) const {
  throw UnsupportedError(file_, place(), reason);
}

void Words::expected(std::string_view wanted, std::string_view found) const {
  fail("expected " + std::string(wanted) + ", found " +
       (found.empty() ? "nothing" : excerpt(found)));
}

VertexId add_vertex(Mesh& mesh, const Vec3& point, const Words& words) {
  if (mesh.vertices.size() >= mesh_limit) {
    words.refuse("more vertices than the limit of " + std::to_string(mesh_limit));
  }
  return mesh.vertices.add(point);
}

void add_polygon(Mesh& mesh, std::span<const VertexId> corners, const Words& words) {
  if (corners.size() < 3) words.fail("a face needs at least three corners");
  if (corners.size() > corner_limit) {
    words.refuse("a face has more corners than the limit of " + std::to_string(corner_limit));
  }
  if (mesh.triangles.size() + corners.size() - 2 > mesh_limit) {
    words.refuse("more triangles than the limit of " + std::to_string(mesh_limit));
  }
  if (corners.size() == 3) {
    mesh.triangles.push_back({corners[0], corners[1], corners[2]});
    return;
  }
  std::vector<Vec3> points;
  points.reserve(corners.size());
  for (const VertexId corner : corners) points.push_back(mesh.vertices[corner]);
  try {
    for (const auto& [a, b, c] : triangulate(points).triangles) {
      mesh.triangles.push_back({corners[a.index()], corners[b.index()], corners[c.index()]});
    }
  } catch (const Error& error) {
    words.fail(std::string("the face cannot be divided into triangles: ") + error.what());
  }
}

}  // namespace wm::io::detail
