#pragma once
// From the triangles that programs export to a mesh that bounds a solid.

#include <string>
#include <vector>

#include "wm/io/model_file.hpp"

namespace wm::io::detail {

/// Turns facets that face the wrong way, and leaves out doubled ones and stray sheets, with a note
/// for each. A mesh that has a hole stays as it is.
[[nodiscard]] Mesh mend_facets(const Mesh& mesh, Tolerance tolerance,
                               std::vector<std::string>& notes);

/// Whether as many facets run along each edge one way as the other.
[[nodiscard]] bool is_closed(const Mesh& mesh, Tolerance tolerance);

/// The boundary of all that closed shells enclose, where they overlap or share faces; with a note.
/// It may have T-junctions. A mesh whose shells are apart stays as it is.
[[nodiscard]] Mesh unite_bodies(const Mesh& mesh, Tolerance tolerance,
                                std::vector<std::string>& notes);

/// parse_solid(), with notes on what was mended.
[[nodiscard]] Solid parse_mended_solid(std::string_view bytes, ModelFormat format,
                                       const std::string& file, std::optional<Tolerance> tolerance,
                                       std::vector<std::string>& notes);

}  // namespace wm::io::detail
