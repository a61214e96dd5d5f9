#pragma once

#include "wm/detail/search/census.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/sweep.hpp"

namespace wm::search::detail {

// Either number may be too large for a double.
inline double ratio_of(const Natural& numerator, const Natural& denominator) {
  constexpr int digit_bits = 31;
  const auto scaled = [](Natural number) {
    std::pair<double, int> fraction_and_exponent{0, 0};
    auto& [fraction, exponent] = fraction_and_exponent;
    for (; !number.to_uint64(); exponent += digit_bits) {
      fraction = std::ldexp(fraction + number.divide(1U << digit_bits), -digit_bits);
    }
    fraction += static_cast<double>(number.to_uint64().value_or(0));
    return fraction_and_exponent;
  };
  const auto [above, above_exponent] = scaled(numerator);
  const auto [below, below_exponent] = scaled(denominator);
  const double ratio = above / below;
  return above_exponent == below_exponent ? ratio
                                          : std::ldexp(ratio, above_exponent - below_exponent);
}

WM_INLINE Census::Means::Means(const Plan& of, Meter& by) : plan(of), meter(by) {
  if (plan.filters) {
    walker.emplace(plan, no_symmetry, meter);
  } else {
    counter.emplace(plan.formula, meter);
  }
}

WM_INLINE Census::Census(Means& means, Part part) : means_(means), part_(std::move(part)) {
  constexpr std::size_t most_bytes = std::size_t{768} << 20U;
  const Formula& formula = means.plan.formula;
  PartCount counted;
  if (means.counter) {
    count_by_turns(formula, part_, {.folds = false}, *means.counter, means.meter, counted);
  }
  size_ = counted.exact ? counted.value : count({});
  if (counted.order.empty()) return;
  DiagramBuilder builder(formula, part_, counted.order, 1, most_bytes);
  builder.run(Meter::unlimited, means.meter);
  diagram_ = builder.take(means.meter);
  if (diagram_) count_paths();
}

WM_INLINE void Census::count_paths() {
  paths_.resize(diagram_->levels.size());
  paths_.push_back({1});
  for (std::size_t i = diagram_->levels.size(); i-- > 0;) {
    const Diagram::Level& level = diagram_->levels[i];
    means_.meter.spend(2 * level.arcs.size());
    means_.meter.check();
    paths_[i].resize(level.nodes());
    for (std::size_t node = 0; node < level.nodes(); ++node) {
      for (const Diagram::Arc arc : level.arcs_of(node)) {
        paths_[i][node] += paths_[i + 1][arc >> Diagram::value_bits];
      }
    }
  }
}

// The other parts are held as they are in Plan::first.
WM_INLINE void Census::start_walk(const Cube& cube) {
  walk_ = cube;
  for (Variable input = 1; input < means_.plan.formula.first_gate; ++input) {
    if (!std::ranges::binary_search(part_.inputs, input)) walk_.push_back(literal_of(input, false));
  }
  means_.walker->start({&walk_, 1});
}

WM_INLINE Natural Census::count(const Cube& cube) {
  constexpr std::uint64_t long_walk = 20'000;  // Steps.
  Natural total;
  if (means_.counter) {
    means_.counter->add_count(part_, cube, total);
    return total;
  }
  if (const auto known = walked_.find(cube); known != walked_.end()) return known->second;
  const std::uint64_t before = means_.meter.work();
  start_walk(cube);
  while (means_.walker->next() != nullptr) total += 1;
  if (means_.meter.work() - before > long_walk) walked_.emplace(cube, total);
  return total;
}

WM_INLINE void Census::flip(Variable input, Assignment& solution) const {
  for (const Bits& bits : means_.plan.flips[input]) solution.words()[bits.word] ^= bits.mask;
}

WM_INLINE void Census::apply_path(const Natural& number, Assignment& solution) const {
  Natural before;  // The paths that come before those through the node.
  std::size_t node = 0;
  for (std::size_t i = 0; i < diagram_->levels.size(); ++i) {
    const Diagram::Level& level = diagram_->levels[i];
    for (const Diagram::Arc arc : level.arcs_of(node)) {
      node = arc >> Diagram::value_bits;
      if (Natural after = before + paths_[i + 1][node]; after <= number) {
        before = std::move(after);
        continue;
      }
      for (std::size_t bit = 0; bit < level.inputs.size(); ++bit) {
        if (((arc >> bit) & 1U) != 0) flip(level.inputs[bit], solution);
      }
      break;
    }
  }
}

WM_INLINE void Census::apply(const Natural& number, Assignment& solution) {
  means_.meter.spend(8 * part_.inputs.size());
  means_.meter.check();
  if (diagram_) {
    apply_path(number, solution);
    return;
  }
  Natural before;
  Cube cube;
  for (const Variable input : part_.inputs) {
    cube.push_back(literal_of(input, false));
    Natural after = before + count(cube);
    if (number < after) continue;
    before = std::move(after);
    cube.back() = literal_of(input);
    flip(input, solution);
  }
}

// Follows the chance that a path, drawn at random, goes through each node.
WM_INLINE void Census::weigh_paths(std::vector<double>& weights) const {
  std::vector<double> chances{1};
  for (std::size_t i = 0; i < diagram_->levels.size(); ++i) {
    const Diagram::Level& level = diagram_->levels[i];
    means_.meter.spend(4 * level.arcs.size());
    means_.meter.check();
    std::vector<double> next(paths_[i + 1].size());
    std::vector<double> of_values(std::size_t{1} << level.inputs.size());
    for (std::size_t node = 0; node < level.nodes(); ++node) {
      for (const Diagram::Arc arc : level.arcs_of(node)) {
        const std::size_t to = arc >> Diagram::value_bits;
        const double chance = chances[node] * ratio_of(paths_[i + 1][to], paths_[i][node]);
        next[to] += chance;
        of_values[arc & Diagram::value_mask] += chance;
      }
    }
    for (std::size_t values = 0; values < of_values.size(); ++values) {
      for (std::size_t bit = 0; bit < level.inputs.size(); ++bit) {
        weights[literal_of(level.inputs[bit], ((values >> bit) & 1U) != 0)] += of_values[values];
      }
    }
    chances = std::move(next);
  }
}

WM_INLINE void Census::find_shares(std::vector<double>& shares) {
  for (const Variable input : part_.inputs) {
    shares[literal_of(input)] = shares[literal_of(input, false)] = 0;
  }
  if (diagram_) {
    weigh_paths(shares);
  } else if (means_.counter) {
    for (const Variable input : part_.inputs) {
      for (const Literal literal : {literal_of(input), literal_of(input, false)}) {
        shares[literal] = ratio_of(count({literal}), size_);
      }
    }
  } else {
    start_walk({});
    while (const Assignment* solution = means_.walker->next()) {
      for (const Variable input : part_.inputs) {
        ++shares[literal_of(input, is_true_in(*solution, means_.plan, input))];
      }
    }
  }
  // This makes a share exactly 1 where its opposite is 0.
  for (const Variable input : part_.inputs) {
    const double both = shares[literal_of(input)] + shares[literal_of(input, false)];
    shares[literal_of(input)] /= both;
    shares[literal_of(input, false)] /= both;
  }
}

}  // namespace wm::search::detail
