// Going on from the stage files of one folder.

#include <algorithm>
#include <tuple>

#include "formats/drawing/formats.hpp"
#include "formats/stage/names.hpp"
#include "wm/io/file.hpp"
#include "wm/io/stage_file.hpp"
#include "wm/search/rules.hpp"

namespace wm::io {
namespace {

std::filesystem::path stage_path(const std::filesystem::path& folder, std::size_t stage) {
  return folder / (std::string(detail::stage_stems.at(stage)) + ".json");
}

void store_stage(Stages& stages, StageResult result) {
  auto slots = std::tie(stages.drawing, stages.skeleton, stages.wireframe, stages.faces,
                        stages.blocks, stages.problem);
  std::visit([&]<class Result>(Result& value) { std::get<Result&>(slots) = std::move(value); },
             result);
}

StageResult read_earlier_stage(const std::filesystem::path& later, std::size_t stage) {
  const std::filesystem::path path = stage_path(later.parent_path(), stage);
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    throw InputError(later.string(), "",
                     "to go on from this stage, " + path.filename().string() +
                         " from the same run must lie beside it");
  }
  StageResult result = read_stage(path);
  if (result.index() != stage) {
    throw InputError(path.string(), "format",
                     "expected " + std::string(detail::stage_formats.at(stage)) + ", found " +
                         std::string(detail::stage_formats.at(result.index())));
  }
  return result;
}

// Runs the stages that follow the one with this position in StageResult.
void run_stages_after(std::size_t last, Stages& stages, const StageOptions& options) {
  if (last < 1) stages.skeleton = build_skeleton(stages.drawing, options);
  if (last < 2) stages.wireframe = build_wireframe(stages.drawing, stages.skeleton, options);
  if (last < 3) stages.faces = build_faces(stages.wireframe, options);
  if (last < 4) stages.blocks = build_blocks(stages.faces, options);
  // This runs even if the problem was read, since it is what checks the blocks against the faces.
  DecisionProblem problem =
      stages.drawing.views.empty()
          ? build_problem(stages.faces, stages.blocks, options)
          : build_problem(stages.drawing, stages.faces, stages.blocks, options);
  if (last < 5) {
    stages.problem = std::move(problem);
    return;
  }
  validate(stages.problem);
  if (stages.problem.block_count() != problem.block_count()) {
    throw InputError("", "volumes",
                     "there must be one for each of the " + std::to_string(problem.block_count()) +
                         " blocks of the stage before");
  }
}

}  // namespace

Stages resume_stages(const std::filesystem::path& path, const StageOptions& options) {
  StageResult given = read_stage(path);
  const std::size_t last = given.index();
  Stages stages;
  store_stage(stages, std::move(given));
  for (std::size_t stage = 0; stage < last; ++stage) {
    store_stage(stages, read_earlier_stage(path, stage));
  }
  detail::naming_file(path.string(), [&] { run_stages_after(last, stages, options); });
  return stages;
}

}  // namespace wm::io
