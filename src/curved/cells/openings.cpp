#include "curved/cells/openings.hpp"

#include <cmath>
#include <map>
#include <set>

namespace wm::detail::curved {
namespace {

// Along the longer side. A hole too small to show is too small to matter.
constexpr int pixels = 400;

}  // namespace

Openings::Openings(const Sketch& view, double width, bool with_hidden_lines) : view_(view) {
  if (!view.marks().empty()) box_.setEmpty();
  for (const Mark& mark : view.marks()) {
    for (const Vec3& point : mark.curve.path(view.scale().slack))
      box_.extend(view.frame().project(point));
  }
  step_ = std::max(box_.sizes().maxCoeff() / pixels, view.scale().slack);
  const int radius = static_cast<int>(std::ceil(width / step_ / 2));
  const Vec2 margin = Vec2::Constant((radius + 2) * step_);
  corner_ = box_.min() - margin;
  const Eigen::Array2i sizes = pixel_of(box_.max() + margin) + 1;
  columns_ = sizes.x();
  thickest_ = 4 * radius + 3;
  inked_.resize(sizes.prod());
  for (const Mark& mark : view.marks()) {
    if (with_hidden_lines || mark.visibility != Visibility::hidden) draw(mark.curve, radius);
  }
  label();
}

Eigen::Array2i Openings::pixel_of(const Vec2& point) const {
  return ((point - corner_) / step_).array().floor().cast<int>();
}

void Openings::draw(const SpaceCurve& curve, int radius) {
  const int count = 1 + static_cast<int>(2 * curve.length() / step_);
  for (int i = 0; i <= count; ++i) {
    const Eigen::Array2i centre =
        pixel_of(view_.frame().project(curve.at_share(static_cast<double>(i) / count)));
    for (int y = centre.y() - radius; y <= centre.y() + radius; ++y) {
      for (int x = centre.x() - radius; x <= centre.x() + radius; ++x) inked_[y * columns_ + x] = 1;
    }
  }
}

// Ink hangs together at the corners of pixels, and blank paper only along their sides.
void Openings::label() {
  const auto count = static_cast<Index>(inked_.size());
  DisjointSets sets(count);
  for (Index i = 0; i + columns_ + 1 < count; ++i) {
    for (const Index next : {i + 1, i + columns_}) {
      if (inked_[i] == inked_[next]) sets.join(i, next);
    }
    if (inked_[i] + inked_[i + columns_ + 1] == 2) sets.join(i, i + columns_ + 1);
    if (inked_[i + 1] + inked_[i + columns_] == 2) sets.join(i + 1, i + columns_);
  }
  // For each region, the figures of ink at it. A line's width from the outside is still beside it.
  const Index outside = sets.find(0);
  std::map<Index, std::set<Index>> figures;
  std::set<Index> material;
  for (const Index stride : {Index{1}, static_cast<Index>(columns_)}) {
    for (Index i = 0; i + stride < count; ++i) {
      if (inked_[i] == inked_[i + stride]) continue;
      const bool enters = inked_[i] == 0;
      figures[sets.find(enters ? i : i + stride)].insert(sets.find(enters ? i + stride : i));
    }
    for (Index i = 0; i + stride < count; ++i) {
      if (inked_[i] != 0 || inked_[i + stride] == 0) continue;
      Index beyond = i + stride;
      while (beyond + stride < count && inked_[beyond] != 0) beyond += stride;
      if (beyond - i > thickest_ * stride) continue;
      if (sets.find(i) == outside) material.insert(sets.find(beyond));
      if (sets.find(beyond) == outside) material.insert(sets.find(i));
    }
  }
  outlooks_.resize(count, Outlook::material);
  for (Index i = 0; i < count; ++i) {
    const Index region = sets.find(i);
    regions_.push_back(inked_[i] == 0 ? region : no_index);
    if (inked_[i] == 0 && !material.contains(region) && figures[region].size() < 2)
      outlooks_[i] = Outlook::opening;
    if (region == outside) outlooks_[i] = Outlook::outside;
  }
}

void Openings::widen() {
  std::ranges::fill(inked_, 0);
  for (const Mark& mark : view_.marks()) {
    if (mark.visibility != Visibility::hidden) draw(mark.curve, 0);
  }
  // A small hole beside the outline is no part of it.
  constexpr double widest_hole = 0.1;  // Its radius, for the size.
  const Openings narrow(view_, 0);
  std::set<Index> holes;
  for (const Mark& mark : view_.marks()) {
    const SpaceCurve& circle = mark.curve;
    if (circle.is_circle() && circle.is_closed(view_.scale().reach) &&
        circle.a().norm() <= widest_hole * view_.scale().size &&
        narrow.at(circle.origin()) == Outlook::opening && region_at(circle.origin()) != no_index)
      holes.insert(region_at(circle.origin()));
  }
  std::vector<int> pending;
  for (int i = 0; i < std::ssize(outlooks_); ++i) {
    if (holes.contains(regions_[i])) outlooks_[i] = Outlook::opening;
    if (outlooks_[i] == Outlook::opening) pending.push_back(i);
  }
  while (!pending.empty()) {
    const int pixel = pending.back();
    pending.pop_back();
    for (const int next : {pixel - columns_, pixel - 1, pixel + 1, pixel + columns_}) {
      if (next < 0 || next >= std::ssize(inked_) || inked_[next] != 0 ||
          regions_[next] != no_index || outlooks_[next] == Outlook::opening)
        continue;
      outlooks_[next] = Outlook::opening;
      pending.push_back(next);
    }
  }
}

Outlook Openings::at(const Vec3& point) const {
  const Scope& scope = view_.scope();
  if (!scope.frames(point)) return Outlook::material;
  if (scope.cutting_plane_at(point) != nullptr)
    return scope.is_hatched_at(point).value_or(true) ? Outlook::material : Outlook::opening;
  const std::optional<std::size_t> position = position_of(point);
  return position ? outlooks_[*position] : Outlook::outside;
}

Index Openings::region_at(const Vec3& point) const {
  const std::optional<std::size_t> position = position_of(point);
  return position ? regions_[*position] : no_index;
}

std::optional<std::size_t> Openings::position_of(const Vec3& point) const {
  const Eigen::Array2i pixel = pixel_of(view_.frame().project(point));
  const int position = pixel.y() * columns_ + pixel.x();
  if (pixel.minCoeff() < 0 || pixel.x() >= columns_ || position >= std::ssize(outlooks_))
    return std::nullopt;
  return position;
}

}  // namespace wm::detail::curved
