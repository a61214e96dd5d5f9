#include "io/layout/facets.hpp"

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

}  // namespace

Traces round_facets(const Traces& edges, TraceStore& store, const Scale& scale) {
  constexpr std::size_t fewest_chords = 4;
  const double slack = scale.reach / 8;
  Traces result;
  for (std::size_t i = 0; i < edges.size();) {
    const std::vector<Vec2> corners =
        edges[i]->line() != nullptr ? chords_from(edges, i, slack) : std::vector<Vec2>(2);
    const std::size_t chords = corners.size() - 1;
    const auto arc = chords >= fewest_chords
                         ? fit_circle(corners, std::min(slack, 0.02 * edges[i]->size()))
                         : std::nullopt;
    if (arc && std::get<Arc>(*arc).sweep >= full_turn / 6) {
      Mark mark = edges[i]->mark;
      mark.shape = *arc;
      result.push_back(&store.emplace_back(std::move(mark), scale));
    } else {
      for (std::size_t k = 0; k < chords; ++k) result.push_back(edges[i + k]);
    }
    i += chords;
  }
  return result.size() < edges.size() ? result : Traces{};
}

}  // namespace wm::io::detail
