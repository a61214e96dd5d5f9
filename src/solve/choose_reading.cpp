// The released calls that give one reading.

#include "solve/attempts.hpp"
#include "wm/io/read_drawing.hpp"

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
      chosen.notes.push_back(wm::detail::other_reading_note(readings.front(), reading));
    }
    return chosen;
  }
  return readings.front();
}

Reading choose_reading(const Interpretation& interpretation, const Budget& budget) {
  const std::vector<Reading>& readings = interpretation.readings;
  if (readings.empty()) throw InputError(interpretation.sheet.file, "", "there is no reading");
  if (readings.size() == 1) return readings.front();
  try {
    const Outcome outcome = solve(Interpretation{.readings = readings},
                                  {.search = {.budget = budget}, .build_first = false});
    if (outcome.problem().block_count() == 0) budget.check();
    return *outcome.reading();
  } catch (const InputError&) {  // Whoever goes on with this reading is told why it is refused.
    return readings.front();
  } catch (const GeometryError&) {
    return readings.front();
  }
}

Drawing read_drawing(const std::filesystem::path& path, const ReadOptions& options) {
  return choose_reading(interpret_file(path, options), options.budget).drawing;
}

}  // namespace wm::io
