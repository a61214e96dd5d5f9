#include <gtest/gtest.h>

#include "support/fixtures.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::test {
namespace {

// The folder holds the fuzzer's seeds, `every-*`, and the inputs on which it found a fault.
TEST(FuzzFindings, EachIsRefusedOrGivesAValidDrawing) {
  for (const auto& entry : std::filesystem::directory_iterator(fixture("fuzz"))) {
    SCOPED_TRACE(entry.path());
    io::Interpretation interpretation;
    try {
      interpretation = io::interpret_file(entry.path());
    } catch (const InputError& error) {
      EXPECT_EQ(error.file(), entry.path());
      EXPECT_FALSE(entry.path().filename().string().starts_with("every-")) << error.what();
      continue;
    }
    for (const io::Reading& reading : interpretation.readings) {
      EXPECT_NO_THROW(validate(reading.drawing));
      EXPECT_EQ(io::picture_of(reading).find("nan"), std::string::npos);
    }
  }
}

}  // namespace
}  // namespace wm::test
