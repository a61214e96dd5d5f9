#pragma once
/// \file
/// A sheet: the lines of a DXF, SVG or PDF file as they lie on the paper, before views are found.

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
  double width = 0;                   ///< Of its pen, in sheet coordinates; 0 if none is stated.
  bool filled = false;                ///< Whether it is no stroke, but the outline of a fill.
};

/// A piece of text on a sheet.
struct Label {
  Vec2 point = Vec2::Zero();       ///< Where its baseline starts.
  double height = 0;               ///< Of its capital letters.
  std::string text;                ///< In UTF-8.
  Vec2 direction = Vec2::UnitX();  ///< The unit vector along which it reads.
  double width = 0;                ///< The length of its baseline; estimated if the file has none.
};

/// What a dimension measures.
enum class DimensionKind {
  length,    ///< The distance between its two points, along its direction.
  diameter,  ///< Its two points lie opposite each other on a circle.
  radius,    ///< Its first point is a centre, and its second lies on the arc.
};

/// A dimension that the file states as such, and not only as lines and text.
struct DimensionMark {
  DimensionKind kind = DimensionKind::length;  ///< What it measures.
  Vec2 from = Vec2::Zero();                    ///< The first point that it measures.
  Vec2 to = Vec2::Zero();                      ///< The second.
  Vec2 direction = Vec2::UnitX();              ///< The unit vector along which it measures.
  Label label;                                 ///< Its text, as the sheet shows it.
  std::string source;                          ///< As Line::source.
};

/// Things of one kind that belong to no view.
struct SetAside {
  std::string what;         ///< What they are: `dimensions`, `frame and title block`, ...
  std::size_t count = 0;    ///< How many entities or lines.
  std::vector<Mark> marks;  ///< Their lines, where they have any that show.
};

/// Everything on a sheet, with blocks expanded and transforms applied.
struct Sheet {
  std::string file;                       ///< Where it came from, for messages. May be empty.
  std::vector<Mark> marks;                ///< The lines that may belong to views.
  std::vector<Hatch> hatches;             ///< The outlines of hatched regions.
  std::vector<Label> labels;              ///< Its text.
  std::vector<SetAside> set_aside;        ///< What the file itself marks as no part of a view.
  Unit unit = Unit::unknown;              ///< Of its coordinates.
  std::vector<DimensionMark> dimensions;  ///< Their lines are in `set_aside`.
  /// The edges of the page, if the sheet is a printed one. Its coordinates are then lengths on
  /// paper, and say nothing of the unit that the part was designed in.
  Box2 paper;
  /// Where the file draws in three dimensions: its views, which need not be found or aligned.
  /// There are then no `marks`.
  std::vector<View> views;
  std::vector<std::string> notes;     ///< Sentences on the file, such as damage that was mended.
  std::vector<std::string> warnings;  ///< Sentences on what the file shows and was not read.
};

}  // namespace wm::io
