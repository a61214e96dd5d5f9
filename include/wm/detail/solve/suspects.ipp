#pragma once

#include "wm/detail/solve/suspects.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/skeleton_edges.hpp"
#include "wm/detail/core/view_graph.hpp"
#include "wm/problem.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail {

// One wrong line makes the stages discard more and more that depends on it. So the evidence is
// taken in the order of the stages: what fails first lies nearest to the cause.
class Investigation {
public:
  Investigation(const CleanDrawing& drawing, const Budget& budget, std::vector<Suspect>& suspects)
      : drawing_(drawing), options_{.budget = budget}, suspects_(suspects) {}

  void run() && {
    find_open_ends();
    const VertexSkeleton skeleton = build_skeleton(drawing_, options_);
    find_unmatched(skeleton);
    if (suspects_.empty()) find_deeper(skeleton);
  }

private:
  void accuse(std::size_t view, ViewEdgeId edge, Fault::Kind kind, const std::string& reason,
              const std::optional<Vec2>& open_end = {}) {
    for (const std::size_t line : drawing_.views[view].edges[edge].lines) {
      if (accused_.emplace(view, line).second)
        suspects_.push_back({view, line, kind, reason, open_end});
    }
  }

  // An edge ends only where others meet it, and is covered only where another crosses it.
  void find_open_ends() {
    for (std::size_t index = 0; index < drawing_.views.size(); ++index) {
      const CleanView& view = drawing_.views[index];
      for (const bool both_ends : {true, false}) {
        for (const Stroke& stroke : view.strokes) {
          const ViewEdgeId last{stroke.first.index() + stroke.count - 1};
          const ViewVertex& start = view.vertices[view.edges[stroke.first].from];
          const ViewVertex& end = view.vertices[view.edges[last].to];
          if (both_ends != (!start.corner && !end.corner)) continue;
          for (const auto& [edge, tip] : {std::pair(stroke.first, start), std::pair(last, end)}) {
            if (tip.corner) continue;
            accuse(index, edge, Fault::Kind::open_outline,
                   "it ends at " + to_text(tip.point) + " without meeting another line", tip.point);
          }
        }
      }
      for (const Stroke& stroke : view.strokes) find_breaks(index, stroke);
    }
  }

  void find_breaks(std::size_t index, const Stroke& stroke) {
    const CleanView& view = drawing_.views[index];
    for (std::size_t i = stroke.first.index() + 1; i < stroke.first.index() + stroke.count; ++i) {
      const ViewEdgeId before{i - 1};
      const ViewEdgeId after{i};
      const ViewVertex& joint = view.vertices[view.edges[after].from];
      if (joint.corner || view.edges[before].visibility == Visibility::unstated ||
          view.edges[after].visibility == Visibility::unstated) {
        continue;
      }
      for (const ViewEdgeId edge : {before, after}) {
        accuse(index, edge, Fault::Kind::conflict,
               "it changes between visible and hidden at " + to_text(joint.point) +
                   ", where no line crosses it");
      }
    }
  }

  // The view edges that no candidate edge is left for, in the order in which they lose the last.
  void find_unmatched(const VertexSkeleton& skeleton) {
    WireGraph graph = join_skeleton(drawing_, skeleton, options_.budget);
    graph.prune_loose_ends();
    std::vector<Index> lifetimes(graph.edges.size(), no_index);
    for (Index i = 0; i < graph.removed().size(); ++i) lifetimes[graph.removed()[i]] = i + 1;

    std::vector<std::tuple<Index, std::size_t, ViewEdgeId>> losses;
    for (std::size_t view = 0; view < drawing_.views.size(); ++view) {
      const std::vector<Ends> images = find_images(drawing_, view, skeleton, graph.edges);
      std::vector<Index> lost(drawing_.views[view].edges.size());
      for (std::size_t edge = 0; edge < images.size(); ++edge) {
        for (Index i = images[edge][0]; i < images[edge][1]; ++i)
          lost[i] = std::max(lost[i], lifetimes[edge]);
      }
      for (Index i = 0; i < lost.size(); ++i) {
        if (lost[i] != no_index) losses.emplace_back(lost[i], view, ViewEdgeId{i});
      }
    }
    std::sort(losses.begin(), losses.end());
    // The later losses only follow from the first, so they count only if there is nothing better.
    const bool explained = !suspects_.empty() || (!losses.empty() && std::get<0>(losses[0]) == 0);
    for (const auto& [when, view, edge] : losses) {
      if (when > 0 && explained) break;
      accuse(view, edge, Fault::Kind::no_counterpart,
             when == 0 ? "nothing in the other views lines up with it"
                       : "what lines up with it in the other views does not close into a corner; a "
                         "line may be missing nearby");
    }
  }

  void find_deeper(const VertexSkeleton& skeleton) {
    // Certainty is drawn from the lines, and pruning spreads; both would hide which are to blame.
    PseudoWireframe wireframe = build_wireframe(drawing_, skeleton, options_);
    for (WireEdge& edge : wireframe.edges) edge.certain = false;
    const VirtualFaces faces = build_faces(wireframe, {Pruning::none(), options_.budget});
    const DecisionProblem problem =
        build_problem(drawing_, faces, build_blocks(faces, options_), options_);
    find_faceless(faces, problem);
    if (suspects_.empty()) find_conflict(problem);
  }

  void find_faceless(const VirtualFaces& faces, const DecisionProblem& problem) {
    IdVector<EdgeId, int> planes(faces.edges.size());
    for (const PlanarGraph& graph : faces.graphs) {
      for (const EdgeId edge : graph.edges) ++planes[edge];
    }
    const auto bare = [&](const auto& candidate) { return planes[candidate.edge] < 2; };
    for (const DecisionProblem::Piece& piece : problem.pieces) {
      if (!std::ranges::all_of(piece.candidates, bare)) continue;
      accuse(piece.view, piece.view_edge, Fault::Kind::no_counterpart,
             "what lines up with it in the other views does not lie between two flat faces");
    }
  }

  void find_conflict(const DecisionProblem& problem) {
    auto core = search::find_core(problem, {.budget = options_.budget});
    if (!core) return;
    if (core->pieces.empty()) {  // Nothing encloses a volume, so any line will serve.
      core->pieces.resize(problem.pieces.size());
      std::iota(core->pieces.begin(), core->pieces.end(), std::size_t{0});
    }
    for (const std::size_t index : core->pieces) {
      const DecisionProblem::Piece& piece = problem.pieces[index];
      const auto coverable = [](const auto& candidate) { return !candidate.cover.empty(); };
      if (piece.visibility == Visibility::hidden &&
          std::ranges::none_of(piece.candidates, coverable)) {
        accuse(piece.view, piece.view_edge, Fault::Kind::must_be_visible,
               "it is drawn hidden, but no material can lie in front of it");
      } else {
        accuse(piece.view, piece.view_edge, Fault::Kind::conflict,
               core->pieces.size() == 1 ? "no solid within the drawn lines has it"
                                        : "it is one of several lines that no solid has together");
      }
    }
  }

  const CleanDrawing& drawing_;
  StageOptions options_;
  std::vector<Suspect>& suspects_;
  std::set<std::pair<std::size_t, std::size_t>> accused_;
};

WM_INLINE void find_suspects(const CleanDrawing& drawing, const Budget& budget,
                             std::vector<Suspect>& suspects) {
  Investigation(drawing, budget, suspects).run();
}

}  // namespace wm::detail
