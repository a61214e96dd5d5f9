#include "solve/cad/selection.hpp"

#include "curved/stretches.hpp"
#include "solve/cad/rough.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail::curved {
namespace {

// A trial may have so many times the curves of the first attempt, and so many besides. More come
// from surfaces that graze one another, and would take the whole effort.
constexpr std::size_t most_growth = 6;
constexpr std::size_t spare_curves = 2000;
// Stretches that no curve could give. With more, a face is missing, and no score will mend that.
constexpr std::size_t most_bare = 40;

// Trial::misfit(), up to which narrowing may still help; up to which the facets may already close,
// as scores are not exact; and up to which surfaces pass for exact.
constexpr double most_misfit = 0.5;
constexpr double closing_misfit = 0.15;
constexpr double exact_misfit = 0.01;
// What less slack may add to it.
constexpr double near_misfit = 0.03;
// Two pools whose misfits differ by less have the same best set.
constexpr double same_misfit = 0.002;

// Later rounds drop next to nothing.
constexpr int most_narrowings = 3;
// Among more facets than this, some sliver is nearly always spoilt.
constexpr std::size_t most_facets = 4000;
// Scores do not know what hides what, so the search also gets the facets that only just score.
constexpr double faint_score = 0.03;

// A CurvedOptions::fineness at which only rounding is left, in a CAD program's own files.
constexpr double rounding_fineness = 300;

// A choice among the facets of a trial.
struct Pick {
  Surfaces surfaces;
  std::shared_ptr<Arrangement> facets;
};

// The last is the likeliest.
void add_picks(const Trial& trial, std::vector<Pick>& picks) {
  const std::vector<bool> taken = trial.facets_above(taken_score);
  if (const std::vector<bool> faint = trial.facets_above(faint_score); faint != taken)
    picks.push_back({trial.surfaces, picked_from(*trial.facets, faint)});
  picks.push_back({trial.surfaces, picked_from(*trial.facets, taken)});
  picks.back().facets->is_one_skin = true;
}

}  // namespace

Selection::Selection(const Drawing& drawing, const SolveOptions& options, Effort& effort)
    : drawing_(drawing), options_(options), budget_(options.search.budget), effort_(effort) {}

const Sketches& Selection::sketches_at(double slack) {
  return sketches_.try_emplace(slack, drawing_, slack).first->second;
}

std::unique_ptr<SolidList> Selection::exact(const Surfaces& surfaces) {
  may_be_mirrored_ = false;
  const auto count = [&](const std::vector<SpaceCurve>& curves) {
    exact_curves_ = curves.size();
    exact_surfaces_ = surfaces.size();
    return true;
  };
  cad::CurvedStages stages = stages_of(surfaces, facets_of(sketches_at(1), surfaces, options_at(1),
                                                           {.allows = count, .effort = &effort_}));
  if (is_solvable(stages.problem)) {
    pay_for_building(stages);
    return curved_list(tightened(std::move(stages), drawing_, options_at(1)), true, drawing_,
                       options_);
  }
  const Coverage coverage = coverage_of(sketches_at(1), stages.blocks.geometry->candidates);
  unreached_share_ = static_cast<double>(coverage.bare) /
                     static_cast<double>(std::max<std::size_t>(coverage.stretches, 1));
  return curved_list(std::move(stages), false, drawing_, options_);
}

std::unique_ptr<SolidList> Selection::finer(const Surfaces& surfaces) {
  may_be_mirrored_ = false;
  for (const double fineness : {rounding_fineness, tight_fineness}) {
    cad::CurvedOptions options = options_at(1);
    options.fineness = fineness;
    cad::CurvedStages stages =
        stages_of(surfaces, facets_of(sketches_at(1), surfaces, options, {.effort = &effort_}));
    if (!is_solvable(stages.problem)) continue;
    pay_for_building(stages);
    return curved_list(std::move(stages), true, drawing_, options_);
  }
  return nullptr;
}

std::unique_ptr<SolidList> Selection::scored(const Surfaces& surfaces, double slack) {
  may_be_mirrored_ = false;
  failure_.reset();
  std::optional<Trial> loose = trial_of(surfaces, slack);
  if (!loose || loose->misfit() > most_misfit || is_repeat(*loose)) return nullptr;
  if (slack == most_slack) least_misfit_ = std::min(least_misfit_, loose->misfit());
  try {
    if (auto list = with_less_slack(*loose)) return list;
    if (auto list = pursued(std::move(*loose), Origin::whole)) return list;
  } catch (const OutOfEffort&) {
    if (!failure_) throw;
  }
  if (failure_) throw GeometryError(*failure_);
  return nullptr;
}

cad::CurvedOptions Selection::options_at(double slack) const {
  return {.slack = slack,
          .budget = budget_,
          .threads = options_.curved_threads.value_or(options_.search.threads)};
}

std::optional<Trial> Selection::trial_of(const Surfaces& surfaces, double slack) {
  const Sketches& sketches = sketches_at(slack);
  Gate gate{.effort = &effort_};
  if (exact_curves_ > 0) gate.most_curves = most_growth * exact_curves_ + spare_curves;
  gate.allows = [&](const std::vector<SpaceCurve>& curves) {
    return curves.size() <= gate.most_curves && coverage_of(sketches, curves).bare <= most_bare;
  };
  Trial trial{surfaces, facets_of(sketches, surfaces, options_at(slack), gate)};
  if (!trial.facets) return std::nullopt;
  trial.scores = scores_of(*trial.facets, sketches, budget_);
  return trial;
}

// Whether a pool has the same best set as the best before it. A misfit of next to nothing tells no
// sets apart.
bool Selection::is_repeat(const Trial& trial) const {
  return trial.facets->slack == most_slack && least_misfit_ > exact_misfit / 2 &&
         std::abs(trial.misfit() - least_misfit_) < same_misfit;
}

// The few surfaces that are borne out show at little cost whether less slack will do.
std::unique_ptr<SolidList> Selection::with_less_slack(const Trial& loose) {
  if (loose.misfit() > closing_misfit) return nullptr;
  const Surfaces core = loose.borne_out();
  std::vector<Trial> probes;
  for (const double slack : {more_slack, 1.0}) {
    if (slack >= loose.facets->slack || (slack == 1 && loose.surfaces.size() == exact_surfaces_))
      continue;
    std::optional<Trial> probe = trial_of(core, slack);
    if (!probe || probe->misfit() > (slack == 1 ? exact_misfit : loose.misfit() + near_misfit))
      break;
    probes.push_back(std::move(*probe));
  }
  for (; !probes.empty(); probes.pop_back()) {
    const double slack = probes.back().facets->slack;
    if (loose.facets->facets.size() <= most_facets) {
      auto all =
          facets_of(sketches_at(slack), loose.surfaces, options_at(slack), {.effort = &effort_});
      if (auto list = solutions_of(stages_of(loose.surfaces, std::move(all)), Origin::whole))
        return list;
    }
    if (auto list = pursued(std::move(probes.back()), Origin::narrowed)) return list;
  }
  return nullptr;
}

// What gives up the fewest solids comes first: fewer surfaces, then fewer facets, then a refit.
std::unique_ptr<SolidList> Selection::pursued(Trial trial, Origin origin) {
  const double slack = trial.facets->slack;
  std::vector<Pick> picks;
  std::optional<Surfaces> refitted;
  for (int round = origin == Origin::whole ? 0 : 1; trial.misfit() <= most_misfit; ++round) {
    const Surfaces kept = trial.borne_out();
    const bool is_last = kept.size() == trial.surfaces.size() || round == most_narrowings ||
                         origin == Origin::refitted;
    if (trial.misfit() <= closing_misfit) {
      if (is_last && origin != Origin::refitted)
        refitted = trial.refitted(sketches_at(slack), sketches_at(1).scale.tolerance, budget_);
      add_picks(trial, picks);
      if (trial.facets->facets.size() <= most_facets) {
        if (auto list = solutions_of(stages_of(trial.surfaces, trial.facets), origin)) return list;
      }
    }
    std::optional<Trial> next = is_last ? std::nullopt : trial_of(kept, slack);
    if (!next) break;
    trial = std::move(*next);
    origin = Origin::narrowed;
  }
  for (; !picks.empty(); picks.pop_back()) {
    for (const Facet& facet : picks.back().facets->facets)
      effort_.spend(Work::link, facet.loops[0].size() / 2);
    if (auto list =
            solutions_of(stages_of(picks.back().surfaces, picks.back().facets), Origin::picked))
      return list;
  }
  std::optional<Trial> next = refitted ? trial_of(*refitted, slack) : std::nullopt;
  return next ? pursued(std::move(*next), Origin::refitted) : nullptr;
}

cad::CurvedStages Selection::stages_of(const Surfaces& surfaces,
                                       std::shared_ptr<Arrangement> facets) {
  cad::CurvedStages stages{.surfaces = surfaces, .slack = facets->slack};
  stages.blocks = blocks_of(std::move(facets), sketches_at(stages.slack), budget_);
  stages.problem = cad::build_problem(drawing_, stages.blocks, budget_);
  return stages;
}

std::unique_ptr<SolidList> Selection::solutions_of(cad::CurvedStages stages, Origin origin) {
  const bool is_narrowed = origin != Origin::whole;
  const bool is_solved = is_solvable(stages.problem);
  if (!is_solved && !(stages.slack > 1 && defer_grazing_pieces(stages.problem, budget_)))
    return nullptr;
  pay_for_building(stages);
  if (is_solved && stages.slack <= more_slack && !stages.blocks.geometry->has_free_forms() &&
      !is_narrowed) {
    const cad::CurvedOptions options = options_at(stages.slack);
    stages = tightened(std::move(stages), drawing_, options);
  }
  if (!is_narrowed && !stages.blocks.geometry->is_rough())
    return curved_list(std::move(stages), true, drawing_, options_);
  try {
    std::optional<Answer> first = settle_slivers(stages, drawing_, options_.search);
    if (!first && !is_solved) return nullptr;
    // Pieces mostly come from a face that the pick lacks, and are parted by a slit.
    if (origin == Origin::picked && (!first || first->part.piece_count() > 1)) return nullptr;
    return curved_list(std::move(stages), true, drawing_, options_, std::move(first), is_narrowed);
  } catch (const GeometryError& error) {
    // If the search had no solution, a solid that fails here is no failure of wm.
    if (is_solved && !failure_) failure_ = error;
    return nullptr;
  }
}

bool Selection::is_solvable(const DecisionProblem& problem) {
  if (std::ranges::any_of(problem.pieces, is_bare)) return false;
  const bool is_solved = search::find_solution(problem, {.budget = budget_}).has_value();
  if (is_solved || may_be_mirrored_) {
    may_be_mirrored_ = true;
    return is_solved;
  }
  // A mirror image differs only in what is hidden.
  DecisionProblem untyped = problem;
  for (DecisionProblem::Piece& piece : untyped.pieces) piece.visibility = Visibility::unstated;
  may_be_mirrored_ = search::find_solution(untyped, {.budget = budget_}).has_value();
  return false;
}

void Selection::pay_for_building(const cad::CurvedStages& stages) const {
  for (const cad::CurvedFace& face : stages.blocks.faces)
    effort_.note(Work::face, stages.blocks.geometry->surfaces[face.surface.index()].cost());
}

}  // namespace wm::detail::curved
