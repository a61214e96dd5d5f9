#include "cli/jobs.hpp"

#include <algorithm>
#include <set>

#include "cli/line/values.hpp"
#include "cli/process/supervisor.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

bool takes_one_input(const Request& request) {
  return request.command == Command::cnf || request.command == Command::project;
}

Job job_of_views(std::vector<io::ViewFile> files) {
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const io::ViewFile& file : files) names.push_back(file.path.string());
  const std::string stem = io::name_without_view(files.front().path);
  return {.name = joined(names, " + "),
          .files = std::move(files),
          .per_view = true,
          .stem = stem.empty() ? "views" : stem};
}

Job job_of_file(const std::filesystem::path& path) {
  if (path == "-") return {.name = "standard input", .files = {{"/dev/stdin"}}, .stem = "input"};
  const std::string stem = path.stem().string();
  // Such a stem would lead out of the folder for results.
  const bool only_dots = stem.find_first_not_of('.') == std::string::npos;
  return {.name = path.string(), .files = {{path}}, .stem = only_dots ? "input" : stem};
}

std::vector<Job> group_files(const Request& request) {
  std::vector<Job> jobs;
  if (request.separately) {
    std::ranges::transform(request.files, std::back_inserter(jobs), job_of_file);
  } else {
    for (const io::FileGroup& group : io::group_view_files(request.files)) {
      jobs.push_back(group.files.size() == 1 ? job_of_file(group.files.front().path)
                                             : job_of_views(group.files));
    }
  }
  if (!request.view_files.empty()) jobs.push_back(job_of_views(request.view_files));
  return jobs;
}

// In a worker, since a file may crash its reader or keep it busy. A file that cannot be read counts
// as one page, and its job says why.
std::size_t count_pages(const Job& job, const Request& request, Terminal& terminal) {
  const Ending ending =
      supervise(request, job, terminal, [&](Channel& channel, const Budget& budget) {
        io::ReadOptions options = request.reading;
        options.budget = budget;
        channel.doing("counting the pages");
        try {
          channel.record({{"pages", io::page_count(job.files.front().path, options)}});
        } catch (const Error&) {
          return Verdict{Exit::refused, ""};
        }
        return Verdict{Exit::yes, ""};
      });
  if (ending.interrupted) throw Interrupted(Status::cancelled);
  return ending.facts.value("pages", std::size_t{1});
}

void add_pages(const Job& job, const Request& request, Terminal& terminal, std::vector<Job>& jobs) {
  const bool may_have_pages = !job.per_view && !request.reading.page && !takes_one_input(request) &&
                              lowered(job.files.front().path.extension().string()) == ".pdf";
  const std::size_t pages = may_have_pages ? count_pages(job, request, terminal) : 1;
  if (pages <= 1) return jobs.push_back(job);
  for (std::size_t page = 1; page <= pages; ++page) {
    Job& added = jobs.emplace_back(job);
    added.name += ", page " + std::to_string(page);
    added.stem += "-page-" + std::to_string(page);
    added.page = page;
  }
}

}  // namespace

std::vector<Job> jobs_of(const Request& request, Terminal& terminal) {
  std::vector<Job> jobs;
  for (const Job& job : group_files(request)) add_pages(job, request, terminal, jobs);
  if (jobs.size() == 1) {
    jobs.front().out = request.out;
    jobs.front().report = request.report;
    return jobs;
  }
  if (takes_one_input(request)) {
    throw UsageError("this command takes one input, not " + std::to_string(jobs.size()));
  }
  std::set<std::string> taken;
  for (Job& job : jobs) {
    job.alone = false;
    const std::string stem = job.stem;
    for (int number = 2; !taken.insert(job.stem).second; ++number) {
      job.stem = stem + "-" + std::to_string(number);
    }
    if (!request.out.empty()) job.out = request.out / job.stem;
    if (const std::filesystem::path& report = request.report; !report.empty()) {
      job.report = report.parent_path() /
                   (report.stem().string() + "-" + job.stem + report.extension().string());
    }
  }
  return jobs;
}

}  // namespace wm::cli
