#pragma once
// One assignment, and what a change of some blocks would make of it, in time for the change alone.

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wm/detail/search/maxsat.hpp"

namespace wm::search::detail {

/// The costs of waivers as whole numbers, which add up exactly and alike on every machine. If it is
/// empty, every demand is binding.
using Tariff = IdVector<WaiverId, Weight>;

/// The greatest cost becomes about 2^32.
[[nodiscard]] Tariff tariff_of(const DecisionProblem& problem);

/// What the demands that are broken amount to.
struct Debt {
  std::int64_t binding = 0;  ///< How many of that kind.
  Weight weight = 0;         ///< Of the waivers of the others.

  auto operator<=>(const Debt&) const = default;
};

/// As Score, but with counts in place of flags, so that a descent sees its progress, and absolute.
struct Merit {
  Debt debt;
  std::int64_t pieces = 0;
  std::int64_t contacts = 0;
  std::int64_t cavities = 0;
  std::int64_t hidden_slopes = 0;
  std::int64_t broken_twins = 0;
  std::int64_t faces = 0;
  std::int64_t sides = 0;  ///< For each face, the surfaces that it borders on: twice the edges.
  std::int64_t removed = 0;

  auto operator<=>(const Merit&) const = default;
};

/// A set of small numbers that is emptied at no cost.
class Marks {
public:
  explicit Marks(std::size_t size) : stamps_(size) {}

  /// Whether it is new.
  bool add(Index item) {
    if (stamps_[item] == stamp_) return false;
    stamps_[item] = stamp_;
    items_.push_back(item);
    return true;
  }
  [[nodiscard]] bool has(Index item) const { return stamps_[item] == stamp_; }
  /// In the order in which they were added.
  [[nodiscard]] const std::vector<Index>& items() const { return items_; }
  void clear() {
    items_.clear();
    if (++stamp_ != 0) return;
    stamps_.assign(stamps_.size(), 0);
    stamp_ = 1;
  }

private:
  std::vector<std::uint32_t> stamps_;
  std::vector<Index> items_;
  std::uint32_t stamp_ = 1;
};

/// Holds a *base* assignment and a *trial*, which differs from it in some blocks. Queries are about
/// the trial. Blocks, faces and edges are plain indices here, and surfaces are numbered from 0.
class Shape {
public:
  /// A face's other block, as seen from one of them.
  struct Wall {
    Index face = 0;
    Index beyond = 0;
  };

  /// All blocks are holes. `problem` and `meter` must outlive this.
  Shape(const DecisionProblem& problem, Tariff tariff, Meter& meter);

  /// Makes the trial the base with these distinct blocks changed.
  void try_flipping(std::span<const Index> blocks);
  /// Makes the trial the base.
  void commit();
  /// Both of the above.
  void move_to(const Assignment& assignment);

  [[nodiscard]] Debt debt() const { return trial_.debt; }
  /// The trial's merit, but with the pieces and cavities of the base.
  Merit measure_locally();
  /// Fills those in. With `loose`, lists the blocks of each cavity and of each piece but the
  /// largest.
  void count_bodies(Merit& merit, Lists<Index>* loose = nullptr);
  /// Of the base.
  [[nodiscard]] const Merit& merit() const { return base_; }
  [[nodiscard]] Assignment assignment() const;
  /// The faces at the edges that the last commit() touched, on or not.
  [[nodiscard]] const std::vector<Index>& disturbed() const { return near_faces_.items(); }

  /// Adds to `faces` those that merge with `face`, which is on, and leaves the surfaces that they
  /// border on in neighbours().
  void trace_face(Index face, Marks& faces);
  [[nodiscard]] const Marks& neighbours() const { return neighbours_; }

  [[nodiscard]] bool is_solid(Index block) const { return solid_[block] != 0; }
  [[nodiscard]] bool is_on(Index face) const {
    const DecisionProblem::Face& wall = problem_.faces[FaceId{face}];
    return !wall.cut && solid_[wall.front.index()] != solid_[wall.back.index()];
  }
  [[nodiscard]] bool exists(Index edge) const { return edge_states_[edge].exists; }
  [[nodiscard]] Index surface_of(Index face) const { return surfaces_[face]; }
  [[nodiscard]] std::size_t surface_count() const { return surface_count_; }
  [[nodiscard]] std::span<const Wall> walls_of(Index block) const { return walls_[block]; }
  /// Duplicates too.
  [[nodiscard]] std::span<const Index> edges_of_block(Index block) const {
    return block_edges_[block];
  }
  /// No duplicates.
  [[nodiscard]] std::span<const Index> edges_of_face(Index face) const { return face_edges_[face]; }
  [[nodiscard]] std::span<const Index> twins_of(Index block) const { return twins_[block]; }

private:
  struct EdgeState {
    bool exists = false;
    bool touches = false;
  };

  void index_problem();
  void charge(WaiverId waiver, int sign);
  void flip(Index block);
  void update_edge(Index index);
  void update_piece(Index piece);
  [[nodiscard]] bool is_met(const DecisionProblem::Piece& piece) const;
  bool touches_at(Index vertex);
  void measure_faces(Merit& merit, bool keep);
  void measure_vertices(Merit& merit, bool keep);

  const DecisionProblem& problem_;
  Tariff tariff_;
  Meter& meter_;
  std::vector<Index> surfaces_;
  std::size_t surface_count_;
  std::vector<Index> slopes_;
  std::vector<std::int64_t> volumes_;
  std::vector<std::int64_t> worths_;
  Lists<Wall> walls_;
  Lists<Index> block_edges_;
  Lists<Index> block_pieces_;
  Lists<Index> block_fillings_;
  Lists<Index> twins_;
  Lists<Index> edge_pieces_;
  Lists<Index> face_edges_;
  Lists<Index> face_vertices_;

  // Of the trial. Its faces, sides, slopes, bodies and vertices are measured only on demand.
  std::vector<std::uint8_t> solid_;
  std::vector<EdgeState> edge_states_;
  std::vector<std::uint8_t> broken_pieces_;
  IdVector<WaiverId, int> claims_;  // How many broken demands name each.
  std::vector<Index> flipped_;
  Merit trial_;

  // Of the base.
  std::vector<Index> labels_;        // For each face that is on, a member of its merged face.
  std::vector<std::int64_t> sides_;  // For each such member.
  std::vector<std::uint8_t> touching_vertices_;
  Merit base_;

  Marks blocks_;
  Marks edges_;
  Marks pieces_;
  Marks vertices_;
  Marks near_faces_;
  Marks faces_;
  Marks neighbours_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/shape.ipp"
#endif
