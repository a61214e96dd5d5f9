#include "cli/kernel/cad_model.hpp"

#include <TopoDS_Shape.hxx>
#include <gp_Trsf.hxx>
#include <gp_Vec.hxx>

#include "wm/cad/exchange.hpp"
#include "wm/cad/mesh.hpp"
#include "wm/cad/removal.hpp"
#include "wm/cad/report.hpp"

namespace wm::cli {
namespace {

class CadModel final : public Model {
public:
  CadModel(cad::Solid solid, std::optional<cad::CsgTree> tree, const Context& context)
      : solid_(std::move(solid)), tree_(std::move(tree)), context_(context) {}

  [[nodiscard]] Measures measures() const override {
    // Only --json gives the area, which can take longer than finding the solid.
    Measures result{.volume = solid_.volume(),
                    .area = context_.request.json ? solid_.area() : 0,
                    .faces = solid_.face_count(),
                    .pieces = solid_.piece_count(),
                    .unit = solid_.unit()};
    if (!tree_) return result;
    for (const cad::Feature& feature : tree_->features)
      result.features.push_back(describe(feature));
    return result;
  }

  [[nodiscard]] Box3 bounds() const override { return solid_.bounds(); }

  [[nodiscard]] std::unique_ptr<Model> moved(const Vec3& shift) const override {
    gp_Trsf motion;
    motion.SetTranslation(gp_Vec(shift.x(), shift.y(), shift.z()));
    return cad_model({solid_.shape().Moved(motion), solid_.tolerance(), solid_.unit()}, {},
                     context_);
  }

  // Meshing ignores the budget, so that a solid that has been found is also written.
  [[nodiscard]] std::string format(Format format, const std::string& name) const override {
    if (format == Format::step) return verified_step(name);
    if (format == Format::iges) return cad::format_iges(solid_, name);
    if (format == Format::csg || format == Format::scad) {
      if (!tree_) refuse_tree_format();
      return format == Format::csg ? cad::format_json(*tree_) : cad::format_openscad(*tree_);
    }
    if (format != Format::json)
      return io::format_mesh(cad::triangulate(solid_), *plain_format(format));
    if (solid_.is_polyhedral()) return polyhedron()->format(format, name);
    throw UnsupportedError(
        "", "",
        std::string("json holds only flat faces, and this solid has curved ones; "
                    "--format step holds any solid") +
            (tree_ ? ", and --format csg gives its tree as JSON" : ""));
  }

  [[nodiscard]] Drawing project(const std::vector<NamedFrame>& views) const override {
    if (solid_.is_polyhedral()) return polyhedron()->project(views);
    const auto tangents =
        context_.request.tangent_edges ? cad::TangentEdges::drawn : cad::TangentEdges::left_out;
    Drawing drawing = cad::project(solid_, std::vector<std::string>{});  // Its unit and tolerance.
    for (const auto& [name, frame] : views)
      drawing.views.push_back(cad::project(solid_, frame, name, tangents));
    return drawing;
  }

  [[nodiscard]] std::vector<Mismatch> check(const Drawing& drawing) const override {
    if (solid_.is_polyhedral()) return polyhedron()->check(drawing);
    const std::vector<cad::Mismatch> mismatches = cad::check(solid_, drawing);
    return {mismatches.begin(), mismatches.end()};
  }

  [[nodiscard]] Plan plan(const Drawing* drawing, io::Report* report) const override {
    const Budget& budget = context_.budget;
    context_.channel.doing("planning the steps");
    const cad::RemovalPlan removal =
        cad::plan_removal(solid_, {.allowance = context_.request.allowance,
                                   .base = context_.request.base,
                                   .directions = context_.request.directions,
                                   .budget = budget});
    context_.channel.doing("checking the steps");
    const cad::Feedback feedback = drawing == nullptr
                                       ? cad::check(removal, solid_, budget)
                                       : cad::check(removal, solid_, *drawing, budget);
    context_.channel.doing("writing the steps");
    Plan result{.json = cad::format_json(removal),
                .step = cad::format_step(removal),
                .stock_size = removal.stock.bounds().sizes(),
                .unreachable_volume = removal.unreachable.volume(),
                .holds = feedback.holds,
                .excess = feedback.excess,
                .missing = feedback.missing,
                .mismatches = {feedback.mismatches.begin(), feedback.mismatches.end()}};
    for (const cad::RemovalStep& step : removal.steps) result.steps.push_back(describe(step));
    if (report != nullptr) cad::add_machining(*report, solid_, removal);
    return result;
  }

private:
  // A reader mends and rebuilds curved faces in its own way, and can fail at a sliver.
  [[nodiscard]] std::string verified_step(const std::string& name) const {
    std::string bytes = cad::format_step(solid_, name);
    try {
      if (!solid_.is_polyhedral()) (void)cad::parse_step(bytes);
    } catch (const InputError&) {
      throw GeometryError("as STEP it does not read back as a valid solid; another format may do");
    }
    return bytes;
  }

  [[nodiscard]] std::unique_ptr<Model> polyhedron() const {
    return polyhedral_model(cad::to_polyhedron(solid_), context_);
  }

  cad::Solid solid_;
  std::optional<cad::CsgTree> tree_;
  const Context& context_;
};

}  // namespace

std::unique_ptr<Model> cad_model(cad::Solid solid, std::optional<cad::CsgTree> tree,
                                 const Context& context) {
  return std::make_unique<CadModel>(std::move(solid), std::move(tree), context);
}

}  // namespace wm::cli
