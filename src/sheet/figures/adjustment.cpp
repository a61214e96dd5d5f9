#include "sheet/figures/adjustment.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "base/marks.hpp"

namespace wm::io::detail::figures {
namespace {

// Conditions that can hold do so after three or four.
constexpr int most_steps = 12;

using Slopes = std::array<double, 8>;

// The miss, and its derivative by each unknown.
double linearise(const Condition& condition, const std::vector<double>& values, Slopes& slopes) {
  const auto value = [&](std::size_t i) { return values[condition.unknowns[i]]; };
  const auto point = [&](std::size_t i) { return Vec2(value(i), value(i + 1)); };
  using enum Condition::Kind;
  if (condition.kind == sum) {
    double total = -condition.constant;
    for (std::size_t i = 0; i < condition.unknowns.size(); ++i) {
      slopes[i] = condition.factors[i];
      total += slopes[i] * value(i);
    }
    return total;
  }
  if (condition.kind == on_circle) {
    const Vec2 out = point(0) - point(2);
    const Vec2 way = out.normalized();
    slopes = {way.x(), way.y(), -way.x(), -way.y(), -1};
    return out.norm() - value(4);
  }
  if (condition.kind == near_circle) {
    const Vec2 out = Vec2(condition.factors[0], condition.factors[1]) - point(0);
    const Vec2 way = out.normalized();
    slopes = {-way.x(), -way.y(), -1};
    return out.norm() - value(2);
  }
  const Vec2 base = point(2) - point(0);
  const Vec2 other = point(6) - point(4);
  const double length = base.norm();
  slopes = {};
  if (length == 0) return 0;
  const Vec2 along = base / length;
  const Vec2 normal = condition.kind == parallel ? left_of(along) : along;
  // The base's far end turns the normal.
  const Vec2 turn = left_of(normal).dot(other) / length * left_of(along);
  slopes = {-turn.x(),   -turn.y(),   turn.x(),   turn.y(),
            -normal.x(), -normal.y(), normal.x(), normal.y()};
  return normal.dot(other);
}

}  // namespace

double Condition::miss(const std::vector<double>& values) const {
  Slopes slopes{};
  return std::abs(linearise(*this, values, slopes));
}

std::vector<double> adjust(const std::vector<Unknown>& unknowns, wm::detail::DisjointSets& equal,
                           const std::vector<Condition>& conditions, double precision) {
  const std::vector<std::vector<Index>> sets = equal.sets();
  const auto size = static_cast<int>(sets.size());
  std::vector<int> columns(unknowns.size());
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(size);
  Eigen::VectorXd means = Eigen::VectorXd::Zero(size);
  Eigen::VectorXd ranges = Eigen::VectorXd::Constant(size, HUGE_VAL);
  for (int column = 0; column < size; ++column) {
    for (const Index i : sets[column]) {
      ranges[column] = std::min(ranges[column], unknowns[i].range);
      columns[i] = column;
      weights[column] += unknowns[i].weight;
      means[column] += unknowns[i].weight * unknowns[i].value;
    }
    means[column] /= weights[column];
  }
  Eigen::VectorXd solution = means;
  std::vector<double> values(unknowns.size());
  const auto spread = [&] {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = solution[columns[i]];
  };
  spread();
  for (int step = 0; step < most_steps && size > 0; ++step) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(sets.size());
    for (int column = 0; column < size; ++column)
      entries.emplace_back(column, column, weights[column]);
    Eigen::VectorXd pull = weights.cwiseProduct(means - solution);
    for (const Condition& condition : conditions) {
      Slopes slopes{};
      const double miss = linearise(condition, values, slopes);
      for (std::size_t a = 0; a < condition.unknowns.size(); ++a) {
        const int row = columns[condition.unknowns[a]];
        pull[row] -= condition.weight * slopes[a] * miss;
        for (std::size_t b = 0; b < condition.unknowns.size(); ++b)
          entries.emplace_back(row, columns[condition.unknowns[b]],
                               condition.weight * slopes[a] * slopes[b]);
      }
    }
    Eigen::SparseMatrix<double> normal(size, size);
    normal.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(normal);
    if (factors.info() != Eigen::Success) break;
    const Eigen::VectorXd move = factors.solve(pull);
    if (!move.allFinite()) break;
    // Conditions that conflict would throw everything near them far off.
    solution = (solution + move).cwiseMax(means - ranges).cwiseMin(means + ranges);
    spread();
    if (move.lpNorm<Eigen::Infinity>() <= precision) break;
  }
  return values;
}

}  // namespace wm::io::detail::figures
