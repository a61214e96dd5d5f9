// Each triangle is cut where others meet it. A piece is boundary if the winding number is zero on
// just one side of it.

#include <algorithm>

#include "formats/model/mending.hpp"
#include "wm/detail/core/box_tree.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

using wm::detail::Index;
using ConvexPiece = std::vector<Vec3>;

// Pairs of a piece and a triangle that may be compared.
constexpr std::size_t most_union_steps = 400'000'000;

class BodyUnion {
public:
  BodyUnion(const Mesh& mesh, Tolerance tolerance) : tolerance_(tolerance) {
    for (const auto& [a, b, c] : mesh.triangles) {
      const ConvexPiece corners{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]};
      const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
      if (normal.isZero(0)) continue;
      triangles_.push_back(corners);
      planes_.push_back({normal, normal.dot(corners[0])});
      boxes_.push_back(wm::detail::box_around(corners[0], corners[1], tolerance)
                           .extend(wm::detail::box_around(corners[2], corners[2], tolerance)));
    }
    tree_ = wm::detail::BoxTree(boxes_);
  }

  // None if every triangle is boundary already.
  std::optional<Mesh> unite() {
    Mesh united;
    std::array<double, 3> areas{};  // Turned, left out, and as they were.
    for (Index t = 0; t < triangles_.size(); ++t) {
      for (ConvexPiece& piece : pieces_of(t)) {
        const int sense = sense_of(piece, t);
        if (sense < 0) std::ranges::reverse(piece);
        for (std::size_t i = 2; i < piece.size(); ++i) {
          const double area = (piece[i - 1] - piece[0]).cross(piece[i] - piece[0]).norm();
          if (area > sliver_ * boxes_[t].diagonal().norm())
            areas[sense < 0 ? 0 : sense == 0 ? 1 : 2] += area;
          if (sense == 0) continue;
          united.triangles.push_back({united.vertices.add(piece[0]),
                                      united.vertices.add(piece[i - 1]),
                                      united.vertices.add(piece[i])});
        }
      }
    }
    if ((areas[1] == 0 && (areas[0] == 0 || areas[2] == 0)) || united.triangles.empty())
      return std::nullopt;
    return united;
  }

private:
  void step() {
    if (++steps_ > most_union_steps)
      throw UnsupportedError("", "", "its bodies overlap too intricately to be united");
  }

  [[nodiscard]] int side_of(double distance) const {
    return distance > tolerance_ ? 1 : distance < -tolerance_ ? -1 : 0;
  }

  // The parts behind and in front of a plane, and the points that lie in it.
  [[nodiscard]] std::array<ConvexPiece, 3> split(const ConvexPiece& piece,
                                                 const Plane& plane) const {
    std::array<ConvexPiece, 3> parts;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Vec3& next = piece[(i + 1) % piece.size()];
      const double here = plane.distance(piece[i]);
      const double there = plane.distance(next);
      if (side_of(here) <= 0) parts[0].push_back(piece[i]);
      if (side_of(here) >= 0) parts[1].push_back(piece[i]);
      if (side_of(here) == 0) parts[2].push_back(piece[i]);
      if (side_of(here) * side_of(there) >= 0) continue;
      for (ConvexPiece& part : parts)
        part.emplace_back(piece[i] + here / (here - there) * (next - piece[i]));
    }
    return parts;
  }

  // A triangle in the same plane is bounded by others that leave it, so only those cut.
  std::vector<ConvexPiece> pieces_of(Index t) {
    std::vector<ConvexPiece> pieces{triangles_[t]};
    tree_.overlapping(boxes_[t], [&](Index other) {
      step();
      const ConvexPiece trace = split(triangles_[other], planes_[t])[2];
      if (trace.size() != 2 || (trace[1] - trace[0]).norm() <= tolerance_) return;
      const Vec3 along = (trace[1] - trace[0]).normalized();
      const Vec3 normal = along.cross(planes_[t].normal).normalized();
      for (std::size_t i = 0, count = pieces.size(); i < count; ++i) {
        step();
        auto [behind, before, chord] = split(pieces[i], {normal, normal.dot(trace[0])});
        if (behind.size() == chord.size() || before.size() == chord.size() || chord.size() < 2)
          continue;
        const auto [low, high] = std::minmax({along.dot(chord.front()), along.dot(chord.back())});
        if (std::min(high, along.dot(trace[1])) - std::max(low, along.dot(trace[0])) <= tolerance_)
          continue;
        pieces[i] = std::move(behind);
        pieces.push_back(std::move(before));
      }
    });
    return pieces;
  }

  // 1 if the piece is boundary as it faces, -1 if turned, 0 if it is none or an earlier one's.
  int sense_of(const ConvexPiece& piece, Index t) {
    // Weights without a common measure keep the ray off the edges of a regular mesh.
    Vec3 point = Vec3::Zero();
    double total = 0;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const double weight = std::log(std::numbers::pi + static_cast<double>(i));
      point += weight * piece[i];
      total += weight;
    }
    point /= total;
    Eigen::Index axis = 0;
    planes_[t].normal.cwiseAbs().maxCoeff(&axis);
    Box3 ray = wm::detail::box_around(point, point);
    ray.max()[axis] = INFINITY;
    int beyond = 0;
    int here = 0;
    Index owner = t;
    tree_.overlapping(ray, [&](Index other) {
      step();
      const int way = planes_[other].normal[axis] > 0 ? 1 : -1;
      for (std::size_t k = 0; k < 3 && other != t; ++k) {
        const ConvexPiece& corners = triangles_[other];
        if (way * (corners[k] - point).cross(corners[(k + 1) % 3] - point)[axis] <= 0) return;
      }
      const double distance = planes_[other].distance(point);
      if (other == t || side_of(distance) == 0) {
        here += way;
        owner = std::min(owner, other);
      } else if (distance * way < 0) {
        beyond += way;
      }
    });
    if (owner != t || (beyond == 0) == (beyond + here == 0)) return 0;
    return (beyond == 0) == (planes_[t].normal[axis] > 0) ? 1 : -1;
  }

  Tolerance tolerance_;
  double sliver_ = 8 * tolerance_;  // The side of a narrower piece is in doubt.
  std::vector<ConvexPiece> triangles_;
  std::vector<Plane> planes_;
  std::vector<Box3> boxes_;
  wm::detail::BoxTree tree_;
  std::size_t steps_ = 0;
};

}  // namespace

Mesh unite_bodies(const Mesh& mesh, Tolerance tolerance, std::vector<std::string>& notes) {
  std::optional<Mesh> united = BodyUnion(mesh, tolerance).unite();
  if (!united) return mesh;
  notes.emplace_back(
      "The bodies in the file overlap, touch or face opposite ways, and were united.");
  return std::move(*united);
}

}  // namespace wm::io::detail
