#include <iostream>

#include "cli/kernel/cad_model.hpp"
#include "cli/routes/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/version.hpp"

namespace wm::cli {
namespace {

class CadKernel final : public Kernel {
public:
  // Some of OpenCASCADE's algorithms print. The command itself never uses this stream.
  CadKernel() { std::cout.rdbuf(nullptr); }

  // This ignores the budget, so that a solid that has been found is also written.
  [[nodiscard]] std::unique_ptr<Model> adopt(const Solid& solid,
                                             const Context& context) const override {
    return cad_model(cad::from_polyhedron(solid), {}, context);
  }

  [[nodiscard]] std::unique_ptr<Model> parse(std::string_view bytes, Format format,
                                             const std::string& file,
                                             const Context& context) const override {
    if (format == Format::step) {
      return cad_model(cad::parse_step(bytes, file, context.budget), {}, context);
    }
    const cad::CsgTree tree = cad::parse_csg(bytes, file);
    return cad_model(cad::evaluate(tree, context.budget), tree, context);
  }

  [[nodiscard]] std::unique_ptr<Route> open(const io::Interpretation& interpretation,
                                            const Context& context) const override {
    return cad_route(interpretation, context);
  }
};

}  // namespace
}  // namespace wm::cli

const wm::cli::Kernel* wm_kernel(const char* release) {
  static const wm::cli::CadKernel kernel;
  return wm::version == release ? &kernel : nullptr;
}
