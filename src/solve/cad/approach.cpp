#include "solve/cad/approach.hpp"

#include "curved/arrangement.hpp"
#include "curved/cells/demands.hpp"
#include "curved/proposals.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail {
namespace {

// A mark that its own surfaces do not explain by then has none.
constexpr int most_rounds = 3;
// Of the time that is left. The rest is for building and checking the best solid so far.
constexpr double share_for_search = 0.7;
// A round with more blocks than this takes seconds, and its successor would take longer.
constexpr std::size_t most_blocks_to_grow = 4000;
// A further round must save this share of the cost. Less is what any added surface saves by chance.
constexpr double least_gain = 0.05;

// In the cost of waivers: about three more lines are likelier to be wrong than a part is to be in
// pieces.
constexpr double worth_of_one_piece = 10;
// Of Options::effort, for each round. The search either ends well within this, or is far from it.
constexpr double share_of_effort = 0.3;

search::Options hurried(search::Options options) {
  options.effort *= share_of_effort;
  if (auto& deadline = options.budget.deadline) {
    const auto now = Budget::Clock::now();
    *deadline = now + std::chrono::duration_cast<Budget::Clock::duration>(share_for_search *
                                                                          (*deadline - now));
  }
  return options;
}

class Approacher {
public:
  Approacher(const Drawing& drawing, const search::Options& options, curved::Breadth breadth)
      : drawing_(drawing),
        sketches_(drawing, 1, true),
        options_(hurried(options)),
        budget_(options.budget),
        breadth_(breadth) {}

  Approach run() && {
    Approach best = first_round();
    for (int round = 1; round < most_rounds && best.closest; ++round) {
      try {
        IdVector<SurfaceId, cad::Surface> more = surfaces();
        if (more.size() <= best.stages.surfaces.size() ||
            best.stages.problem.block_count() > most_blocks_to_grow)
          break;
        options_.budget.check();
        Approach next = round_with(std::move(more));
        if (!next.solvable && !(next.closest && next.closest->broken.cost <
                                                    (1 - least_gain) * best.closest->broken.cost))
          break;
        best = std::move(next);
      } catch (const Interrupted& interrupted) {
        best.closest->status = interrupted.status();
        break;
      } catch (const GeometryError&) {
        break;
      }
    }
    return best;
  }

private:
  // Chamfers and fillets multiply the cells most. If there are too many, the part does without.
  Approach first_round() {
    for (;; breadth_ = narrower(breadth_)) {
      try {
        return round_with(surfaces());
      } catch (const GeometryError&) {
        if (breadth_ == curved::Breadth::edge_on) throw;
      }
    }
  }

  [[nodiscard]] IdVector<SurfaceId, cad::Surface> surfaces() const {
    curved::Proposals proposals(sketches_, budget_);
    proposals.explain_away(conflicts_);
    curved::propose(proposals, breadth_);
    return proposals.surfaces();
  }

  void prefer_one_piece(const DecisionProblem& problem, search::Closest& closest) const {
    if (search::is_connected(problem, closest.assignment)) return;
    search::Options connected = options_;
    connected.connected = true;
    std::optional<search::Closest> whole = search::find_closest(problem, connected);
    if (!whole || whole->broken.cost > closest.broken.cost + worth_of_one_piece) return;
    whole->cheapest = closest.cheapest && whole->broken.cost == closest.broken.cost;
    closest = std::move(*whole);
  }

  Approach round_with(IdVector<SurfaceId, cad::Surface> surfaces) {
    Approach result{.stages = {std::move(surfaces)}, .breadth = breadth_};
    cad::CurvedStages& stages = result.stages;
    stages.blocks =
        cad::build_blocks(drawing_, stages.surfaces, {.budget = budget_, .repair = true});
    curved::PlacedProblem placed =
        curved::demands_on(*stages.blocks.geometry->cells, sketches_, true, budget_);
    stages.problem = std::move(placed.problem);
    result.solvable = search::find_solution(stages.problem, {.budget = budget_}).has_value();
    if (result.solvable) return result;
    result.closest = search::find_closest(stages.problem, options_);
    if (!result.closest) return result;
    prefer_one_piece(stages.problem, *result.closest);
    for (const std::size_t index : result.closest->broken.pieces) {
      const DecisionProblem::Piece& piece = stages.problem.pieces[index];
      if (piece.blank) continue;
      const curved::Stretch& place = placed.places[index];
      const curved::Mark& mark = sketches_.views[piece.view].marks()[place.mark];
      conflicts_.push_back({piece.view, mark.curve.at(place.range.at(0.5))});
    }
    return result;
  }

  const Drawing& drawing_;
  curved::Sketches sketches_;
  search::Options options_;
  const Budget& budget_;
  curved::Breadth breadth_;
  std::vector<curved::Conflict> conflicts_;
};

}  // namespace

Approach approach(const Drawing& drawing, const search::Options& options, curved::Breadth breadth) {
  return Approacher(drawing, options, breadth).run();
}

curved::Breadth narrower(curved::Breadth breadth) {
  return breadth == curved::Breadth::all ? curved::Breadth::turned : curved::Breadth::edge_on;
}

cad::CurvedStages with_demands_waived(const Approach& approach) {
  cad::CurvedStages stages = approach.stages;
  stages.problem = search::waive(std::move(stages.problem), approach.closest->broken.waivers);
  return stages;
}

}  // namespace wm::detail
