#pragma once
// How the pieces and the boundary of a solid hang together, as a function of the inputs.

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/detail/search/formula.hpp"
#include "wm/search/decision_problem.hpp"

namespace wm::search::detail {

using wm::detail::DisjointSets;
using wm::detail::Index;
using BlockLiterals = IdVector<BlockId, Literal>;

/// Holds when two literals differ: a face is on, a block is solid, or a block is a hole.
class Condition {
public:
  Condition(Literal a, Literal b);
  /// That a face is on.
  Condition(const DecisionProblem::Face& face, const BlockLiterals& blocks)
      : Condition(blocks[face.front], blocks[face.back]) {}

  [[nodiscard]] Value value(Values values) const {
    const auto a = static_cast<unsigned>(values[a_]);
    const auto b = static_cast<unsigned>(values[b_]);
    return (a | b) > 1 ? Value::open : static_cast<Value>(a ^ b);
  }
  [[nodiscard]] bool is_never() const { return a_ == b_; }
  [[nodiscard]] bool is_always() const { return a_ == negate(b_); }
  /// The two variables; 0 stands in for a constant.
  [[nodiscard]] std::array<Variable, 2> variables() const {
    return {variable_of(a_), variable_of(b_)};
  }
  /// If one of the variables is 0: the literal that this equals.
  [[nodiscard]] Literal literal() const { return b_; }
  /// Adds to `clause` that one of its variables must have another value than now.
  void deny(Values values, std::vector<Literal>& clause) const;

  auto operator<=>(const Condition&) const = default;

private:
  Literal a_;
  Literal b_;
};

/// A graph whose nodes are present under conditions. Its groups of linked nodes are the pieces of a
/// solid, its cavities, its merged faces, or the fans of faces at one vertex.
class Patches {
public:
  using Link = std::array<Index, 2>;

  /// Drops nodes that are never present, and contracts links between equal conditions.
  /// `images`, if given, receives what each node has become; `no_index` if it was dropped.
  Patches(const std::vector<Condition>& nodes, const std::vector<Link>& links,
          std::vector<Index>* images = nullptr);

  [[nodiscard]] const std::vector<Condition>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }
  /// The steps that count() takes.
  [[nodiscard]] std::size_t cost() const { return nodes_.size() + links_.size(); }

  /// The number of groups. While conditions are open, the least that it can become.
  std::size_t count(Values values);
  /// After count(): whether a node can still be linked to one that is present.
  bool is_in_group(Index node) { return states_[groups_.find(node)] == Value::yes; }
  /// After count() under complete values: a member of the node's group; `no_index` if it is absent.
  Index group_of(Index node) {
    return states_[node] == Value::no ? wm::detail::no_index : groups_.find(node);
  }
  /// After count() has found several groups under complete values: for each, a clause that is
  /// false now, and true whenever there is one group at most.
  void explain(Values values, std::vector<std::vector<Literal>>& clauses);

private:
  std::vector<Condition> nodes_;
  std::vector<Link> links_;
  DisjointSets groups_{0};
  std::vector<Value> states_;  // Of the nodes; after count(), at a root, `yes` for a present group.
};

/// The solid blocks, or the holes, linked through faces.
[[nodiscard]] Patches block_patches(const DecisionProblem& problem, const BlockLiterals& blocks,
                                    bool solid);

/// The faces that are on, linked where they continue one another on one surface.
[[nodiscard]] Patches face_patches(const DecisionProblem& problem, const BlockLiterals& blocks,
                                   std::vector<Index>* images = nullptr);

/// For each face, its surface, numbered from 0 without gaps.
[[nodiscard]] std::vector<Index> number_surfaces(const DecisionProblem& problem);

/// The volumes, scaled to whole numbers. Those add up exactly, so that rounding cannot make an
/// order differ between machines.
[[nodiscard]] std::vector<std::int64_t> whole_volumes(const DecisionProblem& problem);

/// What a face counts for in whole_worths().
inline constexpr std::int64_t face_unit = 1 << 16;

/// DecisionProblem::worths as whole numbers, with one for each block.
[[nodiscard]] std::vector<std::int64_t> whole_worths(const DecisionProblem& problem);

/// An edge or a vertex at which some values of the inputs make the solid touch itself.
class Contact {
public:
  /// `is_edge` allows two nodes to be present; otherwise one group is allowed.
  Contact(Patches faces, bool is_edge) : faces_(std::move(faces)), is_edge_(is_edge) {}

  [[nodiscard]] const Patches& faces() const { return faces_; }
  /// Whether the solid is sure to touch itself here.
  bool touches(Values values);
  /// After touches() has held under complete values: as Patches::explain().
  void explain(Values values, std::vector<std::vector<Literal>>& clauses);

private:
  Patches faces_;
  bool is_edge_;
};

/// The edges, then the vertices.
[[nodiscard]] std::vector<Contact> find_contacts(const DecisionProblem& problem,
                                                 const BlockLiterals& blocks);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/topology.ipp"
#endif
