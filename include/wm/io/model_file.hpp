#pragma once
/// \file
/// Solids and meshes as OBJ, STL, OFF and JSON files. docs/formats.md describes each format.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "wm/mesh.hpp"
#include "wm/solid.hpp"

namespace wm::io {

/// The kinds of model file. All are written as text, with numbers that read back exactly.
enum class ModelFormat {
  obj,   ///< Wavefront OBJ. Triangles are written; polygons are read.
  stl,   ///< STL. The binary form is read as well.
  off,   ///< Geomview OFF. Triangles are written; polygons are read.
  json,  ///< The whole wm::Solid: faces with holes, edges, shells, tolerance and unit.
};

/// The format that the extension of `path` names, in either case.
[[nodiscard]] std::optional<ModelFormat> model_format(const std::filesystem::path& path);

/// The contents of a model file for `solid`.
[[nodiscard]] std::string format_solid(const Solid& solid, ModelFormat format);

/// The contents of a model file for `mesh`.
/// \throws OutputError for ModelFormat::json, which holds only solids.
[[nodiscard]] std::string format_mesh(const Mesh& mesh, ModelFormat format);

/// Writes format_solid() atomically, in the format that the extension names.
/// \throws OutputError if it names none, or the file cannot be written.
void write_solid(const Solid& solid, const std::filesystem::path& path);

/// Writes format_mesh() in the same way.
void write_mesh(const Mesh& mesh, const std::filesystem::path& path);

/// The triangles in the contents of a model file. `file` names it in messages.
/// \throws InputError with the place of the first fault.
/// \throws UnsupportedError past the limits in docs/formats.md, or for a newer version.
[[nodiscard]] Mesh parse_mesh(std::string_view bytes, ModelFormat format,
                              const std::string& file = {});

/// The solid in the contents of a model file. A mesh goes through make_solid(), with `tolerance`.
/// \throws InputError as parse_mesh() does, and if the file does not hold a closed solid.
[[nodiscard]] Solid parse_solid(std::string_view bytes, ModelFormat format,
                                const std::string& file = {},
                                std::optional<Tolerance> tolerance = std::nullopt);

/// parse_mesh() for a file, in the format that its extension names.
[[nodiscard]] Mesh read_mesh(const std::filesystem::path& path);

/// parse_solid() for a file, in the format that its extension names.
[[nodiscard]] Solid read_solid(const std::filesystem::path& path,
                               std::optional<Tolerance> tolerance = std::nullopt);

}  // namespace wm::io
