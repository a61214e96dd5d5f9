#pragma once

#include "wm/detail/search/automorphisms.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <set>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/scramble.hpp"
#include "wm/detail/search/truth_table.hpp"

namespace wm::search::detail {

// Individualisation and refinement (McKay, "Practical graph isomorphism", 1981), without
// backtracking. The graph has a node for each literal and for each clause.
class AutomorphismFinder {
public:
  AutomorphismFinder(const SweepRules& rules, Meter& meter) : rules_(rules), meter_(meter) {
    meter.spend(32 * rules.conditions().total());
    const auto rules_of = Lists<Index>::gather(rules.variables(), [&](const auto& put) {
      for (Index rule = 0; rule < rules.targets().size(); ++rule) {
        if (rules.targets()[rule] != SweepRules::failure) put(rules.targets()[rule], rule);
      }
    });
    for (Index rule = 0; rule < rules.targets().size(); ++rule) {
      const Variable target = rules.targets()[rule];
      const std::span<const Literal> condition = rules.conditions()[rule];
      add(target == SweepRules::failure ? no_effect : literal_of(target),
          {condition.begin(), condition.end()});
    }
    for (Variable gate = rules.inputs(); gate < rules.variables(); ++gate) {
      if (!rules.gathers(gate)) add_opposite(gate, rules_of[gate]);
    }
    wm::detail::sort_unique(implications_);
  }

  std::vector<Automorphism> run(std::uint64_t steps) && {
    end_ = meter_.work() + steps;
    Colours colours(2 * std::size_t{rules_.variables()});
    for (Literal literal = 0; literal < colours.size(); ++literal) {
      const Variable variable = variable_of(literal);
      colours[literal] = 2 * static_cast<unsigned>(rules_.kind(variable)) +
                         (rules_.gathers(variable) && is_negative(literal) ? 1 : 0);
    }
    refine(colours);
    std::vector<Colours> path;
    const Colours first = descend(std::move(colours), &path);
    group_.emplace_back(rules_.variables());
    for (Variable variable = 0; variable < rules_.variables(); ++variable) {
      group_[0][variable] = literal_of(variable);
    }
    // From the leaf upwards, so that the members so far fix all that was singled out before a node.
    for (const Colours& node : std::views::reverse(path)) {
      const Cube cell = least_cell(node);
      for (std::size_t i = 1; i < cell.size() && has_time(); ++i) {
        const auto image = [&](const Automorphism& member) {
          return substitute(cell[0], member[variable_of(cell[0])]);
        };
        if (std::ranges::find(group_, cell[i], image) != group_.end()) continue;
        const Automorphism map = match(first, descend(singled_out(node, cell[i]), nullptr));
        if (keeps_rules(map)) extend(map);
      }
    }
    group_.erase(group_.begin());
    return std::move(group_);
  }

private:
  using Colours = std::vector<std::uint64_t>;        // For each literal.
  using Implication = std::pair<Literal, Cube>;      // What becomes true, and when.
  static constexpr Literal no_effect = ~Literal{0};  // That of a rule that fails.
  // Twice the symmetries of a cube. Each member costs time wherever it applies.
  static constexpr std::size_t largest_group = 96;

  [[nodiscard]] bool has_time() const { return meter_.work() < end_; }

  void add(Literal effect, Cube condition) {
    std::ranges::sort(condition);
    implications_.emplace_back(effect, std::move(condition));
  }

  // A gate may stand for a function or for its opposite, so the cases in which it is false are
  // listed too.
  void add_opposite(Variable gate, std::span<const Index> setters) {
    const std::span<const Variable> reads = rules_.reads()[gate];
    if (reads.size() > columns.size()) return;
    TruthTable table = 0;
    for (const Index rule : setters) {
      TruthTable rows = ~TruthTable{0};
      for (const Literal literal : rules_.conditions()[rule]) {
        const TruthTable column =
            columns[std::ranges::find(reads, variable_of(literal)) - reads.begin()];
        rows &= is_negative(literal) ? ~column : column;
      }
      table |= rows;
    }
    for (const Implicant& prime : prime_implicants(~table)) {
      Cube condition;
      for (std::size_t i = 0; i < reads.size(); ++i) {
        if (((prime.variables >> i) & 1U) == 0) continue;
        condition.push_back(literal_of(reads[i], ((prime.values >> i) & 1U) != 0));
      }
      add(literal_of(gate, false), std::move(condition));
    }
  }

  void refine(Colours& colours) {
    for (std::size_t classes = 0; has_time();) {
      Colours next(colours.size());
      for (const auto& [effect, condition] : implications_) {
        std::uint64_t sum = effect == no_effect ? 0 : scramble(colours[effect]);
        for (const Literal literal : condition) sum += colours[literal];
        sum = scramble(sum + condition.size());
        for (const Literal literal : condition) next[literal] += sum;
        if (effect != no_effect) next[effect] += 3 * sum;
      }
      for (Literal literal = 0; literal < next.size(); ++literal) {
        next[literal] = scramble(next[literal] +
                                 scramble(colours[literal] + scramble(colours[negate(literal)])));
      }
      colours = next;
      wm::detail::sort_unique(next);
      meter_.spend(4 * implications_.size() + 12 * colours.size());
      meter_.check();
      if (std::exchange(classes, next.size()) == next.size()) return;
    }
  }

  static Cube by_colour(const Colours& colours, std::size_t literals) {
    Cube sorted(literals);
    std::iota(sorted.begin(), sorted.end(), 0U);
    std::ranges::stable_sort(sorted, {}, [&](Literal literal) { return colours[literal]; });
    return sorted;
  }

  // The literals of inputs with the least colour that several have.
  [[nodiscard]] Cube least_cell(const Colours& colours) const {
    const auto colour = [&](Literal literal) { return colours[literal]; };
    const Cube sorted = by_colour(colours, 2 * std::size_t{rules_.inputs()});
    const auto start = std::ranges::adjacent_find(sorted, {}, colour);
    if (start == sorted.end()) return {};
    return {start, std::ranges::upper_bound(sorted, colour(*start), {}, colour)};
  }

  Colours singled_out(Colours colours, Literal literal) {
    ++colours[literal];
    refine(colours);
    return colours;
  }

  Colours descend(Colours colours, std::vector<Colours>* path) {
    for (Cube cell = least_cell(colours); !cell.empty() && has_time(); cell = least_cell(colours)) {
      if (path != nullptr) path->push_back(colours);
      colours = singled_out(std::move(colours), cell[0]);
    }
    return colours;
  }

  [[nodiscard]] Automorphism match(const Colours& from, const Colours& to) const {
    const Cube sources = by_colour(from, from.size());
    const Cube images = by_colour(to, to.size());
    Automorphism map(rules_.variables());
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (!is_negative(sources[i])) map[variable_of(sources[i])] = images[i];
    }
    return map;
  }

  bool keeps_rules(const Automorphism& map) {
    std::vector<bool> taken(map.size());
    for (Variable variable = 0; variable < map.size(); ++variable) {
      const Variable other = variable_of(map[variable]);
      if (taken[other] || rules_.kind(other) != rules_.kind(variable)) return false;
      if (rules_.gathers(variable) && is_negative(map[variable])) return false;
      taken[other] = true;
    }
    meter_.spend(32 * implications_.size());
    const auto image = [&](Literal literal) {
      return literal == no_effect ? no_effect : substitute(literal, map[variable_of(literal)]);
    };
    return std::ranges::all_of(implications_, [&](Implication implication) {
      implication.first = image(implication.first);
      for (Literal& literal : implication.second) literal = image(literal);
      std::ranges::sort(implication.second);
      return std::ranges::binary_search(implications_, implication);
    });
  }

  // Adds a generator, unless the group would grow too large.
  void extend(const Automorphism& generator) {
    generators_.push_back(generator);
    std::vector<Automorphism> members{group_[0]};
    std::set<Automorphism> seen{group_[0]};
    for (std::size_t i = 0; i < members.size() && members.size() <= largest_group; ++i) {
      for (const Automorphism& second : generators_) {
        Automorphism product = members[i];
        for (Literal& literal : product)
          literal = substitute(literal, second[variable_of(literal)]);
        meter_.spend(product.size());
        if (seen.insert(product).second) members.push_back(std::move(product));
      }
    }
    if (members.size() <= largest_group) {
      group_ = std::move(members);
    } else {
      generators_.pop_back();
    }
  }

  const SweepRules& rules_;
  Meter& meter_;
  std::uint64_t end_ = 0;
  std::vector<Implication> implications_;
  std::vector<Automorphism> generators_;
  std::vector<Automorphism> group_;  // The identity first.
};

WM_INLINE std::vector<Automorphism> find_automorphisms(const SweepRules& rules, std::uint64_t steps,
                                                       Meter& meter) {
  return AutomorphismFinder(rules, meter).run(steps);
}

}  // namespace wm::search::detail
