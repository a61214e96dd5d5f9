#include "sheet/clusters.hpp"

#include <algorithm>
#include <functional>

namespace wm::io::detail {
namespace {

using wm::detail::DisjointSets;

// Outlined text makes thousands of clusters. Only the largest can be views or hold any.
constexpr std::size_t most_clusters = 400;
constexpr std::size_t most_lines_of_box = 8;
// Of a box's shorter side: how far a line within it may overshoot.
constexpr double overshoot = 0.01;
// Of a rectangle's length: how far in a side may lie, and how much of it must be drawn.
constexpr double side_margin = 0.08;
constexpr double side_cover = 0.85;
// The proportions of papers, with or without their margins.
constexpr double squarest_paper = 1.15;
constexpr double longest_paper = 1.65;
// In a pictorial view, sloping lines are this many times as long as level ones, and upright ones no
// more times as long as they.
constexpr double pictorial_ratio = 3;
constexpr std::size_t fewest_pictorial_lines = 6;

std::vector<Cluster> unite(const std::vector<Cluster>& parts, DisjointSets& sets) {
  std::vector<Cluster> result;
  for (const std::vector<Index>& members : sets.sets()) {
    Cluster& whole = result.emplace_back(Cluster{.outline = parts[members[0]].outline});
    for (const Index i : members) whole.absorb(parts[i]);
  }
  std::ranges::stable_sort(result, std::greater{}, &Cluster::size);
  return result;
}

}  // namespace

double Cluster::closedness() const {
  return std::max(0.0, 1 - static_cast<double>(free_ends) / static_cast<double>(traces.size()));
}

bool Cluster::holds(const Box2& other, double reach) const {
  return grown(box, std::max(reach, overshoot * box.sizes().minCoeff())).contains(other);
}

void Cluster::absorb(const Cluster& other) {
  traces.insert(traces.end(), other.traces.begin(), other.traces.end());
  box.extend(other.box);
  free_ends += other.free_ends;
  detail = detail || other.detail;
}

std::vector<Cluster> connected_pieces(const Traces& edges, double reach) {
  const TraceIndex index(edges);
  std::vector<Cluster> singles;
  singles.reserve(edges.size());
  for (const Trace* trace : edges) {
    Cluster& single = singles.emplace_back(Cluster{{trace}, trace->box});
    for (const Vec2& end : trace->ends())
      single.free_ends += index.is_free(*trace, end, reach) ? 1 : 0;
  }
  DisjointSets sets(edges.size());
  const auto join = [&](Index i, const std::vector<Index>& others, std::size_t most_free) {
    for (const Index j : others) {
      if (singles[j].free_ends <= most_free) sets.join(i, j);
    }
  };
  for (Index i = 0; i < edges.size(); ++i) {
    for (const Vec2& end : edges[i]->ends()) join(i, index.near(end, reach), 1);
  }
  // Closed outlines may also cross without any line of one ending on the other.
  std::vector<std::vector<Index>> members = sets.sets();
  std::ranges::stable_sort(members, std::greater{}, &std::vector<Index>::size);
  for (std::size_t k = 1; k < members.size(); ++k) {
    if (std::ranges::any_of(members[k], [&](Index i) { return singles[i].free_ends > 0; }))
      continue;
    for (const Index i : members[k]) join(i, index.crossing(*edges[i]), 0);
  }
  std::vector<Cluster> pieces = unite(singles, sets);
  for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i].outline = i;
  return pieces;
}

std::vector<Cluster> nest(const std::vector<Cluster>& pieces, const std::vector<bool>& skipped,
                          double reach) {
  std::vector<Cluster> clusters;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (skipped[i]) continue;
    const auto hosts = std::span(clusters).first(std::min(clusters.size(), most_clusters));
    const auto host = std::ranges::find_if(hosts, [&](const Cluster& cluster) {
      const Cluster& outline = pieces[cluster.outline];
      return outline.closedness() > 0 && outline.holds(pieces[i].box, reach);
    });
    if (host != hosts.end()) {
      host->absorb(pieces[i]);
    } else {
      clusters.push_back(pieces[i]);
    }
  }
  return clusters;
}

std::vector<std::vector<Cluster>> unions_of(const std::vector<Cluster>& clusters, double reach) {
  struct Gap {
    double width = 0;
    Index a = 0;
    Index b = 0;
  };
  std::vector<Gap> gaps;
  for (Index a = 0; a < std::min(clusters.size(), most_clusters); ++a) {
    for (Index b = 0; b < a; ++b)
      gaps.push_back({clusters[a].box.exteriorDistance(clusters[b].box), a, b});
  }
  std::ranges::stable_sort(gaps, {}, &Gap::width);
  DisjointSets tree(clusters.size());
  std::vector<double> widths{reach};
  for (const Gap& gap : gaps) {
    if (tree.find(gap.a) == tree.find(gap.b)) continue;
    tree.join(gap.a, gap.b);
    if (gap.width > widths.back()) widths.push_back(gap.width + reach);
  }
  constexpr std::ptrdiff_t most_levels = 10;  // The gaps between views are among the widest.
  if (std::ssize(widths) > most_levels)
    widths.erase(widths.begin() + 1, widths.end() - most_levels + 1);

  std::vector<std::vector<Cluster>> levels;
  DisjointSets sets(clusters.size());
  auto next = gaps.begin();
  for (const double width : widths) {
    for (; next != gaps.end() && next->width <= width; ++next) sets.join(next->a, next->b);
    levels.push_back(unite(clusters, sets));
  }
  return levels;
}

bool is_rectangular(const Cluster& piece, double reach) {
  const Vec2 sizes = piece.box.sizes();
  for (const int axis : {0, 1}) {
    double low = 0;
    double high = 0;
    for (const Trace* trace : piece.traces) {
      if (trace->mark.kind == LineKind::hidden) return false;
      if (!trace->runs_along(axis, reach)) continue;
      // Centring marks may stand out from a frame.
      const double place = (trace->box.center() - piece.box.min())[1 - axis] / sizes[1 - axis];
      if (place < side_margin) low += trace->size();
      if (place > 1 - side_margin) high += trace->size();
    }
    if (!(std::min(low, high) > side_cover * sizes[axis])) return false;
  }
  return true;
}

bool is_paper_shaped(const Box2& box) {
  const double ratio = box.sizes().maxCoeff() / box.sizes().minCoeff();
  return ratio > squarest_paper && ratio < longest_paper;
}

bool is_pictorial(const Cluster& cluster, double reach) {
  // It may stand in a box of its own.
  Traces traces = cluster.traces;
  const std::vector<Cluster> pieces = connected_pieces(traces, reach);
  if (pieces.size() > 1 && pieces.front().traces.size() <= most_lines_of_box &&
      is_rectangular(pieces.front(), reach))
    traces = without(traces, pieces.front().traces);
  double sloping = 0;
  double level = 0;
  double upright = 0;
  for (const Trace* trace : traces) {
    if (as_arc(trace->mark.shape) != nullptr) continue;
    (trace->runs_along(0, reach)   ? level
     : trace->runs_along(1, reach) ? upright
                                   : sloping) += trace->size();
  }
  return cluster.traces.size() >= fewest_pictorial_lines && sloping > pictorial_ratio * level &&
         pictorial_ratio * sloping > upright;
}

}  // namespace wm::io::detail
