#include "wm/geometry.hpp"

#include <array>
#include <utility>

namespace wm {
namespace {

constexpr std::array<std::pair<Unit, std::string_view>, 6> unit_symbols{{{Unit::micrometre, "um"},
                                                                         {Unit::millimetre, "mm"},
                                                                         {Unit::centimetre, "cm"},
                                                                         {Unit::metre, "m"},
                                                                         {Unit::inch, "in"},
                                                                         {Unit::foot, "ft"}}};

}  // namespace

std::optional<Frame> standard_frame(std::string_view name) {
  if (name == "front") return Frame{{1, 0, 0}, {0, 0, 1}};
  if (name == "back") return Frame{{-1, 0, 0}, {0, 0, 1}};
  if (name == "top") return Frame{{1, 0, 0}, {0, 1, 0}};
  if (name == "bottom") return Frame{{1, 0, 0}, {0, -1, 0}};
  if (name == "right") return Frame{{0, 1, 0}, {0, 0, 1}};
  if (name == "left") return Frame{{0, -1, 0}, {0, 0, 1}};
  return std::nullopt;
}

std::string_view symbol(Unit unit) {
  for (const auto& [known, text] : unit_symbols) {
    if (known == unit) return text;
  }
  return "";
}

std::optional<Unit> unit_from_symbol(std::string_view text) {
  for (const auto& [unit, known] : unit_symbols) {
    if (known == text) return unit;
  }
  return std::nullopt;
}

}  // namespace wm
