#pragma once
// Where a section shows material.

#include <vector>

#include "turned/stroke.hpp"

namespace wm::cad::turned {

class Hatching {
public:
  Hatching() = default;
  /// `drawn` are the lines of the view.
  Hatching(const std::vector<Hatch>& hatches, const Strokes& drawn, Tolerance tolerance);

  [[nodiscard]] bool empty() const { return box_.isEmpty(); }
  [[nodiscard]] const Box2& box() const { return box_; }
  [[nodiscard]] bool covers(const Vec2& point) const;
  /// Whether it lies on just one side of the stroke, so that the cutting plane made the stroke.
  [[nodiscard]] bool borders(const Stroke& stroke) const;

private:
  struct LooseLine {
    Stroke stroke;
    double spacing = 0;
  };

  std::vector<Strokes> outlines_;
  std::vector<LooseLine> loose_lines_;
  Strokes drawn_;
  Box2 box_;
  Tolerance tolerance_ = 0;
};

}  // namespace wm::cad::turned
