// All the stages of one run, with their pictures, as the files of one folder.

#include <algorithm>

#include "base/text.hpp"
#include "report/pictures.hpp"
#include "wm/io/file.hpp"
#include "wm/io/stage_file.hpp"

namespace wm::io {
namespace {

// Appends the figure to an OBJ file that has `count` vertices so far.
void append_obj_figure(std::string& text, std::size_t& count, const Figure& figure) {
  const auto add = [&](const Vec3& point) {
    text += "v " + detail::exact(point.x()) + ' ' + detail::exact(point.y()) + ' ' +
            detail::exact(point.z()) + '\n';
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
  const auto write = [&](const std::string& stem, const StageResult& stage,
                         detail::Picture picture) {
    write_file(written.emplace_back(folder / (stem + ".json")), format_stage(stage));
    write_file(written.emplace_back(folder / (stem + ".obj")), obj_of_picture(std::move(picture)));
  };
  const detail::FaceFigures figures(stages.faces);
  write("0-drawing", stages.drawing, detail::drawing_picture(stages));
  write("1-skeleton", stages.skeleton, detail::skeleton_picture(stages.skeleton));
  write("2-wireframe", stages.wireframe, detail::wireframe_picture(stages.wireframe));
  write("3-faces", stages.faces, detail::faces_picture(stages.faces, figures));
  write("4-blocks", stages.blocks, detail::blocks_picture(stages.blocks, figures));
  write("5-problem", stages.problem, detail::problem_picture(stages.faces, stages.problem));
  return written;
}

}  // namespace wm::io
