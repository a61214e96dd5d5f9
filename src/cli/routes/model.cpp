#include "cli/routes/model.hpp"

#include "cli/routes/kernel.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

class PolyhedralModel final : public Model {
public:
  PolyhedralModel(Solid solid, const Context& context)
      : solid_(std::move(solid)), context_(context) {}

  [[nodiscard]] Measures measures() const override {
    return {.volume = solid_.volume(),
            .area = solid_.area(),
            .faces = solid_.faces.size(),
            .pieces = solid_.shells.back().piece + 1,
            .manifold = solid_.is_manifold(),
            .unit = solid_.unit};
  }

  [[nodiscard]] Box3 bounds() const override { return solid_.bounds(); }

  [[nodiscard]] std::unique_ptr<Model> moved(const Vec3& shift) const override {
    Solid solid = solid_;
    for (Vec3& vertex : solid.vertices) vertex += shift;
    for (Solid::Face& face : solid.faces) face.plane.offset += face.plane.normal.dot(shift);
    return polyhedral_model(std::move(solid), context_);
  }

  [[nodiscard]] std::string format(Format format, const std::string& name) const override {
    if (const auto plain = plain_format(format)) return io::format_solid(solid_, *plain);
    if (format == Format::csg || format == Format::scad) refuse_tree_format();
    return in_kernel("STEP or IGES output")->format(format, name);
  }

  [[nodiscard]] Drawing project(const std::vector<NamedFrame>& views) const override {
    Drawing drawing = wm::project(solid_, std::vector<std::string>{});  // Its unit and tolerance.
    for (const auto& [name, frame] : views)
      drawing.views.push_back(wm::project(solid_, frame, name));
    return drawing;
  }

  [[nodiscard]] std::vector<Mismatch> check(const Drawing& drawing) const override {
    return wm::check(solid_, drawing);
  }

  [[nodiscard]] Plan plan(const Drawing* drawing, io::Report* report) const override {
    return in_kernel("stock removal")->plan(drawing, report);
  }

private:
  [[nodiscard]] std::unique_ptr<Model> in_kernel(const std::string& purpose) const {
    return load_kernel(context_, purpose).adopt(solid_, context_);
  }

  Solid solid_;
  const Context& context_;
};

// Drawings, stages, solids and trees all come as JSON; the last two have keys of their own.
std::optional<Format> format_of_json_model(const std::filesystem::path& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return std::nullopt;
  const std::string bytes = io::read_file(path);
  const auto has = [&](std::string_view key) { return bytes.find(key) != std::string::npos; };
  if (has("\"views\"")) return std::nullopt;
  if (has("\"wm-solid\"")) return Format::json;
  if (has("\"body\"")) return Format::csg;
  return std::nullopt;
}

}  // namespace

std::unique_ptr<Model> polyhedral_model(Solid solid, const Context& context) {
  return std::make_unique<PolyhedralModel>(std::move(solid), context);
}

std::optional<Format> format_of_model(const std::filesystem::path& path) {
  const std::string extension = lowered(path.extension().string());
  if (extension == ".json") return format_of_json_model(path);
  if (extension == ".stp") return Format::step;
  if (extension == ".igs") return Format::iges;
  for (const FormatName& format : format_names) {
    if (format.extension == extension) return format.format;
  }
  return std::nullopt;
}

std::unique_ptr<Model> read_model(const std::filesystem::path& path, const Context& context) {
  context.channel.doing("reading the model");
  const std::string bytes = io::read_file(path, context.request.reading.limits.file_bytes);
  const std::optional<Format> format = format_of_model(path);
  if (format == Format::step || format == Format::csg) {
    return load_kernel(context, "reading this file").parse(bytes, *format, path.string(), context);
  }
  const auto plain = format ? plain_format(*format) : std::nullopt;
  if (!plain) {
    throw UnsupportedError(
        path.string(), "",
        "a model must be an OBJ, STL, OFF or STEP file, or JSON from `wm solve`");
  }
  return polyhedral_model(
      io::parse_solid(bytes, *plain, path.string(), context.request.reading.tolerance), context);
}

std::optional<io::ModelFormat> plain_format(Format format) {
  switch (format) {
    case Format::obj:
      return io::ModelFormat::obj;
    case Format::stl:
      return io::ModelFormat::stl;
    case Format::off:
      return io::ModelFormat::off;
    case Format::json:
      return io::ModelFormat::json;
    default:
      return std::nullopt;
  }
}

void refuse_tree_format() {
  throw UnsupportedError("", "",
                         "csg and scad hold the tree of a turned part, and this drawing was not "
                         "read as one; --format step holds any solid");
}

}  // namespace wm::cli
