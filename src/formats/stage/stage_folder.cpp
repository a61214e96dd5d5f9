// All the stages of one run, as the files of one folder.

#include <algorithm>
#include <tuple>

#include "formats/drawing/formats.hpp"
#include "formats/model/mesh_text.hpp"
#include "formats/stage/names.hpp"
#include "formats/stage/pictures.hpp"
#include "wm/io/file.hpp"
#include "wm/io/stage_file.hpp"
#include "wm/search/rules.hpp"

namespace wm::io {
namespace {

// Appends the figure to an OBJ file that has `count` vertices so far.
void append_obj_figure(std::string& text, std::size_t& count, const Figure& figure) {
  const auto add = [&](const Vec3& point) {
    text += "v " + detail::spaced(point) + '\n';
    return ' ' + std::to_string(++count);
  };
  IdVector<VertexId, std::string> numbers;
  for (const Vec3& point : figure.mesh.vertices) numbers.add(add(point));
  for (const auto& [a, b, c] : figure.mesh.triangles) {
    text += 'f' + numbers[a] + numbers[b] + numbers[c] + '\n';
  }
  for (const std::vector<Vec3>& line : figure.lines) {
    std::string statement = "l";
    for (const Vec3& point : line) statement += add(point);
    text += statement + '\n';
  }
  for (const Vec3& point : figure.points) {
    const std::string number = add(point);
    text += 'p' + number + '\n';
  }
}

std::string obj_object_name(const Report::Layer& layer, std::size_t position) {
  if (layer.role == Report::Layer::Role::faces) return "face_" + std::to_string(position);
  if (layer.role == Report::Layer::Role::blocks) return "block_" + std::to_string(position + 1);
  std::string name = layer.label;
  std::ranges::replace(name, ' ', '_');
  return name;
}

std::string obj_of_picture(detail::Picture picture) {
  std::string text;
  std::size_t count = 0;
  for (Report::Layer& layer : picture) {
    for (std::size_t i = 0; layer.count > 0 && i < layer.figures.size(); ++i) {
      Figure& figure = layer.figures[i];
      if (!figure.mesh.triangles.empty())
        figure.lines.clear();  // Viewers outline faces themselves.
      text += "o " + obj_object_name(layer, i) + '\n';
      append_obj_figure(text, count, figure);
    }
  }
  return text;
}

std::filesystem::path stage_path(const std::filesystem::path& folder, std::size_t stage,
                                 const char* extension) {
  return folder / (std::string(detail::stage_stems.at(stage)) + extension);
}

void store_stage(Stages& stages, StageResult result) {
  auto slots = std::tie(stages.drawing, stages.skeleton, stages.wireframe, stages.faces,
                        stages.blocks, stages.problem);
  std::visit([&]<class Result>(Result& value) { std::get<Result&>(slots) = std::move(value); },
             result);
}

StageResult read_earlier_stage(const std::filesystem::path& later, std::size_t stage) {
  const std::filesystem::path path = stage_path(later.parent_path(), stage, ".json");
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

std::string format_obj(const Report::Stage& stage) {
  return obj_of_picture(stage.layers);
}

std::vector<std::filesystem::path> write_stages(const Stages& stages,
                                                const std::filesystem::path& folder) {
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw OutputError(folder.string() + ": cannot be created: " + error.message());

  std::vector<std::filesystem::path> written;
  const auto write = [&](const StageResult& stage, detail::Picture picture) {
    write_file(written.emplace_back(stage_path(folder, stage.index(), ".json")),
               format_stage(stage));
    write_file(written.emplace_back(stage_path(folder, stage.index(), ".obj")),
               obj_of_picture(std::move(picture)));
  };
  const detail::FaceFigures figures(stages.faces);
  write(stages.drawing, detail::drawing_picture(stages));
  write(stages.skeleton, detail::skeleton_picture(stages.skeleton));
  write(stages.wireframe, detail::wireframe_picture(stages.wireframe));
  write(stages.faces, detail::faces_picture(stages.faces, figures));
  write(stages.blocks, detail::blocks_picture(stages.blocks, figures));
  write(stages.problem, detail::problem_picture(stages.faces, stages.problem));
  return written;
}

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
