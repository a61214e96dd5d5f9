#include <algorithm>

#include "solve/solid_list.hpp"
#include "wm/diagnosis.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail {
namespace {

// The best reasons that have been found by then are given.
constexpr std::chrono::seconds diagnosis_time{10};

class PolyhedralList final : public SolidList {
public:
  PolyhedralList(Stages stages, const Drawing* drawing, const SolveOptions& options)
      : stages_(std::move(stages)),
        drawing_(drawing),
        kernel_(options.kernel),
        options_{options.search, options.up_to_symmetry, options.pruning} {}

  [[nodiscard]] Route route() const override { return Route::polyhedral; }
  [[nodiscard]] const DecisionProblem& problem() const override { return polyhedral()->problem; }
  [[nodiscard]] const Stages* polyhedral() const override {
    return solids_ ? &solids_->stages() : &stages_;
  }

  [[nodiscard]] bool has_solid() override {
    return search::find_solution(problem(), {.budget = options_.search.budget}).has_value();
  }

  [[nodiscard]] std::optional<Answer> advance() override {
    const Solid* solid = solids().next();
    if (solid == nullptr) return std::nullopt;
    return Answer{Part(*solid, kernel_), solids_->assignment(), solids_->orbit_size()};
  }

  [[nodiscard]] Status status() const override { return solids_->status(); }

  [[nodiscard]] search::Count count(bool enumerating) override {
    return count_of(problem(), search_options(*polyhedral(), options_), enumerating);
  }

  [[nodiscard]] search::Count quick_count() override { return solids().quick_count(); }
  [[nodiscard]] bool order_is_exact() const override {
    return solids_ && solids_->order_is_exact();
  }
  [[nodiscard]] search::Statistics statistics() const override {
    return solids_ ? solids_->statistics() : search::Statistics{};
  }

  [[nodiscard]] std::vector<Fault> faults() const override {
    if (drawing_ == nullptr) return {};
    Budget budget = options_.search.budget;
    const auto soon = Budget::Clock::now() + diagnosis_time;
    budget.deadline = std::min(budget.deadline.value_or(soon), soon);
    return diagnose(*drawing_, budget);
  }

private:
  // A count has no use for the list, which takes time to set up.
  Reconstruction& solids() {
    if (!solids_) solids_ = reconstruct(std::move(stages_), options_);
    return *solids_;
  }

  Stages stages_;  // Until the list takes them over.
  const Drawing* drawing_;
  KernelSource kernel_;
  ReconstructOptions options_;
  std::optional<Reconstruction> solids_;
};

}  // namespace

std::unique_ptr<SolidList> polyhedral_list(Stages stages, const Drawing* drawing,
                                           const SolveOptions& options) {
  return std::make_unique<PolyhedralList>(std::move(stages), drawing, options);
}

}  // namespace wm::detail
