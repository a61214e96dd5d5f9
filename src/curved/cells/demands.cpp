#include "curved/cells/demands.hpp"

#include <cmath>
#include <unordered_map>

#include "curved/cells/rings.hpp"
#include "curved/cells/sight_line.hpp"
#include "curved/cells/twins.hpp"
#include "curved/cells/waivers.hpp"
#include "curved/cells/worths.hpp"

namespace wm::detail::curved {
namespace {

// In slacks. The ends of rough curves are no better known, so a shorter stretch demands nothing.
constexpr double shortest_stretch = 4;
// Likewise. A shorter one may lie where faces nearly touch, and a sight line grazes them.
constexpr double shortest_seen = 8;

// A point of an edge where a view has no line.
struct Blank {
  Index edge = 0;
  Vec3 point;
  Vec3 tangent;
  double length = 0;  // Of the image for which it stands.
};

// The demands of one view.
class ViewDemands {
public:
  ViewDemands(const CellComplex& complex, const Sketch& sketch, std::uint32_t view,
              Waivers& waivers, CellRings& rings, PlacedProblem& placed)
      : complex_(complex),
        sketch_(sketch),
        scale_(sketch.scale()),
        view_(view),
        waivers_(waivers),
        rings_(rings),
        problem_(placed.problem),
        places_(placed.places),
        lengths_(placed.lengths) {}

  void add(const Budget& budget) {
    std::vector<Range> drawn;
    for (Index i = 0; i < complex_.edges.size(); ++i) {
      const CellEdge& edge = complex_.edges[i];
      if (i == 0 || edge.curve != complex_.edges[i - 1].curve) {
        budget.check();
        drawn = sketch_.drawn(curve_of(edge));
      }
      sort_out(i, drawn);
    }
    for (Stretch& stretch : stretches_of(sketch_, drawn_curves_)) {
      budget.check();
      add_drawn_piece(std::move(stretch));
    }
    for (auto& entry : blanks_) {
      budget.check();
      add_blank_piece(entry.second);
    }
  }

private:
  [[nodiscard]] const SpaceCurve& curve_of(const CellEdge& edge) const {
    return complex_.curves[edge.curve].curve;
  }
  [[nodiscard]] double depth_of(const Vec3& point) const { return point.dot(sketch_.sight()); }
  [[nodiscard]] WaiverId waiver_for(const Blank& blank) {
    const CellEdge& edge = complex_.edges[blank.edge];
    return waivers_.for_gap(curve_of(edge), edge.curve, blank.length);
  }

  // Notes the parts of an edge that the view draws, and those that it does not.
  void sort_out(Index index, const std::vector<Range>& drawn) {
    const CellEdge& edge = complex_.edges[index];
    const SpaceCurve& curve = curve_of(edge);
    if (curve.is_line() && across(curve.a(), sketch_.sight()).norm() <= scale_.parallel) return;
    double from = edge.range.from;
    for (const Range range : drawn) {
      const Range part{std::max(range.from, from), std::min(range.to, edge.range.to)};
      if (part.width() <= 0) continue;
      note_blank(index, {from, part.from});
      from = part.to;
      if (!sketch_.scope().speaks_of(curve.at(part.at(off_centre))) ||
          (!edge.ring.empty() && !rings_.in_view(index, sketch_, true).valid()))
        continue;
      drawn_curves_.push_back(curve.part(part));
      drawn_edges_.push_back(index);
    }
    note_blank(index, {from, edge.range.to});
  }

  void note_blank(Index index, Range range) {
    const CellEdge& edge = complex_.edges[index];
    if (edge.ring.empty() || range.width() <= 0) return;
    const SpaceCurve& curve = curve_of(edge);
    // The same share from either end, so that edges with one image get one sight line.
    const bool is_reversed = sketch_.frame()
                                 .project(curve.at(range.to) - curve.at(range.from))
                                 .dot(Vec2(off_centre, 1)) < 0;
    for (const double share : {off_centre, 0.83, 0.11}) {
      const double t = range.at(is_reversed ? 1 - share : share);
      const Vec3 point = curve.at(t);
      const double length = range.width() * across(curve.velocity(t), sketch_.sight()).norm();
      if (length <= shortest_stretch * scale_.reach) return;
      const Verdict verdict = sketch_.verdict(point, true);
      if (verdict == Verdict::drawn) continue;
      const EdgeId id =
          verdict == Verdict::unknown ? EdgeId{} : rings_.in_view(index, sketch_, false);
      if (!id.valid()) return;
      const Blank blank{index, point, curve.tangent(t), length};
      if (verdict == Verdict::ruled_out) return rule_out(id, blank);
      const Vec2 place = (sketch_.frame().project(point) / scale_.reach).array().round();
      const Vec2 way = sketch_.frame().project(curve.tangent(t)).normalized();
      blanks_[{place.x(), place.y(), std::round(4 * way.x() * way.y()),
               std::round(4 * way.x() * way.x())}]
          .push_back(blank);
      return;
    }
  }

  void rule_out(EdgeId edge, const Blank& blank) {
    const WaiverId waiver = waiver_for(blank);
    if (waiver.valid()) {
      add_once({.candidates = {{edge}}, .view = view_, .blank = true, .waiver = waiver}, blank);
    } else {
      problem_.edges[edge].rule = DecisionProblem::Rule::must_vanish;
    }
  }

  void add_once(DecisionProblem::Piece piece, const Blank& blank) {
    std::uint64_t key = piece.waiver.index();
    for (const DecisionProblem::Candidate& candidate : piece.candidates) {
      key = mixed(key, ~std::uint64_t{candidate.edge.index()});
      for (const BlockId block : candidate.cover) key = mixed(key, block.index());
    }
    const auto [known, is_new] = blank_pieces_.try_emplace(key, lengths_.size());
    if (is_new) lengths_.push_back(0);
    lengths_[known->second] += blank.length;
    if (!is_new) return;
    problem_.pieces.push_back(std::move(piece));
    places_.push_back(
        {.mark = no_index, .sightings = {{.curve = blank.edge, .point = blank.point}}});
  }

  void add_blank_piece(std::vector<Blank>& blanks) {
    std::ranges::stable_sort(blanks, std::greater{},
                             [&](const Blank& blank) { return depth_of(blank.point); });
    SightLine line(complex_, sketch_, blanks[0].point, blanks[0].tangent,
                   depth_of(blanks.back().point));
    DecisionProblem::Piece piece{.view = view_, .blank = true, .waiver = waiver_for(blanks[0])};
    for (const Blank& blank : blanks) {
      piece.candidates.push_back({rings_.in_view(blank.edge, sketch_, false),
                                  line.advance_to(complex_.edges[blank.edge], blank.point)});
    }
    add_once(std::move(piece), blanks[0]);
  }

  // Programs often draw the hidden silhouette of a torus as visible, and the last check allows it.
  [[nodiscard]] bool may_be_misjudged(const Stretch& stretch) const {
    const auto is_of_a_torus = [&](const Sighting& sighting) {
      const CellEdge& edge = complex_.edges[drawn_edges_[sighting.curve]];
      return complex_.curves[edge.curve].silhouette &&
             std::ranges::any_of(edge.ring, [&](const CellSpoke& spoke) {
               return complex_.grid.surfaces()[spoke.surface].kind() == Carrier::Kind::torus;
             });
    };
    return !sketch_.marks()[stretch.mark].curve.is_line() &&
           std::ranges::all_of(stretch.sightings, is_of_a_torus);
  }

  void add_drawn_piece(Stretch stretch) {
    const SpaceCurve& mark = sketch_.marks()[stretch.mark].curve;
    const double t = stretch.range.at(off_centre);
    const double length = stretch.range.width() * mark.velocity(t).norm();
    // A curve may have been found twice, once as a sliver.
    const auto is_sliver = [&](const Sighting& sighting) {
      return complex_.edges[drawn_edges_[sighting.curve]].ring.empty();
    };
    const auto is_unknown = [&](const Sighting& sliver) {
      const auto repeats_it = [&](const Sighting& other) {
        const SpaceCurve& own = drawn_curves_[sliver.curve];
        const SpaceCurve& curve = drawn_curves_[other.curve];
        return !is_sliver(other) && curve.touches(own.start(), scale_.tolerance) &&
               curve.touches(own.end(), scale_.tolerance);
      };
      return is_sliver(sliver) && std::ranges::none_of(stretch.sightings, repeats_it);
    };
    if (length < shortest_stretch * scale_.slack || !sketch_.scope().frames(mark.at(t)) ||
        std::ranges::any_of(stretch.sightings, is_unknown))
      return;
    std::erase_if(stretch.sightings, is_sliver);
    DecisionProblem::Piece piece{.visibility = stretch.visibility,
                                 .view = view_,
                                 .view_edge = ViewEdgeId{places_.size()},
                                 .waiver = waivers_.for_mark(stretch.mark, length)};
    if (sketch_.scope().omits_hidden_lines() &&
        sketch_.marks()[stretch.mark].visibility == Visibility::unstated && !stretch.blurred)
      piece.visibility = Visibility::visible;
    if (length < shortest_seen * scale_.slack ||
        (piece.visibility == Visibility::visible && may_be_misjudged(stretch)))
      piece.visibility = Visibility::unstated;
    std::optional<SightLine> line;
    if (piece.visibility != Visibility::unstated && !stretch.sightings.empty()) {
      line.emplace(complex_, sketch_, stretch.sightings[0].point, mark.tangent(t),
                   stretch.sightings.back().depth);
    }
    for (const Sighting& sighting : stretch.sightings) {
      const Index index = drawn_edges_[sighting.curve];
      std::vector<BlockId> cover;
      if (line) cover = line->advance_to(complex_.edges[index], sighting.point);
      const EdgeId required = rings_.in_view(index, sketch_, false);
      const EdgeId optional = rings_.in_view(index, sketch_, true);
      if (required.valid()) piece.candidates.push_back({required, std::exchange(cover, {})});
      if (optional != required) piece.candidates.push_back({optional, std::move(cover), true});
    }
    problem_.pieces.push_back(std::move(piece));
    places_.push_back(std::move(stretch));
    lengths_.push_back(length);
  }

  const CellComplex& complex_;
  const Sketch& sketch_;
  const Scale& scale_;
  std::uint32_t view_;
  Waivers& waivers_;
  CellRings& rings_;
  DecisionProblem& problem_;
  std::vector<Stretch>& places_;
  std::vector<double>& lengths_;
  std::vector<SpaceCurve> drawn_curves_;
  std::vector<Index> drawn_edges_;                               // For each of those.
  std::map<std::array<double, 4>, std::vector<Blank>> blanks_;   // By place and direction.
  std::unordered_map<std::uint64_t, std::size_t> blank_pieces_;  // Their positions.
};

// Each cell that a cutting plane lays open is tried at one point, as far from its edge as will do.
void add_fillings(const CellComplex& complex, const Sketch& sketch, Waivers& waivers,
                  DecisionProblem& problem) {
  const Scale& scale = sketch.scale();
  std::vector<bool> done(complex.cells.size());
  for (const CellEdge& edge : complex.edges) {
    const Index cut = cutting_surface(complex.grid, edge, sketch);
    for (const CellSpoke& spoke : edge.ring) {
      if (spoke.surface != cut) continue;
      for (double step = scale.size / 17; step > scale.slack; step /= 3) {
        const Vec3 point = edge.point + step * spoke.inward - scale.reach * sketch.sight();
        const std::optional<Index> cell = complex.cell_of(complex.grid.key_at(point));
        if (!cell || std::ranges::find(edge.ring, *cell, &CellSpoke::cell) == edge.ring.end())
          continue;
        if (done[*cell] || complex.blocks[*cell] == outside_block) break;
        const std::optional<bool> hatched = sketch.scope().is_hatched_at(point);
        if (!hatched || !sketch.scope().frames(point) ||
            sketch.scope().cutting_plane_at(point) != sketch.scope().cutting_plane_at(edge.point))
          continue;
        problem.fillings.push_back(
            {complex.blocks[*cell], *hatched, waivers.for_filling(*hatched)});
        done[*cell] = true;
        break;
      }
    }
  }
}

}  // namespace

PlacedProblem demands_on(const CellComplex& complex, const Sketches& sketches, bool repair,
                         const Budget& budget) {
  PlacedProblem placed;
  CellRings rings(complex, placed.problem);
  for (std::uint32_t view = 0; view < sketches.views.size(); ++view) {
    const Sketch& sketch = sketches.views[view];
    Waivers waivers(sketch, repair, placed.problem);
    ViewDemands(complex, sketch, view, waivers, rings, placed).add(budget);
    if (!sketch.scope().cutting_planes().empty())
      add_fillings(complex, sketch, waivers, placed.problem);
  }
  placed.problem.twins = twin_blocks(complex, sketches);
  placed.problem.worths = worths_of(complex, sketches);
  return placed;
}

}  // namespace wm::detail::curved
