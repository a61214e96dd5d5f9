#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/opening.hpp"
#include "cli/commands/page.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/words.hpp"
#include "wm/io/stage_file.hpp"

namespace wm::cli {
namespace {

bool is_stage_result(const std::string& name) {
  const auto stems = {"0-drawing", "1-skeleton", "2-wireframe", "3-faces", "4-blocks",
                      "5-problem", "1-surfaces", "1-profile",   "3-blocks"};
  return std::ranges::any_of(stems, [&](const std::string& stem) {
    return name == stem + ".json" || name == stem + ".obj";
  });
}

// The geometry of the curved and turned routes has no file that reads back, but can be looked at.
std::vector<std::string> write_pictures(const Outcome& outcome, ResultFolder& folder,
                                        const Context& context) {
  io::Report report;
  illustrate(report, outcome, {}, context);
  std::vector<std::string> files;
  for (const io::Report::Stage& stage : report.stages) {
    const std::string name = std::to_string(files.size() + 1) + "-" + lowered(stage.title) + ".obj";
    files.push_back(folder.write(name, io::format_obj(stage)).string());
  }
  files.push_back(folder.write("5-problem.json", io::format_stage(outcome.problem())).string());
  return files;
}

}  // namespace

Verdict run_stages(const Context& context) {
  ResultFolder folder(context, "stages", is_stage_result);
  const Outcome outcome = open_job(context, Need::problem);
  context.channel.doing("writing the stages");
  folder.claim();
  std::vector<std::string> files;
  if (const Stages* stages = outcome.polyhedral()) {
    for (const auto& file : io::write_stages(*stages, folder.path()))
      files.push_back(file.string());
  } else {
    files = write_pictures(outcome, folder, context);
  }
  for (const StageFigure& item : figures_of(outcome)) {
    context.print_line(std::to_string(item.count) + " " + item.noun);
  }
  context.channel.record({{"folder", folder.path().string()},
                          {"files", files},
                          {"stages", json_of(figures_of(outcome))}});
  Verdict verdict{Exit::yes,
                  counted(files.size(), "file") + " written to " + folder.path().string()};
  context.print_line(verdict.summary);
  return verdict;
}

}  // namespace wm::cli
