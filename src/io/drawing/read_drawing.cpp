#include "wm/io/read_drawing.hpp"

#include "io/drawing/formats.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::io {

Interpretation interpret_bytes(std::string_view bytes, const std::string& file,
                               const ReadOptions& options) {
  if (detail::looks_like_dxf(bytes))
    return interpret(detail::parse_dxf(bytes, file, options), options);
  Drawing drawing = detail::parse_json_drawing(bytes, file, options.limits);
  if (options.tolerance) drawing.tolerance = options.tolerance;
  if (options.unit) drawing.unit = *options.unit;
  drawing = detail::naming_file(file, [&] { return simplify_curves(std::move(drawing)); });
  return {.readings = {{.drawing = std::move(drawing)}}};
}

Interpretation interpret_file(const std::filesystem::path& path, const ReadOptions& options) {
  return interpret_bytes(read_file(path, options.limits.file_bytes), path.string(), options);
}

Drawing read_drawing(const std::filesystem::path& path, const ReadOptions& options) {
  return choose_reading(interpret_file(path, options), options.budget).drawing;
}

}  // namespace wm::io
