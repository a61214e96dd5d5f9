#pragma once
/// \file
/// A sheet: the lines of a DXF or SVG file as they lie on the paper, before views are found.

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "wm/drawing.hpp"

namespace wm::io {

/// What the style of a line says about it.
enum class LineKind {
  visible,       ///< A continuous line.
  hidden,        ///< A dashed line.
  unstated,      ///< An edge that may be either.
  centre,        ///< A chain line: an axis or a pitch circle.
  construction,  ///< No part of any view.
};

using Straight = wm::Straight;  ///< The geometry of a straight line.
using Shape = PlaneCurve;       ///< The geometry of any line.

/// One straight or curved line on a sheet.
struct Mark {
  Shape shape;                        ///< In sheet coordinates; y points up.
  LineKind kind = LineKind::visible;  ///< From its linetype. interpret() also asks its layer.
  std::string layer;                  ///< Its DXF layer, or its SVG groups joined by `/`.
  std::string linetype;               ///< The name of its DXF linetype, or its SVG dash array.
  std::string pen;                    ///< Its colour and width, in any form that can be compared.
  std::string source;                 ///< As Line::source.
  bool switched_off = false;          ///< Whether its layer is off, though not frozen.
};

/// A piece of text on a sheet.
struct Label {
  Vec2 point = Vec2::Zero();  ///< Where it is anchored.
  double height = 0;          ///< Of its letters.
  std::string text;           ///< In UTF-8.
};

/// Things of one kind that belong to no view.
struct SetAside {
  std::string what;         ///< What they are: `dimensions`, `frame and title block`, ...
  std::size_t count = 0;    ///< How many entities or lines.
  std::vector<Mark> marks;  ///< Their lines, where they have any that show.
};

/// Everything on a sheet, with blocks expanded and transforms applied.
struct Sheet {
  std::string file;                 ///< Where it came from, for messages. May be empty.
  std::vector<Mark> marks;          ///< The lines that may belong to views.
  std::vector<Hatch> hatches;       ///< The outlines of hatched regions.
  std::vector<Label> labels;        ///< Its text.
  std::vector<SetAside> set_aside;  ///< What the file itself marks as no part of a view.
  Unit unit = Unit::unknown;        ///< Of its coordinates.
};

}  // namespace wm::io
