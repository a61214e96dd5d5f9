#include "formats/cad/step_bodies.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/part.hpp"

namespace wm::detail {
namespace {

class CadKernel final : public Kernel {
public:
  // This has no budget, so that a solid that has been found is also written.
  [[nodiscard]] Part adopt(const Solid& solid) const override {
    return cad::part_of(cad::from_polyhedron(solid));
  }

  [[nodiscard]] PartFile parse(std::string_view bytes, PartFormat format, const std::string& file,
                               const Budget& budget) const override {
    if (std::vector<std::string> notes; format == PartFormat::step) {
      Part part = cad::part_of(cad::detail::parse_mended_step(bytes, file, budget, notes));
      return {std::move(part), std::move(notes)};
    }
    const cad::CsgTree tree = cad::parse_csg(bytes, file);
    return {cad::part_of(cad::evaluate(tree, budget), tree)};
  }

  [[nodiscard]] std::unique_ptr<Workbench> open(const io::Reading& reading,
                                                const SolveOptions& options,
                                                Effort& effort) const override {
    return open_workbench(reading, options, effort);
  }
};

}  // namespace
}  // namespace wm::detail

const wm::Kernel& wm::cad::kernel() {
  static const wm::detail::CadKernel kernel;
  return kernel;
}

// How wm::wm finds the kernel in a program that is linked with it.
extern "C" const wm::Kernel* wm_linked_kernel() {
  return &wm::cad::kernel();
}
