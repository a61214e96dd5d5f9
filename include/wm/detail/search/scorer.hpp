#pragma once
// How far a solution is from what an engineer would draw.

#include <compare>
#include <cstddef>
#include <utility>
#include <vector>

#include "wm/detail/search/plan.hpp"
#include "wm/detail/search/topology.hpp"

namespace wm::search::detail {

/// Compared member by member; less is more plausible. Only differences between the solutions of one
/// plan mean anything.
struct Score {
  bool in_pieces = false;
  bool touches_itself = false;
  std::size_t cavities = 0;
  std::size_t hidden_slopes = 0;  ///< Surfaces, not faces.
  std::size_t broken_twins = 0;
  std::size_t faces = 0;      ///< After merging, and the worths of the holes; in face_unit.
  std::size_t edge_ends = 0;  ///< At true corners; without vertices, Merit::sides.
  std::int64_t removed = 0;   ///< The volume of the holes: a part is made by taking material away.

  auto operator<=>(const Score&) const = default;
  /// Without the tie-breaks that follow `faces`.
  [[nodiscard]] Score coarse() const {
    return {in_pieces, touches_itself, cavities, hidden_slopes, broken_twins, faces};
  }
};

class Scorer {
public:
  /// Both must outlive this.
  Scorer(const DecisionProblem& problem, const Plan& plan);

  Score score(const Assignment& solution);
  /// The least Score::coarse() that a solution with these values of the inputs can have.
  Score bound(Values values);
  /// The steps that score() takes, at most.
  [[nodiscard]] std::size_t cost() const { return cost_; }

private:
  void find_open_corners();
  void find_seams();
  void weigh_inputs();
  std::size_t count_sides();
  std::size_t count_edge_ends(const Assignment& solution);
  [[nodiscard]] std::size_t count_hidden_slopes(Values values) const;

  const DecisionProblem& problem_;
  const Plan& plan_;
  Patches pieces_;
  Patches spaces_;
  std::vector<Index> face_nodes_;  // What each face has become in `faces_`.
  Patches faces_;
  std::vector<Contact> contacts_;
  std::vector<FaceId> slopes_;      // In the order of their surfaces.
  std::vector<EdgeId> open_edges_;  // Those that exist in some solutions only.
  IdVector<EdgeId, std::uint8_t> exists_;
  Lists<EdgeId> open_corners_;  // The edges at each vertex that has an open one.
  Lists<Index> seams_;  // Without vertices: the nodes of `faces_` where several surfaces meet.
  std::vector<Index> node_surfaces_;
  std::vector<std::int64_t> volumes_;                    // What each input adds when it is true.
  std::vector<std::pair<Literal, std::size_t>> worths_;  // What is lost when a literal holds.
  std::vector<Value> values_;
  std::size_t cost_ = 0;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/scorer.ipp"
#endif
