#include "sheet/facets.hpp"

#include <algorithm>
#include <deque>

#include "base/fitting.hpp"

namespace wm::io::detail {
namespace {

// The chords of one circle differ by at most this share, in length and from the circle.
constexpr double chord_variation = 0.02;
// Turns from one chord to the next, in radians. Up to the middle one they are taken for a curve;
// up to an octagon's, only if the other views show a circle there.
constexpr double least_facet_turn = 1e-3;
constexpr double fine_facet_turn = full_turn / 15;
constexpr double coarse_facet_turn = full_turn / 7.9;
constexpr std::size_t fewest_facets = 4;
constexpr double least_faceted_sweep = full_turn / 6;

// As shares of the sheet's size: the longest dash, and the widest gap.
constexpr double longest_bent_dash = 0.1;
constexpr double widest_bent_gap = 0.02;
// The gaps of one pattern differ by at most this factor, and so many of them make a pattern.
constexpr double gap_variation = 1.5;
constexpr std::size_t fewest_bent_gaps = 2;
constexpr std::size_t most_bent_points = 2048;

double turn_between(const Vec2& a, const Vec2& b, const Vec2& c) {
  return std::atan2(cross(b - a, c - b), (b - a).dot(c - b));
}

struct ChordChain {
  std::deque<Vec2> corners;
  std::vector<Index> chords;
  double turn = 0;  // At each corner, to the left.
};

struct FacetedArc {
  Arc arc;
  std::vector<Index> chords;
  bool certain = false;
};

class FacetFinder {
public:
  FacetFinder(const Traces& edges, const Tolerances& tolerances)
      : edges_(edges), index_(edges), slack_(tolerances.reach / 8), seen_(edges.size()) {}

  // The arc that the chain through this line stands for, and its chords. Each line is in one chain.
  std::optional<FacetedArc> arc_through(Index first) {
    if (seen_[first] || edges_[first]->line() == nullptr) return std::nullopt;
    seen_[first] = true;
    ChordChain chain{{edges_[first]->path[0], edges_[first]->path[1]}, {first}};
    for (int side = 0; side < 2; ++side) {
      while (lengthen(chain)) {
      }
      std::ranges::reverse(chain.corners);
      chain.turn = -chain.turn;
    }
    const std::vector<Vec2> corners(chain.corners.begin(), chain.corners.end());
    const auto fit =
        chain.chords.size() < fewest_facets
            ? std::nullopt
            : fit_circle(corners, std::min(slack_, chord_variation * edges_[first]->size()));
    const Arc* arc = fit ? std::get_if<Arc>(&*fit) : nullptr;
    if (arc == nullptr || arc->sweep < least_faceted_sweep) return std::nullopt;
    const bool certain = shows_as_circle(*arc, corners);
    if (!certain && std::abs(chain.turn) > fine_facet_turn) return std::nullopt;
    return FacetedArc{*arc, std::move(chain.chords), certain};
  }

private:
  bool lengthen(ChordChain& chain) {
    const Trace& start = *edges_[chain.chords.front()];
    const Vec2 end = chain.corners.back();
    for (const Index i : index_.near(end, slack_)) {
      const Trace& next = *edges_[i];
      if (seen_[i] || next.line() == nullptr || next.mark.kind != start.mark.kind ||
          std::abs(next.size() - start.size()) > slack_ + chord_variation * start.size()) {
        continue;
      }
      const Vec2& far = next.end_away_from(end);
      const double turn = turn_between(chain.corners[chain.corners.size() - 2], end, far);
      if ((next.end_away_from(far) - end).norm() > slack_ || std::abs(turn) < least_facet_turn ||
          std::abs(turn) > coarse_facet_turn || turn * chain.turn < 0)
        continue;
      seen_[i] = true;
      chain.turn = turn;
      chain.corners.push_back(far);
      chain.chords.push_back(i);
      return true;
    }
    return false;
  }

  // Whether lines elsewhere lie level with both sides of the circle, and few with its corners.
  [[nodiscard]] bool shows_as_circle(const Arc& arc, const std::vector<Vec2>& corners) {
    if (arc.sweep < full_turn) return false;
    bool sides = false;
    for (const int axis : {0, 1}) {
      std::vector<std::pair<double, double>>& ends = ends_[static_cast<std::size_t>(axis)];
      if (ends.empty()) {
        for (const Trace* trace : edges_) {
          for (const Vec2& end : trace->ends()) ends.emplace_back(end[axis], end[1 - axis]);
        }
        std::ranges::sort(ends);
      }
      const auto is_matched = [&](double level) {
        const auto low = std::ranges::lower_bound(ends, std::pair(level - slack_, 0.0));
        const auto high = std::ranges::upper_bound(ends, std::pair(level + slack_, 0.0));
        return std::any_of(low, high, [&](const auto& end) {
          return std::abs(end.second - arc.centre[1 - axis]) > arc.radius + slack_;
        });
      };
      const auto matched = std::ranges::count_if(
          corners, [&](const Vec2& corner) { return is_matched(corner[axis]); });
      if (3 * matched > 2 * std::ssize(corners)) return false;
      sides = sides || (is_matched(arc.centre[axis] - arc.radius) &&
                        is_matched(arc.centre[axis] + arc.radius));
    }
    return sides;
  }

  const Traces& edges_;
  TraceIndex index_;
  double slack_;
  std::vector<bool> seen_;
  std::array<std::vector<std::pair<double, double>>, 2> ends_;  // By x, and by y.
};

// Lines that follow one another in the file without a gap.
struct Dash {
  std::size_t first = 0;
  std::size_t count = 0;
  std::vector<Vec2> points;
  bool fits = false;  // Whether it is short and open.
};

// Puts `next` in the direction that goes on from `points`, which may be turned too if `loose`.
double gap_to(std::vector<Vec2>& points, bool loose, std::vector<Vec2>& next) {
  const auto gap = [&](const Vec2& end) {
    return std::min((end - next.front()).norm(), (end - next.back()).norm());
  };
  if (loose && gap(points.front()) < gap(points.back())) std::ranges::reverse(points);
  if ((points.back() - next.back()).norm() < (points.back() - next.front()).norm())
    std::ranges::reverse(next);
  return (points.back() - next.front()).norm();
}

bool are_alike(const Trace& a, const Trace& b) {
  return a.mark.kind == b.mark.kind && style_of(a) == style_of(b);
}

std::vector<Dash> dashes_among(const Traces& traces, const Tolerances& tolerances) {
  std::vector<Dash> dashes;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const Trace& trace = *traces[i];
    const bool fits = !trace.fixed && trace.size() <= longest_bent_dash * tolerances.size &&
                      !trace.ends().empty() &&
                      (trace.mark.kind == LineKind::visible || trace.mark.linetype.empty());
    std::vector<Vec2> points = trace.path;
    if (const auto* curve = std::get_if<CurveShape>(&trace.mark.shape))
      points = {trace.path.front(), point_at(*curve, 0.5), trace.path.back()};
    if (fits && i > 0 && dashes.back().fits && are_alike(*traces[i - 1], trace)) {
      std::vector<Vec2>& before = dashes.back().points;
      if (gap_to(before, dashes.back().count == 1, points) <= tolerances.reach / 3 &&
          std::abs(turn_between(before[before.size() - 2], before.back(), points[1])) <
              coarse_facet_turn) {
        before.insert(before.end(), points.begin() + 1, points.end());
        ++dashes.back().count;
        continue;
      }
    }
    dashes.push_back({i, 1, std::move(points), fits});
  }
  return dashes;
}

// The circle of the dashes from `first` on, and how many lie on it at even gaps.
std::pair<Arc, std::size_t> circle_from(std::vector<Dash>& dashes, std::size_t first,
                                        const Traces& traces, const Tolerances& tolerances) {
  const double slack = tolerances.reach / 2;
  std::vector<Vec2> points = dashes[first].points;
  std::pair<Arc, std::size_t> found{{}, 0};
  double narrowest = INFINITY;
  double widest = 0;
  for (std::size_t i = first + 1; i < dashes.size() && dashes[first].fits && dashes[i].fits &&
                                  points.size() < most_bent_points;
       ++i) {
    const double gap = gap_to(points, i == first + 1, dashes[i].points);
    narrowest = std::min(narrowest, gap);
    widest = std::max(widest, gap);
    if (!are_alike(*traces[dashes[first].first], *traces[dashes[i].first]) ||
        narrowest <= tolerances.reach / 3 ||
        widest > std::min(widest_bent_gap * tolerances.size, gap_variation * narrowest + slack)) {
      break;
    }
    points.insert(points.end(), dashes[i].points.begin(), dashes[i].points.end());
    if (bulge_of(points) <= 2 * slack) {
      if (i - first > 4 * fewest_bent_gaps) break;
      continue;
    }
    const std::optional<Arc> arc = arc_near(points, slack);
    if (!arc) break;
    if (i - first >= fewest_bent_gaps) found = {*arc, i - first + 1};
  }
  return found;
}

}  // namespace

void bend_dashes(Traces& traces, TraceStore& store, const Tolerances& tolerances) {
  std::vector<Dash> dashes = dashes_among(traces, tolerances);
  const TraceIndex index(traces);
  // The tips of a gear's teeth lie round a circle too, but their ends are joined to flanks.
  const auto ends_freely = [&](const Dash& dash) {
    return std::ranges::all_of(index.near(dash.points.back(), tolerances.reach / 3), [&](Index i) {
      return i >= dash.first && i < dash.first + dash.count;
    });
  };
  Traces result;
  for (std::size_t i = 0; i < dashes.size();) {
    const auto [circle, count] = circle_from(dashes, i, traces, tolerances);
    const auto run = std::span(dashes).subspan(i, count);
    if (2 * std::ranges::count_if(run, ends_freely) <= std::ssize(run)) {
      for (std::size_t k = 0; k < dashes[i].count; ++k)
        result.push_back(traces[dashes[i].first + k]);
      ++i;
      continue;
    }
    for (const Dash& dash : run) {
      Mark mark = traces[dash.first]->mark;
      const Arc arc = arc_over(circle, dash.points, 0);
      mark.shape = CurveShape(arc);
      if (arc.sweep > 0) result.push_back(&store.emplace_back(std::move(mark), tolerances));
    }
    i += count;
  }
  traces = std::move(result);
}

Traces round_facets(Traces& edges, TraceStore& store, const Tolerances& tolerances) {
  FacetFinder finder(edges, tolerances);
  Traces rounded = edges;
  Traces certain = edges;
  for (Index i = 0; i < edges.size(); ++i) {
    const std::optional<FacetedArc> found = finder.arc_through(i);
    if (!found) continue;
    Mark mark = edges[i]->mark;
    mark.shape = CurveShape(found->arc);
    const Trace* arc = &store.emplace_back(std::move(mark), tolerances);
    for (const Index chord : found->chords) {
      rounded[chord] = chord == i ? arc : nullptr;
      if (found->certain) certain[chord] = rounded[chord];
    }
  }
  std::erase(rounded, nullptr);
  std::erase(certain, nullptr);
  edges = std::move(certain);
  return rounded.size() < edges.size() ? rounded : Traces{};
}

}  // namespace wm::io::detail
