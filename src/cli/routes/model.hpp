#pragma once
// A solid, whether or not the CAD kernel holds it.

#include <memory>

#include "cli/context.hpp"
#include "wm/io/model_file.hpp"
#include "wm/io/report.hpp"
#include "wm/projection.hpp"

namespace wm::cli {

struct Measures {
  double volume = 0;
  double area = 0;
  std::size_t faces = 0;
  std::size_t pieces = 0;
  std::optional<bool> manifold;  // Not known for a solid in the kernel's form.
  Unit unit = Unit::unknown;
  std::vector<std::string> features;  // Of a turned part.
};

// A cad::RemovalPlan, in terms that need no kernel.
struct Plan {
  std::string json;
  std::string step;
  std::vector<std::string> steps;  // A phrase for each.
  Vec3 stock_size = Vec3::Zero();
  double unreachable_volume = 0;
  bool holds = false;  // Whether the feedback check does.
  double excess = 0;
  double missing = 0;
  std::vector<Mismatch> mismatches;
};

class Model {
public:
  virtual ~Model() = default;

  [[nodiscard]] virtual Measures measures() const = 0;
  [[nodiscard]] virtual Box3 bounds() const = 0;
  [[nodiscard]] virtual std::unique_ptr<Model> moved(const Vec3& shift) const = 0;
  // The contents of a file. Throws UnsupportedError if the format cannot hold this solid.
  [[nodiscard]] virtual std::string format(Format format, const std::string& name) const = 0;
  [[nodiscard]] virtual Drawing project(const std::vector<NamedFrame>& views) const = 0;
  [[nodiscard]] virtual std::vector<Mismatch> check(const Drawing& drawing) const = 0;
  // The feedback check uses `drawing`, and the steps are added to `report`; either may be null.
  [[nodiscard]] virtual Plan plan(const Drawing* drawing, io::Report* report) const = 0;
};

// It turns to the kernel only for what it cannot do without.
std::unique_ptr<Model> polyhedral_model(Solid solid, const Context& context);

// The format of a file that holds a solid; nothing for any other file.
std::optional<Format> format_of_model(const std::filesystem::path& path);

std::unique_ptr<Model> read_model(const std::filesystem::path& path, const Context& context);

// The library's name for a format that it writes without the kernel.
std::optional<io::ModelFormat> plain_format(Format format);

// For Format::csg and Format::scad, when the solid is no turned part.
[[noreturn]] void refuse_tree_format();

}  // namespace wm::cli
