#include "wm/io/reading.hpp"

namespace wm::io {

Reading choose_reading(const Interpretation& interpretation, const Solvable& solvable) {
  const std::vector<Reading>& readings = interpretation.readings;
  if (readings.empty()) throw InputError(interpretation.sheet.file, "", "there is no reading");
  if (readings.size() == 1) return readings.front();
  for (const Reading& reading : readings) {
    try {
      if (!solvable(reading.drawing)) continue;
    } catch (const GeometryError&) {
      continue;
    }
    Reading chosen = reading;
    if (&reading != &readings.front()) {
      chosen.notes.push_back("The likeliest reading (" + readings.front().summary +
                             ") has no solution, so another was taken (" + reading.summary + ").");
    }
    return chosen;
  }
  return readings.front();
}

}  // namespace wm::io
