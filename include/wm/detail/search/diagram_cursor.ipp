#pragma once

#include "wm/detail/search/diagram_cursor.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::search::detail {

WM_INLINE DiagramCursor::DiagramCursor(const Plan& plan, const Diagram& diagram)
    : plan_(plan), diagram_(diagram), runs_(diagram.levels.size() + 1), solution_(plan.first) {
  for (std::size_t level = 0; level < diagram.levels.size(); ++level) {
    const std::vector<Variable>& inputs = diagram.levels[level].inputs;
    std::vector<Flips>& flips = runs_[level + 1].flips;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      for (const Bits& bits : plan.flips[inputs[i]]) {
        auto same = std::ranges::find(flips, bits.word, &Flips::word);
        if (same == flips.end()) same = flips.insert(same, {bits.word});
        for (std::size_t change = 0; change < same->masks.size(); ++change) {
          if (((change >> i) & 1U) != 0) same->masks[change] |= bits.mask;
        }
      }
    }
  }
}

WM_INLINE void DiagramCursor::start(const Cube& cube) {
  for (std::size_t level = 0; level < diagram_.levels.size(); ++level) {
    Run& run = runs_[level + 1];
    run.size = run.used = run.mask = run.pattern = 0;
    const std::vector<Variable>& inputs = diagram_.levels[level].inputs;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const auto literal = std::ranges::find(cube, inputs[i], variable_of);
      if (literal == cube.end()) continue;
      run.mask |= 1U << i;
      if (!is_negative(*literal)) run.pattern |= 1U << i;
    }
  }
  runs_[0].size = 1;
  runs_[0].used = runs_[0].shown = 0;
}

// Replaces the run of a level by the extensions of the next paths of the run before.
WM_INLINE void DiagramCursor::extend(std::size_t level) {
  const std::uint32_t* const starts = diagram_.levels[level].starts.data();
  const Diagram::Arc* const arcs = diagram_.levels[level].arcs.data();
  Run& before = runs_[level];
  Run& run = runs_[level + 1];
  std::uint32_t size = 0;
  std::uint32_t parent = before.used;
  for (const auto end = before.size; parent < end && size + Diagram::value_mask < capacity;
       ++parent) {
    const std::uint32_t node = before.arcs[parent] >> Diagram::value_bits;
    const std::uint32_t first = starts[node];
    const std::uint32_t count = starts[node + 1] - first;
    for (std::uint32_t i = 0; i < count; i += Diagram::arcs_at_once) {
      std::memcpy(&run.arcs[size + i], arcs + first + i, Diagram::arcs_at_once * sizeof *arcs);
      std::fill_n(&run.parents[size + i], Diagram::arcs_at_once,
                  static_cast<std::uint16_t>(parent));
    }
    size += count;
  }
  before.used = parent;
  if (run.mask != 0) {
    for (std::uint32_t i = 0, end = std::exchange(size, 0); i < end; ++i) {
      if ((run.arcs[i] & run.mask) != run.pattern) continue;
      run.arcs[size] = run.arcs[i];
      run.parents[size++] = run.parents[i];
    }
  }
  run.size = size;
  run.used = 0;
  run.shown = none;
}

// Gives the last level new paths, if there are any.
WM_INLINE bool DiagramCursor::refill() {
  for (std::size_t at = runs_.size() - 1;;) {
    if (runs_[at].used == runs_[at].size) {
      if (at-- == 0) return false;
    } else if (at + 1 == runs_.size()) {
      return true;
    } else {
      extend(at++);
    }
  }
}

WM_INLINE void DiagramCursor::skip_to(const Assignment& solution) {
  for (std::size_t level = 0; level < diagram_.levels.size(); ++level) {
    const std::vector<Variable>& inputs = diagram_.levels[level].inputs;
    unsigned values = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (is_true_in(solution, plan_, inputs[i])) values |= 1U << i;
    }
    extend(level);
    // The first parent is the solution's own, so its arcs come first.
    Run& run = runs_[level + 1];
    while ((run.arcs[run.used] & Diagram::value_mask) != values) ++run.used;
  }
  next();
}

WM_INLINE const Assignment* DiagramCursor::next() {
  Run* run = &runs_.back();
  if (run->used == run->size && !refill()) return nullptr;
  std::uint64_t* const words = solution_.words().data();
  for (std::uint32_t path = run->used++; run->shown != path; path = (run--)->parents[path]) {
    run->shown = path;
    const unsigned values = run->arcs[path] & Diagram::value_mask;
    const unsigned change = std::exchange(run->values, values) ^ values;
    for (const Flips& flips : run->flips) words[flips.word] ^= flips.masks[change];
  }
  return &solution_;
}

WM_INLINE double DiagramCursor::fraction() const {
  double behind = 0;
  double share = 1;
  for (std::size_t level = 0; level < diagram_.levels.size(); ++level) {
    const Run& before = runs_[level];
    const Run& run = runs_[level + 1];
    if (run.mask != 0) continue;
    const auto arcs =
        diagram_.levels[level].arcs_of(before.arcs[before.shown] >> Diagram::value_bits);
    share /= static_cast<double>(arcs.size());
    behind +=
        share * static_cast<double>(std::ranges::find(arcs, run.arcs[run.shown]) - arcs.begin());
  }
  return behind;
}

}  // namespace wm::search::detail
