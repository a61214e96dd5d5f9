#include "sheet/layout.hpp"

#include <algorithm>
#include <utility>

#include "base/vocabulary.hpp"
#include "sheet/captions.hpp"
#include "sheet/furniture.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t most_pieces = 40;
// In heights of its letters: how far a caption stands from its view, past the dimensions.
constexpr double farthest_caption = 12;
// Of a printed page's area: a smaller rectangle is no frame.
constexpr double least_printed_frame = 0.5;

// Of the largest cluster's size: one that rivals a frame, and the smallest that may be a view.
constexpr double least_rival = 0.5;
constexpr double least_likely_view = 0.2;
// A view alone that is this many times as large as two that line up makes symbols of them.
constexpr double dwarfing = 4;
constexpr std::size_t most_likely_views = 12;
constexpr std::size_t most_depths_of_frames = 5;
// The gain in score for which clusters are united.
constexpr double gain_of_union = 1.05;
// Of a view's length: how much of it an axis covers, and the shortest dash that may be one.
constexpr double axis_cover = 0.9;
constexpr double shortest_axis = 0.02;
constexpr std::size_t most_axes = 200;

// The clusters that show once some frames are taken away.
struct Depth {
  std::vector<Cluster> clusters;
  Traces frames;
  bool lettered = false;  // Whether a frame has text in it; a plate with holes has none.
  bool paper = false;     // Whether one has the shape of a sheet of paper.
};

// A cut may leave pieces that lie far apart. They lie in one row, alongside one view.
std::vector<Cluster> with_sections_whole(std::vector<Cluster> clusters, const SortedSheet& sheet) {
  std::vector<std::size_t> cut;
  for (std::size_t i = 0; i < std::min(clusters.size(), most_pieces); ++i) {
    if (sheet.is_hatched(clusters[i].box) && !clusters[i].detail) cut.push_back(i);
  }
  const auto overlap = [](const Box2& a, const Box2& b, int axis) {
    return a.min()[axis] < b.max()[axis] && b.min()[axis] < a.max()[axis];
  };
  const auto belong_together = [&](const Box2& a, const Box2& b) {
    const Box2 both = a.merged(b);
    const int axis = overlap(a, b, 0) ? 1 : 0;
    return overlap(a, b, 1 - axis) && std::ranges::any_of(clusters, [&](const Cluster& view) {
             const Box2 box = grown(view.box, sheet.tolerances.reach);
             return view.closedness() > mostly_closed && box.min()[axis] <= both.min()[axis] &&
                    both.max()[axis] <= box.max()[axis] && !box.intersects(both);
           });
  };
  for (const std::size_t a : cut) {
    for (const std::size_t b : cut) {
      if (b <= a || clusters[a].traces.empty() || clusters[b].traces.empty() ||
          !belong_together(clusters[a].box, clusters[b].box))
        continue;
      clusters[a].absorb(clusters[b]);
      clusters[b].traces.clear();
    }
  }
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.traces.empty(); });
  std::ranges::stable_sort(clusters, std::greater{}, &Cluster::size);
  return clusters;
}

void mark_details(std::vector<Cluster>& clusters, const SortedSheet& sheet) {
  for (const Label& label : sheet.labels) {
    if (!is_caption_of_detail(label.text)) continue;
    Cluster* nearest = nullptr;
    double least = farthest_caption * label.height;
    for (Cluster& cluster : std::span(clusters).first(std::min(clusters.size(), most_pieces))) {
      const double distance = cluster.box.exteriorDistance(middle_of(label));
      if (distance >= least || cluster.size() < label.width / 2) continue;
      nearest = &cluster;
      least = distance;
    }
    if (nearest != nullptr) nearest->detail = true;
  }
}

// Peels off, one inside the other, rectangles that hold most of the other lines.
std::vector<Depth> peel_frames(const Traces& edges, const SortedSheet& sheet) {
  const double reach = sheet.tolerances.reach;
  const std::vector<Cluster> pieces = connected_pieces(edges, reach);
  std::vector<bool> peeled(pieces.size());
  std::vector<Depth> depths{{nest(pieces, peeled, reach)}};
  while (!sheet.unframed && depths.size() < most_depths_of_frames &&
         !depths.back().clusters.empty()) {
    const Depth& outer = depths.back();
    const Cluster& largest = outer.clusters.front();
    const Cluster& frame = pieces[largest.outline];
    const bool rivalled = outer.clusters.size() > 1 &&
                          outer.clusters[1].size() > least_rival * frame.size() &&
                          outer.clusters[1].closedness() > mostly_closed &&
                          !is_table(outer.clusters[1], sheet.labels, reach);
    if (rivalled || largest.traces.size() == frame.traces.size() || !is_rectangular(frame, reach) ||
        has_axis(frame, sheet) ||
        (sheet.is_printed() && frame.box.volume() < least_printed_frame * sheet.paper.volume())) {
      break;
    }
    peeled[largest.outline] = true;
    const auto inside = [&](const Label& label) { return frame.box.contains(label.point); };
    Depth inner{nest(pieces, peeled, reach), outer.frames,
                outer.lettered || std::ranges::any_of(sheet.labels, inside),
                outer.paper || is_paper_shaped(frame.box)};
    inner.frames.insert(inner.frames.end(), frame.traces.begin(), frame.traces.end());
    depths.push_back(std::move(inner));
  }
  for (Depth& depth : depths) {
    mark_details(depth.clusters, sheet);
    depth.clusters = with_sections_whole(std::move(depth.clusters), sheet);
  }
  return depths;
}

bool is_all_curves(const Cluster& cluster) {
  return std::ranges::none_of(cluster.traces,
                              [](const Trace* trace) { return trace->line() != nullptr; });
}

// Equal holes in a plate line up as well as the views of a cube in a frame.
bool may_be_holes(const Arrangement& arrangement, const Depth& depth, double reach) {
  if (depth.frames.empty() || depth.lettered) return false;
  const Cluster& first = arrangement.seats.front().view;
  const bool alike = std::ranges::all_of(arrangement.seats, [&](const Seat& seat) {
    return seat.view.traces.size() == first.traces.size() &&
           (seat.view.box.sizes() - first.box.sizes()).norm() <= reach;
  });
  return alike && (!depth.paper || is_all_curves(first));
}

Layout layout_of(Arrangement arrangement, const Depth& depth, double reach) {
  Layout layout{.arrangement = std::move(arrangement)};
  if (!depth.frames.empty()) layout.omissions.push_back({std::string(aside_frame), depth.frames});
  std::vector<Seat>& seats = layout.arrangement.seats;
  std::vector<Traces> members;
  for (const Seat& seat : seats) std::ranges::sort(members.emplace_back(seat.view.traces));
  for (const Cluster& cluster : depth.clusters) {
    const auto has_it = [&](const Traces& view) {
      return std::ranges::binary_search(view, cluster.traces[0]);
    };
    if (std::ranges::any_of(members, has_it)) continue;
    const auto host = std::ranges::find_if(
        seats, [&](const Seat& seat) { return seat.view.holds(cluster.box, reach); });
    if (host != seats.end()) {
      host->view.absorb(cluster);
    } else {
      layout.others.push_back(cluster);
    }
  }
  return layout;
}

Arrangement best_arrangement(const Depth& depth, const SortedSheet& sheet) {
  const double reach = sheet.tolerances.reach;
  Arrangement best = arrange(depth.clusters, sheet, !sheet.is_printed());
  if (best.exact && best.seats.size() == depth.clusters.size()) return best;
  bool overlapping_only = true;
  for (const std::vector<Cluster>& unions : unions_of(depth.clusters, reach)) {
    Arrangement joined =
        arrange(unions, sheet, std::exchange(overlapping_only, false) && !sheet.is_printed());
    if (joined.score > gain_of_union * best.score) best = std::move(joined);
    // A published part is in one piece.
    if (sheet.is_printed() && !best.seats.empty()) break;
  }
  return best;
}

std::vector<const Cluster*> likely_views(const Depth& depth, const SortedSheet& sheet) {
  std::vector<const Cluster*> views;
  for (const Cluster& cluster : depth.clusters) {
    if (!views.empty() && cluster.size() < least_likely_view * views.front()->size()) break;
    if (cluster.closedness() > partly_closed && !cluster.detail &&
        !is_table(cluster, sheet.labels, sheet.tolerances.reach)) {
      views.push_back(&cluster);
    }
    if (views.size() == most_likely_views) break;
  }
  return views;
}

// A view alone scores less than any two that line up.
Layout lone_view(const Cluster& view, const Depth& depth, double reach) {
  return layout_of({.seats = {{view}}, .score = 1e-9 * view.size() * view.closedness()}, depth,
                   reach);
}

// The deepest level whose frames are beyond doubt.
const Depth& within_evident_frames(const std::vector<Depth>& depths) {
  const Depth* depth = &depths.front();
  for (const Depth& inner : depths) {
    if (inner.lettered && inner.paper) depth = &inner;
  }
  return *depth;
}

Layout lone_view_with_axis(const std::vector<Depth>& depths, const SortedSheet& sheet) {
  for (const Depth& depth : depths) {
    for (const Cluster* view : likely_views(depth, sheet)) {
      const bool hole = !depth.frames.empty() && !depth.lettered && is_all_curves(*view);
      if (!hole && has_axis(*view, sheet)) return lone_view(*view, depth, sheet.tolerances.reach);
    }
  }
  return {};
}

}  // namespace

bool has_axis(const Cluster& cluster, const SortedSheet& sheet) {
  const std::size_t most = std::min(sheet.centres.size(), most_axes);
  return std::ranges::any_of(std::span(sheet.centres).first(most), [&](const Trace* centre) {
    if (centre->line() == nullptr || centre->size() < shortest_axis * cluster.size()) return false;
    const Vec2 along = (centre->path[1] - centre->path[0]).normalized();
    Box2 turned;
    for (const Trace* trace : cluster.traces) {
      for (const Vec2& point : trace->path) {
        turned.extend(
            Vec2(along.dot(point - centre->path[0]), cross(along, point - centre->path[0])));
      }
    }
    const double covered =
        std::min(turned.max().x(), centre->size()) - std::max(turned.min().x(), 0.0);
    return covered > axis_cover * turned.sizes().x() &&
           turned.min().y() <= sheet.tolerances.reach &&
           turned.max().y() >= -sheet.tolerances.reach;
  });
}

Layout lay_out(const Traces& edges, const SortedSheet& sheet) {
  const double reach = sheet.tolerances.reach;
  const std::vector<Depth> depths = peel_frames(edges, sheet);
  Layout best;
  for (const Depth& depth : depths) {
    Arrangement arrangement = best_arrangement(depth, sheet);
    if (arrangement.score <= best.arrangement.score || may_be_holes(arrangement, depth, reach))
      continue;
    // Two symbols may line up by chance beside the one real view.
    const double size = arrangement.seats.front().view.size();
    const auto dwarfs = [&](const Cluster* view) {
      return view->size() > dwarfing * size && has_axis(*view, sheet) &&
             std::ranges::none_of(arrangement.seats, [&](const Seat& seat) {
               return seat.view.box.contains(view->box);
             });
    };
    if (std::ranges::any_of(likely_views(depth, sheet), dwarfs)) continue;
    best = layout_of(std::move(arrangement), depth, reach);
    if (best.arrangement.exact && best.others.empty()) break;
  }
  if (best.arrangement.seats.empty()) best = lone_view_with_axis(depths, sheet);
  if (!best.arrangement.seats.empty()) return best;
  const Depth& depth = within_evident_frames(depths);
  std::vector<const Cluster*> views = likely_views(depth, sheet);
  if (views.size() > 1)
    std::erase_if(views, [&](const Cluster* view) { return is_pictorial(*view, reach); });
  // Its sections may lie anywhere.
  const auto is_marked = [&](const Cluster* view) { return sheet.is_marked(view->box); };
  if (std::ranges::any_of(views, is_marked))
    std::erase_if(views, [&](const Cluster* view) {
      return sheet.is_hatched(view->box) && !is_marked(view);
    });
  return views.size() == 1 ? lone_view(*views.front(), depth, reach) : layout_of({}, depth, reach);
}

std::vector<Box2> main_view_candidates(const SortedSheet& sheet) {
  const std::vector<Depth> depths = peel_frames(sheet.edges, sheet);
  std::vector<Box2> boxes;
  for (const Depth* depth = &within_evident_frames(depths); depth <= &depths.back(); ++depth) {
    // A view may be in several pieces; only frames, tables and stray lines are left out.
    Box2 box;
    for (const Cluster* view : likely_views(*depth, sheet)) box.extend(view->box);
    if (box.isEmpty()) box = box_of(without(sheet.edges, depth->frames));
    if (!box.isEmpty()) boxes.push_back(grown(box, sheet.tolerances.reach));
  }
  return boxes;
}

}  // namespace wm::io::detail
