#include "curved/network.hpp"

#include <cmath>
#include <map>

#include "curved/crossings.hpp"
#include "curved/parallel.hpp"

namespace wm::detail::curved {
namespace {

struct Meeting {
  Index first = 0;
  Index second = 0;
  Crossing at;
};

bool share_a_surface(const Wire& a, const Wire& b) {
  return std::ranges::find_first_of(a.surfaces, b.surfaces) != a.surfaces.end();
}

bool is_traced(const Wire& wire) {
  return wire.curve.kind() == SpaceCurve::Kind::spline;
}

// How near a wire must come to a point to pass through it. Where its surfaces are tangent, the
// least error in them moves a traced curve a long way, so there it is enough that the point is on
// both.
double reach_at(const Wire& wire, const Vec3& point, const std::vector<Carrier>& surfaces,
                const Scale& scale) {
  const double usual = 2 * scale.reach;
  if (!is_traced(wire) || wire.surfaces.size() < 2 || wire.ends) return usual;
  const Carrier& a = surfaces[wire.surfaces[0]];
  const Carrier& b = surfaces[wire.surfaces[1]];
  if (std::max(std::abs(a.distance(point)), std::abs(b.distance(point))) > scale.reach)
    return usual;
  const double angle = sine(a.normal(point), b.normal(point));
  return angle > tangent_angle
             ? usual
             : std::max(usual, std::min(scale.slack, usual / std::max(angle, 1e-9)));
}

// A traced curve, with its ends moved on to its vertices.
SpaceCurve pulled_to(const SpaceCurve& curve, const Vec3& start, const Vec3& end) {
  std::vector<Span> spans = curve.spans();
  const auto pull = [](Span& span, int outer, int inner, const Vec3& point) {
    std::array<Vec3, 4> control = span.control;
    control[inner] += point - control[outer];
    control[outer] = point;
    span = Span(span.range, control);
  };
  pull(spans.front(), 0, 1, start);
  pull(spans.back(), 3, 2, end);
  return SpaceCurve::spline(std::move(spans));
}

// The best-conditioned come first, so that they place the vertices.
std::vector<Meeting> meetings_of(const std::vector<Wire>& wires, const Scale& scale,
                                 const Budget& budget, unsigned threads, Effort* effort) {
  std::vector<Box3> boxes;
  boxes.reserve(wires.size());
  for (const Wire& wire : wires) boxes.push_back(inflated(wire.curve.box(), scale.reach));
  const BoxTree tree(boxes);
  const auto meetings_from = [&](Index i) {
    budget.check();
    std::vector<Meeting> own;
    std::size_t pairs = 0;
    tree.overlapping(boxes[i], [&](Index j) {
      if (j <= i || !share_a_surface(wires[i], wires[j])) return;
      ++pairs;
      for (const Crossing& at : crossings(wires[i].curve, wires[j].curve, scale.reach, effort))
        own.push_back({i, j, at});
    });
    spend(effort, Work::wire_pair, pairs);
    return own;
  };
  std::vector<Meeting> meetings;
  for (const std::vector<Meeting>& own : results_of(wires.size(), threads, meetings_from))
    meetings.insert(meetings.end(), own.begin(), own.end());
  std::ranges::stable_sort(meetings, std::greater{}, [&](const Meeting& meeting) {
    const bool traced = is_traced(wires[meeting.first]) || is_traced(wires[meeting.second]);
    return meeting.at.sine * (traced ? 0.1 : 1);
  });
  return meetings;
}

// Vertices, ordered along a direction that few of them share.
class VertexSet {
public:
  // Adds a point unless `stands_for` accepts a vertex within `radius` of it.
  template <class Accept>
  void add(const Vec3& point, double radius, const Accept& stands_for) {
    const double key = point.dot(Vec3(0.3713, 0.5571, 0.7428));
    // Such a vertex is mostly much nearer, so the search goes outward.
    const auto accepts = [&](const auto& entry) {
      const Vec3& known = points_[entry.second];
      return (known - point).squaredNorm() <= radius * radius && stands_for(known);
    };
    auto above = order_.lower_bound(key);
    auto below = std::make_reverse_iterator(above);
    while (true) {
      const bool goes_up = above != order_.end() && above->first <= key + radius;
      const bool goes_down = below != order_.rend() && below->first >= key - radius;
      if (!goes_up && !goes_down) break;
      if ((goes_up && accepts(*above++)) || (goes_down && accepts(*below++))) return;
    }
    order_.emplace(key, points_.size());
    points_.push_back(point);
  }
  [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }

private:
  std::vector<Vec3> points_;
  std::multimap<double, Index> order_;
};

std::vector<Vec3> vertices_of(const std::vector<Wire>& wires, const std::vector<Vec3>& pins,
                              const std::vector<Carrier>& surfaces, const Scale& scale,
                              const Budget& budget, unsigned threads, Effort* effort) {
  VertexSet vertices;
  const double same = 2 * scale.reach;
  for (const Vec3& pin : pins) vertices.add(pin, same, [](const Vec3&) { return true; });
  for (const Meeting& meeting : meetings_of(wires, scale, budget, threads, effort)) {
    const SpaceCurve& a = wires[meeting.first].curve;
    const SpaceCurve& b = wires[meeting.second].curve;
    const Vec3 point = (a.at(meeting.at.s) + b.at(meeting.at.t)) / 2;
    // At a shallow angle, the curves are one for some way; a vertex anywhere there will do.
    const double blur =
        std::min(same / std::max(meeting.at.sine, 1e-9), 2 * std::sqrt(same * scale.size));
    const double loose = std::max(reach_at(wires[meeting.first], point, surfaces, scale),
                                  reach_at(wires[meeting.second], point, surfaces, scale));
    vertices.add(point, std::max(loose, blur), [&](const Vec3& known) {
      if ((known - point).norm() <= same) return true;
      const auto passes = [&](Index wire) {
        return wires[wire].curve.touches(known, reach_at(wires[wire], known, surfaces, scale));
      };
      if ((known - point).norm() <= loose && passes(meeting.first) && passes(meeting.second))
        return true;

      return a.touches(known, same) && b.touches(known, same) &&
             b.touches(a.at(a.closest((known + point) / 2).t), same);
    });
  }
  return vertices.points();
}

// It is merged with one of the `parallel` links that it keeps close to.
Index add_link(Link link, const Scale& scale, std::vector<Index>& parallel, Network& network) {
  const Vec3 middle = link.curve.at_share(0.5);
  for (const Index index : parallel) {
    Link& known = network.links[index];
    // One curve may have been traced twice, and less exactly where its surfaces touch. Or it is
    // traced on a ghost that is nearly a true surface, and the two would only bound a sliver.
    double reach = 3 * scale.reach;
    if (link.curve.kind() == SpaceCurve::Kind::spline ||
        known.curve.kind() == SpaceCurve::Kind::spline) {
      if (std::ranges::find_first_of(known.surfaces, link.surfaces) != known.surfaces.end())
        reach = std::max(reach, scale.deviation);
      if (std::ranges::includes(known.surfaces, link.surfaces)) reach = scale.slack;
    }
    if (!known.curve.touches(middle, reach)) continue;
    known.surfaces.insert(known.surfaces.end(), link.surfaces.begin(), link.surfaces.end());
    sort_unique(known.surfaces);
    if (link.curve.kind() < known.curve.kind()) {
      link.surfaces = std::move(known.surfaces);
      known = std::move(link);
    }
    return index;
  }
  parallel.push_back(network.links.size());
  network.links.push_back(std::move(link));
  return parallel.back();
}

// Its arguments must outlive it.
class WireCutter {
public:
  WireCutter(const std::vector<Vec3>& vertices, const std::vector<Carrier>& surfaces,
             const Scale& scale)
      : vertices_(vertices), surfaces_(surfaces), scale_(scale) {
    std::vector<Box3> boxes;
    boxes.reserve(vertices.size());
    for (const Vec3& point : vertices) boxes.push_back(box_around(point, point, 2 * scale.reach));
    tree_ = BoxTree(boxes);
  }

  [[nodiscard]] std::vector<Link> links_along(const Wire& wire) const {
    const std::vector<Stop> stops = stops_along(wire);
    std::vector<Link> links;
    for (std::size_t i = 1; i < stops.size(); ++i) {
      const auto [s, from] = stops[i - 1];
      const auto [t, to] = stops[i];
      if (t <= s) continue;
      Link link{wire.curve.part({s, t}), from, to, wire.surfaces};
      if (from == to && link.curve.length() <= longest_speck * scale_.slack) continue;
      if (is_traced(wire)) link.curve = pulled_to(link.curve, vertices_[from], vertices_[to]);
      links.push_back(std::move(link));
    }
    return links;
  }

private:
  using Stop = std::pair<double, Index>;  // A parameter, and the vertex there.

  [[nodiscard]] Index vertex_of(const Vec3& pin) const {
    Index best = no_index;
    tree_.overlapping(box_around(pin, pin, scale_.reach), [&](Index i) {
      if (best == no_index || (vertices_[i] - pin).norm() < (vertices_[best] - pin).norm())
        best = i;
    });
    return best;
  }

  [[nodiscard]] std::vector<Stop> stops_along(const Wire& wire) const {
    std::vector<Stop> stops;
    tree_.overlapping(
        inflated(wire.curve.box(), is_traced(wire) ? scale_.slack : 0), [&](Index vertex) {
          const Vec3& point = vertices_[vertex];
          for (const double t : wire.curve.passes(point, reach_at(wire, point, surfaces_, scale_)))
            stops.emplace_back(t, vertex);
        });
    const Range range = wire.curve.range();
    for (std::size_t i = 0; wire.ends && i < wire.ends->size(); ++i) {
      const Stop end{i == 0 ? range.from : range.to, vertex_of((*wire.ends)[i])};
      const auto is_there = [&](const Stop& stop) {
        return stop.second == end.second && std::abs(stop.first - end.first) < range.width() / 2;
      };
      if (std::ranges::none_of(stops, is_there)) stops.push_back(end);
    }
    std::ranges::sort(stops);
    return stops;
  }

  const std::vector<Vec3>& vertices_;
  const std::vector<Carrier>& surfaces_;
  Scale scale_;
  BoxTree tree_;
};

}  // namespace

void Bundle::add(const SpaceCurve& curve, const std::vector<Range>& ranges,
                 const std::vector<Index>& surfaces, const Scale& scale) {
  if (ranges.empty()) return;
  for (const Range range : ranges) wires.push_back({curve.part(range), surfaces});
  if (curve.is_closed(scale.reach) && ranges.front().from <= curve.range().from &&
      ranges.back().to >= curve.range().to - 1e-9) {
    pins.push_back(curve.start());
  }
}

std::vector<Range> lengthened(const SpaceCurve& curve, const std::vector<Range>& ranges,
                              double margin) {
  std::vector<Range> result;
  for (const Range range : ranges) {
    const double from = range.from - margin / curve.velocity(range.from).norm();
    const double to = range.to + margin / curve.velocity(range.to).norm();
    append_range(result, {std::max(from, curve.range().from), std::min(to, curve.range().to)});
  }
  return result;
}

Network build_network(const Bundle& bundle, const std::vector<Carrier>& surfaces,
                      const Scale& scale, const Budget& budget, unsigned threads, Effort* effort,
                      std::vector<WirePart>* parts) {
  const std::vector<Wire>& wires = bundle.wires;
  Network network{vertices_of(wires, bundle.pins, surfaces, scale, budget, threads, effort)};
  const WireCutter cutter(network.vertices, surfaces, scale);
  auto cut = results_of(wires.size(), threads, [&](std::size_t i) {
    budget.check();
    return cutter.links_along(wires[i]);
  });
  std::map<std::pair<Index, Index>, std::vector<Index>> between;
  for (Index wire = 0; wire < wires.size(); ++wire) {
    for (Link& link : cut[wire]) {
      const Range range = link.curve.range();
      std::vector<Index>& parallel = between[std::minmax(link.from, link.to)];
      const Index index = add_link(std::move(link), scale, parallel, network);
      if (parts != nullptr) parts->push_back({wire, range, index});
    }
  }
  return network;
}

std::vector<Chain> chains_of(const Network& network, const std::vector<Carrier>& surfaces,
                             const Scale& scale) {
  std::vector<std::vector<Dart>> leaving(network.vertices.size());
  for (Index i = 0; i < network.links.size(); ++i) {
    leaving[network.links[i].from].push_back({i, true});
    leaving[network.links[i].to].push_back({i, false});
  }
  std::vector<bool> used(network.links.size());
  const auto extend = [&](Chain& chain) {
    while (leaving[chain.whole.to].size() == 2) {
      const std::vector<Dart>& darts = leaving[chain.whole.to];
      const Dart next = darts[darts[0].link == chain.parts.back().link ? 1 : 0];
      const Link& link = network.links[next.link];
      const bool pole = std::ranges::any_of(link.surfaces, [&](Index surface) {
        return surfaces[surface].is_pole(network.vertices[chain.whole.to]);
      });
      if (used[next.link] || link.surfaces != chain.whole.surfaces || pole) {
        return;
      }
      auto curve =
          joined(chain.whole.curve, next.forward ? link.curve : link.curve.reversed(), scale.reach);
      if (!curve) return;
      used[next.link] = true;
      chain.whole.curve = std::move(*curve);
      chain.whole.to = next.forward ? link.to : link.from;
      chain.parts.push_back(next);
    }
  };
  std::vector<Chain> chains;
  for (Index i = 0; i < network.links.size(); ++i) {
    if (used[i]) continue;
    used[i] = true;
    Chain chain{network.links[i], {{i, true}}};
    chain.whole.shown.clear();
    extend(chain);
    chain.whole.curve = chain.whole.curve.reversed();
    std::swap(chain.whole.from, chain.whole.to);
    std::ranges::reverse(chain.parts);
    for (Dart& dart : chain.parts) dart.forward = !dart.forward;
    extend(chain);
    chains.push_back(std::move(chain));
  }
  return chains;
}

}  // namespace wm::detail::curved
