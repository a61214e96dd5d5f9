#pragma once
// Sheets with the habits of real ones, made from a drawing whose answer is known.

#include <bitset>
#include <string>

#include "support/shapes.hpp"
#include "wm/io/sheet.hpp"

namespace wm::test {

/// Everything is drawn with plain lines on one layer, so that only its shape gives it away.
enum Habit : std::size_t {
  first_angle,
  out_of_line,
  noisy,
  separate_dashes,
  framed,
  with_pictorial,
  with_dimensions,
  with_projectors,
  with_centre_lines,
  turned_off_junk,
  far_away,
  habit_count,
};

using Habits = std::bitset<habit_count>;

/// The drawing must have the views front, top and right, in that order, and no curves.
io::Sheet untidy_sheet(const Drawing& drawing, Habits habits, Dice& dice);

/// The four sides of a rectangle.
void add_rectangle(io::Sheet& sheet, const Vec2& low, const Vec2& high,
                   const std::string& layer = "0");

/// A bracket with a rib, a slot, a through hole and a blind pocket; it has one solution.
Drawing bracket();

/// Whether the two have equally many solutions, up to 40, and the first of `a` is among those of
/// `b`.
bool same_solutions(const Drawing& a, const Drawing& b);

}  // namespace wm::test
