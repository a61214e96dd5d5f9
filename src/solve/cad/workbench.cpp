// The attempts at one reading that need the kernel, and the work that they share.

#include <limits>
#include <map>
#include <tuple>

#include "curved/arrangement.hpp"
#include "curved/proposals.hpp"
#include "curved/stretches.hpp"
#include "solve/attempts.hpp"
#include "solve/cad/cell_attempts.hpp"
#include "solve/cad/rough.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail::curved {
namespace {

// A retry with so many times the curves of the first attempt, and so many more, is mostly ghosts.
constexpr std::size_t most_growth = 3;
constexpr std::size_t most_growth_by_fillets = 6;
constexpr std::size_t spare_curves = 2000;
// Seldom can more than the first so many stretches without a curve be deferred. With more curves
// than the second, it is not worth trying.
constexpr std::size_t most_bare_if_dear = 1;
constexpr std::size_t cheap_curves = 1000;
// Stretches without an edge after pruning. With more, the part has unravelled.
constexpr std::ptrdiff_t most_bare_if_near = 30;
// Of the tolerance. Wider gaps between faces trouble later cuts in a CAD kernel.
constexpr double widest_good_gap = 0.2;
// The CurvedOptions::fineness that may close them.
constexpr double tight_fineness = 15;

// For curves that are mostly ghosts.
constexpr Coverage overgrown{1, std::numeric_limits<std::size_t>::max()};

// The farthest that a vertex lies from a surface that it bounds.
double widest_gap(const Arrangement& arrangement) {
  double widest = 0;
  for (Index i = 0; i < arrangement.rings.size(); ++i) {
    const Link& link = arrangement.network.links[i];
    for (const Spoke& spoke : arrangement.rings[i]) {
      for (const Index end : {link.from, link.to}) {
        const double gap =
            arrangement.surface_of(spoke).distance(arrangement.network.vertices[end]);
        widest = std::max(widest, std::abs(gap));
      }
    }
  }
  return widest;
}

// The stretches for which pruning has left no edge.
std::ptrdiff_t bare_in(const DecisionProblem& problem) {
  return std::ranges::count_if(
      problem.pieces, [](const DecisionProblem::Piece& piece) { return piece.candidates.empty(); });
}

// One run of the stages. An attempt makes up to four, on different surfaces.
struct Pass {
  cad::CurvedStages stages;
  bool is_sifted = false;  // Whether only the likely surfaces were taken.
};

class CadWorkbench final : public Workbench {
public:
  CadWorkbench(const io::Reading& reading, const SolveOptions& options, Effort& effort)
      : reading_(reading),
        drawing_(reading.drawing),
        options_(options),
        budget_(options.search.budget),
        effort_(effort),
        cells_(reading, options) {}

  [[nodiscard]] Axis axis() override {
    if (!axis_) axis_ = axis_in(drawing_);
    return *axis_;
  }

  [[nodiscard]] std::unique_ptr<SolidList> turned() override {
    turned_ = cad::reconstruct_turned(drawing_, budget_);
    return turned_list(*turned_, false, reading_, options_);
  }

  [[nodiscard]] std::unique_ptr<SolidList> curved(const CurvedSettings& settings) override try {
    may_be_mirrored_ = false;
    if (!is_complete(drawing_)) return on_cells();
    const Kind kind = kind_of(settings, settings.slack);
    // If more slack leaves many lines without an edge, slivers are not why.
    if (settings.fineness > 1 && (is_hopeless(coverages_[kind], settings) ||
                                  (settings.slack > 1 && unravelled_[kind].value_or(false))))
      return nullptr;
    if (settings.fineness == 1 && !unravelled_[kind]) unravelled_[kind] = true;
    // More slack also suggests more surfaces, most of them ghosts that graze the true ones.
    if (settings.slack > 1 && settings.fineness == 1) {
      std::optional<Pass> strict = pass_with(settings, 1);
      try {
        if (auto list = strict ? sifted_solutions_of(*strict, settings) : nullptr) return list;
      } catch (const GeometryError&) {
        if (surfaces_of(kind_of(settings, settings.slack)).size() == strict->stages.surfaces.size())
          throw;
      }
    }
    std::optional<Pass> pass = pass_with(settings, settings.slack);
    if (!pass) return nullptr;
    if (auto list = sifted_solutions_of(*pass, settings)) return list;
    if (settings.is_retry()) return nullptr;
    coverages_[kind_of(settings, 1)] =
        coverage_of(sketches_at(1), pass->stages.blocks.geometry->candidates);
    return curved_list(std::move(pass->stages), false, drawing_, options_);
  } catch (const InputError& error) {
    if (!settings.has_free_forms()) throw;
    // The first attempt accepted the drawing, so the fault is in a surface that wm proposed.
    throw GeometryError(error.what());
  }

  [[nodiscard]] std::unique_ptr<SolidList> on_cells() override { return cells_.solutions(); }
  [[nodiscard]] bool may_be_mirrored() const override { return may_be_mirrored_; }
  [[nodiscard]] bool has_rough_curves() override {
    return std::ranges::any_of(sketches_at(1).views, [](const Sketch& view) {
      return std::ranges::any_of(view.marks(), &Mark::rough);
    });
  }
  [[nodiscard]] std::size_t work() const override { return cells_.work(); }
  [[nodiscard]] double unreached_share() override {
    const Coverage& first = coverages_[kind_of({}, 1)];
    return static_cast<double>(first.bare) /
           static_cast<double>(std::max<std::size_t>(first.stretches, 1));
  }

  [[nodiscard]] std::unique_ptr<SolidList> closest(Route route) override {
    if (route == Route::turned) {
      return turned_ ? turned_list(*turned_, true, reading_, options_) : nullptr;
    }
    return cells_.closest();
  }

private:
  using Surfaces = IdVector<SurfaceId, cad::Surface>;
  using Kind = std::tuple<double, bool, bool>;  // What decides the surfaces.
  // Which surfaces an attempt takes: those of its own slack, those of slack 1, or the likely ones.
  enum class Choice { own, stricter, sifted };

  static Kind kind_of(const CurvedSettings& settings, double slack) {
    return {slack, settings.sweeps, settings.fillets};
  }

  // Finer blocks do not help a stretch that no curve gives.
  static bool is_hopeless(const Coverage& coverage, const CurvedSettings& settings) {
    return coverage.bare > (settings.slack > 1 ? most_deferred : 0);
  }

  [[nodiscard]] cad::CurvedOptions options_with(const CurvedSettings& settings) const {
    return {.slack = settings.slack,
            .fineness = settings.fineness,
            .budget = budget_,
            .threads = options_.curved_threads.value_or(options_.search.threads),
            .coarseness = settings.coarseness};
  }

  bool is_solvable(const DecisionProblem& problem) {
    if (bare_in(problem) > 0) return false;
    const bool is_solved = search::find_solution(problem, {.budget = budget_}).has_value();
    may_be_mirrored_ = may_be_mirrored_ || is_solved || fits_but_for_line_types(problem);
    return is_solved;
  }

  // A mirror image differs only in what is hidden.
  [[nodiscard]] bool fits_but_for_line_types(DecisionProblem problem) const {
    for (DecisionProblem::Piece& piece : problem.pieces) piece.visibility = Visibility::unstated;
    return search::find_solution(problem, {.budget = budget_}).has_value();
  }

  const Sketches& sketches_at(double slack) {
    return sketches_.try_emplace(slack, drawing_, slack).first->second;
  }

  const Surfaces& surfaces_of(const Kind& kind) {
    const auto [slack, sweeps, fillets] = kind;
    if (!surfaces_.contains(kind)) {
      Proposals proposals(sketches_at(slack), budget_, &effort_);
      propose(proposals, Breadth::all, {sweeps, fillets});
      surfaces_[kind] = proposals.surfaces();
    }
    return surfaces_[kind];
  }

  // On the surfaces that are proposed with some slack. Nothing if that would repeat a simpler
  // attempt.
  std::optional<Pass> pass_with(const CurvedSettings& settings, double slack) {
    const Surfaces& surfaces = surfaces_of(kind_of(settings, slack));
    if ((settings.sweeps &&
         surfaces.size() == surfaces_of({slack, false, settings.fillets}).size()) ||
        (settings.fillets &&
         surfaces.size() == surfaces_of({slack, settings.sweeps, false}).size()))
      return std::nullopt;
    const auto sifted = sifted_.find(kind_of(settings, slack));
    if (settings.fineness > 1 && sifted != sifted_.end())
      return pass_on(sifted->second, settings, Choice::sifted);
    return pass_on(surfaces, settings, slack == settings.slack ? Choice::own : Choice::stricter);
  }

  std::optional<Pass> pass_on(const Surfaces& surfaces, const CurvedSettings& settings,
                              Choice choice) {
    Gate gate{.effort = &effort_};
    if (settings.is_retry() && first_curves_ > 0)
      gate.most_curves =
          (settings.fillets ? most_growth_by_fillets : most_growth) * first_curves_ + spare_curves;
    gate.allows = [&](const std::vector<SpaceCurve>& curves) {
      if (first_curves_ == 0) first_curves_ = curves.size();
      if (!settings.is_retry()) return true;
      const Coverage coverage = curves.size() > gate.most_curves
                                    ? overgrown
                                    : coverage_of(sketches_at(settings.slack), curves);
      if (settings.fineness == 1 && settings.coarseness == 1 && choice == Choice::own)
        coverages_[kind_of(settings, settings.slack)] = coverage;
      return !is_hopeless(coverage, settings) &&
             (coverage.bare <= most_bare_if_dear || curves.size() <= cheap_curves);
    };
    std::optional<cad::CurvedBlocks> blocks =
        blocks_of(drawing_, surfaces, options_with(settings), gate);
    if (!blocks) return std::nullopt;
    DecisionProblem problem = cad::build_problem(drawing_, *blocks, budget_);
    if (bare_in(problem) <= most_bare_if_near)
      unravelled_[kind_of(settings, settings.slack)] = false;
    return Pass{{.surfaces = surfaces,
                 .blocks = std::move(*blocks),
                 .problem = std::move(problem),
                 .slack = settings.slack},
                choice == Choice::sifted};
  }

  // A drawing is often more exact than its tolerance says. Finer blocks then give the same solids
  // with smaller gaps between their faces.
  [[nodiscard]] cad::CurvedStages tightened(cad::CurvedStages stages) const {
    const double gap = widest_gap(*stages.blocks.geometry);
    if (gap <= widest_good_gap * stages.blocks.geometry->scale.tolerance) return stages;
    cad::CurvedStages tight = cad::build_curved_stages(
        drawing_, stages.surfaces, options_with({stages.slack, tight_fineness}));
    if (widest_gap(*tight.blocks.geometry) > gap / 2) return stages;
    const auto count = [&](const cad::CurvedStages& each) {
      return search::Solutions(each.problem, {.budget = budget_}).quick_count();
    };
    const search::Count before = count(stages);
    const search::Count after = count(tight);
    if (before.exact() && after.exact() && before.value == after.value) return tight;
    return stages;
  }

  void pay_for_building(const cad::CurvedStages& stages) const {
    for (const cad::CurvedFace& face : stages.blocks.faces)
      effort_.note(Work::face, stages.blocks.geometry->surfaces[face.surface.index()].cost());
  }

  // Takes the stages of a pass, if they have a solution.
  std::unique_ptr<SolidList> solutions_of(Pass& pass, const CurvedSettings& settings) {
    cad::CurvedStages& stages = pass.stages;
    const bool is_plain = !settings.has_free_forms();
    if (!is_solvable(stages.problem)) return settings.slack > 1 ? by_deferring(pass) : nullptr;
    pay_for_building(stages);
    if (settings.fineness == 1 && settings.slack <= more_slack && is_plain)
      stages = tightened(std::move(stages));
    std::optional<Answer> first;
    if (settings.slack > 1 || !is_plain) first = settle_slivers(stages, drawing_, options_.search);
    return curved_list(std::move(stages), true, drawing_, options_, std::move(first),
                       pass.is_sifted);
  }

  // The same, or else those on its likely surfaces alone.
  std::unique_ptr<SolidList> sifted_solutions_of(Pass& pass, const CurvedSettings& settings) {
    const cad::CurvedStages& stages = pass.stages;
    std::optional<GeometryError> failure;
    try {
      if (auto list = solutions_of(pass, settings)) return list;
    } catch (const GeometryError& error) {
      failure = error;
    }
    const std::vector<bool>& is_likely = stages.blocks.geometry->is_likely;
    Surfaces likely;
    for (std::size_t i = 0; i < is_likely.size(); ++i) {
      if (is_likely[i]) likely.add(stages.surfaces[SurfaceId{i}]);
    }
    if (!likely.empty() && likely.size() < is_likely.size()) {
      std::optional<Pass> sifted;
      try {
        sifted = pass_on(likely, settings, Choice::sifted);
      } catch (const OutOfEffort&) {
        if (!failure) throw;
      }
      const bool has_all_faces = sifted && bare_in(sifted->stages.problem) == 0;
      if (auto list = sifted ? solutions_of(*sifted, settings) : nullptr) return list;
      if (has_all_faces) sifted_[kind_of(settings, settings.slack)] = std::move(likely);
    }
    if (failure) throw GeometryError(*failure);
    return nullptr;
  }

  // The search had no solution, so a solid that fails here is no failure of wm.
  [[nodiscard]] std::unique_ptr<SolidList> by_deferring(Pass pass) const {
    cad::CurvedStages& stages = pass.stages;
    if (!defer_grazing_pieces(stages.problem, budget_)) return nullptr;
    pay_for_building(stages);
    try {
      std::optional<Answer> first = settle_slivers(stages, drawing_, options_.search);
      if (first)
        return curved_list(std::move(stages), true, drawing_, options_, std::move(first),
                           pass.is_sifted);
    } catch (const GeometryError&) {
      return nullptr;
    }
    return nullptr;
  }

  const io::Reading& reading_;
  const Drawing& drawing_;
  const SolveOptions& options_;
  const Budget& budget_;
  Effort& effort_;
  std::optional<Axis> axis_;
  std::optional<cad::TurnedPart> turned_;
  CellAttempts cells_;
  std::map<double, Sketches> sketches_;
  std::map<Kind, Surfaces> surfaces_;
  std::map<Kind, Surfaces> sifted_;     // Those that left an edge for every line, but no solution.
  std::map<Kind, Coverage> coverages_;  // Of the attempts without a solution.
  // Whether every pass has left many lines without an edge; nothing before the first.
  std::map<Kind, std::optional<bool>> unravelled_;
  std::size_t first_curves_ = 0;
  bool may_be_mirrored_ = false;
};

}  // namespace
}  // namespace wm::detail::curved

std::unique_ptr<wm::detail::Workbench> wm::detail::open_workbench(const io::Reading& reading,
                                                                  const SolveOptions& options,
                                                                  Effort& effort) {
  return std::make_unique<curved::CadWorkbench>(reading, options, effort);
}
