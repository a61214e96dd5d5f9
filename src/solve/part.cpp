#include "wm/part.hpp"

#include "base/text.hpp"
#include "base/units.hpp"
#include "formats/model/mending.hpp"
#include "solve/kernel.hpp"
#include "wm/io/model_file.hpp"

// wm::cad defines this. In a program without it, the address is null.
extern "C" [[gnu::weak]] const wm::Kernel* wm_linked_kernel();

namespace wm::detail {
namespace {

const Kernel& need_kernel(const KernelSource& source, const std::string& purpose) {
  const Kernel* kernel = find_kernel(source, purpose);
  if (kernel == nullptr) throw no_kernel_for(purpose);
  return *kernel;
}

// The name of a format that is read and written without the kernel.
std::optional<io::ModelFormat> plain_format(PartFormat format) {
  if (format == PartFormat::obj) return io::ModelFormat::obj;
  if (format == PartFormat::stl) return io::ModelFormat::stl;
  if (format == PartFormat::off) return io::ModelFormat::off;
  if (format == PartFormat::json) return io::ModelFormat::json;
  return std::nullopt;
}

class PolyhedralBody final : public PartBody {
public:
  PolyhedralBody(Solid solid, KernelSource kernel)
      : solid_(std::move(solid)), kernel_(std::move(kernel)) {}

  [[nodiscard]] double volume() const override { return solid_.volume(); }
  [[nodiscard]] double area() const override { return solid_.area(); }
  [[nodiscard]] Box3 bounds() const override { return solid_.bounds(); }
  [[nodiscard]] std::size_t face_count() const override { return solid_.faces.size(); }
  [[nodiscard]] std::size_t piece_count() const override {
    return solid_.shells.empty() ? 0 : solid_.shells.back().piece + 1;
  }
  [[nodiscard]] Unit unit() const override { return solid_.unit; }
  [[nodiscard]] const Solid* polyhedron() const override { return &solid_; }

  [[nodiscard]] Part placed(double factor, const Vec3& shift, Unit unit) const override {
    Solid solid = solid_;
    for (Vec3& vertex : solid.vertices) vertex = factor * vertex + shift;
    for (Solid::Face& face : solid.faces) {
      face.plane.offset = factor * face.plane.offset + face.plane.normal.dot(shift);
    }
    solid.tolerance *= factor;
    solid.unit = unit;
    return Part(std::move(solid), kernel_);
  }

  [[nodiscard]] std::string format(PartFormat format, const std::string& name) const override {
    if (const auto plain = plain_format(format)) return io::format_solid(solid_, *plain);
    return need_kernel(kernel_, "STEP or IGES output").adopt(solid_).format(format, name);
  }

  [[nodiscard]] Drawing project_like(const Drawing& pattern, TangentEdges /*tangent_edges*/,
                                     const Budget& budget) const override {
    return wm::project_like(solid_, pattern, budget);
  }

  [[nodiscard]] std::vector<Mismatch> check(const Drawing& drawing,
                                            const Budget& budget) const override {
    return wm::check(solid_, drawing, budget);
  }

private:
  Solid solid_;
  KernelSource kernel_;
};

// Drawings, stages, solids and trees all come as JSON; the last two have keys of their own.
std::optional<PartFormat> format_of_json(const std::filesystem::path& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return std::nullopt;
  const std::string bytes = io::read_file(path);
  const auto has = [&](std::string_view key) { return bytes.find(key) != std::string::npos; };
  if (has("\"views\"")) return std::nullopt;
  if (has("\"wm-solid\"")) return PartFormat::json;
  if (has("\"body\"")) return PartFormat::csg;
  return std::nullopt;
}

}  // namespace

const Kernel* find_kernel(const KernelSource& source, const std::string& purpose) {
  if (source) return source(purpose);
  return &wm_linked_kernel != nullptr ? wm_linked_kernel() : nullptr;
}

UnsupportedError no_kernel_for(const std::string& purpose) {
  return {"", "",
          purpose +
              " needs wm::cad, and this program was built without it. wm::cad needs OpenCASCADE "
              "(WM_BUILD_CAD=ON)"};
}

}  // namespace wm::detail

namespace wm {

Part::Part(Solid solid, KernelSource kernel)
    : body_(std::make_shared<detail::PolyhedralBody>(std::move(solid), std::move(kernel))) {}

double Part::volume() const {
  return body_->volume();
}

double Part::area() const {
  return body_->area();
}

Box3 Part::bounds() const {
  return body_->bounds();
}

std::size_t Part::face_count() const {
  return body_->face_count();
}

std::size_t Part::piece_count() const {
  return body_->piece_count();
}

Unit Part::unit() const {
  return body_->unit();
}

std::vector<std::string> Part::features() const {
  return body_->features();
}

const Solid* Part::polyhedron() const {
  return body_->polyhedron();
}

const cad::Solid* Part::cad_solid() const {
  return body_->cad_solid();
}

const cad::CsgTree* Part::tree() const {
  return body_->tree();
}

Part Part::moved(const Vec3& shift) const {
  return body_->placed(1, shift, unit());
}

Part Part::converted(Unit unit) const {
  const Unit own = body_->unit();
  if (own == unit || own == Unit::unknown || unit == Unit::unknown) return *this;
  return body_->placed(io::detail::millimetres_in(own) / io::detail::millimetres_in(unit),
                       Vec3::Zero(), unit);
}

std::string Part::format(PartFormat format, const std::string& name) const {
  if ((format == PartFormat::csg || format == PartFormat::scad) && tree() == nullptr) {
    throw UnsupportedError("", "",
                           "csg and scad hold the tree of a turned part, and this drawing was not "
                           "read as one; --format step holds any solid");
  }
  return body_->format(format, name);
}

Drawing Part::project_like(const Drawing& pattern, TangentEdges tangent_edges,
                           const Budget& budget) const {
  return body_->project_like(pattern, tangent_edges, budget);
}

std::vector<Mismatch> Part::check(const Drawing& drawing, const Budget& budget) const {
  return body_->check(drawing, budget);
}

std::optional<PartFormat> part_format(const std::filesystem::path& path) {
  constexpr std::array<std::pair<std::string_view, PartFormat>, 8> extensions{
      {{".obj", PartFormat::obj},
       {".stl", PartFormat::stl},
       {".off", PartFormat::off},
       {".step", PartFormat::step},
       {".stp", PartFormat::step},
       {".iges", PartFormat::iges},
       {".igs", PartFormat::iges},
       {".scad", PartFormat::scad}}};
  const std::string extension = io::detail::lower(path.extension().string());
  if (extension == ".json") return detail::format_of_json(path);
  for (const auto& [known, format] : extensions) {
    if (known == extension) return format;
  }
  return std::nullopt;
}

PartFile read_part(const std::filesystem::path& path, const io::ReadOptions& options,
                   const KernelSource& kernel) {
  const std::string bytes = io::read_file(path, options.limits.file_bytes);
  const std::optional<PartFormat> format = part_format(path);
  if (format == PartFormat::step || format == PartFormat::csg) {
    return detail::need_kernel(kernel, "reading this file")
        .parse(bytes, *format, path.string(), options.budget);
  }
  const auto plain = format ? detail::plain_format(*format) : std::nullopt;
  if (!plain) {
    throw UnsupportedError(
        path.string(), "",
        "a model must be an OBJ, STL, OFF or STEP file, or JSON from `wm solve`");
  }
  std::vector<std::string> notes;
  Solid solid =
      io::detail::parse_mended_solid(bytes, *plain, path.string(), options.tolerance, notes);
  return {Part(std::move(solid), kernel), std::move(notes)};
}

}  // namespace wm
