#include "formats/pdf/truetype.hpp"

namespace wm::io::detail {
namespace {

// Big-endian, and 0 past the end.
unsigned word_at(std::string_view bytes, std::size_t place) {
  if (place + 2 > bytes.size()) return 0;
  return static_cast<unsigned char>(bytes[place]) * 0x100U +
         static_cast<unsigned char>(bytes[place + 1]);
}

// What starts where the 32-bit offset at `place` says.
std::string_view pointed_to(std::string_view bytes, std::size_t place) {
  const std::size_t offset = std::size_t{word_at(bytes, place)} << 16 | word_at(bytes, place + 2);
  return offset < bytes.size() ? bytes.substr(offset) : std::string_view();
}

// Format 4: four arrays give each segment's last code, first code, shift and table of glyphs.
void read_segments(std::string_view table, std::map<unsigned, unsigned>& letters) {
  const std::size_t stride = word_at(table, 6);
  unsigned code = 0;  // It never goes back, which bounds the work.
  for (std::size_t i = 0; i < stride; i += 2) {
    const unsigned first = word_at(table, 16 + stride + i);
    const unsigned shift = word_at(table, 16 + 2 * stride + i);
    const std::size_t pointer = 16 + 3 * stride + i;
    const unsigned offset = word_at(table, pointer);
    for (code = code < first ? first : code; code <= word_at(table, 14 + i); ++code) {
      const unsigned glyph =
          offset == 0 ? code : word_at(table, pointer + offset + 2 * std::size_t{code - first});
      if (offset == 0 || glyph != 0) letters.emplace((glyph + shift) & 0xFFFF, code);
    }
  }
}

}  // namespace

std::map<unsigned, unsigned> letters_of_glyphs(std::string_view font) {
  constexpr unsigned segmented = 4;
  constexpr unsigned macintosh = 1;
  std::string_view maps;
  for (std::size_t entry = 12;
       entry < 12 + 16 * std::size_t{word_at(font, 4)} && entry < font.size(); entry += 16) {
    if (font.substr(entry, 4) == "cmap") maps = pointed_to(font, entry + 8);
  }
  std::map<unsigned, unsigned> letters;
  for (std::size_t entry = 4; entry < 4 + 8 * std::size_t{word_at(maps, 2)}; entry += 8) {
    const std::string_view table = pointed_to(maps, entry + 4);
    if (word_at(maps, entry) == macintosh || word_at(table, 0) != segmented) continue;
    read_segments(table, letters);
    break;
  }
  letters.erase(0);
  return letters;
}

}  // namespace wm::io::detail
