#pragma once
// The scale and the unit that agree best with the figures.

#include <string>
#include <vector>

#include "sheet/figures/remarks.hpp"
#include "sheet/figures/ties.hpp"

namespace wm::io::detail::figures {

/// What is known of a sheet before its figures are compared with its views.
struct ScaleHints {
  Remarks remarks;
  Unit sheet_unit = Unit::unknown;
  bool printed = false;      ///< Whether it is a page, whose unit says nothing of the part's.
  bool paper_sized = false;  ///< Whether it is one, or is drawn as large as one.
  std::optional<double> given_scale;
  std::optional<Unit> given_unit;
};

struct Scale {
  double ratio = 1;                  ///< A length on the sheet over its true length.
  Unit figure_unit = Unit::unknown;  ///< Of the figures that name none.
  Unit sheet_unit = Unit::unknown;
  Unit unit = Unit::unknown;  ///< Of the drawing at its true size.
  std::string note;           ///< Where it comes from; empty if the sheet is silent.
  std::string warning;        ///< If it is in doubt.

  /// A length of the figures, or one in its `own` unit, in the sheet's coordinates.
  [[nodiscard]] double on_sheet(double length, Unit own = Unit::unknown) const;
  /// The same in the drawing's.
  [[nodiscard]] double in_drawing(double length, Unit own = Unit::unknown) const;
  /// The length on the sheet of the drawing's unit.
  [[nodiscard]] double drawn_unit() const { return on_sheet(1) / in_drawing(1); }
};

/// Lengths on the sheet are good to `noise`.
[[nodiscard]] Scale find_scale(const std::vector<Claim>& claims, const ScaleHints& hints,
                               double noise);

/// The tie that the claim fits best at this scale, allowing for its rounding; null if none does.
[[nodiscard]] const Tie* agreeing_tie(const Claim& claim, const Scale& scale, double noise);

}  // namespace wm::io::detail::figures
