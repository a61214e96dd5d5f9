#pragma once
// From many proposed surfaces to a solid, by way of those that the views bear out.

#include <limits>
#include <map>
#include <memory>

#include "solve/cad/lists.hpp"
#include "solve/cad/trial.hpp"

namespace wm::detail::curved {

/// The curved stages at one reading with complete views. Its arguments must outlive it, and the
/// first two also the lists that it gives. Its functions throw what the stages throw.
class Selection {
public:
  Selection(const Drawing& drawing, const SolveOptions& options, Effort& effort);

  [[nodiscard]] const Sketches& sketches_at(double slack);

  /// The solutions on all of the surfaces, without any more slack. The list may be empty.
  [[nodiscard]] std::unique_ptr<SolidList> exact(const Surfaces& surfaces);
  /// The same with finer blocks; null if there is none.
  [[nodiscard]] std::unique_ptr<SolidList> finer(const Surfaces& surfaces);
  /// Scores them at `slack`. The solutions are on as many of them as will give one, with as little
  /// slack as will do; null if there is none.
  [[nodiscard]] std::unique_ptr<SolidList> scored(const Surfaces& surfaces, double slack);

  /// Whether the last of those had a solid but for the types of the lines, as a mirror image has.
  [[nodiscard]] bool may_be_mirrored() const { return may_be_mirrored_; }
  /// The share of the drawn stretches that no curve of exact() could give.
  [[nodiscard]] double unreached_share() const { return unreached_share_; }

private:
  /// How some facets came from the surfaces that were proposed.
  enum class Origin { whole, narrowed, picked, refitted };

  [[nodiscard]] cad::CurvedOptions options_at(double slack) const;
  [[nodiscard]] std::optional<Trial> trial_of(const Surfaces& surfaces, double slack);
  [[nodiscard]] bool is_repeat(const Trial& trial) const;
  [[nodiscard]] std::unique_ptr<SolidList> with_less_slack(const Trial& loose);
  [[nodiscard]] std::unique_ptr<SolidList> pursued(Trial trial, Origin origin);
  [[nodiscard]] cad::CurvedStages stages_of(const Surfaces& surfaces,
                                            std::shared_ptr<Arrangement> facets);
  [[nodiscard]] std::unique_ptr<SolidList> solutions_of(cad::CurvedStages stages, Origin origin);
  [[nodiscard]] bool is_solvable(const DecisionProblem& problem);
  void pay_for_building(const cad::CurvedStages& stages) const;

  const Drawing& drawing_;
  const SolveOptions& options_;
  const Budget& budget_;
  Effort& effort_;
  std::map<double, Sketches> sketches_;
  std::size_t exact_curves_ = 0;  // How many exact() had, and on how many surfaces.
  std::size_t exact_surfaces_ = 0;
  double unreached_share_ = 0;
  double least_misfit_ = std::numeric_limits<double>::infinity();  // At the most slack.
  bool may_be_mirrored_ = false;
  std::optional<GeometryError> failure_;
};

}  // namespace wm::detail::curved
