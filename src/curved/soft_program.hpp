#pragma once
// A linear programme whose constraints may be broken at a price.

#include <cstdint>
#include <span>
#include <vector>

namespace wm::detail::curved {

/// Unknowns from 0 to 1, each with a cost, and rows that add some of them up and take others away.
/// It is solved by the primal-dual method of Chambolle and Pock, with their diagonal steps (2011).
/// That needs one pass over the terms for each round, and is near the optimum after some hundreds.
class SoftProgram {
public:
  using Unknown = std::uint32_t;

  struct Row {
    float target = 0;
    float price_below = 0;  ///< For each unit by which the sum falls short of the target.
    float price_above = 0;
    float weight = 1;  ///< About the price at which it will settle; positive.
  };

  /// All are 0 at first, and cost nothing.
  Unknown add_unknown();
  /// A name for the sum of some of those, which rows can use in their place. It only saves time.
  Unknown add_sum(std::span<const Unknown> parts);
  void add_row(const Row& row, std::span<const Unknown> added, std::span<const Unknown> taken = {});
  void set_cost(Unknown unknown, float cost) { costs_[unknown] = cost; }

  /// Goes on from the values that it has.
  void improve(int rounds);

  [[nodiscard]] float value(Unknown unknown) const { return values_[unknown]; }
  /// The sum of a row, less its target.
  [[nodiscard]] float excess(std::size_t row) const { return excess_of(rows_[row], values_); }
  [[nodiscard]] std::size_t term_count() const { return terms_.size(); }

private:
  struct Terms {
    std::uint32_t first = 0;  // In terms_.
    std::uint32_t end = 0;
  };
  struct Entry : Row {
    Terms added;
    Terms taken;
    float step = 0;
    float price = 0;  // The dual value.
  };
  struct Sum {
    Unknown name = 0;
    Terms parts;
  };

  Terms append(std::span<const Unknown> unknowns);
  [[nodiscard]] float total(Terms terms, const std::vector<float>& values) const;
  void spread(float amount, Terms terms, std::vector<float>& values) const;
  void fill_sums(std::vector<float>& values) const;
  [[nodiscard]] float excess_of(const Entry& row, const std::vector<float>& values) const;

  std::vector<float> values_;
  std::vector<float> costs_;
  std::vector<float> sizes_;     // 1 for an unknown; for a sum, the number of its parts.
  std::vector<float> inertias_;  // The weights of the rows that name each.
  std::vector<Entry> rows_;
  std::vector<Sum> sums_;
  std::vector<Unknown> terms_;
};

}  // namespace wm::detail::curved
