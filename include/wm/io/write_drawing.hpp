#pragma once
/// \file
/// Writing drawings so that they read back, and picturing them as they were understood.

#include <filesystem>
#include <span>
#include <string>

#include "wm/correction.hpp"
#include "wm/diagnosis.hpp"
#include "wm/drawing.hpp"
#include "wm/io/reading.hpp"

namespace wm::io {

/// The drawing as JSON, at full precision.
[[nodiscard]] std::string format_json(const Drawing& drawing);

/// The drawing as a DXF sheet (AutoCAD 2000), with a layer for each kind of line.
/// \throws UnsupportedError unless the views have standard frames, each a different one.
[[nodiscard]] std::string format_dxf(const Drawing& drawing, Angle angle = Angle::third);

/// The drawing as an SVG sheet, with a group for each kind of line. Throws as format_dxf().
[[nodiscard]] std::string format_svg(const Drawing& drawing, Angle angle = Angle::third);

/// Writes the file atomically, in the format of its extension: `.json`, `.dxf` or `.svg`.
/// \throws OutputError for any other extension, or if the file cannot be written.
void write_drawing(const Drawing& drawing, const std::filesystem::path& path,
                   Angle angle = Angle::third);

/// A picture of the sheet as it was understood: named views, line kinds, what was set aside, and
/// the faults, numbered from 1 in their order. It is one `<svg>` element with no script and no
/// reference to anything else, fit to be a file or part of an HTML page.
[[nodiscard]] std::string picture_of(const Reading& reading, std::span<const Fault> faults = {});

/// The same for a drawing that has no sheet; its views are laid out in third angle.
[[nodiscard]] std::string picture_of(const Drawing& drawing, std::span<const Fault> faults = {});

/// The picture with the original page beneath it: its edges, all of its lines and text, a colour
/// for each kind of thing that was set aside, and the span of each dimension that was read.
/// `reading` may have no views, for a sheet that was not understood.
[[nodiscard]] std::string picture_of_page(const Sheet& sheet, const Reading& reading,
                                          std::span<const Fault> faults = {},
                                          std::span<const Correction> corrections = {});

}  // namespace wm::io
