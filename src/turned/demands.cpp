#include "turned/demands.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/search/decide.hpp"
#include "wm/search/rules.hpp"

namespace wm::cad::turned {
namespace {

using Piece = DecisionProblem::Piece;

struct Demand {
  std::vector<Piece> pieces;
  std::vector<EdgeId> vanishing;
};

// How far from the axis a half draws a line across the part without a break.
double reach_across(const Half& half, double x, Tolerance tolerance) {
  std::vector<Span> spans;
  for (const Stroke& stroke : half.strokes) {
    if (stroke.is_upright() && std::abs(stroke.from.x() - x) <= tolerance)
      spans.push_back({stroke.from.y(), stroke.to.y()});
  }
  std::ranges::sort(spans, {}, &Span::low);
  double reach = 0;
  for (const Span& span : spans) {
    if (span.low <= reach + tolerance) reach = std::max(reach, span.high);
  }
  return reach;
}

class DemandList {
public:
  DemandList(const PartDrawing& drawing, const ProfileBlocks& blocks, const Strokes& open)
      : drawing_(drawing),
        blocks_(blocks),
        profile_(blocks.profile),
        tolerance_(drawing.tolerance) {
    for (std::size_t run = 1; run < profile_.runs.size(); ++run) {
      if (profile_.runs[run].above == HalfProfile::outside || !blocks.silhouettes[run].valid())
        continue;
      if (drawn_along(open, profile_.runs[run].stroke, tolerance_)) {
        open_.vanishing.push_back(blocks.silhouettes[run]);
      } else {
        (drawn_as(run) ? drawn_ : undrawn_).push_back(run);
      }
    }
    demand_material_where_hatched();
    forbid_undrawn_corners();
    demand_lines();
    demand_circles();
    for (const std::size_t run : undrawn_)
      demands_.push_back({.vanishing = {blocks.silhouettes[run]}});
    demand_lines_across();
  }

  /// The surest first.
  [[nodiscard]] const std::vector<Demand>& demands() const { return demands_; }
  /// That no open stroke is used.
  [[nodiscard]] const Demand& without_open() const { return open_; }

private:
  // How a run is drawn, if most of the halves that would show it do. A section says nothing of
  // visibility: what it cuts is all visible.
  [[nodiscard]] std::optional<Visibility> drawn_as(std::size_t run) const {
    std::optional<Visibility> agreed;
    int votes = 0;
    for (const Half& half : drawing_.halves) {
      if (!half.shows_inside) continue;
      auto drawn = drawn_along(half.strokes, profile_.runs[run].stroke, tolerance_);
      votes += drawn ? 1 : -1;
      if (!drawn) continue;
      agreed = half.cut || agreed.value_or(*drawn) != *drawn ? Visibility::unstated : *drawn;
    }
    // A keyway takes the line of a bore from one half. An end view still has its circle, and a
    // section no material within it.
    const Stroke& stroke = profile_.runs[run].stroke;
    const bool confirmed =
        votes == 0 && stroke.is_level() &&
        (drawing_.has_circle(stroke.from.y()) || drawing_.is_hollow_below(stroke));
    return votes > 0 || confirmed ? agreed : std::nullopt;
  }

  void cover_with(std::vector<BlockId>& cover, std::size_t cell) const {
    const BlockId block = blocks_.blocks[cell];
    if (block != outside_block && std::ranges::find(cover, block) == cover.end())
      cover.push_back(block);
  }

  [[nodiscard]] Piece piece_of(std::size_t run) const {
    std::vector<BlockId> cover;
    for (std::size_t cell = profile_.runs[run].above; cell != HalfProfile::outside;
         cell = profile_.runs[cell].above) {
      cover_with(cover, cell);
    }
    return {*drawn_as(run), {{blocks_.silhouettes[run], std::move(cover)}}};
  }

  // A piece cannot name a block outright. The outline always exists, so a piece that has it hidden
  // by one block alone says that the block is solid.
  void demand_material_where_hatched() {
    std::vector<BlockId> hatched;
    for (std::size_t cell = 1; cell < profile_.runs.size(); ++cell) {
      if (drawing_.is_hatched(profile_.inside(cell))) cover_with(hatched, cell);
    }
    for (const BlockId block : hatched) {
      demands_.push_back(
          {.pieces = {{Visibility::hidden, {{blocks_.silhouettes.back(), {block}}}}}});
    }
  }

  // A corner of the profile is a line across every side view and a circle in every end view. This
  // is what tells a face groove from two blind holes.
  void forbid_undrawn_corners() {
    const bool all_circles_drawn = std::ranges::any_of(drawing_.views, [](const PartView& view) {
      return view.is_end_view() && view.shows_hidden;
    });
    for (std::size_t s = 0; s < profile_.stations.size(); ++s) {
      const auto& nodes = profile_.stations[s];
      std::optional<double> reach;
      for (const Half& half : drawing_.halves) {
        if (half.cut || !half.shows_inside) continue;
        reach = std::max(reach.value_or(0), reach_across(half, nodes[0].point.x(), tolerance_));
      }
      for (std::size_t i = 1; i < nodes.size(); ++i) {
        const EdgeId corner = blocks_.circles[s][i].corner;
        const double radius = nodes[i].point.y();
        const bool undrawn = (reach && radius > *reach + tolerance_) ||
                             (all_circles_drawn && !drawing_.has_circle(radius));
        if (corner.valid() && undrawn) demands_.push_back({.vanishing = {corner}});
      }
    }
  }

  // Whole lines first, the longest and then the innermost; then their parts, since the line of a
  // feature may happen to continue that of a bore.
  void demand_lines() {
    wm::detail::DisjointSets lines(drawn_.size());
    for (std::size_t i = 0; i < drawn_.size(); ++i) {
      const Stroke& right = profile_.runs[drawn_[i]].stroke;
      for (std::size_t j = 0; j < i; ++j) {
        const Stroke& left = profile_.runs[drawn_[j]].stroke;
        if (left.to == right.from && same_carrier(left, right, tolerance_)) lines.join(i, j);
      }
    }
    auto sets = lines.sets();
    std::ranges::stable_sort(sets, {}, [&](const std::vector<wm::detail::Index>& set) {
      const Vec2& from = profile_.runs[drawn_[set.front()]].stroke.from;
      return std::pair(from.x() - profile_.runs[drawn_[set.back()]].stroke.to.x(), from.y());
    });
    std::vector<Demand> parts;
    for (const auto& set : sets) {
      Demand whole;
      for (const std::size_t member : set) {
        whole.pieces.push_back(piece_of(drawn_[member]));
        if (set.size() > 1) parts.push_back({.pieces = {whole.pieces.back()}});
      }
      demands_.push_back(std::move(whole));
    }
    demands_.insert(demands_.end(), parts.begin(), parts.end());
  }

  // Their visibility is left to the final check, because features change it.
  void demand_circles() {
    std::vector<double> radii;
    for (const PartView& view : drawing_.views) {
      for (const Stroke& stroke : view.strokes) {
        if (view.is_end_view() && is_coaxial(stroke, tolerance_))
          radii.push_back(stroke.from.norm());
      }
    }
    for (const double radius : distinct(std::move(radii), 2 * tolerance_)) {
      Piece piece;
      for (std::size_t s = 0; s < profile_.stations.size(); ++s) {
        for (std::size_t i = 1; i < profile_.stations[s].size(); ++i) {
          const EdgeId edge = blocks_.circles[s][i].edge;
          if (edge.valid() &&
              std::abs(profile_.stations[s][i].point.y() - radius) <= 2 * tolerance_)
            piece.candidates.push_back({edge});
        }
      }
      if (!piece.candidates.empty()) demands_.push_back({.pieces = {std::move(piece)}});
    }
  }

  void demand_lines_across() {
    for (const Half& half : drawing_.halves) {
      if (half.cut) continue;
      for (std::size_t s = 0; s < profile_.stations.size(); ++s) {
        const auto& nodes = profile_.stations[s];
        const double reach = reach_across(half, nodes[0].point.x(), tolerance_);
        const auto drawn =
            drawn_at(half.strokes, {nodes[0].point.x(), reach}, tolerance_, Vec2::UnitY());
        if (!drawn) continue;
        Piece piece{.visibility = *drawn, .view = static_cast<std::uint32_t>(half.view)};
        std::vector<BlockId> cover;
        auto listed = cover.size();
        for (std::size_t i = nodes.size() - 1; i > 0 && nodes[i].point.y() >= reach - tolerance_;
             --i) {
          cover_with(cover, nodes[i].left_cell);
          cover_with(cover, nodes[i].right_cell);
          const ProfileBlocks::Circle& circle = blocks_.circles[s][i];
          if (!circle.edge.valid()) continue;
          piece.candidates.push_back({circle.corner, {cover.begin() + listed, cover.end()}});
          piece.candidates.push_back({.edge = circle.edge, .optional = true});
          listed = cover.size();
        }
        if (!piece.candidates.empty()) demands_.push_back({.pieces = {std::move(piece)}});
      }
    }
  }

  const PartDrawing& drawing_;
  const ProfileBlocks& blocks_;
  const HalfProfile& profile_;
  Tolerance tolerance_;
  std::vector<std::size_t> drawn_;
  std::vector<std::size_t> undrawn_;
  std::vector<Demand> demands_;
  Demand open_;
};

// Adds all the demands if it can, and otherwise tries each half of them in turn. That gives the
// same as adding them one by one, with a search or two for each that fails. True if all were added.
bool add_feasible(ProfileProblem& met, std::span<const Demand> demands, const Budget& budget) {
  DecisionProblem trial = met.problem;
  for (const Demand& demand : demands) {
    trial.pieces.insert(trial.pieces.end(), demand.pieces.begin(), demand.pieces.end());
    for (const EdgeId edge : demand.vanishing)
      trial.edges[edge].rule = DecisionProblem::Rule::must_vanish;
  }
  if (auto solution = search::find_solution(trial, {.connected = true, .budget = budget})) {
    met = {std::move(trial), std::move(*solution)};
    return true;
  }
  if (demands.size() > 1) {
    add_feasible(met, demands.first(demands.size() / 2), budget);
    add_feasible(met, demands.subspan(demands.size() / 2), budget);
  }
  return false;
}

}  // namespace

ProfileProblem meet_demands(const PartDrawing& drawing, const ProfileBlocks& blocks,
                            const Strokes& open, const Budget& budget) {
  ProfileProblem met{.problem = blocks.problem};
  for (std::size_t run = 1; run < blocks.profile.runs.size(); ++run) {
    if (blocks.profile.runs[run].above != HalfProfile::outside) continue;
    met.problem.edges[blocks.silhouettes[run]].rule = DecisionProblem::Rule::must_exist;
  }
  if (!add_feasible(met, {}, budget)) {
    throw UnsupportedError("", "",
                           "the outline meets the axis, so it shows more than one turned part");
  }
  const DemandList list(drawing, blocks, open);
  add_feasible(met, list.demands(), budget);
  for (const EdgeId edge : list.without_open().vanishing) {
    ProfileProblem with = met;
    with.problem.edges[edge].rule = DecisionProblem::Rule::must_exist;
    if (!add_feasible(with, {}, budget))
      met.problem.edges[edge].rule = DecisionProblem::Rule::must_vanish;
  }
  if (!open.empty()) {
    ProfileProblem plain = met;
    add_feasible(plain, {&list.without_open(), 1}, budget);
    met.plainest = std::move(plain.plainest);
  }
  // A dropped line could still bound a loose piece, which only the connected filter has kept out.
  for (const EdgeId edge : blocks.silhouettes) {
    if (!edge.valid() || search::exists(met.problem, met.plainest, edge)) continue;
    const std::vector<EdgeId>& undecided = list.without_open().vanishing;
    if (std::ranges::find(undecided, edge) == undecided.end())
      met.problem.edges[edge].rule = DecisionProblem::Rule::must_vanish;
  }
  return met;
}

}  // namespace wm::cad::turned
