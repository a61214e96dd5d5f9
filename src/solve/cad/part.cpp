#include "wm/cad/part.hpp"

#include <BRepBuilderAPI_Transform.hxx>
#include <TopoDS_Shape.hxx>
#include <atomic>
#include <cmath>
#include <gp_Trsf.hxx>
#include <gp_Vec.hxx>
#include <limits>

#include "formats/cad/checked_step.hpp"
#include "kernel/kernel.hpp"
#include "solve/cad/built.hpp"
#include "solve/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/mesh.hpp"
#include "wm/cad/projection.hpp"
#include "wm/io/model_file.hpp"

namespace wm::detail {
namespace {

class CadBody final : public PartBody {
public:
  CadBody(cad::Solid solid, std::optional<cad::CsgTree> tree, Siblings siblings)
      : solid_(std::move(solid)), tree_(std::move(tree)), siblings_(std::move(siblings)) {}

  [[nodiscard]] double volume() const override {
    if (std::isnan(volume_.load()))
      volume_ = siblings_.volumes ? siblings_.volumes->volume_of(solid_.shape()) : solid_.volume();
    return volume_;
  }
  [[nodiscard]] double area() const override { return solid_.area(); }
  [[nodiscard]] Box3 bounds() const override { return solid_.bounds(); }
  [[nodiscard]] std::size_t face_count() const override { return solid_.face_count(); }
  [[nodiscard]] std::size_t piece_count() const override { return solid_.piece_count(); }
  [[nodiscard]] Unit unit() const override { return solid_.unit(); }
  [[nodiscard]] const cad::Solid* cad_solid() const override { return &solid_; }
  [[nodiscard]] const cad::CsgTree* tree() const override { return tree_ ? &*tree_ : nullptr; }

  [[nodiscard]] std::vector<std::string> features() const override {
    std::vector<std::string> phrases;
    if (!tree_) return phrases;
    for (const cad::Feature& feature : tree_->features) phrases.push_back(describe(feature));
    return phrases;
  }

  [[nodiscard]] Part placed(double factor, const Vec3& shift, Unit unit) const override {
    return cad::detail::guarded("moving a solid", [&] {
      TopoDS_Shape shape = solid_.shape();
      gp_Trsf map;
      if (factor != 1) {
        map.SetScale(gp_Pnt(0, 0, 0), factor);
        shape = BRepBuilderAPI_Transform(shape, map, true).Shape();
      }
      map.SetTranslation(gp_Vec(shift.x(), shift.y(), shift.z()));
      return cad::part_of({shape.Moved(map), factor * solid_.tolerance(), unit});
    });
  }

  // Meshing has no budget, so that a solid that has been found is also written.
  [[nodiscard]] std::string format(PartFormat format, const std::string& name) const override {
    switch (format) {
      case PartFormat::obj:
        return io::format_mesh(cad::triangulate(solid_), io::ModelFormat::obj);
      case PartFormat::stl:
        return io::format_mesh(cad::triangulate(solid_), io::ModelFormat::stl);
      case PartFormat::off:
        return io::format_mesh(cad::triangulate(solid_), io::ModelFormat::off);
      case PartFormat::step:
        return cad::detail::format_checked_step(solid_, name, *siblings_.read_back);
      case PartFormat::iges:
        return cad::format_iges(solid_, name);
      case PartFormat::csg:
        return cad::format_json(*tree_);
      case PartFormat::scad:
        return cad::format_openscad(*tree_);
      case PartFormat::json:
        break;
    }
    if (solid_.is_polyhedral()) return flat().format(format, name);
    throw UnsupportedError(
        "", "",
        std::string("json holds only flat faces, and this solid has curved ones; "
                    "--format step holds any solid") +
            (tree_ ? ", and --format csg gives its tree as JSON" : ""));
  }

  [[nodiscard]] Drawing project_like(const Drawing& pattern, TangentEdges tangent_edges,
                                     const Budget& budget) const override {
    if (solid_.is_polyhedral()) return flat().project_like(pattern, tangent_edges, budget);
    return cad::project_like(solid_, pattern, tangent_edges, budget);
  }

  [[nodiscard]] std::vector<Mismatch> check(const Drawing& drawing,
                                            const Budget& budget) const override {
    if (solid_.is_polyhedral()) return flat().check(drawing, budget);
    const std::vector<cad::Mismatch> mismatches = cad::check(solid_, drawing, {}, budget);
    return {mismatches.begin(), mismatches.end()};
  }

private:
  [[nodiscard]] Part flat() const { return Part(cad::to_polyhedron(solid_)); }

  cad::Solid solid_;
  std::optional<cad::CsgTree> tree_;
  Siblings siblings_;
  // It takes longer to find out than the solid took to build.
  mutable std::atomic<double> volume_ = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace

Part listed_part(cad::Solid solid, const Siblings& siblings) {
  return Part(std::make_shared<CadBody>(std::move(solid), std::nullopt, siblings));
}

}  // namespace wm::detail

namespace wm::cad {

Part part_of(Solid solid, std::optional<CsgTree> tree) {
  return Part(std::make_shared<wm::detail::CadBody>(std::move(solid), std::move(tree),
                                                    wm::detail::Siblings{}));
}

Solid solid_of(const Part& part, const Budget& budget) {
  if (const Solid* held = part.cad_solid()) return *held;
  return from_polyhedron(*part.polyhedron(), budget);
}

}  // namespace wm::cad
