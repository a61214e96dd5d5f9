#include "base/text.hpp"
#include "curved/arrangement.hpp"
#include "solve/cad/fullness.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/projection.hpp"

namespace wm::detail {
namespace {

// On cells, solids that follow one another differ in a detail, and so fail alike. Each failure
// takes several tries at building.
constexpr int most_failures_on_cells = 2;

Vec3 middle_of(const IdVector<SurfaceId, cad::Surface>& surfaces) {
  Box3 box;
  for (const cad::Surface& surface : surfaces) box.extend(surface.extent);
  return box.isEmpty() ? Vec3::Zero() : Vec3(box.center());
}

class CurvedList final : public SolidList {
public:
  CurvedList(cad::CurvedStages stages, bool solvable, const Drawing& drawing,
             const SolveOptions& options, std::optional<Answer> first, bool is_narrowed)
      : stages_(std::move(stages)),
        solvable_(solvable),
        is_narrowed_(is_narrowed),
        drawing_(drawing),
        options_(options.search),
        first_(is_ranked() ? std::move(first) : std::nullopt) {}

  [[nodiscard]] Route route() const override { return Route::curved; }
  [[nodiscard]] const DecisionProblem& problem() const override { return stages_.problem; }
  [[nodiscard]] const cad::CurvedStages* curved() const override { return &stages_; }
  [[nodiscard]] bool has_solid() override { return solvable_; }

  [[nodiscard]] std::optional<Answer> advance() override {
    if (first_ && given_ != options_.limit) {
      fullest_ = first_->assignment;
      ++given_;
      return std::exchange(first_, {});
    }
    // Whether there are more is not worth the ranking of a large problem.
    if (given_ == options_.limit && !solutions_) return std::nullopt;
    if (stages_.blocks.geometry->cells && tries_++ == most_failures_on_cells) return std::nullopt;
    const Assignment* found = next_assignment();
    if (found == nullptr || given_ == options_.limit) return std::nullopt;
    Built built =
        build_and_check(stages_, *found, drawing_, curved::Fidelity::near, options_.budget);
    if (!built.mismatches.empty()) throw misfit_error(built, drawing_);
    ++given_;
    tries_ = 0;
    built.answer.part = listed_part(*built.answer.part.cad_solid(), siblings_);
    return std::move(built.answer);
  }

  [[nodiscard]] Status status() const override {
    return !solutions_ || solutions_->status() == Status::unfinished ? Status::limit
                                                                     : solutions_->status();
  }

  [[nodiscard]] search::Count count(bool enumerating) override {
    return count_of(stages_.problem, options_, enumerating);
  }
  [[nodiscard]] search::Count quick_count() override { return solutions().quick_count(); }
  [[nodiscard]] bool order_is_exact() const override {
    return solutions_ && solutions_->order_is_exact();
  }
  [[nodiscard]] search::Statistics statistics() const override {
    return solutions_ ? solutions_->statistics() : search::Statistics{};
  }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    std::vector<std::string> sentences = curved_assumptions(stages_, drawing_);
    if (is_narrowed_) {
      sentences.emplace_back(
          "No solid was found on all of those surfaces at once, so surfaces and faces that seem to "
          "bound nothing were left out, and the others may have been fitted to their lines anew. "
          "The list lacks any solid that needs what was left out.");
    }
    return sentences;
  }
  [[nodiscard]] std::vector<Fault> faults() const override {
    return cad::diagnose(drawing_, stages_, options_.budget);
  }

private:
  [[nodiscard]] bool is_ranked() const {
    return options_.order == search::Order::ranked && options_.shard.count == 1;
  }

  // The ranked list, with one solution moved to the front if the first has a hollow that is unseen.
  const Assignment* next_assignment() {
    if (std::exchange(owes_displaced_, false)) return &displaced_;
    const Assignment* found = solutions().next();
    if (found != nullptr && fullest_ == *found) return solutions().next();
    if (found == nullptr || fullest_ || !is_ranked()) return found;
    displaced_ = *found;
    fullest_ = filled_where_unseen(drawing_, stages_.blocks, stages_.problem, *found, options_);
    owes_displaced_ = *fullest_ != displaced_;
    return &*fullest_;
  }

  search::Solutions& solutions() {
    if (!solutions_) {
      search::Options unlimited = options_;  // What is skipped does not count.
      unlimited.limit.reset();
      solutions_.emplace(stages_.problem, unlimited);
    }
    return *solutions_;
  }

  cad::CurvedStages stages_;
  bool solvable_;
  bool is_narrowed_;
  const Drawing& drawing_;
  const search::Options& options_;
  std::optional<Answer> first_;
  Siblings siblings_{.volumes =
                         std::make_shared<cad::detail::KnownVolumes>(middle_of(stages_.surfaces))};
  std::optional<search::Solutions> solutions_;
  std::optional<Assignment> fullest_;
  Assignment displaced_;
  bool owes_displaced_ = false;
  std::size_t given_ = 0;
  int tries_ = 0;  // Since the last solid was given.
};

}  // namespace

std::unique_ptr<SolidList> curved_list(cad::CurvedStages stages, bool solvable,
                                       const Drawing& drawing, const SolveOptions& options,
                                       std::optional<Answer> first, bool is_narrowed) {
  return std::make_unique<CurvedList>(std::move(stages), solvable, drawing, options,
                                      std::move(first), is_narrowed);
}

std::vector<std::string> curved_assumptions(const cad::CurvedStages& stages,
                                            const Drawing& drawing) {
  std::vector<std::string> sentences{
      "The list is complete only over the supported surfaces: the planes, cylinders, cones, "
      "spheres and tori that the views give evidence for."};
  if (!is_complete(drawing)) {
    sentences.emplace_back(
        "The views do not show every edge, so endlessly many solids fit them. The simplest comes "
        "first.");
  }
  const auto is_swept = [](const cad::Surface& surface) { return surface.sweep.has_value(); };
  if (std::ranges::any_of(stages.surfaces, is_swept)) {
    sentences.emplace_back(
        "No solid on those surfaces fits, so ellipses and splines were taken as profiles. Their "
        "faces are as exact as those curves are drawn.");
  }
  const auto is_fillet = [](const cad::Surface& surface) { return surface.fillet.has_value(); };
  if (std::ranges::any_of(stages.surfaces, is_fillet)) {
    sentences.emplace_back(
        "Fillets were also rolled along edges that are neither lines nor arcs, where they continue "
        "another fillet or a view shows their outline.");
  }
  if (stages.slack > 1) {
    sentences.push_back("No solid fits the curves closely, so they were taken to be off by up to " +
                        io::detail::rounded(stages.blocks.geometry->scale.slack, 2) +
                        ". Solids that differ by less count as one.");
    if (std::ranges::any_of(stages.surfaces, is_fillet))
      sentences.emplace_back(
          "The outline of such a fillet is taken to be lost where it is not drawn.");
  }
  return sentences;
}

}  // namespace wm::detail
