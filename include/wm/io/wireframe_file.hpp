#pragma once
/// \file
/// True 3D wireframes as JSON: `{"version": 1, "wireframe": [[x1, y1, z1, x2, y2, z2], ...]}`,
/// with an optional `tolerance` and `unit`. The straight lines in space of a DXF file are read too.

#include <filesystem>
#include <string>
#include <string_view>

#include "wm/io/read_options.hpp"
#include "wm/pseudo_wireframe.hpp"

namespace wm::io {

/// Whether these are the bytes of a wireframe file rather than of a drawing. Never throws for
/// bad input: the reader gives the better message.
[[nodiscard]] bool is_wireframe(std::string_view bytes);

/// The wireframe in the content of a file, through make_wireframe(); `file` names it in messages.
/// Of the options, the tolerance, the unit and the limits apply.
/// \throws InputError with file and place.
[[nodiscard]] PseudoWireframe parse_wireframe(std::string_view bytes, const std::string& file,
                                              const ReadOptions& options = {});

/// The same for a file.
[[nodiscard]] PseudoWireframe read_wireframe(const std::filesystem::path& path,
                                             const ReadOptions& options = {});

/// The edges of a wireframe as JSON, at full precision.
[[nodiscard]] std::string format_json(const PseudoWireframe& wireframe);

}  // namespace wm::io
