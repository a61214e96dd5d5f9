// Gauss and Newton's method with Cauchy's loss, by reweighting.

#include "curved/refit.hpp"

#include <Eigen/SparseCholesky>
#include <map>

#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

// The first rounds find out which ties hold, and the last make those exact.
constexpr int trial_rounds = 8;
constexpr int exact_rounds = 3;
// Of the tolerance: the allowance of an exact tie. With less, the equations lose their precision.
constexpr double tie_error = 0.02;
// Of the size: the step of the difference quotients.
constexpr double nudge = 1e-8;
// A smaller component of a direction is rounding. Level axes must be exactly so for their seams.
constexpr double least_component = 1e-8;

// Lengths: a shift, two tilts as seen at the edge of the extent, and two changes of size. No
// surface needs them all, and a weak pull towards zero settles the spare ones.
constexpr int move_size = 7;
using Move = Eigen::Matrix<double, move_size, 1>;

class Mover {
public:
  Mover(const Move& move, const Box3& extent)
      : move_(move), pivot_(extent.center()), arm_(extent.diagonal().norm() / 2) {}

  cad::SurfaceShape operator()(const Plane& plane) const {
    const auto [point, normal] =
        placed(pivot_ - plane.distance(pivot_) * plane.normal, plane.normal);
    return Plane{normal, normal.dot(point)};
  }
  cad::SurfaceShape operator()(const cad::Cylinder& cylinder) const {
    const auto [origin, axis] = placed(cylinder.origin, cylinder.axis);
    return cad::Cylinder{origin, axis, cylinder.radius + move_[5]};
  }
  cad::SurfaceShape operator()(const cad::Cone& cone) const {
    // It opens about the middle of its extent, as its apex may be far away.
    const double height = std::max(arm_, (pivot_ - cone.apex).dot(cone.axis));
    const double radius = height * std::tan(cone.half_angle) + move_[5];
    const double angle = cone.half_angle + move_[6] / arm_;
    const auto [middle, axis] = placed(cone.apex + height * cone.axis, cone.axis);
    return cad::Cone{middle - radius / std::tan(angle) * axis, axis, angle};
  }
  cad::SurfaceShape operator()(const cad::Sphere& sphere) const {
    return cad::Sphere{sphere.centre + move_.head<3>(), sphere.radius + move_[5]};
  }
  cad::SurfaceShape operator()(const cad::Torus& torus) const {
    const auto [centre, axis] = placed(torus.centre, torus.axis);
    const double major = torus.major_radius == 0 ? 0 : torus.major_radius + move_[6];
    return cad::Torus{centre, axis, major, torus.minor_radius + move_[5]};
  }

private:
  [[nodiscard]] std::pair<Vec3, Vec3> placed(const Vec3& point, const Vec3& axis) const {
    const Frame frame = frame_of(axis);
    const Vec3 tilted = (axis + (move_[3] * frame.u + move_[4] * frame.v) / arm_).normalized();
    const double height = (point - pivot_).dot(axis);
    return {point + move_.head<3>() + height * (tilted - axis), tilted};
  }

  Move move_;
  Vec3 pivot_;
  double arm_;
};

void level(cad::SurfaceShape& shape, const Box3& extent) {
  const auto levelled = [](const Vec3& way) -> Vec3 {
    return (way.array().abs() < least_component).select(0, way).normalized();
  };
  std::visit(
      [&](auto& surface) {
        if constexpr (requires { surface.normal; }) {
          const Vec3 point = extent.center() - surface.distance(extent.center()) * surface.normal;
          surface.normal = levelled(surface.normal);
          surface.offset = surface.normal.dot(point);
        } else if constexpr (requires { surface.axis; }) {
          surface.axis = levelled(surface.axis);
        }
      },
      shape);
}

class Refit {
public:
  Refit(const Surfaces& surfaces, const Scale& scale)
      : surfaces_(surfaces),
        scale_(scale),
        moves_(Eigen::VectorXd::Zero(place_of(surfaces.size()))) {
    for (const cad::Surface& surface : surfaces) carriers_.push_back(carrier_of(surface, scale));
  }

  [[nodiscard]] Errors errors_of(const Term& term) const {
    return term.errors(carriers_[term.a], carriers_[term.b]);
  }

  // One round; false if it gives no surfaces. With `are_ties_exact`, no tie is taken for an
  // outlier.
  [[nodiscard]] bool improve(const std::vector<Term>& marks, const std::vector<Term>& ties,
                             bool are_ties_exact) {
    nudge_surfaces();
    const double pull = 1 / std::pow(Scale::spline_error * scale_.size + scale_.tolerance, 2);
    blocks_.clear();
    slope_ = pull * moves_;
    for (const Term& mark : marks) add(mark, robust_weight(mark));
    for (const Term& tie : ties)
      add(tie, are_ties_exact ? 1 / std::pow(tie_error * tie.allowance, 2) : robust_weight(tie));
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(moves_.size() + blocks_.size() * Block::SizeAtCompileTime);
    for (int i = 0; i < moves_.size(); ++i) entries.emplace_back(i, i, pull);
    for (const auto& [pair, block] : blocks_) {
      for (int i = 0; i < block.size(); ++i)
        entries.emplace_back(place_of(pair.first) + i % move_size,
                             place_of(pair.second) + i / move_size, block(i));
    }
    Eigen::SparseMatrix<double> matrix(moves_.size(), moves_.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(matrix);
    if (factors.info() != Eigen::Success) return false;
    moves_ -= factors.solve(slope_);
    for (Index i = 0; i < carriers_.size(); ++i) {
      if (carriers_[i].is_free_form()) continue;
      const cad::SurfaceShape shape = shape_of(i, move_of(i));
      if (!is_well_formed(shape)) return false;
      carriers_[i] = Carrier(shape, scale_);
    }
    return true;
  }

  [[nodiscard]] double farthest() const { return moves_.cwiseAbs().maxCoeff(); }

  [[nodiscard]] Surfaces result() const {
    Surfaces moved = surfaces_;
    for (const SurfaceId id : moved.ids()) {
      const Move move = move_of(id.index());
      if (move.norm() < tie_error * scale_.tolerance) continue;
      moved[id].shape = shape_of(id.index(), move);
      level(moved[id].shape, moved[id].extent);
    }
    return moved;
  }

private:
  using Slopes = Eigen::Matrix<double, Errors::RowsAtCompileTime, move_size>;
  using Block = Eigen::Matrix<double, move_size, move_size>;

  static int place_of(Index surface) { return move_size * static_cast<int>(surface); }
  [[nodiscard]] Move move_of(Index surface) const {
    return moves_.segment<move_size>(place_of(surface));
  }

  [[nodiscard]] cad::SurfaceShape shape_of(Index surface, const Move& move) const {
    const cad::Surface& original = surfaces_[SurfaceId{surface}];
    return std::visit(Mover(move, original.extent), original.shape);
  }

  [[nodiscard]] double robust_weight(const Term& term) const {
    return 1 / (term.allowance * term.allowance + errors_of(term).squaredNorm());
  }

  void nudge_surfaces() {
    nudged_.assign(carriers_.size(), {});
    for (Index i = 0; i < carriers_.size(); ++i) {
      for (int k = 0; k < move_size && !carriers_[i].is_free_form(); ++k)
        nudged_[i].emplace_back(shape_of(i, move_of(i) + nudge * scale_.size * Move::Unit(k)),
                                scale_);
    }
  }

  [[nodiscard]] Slopes slopes_of(const Term& term, Index surface, const Errors& errors) const {
    Slopes slopes = Slopes::Zero();
    for (int k = 0; k < std::ssize(nudged_[surface]); ++k) {
      const auto carrier = [&](Index i) -> const Carrier& {
        return i == surface ? nudged_[i][k] : carriers_[i];
      };
      slopes.col(k) =
          (term.errors(carrier(term.a), carrier(term.b)) - errors) / (nudge * scale_.size);
    }
    return slopes;
  }

  void add(const Term& term, double weight) {
    const Errors errors = errors_of(term);
    std::vector<std::pair<Index, Slopes>> own{{term.a, slopes_of(term, term.a, errors)}};
    if (term.b != term.a) own.emplace_back(term.b, slopes_of(term, term.b, errors));
    for (const auto& [row, left] : own) {
      slope_.segment<move_size>(place_of(row)) += weight * left.transpose() * errors;
      for (const auto& [column, right] : own)
        blocks_.try_emplace({row, column}, Block::Zero()).first->second +=
            weight * left.transpose() * right;
    }
  }

  const Surfaces& surfaces_;
  Scale scale_;
  Eigen::VectorXd moves_;
  std::vector<Carrier> carriers_;                    // As moved.
  std::vector<std::vector<Carrier>> nudged_;         // The same, and a little more in each way.
  Eigen::VectorXd slope_;                            // Of the loss.
  std::map<std::pair<Index, Index>, Block> blocks_;  // Of the normal equations.
};

}  // namespace

std::optional<Surfaces> refitted(const Surfaces& surfaces, const std::vector<Term>& marks,
                                 std::vector<Term> ties, const Scale& scale, const Budget& budget) {
  if (marks.empty()) return std::nullopt;
  Refit refit(surfaces, scale);
  for (int round = 0; round < trial_rounds + exact_rounds; ++round) {
    budget.check();
    if (round == trial_rounds)
      std::erase_if(ties,
                    [&](const Term& tie) { return refit.errors_of(tie).norm() > tie.allowance; });
    if (!refit.improve(marks, ties, round >= trial_rounds)) return std::nullopt;
    // A surface that strays so far has left its marks.
    if (refit.farthest() > extent_margin * scale.slack) return std::nullopt;
  }
  return refit.farthest() > scale.tolerance ? std::optional(refit.result()) : std::nullopt;
}

}  // namespace wm::detail::curved
