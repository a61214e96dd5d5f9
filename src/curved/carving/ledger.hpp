#pragma once
// The cost of one solid at given prices, kept up to date in time for each change alone.

#include "curved/carving/prices.hpp"

namespace wm::detail::curved {

/// For each block, 1 if it is solid.
using BlockStates = std::vector<std::uint8_t>;

class Ledger {
public:
  /// All blocks are holes. Both arguments must outlive this.
  Ledger(const Site& site, const Prices& prices);

  [[nodiscard]] bool is_solid(Index block) const { return solid_[block] != 0; }
  [[nodiscard]] const BlockStates& state() const { return solid_; }
  /// How many blocks have been flipped so far, as a measure of time.
  [[nodiscard]] std::size_t work() const { return work_; }

  /// Changes a block on trial.
  void flip(Index block);
  /// With the changes on trial.
  [[nodiscard]] double cost();
  /// What they add by the prices of blocks and rays alone. This takes no time.
  [[nodiscard]] double bulk_loss() const { return bulk_loss_; }
  /// Takes them back.
  void undo();
  /// Makes them final.
  void keep();
  /// The same for whatever changes lead to this state.
  void move_to(const BlockStates& state);

  /// The share of its price that a piece costs at present.
  [[nodiscard]] double share_due(Index piece) const;
  /// Multiplies the price of each piece. No change may be on trial.
  void stress(std::span<const double> factors);
  /// Undoes that.
  void relax() { stress(std::vector<double>(dues_.size(), 1)); }
  /// Raises the price of an end, most of all near these places. Likewise.
  void avoid(std::span<const Vec3> places, double radius);

private:
  // Pieces of one curve that differ in this are different edges of the solid.
  struct Crease {
    Index surfaces = 0;  // A code for the two, or 0 if there is no edge.
    bool touches = false;
  };
  struct Seam {
    Index before = no_index;  // Its neighbours on the curve.
    Index after = no_index;
    double length = 0;  // Of the part's size.
    std::array<Vec3, 2> ends;
    std::array<double, 2> end_prices{price_of_an_end, price_of_an_end};
  };
  struct Spoke {
    Index surface = 0;
    Index block = 0;      // That follows it.
    Index direction = 0;  // The same for spokes that leave the edge together.
  };
  enum class Due : std::uint8_t { nothing, some, all };

  // The items to look at again, each once.
  class Pending {
  public:
    explicit Pending(std::size_t size = 0) : listed_(size) {}
    void add(std::span<const Index> items);
    template <class Visit>
    void drain(const Visit& visit);

  private:
    std::vector<std::uint8_t> listed_;
    std::vector<Index> items_;
  };

  void index_seams(const CellComplex& complex, double size);
  void index_prices();
  void toggle(Index block);
  void toggle_edge(Index index);
  void update_edge(Index index);
  void update_piece(Index piece);
  void update_seam(Index seam);
  [[nodiscard]] Due due_for(Index index) const;
  [[nodiscard]] double cost_of_seam(Index seam) const;

  const Site& site_;
  const Prices& prices_;
  std::vector<double> piece_prices_;
  std::vector<Seam> seams_;  // The edges of the complex at which a face could end.
  Lists<Spoke> seam_rings_;
  Lists<Index> edge_rings_;  // The blocks around each edge of the problem.
  Lists<Index> block_edges_, block_pieces_, block_seams_, block_rays_, edge_pieces_, partnered_;
  Lists<std::pair<Index, double>> block_pairs_;

  BlockStates solid_;
  std::vector<std::uint8_t> exists_;
  std::vector<Due> dues_;
  std::vector<int> sightings_;  // For each piece, how many of its candidate edges exist.
  std::vector<Crease> creases_;
  std::vector<int> ray_hits_;
  double cost_ = 0;
  Pending edges_, pieces_, pending_seams_;

  // What undo() restores.
  std::vector<Index> flipped_;
  std::vector<Index> old_edges_;
  std::vector<std::pair<Index, Due>> old_dues_;
  std::vector<std::pair<Index, Crease>> old_creases_;
  double kept_cost_ = 0;
  double bulk_loss_ = 0;
  std::size_t work_ = 0;
};

}  // namespace wm::detail::curved
