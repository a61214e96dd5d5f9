#include "wm/io/write_drawing.hpp"

#include "base/text.hpp"

namespace wm::io {

void write_drawing(const Drawing& drawing, const std::filesystem::path& path, Angle angle) {
  const std::string extension = detail::lower(path.extension().string());
  if (extension == ".json") return write_file(path, format_json(drawing));
  if (extension == ".dxf") return write_file(path, format_dxf(drawing, angle));
  if (extension == ".svg") return write_file(path, format_svg(drawing, angle));
  throw OutputError(path.string() + ": the name of a drawing must end in .json, .dxf or .svg");
}

}  // namespace wm::io
