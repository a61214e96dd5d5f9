#include "wm/cad/reconstruct.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/text.hpp"
#include "curved/sketch.hpp"
#include "wm/cad/projection.hpp"
#include "wm/search/decide.hpp"
#include "wm/search/rules.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::cad {
namespace {

// If this many answers in a row give no solid, the rest are unlikely to.
constexpr std::size_t most_skipped_in_a_row = 40;

bool is_hatched(const Drawing& drawing) {
  return std::ranges::any_of(drawing.views, [](const View& view) { return !view.hatches.empty(); });
}

// The turned part that accounts for every line, if there is one.
std::optional<TurnedPart> fitting_turned_part(const Drawing& drawing, const Budget& budget) {
  try {
    TurnedPart part = reconstruct_turned(drawing, budget);
    if (part.omissions.empty()) return part;
  } catch (const UnsupportedError&) {
    return std::nullopt;
  } catch (const GeometryError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

class Reconstruction::State {
public:
  State(const Drawing& input, ReconstructOptions settings, std::optional<Route> wanted = {})
      : drawing(simplify_curves(input)), options(std::move(settings)) {
    try {
      if (wanted) {
        take(*wanted);
      } else {
        choose_route();
      }
    } catch (const Interrupted& interrupted) {
      status = interrupted.status();
      return;
    }
    if (route != Route::polyhedral && options.up_to_symmetry) {
      throw UnsupportedError("", "", "symmetry is found only in straight-edged drawings");
    }
    if (route == Route::curved) {
      search::Options unlimited = options.search;  // What is skipped does not count.
      unlimited.limit.reset();
      solutions.emplace(curved.problem, unlimited);
      sketches.emplace(drawing, curved.slack);
    }
    if (route == Route::turned) filter_turned();
  }

  const Solid* next() {
    for (std::size_t attempts = 0; status == Status::unfinished; ++attempts) {
      try {
        if (attempts == most_skipped_in_a_row) {
          status = Status::limit;
        } else if (advance()) {
          ++given;
          return &solid;
        }
      } catch (const GeometryError& error) {
        skipped.emplace_back(error.what());
      } catch (const Interrupted& interrupted) {
        status = interrupted.status();
      }
      if (status == Status::complete && !skipped.empty()) status = Status::limit;
      if (status == Status::limit && given == 0 && !skipped.empty())
        throw GeometryError(skipped.front());
    }
    return nullptr;
  }

  [[nodiscard]] const DecisionProblem& problem() const {
    if (polyhedra) return polyhedra->stages().problem;
    return route == Route::turned ? turned.problem : curved.problem;
  }

  // The count where there is no search to ask.
  [[nodiscard]] search::Count listed_count() const {
    const bool cut_short = status == Status::deadline || status == Status::cancelled;
    if (turned.assumptions.empty() && cut_short) return {.status = status};
    return {.value = turned.solutions.size()};
  }

  Drawing drawing;
  ReconstructOptions options;
  Route route = Route::turned;
  Status status = Status::unfinished;
  std::optional<wm::Reconstruction> polyhedra;
  CurvedStages curved;
  std::optional<search::Solutions> solutions;
  std::optional<wm::detail::curved::Sketches> sketches;
  TurnedPart turned;
  Solid solid;
  Assignment assignment;
  std::size_t given = 0;
  std::vector<std::string> skipped;

private:
  void take(Route wanted) {
    route = wanted;
    if (route == Route::turned) turned = reconstruct_turned(drawing, options.search.budget);
    if (route == Route::curved) curved = build_curved_stages(drawing, options.search.budget);
    if (route == Route::polyhedral) polyhedra = wm::reconstruct(drawing, options);
  }

  void choose_route() {
    const Budget& budget = options.search.budget;
    const std::optional<MainAxis> axis = find_main_axis(drawing);
    if (drawing.views.size() == 1 || (axis && is_hatched(drawing))) return take(Route::turned);
    if (axis && axis->drawn && take_turned()) return;
    take(has_curves(drawing) ? Route::curved : Route::polyhedral);
    if (axis && !axis->drawn && budget.exhausted() == std::nullopt &&
        !search::find_solution(problem(), {.budget = budget})) {
      take_turned();
    }
  }

  bool take_turned() {
    auto part = fitting_turned_part(drawing, options.search.budget);
    if (!part) return false;
    turned = std::move(*part);
    route = Route::turned;
    polyhedra.reset();
    return true;
  }

  void filter_turned() {
    const search::Options& wanted = options.search;
    std::erase_if(turned.solutions, [&](const TurnedSolution& solution) {
      const auto is_broken = [&](const search::Choice& choice) {
        if (!turned.problem.volumes.contains(choice.block)) {
          throw InputError("", "assumptions", "there is no such block");
        }
        return solution.assignment.is_solid(choice.block) != choice.solid;
      };
      return wanted.shard.index > 0 || std::ranges::any_of(wanted.assumptions, is_broken) ||
             (wanted.connected && solution.solid.piece_count() > 1) ||
             (wanted.manifold && !search::is_manifold(turned.problem, solution.assignment));
    });
  }

  // Moves on to the next solid, or sets the status.
  bool advance() {
    if (polyhedra) return advance_polyhedral();
    const Assignment* found = nullptr;
    if (solutions) {
      found = solutions->next();
    } else if (given < turned.solutions.size()) {
      found = &turned.solutions[given].assignment;
    }
    if (found == nullptr) {
      status = solutions ? solutions->status() : Status::complete;
      return false;
    }
    if (given == options.search.limit) {
      status = Status::limit;
      return false;
    }
    solid = solutions ? checked_solid(*found) : turned.solutions[given].solid;
    assignment = *found;
    return true;
  }

  bool advance_polyhedral() {
    const wm::Solid* found = polyhedra->next();
    if (found == nullptr) {
      status = polyhedra->status();
      return false;
    }
    solid = from_polyhedron(*found, options.search.budget);
    assignment = polyhedra->assignment();
    return true;
  }

  [[nodiscard]] Solid checked_solid(const Assignment& blocks) const {
    options.search.budget.check();
    Solid result = build_solid(curved.blocks, blocks);
    const std::vector<Mismatch> found = check(result, drawing, curved.slack, options.search.budget);
    if (!found.empty()) {
      throw GeometryError("a solid does not fit the drawing: " + describe(found.front(), drawing));
    }
    return result;
  }
};

Reconstruction::Reconstruction(std::unique_ptr<State> state) : state_(std::move(state)) {}
Reconstruction::Reconstruction(Reconstruction&& other) noexcept = default;
Reconstruction& Reconstruction::operator=(Reconstruction&& other) noexcept = default;
Reconstruction::~Reconstruction() = default;

const Solid* Reconstruction::next() {
  return state_->next();
}

Route Reconstruction::route() const {
  return state_->route;
}

Status Reconstruction::status() const {
  return state_->status;
}

std::vector<std::string> Reconstruction::assumptions() const {
  const Drawing& drawing = state_->drawing;
  std::vector<std::string> sentences;
  if (route() == Route::turned) {
    sentences = state_->turned.assumptions;
    if (!sentences.empty() && drawing.views.size() > 1 && !has_curves(drawing) &&
        !is_hatched(drawing)) {
      sentences.emplace_back(
          "No view shows a circle, so solids with flat faces may fit as well; the polyhedral route "
          "lists them.");
    }
  } else if (is_hatched(drawing)) {
    sentences.emplace_back(
        "The hatching was ignored, since only turned parts are read in section.");
  }
  if (route() != Route::curved) return sentences;
  sentences.emplace_back(
      "The list is complete only over the supported surfaces: the planes, cylinders, cones, "
      "spheres and tori that the views give evidence for.");
  if (state_->curved.slack > 1) {
    sentences.push_back("No solid fits the curves closely, so they were taken to be off by up to " +
                        io::detail::rounded(state_->sketches->scale.slack, 2) +
                        ". Solutions may differ by less than that.");
  }
  return sentences;
}

const std::vector<std::string>& Reconstruction::skipped() const {
  return state_->skipped;
}

std::vector<Fault> Reconstruction::faults() const {
  const Budget& budget = state_->options.search.budget;
  if (state_->polyhedra) return wm::diagnose(state_->drawing, budget);
  if (!state_->solutions) return {};
  return diagnose(state_->drawing, state_->curved, budget);
}

bool Reconstruction::order_is_exact() const {
  if (state_->polyhedra) return state_->polyhedra->order_is_exact();
  return !state_->solutions || state_->solutions->order_is_exact();
}

search::Count Reconstruction::quick_count() {
  if (state_->polyhedra) return state_->polyhedra->quick_count();
  return state_->solutions ? state_->solutions->quick_count() : state_->listed_count();
}

const Assignment& Reconstruction::assignment() const {
  return state_->assignment;
}

const DecisionProblem& Reconstruction::problem() const {
  return state_->problem();
}

search::Statistics Reconstruction::statistics() const {
  if (state_->polyhedra) return state_->polyhedra->statistics();
  return state_->solutions ? state_->solutions->statistics() : search::Statistics{};
}

const Stages* Reconstruction::polyhedral() const {
  return state_->polyhedra ? &state_->polyhedra->stages() : nullptr;
}

const CurvedStages* Reconstruction::curved() const {
  return route() == Route::curved ? &state_->curved : nullptr;
}

const TurnedPart* Reconstruction::turned() const {
  return route() == Route::turned ? &state_->turned : nullptr;
}

Reconstruction reconstruct(const Drawing& drawing, const ReconstructOptions& options) {
  return Reconstruction(std::make_unique<Reconstruction::State>(drawing, options));
}

Reconstruction reconstruct(Route route, const Drawing& drawing, const ReconstructOptions& options) {
  return Reconstruction(std::make_unique<Reconstruction::State>(drawing, options, route));
}

search::Count count_solutions(const Drawing& drawing, const ReconstructOptions& options) {
  const Reconstruction::State state(drawing, options);
  if (state.polyhedra) {
    if (const auto status = options.search.budget.exhausted()) return {.status = *status};
    return wm::count_solutions(state.polyhedra->stages(), options);
  }
  return state.solutions ? search::count(state.curved.problem, options.search)
                         : state.listed_count();
}

}  // namespace wm::cad
