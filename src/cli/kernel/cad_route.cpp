#include <algorithm>

#include "cli/kernel/cad_model.hpp"
#include "wm/cad/reconstruct.hpp"
#include "wm/cad/report.hpp"
#include "wm/search/decide.hpp"

namespace wm::cli {
namespace {

class CadRoute final : public Route {
public:
  CadRoute(cad::Reconstruction list, io::Reading reading, const Context& context)
      : Route(std::move(reading)), list_(std::move(list)), context_(context) {}

  [[nodiscard]] std::string name() const override {
    if (list_.turned() != nullptr) return "turned";
    return list_.curved() != nullptr ? "curved" : "polyhedral";
  }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    return list_.assumptions();
  }

  [[nodiscard]] std::vector<std::string> omissions() const override {
    std::vector<std::string> messages;
    if (const cad::TurnedPart* part = list_.turned()) {
      for (const cad::Omission& omission : part->omissions) messages.push_back(omission.message);
    }
    return messages;
  }

  [[nodiscard]] const DecisionProblem& problem() const override { return list_.problem(); }

  [[nodiscard]] search::Count count() override {
    if (list_.turned() != nullptr) return list_.quick_count();  // That list is made in advance.
    return count_problem(problem(), context_.reconstruct_options().search, context_);
  }

  [[nodiscard]] std::vector<Fault> faults() const override { return list_.faults(); }
  [[nodiscard]] const Stages* stages() const override { return list_.polyhedral(); }

  [[nodiscard]] std::vector<StageFigure> figures() const override {
    if (const cad::TurnedPart* part = list_.turned()) {
      return {{"pitch circles", part->pitch_diameters.size()},
              {"profile regions", problem().block_count() - 1}};
    }
    if (const cad::CurvedStages* curved = list_.curved()) {
      return {{"surfaces", curved->surfaces.size()},
              {"wireframe edges", curved->blocks.edges.size()},
              {"virtual faces", curved->blocks.faces.size()},
              {"finite blocks", problem().block_count() - 1}};
    }
    return figures_of(*stages());
  }

  [[nodiscard]] std::optional<Solution> next() override {
    const cad::Solid* solid = list_.next();
    if (solid == nullptr) return std::nullopt;
    if (!context_.job.report.empty() && gallery_.size() < gallery_size) {
      gallery_.push_back(*solid);
      assignments_.push_back(list_.assignment());
    }
    return Solution{cad_model(*solid, last_tree(), context_), list_.assignment()};
  }

  [[nodiscard]] Listing listing() const override {
    return {list_.status(), list_.order_is_exact(), list_.skipped(), list_.statistics()};
  }

  [[nodiscard]] search::Count quick_count() override { return list_.quick_count(); }

  void illustrate(io::Report& report) const override {
    cad::add_solutions(report, list_, gallery_, assignments_);
    cad::add_stages(report, list_);
  }

private:
  [[nodiscard]] std::optional<cad::CsgTree> last_tree() const {
    const cad::TurnedPart* part = list_.turned();
    if (part == nullptr) return std::nullopt;
    return std::ranges::find(part->solutions, list_.assignment(), &cad::TurnedSolution::assignment)
        ->tree;
  }

  cad::Reconstruction list_;
  const Context& context_;
  std::vector<cad::Solid> gallery_;
  std::vector<Assignment> assignments_;
};

}  // namespace

std::unique_ptr<Route> cad_route(const io::Interpretation& interpretation, const Context& context) {
  const auto build = [&](const Drawing& drawing) {
    context.channel.doing("building the surfaces and blocks");
    const ReconstructOptions options = context.reconstruct_options();
    const cad::Route route =
        context.request.route == RouteName::curved ? cad::Route::curved : cad::Route::turned;
    cad::Reconstruction list = context.request.route ? cad::reconstruct(route, drawing, options)
                                                     : cad::reconstruct(drawing, options);
    if (list.problem().block_count() == 0) context.budget.check();
    return list;
  };
  const auto has_solution = [&](const cad::Reconstruction& list) {
    if (const cad::TurnedPart* part = list.turned()) return part->omissions.empty();
    return search::find_solution(list.problem(), {.budget = context.budget}).has_value();
  };
  auto [reading, list] = choose_and_build(interpretation, build, has_solution);
  return std::make_unique<CadRoute>(std::move(list), std::move(reading), context);
}

}  // namespace wm::cli
