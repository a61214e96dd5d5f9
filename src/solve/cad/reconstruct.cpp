// The released calls of wm::cad, as thin layers over solve().

#include "wm/cad/reconstruct.hpp"

#include <utility>

#include "solve/cad/lists.hpp"
#include "solve/outcome.hpp"
#include "wm/cad/part.hpp"
#include "wm/solve.hpp"

namespace wm::cad {
namespace {

SolveOptions solve_options(const ReconstructOptions& options, std::optional<Route> route) {
  return {.search = options.search,
          .route = route,
          // Whoever asks for a turned part gets it with its omissions, from several views too.
          .repair = route == Route::turned,
          .up_to_symmetry = options.up_to_symmetry,
          .pruning = options.pruning,
          .kernel = [](const std::string&) { return &kernel(); }};
}

}  // namespace

class Reconstruction::State {
public:
  State(const Drawing& drawing, const SolveOptions& options)
      : outcome(solve(drawing, options)), budget(options.search.budget) {}
  explicit State(std::unique_ptr<wm::detail::OutcomeState> ready, Budget limit)
      : outcome(std::move(ready)), budget(std::move(limit)) {}

  const Solid* next() {
    while (!interrupted) {
      const Answer* answer = outcome.next();
      if (answer == nullptr) break;
      try {
        solid = solid_of(answer->part, budget);
        assignment = answer->assignment;
        return &solid;
      } catch (const GeometryError& error) {
        unconverted.emplace_back(error.what());
      } catch (const Interrupted& error) {
        interrupted = error.status();
      }
    }
    if (solid.empty() && !unconverted.empty() && !interrupted) {
      throw GeometryError(unconverted.front());
    }
    return nullptr;
  }

  Outcome outcome;
  Budget budget;
  Solid solid;
  Assignment assignment;
  std::optional<Status> interrupted;
  std::vector<std::string> unconverted;  // Why the kernel did not take some polyhedra.
};

Reconstruction::Reconstruction(std::unique_ptr<State> state) : state_(std::move(state)) {}
Reconstruction::Reconstruction(Reconstruction&& other) noexcept = default;
Reconstruction& Reconstruction::operator=(Reconstruction&& other) noexcept = default;
Reconstruction::~Reconstruction() = default;

const Solid* Reconstruction::next() {
  return state_->next();
}

Route Reconstruction::route() const {
  return state_->outcome.route();
}

Status Reconstruction::status() const {
  const Status status = state_->interrupted.value_or(state_->outcome.status());
  return status == Status::complete && !state_->unconverted.empty() ? Status::limit : status;
}

std::vector<std::string> Reconstruction::assumptions() const {
  std::vector<std::string> sentences;
  for (Assumption& assumption : state_->outcome.assumptions()) {
    sentences.push_back(std::move(assumption.message));
  }
  return sentences;
}

const std::vector<std::string>& Reconstruction::skipped() const {
  return state_->unconverted.empty() ? state_->outcome.skipped() : state_->unconverted;
}

std::vector<Fault> Reconstruction::faults() const {
  return state_->outcome.faults();
}

bool Reconstruction::order_is_exact() const {
  return state_->outcome.order_is_exact();
}

search::Count Reconstruction::quick_count() {
  if (state_->outcome.is_closest()) return {.value = turned()->solutions.size()};
  return state_->outcome.quick_count();
}

const Assignment& Reconstruction::assignment() const {
  return state_->assignment;
}

const DecisionProblem& Reconstruction::problem() const {
  return state_->outcome.problem();
}

search::Statistics Reconstruction::statistics() const {
  return state_->outcome.statistics();
}

const Stages* Reconstruction::polyhedral() const {
  return state_->outcome.polyhedral();
}

const CurvedStages* Reconstruction::curved() const {
  return state_->outcome.curved();
}

const TurnedPart* Reconstruction::turned() const {
  return state_->outcome.turned();
}

Reconstruction reconstruct(const Drawing& drawing, const ReconstructOptions& options) {
  return Reconstruction(
      std::make_unique<Reconstruction::State>(drawing, solve_options(options, std::nullopt)));
}

Reconstruction reconstruct(Route route, const Drawing& drawing, const ReconstructOptions& options) {
  return Reconstruction(
      std::make_unique<Reconstruction::State>(drawing, solve_options(options, route)));
}

Reconstruction reconstruct(CurvedStages stages, const Drawing& drawing,
                           const ReconstructOptions& options) {
  validate(drawing);
  if (!stages.blocks.geometry || stages.blocks.volumes.size() != stages.problem.block_count()) {
    throw InputError("", "", "the blocks and the problem do not belong together");
  }
  if (options.up_to_symmetry) {
    throw UnsupportedError("", "", "symmetry is found only in straight-edged drawings");
  }
  auto state = std::make_unique<wm::detail::OutcomeState>();
  state->options = solve_options(options, Route::curved);
  state->interpretation.readings.push_back({drawing});
  state->listing.emplace(wm::detail::curved_list(
      std::move(stages), true, state->interpretation.readings.front().drawing, state->options));
  return Reconstruction(
      std::make_unique<Reconstruction::State>(std::move(state), options.search.budget));
}

search::Count count_solutions(const Drawing& drawing, const ReconstructOptions& options) {
  SolveOptions counting = solve_options(options, std::nullopt);
  counting.build_first = false;
  return solve(drawing, counting).count();
}

CurvedStages build_curved_stages(const Drawing& drawing, const Budget& budget) {
  SolveOptions options = solve_options({.search = {.budget = budget}}, Route::curved);
  options.build_first = false;
  const Outcome outcome = solve(io::Interpretation{.readings = {{drawing}}}, options);
  if (outcome.curved() == nullptr) throw Interrupted(outcome.status());
  return *outcome.curved();
}

CurvedStages build_curved_stages(const Drawing& drawing, IdVector<SurfaceId, Surface> surfaces,
                                 const CurvedOptions& options) {
  CurvedStages stages{.surfaces = std::move(surfaces), .slack = options.slack};
  stages.blocks = build_blocks(drawing, stages.surfaces, options);
  stages.problem = build_problem(drawing, stages.blocks, options.budget);
  return stages;
}

}  // namespace wm::cad
