#include "removal/layers.hpp"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <algorithm>
#include <functional>
#include <gp_Pln.hxx>
#include <numeric>

namespace wm::cad::detail {
namespace {

// The lowest height of each floor that lies strictly within the piece, highest first. Slopes that
// run into one another count as one floor.
std::vector<double> floor_levels(const Job& job, const TopoDS_Solid& piece, const Frame& frame,
                                 const Box3& box) {
  const Vec3 up = frame.toward_viewer();
  std::vector<Box3> floors;
  for (const TopoDS_Face& face : faces_of(piece)) {
    if (facing_of(face, up).down && is_floor(job, face, up))
      floors.push_back(bounds_in(frame, face));
  }
  const auto runs_into = [&](const Box3& upper, const Box3& lower) {
    return std::min(upper.sizes().z(), lower.sizes().z()) > job.nudge &&
           std::abs(upper.min().z() - lower.max().z()) < job.nudge &&
           upper.exteriorDistance(lower) < job.nudge;
  };
  std::vector<double> levels;
  for (const Box3& floor : floors) {
    const double level = floor.min().z();
    if (level > box.min().z() + job.nudge && level < box.max().z() - job.nudge &&
        std::ranges::none_of(floors, [&](const Box3& other) { return runs_into(floor, other); })) {
      levels.push_back(level);
    }
  }
  std::ranges::sort(levels, std::greater());
  const auto repeats = std::ranges::unique(
      levels, [&](double high, double low) { return high - low < job.cutter.resolution(); });
  levels.erase(repeats.begin(), repeats.end());
  return levels;
}

// The part of the piece above its highest floor (chosen), and the rest. A level at which the kernel
// fails is passed over: the layer then has two floors, and is still right.
Division top_layer(const Job& job, const TopoDS_Solid& piece, const Frame& frame) {
  const Box3 box = bounds_in(frame, piece);
  const Box3 wide = wm::detail::inflated(box, box.diagonal().norm() / 8);
  const Vec3 up = frame.toward_viewer();
  for (const double level : floor_levels(job, piece, frame, box)) {
    const gp_Pln plane(gp_Ax3(to_pnt(level * up), to_dir(up), to_dir(frame.u)));
    const TopoDS_Face sheet = BRepBuilderAPI_MakeFace(plane, wide.min().x(), wide.max().x(),
                                                      wide.min().y(), wide.max().y());
    const auto parts = job.cutter.divide(piece, {sheet}, [&](const TopoDS_Solid& cell) {
      const Box3 span = bounds_in(frame, cell);
      const bool straddles = std::min(span.max().z() - level, level - span.min().z()) > job.nudge;
      return straddles ? std::nullopt : std::optional(span.center().z() > level);
    });
    if (parts && !parts->chosen.empty()) return *parts;
  }
  return {{piece}, {}};
}

// The boxes, in the frame, of the faces through which a line from above enters and leaves a layer.
struct LayerEnds {
  std::vector<Box3> entries;
  std::vector<Box3> exits;
  double bottom = 0;
};

LayerEnds ends_of(const TopoDS_Solid& layer, const Frame& frame) {
  LayerEnds ends{.bottom = bounds_in(frame, layer).min().z()};
  for (const TopoDS_Face& face : faces_of(layer)) {
    const Facing facing = facing_of(face, frame.toward_viewer());
    if (facing.up) ends.entries.push_back(bounds_in(frame, face));
    if (facing.down) ends.exits.push_back(bounds_in(frame, face));
  }
  return ends;
}

// It errs only towards yes.
bool may_cover(const LayerEnds& upper, const LayerEnds& lower, double resolution) {
  for (const Box3& exit : upper.exits) {
    for (const Box3& entry : lower.entries) {
      const bool both_flat = std::max(exit.sizes().z(), entry.sizes().z()) < resolution;
      if (exit.max().z() - entry.min().z() > (both_flat ? -resolution : resolution) &&
          exit.intersection(entry).sizes().head<2>().minCoeff() > resolution) {
        return true;
      }
    }
  }
  return false;
}

// A layer, with all that must go before it and is not yet gone.
std::vector<std::size_t> with_covers(std::size_t layer,
                                     const std::vector<std::vector<std::size_t>>& covers,
                                     std::vector<bool> gone) {
  std::vector<std::size_t> group{layer};
  gone[layer] = true;
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const std::size_t cover : covers[group[i]]) {
      if (!gone[cover]) group.push_back(cover);
      gone[cover] = true;
    }
  }
  return group;
}

// The highest floor comes first, as in the paper. But once another direction has removed material,
// a layer with a high floor may lie beneath part of a deeper one, and has to wait for it.
std::vector<Pieces> order_layers(const Pieces& layers, const Frame& frame, double resolution) {
  std::vector<LayerEnds> ends;
  for (const TopoDS_Solid& layer : layers) ends.push_back(ends_of(layer, frame));
  std::vector<std::vector<std::size_t>> covers(layers.size());
  for (std::size_t lower = 0; lower < layers.size(); ++lower) {
    for (std::size_t upper = 0; upper < layers.size(); ++upper) {
      if (upper != lower && may_cover(ends[upper], ends[lower], resolution)) {
        covers[lower].push_back(upper);
      }
    }
  }
  std::vector<std::size_t> waiting(layers.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::ranges::stable_sort(waiting, std::greater(), [&](std::size_t i) { return ends[i].bottom; });
  std::vector<bool> gone(layers.size());
  std::vector<Pieces> order;
  while (!waiting.empty()) {
    std::vector<std::size_t> next = with_covers(waiting[0], covers, gone);
    for (std::size_t i = 1; i < waiting.size() && next.size() > 1; ++i) {
      auto group = with_covers(waiting[i], covers, gone);
      if (group.size() < next.size()) next = std::move(group);
    }
    Pieces& step = order.emplace_back();
    for (const std::size_t layer : next) {
      step.push_back(layers[layer]);
      gone[layer] = true;
    }
    std::erase_if(waiting, [&](std::size_t layer) { return gone[layer]; });
  }
  return order;
}

}  // namespace

bool is_floor(const Job& job, const TopoDS_Face& face, const Vec3& up) {
  return std::ranges::any_of(sample_face(face, 4), [&](const FacePoint& sample) {
    if (sample.normal.dot(up) > -parallel_sine) return false;
    const auto gap =
        job.caster.distance(sample.point - job.nudge * sample.normal, sample.normal, 0);
    return gap && *gap < 2 * job.nudge;
  });
}

std::vector<Pieces> cut_into_layers(const Job& job, Pieces open, const Frame& frame) {
  Pieces layers;
  for (std::size_t i = 0; i < open.size(); ++i) {
    job.cutter.budget().check();
    const Division parts = top_layer(job, open[i], frame);
    std::ranges::copy(parts.chosen, std::back_inserter(layers));
    std::ranges::copy(parts.others, std::back_inserter(open));
  }
  return order_layers(layers, frame, job.cutter.resolution());
}

}  // namespace wm::cad::detail
