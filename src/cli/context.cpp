#include "cli/context.hpp"

#include "cli/words.hpp"

namespace wm::cli {
namespace {

std::string progress_text(const search::Progress& progress) {
  std::vector<std::string> figures;
  if (progress.fraction) {
    figures.push_back(std::to_string(static_cast<int>(100 * *progress.fraction)) + "%");
  }
  if (progress.statistics.solutions > 0) {
    figures.push_back(counted(progress.statistics.solutions, "solution") + " seen");
  }
  figures.push_back(counted(progress.statistics.decisions, "decision"));
  return std::string(progress.activity) + " (" + joined(figures) + ")";
}

}  // namespace

io::ReadOptions Context::read_options() const {
  io::ReadOptions options = request.reading;
  options.budget = budget;
  return options;
}

StageOptions Context::stage_options() const {
  return {.pruning = request.reconstruction.pruning, .budget = budget};
}

ReconstructOptions Context::reconstruct_options() const {
  ReconstructOptions options = request.reconstruction;
  options.search.budget = budget;
  options.search.progress = [&to = channel](const search::Progress& progress) {
    to.doing(progress_text(progress));
  };
  return options;
}

void Context::print_line(const std::string& line) const {
  if (job.alone) channel.print(line + "\n");
}

}  // namespace wm::cli
