#include "cli/context.hpp"

#include "cli/kernel/module.hpp"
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
  if (job.page) options.page = job.page;
  return options;
}

SolveOptions Context::solve_options() const {
  SolveOptions options{.search = request.reconstruction.search,
                       .read = read_options(),
                       .route = request.route,
                       .repair = request.repair,
                       .up_to_symmetry = request.reconstruction.up_to_symmetry,
                       .pruning = request.reconstruction.pruning,
                       .kernel = kernel_source(),
                       .curved_threads = request.curved_threads};
  options.search.budget = budget;
  options.search.progress = [&to = channel](const search::Progress& progress) {
    to.doing(progress_text(progress));
  };
  return options;
}

KernelSource Context::kernel_source() const {
  return [context = *this](const std::string& purpose) {
    return has_module() ? &load_module(context, purpose).kernel() : nullptr;
  };
}

void Context::print_line(const std::string& line) const {
  if (job.alone) channel.print(printable(line) + "\n");
}

}  // namespace wm::cli
