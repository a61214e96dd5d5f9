#include "sheet/facets.hpp"

#include <algorithm>

namespace wm::io::detail {
namespace {

// The corners of the run of equal chords that starts at `first` and turns gently one way.
std::vector<Vec2> chords_from(const Traces& edges, std::size_t first, double slack) {
  const Trace& start = *edges[first];
  std::vector<Vec2> corners = start.path;
  double side = 0;
  for (std::size_t i = first + 1; i < edges.size(); ++i) {
    const Trace& next = *edges[i];
    if (next.line() == nullptr || next.mark.kind != start.mark.kind ||
        (next.path[0] - corners.back()).norm() > slack ||
        std::abs(next.size() - start.size()) > slack + 0.02 * start.size()) {
      break;
    }
    const Vec2 before = corners.back() - corners[corners.size() - 2];
    const Vec2 after = next.path[1] - next.path[0];
    const double turn = std::atan2(cross(before, after), before.dot(after));
    if (std::abs(turn) < 1e-3 || std::abs(turn) > full_turn / 15 || turn * side < 0) break;
    side = turn;
    corners.push_back(next.path[1]);
    if ((corners.back() - corners.front()).norm() <= slack) break;
  }
  return corners;
}

struct ChordRun {
  std::vector<Vec2> points;  // Both ends of each chord.
  std::size_t gaps = 0;
  double widest_gap = 0;
};

ChordRun dashed_chords_from(const Traces& edges, std::size_t first, const Tolerances& tolerances) {
  const double longest = 0.04 * tolerances.size;
  ChordRun run;
  double turned = 0;
  for (std::size_t i = first; i < edges.size() && std::abs(turned) < full_turn; ++i) {
    const Trace& next = *edges[i];
    if (next.line() == nullptr || next.mark.kind != LineKind::visible || next.fixed ||
        next.size() > longest)
      break;
    if (i > first) {
      const Vec2 before = run.points.back() - run.points[run.points.size() - 2];
      const Vec2 after = next.path[1] - next.path[0];
      const Vec2 gap = next.path[0] - run.points.back();
      const double turn = std::atan2(cross(before, after), before.dot(after));
      const bool open = gap.norm() > tolerances.reach / 3;
      if (gap.norm() > longest / 2 || std::abs(turn) > 1 || turn * turned < -1e-3 ||
          (open && (std::abs(turn) < 0.01 || gap.normalized().dot(before.normalized()) < 0.5))) {
        break;
      }
      turned += turn;
      run.gaps += open ? 1 : 0;
      run.widest_gap = std::max(run.widest_gap, gap.norm());
    }
    run.points.insert(run.points.end(), next.path.begin(), next.path.end());
  }
  return run;
}

}  // namespace

std::size_t join_dashed_chords(Traces& edges, TraceStore& store, const Tolerances& tolerances) {
  Traces result;
  std::size_t runs = 0;
  for (std::size_t i = 0; i < edges.size();) {
    const ChordRun run = dashed_chords_from(edges, i, tolerances);
    const std::size_t count = std::max<std::size_t>(run.points.size() / 2, 1);
    std::optional<CurveShape> fit =
        run.gaps >= 3 ? fit_circle(run.points, tolerances.reach / 2) : std::nullopt;
    if (Arc* arc = fit ? std::get_if<Arc>(&*fit) : nullptr) {
      if ((full_turn - arc->sweep) * arc->radius < 1.5 * run.widest_gap) arc->sweep = full_turn;
      Mark mark = edges[i]->mark;
      mark.shape = *fit;
      mark.kind = LineKind::hidden;
      result.push_back(&store.emplace_back(std::move(mark), tolerances));
      ++runs;
    } else {
      for (std::size_t k = 0; k < count; ++k) result.push_back(edges[i + k]);
    }
    i += count;
  }
  edges = std::move(result);
  return runs;
}

Traces round_facets(const Traces& edges, TraceStore& store, const Tolerances& tolerances) {
  constexpr std::size_t fewest_chords = 4;
  const double slack = tolerances.reach / 8;
  Traces result;
  for (std::size_t i = 0; i < edges.size();) {
    const std::vector<Vec2> corners =
        edges[i]->line() != nullptr ? chords_from(edges, i, slack) : std::vector<Vec2>(2);
    const std::size_t chords = corners.size() - 1;
    const auto arc = chords >= fewest_chords
                         ? fit_circle(corners, std::min(slack, 0.02 * edges[i]->size()))
                         : std::nullopt;
    if (const Arc* round = arc ? std::get_if<Arc>(&*arc) : nullptr;
        round != nullptr && round->sweep >= full_turn / 6) {
      Mark mark = edges[i]->mark;
      mark.shape = *arc;
      result.push_back(&store.emplace_back(std::move(mark), tolerances));
    } else {
      for (std::size_t k = 0; k < chords; ++k) result.push_back(edges[i + k]);
    }
    i += chords;
  }
  return result.size() < edges.size() ? result : Traces{};
}

}  // namespace wm::io::detail
