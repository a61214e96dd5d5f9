// A libFuzzer target. The format is told from the content, so the seeds choose the parser; WM_FUZZ
// names a language that must first be wrapped in a file. Any input must give either an InputError
// or readings that are valid and can be written again.

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "../drawing/pdf_file.hpp"
#include "formats/pdf/truetype.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/io/write_drawing.hpp"

namespace {

std::string page_with(std::string_view content, std::string_view cmap) {
  using wm::test::pdf_stream;
  return wm::test::pdf_page(
      content,
      "/Resources << /Font << /A << /BaseFont /Symbol >> /B << /DescendantFonts [<< /W [1 9 500] "
      ">>] /ToUnicode 5 0 R >> >> "
      "/XObject << /F 6 0 R >> /ExtGState << /G << /LW 2 /ca 0.5 >> >> /Pattern << /P << "
      "/PatternType 1 >> >> /Properties << /L 7 0 R >> >>",
      {pdf_stream(cmap), pdf_stream("0 0 m 90 90 l S", "/Subtype /Form /BBox [0 0 50 50]"),
       "<< /Type /OCG /Name (Hidden) >>"});
}

std::string as_file(std::string_view language, std::string_view bytes) {
  if (language == "content") return page_with(bytes, "");
  if (language == "cmap")
    return page_with("0 0 90 90 re S BT /B 9 Tf 9 9 Td <00010002FFFF> Tj ET", bytes);
  if (language != "css") return std::string(bytes);
  return "<svg width='99mm' viewBox='0 0 99 99' stroke='red' fill='none'><style><![CDATA[" +
         std::string(bytes) +
         "]]></style><g id='a' class='b c'><rect width='30' height='20' data-k='x-y z'/><path "
         "d='M0 40h30v9H0z'/>"
         "<g><circle class='c' r='4' cx='9' cy='9'/><text>8</text></g></g></svg>";
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string language =
      std::getenv("WM_FUZZ") != nullptr ? std::getenv("WM_FUZZ") : "";
  const std::string bytes = as_file(language, {reinterpret_cast<const char*>(data), size});
  if (language == "truetype") {
    (void)wm::io::detail::letters_of_glyphs(bytes);
    return 0;
  }
  const wm::io::ReadOptions options{.limits = {.file_bytes = 1 << 20, .entities = 2000}};
  wm::io::Interpretation interpretation;
  try {
    if (language == "json" && wm::io::is_wireframe(bytes))
      (void)wm::io::parse_wireframe(bytes, "input", options);
    interpretation = wm::io::interpret_bytes(bytes, "input", options);
  } catch (const wm::InputError&) {
    return 0;
  }
  for (const wm::io::Reading& reading : interpretation.readings) wm::validate(reading.drawing);
  (void)wm::io::picture_of(interpretation.readings.at(0));
  (void)wm::io::format_json(interpretation.readings.at(0).drawing);
  return 0;
}
