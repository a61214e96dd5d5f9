#pragma once
// Where text lies, and which pieces of it make one figure.

#include <array>
#include <vector>

#include "sheet/figures/callout.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail::figures {

/// The text of one dimension or hole note.
struct Figure {
  Label label;  ///< Its box holds all of its lines.
  Callout callout;
  double text_height = 0;
};

/// How far the point lies along the label's baseline, and how far above it.
[[nodiscard]] Vec2 in_frame_of(const Label& label, const Vec2& point);
[[nodiscard]] Vec2 middle_of(const Label& label);
[[nodiscard]] std::array<Vec2, 4> corners_of(const Label& label);
/// From the label's box.
[[nodiscard]] double gap_between(const Label& label, const Vec2& point);
[[nodiscard]] double gap_between(const Label& label, const Straight& line);
[[nodiscard]] double gap_between(const Label& label, const Label& other);

/// The labels that have a place and a size, with a width for those that lack one.
[[nodiscard]] std::vector<Label> legible(const std::vector<Label>& labels);

/// Joins the pieces of each note and the two limits of a size, parts figures that ran together, and
/// keeps what reads as a figure.
[[nodiscard]] std::vector<Figure> figures_among(std::vector<Label> labels);

}  // namespace wm::io::detail::figures
