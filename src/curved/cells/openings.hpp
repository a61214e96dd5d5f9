#pragma once
// Where a view may look into, or through, empty space.

#include <cstdint>
#include <vector>

#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// What a view suggests of a sight line, from the least to the most empty.
enum class Outlook : std::uint8_t {
  material,  ///< It meets a face of the part.
  opening,   ///< It may run into a pocket or a hole.
  outside,   ///< It passes the part by.
};

/// The regions between the visible lines of a view, on a raster. One that borders on the outside,
/// or that has another within it, shows material. Any other may be the mouth of a pocket or a hole.
/// So may whatever a section leaves unhatched.
class Openings {
public:
  /// Lines closer than `width` count as one. The view must outlive this.
  Openings(const Sketch& view, double width, bool with_hidden_lines = false);

  [[nodiscard]] Outlook at(const Vec3& point) const;
  /// Lets each opening reach to its lines, however wide they were drawn.
  void widen();
  /// A number for the region in which a point appears; `no_index` on a line or beyond the raster.
  [[nodiscard]] Index region_at(const Vec3& point) const;
  /// Around the view's lines.
  [[nodiscard]] const Box2& box() const { return box_; }

private:
  [[nodiscard]] Eigen::Array2i pixel_of(const Vec2& point) const;
  [[nodiscard]] std::optional<std::size_t> position_of(const Vec3& point) const;
  void draw(const SpaceCurve& curve, int radius);
  void label();

  const Sketch& view_;
  Box2 box_{Vec2::Zero()};
  Vec2 corner_ = Vec2::Zero();
  double step_ = 1;
  int columns_ = 0;
  Index thickest_ = 0;  // In pixels: the ink of two lines that count as one.
  std::vector<std::uint8_t> inked_;
  std::vector<Outlook> outlooks_;
  std::vector<Index> regions_;
};

}  // namespace wm::detail::curved
