#pragma once
// From readings at the size of the sheet to readings at the size of the part.

#include <vector>

#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Reads the sheet's dimensions and notes, and applies them to each of its readings: the scale and
/// the unit, threads, exact sizes, the depths of holes and a stated thickness.
/// \throws InputError for a scale or a thickness in the options that is not a positive number, and
/// if the dimensions show that no reading has the views of the part.
void apply_figures(std::vector<Reading>& readings, const Sheet& sheet, const ReadOptions& options);

}  // namespace wm::io::detail
