#include "cli/commands/commands.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/routes/model.hpp"
#include "cli/words.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::cli {
namespace {

std::string format_drawing(const Drawing& drawing, const Request& request) {
  if (request.drawing_format == "dxf") return io::format_dxf(drawing, request.angle);
  if (request.drawing_format == "svg") return io::format_svg(drawing, request.angle);
  return io::format_json(drawing);
}

}  // namespace

Verdict run_project(const Context& context) {
  const Request& request = context.request;
  const std::unique_ptr<Model> model = read_model(context.job.files.front().path, context);
  context.channel.doing("projecting");
  Drawing drawing = model->project(request.views);
  drawing.unit = request.reading.unit.value_or(drawing.unit);
  deliver(format_drawing(drawing, request), context);
  return {Exit::yes, counted(drawing.views.size(), "view") + " drawn"};
}

}  // namespace wm::cli
