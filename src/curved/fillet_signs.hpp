#pragma once
// What the views say of a fillet. They seldom draw its edges, but must draw its silhouettes.

#include "curved/balls.hpp"
#include "curved/rolling.hpp"

namespace wm::detail::curved {

/// Each overrules those before it.
enum class Sign {
  none,
  shown,     ///< It has a silhouette where a spline is drawn that nothing else explains.
  overhung,  ///< The ball is past the end of one support, so a part of the strip is cut away.
  against,   ///< It has a silhouette where nothing is drawn.
};

/// Its arguments must outlive it.
class FilletSigns {
public:
  FilletSigns(const Proposals& proposals, const Supports& supports, const OpenMarks& open)
      : views_(proposals.views()),
        scale_(proposals.scale()),
        box_(proposals.box()),
        supports_(supports),
        open_(open) {}

  /// At one cross-section of a fillet between two supports.
  [[nodiscard]] Sign sign_of(const cad::Fillet::Station& station, double radius,
                             const std::array<Index, 2>& supports) const;
  /// Whether every view draws the middle of a cross-section, as it would a crease across the strip.
  [[nodiscard]] bool may_end_at(const Roll& roll, double t) const;
  /// The longest step at which may_end_at() misses no crease.
  [[nodiscard]] double crease_step() const;

private:
  [[nodiscard]] Sign sign_in(const Sketch& view, const cad::Fillet::Station& station, double radius,
                             const std::array<Index, 2>& supports) const;

  const std::vector<Sketch>& views_;
  Scale scale_;
  Box3 box_;
  const Supports& supports_;
  const OpenMarks& open_;
};

}  // namespace wm::detail::curved
