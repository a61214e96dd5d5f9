#include <algorithm>

#include "solve/attempts.hpp"
#include "solve/cad/corrections.hpp"
#include "solve/cad/lists.hpp"
#include "wm/cad/part.hpp"
#include "wm/detail/search/scramble.hpp"
#include "wm/search/rules.hpp"

namespace wm::detail {
namespace {

class TurnedList final : public SolidList {
public:
  TurnedList(cad::TurnedPart part, bool closest, const io::Reading& reading,
             const SolveOptions& options)
      : part_(std::move(part)), reading_(reading), options_(options.search) {
    const bool fits = part_.omissions.empty();
    // Only a single view has the excuse that it cannot settle a feature.
    has_solid_ = fits || closest || has_one_view(reading.drawing);
    for (std::size_t i = 0; has_solid_ && i < part_.solutions.size(); ++i) {
      if (is_wanted(part_.solutions[i])) wanted_.push_back(i);
    }
    if (options_.order == search::Order::random) {
      using search::detail::scramble;
      std::ranges::sort(wanted_, {},
                        [&](std::size_t i) { return scramble(scramble(options_.seed) + i); });
    }
    if (closest && !fits) {
      misfit_ = share_of(corrections_for(part_.solutions.front()), reading.drawing);
    }
  }

  [[nodiscard]] Route route() const override { return Route::turned; }
  [[nodiscard]] const DecisionProblem& problem() const override { return part_.problem; }
  [[nodiscard]] const cad::TurnedPart* turned() const override { return &part_; }
  [[nodiscard]] bool has_solid() override { return has_solid_; }
  [[nodiscard]] std::optional<double> misfit() const override { return misfit_; }

  [[nodiscard]] std::optional<Answer> advance() override {
    check_assumptions();
    if (given_ == wanted_.size() || given_ == options_.limit) return std::nullopt;
    const cad::TurnedSolution& solution = part_.solutions[wanted_[given_++]];
    Answer answer{cad::part_of(solution.solid, solution.tree), solution.assignment};
    if (misfit_) answer.corrections = corrections_for(solution);
    return answer;
  }

  [[nodiscard]] Status status() const override {
    return given_ == wanted_.size() ? Status::complete : Status::limit;
  }

  [[nodiscard]] search::Count count(bool /*enumerating*/) override { return quick_count(); }
  [[nodiscard]] search::Count quick_count() override {
    check_assumptions();
    return {.value = misfit_ ? 0 : wanted_.size()};
  }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    const Drawing& drawing = reading_.drawing;
    std::vector<std::string> sentences = part_.assumptions;
    if (drawing.views.size() > 1 && !has_curves(drawing) && !is_hatched(drawing)) {
      sentences.emplace_back(
          "No view shows a circle, so solids with flat faces may fit as well; the polyhedral route "
          "lists them.");
    }
    return sentences;
  }

  [[nodiscard]] std::vector<std::string> omissions() const override {
    std::vector<std::string> messages;
    if (!has_solid_) return messages;
    for (const cad::Omission& omission : part_.omissions) messages.push_back(omission.message);
    return messages;
  }

  // One for each omission.
  [[nodiscard]] std::vector<Fault> faults() const override {
    std::vector<Fault> faults;
    for (const cad::Omission& omission : part_.omissions) {
      if (has_solid_ || omission.lines.empty()) continue;
      faults.push_back(omission.lines.front());
      faults.back().message = omission.message;
    }
    return faults;
  }

private:
  // As the search of the other routes does, once it is asked.
  void check_assumptions() const {
    for (const search::Choice& choice : options_.assumptions) {
      if (!part_.problem.volumes.contains(choice.block)) {
        throw InputError("", "assumptions", "there is no such block");
      }
    }
  }

  [[nodiscard]] bool is_wanted(const cad::TurnedSolution& solution) const {
    const auto is_broken = [&](const search::Choice& choice) {
      return !part_.problem.volumes.contains(choice.block) ||
             solution.assignment.is_solid(choice.block) != choice.solid;
    };
    return options_.shard.index == 0 && std::ranges::none_of(options_.assumptions, is_broken) &&
           (!options_.connected || solution.solid.piece_count() == 1) &&
           (!options_.manifold || search::is_manifold(part_.problem, solution.assignment));
  }

  // The view may follow conventions that a projection does not, so the omissions say what differs.
  [[nodiscard]] std::vector<Correction> corrections_for(const cad::TurnedSolution& solution) const {
    if (!has_one_view(reading_.drawing)) {
      const auto mismatches = cad::check(solution.solid, reading_.drawing, {}, options_.budget);
      if (!mismatches.empty()) return corrections_of(mismatches, reading_);
    }
    return corrections_of(part_.omissions, reading_);
  }

  cad::TurnedPart part_;
  const io::Reading& reading_;
  const search::Options& options_;
  bool has_solid_ = false;
  std::optional<double> misfit_;
  std::vector<std::size_t> wanted_;
  std::size_t given_ = 0;
};

}  // namespace

std::unique_ptr<SolidList> turned_list(cad::TurnedPart part, bool closest,
                                       const io::Reading& reading, const SolveOptions& options) {
  return std::make_unique<TurnedList>(std::move(part), closest, reading, options);
}

}  // namespace wm::detail
