// The curves that bound virtual faces: first those that the drawing allows, then cutting edges.

#include <limits>

#include "curved/arrangement.hpp"
#include "curved/contacts.hpp"
#include "curved/crossings.hpp"
#include "curved/loose_wires.hpp"
#include "curved/parallel.hpp"

namespace wm::detail::curved {
namespace {

std::vector<Range> ranges_near(const SpaceCurve& curve, const Box3& box) {
  std::vector<Range> ranges;
  curve.any_span_in(box, [&](const Span& span) {
    append_range(ranges, span.range);
    return false;
  });
  return ranges;
}

// Whether some view looks along the axis of a circle, so that each shows it as an arc or a line.
bool is_square_circle(const SpaceCurve& curve, const Sketches& sketches) {
  return curve.is_circle() && std::ranges::any_of(sketches.views, [&](const Sketch& view) {
           return sine(curve.a().cross(curve.b()).normalized(), view.sight()) <=
                  sketches.scale.parallel;
         });
}

// A crease is drawn in every view. A tangent edge need only be where a face is seen edge on.
// `lenient` also keeps the start of each ghost that grazes a line, and so may give false slivers.
std::vector<Range> allowed_ranges(const SpaceCurve& curve, const Carrier& a, const Carrier& b,
                                  const Box3& box, const Sketches& sketches, bool lenient) {
  const bool tangent = are_tangent(a, b, curve);
  std::vector<Range> ranges = ranges_near(curve, box);
  // Of two lines that nearly coincide, a view may draw only one. Then it takes another view to tell
  // where the edge ends.
  std::vector<double> cuts;
  if (lenient && !ranges.empty() &&
      (curve.is_rough() || !(curve.is_line() || is_square_circle(curve, sketches)))) {
    for (const Sketch& sketch : sketches.views) {
      for (const double t : sketch.ends_along(curve)) cuts.push_back(t);
    }
  }
  for (const Sketch& sketch : sketches.views) {
    const int edge_on =
        (a.is_edge_on(sketch.sight()) ? 1 : 0) + (b.is_edge_on(sketch.sight()) ? 1 : 0);
    const bool may_lapse = sketches.scale.lapses && (a.is_plane() || b.is_plane());
    if (tangent && edge_on <= (may_lapse ? 1 : 0)) continue;
    std::vector<Range> kept;
    for (const Range range : ranges) {
      for (const Range part : sketch.drawn(curve.part(range), cuts)) append_range(kept, part);
    }
    ranges = std::move(kept);
  }
  // Where a curve only crosses drawn lines, it is within the slack of them for a short way.
  std::erase_if(ranges, [&](Range range) {
    return range.width() * curve.velocity(range.from).norm() <= 2 * sketches.scale.reach;
  });
  return lengthened(curve, ranges, 2 * sketches.scale.slack);
}

// For each surface, the points of it that every view draws, among those behind some samples of the
// marks. An edge that has to be traced passes through some of them, and most surfaces have none.
std::vector<std::vector<Vec3>> drawn_points(const std::vector<Carrier>& surfaces,
                                            const std::vector<Box3>& extents,
                                            const Sketches& sketches, const Budget& budget,
                                            unsigned threads, Effort* effort) {
  std::vector<std::pair<Vec3, const Sketch*>> samples;
  for (const Sketch& sketch : sketches.views) {
    for (Index i = 0; i < sketch.marks().size(); ++i) {
      const SpaceCurve& curve = sketch.marks()[i].curve;
      // A curve that is long and level or upright in every view is a line.
      const Vec2 way = sketch.frame().project(curve.a()).cwiseAbs();
      if (curve.is_line() && way.minCoeff() < sketches.scale.parallel &&
          curve.length() > sketches.scale.size / 20)
        continue;
      for (const Range range : divided(curve.range(), sketch.junctions(i))) {
        samples.emplace_back(curve.at(range.at(off_centre)), &sketch);
        if (sketch.marks()[i].rough) samples.emplace_back(curve.at(range.at(0.8)), &sketch);
      }
    }
  }
  std::vector<Box3> boxes = extents;
  std::ranges::replace_if(boxes, &Box3::isEmpty, Box3(Vec3::Zero()));
  const BoxTree tree(boxes);
  const auto lifted = [&](std::size_t index) {
    budget.check();
    const Vec3& sample = samples[index].first;
    const Sketch& sketch = *samples[index].second;
    std::vector<std::pair<Index, Vec3>> found;
    std::size_t tried = 0;
    tree.search([&](const Box3& box) { return clip_line(sample, sketch.sight(), box).has_value(); },
                [&](Index i) {
                  tried += surfaces[i].cost();
                  for (const double depth : surfaces[i].hits(sample, sketch.sight())) {
                    const Vec3 point = sample + depth * sketch.sight();
                    const auto draws = [&](const Sketch& view) {
                      return &view == &sketch || view.covers(point, true);
                    };
                    if (extents[i].contains(point) && std::ranges::all_of(sketches.views, draws))
                      found.emplace_back(i, point);
                  }
                });
    spend(effort, Work::hit, tried);
    return found;
  };
  std::vector<std::vector<Vec3>> points(surfaces.size());
  for (const auto& found : results_of(samples.size(), threads, lifted)) {
    for (const auto& [surface, point] : found) points[surface].push_back(point);
  }
  return points;
}

// Adds to a bundle what `wires_of(a, b, box, own)` puts in `own` for each two boxes that overlap,
// in order. It stops some time after `most_wires`, at a point that does not depend on the threads.
template <class Wires>
void add_for_overlaps(const std::vector<Box3>& boxes, unsigned threads, const Budget& budget,
                      Bundle& bundle, const Wires& wires_of,
                      std::size_t most_wires = std::numeric_limits<std::size_t>::max()) {
  constexpr std::size_t pairs_in_a_batch = 2048;
  std::vector<Index> filled;
  std::vector<Box3> filled_boxes;
  for (Index i = 0; i < boxes.size(); ++i) {
    if (boxes[i].isEmpty()) continue;
    filled.push_back(i);
    filled_boxes.push_back(boxes[i]);
  }
  const BoxTree tree(filled_boxes);
  std::vector<std::pair<Index, Index>> pairs;
  const auto add_batch = [&] {
    const auto wires_from = [&](std::size_t place) {
      budget.check();
      const auto [a, b] = pairs[place];
      Bundle own;
      wires_of(a, b, boxes[a].intersection(boxes[b]), own);
      return own;
    };
    for (const Bundle& own : results_of(pairs.size(), threads, wires_from)) {
      bundle.wires.insert(bundle.wires.end(), own.wires.begin(), own.wires.end());
      bundle.pins.insert(bundle.pins.end(), own.pins.begin(), own.pins.end());
    }
    pairs.clear();
  };
  for (const Index a : filled) {
    const auto known = std::ssize(pairs);
    tree.overlapping(boxes[a], [&](Index i) {
      if (filled[i] > a) pairs.emplace_back(a, filled[i]);
    });
    std::sort(pairs.begin() + known, pairs.end());
    if (pairs.size() >= pairs_in_a_batch) add_batch();
    if (bundle.wires.size() > most_wires) return;
  }
  add_batch();
}

// The contacts of two surfaces, which are paid for.
std::vector<SpaceCurve> contacts_in(const Arrangement& arrangement, Index a, Index b,
                                    const Box3& box, const std::vector<Vec3>* seeds = nullptr) {
  std::vector<SpaceCurve> curves =
      contacts(arrangement.surfaces[a], arrangement.surfaces[b], box, arrangement.scale, seeds);
  spend(arrangement.effort, Work::pair,
        arrangement.surfaces[a].cost() * arrangement.surfaces[b].cost());
  for (const SpaceCurve& curve : curves) {
    if (curve.kind() == SpaceCurve::Kind::spline)
      spend(
          arrangement.effort, Work::traced_span,
          curve.spans().size() * (arrangement.surfaces[a].cost() + arrangement.surfaces[b].cost()));
  }
  return curves;
}

Network network_of(const Bundle& bundle, const Arrangement& arrangement, const Budget& budget) {
  const Scale& scale = arrangement.scale;
  Network network = build_network(bundle, arrangement.surfaces, scale, budget, arrangement.threads,
                                  arrangement.effort);
  spend(arrangement.effort, Work::link, network.links.size());
  spend(arrangement.effort, Work::traced_link,
        std::ranges::count_if(network.links, [](const Link& link) {
          return link.curve.kind() == SpaceCurve::Kind::spline;
        }));
  return network;
}

bool reaches_every_mark(const std::vector<Wire>& wires, const Sketches& sketches) {
  return std::ranges::all_of(sketches.views, [&](const Sketch& view) {
    std::vector<bool> reached(view.marks().size());
    for (const Wire& wire : wires) {
      const SpaceCurve image = wire.curve.flattened(view.sight());
      for (const Index mark : view.marks_near(image.box())) {
        reached[mark] =
            reached[mark] ||
            image.touches(view.marks()[mark].curve.at_share(off_centre), view.scale().slack);
      }
    }
    return std::ranges::all_of(reached, std::identity{});
  });
}

// Whether a link must stay although only one surface runs through it.
bool divides_a_surface(const Arrangement& arrangement, Index link, const Sketches& sketches) {
  const std::vector<Spoke>& ring = arrangement.rings[link];
  return arrangement.surface_of(ring[0]).has_as_seam(arrangement.network.links[link].curve) ||
         std::ranges::any_of(sketches.views, [&](const Sketch& sketch) {
           return is_drawn_in(sketch, arrangement, link, ring[0], ring[1]);
         });
}

// The links that still bound something, on the surfaces where they do.
std::vector<Link> useful_links(const Arrangement& arrangement, const Sketches& sketches) {
  Network useful{arrangement.network.vertices};
  for (Index i = 0; i < arrangement.rings.size(); ++i) {
    Link link = arrangement.network.links[i];
    link.surfaces.clear();
    for (const Spoke& spoke : arrangement.rings[i]) {
      link.surfaces.push_back(arrangement.facets[spoke.facet].surface);
    }
    sort_unique(link.surfaces);
    if (link.surfaces.size() > 1 ||
        (arrangement.rings[i].size() == 2 && divides_a_surface(arrangement, i, sketches))) {
      useful.links.push_back(std::move(link));
    }
  }
  std::vector<Link> links;
  for (Chain& chain : chains_of(useful, arrangement.surfaces, arrangement.scale)) {
    links.push_back(std::move(chain.whole));
  }
  return links;
}

// What is left of one surface.
struct Remnant {
  std::vector<const Patch*> patches;
  std::vector<const SpaceCurve*> rims;
  Box3 box;
  BoxTree patch_tree;
  BoxTree rim_tree;

  void index(const Scale& scale) {
    std::vector<Box3> boxes;
    boxes.reserve(patches.size());
    for (const Patch* patch : patches) boxes.push_back(inflated(patch->box(), scale.reach));
    patch_tree = BoxTree(boxes);
    boxes.clear();
    for (const SpaceCurve* rim : rims) boxes.push_back(inflated(rim->box(), 2 * scale.slack));
    rim_tree = BoxTree(boxes);
  }

  [[nodiscard]] std::vector<const SpaceCurve*> rims_near(const Box3& place) const {
    std::vector<const SpaceCurve*> near;
    rim_tree.overlapping(place, [&](Index i) { near.push_back(rims[i]); });
    return near;
  }

  [[nodiscard]] bool has_inside(const Vec3& point, double margin) const {
    bool found = false;
    patch_tree.overlapping(box_around(point, point, margin),
                           [&](Index i) { found = found || patches[i]->contains(point, margin); });
    return found;
  }

  // Two points, because a curve that touches a rim runs beside it for some way.
  [[nodiscard]] bool has_on_rim(const SpaceCurve& curve, Range range, const Scale& scale) const {
    const Vec3 first = curve.at(range.at(0.2));
    const Vec3 second = curve.at(range.at(0.8));
    return std::ranges::any_of(rims_near(Box3(first)), [&](const SpaceCurve* rim) {
      return rim->touches(first, 2 * scale.reach) && rim->touches(second, 2 * scale.reach);
    });
  }
};

// The parts of a contact that lie in both remnants and are not yet links of both.
std::vector<Range> cutting_ranges(const SpaceCurve& curve, const Remnant& a, const Remnant& b,
                                  const Scale& scale) {
  std::vector<double> cuts;
  for (const Remnant* remnant : {&a, &b}) {
    for (const SpaceCurve* rim : remnant->rims_near(curve.box())) {
      for (const Crossing& at : crossings(curve, *rim, scale.reach)) cuts.push_back(at.s);
      for (const Vec3& end : {rim->start(), rim->end()}) {
        for (const double t : curve.passes(end, 2 * scale.reach)) cuts.push_back(t);
      }
    }
  }
  std::vector<Range> ranges;
  for (const Range range : divided(curve.range(), cuts)) {
    const Vec3 point = curve.at(range.at(off_centre));
    if (!a.box.contains(point) || !b.box.contains(point)) continue;
    if (curve.kind() == SpaceCurve::Kind::spline &&
        std::ranges::any_of(a.rims_near(Box3(point)), [&](const SpaceCurve* rim) {
          return rim->touches(point, scale.slack) && std::ranges::count(b.rims, rim) > 0;
        }))
      continue;
    const bool on_a = a.has_on_rim(curve, range, scale);
    const bool on_b = b.has_on_rim(curve, range, scale);
    if (!(on_a && on_b) && (on_a || a.has_inside(point, scale.tolerance)) &&
        (on_b || b.has_inside(point, scale.tolerance))) {
      append_range(ranges, range);
    }
  }
  return lengthened(curve, ranges, 4 * scale.reach);
}

}  // namespace

void merge_coinciding(const std::vector<Carrier>& surfaces, std::vector<Box3>& extents) {
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    for (std::size_t j = 0; j < i && !extents[i].isEmpty(); ++j) {
      if (!extents[j].isEmpty() && !surfaces[i].is_swept() &&
          surfaces[i].coincides(surfaces[j], extents[i]))
        extents[j].extend(std::exchange(extents[i], {}));
    }
  }
}

bool build_wireframe(Arrangement& arrangement, const Sketches& sketches, const Budget& budget,
                     const Gate& gate) {
  // Only with free forms, which are tried when the plain surfaces have no solution.
  const bool lenient = arrangement.has_free_forms() || arrangement.slack > more_slack;
  const Scale& scale = arrangement.scale;
  const std::vector<Carrier>& surfaces = arrangement.surfaces;
  const std::vector<Box3>& extents = arrangement.extents;
  Bundle bundle;
  for (Index i = 0; i < surfaces.size(); ++i) {
    if (!extents[i].isEmpty())
      bundle.pins.insert(bundle.pins.end(), surfaces[i].poles().begin(), surfaces[i].poles().end());
  }
  const std::vector<std::vector<Vec3>> points =
      drawn_points(surfaces, extents, sketches, budget, arrangement.threads, arrangement.effort);
  add_for_overlaps(
      extents, arrangement.threads, budget, bundle,
      [&](Index a, Index b, const Box3& box, Bundle& found) {
        std::vector<Vec3> seeds;
        for (const auto& [own, other] : {std::pair(a, b), {b, a}}) {
          if (surfaces[a].is_plane() && surfaces[b].is_plane()) break;
          for (const Vec3& point : points[own]) {
            if (box.contains(point) && std::abs(surfaces[other].distance(point)) <= 2 * scale.slack)
              seeds.push_back(point);
          }
        }
        for (const SpaceCurve& curve : contacts_in(arrangement, a, b, box, &seeds)) {
          found.add(curve, allowed_ranges(curve, surfaces[a], surfaces[b], box, sketches, lenient),
                    {a, b}, scale);
        }
      },
      gate.most_curves);
  for (Index i = 0; i < surfaces.size(); ++i) {
    if (extents[i].isEmpty()) continue;
    // Wires may run a little outside the extent, and must not get round the end of a seam.
    const Box3 box = inflated(extents[i], extents[i].diagonal().norm() / 2);
    std::vector<SpaceCurve> curves = surfaces[i].seams(box);
    for (const Sketch& sketch : sketches.views) {
      for (SpaceCurve& curve : silhouettes(surfaces[i], sketch.sight(), box, scale)) {
        curves.push_back(std::move(curve));
      }
    }
    for (const SpaceCurve& curve : curves) bundle.add(curve, ranges_near(curve, box), {i}, scale);
  }
  for (const Wire& wire : bundle.wires) arrangement.candidates.push_back(wire.curve);
  spend(arrangement.effort, Work::wire, bundle.wires.size());
  if (gate.allows && !gate.allows(arrangement.candidates)) return false;
  // One gap in a true loop unravels the part. So every wire stays if the blocks are finer than the
  // drawing, where gaps open; and with more slack, unless free forms make the ghosts too many.
  if (scale.tolerance == sketches.scale.tolerance &&
      (arrangement.has_free_forms() || arrangement.slack == 1)) {
    Bundle kept = without_loose_wires(bundle, surfaces, scale, budget, arrangement.threads,
                                      arrangement.effort);
    if (reaches_every_mark(kept.wires, sketches)) bundle = std::move(kept);
  }
  arrangement.network = network_of(bundle, arrangement, budget);
  return true;
}

void cut_facets(Arrangement& arrangement, const Sketches& sketches, const Budget& budget) {
  const Scale& scale = arrangement.scale;
  const std::vector<Link> links = useful_links(arrangement, sketches);
  std::vector<Remnant> remnants(arrangement.surfaces.size());
  Bundle bundle;
  for (const Link& link : links) {
    const std::array ends{arrangement.network.vertices[link.from],
                          arrangement.network.vertices[link.to]};
    bundle.wires.push_back({link.curve, link.surfaces, ends});
    bundle.pins.insert(bundle.pins.end(), ends.begin(), ends.end());
    for (const Index surface : link.surfaces) remnants[surface].rims.push_back(&link.curve);
  }
  std::vector<Box3> boxes(remnants.size());
  for (const Facet& facet : arrangement.facets) {
    remnants[facet.surface].patches.push_back(&facet.patch);
    boxes[facet.surface] =
        remnants[facet.surface].box.extend(inflated(facet.patch.box(), 2 * scale.slack));
  }
  for (Remnant& remnant : remnants) remnant.index(scale);
  add_for_overlaps(
      boxes, arrangement.threads, budget, bundle,
      [&](Index a, Index b, const Box3& box, Bundle& found) {
        for (const SpaceCurve& curve : contacts_in(arrangement, a, b, box)) {
          found.add(curve, cutting_ranges(curve, remnants[a], remnants[b], scale), {a, b}, scale);
        }
      });
  const auto is_speck = [&](const Wire& wire) {
    return wire.curve.length() <= longest_speck * scale.slack;
  };
  if (arrangement.is_one_skin &&
      std::all_of(bundle.wires.begin() + std::ssize(links), bundle.wires.end(), is_speck))
    return;
  arrangement.network = network_of(bundle, arrangement, budget);
  std::vector<Facet> facets =
      trace_facets(arrangement.surfaces, arrangement.network, scale, budget, arrangement.threads);
  // The polygon of a sliver may lie beside it.
  std::erase_if(facets, [&](const Facet& facet) {
    return !remnants[facet.surface].has_inside(facet.patch.inner_point(), 2 * scale.deviation);
  });
  arrangement.facets = std::move(facets);
}

}  // namespace wm::detail::curved
