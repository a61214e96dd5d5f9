#include "report/gallery.hpp"

#include <algorithm>
#include <set>

#include "report/page_data.hpp"

namespace wm::io::detail {
namespace {

std::vector<BlockId> blocks_only_in(const Report::Solution& one, const Report::Solution& other) {
  std::vector<BlockId> blocks;
  std::ranges::set_difference(one.blocks, other.blocks, std::back_inserter(blocks));
  return blocks;
}

}  // namespace

void fill_gallery(Report& report, std::size_t count, const SolutionAt& solution_at,
                  const FigureOfBlocks& figure_of) {
  std::vector<Report::Solution> gallery;
  std::set<BlockId> added;
  std::set<BlockId> removed;
  GalleryRoom room;
  while (gallery.size() < count) {
    Report::Solution solution = solution_at(gallery.size());
    const Report::Solution& first = gallery.empty() ? solution : gallery.front();
    const std::vector<BlockId> extra = blocks_only_in(solution, first);
    const std::vector<BlockId> missing = blocks_only_in(first, solution);
    solution.extra = figure_of(extra);
    solution.missing = figure_of(missing);
    if (!room.admit(solution)) break;
    added.insert(extra.begin(), extra.end());
    removed.insert(missing.begin(), missing.end());
    gallery.push_back(std::move(solution));
  }
  if (gallery.size() > 1) {
    gallery.front().extra = figure_of(std::vector(removed.begin(), removed.end()));
    gallery.front().missing = figure_of(std::vector(added.begin(), added.end()));
  }
  if (gallery.size() < count && report.count.empty()) {
    report.count = std::to_string(count);
    report.count_is_exact = report.status == Status::complete;
  }
  if (gallery.size() < count && report.status == Status::complete) report.status = Status::limit;
  report.solutions = std::move(gallery);
}

std::string remark_on(std::size_t pieces, std::size_t cavities, bool touches_itself) {
  std::string remark = pieces == 1 ? "one piece" : std::to_string(pieces) + " pieces";
  if (cavities > 0) {
    remark += cavities == 1 ? ", a cavity" : ", " + std::to_string(cavities) + " cavities";
  }
  return touches_itself ? remark + ", touches itself" : remark;
}

}  // namespace wm::io::detail
