#pragma once
// What the mesh formats share: words on numbered lines, and limits on the mesh that they make.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "wm/mesh.hpp"

namespace wm::io::detail {

/// The most vertices, and the most triangles, that a mesh file may hold.
inline constexpr std::size_t mesh_limit = 4'000'000;

/// Whether the coordinates are finite, and small enough for their squares to mean something.
[[nodiscard]] bool is_usable_point(const Vec3& point);

/// `x y z`, at full precision.
[[nodiscard]] std::string spaced(const Vec3& point);

/// Reads a text file word by word. `#` starts a comment, and `\` continues a line.
class Words {
public:
  Words(std::string_view bytes, std::string file);
  Words(const Words&) = delete;
  Words& operator=(const Words&) = delete;

  /// Skips the rest of this line and moves to the next that has words, if there is one.
  bool next_line();
  /// The same, but fails at the end of the file, saying that `wanted` is missing.
  void require_line(std::string_view wanted);
  /// Whether this line has no more words.
  [[nodiscard]] bool at_line_end() const { return line_.empty(); }
  /// The next word of this line, or nothing.
  [[nodiscard]] std::string_view peek() const;
  /// Takes that word.
  std::string_view take();

  /// Takes three usable coordinates.
  Vec3 take_point();
  /// Takes a whole number that is not negative; `wanted` says what it means.
  std::size_t take_count(std::string_view wanted) { return count(take(), wanted); }
  /// The same for a word that has been taken.
  [[nodiscard]] std::size_t count(std::string_view word, std::string_view wanted) const;
  /// The whole number that `word` is.
  [[nodiscard]] long long integer(std::string_view word, std::string_view wanted) const;

  /// Throws an InputError at this line.
  [[noreturn]] void fail(const std::string& reason) const;
  /// Throws an UnsupportedError at this line.
  [[noreturn]] void refuse(const std::string& reason) const;
  /// Throws an InputError that says what should stand in the place of `found`.
  [[noreturn]] void expected(std::string_view wanted, std::string_view found) const;

private:
  [[nodiscard]] std::string place() const { return "line " + std::to_string(number_); }

  std::string text_;
  std::string file_;
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;
};

/// Adds a vertex, or refuses at the current line past the limit.
VertexId add_vertex(Mesh& mesh, const Vec3& point, const Words& words);

/// Adds the triangles of a polygon over existing vertices, likewise.
void add_polygon(Mesh& mesh, std::span<const VertexId> corners, const Words& words);

}  // namespace wm::io::detail
