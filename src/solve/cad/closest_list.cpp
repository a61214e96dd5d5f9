// The closest solid on the curved stages.

#include "solve/cad/corrections.hpp"
#include "solve/cad/fullness.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/part.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {
namespace {

class ClosestList final : public SolidList {
public:
  ClosestList(const Approach& approach, const io::Reading& reading, const search::Options& options)
      : stages_(approach.stages), closest_(*approach.closest), drawing_(reading.drawing) {
    const DecisionProblem waived = search::waive(stages_.problem, closest_.broken.waivers);
    closest_.assignment =
        filled_where_unseen(drawing_, stages_.blocks, waived, closest_.assignment, options);
    // Without a budget, so that a solid that has been found is kept.
    const cad::Solid solid = cad::build_solid(stages_.blocks, closest_.assignment);
    answer_ =
        Answer{.part = cad::part_of(solid),
               .assignment = closest_.assignment,
               .assumptions = cad::assumptions_of(drawing_, stages_.blocks, closest_.assignment),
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

std::unique_ptr<SolidList> closest_list(const Approach& approach, const io::Reading& reading,
                                        const SolveOptions& options) {
  if (approach.closest) return std::make_unique<ClosestList>(approach, reading, options.search);
  if (!approach.solvable) return nullptr;
  const Approach ranked{approach.stages,
                        search::find_closest(approach.stages.problem, options.search)};
  return ranked.closest ? std::make_unique<ClosestList>(ranked, reading, options.search) : nullptr;
}

}  // namespace wm::detail
