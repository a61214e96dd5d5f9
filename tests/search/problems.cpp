#include "problems.hpp"

#include <algorithm>
#include <random>

namespace wm::test {
namespace {

using Edge = DecisionProblem::Edge;
using Rule = DecisionProblem::Rule;

EdgeId add_ring(DecisionProblem& problem, const std::vector<BlockId>& blocks) {
  Edge edge;
  BlockId before = blocks.back();
  for (const BlockId block : blocks) {
    edge.ring.push_back({problem.faces.add({before, block, SurfaceId{0}, 1}), block});
    before = block;
  }
  return problem.edges.add(edge);
}

// Makes rules that a hidden assignment meets, and now and then one that it need not.
class ProblemMaker {
public:
  ProblemMaker(unsigned seed, std::size_t finite_blocks)
      : random_(seed), hidden_(finite_blocks + 1) {
    problem_.volumes.add(0);
    for (std::size_t i = 0; i < finite_blocks; ++i) {
      hidden_.set(problem_.volumes.add(static_cast<double>(1 + below(3))), below(2) == 0);
    }
    for (std::size_t i = 2 + below(2 * finite_blocks); i > 0; --i) add_edge();
    for (std::size_t i = below(2 * finite_blocks); i > 0; --i) add_piece();
    for (std::size_t i = below(4); i > 0; --i) add_vertex();
    for (std::size_t i = below(3) == 0 ? 1 + below(4) : 0; i > 0; --i) add_piece(true);
    if (below(4) == 0) add_filling();
  }

  DecisionProblem problem() && { return std::move(problem_); }

private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  BlockId any_block() { return BlockId{below(problem_.block_count())}; }
  EdgeId any_edge() { return EdgeId{below(problem_.edges.size())}; }

  // Blocks are mostly near one another, so that problems fall into components.
  void add_edge() {
    const std::size_t size = below(12) == 0 ? 7 + below(3) : 2 + below(3);
    const std::size_t start = any_block().index();
    std::vector<BlockId> blocks;
    while (blocks.size() < size || blocks.front() == blocks.back()) {
      const BlockId block{below(5) == 0 ? 0 : (start + below(size + 1)) % problem_.block_count()};
      if (blocks.empty() || blocks.back() != block) blocks.push_back(block);
    }
    const EdgeId id = add_ring(problem_, blocks);
    Edge& edge = problem_.edges[id];
    const auto half = static_cast<std::uint32_t>(blocks.size() / 2);
    for (std::uint32_t i = 0; i < half; ++i) {
      if (below(3) != 0) edge.flat.push_back({i, i + half});
    }
    edge.duplicate = below(2) == 0;
    if (below(5) != 0) return;
    const bool exists = search::exists(problem_, hidden_, id) != (below(20) == 0);
    edge.rule = exists ? Rule::must_exist : Rule::must_vanish;
  }

  void add_filling() {
    const BlockId block = any_block();
    problem_.fillings.push_back({block, hidden_.is_solid(block) != (below(20) == 0)});
  }

  void add_piece(bool blank = false) {
    DecisionProblem::Piece piece{.visibility = static_cast<Visibility>(below(3)), .blank = blank};
    for (std::size_t i = 1 + below(8); i > 0; --i) {
      auto& candidate = piece.candidates.emplace_back();
      candidate.edge = any_edge();
      candidate.optional = below(4) == 0;
      for (std::size_t j = below(3); j > 0; --j) candidate.cover.push_back(any_block());
    }
    problem_.pieces.push_back(piece);
    if (!search::is_solution(problem_, hidden_) && below(20) != 0) problem_.pieces.pop_back();
  }

  void add_vertex() {
    DecisionProblem::Vertex vertex;
    const auto side = [&] { return below(8) == 0 ? EdgeId{} : EdgeId{below(2)}; };
    for (std::size_t i = 2 + below(5); i > 0; --i) {
      vertex.corners.push_back({FaceId{below(problem_.faces.size())}, {side(), side()}});
    }
    problem_.vertices.add(vertex);
  }

  std::mt19937 random_;
  Assignment hidden_;
  DecisionProblem problem_;
};

}  // namespace

DecisionProblem random_problem(unsigned seed, std::size_t finite_blocks) {
  return ProblemMaker(seed, finite_blocks).problem();
}

DecisionProblem small_random_problem(unsigned seed) {
  return random_problem(seed, 2 + seed / 8 % 12);
}

// An edge between a block and the outside exists when the block is solid, and one between it and a
// block that is always solid, when it is a hole.
DecisionProblem random_clauses(unsigned seed, std::size_t blocks, std::size_t clauses) {
  DecisionProblem problem;
  problem.volumes.assign(blocks + 2, 1);
  const BlockId body{blocks + 1};
  for (std::size_t i = 1; i <= blocks; ++i) {
    add_ring(problem, {BlockId{i}, outside_block});
    add_ring(problem, {BlockId{i}, body});
  }
  const EdgeId outline = add_ring(problem, {body, outside_block});
  problem.edges[outline].rule = Rule::must_exist;
  std::mt19937 random(seed);
  problem.pieces.resize(clauses);
  for (auto& piece : problem.pieces) {
    for (int i = 0; i < 3; ++i) piece.candidates.push_back({EdgeId{random() % (2 * blocks)}});
  }
  return problem;
}

search::Options varied_options(unsigned seed) {
  search::Options options{.connected = (seed & 1U) != 0, .manifold = (seed & 2U) != 0};
  if ((seed & 4U) != 0) options.assumptions.push_back({BlockId{2}, seed % 3 == 0});
  return options;
}

std::vector<Assignment> brute_force(const DecisionProblem& problem,
                                    const search::Options& options) {
  std::vector<Assignment> solutions;
  Assignment tried(problem.block_count());
  const auto holds = [&](const search::Choice& choice) {
    return tried.is_solid(choice.block) == choice.solid;
  };
  for (std::uint64_t& bits = tried.words()[0]; bits >> problem.block_count() == 0; bits += 2) {
    if (!search::is_solution(problem, tried)) continue;
    if (options.connected && !search::is_connected(problem, tried)) continue;
    if (options.manifold && !search::is_manifold(problem, tried)) continue;
    if (std::ranges::all_of(options.assumptions, holds)) solutions.push_back(tried);
  }
  return solutions;
}

std::vector<Assignment> list(const DecisionProblem& problem, const search::Options& options) {
  std::vector<Assignment> all;
  for (const Assignment& solution : search::Solutions(problem, options)) all.push_back(solution);
  return all;
}

std::vector<Assignment> sorted(std::vector<Assignment> assignments) {
  std::ranges::sort(assignments);
  return assignments;
}

Budget cancelled_budget() {
  std::stop_source source;
  source.request_stop();
  return {.stop = source.get_token()};
}

}  // namespace wm::test
