#include "curved/cells/sight_line.hpp"

#include <cmath>
#include <limits>

namespace wm::detail::curved {

SightLine::SightLine(const CellComplex& complex, const Sketch& sketch, const Vec3& point,
                     const Vec3& tangent, double farthest)
    : complex_(complex), sight_(sketch.sight()), offset_(1.5 * sketch.scale().reach) {
  foot_ = across(point, sight_) + offset_ * sight_.cross(tangent).normalized();
  const CuttingPlane* plane = sketch.scope().cutting_plane_at(point);
  entries_ = complex.grid.along(
      foot_, sight_,
      {farthest, plane != nullptr ? plane->depth : std::numeric_limits<double>::max()});
}

// Beside the edge, the line meets the edge's own surfaces early, but stays close to them.
bool SightLine::has_arrived(const Grid::Entry& entry, const CellEdge& edge, double depth) const {
  if (entry.depth <= depth + offset_) return true;
  if (std::ranges::find(edge.ring, entry.surface, &CellSpoke::surface) == edge.ring.end())
    return false;
  const Vec3 halfway = foot_ + (entry.depth + depth) / 2 * sight_;
  return std::abs(complex_.grid.surfaces()[entry.surface].distance(halfway)) <= 2 * offset_;
}

std::vector<BlockId> SightLine::advance_to(const CellEdge& edge, const Vec3& point) {
  std::vector<BlockId> blocks;
  const double depth = point.dot(sight_);
  for (; next_ < entries_.size() && !has_arrived(entries_[next_], edge, depth); ++next_) {
    const std::optional<Index> cell = complex_.cell_of(entries_[next_].cell);
    if (!cell || std::ranges::find(passed_, complex_.blocks[*cell]) != passed_.end()) continue;
    passed_.push_back(complex_.blocks[*cell]);
    blocks.push_back(passed_.back());
  }
  return blocks;
}

}  // namespace wm::detail::curved
