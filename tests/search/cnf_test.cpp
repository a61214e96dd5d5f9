#include "wm/search/cnf.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "problems.hpp"

namespace wm::test {
namespace {

// Reads DIMACS, and finds its models by trying both values of every variable in turn.
class PlainSolver {
public:
  explicit PlainSolver(std::istream& text) {
    std::string line;
    std::string word;
    while (std::getline(text, line) && line[0] == 'c') {
      if (line.starts_with("c block")) blocks_.push_back(line.substr(line.rfind(' ') + 1));
    }
    std::size_t variables = 0;
    std::size_t clauses = 0;
    std::istringstream(line) >> word >> word >> variables >> clauses;
    values_.resize(variables + 1);
    ending_at_.resize(variables + 1);
    std::vector<int> clause;
    for (int literal = 0, last = 0; text >> literal;) {
      last = std::max(last, std::abs(literal));
      if (literal != 0) {
        clause.push_back(literal);
        continue;
      }
      ending_at_.at(std::exchange(last, 0)).push_back(std::exchange(clause, {}));
      --clauses;
    }
    EXPECT_EQ(clauses, 0U);
    EXPECT_TRUE(ending_at_[0].empty());
  }

  void add_models(std::vector<Assignment>& models, std::size_t variable = 1) {
    if (variable == values_.size()) {
      Assignment& model = models.emplace_back(blocks_.size() + 1);
      for (std::size_t i = 0; i < blocks_.size(); ++i) {
        const std::string& when = blocks_[i];
        model.set(BlockId{i + 1}, when == "true" || (when != "false" && holds(std::stoi(when))));
      }
      return;
    }
    const auto is_met = [&](const std::vector<int>& clause) {
      return std::ranges::any_of(clause, [&](int literal) { return holds(literal); });
    };
    for (const int value : {-1, 1}) {
      values_[variable] = value;
      if (std::ranges::all_of(ending_at_[variable], is_met)) add_models(models, variable + 1);
    }
  }

private:
  [[nodiscard]] bool holds(int literal) const { return values_[std::abs(literal)] * literal > 0; }

  std::vector<std::string> blocks_;
  std::vector<int> values_;
  std::vector<std::vector<std::vector<int>>> ending_at_;
};

TEST(Cnf, HasExactlyOneModelForEachSolution) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const DecisionProblem problem = random_problem(seed, 2 + seed % 7);
    std::stringstream text;
    search::write_cnf(text, problem);
    std::vector<Assignment> models;
    PlainSolver(text).add_models(models);
    ASSERT_EQ(sorted(models), brute_force(problem)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace wm::test
