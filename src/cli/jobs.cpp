#include "cli/jobs.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cli/line/values.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

constexpr const char* separators = "_-. ";

void erase_last(std::string& stem, const std::string& word) {
  const std::size_t at = lowered(stem).rfind(word);
  if (at != std::string::npos) stem.erase(at, word.size());
}

// What is left of a view's file name without the view: `bracket` for `bracket_top.dxf`.
std::string part_name(const std::filesystem::path& path) {
  std::string stem = path.stem().string();
  if (const auto view = io::view_named_by(path)) erase_last(stem, *view);
  for (const char* word : {"view", "vertices", "edges"}) erase_last(stem, word);
  stem.erase(stem.find_last_not_of(separators) + 1);
  return stem.erase(0, stem.find_first_not_of(separators));
}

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

// The files that share this are views of one part. Nothing for a file that stands alone.
std::optional<std::filesystem::path> group_of(const std::filesystem::path& path) {
  const std::string extension = lowered(path.extension().string());
  if (extension == ".json" || !io::view_named_by(path)) return std::nullopt;
  return path.parent_path() / (part_name(path) + extension);
}

// `case_top` and `case_bottom` are two parts: opposite views alone are no drawing.
bool look_along_one_axis(const std::vector<io::ViewFile>& files) {
  const auto sight = [](const io::ViewFile& file) -> Vec3 {
    const std::string view = io::view_named_by(file.path).value_or("");
    return standard_frame(view).value_or(*standard_frame("right")).toward_viewer();
  };
  return std::ranges::all_of(files, [&](const io::ViewFile& file) {
    return sight(file).cross(sight(files.front())).isZero();
  });
}

std::vector<Job> group_files(const Request& request) {
  std::map<std::filesystem::path, std::vector<io::ViewFile>> groups;
  for (const std::filesystem::path& path : request.files) {
    if (const auto group = group_of(path); group && !request.separately)
      groups[*group].push_back({path});
  }
  std::vector<Job> jobs;
  for (const std::filesystem::path& path : request.files) {
    const auto group = groups.find(group_of(path).value_or(""));
    if (group == groups.end() || look_along_one_axis(group->second)) {
      jobs.push_back(job_of_file(path));
    } else if (group->second.front().path == path) {
      jobs.push_back(job_of_views(group->second));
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
