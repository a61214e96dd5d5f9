#pragma once
// From the shapes that a STEP file holds to the solid that they stand for.

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "kernel/kernel.hpp"
#include "wm/cad/solid.hpp"

namespace wm::cad::detail {

/// The solids, with those that closed shells bound, united where they overlap or share faces.
/// Other faces are left out. Each of these adds a note.
/// \throws InputError, without a file, if the faces that are left are a body with a hole.
[[nodiscard]] TopoDS_Shape united_bodies(const TopoDS_Shape& shape, const Progress& progress,
                                         std::vector<std::string>& notes);

/// parse_step(), with those notes.
[[nodiscard]] Solid parse_mended_step(std::string_view bytes, const std::string& file,
                                      const Budget& budget, std::vector<std::string>& notes);

/// Whether a reader that mends nothing finds valid solids in the file, and no other faces.
[[nodiscard]] bool reads_back(std::string_view bytes, const TopoDS_Shape& written);

/// Whether that reader finds each of some faces valid, when they are written without their solid.
[[nodiscard]] bool faces_read_back(const std::vector<TopoDS_Face>& faces, Unit unit);

/// The STEP file of any shape, without names.
[[nodiscard]] std::string format_bare_step(const TopoDS_Shape& shape, Unit unit);

}  // namespace wm::cad::detail
