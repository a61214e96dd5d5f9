#include <algorithm>

#include "cli/routes/route.hpp"

namespace wm::cli {
namespace {

// The best reasons that have been found by then are given.
constexpr std::chrono::seconds diagnosis_time{10};

class PolyhedralRoute final : public Route {
public:
  PolyhedralRoute(Stages stages, std::optional<io::Reading> reading, const Context& context)
      : Route(std::move(reading)), stages_(std::move(stages)), context_(context) {}

  [[nodiscard]] std::string name() const override {
    return stages()->blocks.blocks.empty() ? "none" : "polyhedral";
  }
  [[nodiscard]] const DecisionProblem& problem() const override { return stages()->problem; }
  [[nodiscard]] const Stages* stages() const override {
    return list_ ? &list_->stages() : &stages_;
  }
  [[nodiscard]] std::vector<StageFigure> figures() const override { return figures_of(*stages()); }

  [[nodiscard]] search::Count count() override {
    return count_problem(problem(), search_options(*stages(), context_.reconstruct_options()),
                         context_);
  }

  [[nodiscard]] std::vector<Fault> faults() const override {
    if (!reading()) return {};
    Budget budget = context_.budget;
    const auto soon = Budget::Clock::now() + diagnosis_time;
    budget.deadline = std::min(budget.deadline.value_or(soon), soon);
    return diagnose(reading()->drawing, budget);
  }

  [[nodiscard]] std::optional<Solution> next() override {
    if (!list_) list_ = reconstruct(std::move(stages_), context_.reconstruct_options());
    while (true) {
      try {
        const Solid* solid = list_->next();
        if (solid == nullptr) return std::nullopt;
        if (!context_.job.report.empty() && gallery_.size() < gallery_size) {
          gallery_.push_back(list_->assignment());
        }
        return Solution{polyhedral_model(*solid, context_), list_->assignment(),
                        list_->orbit_size()};
      } catch (const GeometryError& error) {
        skipped_.emplace_back(error.what());
      }
    }
  }

  [[nodiscard]] Listing listing() const override {
    return {list_->status(), list_->order_is_exact(), skipped_, list_->statistics()};
  }

  [[nodiscard]] search::Count quick_count() override { return list_->quick_count(); }

  void illustrate(io::Report& report) const override {
    io::add_solutions(report, *stages(), gallery_);
    io::add_stages(report, *stages());
  }

private:
  Stages stages_;  // Until the list takes them over.
  const Context& context_;
  std::optional<Reconstruction> list_;
  std::vector<Assignment> gallery_;
  std::vector<std::string> skipped_;
};

}  // namespace

std::unique_ptr<Route> polyhedral_route(Stages stages, std::optional<io::Reading> reading,
                                        const Context& context) {
  return std::make_unique<PolyhedralRoute>(std::move(stages), std::move(reading), context);
}

std::vector<StageFigure> figures_of(const Stages& stages) {
  const std::size_t cutting = std::ranges::count_if(stages.faces.edges, &VirtualEdge::cutting);
  return {{"skeleton vertices", stages.skeleton.vertices.size()},
          {"wireframe vertices", stages.wireframe.vertices.size()},
          {"wireframe edges", stages.wireframe.edges.size()},
          {"ghost edges", stages.wireframe.ghosts.size() + stages.faces.ghosts.size()},
          {"cutting edges", cutting},
          {"virtual faces", stages.faces.faces.size()},
          {"finite blocks", stages.problem.block_count() - 1}};
}

}  // namespace wm::cli
