#pragma once

#include "wm/geometry.hpp"

#include <array>
#include <utility>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

inline constexpr std::array<std::pair<Unit, std::string_view>, 6> unit_symbols{
    {{Unit::micrometre, "um"},
     {Unit::millimetre, "mm"},
     {Unit::centimetre, "cm"},
     {Unit::metre, "m"},
     {Unit::inch, "in"},
     {Unit::foot, "ft"}}};

}  // namespace wm::detail

namespace wm {

WM_INLINE std::optional<Frame> standard_frame(std::string_view name) {
  if (name == "front") return Frame{{1, 0, 0}, {0, 0, 1}};
  if (name == "back") return Frame{{-1, 0, 0}, {0, 0, 1}};
  if (name == "top") return Frame{{1, 0, 0}, {0, 1, 0}};
  if (name == "bottom") return Frame{{1, 0, 0}, {0, -1, 0}};
  if (name == "right") return Frame{{0, 1, 0}, {0, 0, 1}};
  if (name == "left") return Frame{{0, -1, 0}, {0, 0, 1}};
  return std::nullopt;
}

WM_INLINE std::string_view symbol(Unit unit) {
  for (const auto& [known, text] : detail::unit_symbols) {
    if (known == unit) return text;
  }
  return "";
}

WM_INLINE std::optional<Unit> unit_from_symbol(std::string_view text) {
  for (const auto& [unit, known] : detail::unit_symbols) {
    if (known == text) return unit;
  }
  return std::nullopt;
}

}  // namespace wm
