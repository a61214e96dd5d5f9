#include "wm/io/model_file.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/model/formats.hpp"
#include "formats/model/mending.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/error.hpp"
#include "wm/io/file.hpp"

namespace wm::io {
namespace {

constexpr const char* unknown_model_extension =
    "the name of a model file must end in .obj, .stl, .off or .json";

ModelFormat format_to_write(const std::filesystem::path& path) {
  if (const auto format = model_format(path)) return *format;
  throw OutputError(path.string() + ": " + unknown_model_extension);
}

ModelFormat format_to_read(const std::filesystem::path& path) {
  if (const auto format = model_format(path)) return *format;
  throw UnsupportedError(path.string(), "", unknown_model_extension);
}

Solid parse_valid_brep(std::string_view bytes, const std::string& file) {
  Solid solid = detail::parse_brep(bytes, file);
  detail::naming_file(file, [&] { validate(solid); });
  return solid;
}

}  // namespace

std::optional<ModelFormat> model_format(const std::filesystem::path& path) {
  const std::string extension = detail::lower(path.extension().string());
  if (extension == ".obj") return ModelFormat::obj;
  if (extension == ".stl") return ModelFormat::stl;
  if (extension == ".off") return ModelFormat::off;
  if (extension == ".json") return ModelFormat::json;
  return std::nullopt;
}

std::string format_solid(const Solid& solid, ModelFormat format) {
  if (format == ModelFormat::json) return detail::format_brep(solid);
  return format_mesh(triangulate(solid), format);
}

std::string format_mesh(const Mesh& mesh, ModelFormat format) {
  if (format == ModelFormat::obj) return detail::format_obj(mesh);
  if (format == ModelFormat::stl) return detail::format_stl(mesh);
  if (format == ModelFormat::off) return detail::format_off(mesh);
  throw OutputError("the JSON format holds only solids with flat faces, not meshes");
}

void write_solid(const Solid& solid, const std::filesystem::path& path) {
  write_file(path, format_solid(solid, format_to_write(path)));
}

void write_mesh(const Mesh& mesh, const std::filesystem::path& path) {
  write_file(path, format_mesh(mesh, format_to_write(path)));
}

Mesh parse_mesh(std::string_view bytes, ModelFormat format, const std::string& file) {
  if (format == ModelFormat::json) return triangulate(parse_valid_brep(bytes, file));
  Mesh mesh = format == ModelFormat::obj   ? detail::parse_obj(bytes, file)
              : format == ModelFormat::stl ? detail::parse_stl(bytes, file)
                                           : detail::parse_off(bytes, file);
  if (mesh.triangles.empty()) throw InputError(file, "", "the file has no faces");
  return mesh;
}

Solid parse_solid(std::string_view bytes, ModelFormat format, const std::string& file,
                  std::optional<Tolerance> tolerance) {
  std::vector<std::string> notes;
  return detail::parse_mended_solid(bytes, format, file, tolerance, notes);
}

Solid detail::parse_mended_solid(std::string_view bytes, ModelFormat format,
                                 const std::string& file, std::optional<Tolerance> tolerance,
                                 std::vector<std::string>& notes) {
  constexpr double single_precision = 1e-6;  // Of the mesh's size, as make_solid() has it.
  if (format == ModelFormat::json) return parse_valid_brep(bytes, file);
  Mesh mesh = parse_mesh(bytes, format, file);
  if (const std::size_t padding = format == ModelFormat::stl ? stl_padding(bytes) : 0;
      padding > 0) {
    notes.push_back("Ignored " + counted(padding, "byte") + " after the last facet.");
  }
  Box3 box;
  for (const auto& triangle : mesh.triangles) {
    for (const VertexId corner : triangle) box.extend(mesh.vertices[corner]);
  }
  const Tolerance near = tolerance.value_or(wm::detail::default_tolerance(box, single_precision));
  return naming_file(file, [&] {
    std::optional<Solid> solid;
    try {
      solid = make_solid(mesh, tolerance);
    } catch (const InputError&) {
      if (!(near > 0 && std::isfinite(near))) throw;
      mesh = mend_facets(mesh, near, notes);
      if (!is_closed(mesh, near)) throw;
    }
    const auto is_plain = [](const Solid::Edge& edge) { return edge.faces.size() == 2; };
    if (solid && solid->shells.size() == 1 && std::ranges::all_of(solid->edges, is_plain))
      return std::move(*solid);
    return make_solid(unite_bodies(mesh, near, notes), tolerance);
  });
}

Mesh read_mesh(const std::filesystem::path& path) {
  const ModelFormat format = format_to_read(path);
  return parse_mesh(read_file(path), format, path.string());
}

Solid read_solid(const std::filesystem::path& path, std::optional<Tolerance> tolerance) {
  const ModelFormat format = format_to_read(path);
  return parse_solid(read_file(path), format, path.string(), tolerance);
}

}  // namespace wm::io
