#pragma once

#include "wm/detail/search/copies.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"
#include "wm/detail/search/tabulator.hpp"

namespace wm::search::detail {

// Names the literals of a part by their place in its structure: colour refinement, with one
// literal singled out whenever some remain alike.
class Canonicaliser {
public:
  Canonicaliser(const Formula& formula, const Part& part, Meter& meter) : meter_(meter) {
    std::unordered_map<Variable, Variable> numbers;
    for (const std::uint32_t i : part.clauses) {
      Cube& clause = clauses_.emplace_back();
      for (const Literal literal : formula.clauses[i]) {
        const Variable number = numbers.emplace(variable_of(literal), numbers.size()).first->second;
        clause.push_back(substitute(literal, literal_of(number)));
      }
    }
    colours_.resize(2 * numbers.size());
    by_colour_.resize(colours_.size());
    std::iota(by_colour_.begin(), by_colour_.end(), 0U);
  }

  std::vector<Cube> renamed_clauses() && {
    // Any renaming is sound, so a part that is slow to settle is simply cut short.
    constexpr int most_rounds = 64;
    std::size_t classes = 1;
    for (int round = 0; round < most_rounds && classes < colours_.size(); ++round) {
      if (const std::size_t before = std::exchange(classes, refine()); before != classes) continue;
      ++colours_[*std::ranges::adjacent_find(by_colour_, {},
                                             [&](Literal l) { return colours_[l]; })];
    }
    std::vector<Literal> names(colours_.size(), never);
    Variable named = 0;
    for (const Literal literal : by_colour_) {
      if (names[literal] != never) continue;
      names[literal] = literal_of(++named);
      names[negate(literal)] = negate(names[literal]);
    }
    for (Cube& clause : clauses_) {
      for (Literal& literal : clause) literal = names[literal];
      std::ranges::sort(clause);
    }
    std::ranges::sort(clauses_);
    return std::move(clauses_);
  }

private:
  // Mixes into each literal's colour those of its opposite and its clauses; counts the colours.
  std::size_t refine() {
    meter_.spend(4 * clauses_.size());
    meter_.check();
    std::vector<std::uint64_t> next(colours_.size());
    for (const Cube& clause : clauses_) {
      std::uint64_t sum = clause.size();
      for (const Literal literal : clause) sum += colours_[literal];
      sum = scramble(sum);
      for (const Literal literal : clause) next[literal] += sum;
    }
    for (Literal literal = 0; literal < next.size(); ++literal) {
      next[literal] = scramble(next[literal] +
                               scramble(colours_[literal] + scramble(colours_[negate(literal)])));
    }
    colours_ = next;
    std::ranges::stable_sort(by_colour_, {}, [&](Literal literal) { return colours_[literal]; });
    wm::detail::sort_unique(next);
    return next.size();
  }

  Meter& meter_;
  std::vector<Cube> clauses_;
  std::vector<std::uint64_t> colours_;
  std::vector<Literal> by_colour_;
};

WM_INLINE std::vector<std::size_t> find_originals(const Formula& formula,
                                                  const std::vector<Part>& parts, Meter& meter) {
  std::vector<std::size_t> originals(parts.size());
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> by_size;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    originals[i] = i;
    // A small part is counted sooner than compared.
    if (parts[i].inputs.size() <= Tabulator::most_inputs) continue;
    by_size[{parts[i].inputs.size(), parts[i].clauses.size()}].push_back(i);
  }
  for (const auto& [size, alike] : by_size) {
    if (alike.size() < 2) continue;
    std::map<std::vector<Cube>, std::size_t> seen;
    for (const std::size_t i : alike) {
      originals[i] =
          seen.emplace(Canonicaliser(formula, parts[i], meter).renamed_clauses(), i).first->second;
    }
  }
  return originals;
}

}  // namespace wm::search::detail
