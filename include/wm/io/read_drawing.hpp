#pragma once
/// \file
/// Reading drawings: JSON, DXF (text or binary), SVG, PDF, and CSV or TSV tables. The format is
/// told from the content. Every function throws InputError, with file and place, for input that
/// cannot be read, and UnsupportedError for other formats and for input past ReadOptions::limits.

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "wm/drawing.hpp"
#include "wm/io/read_options.hpp"
#include "wm/io/reading.hpp"

namespace wm::io {

/// The drawing in a file: `choose_reading(interpret_file(path, options), options.budget).drawing`.
[[nodiscard]] Drawing read_drawing(const std::filesystem::path& path,
                                   const ReadOptions& options = {});

/// Every plausible reading of a file, with what was set aside and notes for the user.
[[nodiscard]] Interpretation interpret_file(const std::filesystem::path& path,
                                            const ReadOptions& options = {});

/// The same for the content of a file; `file` names it in messages.
[[nodiscard]] Interpretation interpret_bytes(std::string_view bytes, const std::string& file,
                                             const ReadOptions& options = {});

/// A file that holds one view, or one of a view's two tables.
struct ViewFile {
  std::filesystem::path path;  ///< A DXF, SVG or PDF file, or a table.
  std::string view;  ///< A standard name, or `side` for right or left; if empty, view_named_by().
};

/// The readings of a drawing that has a file for each view.
[[nodiscard]] Interpretation interpret_files(std::span<const ViewFile> files,
                                             const ReadOptions& options = {});

/// The view that a word in the file's name stands for: `top` for `bracket_top.dxf`.
[[nodiscard]] std::optional<std::string> view_named_by(const std::filesystem::path& path);

/// The lines of a DXF, SVG or PDF file, before views are found; interpret() goes on from here.
[[nodiscard]] Sheet read_sheet(const std::filesystem::path& path, const ReadOptions& options = {});

/// How many pages a PDF file has; ReadOptions::page picks one. Any other file has 1, and so has a
/// pipe, since to look into it would use it up.
[[nodiscard]] std::size_t page_count(const std::filesystem::path& path,
                                     const ReadOptions& options = {});

/// The files of one drawing.
struct FileGroup {
  std::string name;             ///< `bracket` for `bracket_top.dxf`. May be empty.
  std::vector<ViewFile> files;  ///< One file with the whole drawing, or one for each view.
};

/// Sorts files into drawings, in their order. Those whose names differ only in a view's name, such
/// as `a_front.dxf` and `a_top.dxf`, are one, unless all of these views look along one axis.
[[nodiscard]] std::vector<FileGroup> group_view_files(std::span<const std::filesystem::path> paths);

/// What is left of a view's file name without the view: `bracket` for `bracket_top.dxf`.
[[nodiscard]] std::string name_without_view(const std::filesystem::path& path);

}  // namespace wm::io
