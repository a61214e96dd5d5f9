#include "cli/jobs.hpp"

#include <algorithm>
#include <set>

#include "cli/line/values.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

Job job_of_views(std::vector<io::ViewFile> files) {
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const io::ViewFile& file : files) names.push_back(file.path.string());
  const std::string stem = part_name(files.front().path);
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
    for (const FileGroup& group : group_view_files(request.files)) {
      jobs.push_back(group.files.size() == 1 ? job_of_file(group.files.front().path)
                                             : job_of_views(group.files));
    }
  }
  if (!request.view_files.empty()) jobs.push_back(job_of_views(request.view_files));
  return jobs;
}

}  // namespace

std::vector<Job> jobs_of(const Request& request) {
  std::vector<Job> jobs = group_files(request);
  if (jobs.size() == 1) {
    jobs.front().out = request.out;
    jobs.front().report = request.report;
    return jobs;
  }
  if (request.command == Command::cnf || request.command == Command::project) {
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
