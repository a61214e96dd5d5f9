#pragma once
// The solutions of one independent part, counted so that each can be found by its number.

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "wm/detail/search/counter.hpp"
#include "wm/detail/search/diagram.hpp"
#include "wm/detail/search/walker.hpp"

namespace wm::search::detail {

/// The numbering is the same on every machine. It reads a diagram if a sweep can make one, and
/// otherwise counts below each decision that it takes.
class Census {
public:
  /// What the censuses of a plan share. The plan has a solution; it and the meter outlive this.
  struct Means {
    Means(const Plan& of, Meter& by);

    const Plan& plan;
    Meter& meter;
    Orbits no_symmetry;
    std::optional<Counter> counter;  ///< Without filters.
    std::optional<Walker<>> walker;  ///< With them.
  };

  /// `means` must outlive this. Every function throws Interrupted as Meter::check() does.
  Census(Means& means, Part part);

  [[nodiscard]] const Natural& size() const { return size_; }
  /// Changes the blocks of the part from those of Plan::first to those of a solution.
  void apply(const Natural& number, Assignment& solution);
  /// Sets `shares[literal]`, for both literals of each input of the part, to the share of the
  /// solutions in which it holds.
  void find_shares(std::vector<double>& shares);

private:
  void count_paths();
  void start_walk(const Cube& cube);
  Natural count(const Cube& cube);
  void flip(Variable input, Assignment& solution) const;
  void apply_path(const Natural& number, Assignment& solution) const;
  void weigh_paths(std::vector<double>& weights) const;

  Means& means_;
  Part part_;
  Natural size_;
  std::optional<Diagram> diagram_;
  std::vector<std::vector<Natural>> paths_;  // From each node of each level to the end.
  std::map<Cube, Natural> walked_;           // The counts that took long walks.
  Cube walk_;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/census.ipp"
#endif
