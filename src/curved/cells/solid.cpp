#include "curved/cells/solid.hpp"

#include <cmath>
#include <utility>

#include "curved/cells/recut.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/error.hpp"

namespace wm::detail::curved {
namespace {

// In the order in which to try them.
constexpr std::array recuttings{Recutting{false, 1}, Recutting{false, 0.1}, Recutting{false, 0.01},
                                Recutting{true, 1}, Recutting{true, 0.1}};
// With more gaps than this, the other ways are not worth their seconds.
constexpr std::size_t most_gaps_to_recut = 40;
// Rounds of leaving out surfaces. Each mends most gaps and opens a few.
constexpr int most_thinnings = 6;
// Of the volume.
constexpr double most_change_by_recutting = 0.005;
constexpr double most_change_if_close = 0.01;
constexpr double most_change_if_near = 0.15;

// Neighbouring edges of one curve between the same surfaces of the solid.
struct EdgeRun {
  Index curve = 0;
  Range range;
  std::vector<Index> surfaces;
};

std::vector<EdgeRun> runs_of(const CellComplex& complex, const Assignment& assignment) {
  const std::vector<CellEdge>& edges = complex.edges;
  const auto follows = [&](std::size_t i) {
    return edges[i].curve == edges[i - 1].curve &&
           (edges[i].range.from - edges[i - 1].range.to) *
                   complex.curves[edges[i].curve].curve.velocity(edges[i].range.from).norm() <=
               2 * complex.grid.scale().reach;
  };
  std::vector<EdgeRun> runs;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    std::vector<Index> surfaces;
    for (const CellSpoke* spoke : complex.spokes_on(edges[i], assignment))
      surfaces.push_back(spoke->surface);
    sort_unique(surfaces);
    if (surfaces.size() < 2) continue;
    // A sliver goes with both its neighbours; where it is too much, it is left as a loose end.
    std::size_t first = i;
    std::size_t last = i;
    while (first > 0 && follows(first) && edges[first - 1].ring.empty()) --first;
    while (last + 1 < edges.size() && follows(last + 1) && edges[last + 1].ring.empty()) ++last;
    const double from =
        first > 0 && follows(first) ? edges[first - 1].range.to : edges[first].range.from;
    if (!runs.empty() && runs.back().curve == edges[i].curve && runs.back().range.to >= from &&
        runs.back().surfaces == surfaces) {
      runs.back().range.to = edges[last].range.to;
    } else {
      runs.push_back({edges[i].curve, {from, edges[last].range.to}, std::move(surfaces)});
    }
  }
  return runs;
}

// For each solid block, the number of its piece, counted from 1; 0 for the holes.
std::vector<Index> pieces_of(const CellComplex& complex, const Assignment& assignment) {
  DisjointSets sets(assignment.block_count());
  for (const CellEdge& edge : complex.edges) {
    for (std::size_t i = 0; i < edge.ring.size(); ++i) {
      const BlockId a = complex.blocks[edge.ring[i].cell];
      const BlockId b = complex.blocks[edge.ring[(i + 1) % edge.ring.size()].cell];
      if (assignment.is_solid(a) && assignment.is_solid(b)) sets.join(a.index(), b.index());
    }
  }
  std::vector<Index> pieces(assignment.block_count());
  Index count = 0;
  for (const BlockId block : assignment.solid_blocks()) {
    Index& piece = pieces[sets.find(block.index())];
    if (piece == 0) piece = ++count;
    pieces[block.index()] = piece;
  }
  return pieces;
}

Network network_of(const CellComplex& complex, const Assignment& assignment, const Budget& budget) {
  const Grid& grid = complex.grid;
  const Scale& scale = grid.scale();
  Bundle bundle;
  std::vector<Index> used;
  for (const EdgeRun& run : runs_of(complex, assignment)) {
    const SpaceCurve& curve = complex.curves[run.curve].curve;
    bundle.add(curve, lengthened(curve, {run.range}, 4 * scale.reach), run.surfaces, scale);
    // A run may go on past the point where a closed curve starts.
    if (curve.is_closed(scale.reach) && run.range.from <= curve.range().from)
      bundle.pins.push_back(curve.start());
  }
  for (const CellEdge& edge : complex.edges) {
    for (const CellSpoke* spoke : complex.spokes_on(edge, assignment))
      used.push_back(spoke->surface);
  }
  sort_unique(used);
  for (const Index index : used) {
    const Carrier& surface = grid.surfaces()[index];
    bundle.pins.insert(bundle.pins.end(), surface.poles().begin(), surface.poles().end());
    for (const SpaceCurve& seam : surface.seams(inflated(grid.box(), scale.size / 10)))
      bundle.add(seam, {seam.range()}, {index}, scale);
  }
  return build_network(bundle, grid.surfaces(), scale, budget);
}

// The pieces in front of a facet and behind it. Several points vote, since one may lie on another
// surface, or beside a cell that is too thin to be known.
std::array<Index, 2> pieces_beside(const Patch& patch, const CellComplex& complex,
                                   const std::vector<Index>& pieces) {
  constexpr int most_votes = 5;
  constexpr int most_tries = 40;
  const Vec2 stride(0.7548777, 0.5698403);  // Spreads any number of points evenly (Roberts).
  const Scale& scale = complex.grid.scale();
  const Carrier& surface = patch.surface();
  const Vec2 inner = surface.uv(patch.inner_point());
  std::map<std::array<Index, 2>, int> votes;
  for (int i = 1, cast = 0; i <= most_tries && cast < most_votes; ++i) {
    const Vec2 shares(std::fmod(i * stride.x(), 1), std::fmod(i * stride.y(), 1));
    const Vec2 uv = patch.uv_box().min() + shares.cwiseProduct(patch.uv_box().sizes());
    // Each try keeps closer to the point that is known to be inside.
    const Vec3 point = surface.at(inner + std::pow(0.8, i) * (uv - inner));
    if (!patch.contains(point, 0)) continue;
    const Vec3 normal = surface.normal(point);
    for (const double step : {2 * scale.reach, scale.slack}) {
      const auto front = complex.block_at(point + step * normal);
      const auto back = complex.block_at(point - step * normal);
      if (!front || !back) continue;
      ++votes[{pieces[front->index()], pieces[back->index()]}];
      ++cast;
      break;
    }
  }
  const auto most =
      std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
  return most == votes.end() ? std::array<Index, 2>{} : most->first;
}

using Gaps = std::vector<OpenBoundary::Gap>;

// The vertices at which the rim of a face stops.
Gaps loose_ends_in(const Network& network) {
  Gaps gaps;
  for (const Vec3& vertex : network.vertices) gaps.push_back({vertex});
  for (const Link& link : network.links) {
    if (link.surfaces.size() < 2) continue;
    for (const Index end : {link.from, link.to})
      gaps[end].surfaces.insert(gaps[end].surfaces.end(), link.surfaces.begin(),
                                link.surfaces.end());
  }
  std::erase_if(gaps, [](const OpenBoundary::Gap& gap) {
    return std::ranges::none_of(gap.surfaces, [&](Index surface) {
      return std::ranges::count(gap.surfaces, surface) == 1;
    });
  });
  return gaps;
}

void check_closure(const Arrangement& arrangement) {
  std::vector<const Link*> open;
  for (Index link = 0; link < arrangement.rings.size(); ++link) {
    const std::vector<Spoke>& ring = arrangement.rings[link];
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if ((arrangement.block_after(ring[i]) == 0) ==
          (arrangement.block_after(ring[(i + 1) % ring.size()]) == 0))
        open.push_back(&arrangement.network.links[link]);
    }
  }
  if (open.empty()) return;
  // One loose end leaves whole faces out, so the links around those are the lesser clue.
  Gaps gaps = loose_ends_in(arrangement.network);
  for (std::size_t i = gaps.empty() ? 0 : open.size(); i < open.size(); ++i)
    gaps.push_back({open[i]->curve.start(), open[i]->surfaces});
  throw OpenBoundary(std::move(gaps));
}

void trace(const CellComplex& complex, const Assignment& assignment, const Budget& budget,
           const std::function<void(Arrangement&)>& use) {
  Arrangement arrangement;
  const Scale& scale = arrangement.scale = complex.grid.scale();
  arrangement.surfaces = complex.grid.surfaces();
  arrangement.network = network_of(complex, assignment, budget);
  arrangement.facets = trace_facets(arrangement.surfaces, arrangement.network, scale, budget);
  const std::vector<Index> pieces = pieces_of(complex, assignment);
  arrangement.block_count = std::ranges::max(pieces) + 1;
  for (Facet& facet : arrangement.facets) {
    const auto [front, back] = pieces_beside(facet.patch, complex, pieces);
    facet.front = front;
    facet.back = back;
  }
  std::erase_if(arrangement.facets,
                [](const Facet& facet) { return (facet.front == 0) == (facet.back == 0); });
  drop_doubled_facets(arrangement);
  order_spokes(arrangement);
  check_closure(arrangement);
  if (arrangement.facets.empty()) throw GeometryError("a solid is thinner than the tolerance");
  use(arrangement);
}

// The share of a solid's volume by which it differs when it is cut again.
double change_in(const Recut& again, const CellComplex& complex, const Assignment& assignment) {
  constexpr int samples = 4000;
  const Vec3 stride(0.8191725, 0.6710436, 0.5497005);  // Spreads points evenly (Roberts).
  const Box3& box = complex.grid.box();
  double inside = 0;
  double changed = 0;
  for (int i = 1; i <= samples; ++i) {
    const Vec3 steps = i * stride;
    const Vec3 point =
        box.min() + (steps - steps.array().floor().matrix()).cwiseProduct(box.sizes());
    const auto before = complex.block_at(point);
    const auto after = again.complex.block_at(point);
    if (!before || !after) continue;
    inside += assignment.is_solid(*before) ? 1 : 0;
    changed += assignment.is_solid(*before) != again.assignment.is_solid(*after) ? 1 : 0;
  }
  return changed / std::max(inside, 1.0);
}

class Retracer {
public:
  Retracer(const CellComplex& complex, const Assignment& assignment, const Budget& budget,
           const std::function<void(Arrangement&)>& use)
      : complex_(complex),
        assignment_(assignment),
        budget_(budget),
        use_(use),
        rims_(rim_lengths(complex, assignment)) {}

  bool succeeds(Recutting way, double most_change) {
    if (refusals_ == most_refusals) return false;
    const Recut again = recut(complex_, assignment_, rims_, way, budget_);
    // Too few surfaces cannot hold the solid.
    if (change_in(again, complex_, assignment_) > most_change) return false;
    try {
      trace(again.complex, again.assignment, budget_, use_);
      return true;
    } catch (const OpenBoundary& open) {
      if (!way.keeps_walls && (gaps_.empty() || open.gaps().size() < gaps_.size())) {
        gaps_ = open.gaps();
        for (OpenBoundary::Gap& gap : gaps_) {
          std::erase_if(gap.surfaces,
                        [&](Index surface) { return surface >= again.origins.size(); });
          for (Index& surface : gap.surfaces) surface = again.origins[surface];
        }
        best_ = way;
      }
    } catch (const GeometryError&) {
      ++refusals_;
    }
    return false;
  }

  [[nodiscard]] const Gaps& gaps() const { return gaps_; }

  // Does without the least of the surfaces at each gap; or, if the kernel refused faces that
  // close, without the least of all.
  bool succeeds_with_less(double most_change) {
    // A tight curve is a fillet or a small hole, and the solid hardly changes without it.
    const auto weight = [&](Index surface) {
      const Carrier& own = complex_.grid.surfaces()[surface];
      const double size = complex_.grid.scale().size;
      return rims_[surface] * (own.radius() > 0 ? std::min(size, own.radius()) : size);
    };
    if (gaps_.empty()) {
      std::vector<Index> used;
      for (Index i = 0; i < rims_.size(); ++i) {
        if (rims_[i] > 0) used.push_back(i);
      }
      std::ranges::stable_sort(used, {}, weight);
      for (std::size_t i = 0; i < used.size() / one_in_so_many; ++i) rims_[used[i]] = 0;
    }
    for (const OpenBoundary::Gap& gap : std::exchange(gaps_, {})) {
      if (!gap.surfaces.empty()) rims_[std::ranges::min(gap.surfaces, {}, weight)] = 0;
    }
    return succeeds(best_, most_change);
  }

private:
  static constexpr std::size_t one_in_so_many = 8;
  // The kernel takes many times as long to refuse a solid as the faces take to trace.
  static constexpr int most_refusals = 4;

  const CellComplex& complex_;
  const Assignment& assignment_;
  const Budget& budget_;
  const std::function<void(Arrangement&)>& use_;
  std::vector<double> rims_;
  Gaps gaps_;       // Of the way that left the fewest.
  Recutting best_;  // That way.
  int refusals_ = 0;
};

}  // namespace

OpenBoundary::OpenBoundary(std::vector<Gap> gaps)
    : GeometryError("the faces of a solid do not close at " + to_text(gaps.front().place)),
      gaps_(std::move(gaps)) {}

void trace_solid(const CellComplex& complex, const Assignment& assignment, Fidelity fidelity,
                 const Budget& budget, const std::function<void(Arrangement&)>& use) {
  try {
    trace(complex, assignment, budget, use);
  } catch (const GeometryError&) {
    Retracer retracer(complex, assignment, budget, use);
    for (const Recutting way : recuttings) {
      if (retracer.succeeds(way, most_change_by_recutting)) return;
      if (retracer.gaps().size() > most_gaps_to_recut) break;
    }
    const Gaps gaps = retracer.gaps();
    const double most_change =
        fidelity == Fidelity::near ? most_change_if_near : most_change_if_close;
    for (int round = 0; fidelity != Fidelity::exact && round < most_thinnings; ++round) {
      if (retracer.succeeds_with_less(most_change)) return;
    }
    if (!gaps.empty()) throw OpenBoundary(gaps);
    throw;
  }
}

std::vector<Vec3> frail_places(const CellComplex& complex, const Assignment& assignment) {
  constexpr std::size_t most_edges = 4;
  std::multimap<double, SpaceCurve> edges;  // By length times angle: the area of a sliver there.
  for (const EdgeRun& run : runs_of(complex, assignment)) {
    const SpaceCurve curve = complex.curves[run.curve].curve.part(run.range);
    const auto normal = [&](std::size_t i) {
      return complex.grid.surfaces()[run.surfaces[i]].normal(curve.at_share(off_centre));
    };
    const double angle = sine(normal(0), normal(1));
    edges.emplace(curve.length() * (angle < complex.grid.scale().parallel ? 1 : angle), curve);
  }
  std::vector<Vec3> places;
  for (auto edge = edges.begin(); edge != edges.end() && places.size() < 2 * most_edges; ++edge)
    places.insert(places.end(), {edge->second.start(), edge->second.end()});
  return places;
}

}  // namespace wm::detail::curved
