#include "cli/kernel/module.hpp"

#include <iostream>

#include "wm/cad/part.hpp"
#include "wm/cad/removal.hpp"
#include "wm/cad/report.hpp"
#include "wm/version.hpp"

namespace wm::cli {
namespace {

class CadModule final : public Module {
public:
  // Some of OpenCASCADE's algorithms print. The command itself never uses this stream.
  CadModule() { std::cout.rdbuf(nullptr); }

  [[nodiscard]] const Kernel& kernel() const override { return cad::kernel(); }

  [[nodiscard]] Plan plan(const Part& part, const Drawing* drawing, io::Report* report,
                          const Context& context) const override {
    const Budget& budget = context.budget;
    const cad::Solid solid = cad::solid_of(part, budget);
    context.channel.doing("planning the steps");
    const cad::RemovalPlan removal =
        cad::plan_removal(solid, {.allowance = context.request.allowance,
                                  .base = context.request.base,
                                  .directions = context.request.directions,
                                  .budget = budget});
    context.channel.doing("checking the steps");
    const cad::Feedback feedback = drawing == nullptr
                                       ? cad::check(removal, solid, budget)
                                       : cad::check(removal, solid, *drawing, budget);
    context.channel.doing("writing the steps");
    Plan result{.json = cad::format_json(removal),
                .step = cad::format_step(removal),
                .stock_size = removal.stock.bounds().sizes(),
                .unreachable_volume = removal.unreachable.volume(),
                .holds = feedback.holds,
                .excess = feedback.excess,
                .missing = feedback.missing,
                .mismatches = {feedback.mismatches.begin(), feedback.mismatches.end()}};
    for (const cad::RemovalStep& step : removal.steps) result.steps.push_back(describe(step));
    if (report != nullptr) cad::add_machining(*report, solid, removal);
    return result;
  }

  void illustrate(io::Report& report, const Outcome& outcome,
                  std::span<const Answer> answers) const override {
    cad::add_solutions(report, outcome, answers);
    cad::add_stages(report, outcome);
  }
};

}  // namespace
}  // namespace wm::cli

const wm::cli::Module* wm_kernel(const char* release) {
  static const wm::cli::CadModule module;
  return wm::version == release ? &module : nullptr;
}
