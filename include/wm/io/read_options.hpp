#pragma once
/// \file
/// Overrides for every guess that reading a drawing makes, and the limits on its input.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/io/file.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io {

/// How views are arranged on a sheet.
enum class Angle {
  first,  ///< The top view lies below the front view, and the left view to its right.
  third,  ///< The top view lies above the front view, and the right view to its right.
};

/// Gives a kind to the lines that have some layer or linetype.
struct KindRule {
  std::string name;                   ///< Of a layer or linetype; `*` matches any run of letters.
  LineKind kind = LineKind::visible;  ///< What those lines are.
};

/// Where a view lies on the sheet.
struct ViewRegion {
  std::string name;  ///< `front`, `back`, `top`, `bottom`, `right` or `left`.
  Box2 region;       ///< In sheet coordinates. The lines wholly inside it are the view.
};

/// Says whether some views draw their hidden lines.
struct HiddenLinesRule {
  std::string view = "*";                           ///< A view's name; `*` matches any letters.
  HiddenLines hidden_lines = HiddenLines::omitted;  ///< What holds for those views.
};

/// Makes a view a full section.
struct SectionRule {
  std::string view;  ///< Its name.
  /// From the side of the part that is nearest to the viewer to the cutting plane, at the part's
  /// true size. When absent, the plane passes through the middle of the part.
  std::optional<double> distance;
};

/// Input past one of these is refused with an UnsupportedError.
struct Limits {
  std::size_t file_bytes = default_file_limit;  ///< The size of one file.
  std::size_t entities = 500'000;               ///< Lines and other entities, blocks expanded.
  std::size_t nesting = 64;                     ///< Blocks within blocks; SVG and JSON likewise.
};

/// How to read a drawing. By default everything is found from the file. Names are compared
/// without regard to case, and `*` in them matches any run of letters.
struct ReadOptions {
  std::optional<Angle> angle;          ///< Read the sheet in this angle only.
  std::optional<Tolerance> tolerance;  ///< In place of the file's own, or of its measured noise.
  std::optional<Unit> unit;            ///< In place of the file's own. Lengths do not change.
  /// What continuous lines mean: Visibility::visible or Visibility::unstated.
  std::optional<Visibility> continuous;
  std::vector<std::string> layers;            ///< If any: read only these, even if they are frozen.
  std::vector<std::string> ignored_layers;    ///< Set these aside.
  std::vector<KindRule> kinds;                ///< The first rule that matches a line holds.
  std::vector<ViewRegion> views;              ///< If any: these are the views, and no others.
  Limits limits;                              ///< On the size of the input.
  Budget budget;                              ///< For trying the readings of a sheet.
  std::vector<HiddenLinesRule> hidden_lines;  ///< The first rule that matches a view holds.
  std::vector<SectionRule> sections;  ///< In place of the cutting planes found for those views.
  std::optional<double> scale;        ///< A length on the sheet over its true length: 0.5 for 1:2.
  std::optional<std::size_t> page;    ///< Of a PDF file, counted from 1; else the first.
  std::optional<double> thickness;    ///< Of a flat part that has one view, at its true size.
};

}  // namespace wm::io
