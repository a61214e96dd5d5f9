#pragma once

#include "wm/detail/search/encode.hpp"

#include <algorithm>
#include <optional>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/circuit.hpp"

namespace wm::search::detail {

// The operations of a Circuit, on truth tables.
struct TableLogic {
  static TruthTable either(TruthTable a, TruthTable b) { return a | b; }
  static TruthTable both(TruthTable a, TruthTable b) { return a & b; }
  static TruthTable differ(TruthTable a, TruthTable b) { return a ^ b; }
};

// When an edge exists, given when each block of its ring is solid. Zero is false in both logics.
template <class Logic, class Solid>
auto existence(Logic&& logic, const DecisionProblem::Edge& edge, const Solid& solid) {
  using Term = decltype(solid(outside_block));
  const auto on = [&](std::size_t i) {
    const BlockId before = edge.ring[i == 0 ? edge.ring.size() - 1 : i - 1].block;
    return logic.differ(solid(before), solid(edge.ring[i].block));
  };
  Term one = 0;  // At least so many faces are on.
  Term two = 0;
  Term three = 0;
  for (std::size_t i = 0; i < edge.ring.size(); ++i) {
    const Term face = on(i);
    three = logic.either(three, logic.both(two, face));
    two = logic.either(two, logic.both(one, face));
    one = logic.either(one, face);
  }
  Term flat = 0;
  for (const auto& [a, b] : edge.flat) {
    const Term face = on(a);
    flat = logic.either(flat, logic.both(face, on(b)));
  }
  // A flat pair that is on implies `one`, so this is `one` and not `flat`.
  return logic.either(three, logic.differ(one, flat));
}

class Encoder {
public:
  Encoder(const DecisionProblem& problem, Facts& facts, Meter& meter, Switches switches)
      : problem_(problem), facts_(facts), meter_(meter), switches_(switches) {}

  Encoding run() && {
    Formula& formula = encoding_.formula;
    number_blocks();
    first_switch_ = formula.variables;
    if (switches_ == Switches::for_pieces) formula.variables += problem_.pieces.size();
    if (switches_ == Switches::for_waivers) formula.variables += problem_.waivers.size();
    formula.first_gate = formula.variables;
    if (facts_.contradictory()) formula.add({});

    encoding_.edges.assign(problem_.edges.size(), Encoding::unencoded);
    for (const EdgeId edge : problem_.edges.ids()) {
      if (facts_.simplest(facts_.exists(edge)) != facts_.exists(edge)) tie(edge);
    }
    bool has_edge = std::ranges::count(encoding_.edges, always) > 0;
    for (const DecisionProblem::Piece& piece : problem_.pieces) {
      excuse_ = switches_ == Switches::for_pieces ? is_off(&piece - problem_.pieces.data())
                                                  : is_waived(piece.waiver);
      has_edge = has_edge || (excuse_ == never && !piece.blank);
      require_met(piece);
    }
    require_switched_fillings();
    // This clause would tie every component together, so it is left out where an edge implies it.
    if (!has_edge) circuit_.require(formula.blocks);
    return std::move(encoding_);
  }

private:
  [[nodiscard]] Literal is_off(std::size_t number) const {
    return literal_of(first_switch_ + number, false);
  }
  [[nodiscard]] Literal is_waived(WaiverId waiver) const {
    return switches_ == Switches::for_waivers && waiver.valid() ? is_off(waiver.index()) : never;
  }

  // Those without a switch are among the facts.
  void require_switched_fillings() {
    for (const DecisionProblem::Filling& filling : problem_.fillings) {
      const Literal waived = is_waived(filling.waiver);
      const Literal filled = solid(filling.block);
      if (waived != never)
        circuit_.require(std::array{waived, filling.solid ? filled : negate(filled)});
    }
  }

  void number_blocks() {
    Formula& formula = encoding_.formula;
    formula.blocks = {never};
    for (std::size_t i = 1; i < problem_.block_count(); ++i) {
      const Facts::Statement same = facts_.simplest(Facts::solid(BlockId{i}));
      const BlockId first{variable_of(same)};
      formula.blocks.push_back(first.index() == i ? literal_of(formula.variables++)
                                                  : substitute(same, solid(first)));
    }
  }

  [[nodiscard]] Literal solid(BlockId block) const { return encoding_.formula.blocks[block]; }

  // The edge's existence as one truth table, unless its ring has too many variables.
  std::optional<SmallFunction> tabulate(const DecisionProblem::Edge& edge) {
    meter_.spend(8 * edge.ring.size());
    meter_.check();
    SmallFunction function;
    auto& variables = function.variables;
    std::size_t count = 0;
    for (const auto& spoke : edge.ring) {
      Variable variable = variable_of(solid(spoke.block));
      if (variable == 0 || std::ranges::count(variables, variable) > 0) continue;
      if (count == variables.size()) return std::nullopt;
      for (std::size_t i = 0; i < count; ++i) {
        if (variable < variables[i]) std::swap(variable, variables[i]);
      }
      variables[count++] = variable;
    }
    function.table = existence(TableLogic{}, edge, [&](BlockId block) {
      const Variable variable = variable_of(solid(block));
      const TruthTable column =
          variable == 0 ? 0 : columns[std::ranges::find(variables, variable) - variables.begin()];
      return is_negative(solid(block)) ? ~column : column;
    });
    return function;
  }

  Literal define(const DecisionProblem::Edge& edge) {
    if (const auto function = tabulate(edge)) return circuit_.gate(*function);
    return existence(circuit_, edge, [&](BlockId block) { return solid(block); });
  }

  Literal exists(EdgeId edge) {
    Literal& literal = encoding_.edges[edge];
    if (literal == Encoding::unencoded) literal = define(problem_.edges[edge]);
    return literal;
  }

  // Demands that an edge agrees with the earlier statement that the facts make it equal to.
  void tie(EdgeId edge) {
    const Facts::Statement same = facts_.simplest(facts_.exists(edge));
    const EdgeId other = facts_.edge_of(same);
    const Literal target =
        substitute(same, other.valid() ? exists(other) : solid(BlockId{variable_of(same)}));
    encoding_.edges[edge] = target;
    if (variable_of(target) == 0) {
      if (auto function = tabulate(problem_.edges[edge])) {
        if (target == never) function->table = ~function->table;
        circuit_.require(*function);
        return;
      }
    }
    const Literal own = define(problem_.edges[edge]);
    circuit_.require(std::array{own, negate(target)});
    circuit_.require(std::array{negate(own), target});
  }

  // Demands that `condition` implies one of `earlier_`. A long list is first replaced by one gate,
  // which keeps the encoding of a piece linear in its length.
  void require_earlier(Literal condition) {
    constexpr std::size_t longest = 4;
    if (condition == never) return;
    if (earlier_.size() > longest) earlier_ = {circuit_.any(earlier_)};
    require_any(earlier_, negate(condition));
  }

  void require_any(std::vector<Literal>& literals, Literal other = never) {
    literals.push_back(other);
    literals.push_back(excuse_);
    circuit_.require(literals);
    literals.resize(literals.size() - 2);
  }

  void require_met(const DecisionProblem::Piece& piece) {
    meter_.spend(8 * piece.candidates.size());
    meter_.check();
    earlier_.clear();
    if (piece.blank) {
      require_blank(piece);
      return;
    }
    if (piece.visibility == Visibility::hidden) {
      require_hidden(piece);
      return;
    }
    // An edge is seen exactly when every solid block on the sight line has an edge before it.
    for (const auto& candidate : piece.candidates) {
      if (piece.visibility == Visibility::visible) {
        for (const BlockId block : candidate.cover) require_earlier(solid(block));
      }
      const Literal edge = exists(candidate.edge);
      if (edge == always) return;
      if (edge != never) earlier_.push_back(edge);
    }
    require_any(earlier_);
  }

  // Behind a block that is always solid nothing is seen, so those edges need no gates.
  void require_blank(const DecisionProblem::Piece& piece) {
    for (const auto& candidate : piece.candidates) {
      for (const BlockId block : candidate.cover) {
        if (solid(block) == always) return;
        if (solid(block) != never) earlier_.push_back(solid(block));
      }
      if (!candidate.optional) require_earlier(exists(candidate.edge));
    }
  }

  void require_hidden(const DecisionProblem::Piece& piece) {
    std::vector<Literal> hidden;
    bool covered = false;
    for (const auto& candidate : piece.candidates) {
      for (const BlockId block : candidate.cover) {
        covered = covered || solid(block) == always;
        if (!covered && solid(block) != never) earlier_.push_back(solid(block));
      }
      Literal edge = exists(candidate.edge);
      if (!covered && !candidate.optional) require_earlier(edge);
      if (!covered && candidate.optional) {
        earlier_ = {circuit_.any(earlier_)};
        edge = circuit_.both(edge, earlier_[0]);
      }
      hidden.push_back(edge);
    }
    require_any(hidden);
  }

  const DecisionProblem& problem_;
  Facts& facts_;
  Meter& meter_;
  Switches switches_;
  Variable first_switch_ = 0;
  Encoding encoding_;
  Circuit circuit_{encoding_.formula};
  Literal excuse_ = never;        // When the current piece need not be met.
  std::vector<Literal> earlier_;  // The edges or blocks so far on the current sight line.
};

WM_INLINE Encoding encode(const DecisionProblem& problem, Facts& facts, Meter& meter,
                          Switches switches) {
  return Encoder(problem, facts, meter, switches).run();
}

}  // namespace wm::search::detail
