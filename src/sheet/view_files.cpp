#include "sheet/view_files.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/naming_file.hpp"
#include "base/text.hpp"
#include "sheet/layout.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Whether the regions give the part one length along each axis. Equal frames seldom do, and when
// they do, they are the same in every file.
bool are_views_of_one_part(const std::vector<ViewRegion>& regions) {
  std::array<double, 3> lengths{};
  bool all_alike = true;
  for (const auto& [name, box] : regions) {
    const Frame frame = standard_frame(lower(name)).value_or(*standard_frame("right"));
    all_alike = all_alike && box.sizes().isApprox(regions.front().region.sizes(), 1e-3) &&
                is_paper_shaped(box);
    for (const int k : {0, 1}) {
      Eigen::Index axis = 0;
      (k == 0 ? frame.u : frame.v).cwiseAbs().maxCoeff(&axis);
      if (lengths[axis] == 0) lengths[axis] = box.sizes()[k];
      if (std::abs(lengths[axis] - box.sizes()[k]) > 0.01 * box.sizes().maxCoeff()) return false;
    }
  }
  return !all_alike;
}

// The regions at the first depth of frames at which they fit together, or else the outermost.
std::vector<ViewRegion> find_regions(const std::vector<ViewSheet>& sheets,
                                     const ReadOptions& options) {
  std::vector<std::vector<Box2>> candidates;
  for (const ViewSheet& each : sheets) {
    const Sheet& sheet = each.sheet;
    candidates.push_back(
        naming_file(sheet.file, [&] { return main_view_candidates(sort_lines(sheet, options)); }));
    if (candidates.back().empty()) {
      throw InputError(sheet.file, "", "the sheet has no lines that could form a view");
    }
  }
  const auto at_depth = [&](std::size_t depth) {
    std::vector<ViewRegion> regions;
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      regions.push_back({sheets[i].view, candidates[i][std::min(depth, candidates[i].size() - 1)]});
    }
    return regions;
  };
  for (std::size_t depth = 0; depth < 3; ++depth) {
    if (are_views_of_one_part(at_depth(depth))) return at_depth(depth);
  }
  return at_depth(0);
}

void add_moved(const Sheet& part, const Vec2& shift, Sheet& whole) {
  const Eigen::Affine2d map = map_onto(shift, {1, 0}, {0, 1});
  const std::string origin = " of " + std::filesystem::path(part.file).filename().string();
  const auto add = [&](const std::vector<Mark>& marks, std::vector<Mark>& to) {
    for (const Mark& mark : marks) {
      to.emplace_back(mark).shape = mapped(mark.shape, map);
      to.back().source += origin;
    }
  };
  add(part.marks, whole.marks);
  for (const SetAside& entry : part.set_aside) {
    SetAside& sum = entry_for(whole.set_aside, entry.what);
    sum.count += entry.count;
    add(entry.marks, sum.marks);
  }
  for (const Hatch& hatch : part.hatches) whole.hatches.push_back(mapped(hatch, map));
  for (const Label& label : part.labels) whole.labels.emplace_back(label).point += shift;
  for (DimensionMark dimension : part.dimensions) {
    for (Vec2* point : {&dimension.from, &dimension.to, &dimension.label.point}) *point += shift;
    whole.dimensions.push_back(std::move(dimension));
  }
  for (const std::string& note : part.notes) whole.notes.push_back(joined({part.file, note}, ": "));
  for (const std::string& warning : part.warnings)
    whole.warnings.push_back(joined({part.file, warning}, ": "));
  if (!part.paper.isEmpty()) whole.paper.extend(Box2(part.paper).translate(shift));
  whole.file += (whole.file.empty() ? "" : ", ") + part.file;
}

}  // namespace

Interpretation interpret_view_sheets(const std::vector<ViewSheet>& sheets,
                                     const ReadOptions& options) {
  ReadOptions placed = options;
  placed.views = find_regions(sheets, options);
  Sheet whole;
  double left = 0;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const Sheet& sheet = sheets[i].sheet;
    if (sheet.unit != Unit::unknown && !options.unit) {
      if (whole.unit != Unit::unknown && whole.unit != sheet.unit) {
        throw InputError(sheet.file, "",
                         "its unit is " + std::string(symbol(sheet.unit)) +
                             ", but that of the files before it is " +
                             std::string(symbol(whole.unit)));
      }
      whole.unit = sheet.unit;
    }
    Box2& region = placed.views[i].region;
    Box2 box;
    for (const Mark& mark : sheet.marks) box.extend(rough_bounds(mark.shape));
    const Vec2 shift(left - box.min().x(), -region.min().y());
    add_moved(sheet, shift, whole);
    region.translate(shift);
    left += box.sizes().x() + 0.3 * region.sizes().maxCoeff();
  }
  return interpret(std::move(whole), placed);
}

}  // namespace wm::io::detail
