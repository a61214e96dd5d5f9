#pragma once

#include "wm/detail/search/diagram.hpp"

#include <bit>
#include <utility>

#include "wm/detail/base/assert.hpp"
#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/simd.hpp"

namespace wm::search::detail {

// Keeps the arcs that reach a node, and the states that are left with any. `nodes` has the node of
// each state after the transitions, or `no_index`; it is replaced by the same for those before.
// What is kept cannot be predicted, so it is gathered without a branch.
inline Diagram::Level prune_level(Transitions& transitions, std::vector<Index>& nodes) {
  const unsigned shift = transitions.inputs;
  const unsigned mask = (1U << shift) - 1;
  std::vector<std::uint16_t> values(transitions.sources);  // For each state, a bit for each arc.
  for (std::vector<Transitions::Arc>& arcs : transitions.arcs) {
    std::size_t kept = 0;
    for (const auto [tag, to] : arcs) {
      const unsigned lives = nodes[to] != wm::detail::no_index ? 1U : 0U;
      values[tag >> shift] |= lives << (tag & mask);
      arcs[kept] = {tag, nodes[to]};
      kept += lives;
    }
    arcs.resize(kept);
  }
  Diagram::Level level{.starts = std::vector<std::uint32_t>(values.size() + 1)};
  nodes.resize(values.size());
  run_vectorised([&] {
    Index node = 0;
    std::uint32_t end = 0;
    for (std::size_t state = 0; state < values.size(); ++state) {
      const Index lives = values[state] != 0 ? 1 : 0;
      nodes[state] = node | (lives - 1);
      end += std::popcount(values[state]);
      node += lives;
      level.starts[node] = end;
    }
    level.starts.resize(node + 1);
    level.starts.shrink_to_fit();
    level.arcs.resize(end + Diagram::arcs_at_once);
    for (const std::vector<Transitions::Arc>& arcs : transitions.arcs) {
      for (const auto [tag, to] : arcs) {
        const unsigned lesser = values[tag >> shift] & ((1U << (tag & mask)) - 1);
        level.arcs[level.starts[nodes[tag >> shift]] + std::popcount(lesser)] =
            to << Diagram::value_bits | (tag & mask);
      }
    }
  });
  return level;
}

WM_INLINE DiagramBuilder::DiagramBuilder(const Formula& formula, const Part& part,
                                         std::span<const Variable> order, unsigned threads,
                                         std::size_t most_bytes)
    : program_(SweepRules(formula, part), order),
      frontier_(program_, threads, &record_),
      most_bytes_(most_bytes) {
  inputs_.reserve(order.size());
  for (const Variable position : order) inputs_.push_back(part.inputs[position]);
}

WM_INLINE bool DiagramBuilder::run(std::uint64_t steps, Meter& meter) {
  for (const std::uint64_t before = meter.work(); meter.work() - before <= steps;) {
    // The rows may double in the next advance.
    const std::size_t bytes = arcs_ * sizeof(Transitions::Arc) + 2 * frontier_.bytes();
    if (frontier_.is_done() || bytes > most_bytes_) return true;
    meter.check();
    arcs_ += frontier_.rows();
    frontier_.advance(meter);
  }
  return frontier_.is_done();
}

WM_INLINE std::optional<Diagram> DiagramBuilder::take(Meter& meter) {
  if (!frontier_.is_done()) return std::nullopt;
  Diagram diagram{std::vector<Diagram::Level>(record_.size())};
  std::vector<Index> nodes{0};
  for (; !record_.empty(); record_.pop_back()) {
    meter.spend(2 * std::size_t{record_.back().sources});
    meter.check();
    Diagram::Level& level = diagram.levels[record_.size() - 1];
    level = prune_level(record_.back(), nodes);
    for (unsigned i = 0; i < record_.back().inputs; ++i) {
      level.inputs.push_back(inputs_.back());
      inputs_.pop_back();
    }
  }
  WM_ASSERT(nodes.size() == 1 && nodes[0] == 0, "the part of a diagram has a solution");
  return diagram;
}

}  // namespace wm::search::detail
