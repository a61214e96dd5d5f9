// The closest solid on the curved stages.

#include "base/text.hpp"
#include "curved/carving/stand_ins.hpp"
#include "solve/cad/corrections.hpp"
#include "solve/cad/fullness.hpp"
#include "solve/cad/lists.hpp"
#include "wm/search/closest.hpp"

namespace wm::detail {
namespace {

// How much the lines of edge breaks and of free-form faces count towards the misfit of a carved
// solid, which has sharp edges and arcs in their place.
constexpr double weight_of_stand_ins = 0.3;

class ClosestList final : public SolidList {
public:
  // `left_out` is given for a carved solid: the edge breaks that it may lack.
  ClosestList(cad::CurvedStages stages, search::Closest closest, Built built,
              const io::Reading& reading, std::optional<curved::EdgeBreaks> left_out = {})
      : stages_(std::move(stages)),
        closest_(std::move(closest)),
        drawing_(reading.drawing),
        left_out_(std::move(left_out)),
        answer_(std::move(built.answer)) {
    answer_->corrections = corrections_of(built.mismatches, reading);
    if (answer_->corrections.empty()) return;
    if (left_out_) {
      const curved::Sketches sketches(drawing_, 1, true);
      std::erase_if(built.mismatches, [&](const cad::Mismatch& mismatch) {
        return has_stand_in(mismatch, sketches.views[mismatch.view]);
      });
    }
    misfit_ = std::lerp(share_of(corrections_of(built.mismatches, reading), drawing_),
                        share_of(answer_->corrections, drawing_), weight_of_stand_ins);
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
  [[nodiscard]] search::Count count(bool /*enumerating*/) override { return quick_count(); }
  [[nodiscard]] bool order_is_exact() const override { return closest_.is_simplest; }
  [[nodiscard]] search::Statistics statistics() const override { return closest_.statistics; }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    if (!misfit_) return curved_assumptions(stages_, drawing_);
    if (left_out_ && !left_out_->empty()) {
      return {"Chamfers and fillets narrower than " + io::detail::rounded(left_out_->reach(), 2) +
              " may be left out. Their lines are then among the corrections."};
    }
    return {closest_.is_cheapest
                ? "No solid on the surfaces that the views give evidence for breaks "
                  "the drawing's demands at a lower cost."
                : "A solid that needs fewer corrections was not ruled out."};
  }

private:
  [[nodiscard]] bool has_stand_in(const cad::Mismatch& mismatch, const curved::Sketch& view) const {
    if (mismatch.path.size() < 2) return false;
    const std::size_t middle = mismatch.path.size() / 2;
    const Vec3 point =
        curved::placed(view.frame(), (mismatch.path[middle - 1] + mismatch.path[middle]) / 2);
    const double reach = std::max(left_out_->reach(), curved::stand_in_error * view.scale().size);
    if (!mismatch.drawn) return !view.marks_within(point, reach).empty();
    return std::ranges::any_of(view.marks_at(point, true), [&](Index mark) {
      const curved::SpaceCurve& curve = view.marks()[mark].curve;
      return view.marks()[mark].rough || left_out_->is_profile(curve) ||
             !left_out_->beside(view, mark, curve.closest(point).t).empty();
    });
  }

  cad::CurvedStages stages_;
  search::Closest closest_;
  const Drawing& drawing_;
  std::optional<curved::EdgeBreaks> left_out_;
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
  const auto build = [&](const Assignment& solid) {
    return build_and_check(stages, solid, drawing, curved::Fidelity::near, budget);
  };
  if (fullest == found) return build(found);
  std::optional<Built> built;
  try {
    built = build(fullest);
    // A solution is not given up for a likelier solid that is none.
    if (built->mismatches.empty() || !approach.solvable) return std::move(*built);
    if (Built plain = build(found); plain.mismatches.empty()) return plain;
  } catch (const GeometryError&) {
    options.budget.check();
  }
  return built ? std::move(*built) : build(found);
}

std::unique_ptr<SolidList> closest_list(const Approach& approach, Built built,
                                        const io::Reading& reading) {
  return std::make_unique<ClosestList>(approach.stages, *approach.closest, std::move(built),
                                       reading);
}

std::unique_ptr<SolidList> carved_list(Carved carved, const io::Reading& reading,
                                       const search::Options& options) {
  search::Closest closest{.status = options.budget.exhausted().value_or(Status::limit)};
  return std::make_unique<ClosestList>(
      std::move(carved.stages), std::move(closest), std::move(carved.built), reading,
      curved::EdgeBreaks(curved::Sketches(reading.drawing, 1, true)));
}

}  // namespace wm::detail
