#include "sheet/cues.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "sheet/clusters.hpp"
#include "sheet/furniture.hpp"

namespace wm::io::detail {
namespace {

// In lengths of the arrowhead: how far an extension line overshoots, and misses the tip.
constexpr double longest_overshoot = 2;
constexpr double tip_error = 0.1;
// The cosine within which it is square to the arrow.
constexpr double extension_skew = 0.02;
// Radians. Smaller arcs are fillets, whose centres are seldom marked.
constexpr double least_marked_sweep = 3;
// Of its radius: how far a line through two dashes leaves their circle.
constexpr double pitch_circle_error = 0.04;
constexpr std::size_t most_pitch_circles = 100;
// Of the sheet's size.
constexpr double tallest_letter = 0.025;
// In heights of a letter: how far neighbours differ in height, and how far apart they stand.
constexpr double letter_error = 0.15;
constexpr double widest_letter_gap = 0.8;
constexpr double widest_letter = 1.2;
// The sine by which the stroke of a diameter sign differs from a centre mark.
constexpr double least_slant = 0.2;
constexpr std::size_t most_letters = 4000;
constexpr std::ptrdiff_t fewest_scribbles = 8;
// In heights of its text.
constexpr double tallest_text_box = 3;
constexpr std::size_t most_labels = 2000;
// In reaches: how far a line goes on past a circle that it crosses.
constexpr double least_crossing = 4;
// In reaches. Shorter lines that lie along one another are slivers of the part.
constexpr double shortest_twin = 20;

// An edge may run along an arrow too. The shaft has the thinnest pen, and reaches behind the tip.
Traces own_shafts(const Arrow& arrow) {
  const auto is_behind = [&](const Trace* shaft) {
    return std::ranges::any_of(shaft->path, [&](const Vec2& point) {
      return arrow.direction.dot(arrow.tip - point) > arrow.length / 2;
    });
  };
  Traces shafts;
  std::ranges::copy_if(arrow.shafts, std::back_inserter(shafts), is_behind);
  if (shafts.empty()) return {};
  const auto width = [](const Trace* trace) { return trace->mark.width; };
  const double thinnest = width(std::ranges::min(shafts, {}, width));
  std::erase_if(shafts, [&](const Trace* shaft) {
    return width(shaft) > thinnest || shaft->mark.kind == LineKind::hidden;
  });
  return shafts;
}

// The line of a diameter or a radius goes on from the tip, through the centre.
bool spans_circle(const Trace& shaft, const Arrow& arrow, const Traces& edges,
                  const TraceIndex& index, double reach) {
  return shaft.line() != nullptr && shaft.mark.kind != LineKind::hidden &&
         std::ranges::any_of(index.near(arrow.tip, 2 * reach), [&](Index i) {
           const Arc* arc = as_arc(edges[i]->mark.shape);
           return arc != nullptr && distance_to(*shaft.line(), arc->centre) <= 2 * reach;
         });
}

// A second line along the first, as where two dimensions share an extension, holds up no end.
bool holds_up(const Trace& other, const Trace& trace, const Vec2& end, double reach) {
  if (&other == &trace) return false;
  if (trace.line() == nullptr || other.line() == nullptr ||
      std::min(trace.size(), other.size()) < shortest_twin * reach)
    return true;
  const Vec2 outwards = (end - trace.end_away_from(end)).normalized();
  return std::ranges::any_of(other.path, [&](const Vec2& point) {
    return outwards.dot(point - end) > reach / 4 ||
           std::abs(cross(outwards, point - end)) > reach / 4;
  });
}

bool lies_under(const Box2& box, const Label& label) {
  const Vec2 offset = box.center() - middle_of(label);
  return std::abs(label.direction.dot(offset)) <= label.width / 2 &&
         std::abs(cross(label.direction, offset)) <= label.height / 2;
}

// Whether two pieces stand side by side as the letters of a text that runs along this axis.
bool are_neighbours(const Box2& a, const Box2& b, int axis) {
  const double height = a.sizes()[1 - axis];
  const double gap = std::max(a.min()[axis] - b.max()[axis], b.min()[axis] - a.max()[axis]);
  return gap > 0 && gap <= widest_letter_gap * height &&
         std::max(a.sizes()[axis], b.sizes()[axis]) <= widest_letter * height &&
         std::abs(a.min()[1 - axis] - b.min()[1 - axis]) <= letter_error * height &&
         std::abs(a.max()[1 - axis] - b.max()[1 - axis]) <= letter_error * height;
}

bool is_circle(const Cluster& piece) {
  return piece.traces.size() == 1 && as_arc(piece.traces.front()->mark.shape) != nullptr;
}

}  // namespace

void Cues::add(Cue cue, const Traces& traces) {
  for (const Trace* trace : traces) cues_[trace][static_cast<std::size_t>(cue)] = true;
}

bool Cues::has(const Trace* trace, Cue cue) const {
  const auto entry = cues_.find(trace);
  return entry != cues_.end() && entry->second[static_cast<std::size_t>(cue)];
}

std::vector<Cue> Cues::of(const Trace* trace) const {
  std::vector<Cue> cues;
  const auto entry = cues_.find(trace);
  for (std::size_t i = 0; entry != cues_.end() && i < cue_count; ++i) {
    if (entry->second[i]) cues.push_back(static_cast<Cue>(i));
  }
  return cues;
}

void add_dimension_cues(std::span<const Arrow> arrows, const Traces& edges,
                        const Tolerances& tolerances, Cues& cues) {
  if (arrows.empty()) return;
  const TraceIndex index(edges);
  for (const Arrow& arrow : arrows) {
    const Cue cue = arrow.filled ? Cue::solid_arrow : Cue::open_arrow;
    const Traces shafts = own_shafts(arrow);
    const auto width = [](const Trace* trace) { return trace->mark.width; };
    const double pen = width(std::ranges::min(arrow.shafts, {}, width));
    cues.add(cue, shafts);
    for (const Trace* shaft : arrow.shafts) {
      if (width(shaft) <= pen && spans_circle(*shaft, arrow, edges, index, tolerances.reach))
        cues.add(cue, {shaft});
    }
    // A short edge may lie under the head.
    for (const Trace* part : arrow.head) {
      if (width(part) <= pen && part->mark.kind != LineKind::hidden) cues.add(cue, {part});
    }
    for (const Index i : index.near(arrow.tip, tip_error * arrow.length)) {
      const Trace& line = *edges[i];
      const auto overshoots = [&](const Vec2& end) {
        return (end - arrow.tip).norm() <= longest_overshoot * arrow.length &&
               std::ranges::none_of(index.near(end, tolerances.reach), [&](Index j) {
                 return holds_up(*edges[j], line, end, tolerances.reach);
               });
      };
      if (line.line() != nullptr && line.mark.kind != LineKind::hidden && width(&line) <= pen &&
          std::abs(line.direction().dot(arrow.direction)) <= extension_skew &&
          std::ranges::any_of(line.path, overshoots))
        cues.add(Cue::extension, {&line});
    }
  }
}

Traces find_centre_marks(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  Traces found;
  std::vector<const Arc*> first_holes(edges.size());  // At whose centre each line ends.
  for (const Trace* circle : edges) {
    const Arc* arc = as_arc(circle->mark.shape);
    if (arc == nullptr || arc->sweep < least_marked_sweep) continue;
    for (const Index i : index.near(arc->centre, arc->radius + tolerances.reach)) {
      const Trace& line = *edges[i];
      if (line.line() == nullptr || line.mark.kind == LineKind::hidden ||
          std::abs(cross(line.direction(), arc->centre - line.path[0])) > tolerances.reach) {
        continue;
      }
      const auto is_open = [&](const Vec2& end) {
        return index.is_free(line, end, tolerances.reach);
      };
      const auto is_central = [&](const Vec2& end) {
        return (end - arc->centre).norm() <= tolerances.reach;
      };
      if (std::ranges::any_of(line.ends(), is_open)) found.push_back(&line);
      if (!circle->ends().empty() || circle->mark.kind == LineKind::hidden ||
          std::ranges::none_of(line.ends(), is_central))
        continue;
      const Arc* first = std::exchange(first_holes[i], arc);
      if (first != nullptr && (first->centre - arc->centre).norm() > first->radius + arc->radius)
        found.push_back(&line);
    }
  }
  return without(edges, without(edges, found));
}

Traces find_stray_dashes(const Traces& edges, const Traces& centres, const Tolerances& tolerances) {
  Traces found;
  std::size_t circles = 0;
  for (const Trace* centre : centres) {
    const Arc* arc = as_arc(centre->mark.shape);
    if (arc == nullptr || ++circles > most_pitch_circles) continue;
    const auto is_on_it = [&](const Vec2& point) {
      return std::abs((point - arc->centre).norm() - arc->radius) <=
             tolerances.reach + pitch_circle_error * arc->radius;
    };
    std::ranges::copy_if(edges, std::back_inserter(found), [&](const Trace* trace) {
      return trace->mark.kind == LineKind::hidden && style_of(*trace) == style_of(*centre) &&
             std::ranges::all_of(trace->path, is_on_it) &&
             (trace->line() == nullptr || is_on_it(trace->box.center()));
    });
  }
  return found;
}

Traces find_whiskers(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  std::vector<bool> pruned(edges.size());
  std::vector<Index> queue(edges.size());
  std::iota(queue.begin(), queue.end(), Index{0});
  std::vector<std::vector<Index>> leaning_on(edges.size());
  while (!queue.empty()) {
    const Index i = queue.back();
    queue.pop_back();
    for (const Vec2& end : pruned[i] ? std::vector<Vec2>{} : edges[i]->ends()) {
      const std::vector<Index> others = index.near(end, tolerances.reach);
      const auto support = std::ranges::find_if(others, [&](Index j) {
        return !pruned[j] && holds_up(*edges[j], *edges[i], end, tolerances.reach);
      });
      if (support != others.end()) {
        leaning_on[*support].push_back(i);
        continue;
      }
      pruned[i] = true;
      std::ranges::copy(std::exchange(leaning_on[i], {}), std::back_inserter(queue));
      break;
    }
  }
  Traces whiskers;
  for (Index i = 0; i < edges.size(); ++i) {
    if (pruned[i]) whiskers.push_back(edges[i]);
  }
  return whiskers;
}

Traces find_scribbles(const Traces& edges, const Tolerances& tolerances) {
  const auto doubles_back = [&](const Trace& before, const Trace& after) {
    return before.line() != nullptr && after.line() != nullptr && !after.fixed &&
           after.size() < tallest_letter * tolerances.size &&
           (after.path[0] - before.path[1]).norm() <= tolerances.reach / 4 &&
           before.direction().dot(after.direction()) < 0 &&
           distance_to(*before.line(), after.box.center()) <=
               std::max(tolerances.reach, after.mark.width);
  };
  Traces found;
  for (auto first = edges.begin(); first != edges.end();) {
    auto last = first + 1;
    while (last != edges.end() && doubles_back(*last[-1], **last)) ++last;
    if (last - first >= fewest_scribbles) found.insert(found.end(), first, last);
    first = last;
  }
  return found;
}

Traces find_lettering(const Traces& edges, std::span<const Label> labels,
                      const Tolerances& tolerances) {
  std::vector<Cluster> pieces = connected_pieces(edges, tolerances.reach);
  std::erase_if(pieces, [&](const Cluster& piece) {
    return piece.box.sizes().maxCoeff() > tallest_letter * tolerances.size || is_circle(piece) ||
           piece.traces.front()->mark.kind == LineKind::hidden;
  });
  pieces.resize(std::min(pieces.size(), most_letters));
  wm::detail::DisjointSets rows(pieces.size());
  for (Index a = 0; a < pieces.size(); ++a) {
    for (Index b = 0; b < a; ++b) {
      if (are_neighbours(pieces[a].box, pieces[b].box, 0) ||
          are_neighbours(pieces[a].box, pieces[b].box, 1))
        rows.join(a, b);
    }
  }
  labels = labels.first(std::min(labels.size(), most_labels));
  Traces found;
  for (const std::vector<Index>& row : rows.sets()) {
    // Slots in a row are closed, and the dashes of parallel lines are single strokes.
    const bool written = row.size() > 1 && std::ranges::any_of(row, [&](Index i) {
                           return pieces[i].free_ends > 0 && pieces[i].traces.size() > 1;
                         });
    for (const Index i : row) {
      const auto spells_it = [&](const Label& label) {
        return lies_under(pieces[i].box, label) &&
               pieces[i].box.sizes().maxCoeff() <= (1 + 2 * letter_error) * label.height;
      };
      if (written || std::ranges::any_of(labels, spells_it))
        found.insert(found.end(), pieces[i].traces.begin(), pieces[i].traces.end());
    }
  }
  return found;
}

Traces find_diameter_signs(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  Traces found;
  for (const Trace* circle : edges) {
    const Arc* arc = as_arc(circle->mark.shape);
    if (arc == nullptr || !circle->ends().empty() ||
        2 * arc->radius > tallest_letter * tolerances.size)
      continue;
    const std::vector<Index> through = index.near(arc->centre, arc->radius / 4);
    if (through.size() != 1) continue;
    const Trace& stroke = *edges[through.front()];
    const auto stands_out = [&](const Vec2& end) {
      const double distance = (end - arc->centre).norm();
      return distance > arc->radius + tolerances.reach && distance < 2 * arc->radius;
    };
    if (stroke.line() != nullptr && style_of(stroke) == style_of(*circle) &&
        stroke.direction().cwiseAbs().minCoeff() > least_slant &&
        std::ranges::all_of(stroke.path, stands_out))
      found.insert(found.end(), {circle, &stroke});
  }
  return found;
}

Traces find_text_boxes(const Traces& edges, std::span<const Label> labels,
                       const Tolerances& tolerances) {
  if (labels.empty()) return {};
  const TraceIndex index(edges);
  Traces found;
  for (const Label& label : labels.first(std::min(labels.size(), most_labels))) {
    const Vec2 middle = middle_of(label);
    const auto side_towards = [&](const Vec2& step) -> const Trace* {
      const Trace ray(Mark{Straight{middle, middle + step}}, tolerances);
      const Trace* nearest = nullptr;
      for (const Index i : index.crossing(ray)) {
        const Trace& line = *edges[i];
        if (line.line() != nullptr &&
            std::abs(line.direction().dot(step.normalized())) <= extension_skew &&
            (nearest == nullptr ||
             distance_to(*line.line(), middle) < distance_to(*nearest->line(), middle)))
          nearest = &line;
      }
      return nearest;
    };
    const Vec2 up = tallest_text_box / 2 * label.height * left_of(label.direction);
    const Vec2 on = (label.width / 2 + 2 * tallest_text_box * label.height) * label.direction;
    if (!(label.height > 0) || !on.allFinite()) continue;
    const Traces sides{side_towards(up), side_towards(-up), side_towards(on), side_towards(-on)};
    const auto is_like_first = [&](const Trace* side) {
      return side != nullptr && style_of(*side) == style_of(*sides.front());
    };
    if (std::ranges::all_of(sides, is_like_first))
      found.insert(found.end(), sides.begin(), sides.end());
  }
  return found;
}

Traces find_rings(const Traces& edges, const Tolerances& tolerances) {
  const TraceIndex index(edges);
  Traces found;
  for (const Trace* circle : edges) {
    const Arc* arc = as_arc(circle->mark.shape);
    if (arc == nullptr || arc->sweep < 0.75 * full_turn || circle->mark.kind == LineKind::hidden)
      continue;
    int crossings = 0;
    bool carries = false;
    for (const Index i : index.crossing(*circle)) {
      const Trace& other = *edges[i];
      if (&other == circle || other.mark.kind == LineKind::hidden) continue;
      double least = HUGE_VAL;
      for (const Vec2& end : other.ends())
        least = std::min(least, std::abs((end - arc->centre).norm() - arc->radius));
      carries = carries || least <= tolerances.reach;
      const Arc* round = as_arc(other.mark.shape);
      const bool touches =
          other.line() != nullptr
              ? distance_to(*other.line(), arc->centre) > arc->radius - tolerances.reach
              : round == nullptr ||
                    std::abs(std::abs((round->centre - arc->centre).norm() - arc->radius) -
                             round->radius) <= tolerances.reach;
      crossings += least > least_crossing * tolerances.reach && !touches ? 1 : 0;
    }
    if (crossings >= 2 && !carries) found.push_back(circle);
  }
  return found;
}

}  // namespace wm::io::detail
