// A libFuzzer target. The format is told from the content, so the seeds choose the parser. Any
// input must give either an InputError or readings that are valid and can be written again.

#include <cstddef>
#include <cstdint>

#include "wm/io/read_drawing.hpp"
#include "wm/io/write_drawing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  wm::io::Interpretation interpretation;
  try {
    interpretation = wm::io::interpret_bytes(bytes, "input", {.limits = {.entities = 2000}});
  } catch (const wm::InputError&) {
    return 0;
  }
  for (const wm::io::Reading& reading : interpretation.readings) wm::validate(reading.drawing);
  (void)wm::io::picture_of(interpretation.readings.at(0));
  (void)wm::io::format_json(interpretation.readings.at(0).drawing);
  return 0;
}
