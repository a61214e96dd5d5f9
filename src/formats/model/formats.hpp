#pragma once
// The reader and the writer of each model format. Readers throw InputError, naming `file`.

#include <string>
#include <string_view>

#include "wm/mesh.hpp"

namespace wm::io::detail {

[[nodiscard]] Mesh parse_obj(std::string_view bytes, const std::string& file);
[[nodiscard]] Mesh parse_off(std::string_view bytes, const std::string& file);
[[nodiscard]] Mesh parse_stl(std::string_view bytes, const std::string& file);
/// How many bytes after the end of an STL file's facets are ignored.
[[nodiscard]] std::size_t stl_padding(std::string_view bytes);
[[nodiscard]] Solid parse_brep(std::string_view bytes, const std::string& file);

[[nodiscard]] std::string format_obj(const Mesh& mesh);
[[nodiscard]] std::string format_off(const Mesh& mesh);
[[nodiscard]] std::string format_stl(const Mesh& mesh);
[[nodiscard]] std::string format_brep(const Solid& solid);

}  // namespace wm::io::detail
