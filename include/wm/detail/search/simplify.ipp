#pragma once

#include "wm/detail/search/simplify.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/encode.hpp"
#include "wm/detail/search/propagator.hpp"

namespace wm::search::detail {

// Tries both values of each variable. A value that fails fixes the other; a consequence of both is
// fixed; an input that follows the tried input both ways equals it.
class Prober {
public:
  Prober(const Formula& formula, Propagator& propagator, Meter& meter)
      : formula_(formula),
        propagator_(propagator),
        meter_(meter),
        implied_by_(2 * std::size_t{formula.variables}),
        equals_(formula.first_gate) {
    for (Variable input = 0; input < formula.first_gate; ++input)
      equals_[input] = literal_of(input);
  }

  // Returns, for each input, a literal that equals it.
  std::vector<Literal> run() && {
    // Probing is quadratic at worst, so it gets a fixed multiple of the time that encoding took.
    const std::uint64_t end = meter_.work() + 1'000'000 + 20 * formula_.clauses.total();
    for (Variable variable = 1; variable < formula_.variables; ++variable) {
      if (!propagator_.consistent() || meter_.work() > end) break;
      meter_.check();
      if (propagator_.is_open(variable) && !is_merged(variable)) probe(literal_of(variable));
    }
    return std::move(equals_);
  }

private:
  [[nodiscard]] bool is_merged(Variable variable) const {
    return formula_.is_input(variable) && equals_[variable] != literal_of(variable);
  }

  // Calls `visit` with each consequence of `literal`, or fixes the opposite and returns false.
  template <class Visit>
  bool follow(Literal literal, const Visit& visit) {
    const bool sound = propagator_.decide(literal);
    if (sound)
      std::ranges::for_each(propagator_.trail().subspan(propagator_.start_of(1) + 1), visit);
    propagator_.backtrack(0);
    if (!sound) propagator_.fix(negate(literal));
    return sound;
  }

  void probe(Literal tried) {
    if (!follow(tried, [&](Literal implied) { implied_by_[implied] = tried; })) return;
    Cube common;
    follow(negate(tried), [&](Literal implied) {
      if (implied_by_[implied] == tried) common.push_back(implied);
      const Variable other = variable_of(implied);
      if (implied_by_[negate(implied)] == tried && formula_.is_input(variable_of(tried)) &&
          formula_.is_input(other) && !is_merged(other)) {
        equals_[other] = substitute(implied, negate(tried));
      }
    });
    for (const Literal literal : common) propagator_.fix(literal);
  }

  const Formula& formula_;
  Propagator& propagator_;
  Meter& meter_;
  std::vector<Literal> implied_by_;  // The last positive probe that implied each literal.
  std::vector<Literal> equals_;
};

// The constant that a literal is known to be, or else the literal.
inline Literal settled(const Propagator& propagator, Literal literal) {
  if (propagator.value(literal) == Value::open) return literal;
  return propagator.value(literal) == Value::yes ? always : never;
}

// Adds what probing found to the facts, and returns how much of it is news.
inline std::size_t record(const Encoding& encoding, const Propagator& propagator,
                          const std::vector<Literal>& equals, Facts& facts) {
  const Formula& formula = encoding.formula;
  std::vector<Facts::Statement> meaning(formula.first_gate);
  for (const BlockId block : formula.blocks.ids()) {
    const Literal literal = formula.blocks[block];
    meaning[variable_of(literal)] = substitute(literal, Facts::solid(block));
  }
  meaning[0] = never;
  std::size_t news = 0;
  for (Variable input = 1; input < formula.first_gate; ++input) {
    for (const Literal same : {equals[input], settled(propagator, literal_of(input))}) {
      if (facts.equate(meaning[input], substitute(same, meaning[variable_of(same)]))) ++news;
    }
  }
  for (const EdgeId edge : encoding.edges.ids()) {
    const Literal literal = encoding.edges[edge];
    if (literal == Encoding::unencoded || propagator.value(literal) == Value::open) continue;
    const bool is_new = facts.equate(facts.exists(edge), settled(propagator, literal));
    if (is_new && variable_of(literal) != 0) ++news;
  }
  return news;
}

inline Formula without_settled(const Formula& formula, const Propagator& propagator) {
  std::vector<Literal> images(formula.variables);
  Variable inputs = 0;
  for (Variable variable = 1; variable < formula.variables; ++variable) {
    const bool is_open_input = formula.is_input(variable) && propagator.is_open(variable);
    images[variable] =
        is_open_input ? literal_of(++inputs) : settled(propagator, literal_of(variable));
  }
  return rewrite(formula, std::move(images));
}

inline Formula simplify_with(const DecisionProblem& problem, Facts& facts, Meter& meter) {
  constexpr int most_rounds = 12;
  for (int round = 1;; ++round) {
    const Encoding encoding = encode(problem, facts, meter);
    const Formula& formula = encoding.formula;
    Propagator propagator(formula, meter);
    const std::vector<Literal> equals = Prober(formula, propagator, meter).run();
    if (!propagator.consistent()) {
      Formula impossible{.blocks = IdVector<BlockId, Literal>(problem.block_count(), never)};
      impossible.add({});
      return impossible;
    }
    // A large formula is encoded again only if it would shrink by a useful share.
    const std::size_t news = record(encoding, propagator, equals, facts);
    const std::size_t worthwhile = formula.variables < 5000 ? 1 : formula.variables / 20;
    if (news < worthwhile || round == most_rounds) return without_settled(formula, propagator);
  }
}

WM_INLINE Formula rewrite(const Formula& formula, std::vector<Literal> images) {
  const auto image = [&](Literal literal) {
    return substitute(literal, images[variable_of(literal)]);
  };
  // The clauses of a gate whose value is known restrict the gate's inputs.
  const auto role = [&](std::uint32_t clause) {
    const bool defines = formula.roles[clause] != Role::constraint &&
                         variable_of(image(formula.clauses[clause][0])) != 0;
    return defines ? formula.roles[clause] : Role::constraint;
  };
  std::vector<bool> read(formula.variables);
  std::vector<std::uint32_t> kept;
  for (std::uint32_t i = formula.clauses.size(); i-- > 0;) {
    const std::span<const Literal> clause = formula.clauses[i];
    if (role(i) != Role::constraint && !read[variable_of(clause[0])]) continue;
    if (std::ranges::find(clause, always, image) != clause.end()) continue;
    for (const Literal literal : clause) read[variable_of(literal)] = true;
    kept.push_back(i);
  }
  std::ranges::reverse(kept);

  Formula result;
  for (Variable variable = 1; variable < formula.variables; ++variable) {
    if (variable_of(images[variable]) == 0) continue;
    if (formula.is_input(variable)) {
      result.first_gate = ++result.variables;
    } else if (read[variable]) {
      images[variable] = literal_of(result.variables++);
    }
  }
  std::vector<Literal> clause;
  for (const std::uint32_t i : kept) {
    clause.clear();
    for (const Literal literal : formula.clauses[i]) {
      if (image(literal) != never) clause.push_back(image(literal));
    }
    result.add(clause, role(i));
  }
  for (const Literal literal : formula.blocks) result.blocks.push_back(image(literal));
  return result;
}

WM_INLINE Formula simplify(const DecisionProblem& problem, const Options& options, Meter& meter,
                           const BlockPermutation* fixed_by) {
  meter.monitor().announce("simplifying");
  const auto start = Budget::Clock::now();
  Facts facts(problem, options);
  facts.link(problem);
  if (fixed_by != nullptr) {
    for (const BlockId block : fixed_by->ids()) {
      facts.equate(Facts::solid(block), Facts::solid((*fixed_by)[block]));
    }
  }
  Formula formula = simplify_with(problem, facts, meter);
  const std::chrono::duration<double> time = Budget::Clock::now() - start;
  meter.monitor().add({.variables = formula.first_gate - 1U, .simplify_seconds = time.count()});
  meter.monitor().announce("searching");
  return formula;
}

}  // namespace wm::search::detail
