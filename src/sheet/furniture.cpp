#include "sheet/furniture.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "sheet/clusters.hpp"

namespace wm::io::detail {
namespace {

// Of the inked area's length: how long a side of a frame is at least, and how far in it may lie.
constexpr double shortest_side = 0.8;
constexpr double widest_margin = 0.12;
// A printer may crop one side.
constexpr int fewest_sides = 3;
// Of the paper's area. A frame fills it, unless it was printed on paper of another shape.
constexpr double least_frame = 0.6;
// That make a title block.
constexpr std::size_t fewest_cells = 3;
constexpr std::ptrdiff_t fewest_centring_marks = 4;
// Of the largest open area. Views may lie in any panel this large; a title block's cell is smaller.
constexpr double least_panel = 0.25;
// Of the sheet's size: the strokes of letters are shorter than any rule.
constexpr double shortest_rule = 0.006;
// Places of rules along one axis. Past this the lines are no tables, but a grid or a part.
constexpr std::size_t most_stops = 300;
constexpr std::size_t most_frames = 4;

// The regions into which level and upright rules divide a box.
class Panels {
public:
  Panels(const Traces& rules, const Box2& box, double reach) : reach_(reach) {
    for (const int axis : {0, 1}) {
      std::vector<double>& stops = stops_[axis];
      stops = {box.min()[axis], box.max()[axis]};
      for (const Trace* rule : rules) {
        if (rule->runs_along(1 - axis, reach)) stops.push_back(rule->box.center()[axis]);
      }
      std::ranges::sort(stops);
      stops.erase(
          std::ranges::unique(stops, [&](double a, double b) { return b - a <= reach; }).begin(),
          stops.end());
      if (stops.size() < 2 || stops.size() > most_stops) return;
    }
    flood(rules);
  }

  [[nodiscard]] bool is_empty() const { return regions_.empty(); }

  [[nodiscard]] std::size_t cell_count() const {
    return static_cast<std::size_t>(std::ranges::count_if(
        areas_, [&](double area) { return area > 0 && area < least_panel * largest_; }));
  }

  // The cell that holds the point; nothing in the open.
  [[nodiscard]] std::optional<Index> cell_at(const Vec2& point) const {
    const Index region = regions_[tile(stop_below(0, point.x()), stop_below(1, point.y()))];
    return areas_[region] < least_panel * largest_ ? std::optional(region) : std::nullopt;
  }

private:
  [[nodiscard]] std::size_t tiles(int axis) const { return stops_[axis].size() - 1; }
  [[nodiscard]] Index tile(std::size_t x, std::size_t y) const {
    return static_cast<Index>(y * tiles(0) + x);
  }

  [[nodiscard]] std::size_t stop_below(int axis, double value) const {
    const auto above = std::ranges::upper_bound(stops_[axis], value) - stops_[axis].begin();
    return std::min<std::size_t>(std::max<std::ptrdiff_t>(above, 1), tiles(axis)) - 1;
  }

  void flood(const Traces& rules) {
    const std::size_t count = tiles(0) * tiles(1);
    // Whether a rule parts each tile from the one before it along the axis.
    std::array<std::vector<bool>, 2> walls{std::vector<bool>(count), std::vector<bool>(count)};
    for (const Trace* rule : rules) {
      const int along = rule->runs_along(0, reach_) ? 0 : 1;
      const std::size_t place = stop_below(1 - along, rule->box.center()[1 - along] + reach_ / 2);
      if (std::abs(stops_[1 - along][place] - rule->box.center()[1 - along]) > 2 * reach_) continue;
      for (std::size_t k = 0; k < tiles(along); ++k) {
        const double middle = (stops_[along][k] + stops_[along][k + 1]) / 2;
        if (rule->box.min()[along] - reach_ <= middle && middle <= rule->box.max()[along] + reach_)
          walls[1 - along][along == 0 ? tile(k, place) : tile(place, k)] = true;
      }
    }
    wm::detail::DisjointSets sets(count);
    for (std::size_t y = 0; y < tiles(1); ++y) {
      for (std::size_t x = 0; x < tiles(0); ++x) {
        if (x > 0 && !walls[0][tile(x, y)]) sets.join(tile(x, y), tile(x - 1, y));
        if (y > 0 && !walls[1][tile(x, y)]) sets.join(tile(x, y), tile(x, y - 1));
      }
    }
    areas_.resize(count);
    for (std::size_t y = 0; y < tiles(1); ++y) {
      for (std::size_t x = 0; x < tiles(0); ++x) {
        areas_[regions_.emplace_back(sets.find(tile(x, y)))] +=
            (stops_[0][x + 1] - stops_[0][x]) * (stops_[1][y + 1] - stops_[1][y]);
      }
    }
    largest_ = std::ranges::max(areas_);
  }

  double reach_;
  std::array<std::vector<double>, 2> stops_;
  std::vector<Index> regions_;
  std::vector<double> areas_;
  double largest_ = 0;
};

// A side may be drawn in several pieces.
Traces frame_sides(const Traces& ruled, const Box2& inked, double reach) {
  Traces sides;
  std::set<std::pair<int, bool>> found;
  for (const int along : {0, 1}) {
    Traces lines;
    std::ranges::copy_if(ruled, std::back_inserter(lines),
                         [&](const Trace* line) { return line->runs_along(along, reach); });
    const auto place = [&](const Trace* line) { return line->box.center()[1 - along]; };
    std::ranges::stable_sort(lines, {}, place);
    for (auto first = lines.begin(); first != lines.end();) {
      const double start = place(*first);
      const auto last = std::find_if(
          first, lines.end(), [&](const Trace* line) { return place(line) > start + reach; });
      std::stable_sort(first, last, [&](const Trace* a, const Trace* b) {
        return a->box.min()[along] < b->box.min()[along];
      });
      double covered = 0;
      double end = -HUGE_VAL;
      for (const Trace* line : std::span(first, last)) {
        covered += std::max(0.0, line->box.max()[along] - std::max(end, line->box.min()[along]));
        end = std::max(end, line->box.max()[along]);
      }
      const double share = (start - inked.min()[1 - along]) / inked.sizes()[1 - along];
      if (covered >= shortest_side * inked.sizes()[along] &&
          std::min(share, 1 - share) <= widest_margin) {
        sides.insert(sides.end(), first, last);
        found.emplace(along, share > 0.5);
      }
      first = last;
    }
  }
  return std::ssize(found) >= fewest_sides ? sides : Traces{};
}

// Rules hang on the frame and on one another. A dimension that happens to end on one has its other
// end in the open, or on a line that ends in the open.
Traces with_hanging_rules(const Traces& sides, const Traces& ruled, double reach) {
  const TraceIndex index(ruled);
  std::vector<std::array<std::vector<Index>, 2>> supports(ruled.size());
  std::vector<std::vector<Index>> hanging(ruled.size());
  for (Index i = 0; i < ruled.size(); ++i) {
    for (const int side : {0, 1}) {
      supports[i][side] = index.near(ruled[i]->path[side], 2 * reach);
      std::erase(supports[i][side], i);
      for (const Index j : supports[i][side]) hanging[j].push_back(i);
    }
  }
  const std::set<const Trace*> framing(sides.begin(), sides.end());
  const Box2 frame = box_of(sides);
  std::vector<bool> taken(ruled.size());
  std::vector<Index> queue;
  for (Index i = 0; i < ruled.size(); ++i) {
    taken[i] = framing.contains(ruled[i]);
    if (taken[i]) queue.push_back(i);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index from = queue[next];
    for (const Index i : hanging[from]) {
      const bool held = !supports[i][0].empty() && !supports[i][1].empty();
      if (taken[i] || !(held || ruled[i]->mark.pen == ruled[from]->mark.pen ||
                        !frame.contains(ruled[i]->box.center())))
        continue;
      taken[i] = true;
      if (held) queue.push_back(i);
    }
  }
  Traces rules;
  for (Index i = 0; i < ruled.size(); ++i) {
    if (taken[i]) rules.push_back(ruled[i]);
  }
  return rules;
}

class FrameReader {
public:
  FrameReader(const Traces& edges, const Traces& others, std::span<const Label> labels,
              const Box2& paper, const Tolerances& tolerances)
      : edges_(edges), others_(others), labels_(labels), paper_(paper), reach_(tolerances.reach) {
    std::ranges::copy_if(edges, std::back_inserter(ruled_), [&](const Trace* trace) {
      return trace->mark.kind == LineKind::visible && !trace->fixed &&
             trace->size() > shortest_rule * tolerances.size &&
             (trace->runs_along(0, reach_) || trace->runs_along(1, reach_));
    });
  }

  // The frame is round everything, unless something was left beside it.
  [[nodiscard]] Traces find() const {
    Traces furniture = within(box_of(edges_));
    if (!furniture.empty()) return furniture;
    const std::vector<Cluster> pieces = connected_pieces(ruled_, reach_);
    for (std::size_t i = 0; furniture.empty() && i < std::min(pieces.size(), most_frames); ++i)
      furniture = within(pieces[i].box);
    return furniture;
  }

private:
  [[nodiscard]] Traces within(const Box2& inked) const {
    if (!(inked.volume() > 0)) return {};
    const Box2 limit = grown(inked, reach_);
    Traces ruled = ruled_;
    std::erase_if(ruled, [&](const Trace* rule) { return !limit.contains(rule->box); });
    const Traces sides = frame_sides(ruled, inked, reach_);
    if (sides.empty()) return {};
    Traces furniture = with_hanging_rules(sides, ruled, reach_);
    const Panels panels(furniture, inked, reach_);
    if (panels.is_empty() || !is_frame(box_of(sides), furniture, panels)) return {};

    // A view may stray into the title block, so lines that touch go or stay together.
    const auto is_in_cell = [&](const Trace* trace) {
      return !trace->fixed && limit.contains(trace->box.center()) &&
             panels.cell_at(trace->box.center());
    };
    for (const Cluster& piece : connected_pieces(without(edges_, furniture), reach_)) {
      double balance = 0;
      for (const Trace* trace : piece.traces)
        balance += (is_in_cell(trace) ? 1 : -1) * trace->size();
      if (balance > 0) furniture.insert(furniture.end(), piece.traces.begin(), piece.traces.end());
    }
    if (furniture.size() == edges_.size()) return {};
    std::ranges::copy_if(others_, std::back_inserter(furniture), is_in_cell);
    return furniture;
  }

  // A plate, too, has four sides. A frame fills the page, or has a title block: one with text, or
  // one that comes with centring marks.
  [[nodiscard]] bool is_frame(const Box2& frame, const Traces& rules, const Panels& panels) const {
    if (!paper_.isEmpty() && frame.volume() >= least_frame * paper_.volume()) return true;
    if (!is_paper_shaped(frame)) return false;
    std::set<Index> lettered;
    for (const Label& label : labels_) {
      if (!frame.contains(middle_of(label))) continue;
      if (const std::optional<Index> cell = panels.cell_at(middle_of(label)))
        lettered.insert(*cell);
    }
    const auto marks = std::ranges::count_if(
        rules, [&](const Trace* rule) { return !grown(frame, reach_).contains(rule->box); });
    return lettered.size() >= fewest_cells ||
           (marks >= fewest_centring_marks &&
            panels.cell_count() > fewest_cells + static_cast<std::size_t>(marks) / 2);
  }

  const Traces& edges_;
  const Traces& others_;
  std::span<const Label> labels_;
  Box2 paper_;
  double reach_;
  Traces ruled_;
};

}  // namespace

Traces find_furniture(const Traces& edges, const Traces& others, std::span<const Label> labels,
                      const Box2& paper, const Tolerances& tolerances) {
  return FrameReader(edges, others, labels, paper, tolerances).find();
}

}  // namespace wm::io::detail
