#pragma once
// The likeliest solid on a complex that cannot give the drawing exactly.
//
// The fewest corrections are the wrong aim there: a ragged solid draws more of the lines than the
// part's body does. So lines, faces and conventions all have prices, and the cheapest solid wins.

#include <limits>
#include <random>

#include "curved/carving/moves.hpp"

namespace wm::detail::curved {

/// Guided local search (Voudouris and Tsang): the demands that stay broken grow dearer until some
/// move mends them. What that leads to is fused with the best solid so far, part by part.
class Carver {
public:
  /// The complex and the sketches must outlive this.
  Carver(const CellComplex& complex, const Sketches& sketches, const EdgeBreaks& breaks,
         const Budget& budget, Aim aim = Aim::closest_solid);
  Carver(const Carver&) = delete;
  Carver& operator=(const Carver&) = delete;
  ~Carver() = default;

  [[nodiscard]] const PlacedProblem& demands() const { return demands_; }
  /// The blocks that lie mostly in a solid on any complex.
  [[nodiscard]] Assignment blocks_in(const CellComplex& complex, const Assignment& solid) const;
  /// At the Prices. Costs for one drawing compare across complexes.
  [[nodiscard]] double cost_of(const Assignment& solid);

  /// Descends from a solid.
  void start_from(const Assignment& start);
  /// Descends from all that the outlines allow, without what lies behind openings, in several ways.
  /// `effort` is as in search::Options.
  void start_from_stock(double effort, const Budget& budget);
  /// Searches on from the best so far.
  void improve(double effort, const Budget& budget);
  /// Makes corners dearer, most of all near these places, and descends from the best so far.
  void avoid(std::span<const Vec3> places);

  /// In one piece, or empty. There must have been a start.
  [[nodiscard]] Assignment best() const;
  [[nodiscard]] double best_cost() const { return best_cost_; }

private:
  bool mirror();
  void smooth();
  void descend();
  [[nodiscard]] IdVector<WaiverId, double> chances();
  void raise(std::vector<double>& factors);
  [[nodiscard]] std::vector<std::vector<Index>> pieces() const;
  void judge();
  void offer();

  PlacedProblem demands_;
  Site site_;
  Prices prices_;
  Ledger ledger_;
  Moves moves_;
  std::mt19937 random_;
  BlockStates best_;
  double best_cost_ = std::numeric_limits<double>::infinity();
};

}  // namespace wm::detail::curved
