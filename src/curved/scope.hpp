#pragma once
// Of which points in space does a view speak, and what does it say where it has no line?

#include <array>
#include <vector>

#include "curved/scale.hpp"
#include "curved/space_curve.hpp"
#include "wm/drawing.hpp"

namespace wm::detail::curved {

/// What a view says of an edge at a point.
enum class Verdict {
  drawn,      ///< It has a line there.
  ruled_out,  ///< There is no edge.
  unseen,     ///< If there is an edge, material hides it.
  unknown,    ///< Nothing: the point is cut away, or beyond the view's border.
};

/// What a view shows, apart from its lines.
class Scope {
public:
  /// Of a complete view.
  Scope() = default;
  Scope(const View& view, const Scale& scale);

  [[nodiscard]] bool is_complete() const { return complete_; }
  [[nodiscard]] bool is_partial() const { return !border_.empty(); }
  [[nodiscard]] bool omits_hidden_lines() const { return omits_hidden_lines_; }
  [[nodiscard]] const std::vector<CuttingPlane>& cutting_planes() const { return cutting_planes_; }

  /// Whether the image of a point is clear of every border, and within the view.
  [[nodiscard]] bool frames(const Vec3& point) const;
  /// The cutting plane that the sight line through a point meets, if there is one.
  [[nodiscard]] const CuttingPlane* cutting_plane_at(const Vec3& point) const;
  /// Whether the view would show an edge there, if nothing hid it.
  [[nodiscard]] bool speaks_of(const Vec3& point) const;
  /// Whether its image is in the box around the view's lines.
  [[nodiscard]] bool is_within_bounds(const Vec3& point) const {
    return box_.contains(frame_.project(point));
  }
  /// Whether the point is plainly beyond the outline, so that no material can be there.
  [[nodiscard]] bool is_beyond_outline(const Vec3& point) const;
  /// The verdict on a point whose image is on no line.
  [[nodiscard]] Verdict without_line(const Vec3& point) const;
  /// Nothing if the view has no hatching, or the image is too near its edge to tell.
  [[nodiscard]] std::optional<bool> is_hatched_at(const Vec3& point) const;

private:
  void add_to_outline(const std::vector<Vec2>& path);
  [[nodiscard]] std::ptrdiff_t strip_of(int axis, double value) const;

  Frame frame_;
  Scale scale_;
  bool complete_ = true;
  bool omits_hidden_lines_ = false;
  bool cut_only_ = false;
  Border border_;
  std::vector<CuttingPlane> cutting_planes_;
  std::vector<std::vector<std::array<Vec2, 2>>> hatches_;  // The sides of each.
  Box2 box_;
  // For each narrow strip across the u axis, how far lines reach along it; likewise for v.
  std::array<std::vector<Range>, 2> strips_;
};

}  // namespace wm::detail::curved
