#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "formats/model/mending.hpp"
#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/detail/core/segments.hpp"

namespace wm::io::detail {
namespace {

using wm::detail::Index;

// A stray sheet has at most this many times the area that its rim spans. A box without a lid has
// five times as much, and is a body with a hole.
constexpr double most_sheet_folding = 2;

// The triangles along each stretch of an edge, after T-junctions are resolved.
class FacetGraph {
public:
  FacetGraph(const Mesh& mesh, Tolerance tolerance)
      : mesh_(mesh), sides_(mesh.triangles.size()), sense_(mesh.triangles.size(), 1) {
    std::vector<Vec3> points(mesh.vertices.begin(), mesh.vertices.end());
    const std::vector<Index> same = wm::detail::weld(points, tolerance);
    wm::detail::PairNumbers numbers(points.size());
    std::vector<wm::detail::Ends> segments;
    std::vector<std::array<Index, 3>> segments_of(mesh.triangles.size());
    for (Index t = 0; t < mesh.triangles.size(); ++t) {
      std::array<Index, 3>& corners = corners_.emplace_back();
      for (std::size_t k = 0; k < 3; ++k) corners[k] = same[mesh.triangles[t][k].index()];
      const Vec3& a = points[corners[0]];
      const double longest =
          std::max({(points[corners[1]] - a).norm(), (points[corners[2]] - a).norm(),
                    (points[corners[2]] - points[corners[1]]).norm()});
      if ((points[corners[1]] - a).cross(points[corners[2]] - a).norm() <= tolerance * longest)
        sense_[t] = 0;
      for (std::size_t k = 0; k < 3 && sense_[t] != 0; ++k) {
        const auto [number, is_new] = numbers.insert(corners[k], corners[(k + 1) % 3]);
        if (is_new) segments.push_back({corners[k], corners[(k + 1) % 3]});
        segments_of[t][k] = number;
      }
    }
    // A point that another stands for must not split a segment, so each is numbered once.
    std::vector<Index> compact(points.size());
    std::vector<Vec3> distinct;
    for (Index i = 0; i < points.size(); ++i) {
      compact[i] = same[i] == i ? distinct.size() : compact[same[i]];
      if (same[i] == i) distinct.push_back(points[i]);
    }
    for (wm::detail::Ends& ends : segments) ends = {compact[ends[0]], compact[ends[1]]};
    const auto stops = wm::detail::split_segments(distinct, segments, tolerance);
    wm::detail::PairNumbers stretches(distinct.size());
    for (Index t = 0; t < mesh.triangles.size(); ++t) {
      for (std::size_t k = 0; k < 3 && sense_[t] != 0; ++k) {
        const std::vector<Index>& path = stops[segments_of[t][k]];
        for (std::size_t i = 1; i < path.size(); ++i) {
          const auto [stretch, is_new] = stretches.insert(path[i - 1], path[i]);
          if (is_new) uses_.emplace_back();
          const int way =
              (path.front() == compact[corners_[t][k]]) == (path[i - 1] < path[i]) ? 1 : -1;
          uses_[stretch].push_back({t, way});
          sides_[t].push_back({stretch, way});
        }
      }
    }
  }

  [[nodiscard]] bool is_closed() const {
    return std::ranges::all_of(uses_,
                               [&](const std::vector<Use>& uses) { return balance_of(uses) == 0; });
  }

  // Two bodies may have a facet in common, so only one that upsets an edge is a double.
  std::size_t drop_doubles() {
    std::set<std::array<Index, 3>> known;
    std::size_t count = 0;
    for (Index t = 0; t < sense_.size(); ++t) {
      std::array<Index, 3> corners = corners_[t];
      std::ranges::rotate(corners, std::ranges::min_element(corners));
      const auto is_upset = [&](const Use& side) { return balance_of(uses_[side.other]) != 0; };
      if (sense_[t] == 0 || known.insert(corners).second) continue;
      if (std::ranges::any_of(sides_[t], is_upset)) {
        sense_[t] = 0;
        ++count;
      }
    }
    return count;
  }

  // Peels off facets from their free edges inward. None if that takes a body with it.
  std::optional<std::size_t> drop_sheets() {
    std::vector<Index> stack(uses_.size());
    std::iota(stack.begin(), stack.end(), 0);
    wm::detail::DisjointSets sheets(sense_.size());
    std::vector<bool> peeled(sense_.size());
    while (!stack.empty()) {
      const std::vector<Use> left = living(uses_[stack.back()]);
      stack.pop_back();
      if (left.size() != 1) continue;
      const Index t = left[0].other;
      sense_[t] = 0;
      peeled[t] = true;
      for (const Use& side : sides_[t]) {
        stack.push_back(side.other);
        for (const Use& use : uses_[side.other]) {
          if (peeled[use.other]) sheets.join(t, use.other);
        }
      }
    }
    for (const std::vector<Index>& sheet : sheets.sets()) {
      Vec3 spanned = Vec3::Zero();
      double area = 0;
      for (const Index t : sheet) {
        spanned += area_of(t);
        area += area_of(t).norm();
      }
      if (area > most_sheet_folding * spanned.norm()) return std::nullopt;
    }
    return std::ranges::count(peeled, true);
  }

  // Facets that meet two to an edge face one way: that of most of their area.
  std::size_t turn_minorities() {
    std::vector<bool> reached(sense_.size());
    for (Index seed = 0; seed < sense_.size(); ++seed) {
      if (reached[seed] || sense_[seed] == 0) continue;
      reached[seed] = true;
      std::vector<Index> patch{seed};
      double agreeing = 0;
      for (std::size_t i = 0; i < patch.size(); ++i) {
        const Index t = patch[i];
        agreeing += sense_[t] * area_of(t).norm();
        for (const Use& side : sides_[t]) {
          const std::vector<Use> pair = living(uses_[side.other]);
          const Use& next = pair[0].other == t ? pair.back() : pair[0];
          if (pair.size() != 2 || reached[next.other]) continue;
          reached[next.other] = true;
          sense_[next.other] = -sense_[t] * side.way * next.way;
          patch.push_back(next.other);
        }
      }
      for (const Index t : patch) sense_[t] *= agreeing < 0 ? -1 : 1;
    }
    return static_cast<std::size_t>(std::ranges::count(sense_, -1));
  }

  [[nodiscard]] Mesh mesh() const {
    Mesh mended{mesh_.vertices};
    for (Index t = 0; t < sense_.size(); ++t) {
      if (sense_[t] != 0) mended.triangles.push_back(mesh_.triangles[t]);
      if (sense_[t] < 0) std::ranges::reverse(mended.triangles.back());
    }
    return mended;
  }

private:
  struct Use {
    Index other;  // A triangle of a stretch, or a stretch of a triangle.
    int way;      // 1 or -1: the direction in which the triangle runs along the stretch.
  };

  [[nodiscard]] Vec3 area_of(Index t) const {
    const auto& [a, b, c] = mesh_.triangles[t];
    return (mesh_.vertices[b] - mesh_.vertices[a]).cross(mesh_.vertices[c] - mesh_.vertices[a]) / 2;
  }

  [[nodiscard]] std::vector<Use> living(std::vector<Use> uses) const {
    std::erase_if(uses, [&](const Use& use) { return sense_[use.other] == 0; });
    return uses;
  }

  [[nodiscard]] int balance_of(const std::vector<Use>& uses) const {
    int balance = 0;
    for (const Use& use : uses) balance += sense_[use.other] * use.way;
    return balance;
  }

  const Mesh& mesh_;
  std::vector<std::array<Index, 3>> corners_;
  std::vector<std::vector<Use>> uses_;
  std::vector<std::vector<Use>> sides_;
  std::vector<int> sense_;  // 1 as it is, -1 turned, 0 left out.
};

}  // namespace

bool is_closed(const Mesh& mesh, Tolerance tolerance) {
  return FacetGraph(mesh, tolerance).is_closed();
}

Mesh mend_facets(const Mesh& mesh, Tolerance tolerance, std::vector<std::string>& notes) {
  FacetGraph graph(mesh, tolerance);
  if (graph.is_closed()) return mesh;
  const std::size_t doubles = graph.drop_doubles();
  const std::optional<std::size_t> strays = graph.drop_sheets();
  const std::size_t turned = graph.turn_minorities();
  Mesh mended = graph.mesh();
  if (!strays || !graph.is_closed() || mended.triangles.empty()) return mesh;
  if (doubles > 0) notes.push_back("Left out " + counted(doubles, "doubled facet") + ".");
  if (*strays > 0)
    notes.push_back("Left out " + counted(*strays, "facet") + " outside any closed body.");
  if (turned > 0)
    notes.push_back("Turned " + counted(turned, "facet") + " that faced the wrong way.");
  return mended;
}

}  // namespace wm::io::detail
