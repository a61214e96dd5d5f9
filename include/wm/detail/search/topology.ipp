#pragma once

#include "wm/detail/search/topology.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

inline Patches fan_patches(const DecisionProblem& problem, const BlockLiterals& blocks,
                           const DecisionProblem::Vertex& vertex) {
  std::vector<Condition> corners;
  std::vector<std::pair<EdgeId, Index>> sides;
  for (const auto& corner : vertex.corners) {
    for (const EdgeId edge : corner.edges) {
      if (edge.valid()) sides.emplace_back(edge, corners.size());
    }
    corners.emplace_back(problem.faces[corner.face], blocks);
  }
  std::ranges::sort(sides);
  std::vector<Patches::Link> links;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    for (std::size_t j = i + 1; j < sides.size() && sides[j].first == sides[i].first; ++j) {
      links.push_back({sides[i].second, sides[j].second});
    }
  }
  return {corners, links};
}

// Equal conditions get equal members: the lesser variable comes first, and is not negated.
WM_INLINE Condition::Condition(Literal a, Literal b) : a_(std::min(a, b)), b_(std::max(a, b)) {
  const Literal shift = variable_of(a) == variable_of(b) ? a_ : a_ & 1U;
  a_ ^= shift;
  b_ ^= shift;
}

WM_INLINE void Condition::deny(Values values, std::vector<Literal>& clause) const {
  for (const Variable variable : variables()) {
    if (variable == 0) continue;
    clause.push_back(literal_of(variable, values[literal_of(variable)] == Value::no));
  }
}

WM_INLINE Patches::Patches(const std::vector<Condition>& nodes, const std::vector<Link>& links,
                           std::vector<Index>* images) {
  DisjointSets same(nodes.size());
  for (const auto& [a, b] : links) {
    if (nodes[a] == nodes[b]) same.join(a, b);
  }
  std::vector<Index> numbers(nodes.size(), wm::detail::no_index);
  for (Index node = 0; node < nodes.size(); ++node) {
    if (same.find(node) != node || nodes[node].is_never()) continue;
    numbers[node] = nodes_.size();
    nodes_.push_back(nodes[node]);
  }
  for (const auto& [a, b] : links) {
    if (nodes[a].is_never() || nodes[b].is_never() || nodes[a] == nodes[b]) continue;
    const auto [low, high] = std::minmax(numbers[same.find(a)], numbers[same.find(b)]);
    links_.push_back({low, high});
  }
  wm::detail::sort_unique(links_);
  groups_ = DisjointSets(nodes_.size());
  states_.resize(nodes_.size());
  if (images == nullptr) return;
  for (Index node = 0; node < nodes.size(); ++node) images->push_back(numbers[same.find(node)]);
}

WM_INLINE std::size_t Patches::count(Values values) {
  std::size_t groups = 0;
  for (Index node = 0; node < nodes_.size(); ++node) {
    groups_.isolate(node);
    states_[node] = nodes_[node].value(values);
    if (states_[node] == Value::yes) ++groups;
  }
  for (const auto& [a, b] : links_) {
    if (states_[a] == Value::no || states_[b] == Value::no) continue;
    const Index first = groups_.find(a);
    const Index second = groups_.find(b);
    if (!groups_.join(first, second)) continue;
    if (states_[first] == Value::yes && states_[second] == Value::yes) --groups;
    if (states_[std::max(first, second)] == Value::yes) {
      states_[std::min(first, second)] = Value::yes;
    }
  }
  return groups;
}

// A group stays apart as long as it and another are present, and the nodes around it are absent.
WM_INLINE void Patches::explain(Values values, std::vector<std::vector<Literal>>& clauses) {
  std::vector<Index> roots;
  std::vector<Index> examples(nodes_.size());
  for (Index node = 0; node < nodes_.size(); ++node) {
    if (states_[node] == Value::no) continue;
    const Index root = groups_.find(node);
    if (root == node) roots.push_back(root);
    if (root == node || nodes_[node].is_always()) examples[root] = node;
  }
  std::vector<std::vector<Literal>> borders(nodes_.size());
  for (const auto& [a, b] : links_) {
    if (states_[a] == states_[b]) continue;
    const auto [inner, outer] = states_[a] == Value::yes ? Link{a, b} : Link{b, a};
    nodes_[outer].deny(values, borders[groups_.find(inner)]);
  }
  std::stable_partition(roots.begin(), roots.end(),
                        [&](Index root) { return nodes_[examples[root]].is_always(); });
  for (const Index root : roots) {
    nodes_[examples[root]].deny(values, borders[root]);
    nodes_[examples[roots[root == roots[0] ? 1 : 0]]].deny(values, borders[root]);
    clauses.push_back(std::move(borders[root]));
  }
}

WM_INLINE Patches block_patches(const DecisionProblem& problem, const BlockLiterals& blocks,
                                bool solid) {
  std::vector<Condition> nodes;
  for (const Literal block : blocks) nodes.emplace_back(block, solid ? never : always);
  std::vector<Patches::Link> links;
  links.reserve(problem.faces.size());
  for (const auto& face : problem.faces) {
    if (!face.cut) links.push_back({face.front.index(), face.back.index()});
  }
  return {nodes, links};
}

WM_INLINE Patches face_patches(const DecisionProblem& problem, const BlockLiterals& blocks,
                               std::vector<Index>* images) {
  std::vector<Condition> nodes;
  for (const auto& face : problem.faces) {
    nodes.push_back(face.cut ? Condition(never, never) : Condition(face, blocks));
  }
  std::vector<Patches::Link> links;
  for (const auto& edge : problem.edges) {
    if (edge.duplicate) continue;
    for (const auto& pair : edge.flat) {
      const FaceId a = edge.ring[pair[0]].face;
      const FaceId b = edge.ring[pair[1]].face;
      if (problem.faces[a].surface != problem.faces[b].surface) continue;
      links.push_back({a.index(), b.index()});
    }
  }
  return {nodes, links, images};
}

WM_INLINE std::vector<Index> number_surfaces(const DecisionProblem& problem) {
  std::unordered_map<SurfaceId, Index> known;
  std::vector<Index> numbers;
  numbers.reserve(problem.faces.size());
  for (const auto& face : problem.faces) {
    numbers.push_back(known.try_emplace(face.surface, known.size()).first->second);
  }
  return numbers;
}

WM_INLINE std::vector<std::int64_t> whole_volumes(const DecisionProblem& problem) {
  constexpr double largest_whole = 1e9;
  double largest = 0;
  for (const double volume : problem.volumes) largest = std::max(largest, std::abs(volume));
  std::vector<std::int64_t> volumes;
  for (const double volume : problem.volumes) {
    volumes.push_back(largest == 0 ? 0 : std::llround(volume / largest * largest_whole));
  }
  return volumes;
}

WM_INLINE std::vector<std::int64_t> whole_worths(const DecisionProblem& problem) {
  std::vector<std::int64_t> worths(problem.block_count());
  for (const BlockId block : problem.worths.ids())
    worths[block.index()] = std::llround(problem.worths[block] * face_unit);
  return worths;
}

WM_INLINE bool Contact::touches(Values values) {
  if (!is_edge_) return faces_.count(values) > 1;
  return std::ranges::count(faces_.nodes(), Value::yes,
                            [&](const Condition& face) { return face.value(values); }) > 2;
}

WM_INLINE void Contact::explain(Values values, std::vector<std::vector<Literal>>& clauses) {
  if (!is_edge_) {
    faces_.explain(values, clauses);
    return;
  }
  std::vector<Literal>& clause = clauses.emplace_back();
  for (const Condition& face : faces_.nodes()) {
    if (face.value(values) == Value::yes) face.deny(values, clause);
  }
}

WM_INLINE std::vector<Contact> find_contacts(const DecisionProblem& problem,
                                             const BlockLiterals& blocks) {
  std::vector<Contact> contacts;
  for (const auto& edge : problem.edges) {
    // No more than two faces are on at an edge that is sure to vanish.
    if (edge.duplicate || edge.rule == DecisionProblem::Rule::must_vanish) continue;
    std::vector<Condition> ring;
    ring.reserve(edge.ring.size());
    for (const auto& spoke : edge.ring) ring.emplace_back(problem.faces[spoke.face], blocks);
    Patches faces(ring, {});
    if (faces.nodes().size() > 2) contacts.emplace_back(std::move(faces), true);
  }
  for (const auto& vertex : problem.vertices) {
    Patches fans = fan_patches(problem, blocks, vertex);
    if (fans.nodes().size() > 1) contacts.emplace_back(std::move(fans), false);
  }
  return contacts;
}

}  // namespace wm::search::detail
