// The closest solid on the curved stages.

#include "solve/cad/corrections.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/part.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {
namespace {

// Of the time that is left. The rest is for building and checking the best solid so far.
constexpr double share_for_search = 0.7;

class ClosestList final : public SolidList {
public:
  ClosestList(cad::CurvedStages stages, const search::Closest& closest, const io::Reading& reading)
      : stages_(std::move(stages)), closest_(closest), drawing_(reading.drawing) {
    // Without a budget, so that a solid that has been found is kept.
    const cad::Solid solid = cad::build_solid(stages_.blocks, closest.assignment);
    answer_ = Answer{.part = cad::part_of(solid),
                     .assignment = closest.assignment,
                     .corrections = corrections_of(cad::check(solid, drawing_), reading)};
    if (!answer_->corrections.empty()) misfit_ = share_of(answer_->corrections, drawing_);
  }

  [[nodiscard]] Route route() const override { return Route::curved; }
  [[nodiscard]] const DecisionProblem& problem() const override { return stages_.problem; }
  [[nodiscard]] const cad::CurvedStages* curved() const override { return &stages_; }
  [[nodiscard]] bool has_solid() override { return true; }
  [[nodiscard]] std::optional<double> misfit() const override { return misfit_; }
  [[nodiscard]] std::optional<Answer> advance() override { return std::exchange(answer_, {}); }

  [[nodiscard]] Status status() const override {
    if (closest_.status == Status::deadline || closest_.status == Status::cancelled) {
      return closest_.status;
    }
    return misfit_ ? Status::complete : Status::limit;
  }

  // If it needs no correction, it is a solution that the stricter stages missed. There may be more.
  [[nodiscard]] search::Count quick_count() override {
    return misfit_ ? search::Count{} : search::Count{.value = 1, .status = Status::limit};
  }
  [[nodiscard]] search::Count count(bool /*visit_each*/) override { return quick_count(); }
  [[nodiscard]] bool order_is_exact() const override { return closest_.simplest; }
  [[nodiscard]] search::Statistics statistics() const override { return closest_.statistics; }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    if (!misfit_) return curved_assumptions(stages_, drawing_);
    return {closest_.cheapest ? "No solid on the surfaces that the views give evidence for breaks "
                                "the drawing's demands at a lower cost."
                              : "A solid that needs fewer corrections was not ruled out."};
  }

private:
  cad::CurvedStages stages_;
  search::Closest closest_;
  const Drawing& drawing_;
  std::optional<Answer> answer_;
  std::optional<double> misfit_;
};

}  // namespace

std::unique_ptr<SolidList> closest_list(cad::CurvedStages stages, const io::Reading& reading,
                                        const SolveOptions& options) {
  search::Options hurried = options.search;
  if (auto& deadline = hurried.budget.deadline) {
    const auto now = Budget::Clock::now();
    *deadline = now + std::chrono::duration_cast<Budget::Clock::duration>(share_for_search *
                                                                          (*deadline - now));
  }
  const std::optional<search::Closest> closest = search::find_closest(stages.problem, hurried);
  if (!closest) return nullptr;
  return std::make_unique<ClosestList>(std::move(stages), *closest, reading);
}

}  // namespace wm::detail
