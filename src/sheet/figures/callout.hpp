#pragma once
// What the text of a dimension or of a hole note says, by ISO 129, ISO 15786 and ASME Y14.5.

#include <optional>
#include <string>
#include <string_view>

#include "sheet/figures/tokens.hpp"

namespace wm::io::detail::figures {

enum class Quantity { length, diameter, radius };

struct ThreadSize {
  std::string designation;
  double major = 0;  ///< In millimetres, whatever the unit of the sheet; 0 for a pipe thread.
  std::optional<double> depth;
};

/// The wider mouth of a hole.
struct Recess {
  Number diameter;
  std::optional<double> depth;  ///< Of a counterbore.
  double angle = 90;            ///< Of a countersink, in degrees.
};

/// Lengths are in the unit of the sheet's figures.
struct Callout {
  Quantity quantity = Quantity::length;
  std::optional<Number> size;  ///< A thread or a recess may come without one.
  Unit unit = Unit::unknown;   ///< If the text names it.
  std::size_t count = 0;       ///< Of equal features; 0 if none is given.
  bool doubtful = false;       ///< Whether the text may well mean something else.
  bool through = false;
  std::optional<double> depth;
  std::optional<ThreadSize> thread;
  std::optional<Recess> counterbore;
  std::optional<Recess> countersink;

  /// Whether it says more of a hole than its diameter.
  [[nodiscard]] bool is_hole_note() const {
    return through || depth || thread || counterbore || countersink;
  }
};

/// Nothing for prose, an angle, a tolerance alone and the like.
[[nodiscard]] std::optional<Callout> parse_callout(std::string_view text);

}  // namespace wm::io::detail::figures
