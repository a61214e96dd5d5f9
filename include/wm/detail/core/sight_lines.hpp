#pragma once

#include <vector>

#include "wm/detail/core/polygons.hpp"

namespace wm::detail {

/// Finds the faces on a sight line through a point of a drawn line. Such a sight line runs along
/// edges and faces all the time, so it is taken twice, just left and just right of the drawn line.
class SightLines {
public:
  struct Hit {
    Index face;
    double depth;  ///< Greater is nearer the viewer.
    bool facing;   ///< Whether the viewer sees the side that the normal points to.
    bool left;     ///< Whether the left one of the two sight lines passes through the face.
  };

  /// A side lies on the drawn line if both its ends appear within `tolerance` of it.
  SightLines(const Polygons& polygons, const Frame& frame, Tolerance tolerance);

  /// Where a vertex appears, and its depth.
  [[nodiscard]] const Vec3& image(Index vertex) const { return images_[vertex]; }

  /// The depth of the line through two vertices, where it appears level with `point` along the unit
  /// vector `direction`.
  [[nodiscard]] double depth(Index from, Index to, const Vec2& point, const Vec2& direction) const;

  /// The faces at `point`, on a drawn line with the unit vector `direction`, that are nearer the
  /// viewer than `behind`. In no particular order; valid until the next call.
  std::vector<Hit>& cast(const Vec2& point, const Vec2& direction, double behind);

private:
  /// The offset to the left of the drawn line, and the depth.
  [[nodiscard]] Vec2 crossing(Index from, Index to, const Vec2& point, const Vec2& direction) const;
  void test(Index face, const Vec2& point, const Vec2& direction, double behind);

  const Polygons& polygons_;
  Frame frame_;
  Vec3 toward_viewer_;
  Tolerance tolerance_;
  std::vector<Vec3> images_;
  std::vector<Index> faces_;  ///< Those that are not seen edge on, in the order of `tree_`.
  BoxTree tree_;
  std::vector<Hit> hits_;
};

}  // namespace wm::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/sight_lines.ipp"
#endif
