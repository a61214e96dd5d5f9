// What the drawing demands of curved blocks, and which lines are at fault if they cannot meet it.

#include <map>

#include "curved/arrangement.hpp"
#include "curved/cells/demands.hpp"
#include "curved/equal_features.hpp"
#include "curved/stretches.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail::curved {
namespace {

using Rule = DecisionProblem::Rule;
using FlatPairs = std::vector<std::array<std::uint32_t, 2>>;

const Arrangement& geometry_of(const cad::CurvedBlocks& blocks) {
  if (!blocks.geometry || blocks.volumes.size() != block_count_of(*blocks.geometry) ||
      (!blocks.geometry->cells && blocks.faces.size() != blocks.geometry->facets.size())) {
    throw InputError("", "", "the blocks are not as build_blocks() made them");
  }
  return *blocks.geometry;
}

class ProblemBuilder {
public:
  ProblemBuilder(const cad::CurvedBlocks& blocks, const Budget& budget)
      : arrangement_(geometry_of(blocks)), obstacles_(obstacles_of(arrangement_)), budget_(budget) {
    problem_.volumes = blocks.volumes;
    for (const cad::CurvedFace& face : blocks.faces) {
      problem_.faces.add({face.sides.front, face.sides.back, face.surface, face.area});
    }
    for (Index link = 0; link < arrangement_.rings.size(); ++link) {
      DecisionProblem::Edge edge{.flat = pairs_where(link, run_on)};
      for (const Spoke& spoke : arrangement_.rings[link]) {
        edge.ring.push_back({FaceId{spoke.facet}, BlockId{arrangement_.block_after(spoke)}});
      }
      problem_.edges.add(std::move(edge));
    }
    add_corners();
  }

  void add_view(std::uint32_t view, const Sketch& sketch) {
    std::vector<SpaceCurve> curves;
    std::vector<Index> links;
    std::vector<EdgeId> drawing;
    for (Index link = 0; link < arrangement_.rings.size(); ++link) {
      budget_.check();
      if (arrangement_.rings[link].empty()) continue;
      const auto edge_by = [&](const auto& is_seen) {
        return variant(link, pairs_where(link, [&](const Spoke& a, const Spoke& b) {
                         return !is_seen(sketch, arrangement_, link, a, b);
                       }));
      };
      const EdgeId edge = edge_by(is_drawn_in);
      const SpaceCurve& curve = arrangement_.network.links[link].curve;
      if (!sketch.shows(curve)) {
        const EdgeId demanded = edge_by(must_be_drawn_in);
        problem_.edges[demanded].rule = Rule::must_vanish;
        if (demanded == edge) continue;
      }
      curves.push_back(curve);
      links.push_back(link);
      drawing.push_back(edge);
    }
    const std::vector<Stretch> stretches = stretches_of(sketch, curves);
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      budget_.check();
      problem_.pieces.push_back({stretches[i].visibility,
                                 candidates_for(stretches[i], links, drawing, sketch.sight()), view,
                                 ViewEdgeId{i}});
      places_.push_back(stretches[i]);
    }
  }

  [[nodiscard]] DecisionProblem& problem() { return problem_; }
  /// Where each piece is.
  [[nodiscard]] const std::vector<Stretch>& places() const { return places_; }

private:
  template <class Holds>
  [[nodiscard]] FlatPairs pairs_where(Index link, const Holds& holds) const {
    const std::vector<Spoke>& ring = arrangement_.rings[link];
    FlatPairs pairs;
    for (std::uint32_t i = 0; i < ring.size(); ++i) {
      for (std::uint32_t j = i + 1; j < ring.size(); ++j) {
        if (holds(ring[i], ring[j])) pairs.push_back({i, j});
      }
    }
    return pairs;
  }

  // The edge that has the ring of a link and these flat pairs.
  EdgeId variant(Index link, const FlatPairs& flat) {
    if (flat == problem_.edges[EdgeId{link}].flat) return EdgeId{link};
    EdgeId& known = variants_[{link, flat}];
    if (!known.valid()) {
      known = problem_.edges.add({problem_.edges[EdgeId{link}].ring, flat, Rule::free, true});
    }
    return known;
  }

  void add_corners() {
    problem_.vertices.resize(arrangement_.network.vertices.size());
    for (Index facet = 0; facet < arrangement_.facets.size(); ++facet) {
      for (const std::vector<Dart>& loop : arrangement_.facets[facet].loops) {
        Dart before = loop.back();
        for (const Dart dart : loop) {
          const Link& link = arrangement_.network.links[dart.link];
          problem_.vertices[VertexId{dart.forward ? link.from : link.to}].corners.push_back(
              {FaceId{facet}, {EdgeId{before.link}, EdgeId{dart.link}}});
          before = dart;
        }
      }
    }
  }

  // The blocks that touch the sight line in front of a sighting.
  [[nodiscard]] std::vector<Index> blocks_before(const Stretch& stretch, const Sighting& sighting,
                                                 const std::vector<Index>& links, const Vec3& sight,
                                                 std::span<const Obstacles::Hit> hits) const {
    std::vector<Index> blocks;
    for (const Index facet : obstacles_.hiding(sighting.point, sight,
                                               sighting.depth - stretch.sightings[0].depth, hits)) {
      blocks.push_back(arrangement_.facets[facet].front);
      blocks.push_back(arrangement_.facets[facet].back);
    }
    for (const Sighting& nearer : stretch.sightings) {
      if (nearer.depth <= sighting.depth + arrangement_.scale.slack) break;
      for (const Spoke& spoke : arrangement_.rings[links[nearer.curve]]) {
        blocks.push_back(arrangement_.block_after(spoke));
      }
    }
    return blocks;
  }

  std::vector<DecisionProblem::Candidate> candidates_for(const Stretch& stretch,
                                                         const std::vector<Index>& links,
                                                         const std::vector<EdgeId>& drawing,
                                                         const Vec3& sight) {
    std::vector<DecisionProblem::Candidate> candidates;
    std::vector<bool> listed(arrangement_.block_count);
    listed[outside_block.index()] = true;
    std::vector<Obstacles::Hit> hits;
    if (stretch.visibility != Visibility::unstated && !stretch.sightings.empty())
      hits = obstacles_.along(stretch.sightings[0].point, sight);
    for (const Sighting& sighting : stretch.sightings) {
      const Index link = links[sighting.curve];
      DecisionProblem::Candidate candidate{drawing[sighting.curve]};
      if (stretch.visibility != Visibility::unstated) {
        for (const Index block : blocks_before(stretch, sighting, links, sight, hits)) {
          if (!listed[block]) candidate.cover.emplace_back(block);
          listed[block] = true;
        }
      }
      candidates.push_back(std::move(candidate));
      const FlatPairs seamless = pairs_where(link, [&](const Spoke& a, const Spoke& b) {
        return run_on(a, b) && &arrangement_.surface_of(a) == &arrangement_.surface_of(b);
      });
      const FlatPairs& unseen = problem_.edges[drawing[sighting.curve]].flat;
      if (!std::ranges::includes(seamless, unseen)) {
        candidates.push_back({variant(link, seamless), {}, true});
      }
    }
    return candidates;
  }

  const Arrangement& arrangement_;
  Obstacles obstacles_;
  const Budget& budget_;
  DecisionProblem problem_;
  std::map<std::pair<Index, FlatPairs>, EdgeId> variants_;
  std::vector<Stretch> places_;
};

PlacedProblem built_problem(const Sketches& sketches, const cad::CurvedBlocks& blocks, bool repair,
                            const Budget& budget) {
  const Arrangement& geometry = geometry_of(blocks);
  if (geometry.cells) return demands_on(*geometry.cells, sketches, repair, budget);
  ProblemBuilder builder(blocks, budget);
  for (std::uint32_t view = 0; view < sketches.views.size(); ++view) {
    builder.add_view(view, sketches.views[view]);
  }
  builder.problem().twins = blocks_drawn_once(geometry, sketches);
  for (const auto& pair : mirrored_blocks(geometry, sketches))
    builder.problem().twins.push_back(pair);
  return {std::move(builder.problem()), builder.places()};
}

// Marks, as a view and a position in it, with the length that is unexplained.
using Suspects = std::map<std::pair<Index, Index>, double>;

void accuse(const Sketches& sketches, Index view, const Stretch& stretch, Suspects& suspects) {
  const SpaceCurve& curve = sketches.views[view].marks()[stretch.mark].curve;
  suspects[{view, stretch.mark}] += curve.part(stretch.range).length();
}

// One missing surface makes ghosts of all its neighbours, and then of theirs. So the lines that no
// curve gave even before pruning are the best clue, and a core of the problem the last resort.
Suspects suspects_in(const Sketches& sketches, const cad::CurvedBlocks& blocks,
                     const Budget& budget) {
  Suspects suspects;
  for (Index view = 0; view < sketches.views.size() && !geometry_of(blocks).cells; ++view) {
    for (const Stretch& stretch :
         stretches_of(sketches.views[view], geometry_of(blocks).candidates, true)) {
      if (stretch.sightings.empty()) accuse(sketches, view, stretch, suspects);
    }
  }
  if (!suspects.empty()) return suspects;
  const PlacedProblem placed = built_problem(sketches, blocks, false, budget);
  const std::vector<DecisionProblem::Piece>& pieces = placed.problem.pieces;
  std::vector<std::size_t> faulty;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].candidates.empty()) faulty.push_back(i);
  }
  if (faulty.empty()) {
    if (auto core = search::find_core(placed.problem, {.budget = budget})) faulty = core->pieces;
  }
  for (const std::size_t i : faulty) {
    if (!pieces[i].blank) accuse(sketches, pieces[i].view, placed.places[i], suspects);
  }
  return suspects;
}

std::vector<Fault> faults_in(const Drawing& drawing, const cad::CurvedBlocks& blocks,
                             const Budget& budget) {
  const Sketches sketches(drawing, geometry_of(blocks).slack, geometry_of(blocks).repair);
  const Suspects suspects = suspects_in(sketches, blocks, budget);
  std::vector<std::pair<std::pair<Index, Index>, double>> ranked(suspects.begin(), suspects.end());
  std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.second; });
  ranked.resize(std::min<std::size_t>(ranked.size(), 5));
  std::vector<Fault> faults;
  for (const auto& entry : ranked) {
    const auto [view, index] = entry.first;
    const Mark& mark = sketches.views[view].marks()[index];
    Fault fault{Fault::Kind::unexplained, view,
                path_in(sketches.views[view], mark.curve, mark.curve.range()), mark.source};
    const std::string place = mark.curve.is_closed(sketches.scale.reach)
                                  ? "the closed curve through " + to_text(fault.path.front())
                                  : (mark.curve.is_line() ? "the line from " : "the curve from ") +
                                        to_text(fault.path.front()) + " to " +
                                        to_text(fault.path.back());
    fault.message = drawing.views[view].name + " view: no supported surface explains " + place +
                    (mark.source.empty() ? "" : " (" + mark.source + ")");
    faults.push_back(std::move(fault));
  }
  return faults;
}

}  // namespace
}  // namespace wm::detail::curved

namespace wm::cad {

DecisionProblem build_problem(const Drawing& drawing, const CurvedBlocks& blocks,
                              const Budget& budget) {
  namespace curved = wm::detail::curved;
  const curved::Sketches sketches(drawing, curved::geometry_of(blocks).slack,
                                  curved::geometry_of(blocks).repair);
  return curved::built_problem(sketches, blocks, blocks.geometry->repair, budget).problem;
}

std::vector<Fault> diagnose(const Drawing& drawing, const CurvedStages& stages,
                            const Budget& budget) {
  if (search::find_solution(stages.problem, {.budget = budget})) return {};
  return wm::detail::curved::faults_in(drawing, stages.blocks, budget);
}

}  // namespace wm::cad
