#pragma once
// Which dimension line or leader each figure may belong to. This holds for every reading of a
// sheet.

#include <vector>

#include "sheet/figures/ink.hpp"
#include "sheet/figures/labels.hpp"
#include "wm/budget.hpp"

namespace wm::io::detail::figures {

/// A figure and a length that it may state.
struct SpanLink {
  std::size_t figure = 0;
  Straight span;
  double weight = 1;  ///< From 0 to 1: how well the figure stands at its line.
};

/// A figure and the point of a leader that it may belong to.
struct LeaderLink {
  std::size_t figure = 0;
  Vec2 tip = Vec2::Zero();
  double weight = 1;  ///< As SpanLink::weight.
};

struct Links {
  std::vector<Label> labels;  ///< All of the sheet's text, also what was read from strokes.
  std::vector<Figure> figures;
  std::vector<SpanLink> spans;
  std::vector<LeaderLink> leaders;
};

/// From the sheet's own dimensions, and from its text and ink.
[[nodiscard]] Links link_figures(const Sheet& sheet, const Ink& ink, const Budget& budget);

}  // namespace wm::io::detail::figures
