// The closest solid on the curved stages.

#include "base/text.hpp"
#include "solve/cad/corrections.hpp"
#include "solve/cad/fullness.hpp"
#include "solve/cad/lists.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {
namespace {

// How much the lines of edge breaks count towards the misfit. Any line near another passes for one.
constexpr double weight_of_breaks = 0.3;

class ClosestList final : public SolidList {
public:
  ClosestList(const Approach& approach, Built built, const io::Reading& reading)
      : stages_(approach.stages),
        closest_(*approach.closest),
        drawing_(reading.drawing),
        left_out_(approach.detail.left_out),
        answer_(std::move(built.answer)) {
    answer_->corrections = corrections_of(built.mismatches, reading);
    if (answer_->corrections.empty()) return;
    // A solid that lacks only its edge breaks hardly misleads.
    if (!left_out_.empty()) {
      const curved::Sketches sketches(drawing_, 1, true);
      std::erase_if(built.mismatches, [&](const cad::Mismatch& mismatch) {
        return is_of_a_break(mismatch, sketches.views[mismatch.view]);
      });
    }
    misfit_ = std::lerp(share_of(corrections_of(built.mismatches, reading), drawing_),
                        share_of(answer_->corrections, drawing_), weight_of_breaks);
  }

  [[nodiscard]] Route route() const override { return Route::curved; }
  [[nodiscard]] const DecisionProblem& problem() const override { return stages_.problem; }
  [[nodiscard]] const cad::CurvedStages* curved() const override { return &stages_; }
  [[nodiscard]] bool has_solid() override { return true; }
  [[nodiscard]] std::optional<double> misfit() const override { return misfit_; }
  [[nodiscard]] std::size_t closest_face_count() const override {
    return answer_ ? answer_->part.face_count() : 0;
  }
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
    if (!left_out_.empty()) {
      return {"Chamfers and fillets narrower than " + io::detail::rounded(left_out_.reach(), 2) +
              " were left out. Their lines are among the corrections."};
    }
    return {closest_.cheapest ? "No solid on the surfaces that the views give evidence for breaks "
                                "the drawing's demands at a lower cost."
                              : "A solid that needs fewer corrections was not ruled out."};
  }

private:
  [[nodiscard]] bool is_of_a_break(const cad::Mismatch& mismatch,
                                   const curved::Sketch& view) const {
    if (mismatch.path.size() < 2) return false;
    const std::size_t middle = mismatch.path.size() / 2;
    const Vec3 point =
        curved::placed(view.frame(), (mismatch.path[middle - 1] + mismatch.path[middle]) / 2);
    if (!mismatch.drawn) return !view.marks_within(point, left_out_.reach()).empty();
    return std::ranges::any_of(view.marks_at(point, true), [&](Index mark) {
      const curved::SpaceCurve& curve = view.marks()[mark].curve;
      return left_out_.is_profile(curve) ||
             !left_out_.beside(view, mark, curve.closest(point).t).empty();
    });
  }

  cad::CurvedStages stages_;
  search::Closest closest_;
  const Drawing& drawing_;
  curved::EdgeBreaks left_out_;
  std::optional<Answer> answer_;
  std::optional<double> misfit_;
};

}  // namespace

Built build_closest(const Approach& approach, const Drawing& drawing,
                    const search::Options& options) {
  const cad::CurvedStages& stages = approach.stages;
  const Assignment& found = approach.closest->assignment;
  const Assignment fullest = filled_where_unseen(
      drawing, stages.blocks, search::waive(stages.problem, approach.closest->broken.waivers),
      found, options);
  // Without a deadline, so that a solid that has been found is kept.
  const Budget budget{.stop = options.budget.stop};
  try {
    return build_and_check(stages, fullest, drawing, curved::Fidelity::near, budget);
  } catch (const GeometryError&) {
    if (fullest == found) throw;
    options.budget.check();
    return build_and_check(stages, found, drawing, curved::Fidelity::near, budget);
  }
}

std::unique_ptr<SolidList> closest_list(const Approach& approach, Built built,
                                        const io::Reading& reading) {
  return std::make_unique<ClosestList>(approach, std::move(built), reading);
}

}  // namespace wm::detail
