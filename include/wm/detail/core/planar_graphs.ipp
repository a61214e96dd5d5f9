#pragma once

#include "wm/detail/core/planar_graphs.hpp"

#include <algorithm>
#include <cmath>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/box_tree.hpp"

namespace wm::detail {

// A longest straight run of edges. Planes are fitted to these rather than to edges, whose
// directions are poor when they are short.
struct Chain {
  std::vector<Index> edges;
  std::vector<Index> vertices;  // In order along it.
  std::vector<Index> planes;    // Those found so far that hold it, ascending.
};

inline std::vector<Chain> find_chains(const WireGraph& wires) {
  std::vector<Chain> chains;
  std::vector<bool> taken(wires.edges.size());
  for (Index first = 0; first < wires.edges.size(); ++first) {
    if (taken[first] || !wires.alive(first)) continue;
    taken[first] = true;
    Chain chain{{first}, {wires.edges[first][0], wires.edges[first][1]}};
    for (int direction = 0; direction < 2; ++direction) {
      for (Index edge = first;;) {
        const Index tip = chain.vertices.back();
        edge = wires.continuation(edge, tip);
        if (edge == no_index || taken[edge]) break;
        const Index next = wires.far_end(edge, tip);
        if (!runs_straight(wires.points[chain.vertices.front()], wires.points[tip],
                           wires.points[next], wires.tolerance)) {
          break;
        }
        taken[edge] = true;
        chain.edges.push_back(edge);
        chain.vertices.push_back(next);
      }
      std::ranges::reverse(chain.vertices);
    }
    chains.push_back(std::move(chain));
  }
  return chains;
}

inline Buckets<Index> chains_by_vertex(const std::vector<Chain>& chains, std::size_t vertex_count) {
  std::vector<std::pair<Index, Index>> incidences;
  for (Index chain = 0; chain < chains.size(); ++chain) {
    for (const Index vertex : chains[chain].vertices) incidences.emplace_back(vertex, chain);
  }
  return {vertex_count, incidences};
}

// Chains that are connected within one plane.
struct Patch {
  Plane plane;
  std::vector<Index> chains;
  std::vector<Vec3> ends;
};

class PlaneFinder {
public:
  explicit PlaneFinder(const WireGraph& wires)
      : wires_(wires),
        chains_(find_chains(wires)),
        chains_at_(chains_by_vertex(chains_, wires.points.size())),
        tried_(chains_.size(), no_index) {}

  std::vector<PlanarGraph> run(const Budget& budget) && {
    for (const auto& [minus_width, pair] : seeds(budget)) {
      if (share_a_plane(chains_[pair[0]].planes, chains_[pair[1]].planes)) continue;
      budget.check();
      patches_.push_back(grow(pair));
    }
    std::vector<PlanarGraph> graphs;
    for (const std::vector<Index>& group : nested_patches().sets()) {
      PlanarGraph& graph = graphs.emplace_back();
      std::vector<Vec3> ends;
      for (const Index patch : group) {
        ends.insert(ends.end(), patches_[patch].ends.begin(), patches_[patch].ends.end());
        for (const Index chain : patches_[patch].chains) {
          for (const Index edge : chains_[chain].edges) graph.edges.emplace_back(edge);
        }
      }
      graph.plane = group.size() == 1 ? patches_[group[0]].plane : fit_plane(ends);
      sort_unique(graph.edges);
    }
    return graphs;
  }

private:
  [[nodiscard]] std::array<Vec3, 2> ends_of(Index chain) const {
    const std::vector<Index>& vertices = chains_[chain].vertices;
    return {wires_.points[vertices.front()], wires_.points[vertices.back()]};
  }

  static bool share_a_plane(const std::vector<Index>& a, const std::vector<Index>& b) {
    if (a.size() > b.size()) return share_a_plane(b, a);
    return std::ranges::any_of(a,
                               [&](Index plane) { return std::ranges::binary_search(b, plane); });
  }

  // Pairs of chains that meet. The widest come first, since they fix their plane best.
  [[nodiscard]] std::vector<std::pair<double, Ends>> seeds(const Budget& budget) const {
    std::vector<Vec3> steps;
    steps.reserve(chains_.size());
    for (Index chain = 0; chain < chains_.size(); ++chain) {
      const auto [from, to] = ends_of(chain);
      steps.emplace_back(to - from);
    }
    std::vector<std::pair<double, Ends>> found;
    for (Index vertex = 0; vertex < wires_.points.size(); ++vertex) {
      if (vertex % 256 == 0) budget.check();
      for (const Index a : chains_at_[vertex]) {
        for (const Index b : chains_at_[vertex]) {
          if (a >= b) continue;
          const double longer = std::max(steps[a].squaredNorm(), steps[b].squaredNorm());
          const double width = std::sqrt(steps[a].cross(steps[b]).squaredNorm() / longer);
          if (width > wires_.tolerance) found.push_back({-width, {a, b}});
        }
      }
    }
    std::sort(found.begin(), found.end());
    return found;
  }

  // Spreads from two chains to everything connected to them within their plane. A plane fitted to
  // little may miss what lies far off, so near misses get a second look with a plane that has them.
  Patch grow(const Ends& seed) {
    const auto id = static_cast<Index>(patches_.size());
    const Tolerance tolerance = wires_.tolerance;
    Patch patch;
    const auto take = [&](Index chain) {
      tried_[chain] = id;
      chains_[chain].planes.push_back(id);
      patch.chains.push_back(chain);
      for (const Vec3& end : ends_of(chain)) patch.ends.push_back(end);
    };
    for (const Index chain : seed) take(chain);
    patch.plane = fit_plane(patch.ends);

    std::vector<Index> near_misses;
    for (std::size_t spread = 0; spread < patch.chains.size();) {
      for (; spread < patch.chains.size(); ++spread) {
        for (const Index vertex : chains_[patch.chains[spread]].vertices) {
          for (const Index chain : chains_at_[vertex]) {
            if (std::exchange(tried_[chain], id) == id) continue;
            const double distance = departure(patch.plane, ends_of(chain));
            if (distance <= tolerance) take(chain);
            if (distance > tolerance && distance <= 256 * tolerance) near_misses.push_back(chain);
          }
        }
      }
      patch.plane = fit_plane(patch.ends);
      std::erase_if(near_misses, [&](Index chain) {
        if (!refit_with(patch, ends_of(chain))) return false;
        take(chain);
        return true;
      });
    }
    return patch;
  }

  // A refitted plane shares the error out among all its points, hence the stricter bound.
  bool refit_with(Patch& patch, const std::array<Vec3, 2>& more) const {
    if (departure(patch.plane, more) <= wires_.tolerance) return true;
    std::vector<Vec3> points = patch.ends;
    points.insert(points.end(), more.begin(), more.end());
    const Plane plane = fit_plane(points);
    if (departure(plane, points) > wires_.tolerance / 2) return false;
    patch.plane = plane;
    return true;
  }

  // The rim of a hole is not connected to the outline around it, but lies in its box and its plane.
  [[nodiscard]] DisjointSets nested_patches() const {
    std::vector<Box3> boxes(patches_.size());
    for (std::size_t i = 0; i < patches_.size(); ++i) {
      for (const Vec3& end : patches_[i].ends) boxes[i].extend(end);
    }
    const BoxTree tree(boxes);
    DisjointSets groups(patches_.size());
    for (Index inner = 0; inner < patches_.size(); ++inner) {
      const Box3 core = inflated(boxes[inner], -2 * wires_.tolerance);
      const auto surrounds = [&](const Box3& box) { return box.contains(core); };
      tree.search(surrounds, [&](Index outer) {
        const Plane& plane = patches_[outer].plane;
        const auto lies_in = [&](const Vec3& end) {
          return std::abs(plane.distance(end)) <= wires_.tolerance;
        };
        if (outer != inner && std::ranges::all_of(patches_[inner].ends, lies_in)) {
          groups.join(inner, outer);
        }
      });
    }
    return groups;
  }

  const WireGraph& wires_;
  std::vector<Chain> chains_;
  Buckets<Index> chains_at_;
  std::vector<Index> tried_;  // For each chain, the last patch that tested it.
  std::vector<Patch> patches_;
};

WM_INLINE std::vector<PlanarGraph> find_planar_graphs(const WireGraph& wires,
                                                      const Budget& budget) {
  return PlaneFinder(wires).run(budget);
}

}  // namespace wm::detail
