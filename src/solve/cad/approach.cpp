#include "solve/cad/approach.hpp"

#include <set>

#include "curved/arrangement.hpp"
#include "curved/cells/demands.hpp"
#include "solve/cad/built.hpp"
#include "wm/detail/core/plane_curve.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail {
namespace {

using curved::Breadth;
using Surfaces = IdVector<SurfaceId, cad::Surface>;

// A mark that its own surfaces do not explain by then has none.
constexpr int most_rounds = 3;
// Of the time that is left. The rest is for building and checking the best solid so far.
constexpr double share_for_search = 0.7;
// Of Options::effort, for each round. The search either ends well within this, or is far from it.
constexpr double share_of_effort = 0.3;
// A further round must save this share of the cost. Less is what any added surface saves by chance.
constexpr double least_gain = 0.05;

// In blocks. Past the first, the search may end at a ragged solid. Past the second, a round takes
// seconds and its successor would take longer.
constexpr std::size_t most_blocks_if_small = 1200;
constexpr std::size_t most_blocks_to_grow = 4000;

// In the cost of waivers: about three more lines are likelier to be wrong than a part is to be in
// pieces.
constexpr double worth_of_one_piece = 10;
// Likewise. Slips of the pen leave no more than this without any edge that could draw it.
constexpr double most_for_slips = 40;
// Likewise: three waivers for the longest lines.
constexpr double most_for_few_slips = 12;
// Likewise, for a solid that fits although it breaks demands.
constexpr double most_for_seams = 24;

// What every assignment must pay.
double least_cost(const DecisionProblem& problem) {
  std::set<WaiverId> due;
  for (const DecisionProblem::Piece& piece : problem.pieces) {
    if (!piece.blank && piece.candidates.empty()) due.insert(piece.waiver);
  }
  double cost = 0;
  for (const WaiverId waiver : due) cost += problem.waivers[waiver];
  return cost;
}

Assignment largest_piece(const DecisionProblem& problem, Assignment solid) {
  DisjointSets pieces(problem.block_count());
  for (const DecisionProblem::Face& face : problem.faces) {
    if (solid.is_solid(face.front) && solid.is_solid(face.back))
      pieces.join(face.front.index(), face.back.index());
  }
  const std::vector<BlockId> blocks = solid.solid_blocks();
  std::vector<double> volumes(problem.block_count());
  for (const BlockId block : blocks) volumes[pieces.find(block.index())] += problem.volumes[block];
  const auto largest = static_cast<Index>(std::ranges::max_element(volumes) - volumes.begin());
  for (const BlockId block : blocks) solid.set(block, pieces.find(block.index()) == largest);
  return solid;
}

// Among many blocks, a search for a connected solid may take minutes. Loose pieces are dropped.
std::optional<search::Closest> closest_in_one_piece(const Approach& approach,
                                                    search::Options options) {
  const DecisionProblem& problem = approach.stages.problem;
  std::optional<search::Closest> closest = search::find_closest(problem, options);
  if (!closest || search::is_connected(problem, closest->assignment)) return closest;
  std::optional<search::Closest> whole = closest;
  if (approach.is_large()) {
    whole->assignment = largest_piece(problem, closest->assignment);
    whole->broken = search::broken_demands(problem, whole->assignment);
    whole->is_simplest = false;
  } else {
    options.connected = true;
    whole = search::find_closest(problem, options);
  }
  const double allowed = approach.solvable ? 0 : closest->broken.cost + worth_of_one_piece;
  if (!whole || whole->broken.cost > allowed) return closest;
  whole->is_cheapest = closest->is_cheapest && whole->broken.cost == closest->broken.cost;
  return whole;
}

class Approacher {
public:
  Approacher(const Drawing& drawing, const search::Options& options)
      : drawing_(drawing),
        sketches_(drawing, 1, true),
        options_(hurried(options)),
        budget_(options.budget) {}

  Approach run() && {
    Approach best = first_round();
    std::size_t tried = best.stages.surfaces.size();
    try {
      for (int round = 1; round < most_rounds && best.closest && !best.solvable; ++round) {
        if (best.stages.problem.block_count() > most_blocks_to_grow || best.is_far_off() ||
            fits(best))
          break;
        Surfaces more = surfaces();
        if (more.size() <= tried && !best.is_large()) {
          doubt_every_mark();
          more = surfaces();
        }
        if (more.size() <= tried) break;
        tried = more.size();
        options_.budget.check();
        Approach next = with_blocks(std::move(more));
        if (next.stages.blocks.volumes.size() > 2 * most_blocks_to_grow) break;
        search_on(next);
        if (next.solvable || (next.closest && next.closest->broken.cost <
                                                  (1 - least_gain) * best.closest->broken.cost))
          best = std::move(next);
      }
    } catch (const Interrupted& interrupted) {
      best.closest->status = interrupted.status();
    } catch (const GeometryError&) {
      best.closest->is_cheapest = false;
    }
    best.work = work_;
    return best;
  }

private:
  // Chamfers and fillets multiply the cells most. If there are too many, the part does without.
  Approach first_round() {
    for (;; breadth_ = breadth_ == Breadth::all ? Breadth::turned : Breadth::edge_on) {
      const bool is_last = breadth_ == Breadth::edge_on;
      try {
        Approach first = with_blocks(surfaces());
        check_cell_count(first.stages.blocks, most_cells);
        search_on(first);
        return first;
      } catch (const GeometryError&) {
        if (is_last) throw;
      }
    }
  }

  [[nodiscard]] bool fits(const Approach& near) const {
    if (!near.may_fit()) return false;
    try {
      return build_and_check(near.stages, near.closest->assignment, drawing_,
                             curved::Fidelity::exact, budget_)
          .mismatches.empty();
    } catch (const GeometryError&) {
      return false;
    }
  }

  [[nodiscard]] Surfaces surfaces() const {
    curved::Proposals proposals(sketches_, budget_);
    proposals.explain_away(conflicts_);
    curved::propose(proposals, breadth_);
    return proposals.surfaces();
  }

  // A line that is missing, or that passes for a seam, points at no mark.
  void doubt_every_mark() {
    for (Index view = 0; view < sketches_.views.size(); ++view) {
      for (const curved::Mark& mark : sketches_.views[view].marks())
        conflicts_.push_back({view, mark.curve.at_share(curved::off_centre)});
    }
  }

  [[nodiscard]] Approach with_blocks(Surfaces surfaces) const {
    Approach result{{std::move(surfaces)}, breadth_};
    result.stages.blocks =
        cad::build_blocks(drawing_, result.stages.surfaces, {.budget = budget_, .repair = true});
    return result;
  }

  void search_on(Approach& result) {
    DecisionProblem& problem = result.stages.problem;
    curved::PlacedProblem placed =
        curved::demands_on(*result.stages.blocks.geometry->cells, sketches_, true, budget_);
    problem = std::move(placed.problem);
    work_ += problem.block_count();
    for (std::size_t i = 0; i < problem.pieces.size(); ++i) {
      const curved::Sketch& view = sketches_.views[problem.pieces[i].view];
      const curved::Stretch& place = placed.places[i];
      std::optional<Vec2>& point = result.places.emplace_back();
      if (!problem.pieces[i].blank)
        point = view.frame().project(view.marks()[place.mark].curve.at(place.range.at(0.5)));
    }
    const double least = least_cost(problem);
    result.solvable = least == 0 && search::find_solution(problem, {.budget = budget_});
    if (result.solvable || (result.is_large() && least > most_for_slips)) return;
    result.closest = closest_in_one_piece(result, options_);
    if (!result.closest) return;
    for (const std::size_t index : result.closest->broken.pieces) {
      const Index view = problem.pieces[index].view;
      if (const std::optional<Vec2>& place = result.places[index])
        conflicts_.push_back({view, curved::placed(sketches_.views[view].frame(), *place)});
    }
  }

  const Drawing& drawing_;
  curved::Sketches sketches_;
  search::Options options_;
  const Budget& budget_;
  Breadth breadth_ = Breadth::all;
  std::vector<curved::Conflict> conflicts_;
  std::size_t work_ = 0;
};

}  // namespace

bool Approach::is_large() const {
  return stages.problem.block_count() > most_blocks_if_small;
}

bool Approach::may_fit() const {
  return closest && closest->broken.cost <= most_for_seams;
}

bool Approach::has_few_slips() const {
  return closest && closest->broken.cost <= most_for_few_slips;
}

bool Approach::is_far_off() const {
  return is_large() && (!closest || closest->broken.cost > most_for_slips);
}

Approach approach(const Drawing& drawing, const search::Options& options) {
  return Approacher(drawing, options).run();
}

search::Options hurried(search::Options options) {
  options.effort *= share_of_effort;
  if (auto& deadline = options.budget.deadline) {
    const auto now = Budget::Clock::now();
    *deadline = now + std::chrono::duration_cast<Budget::Clock::duration>(share_for_search *
                                                                          (*deadline - now));
  }
  return options;
}

void check_cell_count(const cad::CurvedBlocks& blocks, std::size_t most) {
  if (blocks.volumes.size() <= most) return;
  throw GeometryError("the lines cut the part into " + std::to_string(blocks.volumes.size()) +
                      " cells, which is too many to search");
}

void find_closest(Approach& approach, const search::Options& options) {
  if (approach.closest) return;
  search::Options own = hurried(options);
  if (approach.solvable && !approach.is_large()) own.effort = options.effort;
  approach.closest = closest_in_one_piece(approach, own);
}

bool rule_out_seams(Approach& approach, std::span<const cad::Mismatch> lines) {
  const double slack = approach.stages.blocks.geometry->scale.slack;
  DecisionProblem& problem = approach.stages.problem;
  bool any = false;
  for (std::size_t i = 0; i < problem.pieces.size(); ++i) {
    DecisionProblem::Piece& piece = problem.pieces[i];
    const auto has_it = [&](const cad::Mismatch& line) {
      return line.view == piece.view && line.drawn && !line.projected && !line.hatching &&
             distance_to(line.shape, *approach.places[i]) <= slack;
    };
    if (!approach.places[i] || std::ranges::none_of(lines, has_it)) continue;
    std::vector<BlockId> cover;
    for (DecisionProblem::Candidate& candidate : std::exchange(piece.candidates, {})) {
      cover.insert(cover.end(), candidate.cover.begin(), candidate.cover.end());
      if (!candidate.optional)
        piece.candidates.push_back({candidate.edge, std::exchange(cover, {})});
      any = any || candidate.optional;
    }
  }
  return any;
}

cad::CurvedStages with_demands_waived(const Approach& approach) {
  cad::CurvedStages stages = approach.stages;
  stages.problem = search::waive(std::move(stages.problem), approach.closest->broken.waivers);
  return stages;
}

}  // namespace wm::detail
