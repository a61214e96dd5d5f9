// A branching rule and a visitor of your own, measured against the built-in rule.
//
//     custom_search DRAWING

#include <iostream>
#include <wm/wm.hpp>

namespace {

// Decides the largest open block first.
struct LargestFirst {
  const wm::DecisionProblem& problem;

  wm::search::Choice operator()(const wm::search::Node& node) const {
    wm::BlockId largest;
    for (const wm::BlockId block : problem.volumes.ids()) {
      if (node.state(block) != wm::search::BlockState::undecided) continue;
      if (!largest.valid() || problem.volumes[block] > problem.volumes[largest]) largest = block;
    }
    return {.block = largest, .solid = true};
  }
};

// Measures the search tree.
struct Census {
  std::size_t nodes = 0;
  std::size_t solutions = 0;

  void on_node(const wm::search::Node& /*node*/) { ++nodes; }
  void operator()(const wm::Assignment& /*solution*/) { ++solutions; }
};

template <class Rule>
std::size_t run(const char* name, const wm::DecisionProblem& problem, Rule rule) {
  Census census;
  const wm::search::Summary summary = wm::search::depth_first(problem, {}, census, rule);
  std::cout << name << ": " << census.solutions << " solutions, " << census.nodes << " nodes, "
            << summary.statistics.conflicts << " conflicts\n";
  return census.solutions;
}

}  // namespace

int main(int argc, char** argv) try {
  const wm::Stages stages =
      wm::build_stages(wm::io::read_drawing(argc > 1 ? argv[1] : "examples/octahedron.json"));
  const std::size_t usual = run("built-in rule", stages.problem, wm::search::DefaultBranching{});
  const std::size_t ours = run("largest first", stages.problem, LargestFirst{stages.problem});
  return usual == ours ? 0 : 1;  // A rule changes the tree, and never the solutions.
} catch (const wm::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
