// A libFuzzer target for model and stage files. Any input must give either an Error or a value that
// is fit for use. It runs in a folder that holds the stages of fixtures/formats.

#include <cstddef>
#include <cstdint>

#include "wm/io/file.hpp"
#include "wm/io/model_file.hpp"
#include "wm/io/stage_file.hpp"

namespace {

void try_model(std::string_view bytes, wm::io::ModelFormat format) {
  wm::Solid solid;
  try {
    solid = wm::io::parse_solid(bytes, format);
  } catch (const wm::Error&) {
    return;
  }
  (void)wm::io::parse_solid(wm::io::format_solid(solid, wm::io::ModelFormat::json),
                            wm::io::ModelFormat::json);
}

void try_stage(std::string_view bytes) {
  try {
    (void)wm::io::format_stage(wm::io::parse_stage(bytes));
    wm::io::write_file("edited.json", bytes);
    (void)wm::io::resume_stages("edited.json");
  } catch (const wm::Error&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  using enum wm::io::ModelFormat;
  for (const auto format : {obj, stl, off, json}) try_model(bytes, format);
  try_stage(bytes);
  return 0;
}
