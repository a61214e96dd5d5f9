#pragma once
/// \file
/// STEP and IGES files. docs/cad.md says what they hold.
///
/// The kernel keeps its settings for these formats in global variables. These functions take turns
/// under one lock, and put back what they change.

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "wm/budget.hpp"
#include "wm/cad/solid.hpp"

namespace wm::cad {

/// A solid, and what a CAD program is to call it.
struct NamedSolid {
  std::string name;  ///< Any text, in UTF-8.
  Solid solid;       ///< The solid.
};

/// A STEP file (AP214) with one product. The numbers are unchanged, and the file states the solid's
/// unit, or millimetres if that is unknown. The same solid always gives the same bytes.
/// \throws OutputError if the solid is empty; GeometryError if the kernel fails.
[[nodiscard]] std::string format_step(const Solid& solid, std::string_view name = "solid");

/// The same with one product for each solid, all in the same coordinates.
/// \throws OutputError if there is none, one is empty, or their units differ.
[[nodiscard]] std::string format_step(std::span<const NamedSolid> solids);

/// An IGES 5.3 file of B-rep solids (entity 186), otherwise like format_step().
[[nodiscard]] std::string format_iges(const Solid& solid, std::string_view name = "solid");

/// Writes format_step() atomically, with the file's stem as the name.
/// \throws OutputError if the file cannot be written.
void write_step(const Solid& solid, const std::filesystem::path& path);

/// Writes format_iges() in the same way.
void write_iges(const Solid& solid, const std::filesystem::path& path);

/// All the solids in the contents of a STEP file, in the file's own unit. `file` names it in
/// messages.
/// \throws InputError, with the line or entity, if the file is damaged or holds no valid solid.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Solid parse_step(std::string_view bytes, const std::string& file = {},
                               const Budget& budget = {});

/// parse_step() for a file.
[[nodiscard]] Solid read_step(const std::filesystem::path& path, const Budget& budget = {});

}  // namespace wm::cad
