#pragma once
/// \file
/// The result of each stage as a file, to look at, edit and go on from. See docs/stages.md.

#include <filesystem>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "wm/io/report.hpp"
#include "wm/stages.hpp"

namespace wm::io {

/// The result of any one stage. The alternatives are in the order in which the stages run.
using StageResult = std::variant<CleanDrawing, VertexSkeleton, PseudoWireframe, VirtualFaces,
                                 VirtualBlocks, DecisionProblem>;

/// Versioned JSON that holds all of `stage`, with one vertex, edge or face to a line.
[[nodiscard]] std::string format_stage(const StageResult& stage);

/// The stage that format_stage() wrote. This checks the form, and indices into the file's own
/// lists; the next stage checks the meaning. `file` names the text in messages.
/// \throws InputError with the place of the first fault.
/// \throws UnsupportedError for a newer version.
[[nodiscard]] StageResult parse_stage(std::string_view text, const std::string& file = {});

/// parse_stage() for a file.
[[nodiscard]] StageResult read_stage(const std::filesystem::path& path);

/// Whether `path` is a file that says that it holds a stage, rather than a drawing or a solid.
[[nodiscard]] bool is_stage_file(const std::filesystem::path& path);

/// Writes `0-drawing`, `1-skeleton`, `2-wireframe`, `3-faces`, `4-blocks` and `5-problem` into
/// `folder`, which is created if need be: each as `.json`, and as `.obj` for a 3D viewer. Files of
/// those names are replaced. Returns the paths that were written.
/// \throws OutputError if a file cannot be written.
std::vector<std::filesystem::path> write_stages(const Stages& stages,
                                                const std::filesystem::path& folder);

/// The picture of any stage of a report as OBJ, in the form that write_stages() gives its own.
[[nodiscard]] std::string format_obj(const Report::Stage& stage);

/// Goes on from one stage file, which may have been edited or renamed. The earlier stages are read
/// from the files that write_stages() put beside it, and the later ones are computed afresh.
/// \throws InputError, naming the file, if a stage is missing or inconsistent.
[[nodiscard]] Stages resume_stages(const std::filesystem::path& path,
                                   const StageOptions& options = {});

}  // namespace wm::io
