#pragma once
// The changes that a machinist would think of. Each is a *sweep*: some blocks, in order, all become
// solid or all become holes, and the sweep stops where the cost is least.

#include "curved/carving/ledger.hpp"

namespace wm::detail::curved {

class Moves {
public:
  /// Both must outlive this.
  Moves(const Site& site, Ledger& ledger);

  /// From now on, each move is made in these mirror images too.
  void repeat_in(std::span<const Prices::Mirror> mirrors) { mirrors_ = mirrors; }

  /// Each tries every move of its kind, makes those that lower the cost, and says whether any did.
  /// Moves each face between its neighbours, through at most this volume.
  bool push_faces(double most_volume);
  /// Drills or fills a region of a view, or a cylinder, from a face to any depth.
  bool drill_columns() { return drill(columns_); }
  /// The same for cylinders alone.
  bool drill_holes() { return drill(holes_); }
  /// Takes away or fills what a sloping or curved surface cuts off, as with a chamfer or a fillet.
  bool cut_corners();
  /// Takes over each connected part in which another solid differs.
  bool fuse(const BlockStates& other);

private:
  struct Move {
    double gain = 0;
    std::vector<Index> blocks;
  };
  struct Column {
    int axis = 0;
    std::vector<Index> blocks;  // In order along it.

    auto operator<=>(const Column&) const = default;
  };
  struct Face {
    Index surface = 0;
    std::vector<std::array<Index, 2>> walls;  // The hole and the solid block at each.
    std::vector<Index> neighbours;            // The surfaces that it borders on.
  };

  void add_columns(const Sketch& view, int axis, bool with_hidden_lines);
  [[nodiscard]] Column column_of(std::vector<Index> blocks, int axis) const;
  bool drill(const std::vector<Column>& columns);
  [[nodiscard]] std::vector<Face> faces() const;
  template <class MayPass>
  bool flood(std::vector<Index>& blocks, const MayPass& may_pass);
  template <class Blocks>
  void sweep(const Blocks& blocks, bool solid, int axis, double most_volume, Move& best);
  Move best_push(const Face& face, double most_volume);
  Move best_in(const Column& column);
  template <class Blocks>
  [[nodiscard]] bool is_an_image(const Blocks& blocks) const;
  void set(Index block, bool solid, std::vector<Index>& flipped);
  bool make(const Move& move);
  bool keep_if_cheaper_than(double cost);

  const Site& site_;
  Ledger& ledger_;
  std::span<const Prices::Mirror> mirrors_;
  std::vector<Column> columns_;
  std::vector<Column> holes_;    // Those of them that are round.
  std::vector<Index> slanting_;  // The faces of the problem on surfaces that are no walls.
  std::vector<std::uint8_t> flooded_;
};

}  // namespace wm::detail::curved
