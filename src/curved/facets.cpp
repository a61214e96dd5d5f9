// Tracing the faces of one surface, by the angular order of the links at each vertex.

#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "curved/arrangement.hpp"
#include "curved/parallel.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::detail::curved {
namespace {

struct Cycle {
  std::vector<Dart> darts;
  Polygon polygon;
  Box3 box;
  double area = 0;
  double doubt = 0;  // How far off the area may be, since the polygon has chords for curves.
  Index component = 0;
};

// Darts are numbered `2 k` and `2 k + 1` for the two directions of the surface's k-th link.
class Tracer {
public:
  Tracer(const Carrier& surface, const Network& network, const std::vector<Index>& links,
         const Scale& scale)
      : surface_(surface),
        network_(network),
        links_(links),
        scale_(scale),
        next_(2 * links.size()),
        components_(links.size()) {
    std::map<Index, std::vector<Index>> leaving;
    for (Index i = 0; i < next_.size(); ++i) leaving[origin(i)].push_back(i);
    std::vector<Tie> ties;
    for (auto& [vertex, darts] : leaving) {
      if (darts.size() > 2) sort_around(network.vertices[vertex], darts, ties);
      connect(darts);
      for (const Index dart : darts) components_.join(darts[0] / 2, dart / 2);
    }
    untangle(ties, leaving.size());
  }

  std::vector<Cycle> cycles() {
    std::vector<Cycle> result;
    std::vector<bool> done(next_.size());
    for (Index first = 0; first < next_.size(); ++first) {
      if (done[first]) continue;
      Cycle cycle{.component = components_.find(first / 2)};
      for (Index i = first; !done[i]; i = next_[i]) {
        done[i] = true;
        cycle.darts.push_back({links_[i / 2], i % 2 == 0});
      }
      if (flatten(cycle)) result.push_back(std::move(cycle));
    }
    return result;
  }

private:
  // Two neighbours around a vertex whose order is doubtful: the dart at `place`, and the next.
  struct Tie {
    std::vector<Index>* darts = nullptr;
    std::size_t place = 0;
  };

  void connect(const std::vector<Index>& darts) {
    for (std::size_t i = 0; i < darts.size(); ++i)
      next_[darts[(i + 1) % darts.size()] ^ 1U] = darts[i];
  }

  // Gives each dart the number of its cycle, and counts those.
  std::size_t number_cycles(std::vector<Index>& numbers) const {
    Index count = 0;
    numbers.assign(next_.size(), no_index);
    for (Index first = 0; first < next_.size(); ++first) {
      if (numbers[first] != no_index) continue;
      for (Index i = first; numbers[i] == no_index; i = next_[i]) numbers[i] = count;
      ++count;
    }
    return count;
  }

  // Links do not cross, so Euler's formula says how many cycles there are. Two darts in the wrong
  // order make one cycle of three, and exchanging them is the only way to get more.
  void untangle(const std::vector<Tie>& ties, std::size_t vertices) {
    if (ties.empty()) return;
    const bool has_handle = surface_.kind() == Carrier::Kind::torus && surface_.poles().empty();
    const std::size_t expected =
        links_.size() + 2 * components_.sets().size() - vertices - (has_handle ? 2 : 0);
    std::vector<Index> numbers;
    std::size_t count = number_cycles(numbers);
    for (auto tie = ties.begin(); tie != ties.end() && count < expected; ++tie) {
      std::vector<Index>& darts = *tie->darts;
      Index& first = darts[tie->place];
      Index& second = darts[(tie->place + 1) % darts.size()];
      if (numbers[first] != numbers[second] || numbers[first] != numbers[first ^ 1U]) continue;
      const auto exchange = [&] {
        std::swap(first, second);
        connect(darts);
        return number_cycles(numbers);
      };
      const std::size_t after = exchange();
      count = after > count ? after : exchange();
    }
  }

  [[nodiscard]] const Link& link(Index dart) const { return network_.links[links_[dart / 2]]; }
  [[nodiscard]] Index origin(Index dart) const {
    return dart % 2 == 0 ? link(dart).from : link(dart).to;
  }

  [[nodiscard]] const Vec3& start_of(Index dart) const {
    return dart % 2 == 0 ? link(dart).curve.start() : link(dart).curve.end();
  }

  // The point of a dart at some distance from its start.
  [[nodiscard]] Vec3 ahead(Index dart, const Vec3& start, double distance) const {
    const SpaceCurve& curve = link(dart).curve;
    const double end = dart % 2 == 0 ? curve.range().from : curve.range().to;
    double step = (dart % 2 == 0 ? distance : -distance) / curve.velocity(end).norm();
    step *= distance / (curve.at(end + step) - start).norm();
    return curve.at(end + step);
  }

  // How far from its start a dart can be told by one point.
  [[nodiscard]] double room_along(Index dart, const Vec3& start) const {
    const SpaceCurve& curve = link(dart).curve;
    if (curve.is_line()) return 0.9 * curve.length();
    return std::min(0.3 * curve.length(), (curve.at_share(0.5) - start).norm());
  }

  // For two darts that leave a vertex in nearly the same direction. Links do not cross, so they
  // are compared as far out as both reach, where they are farthest apart.
  [[nodiscard]] bool is_right_of(Index a, Index b, const Vec3& vertex) const {
    const double radius = std::min(room_along(a, vertex), room_along(b, vertex));
    const Vec3 point = ahead(a, vertex, radius);
    const SpaceCurve& curve = link(a).curve;
    const Vec3 onward = (a % 2 == 0 ? 1 : -1) * curve.tangent(curve.closest(point).t);
    return surface_.normal(point).cross(onward).dot(ahead(b, vertex, radius) - point) > 0;
  }

  // Counter-clockwise, by where they cross a small circle.
  void sort_around(const Vec3& vertex, std::vector<Index>& darts, std::vector<Tie>& ties) const {
    constexpr double unlikely_angle = 0.2931;  // In radians. The order starts opposite to this.
    double radius = scale_.size;
    for (const Index dart : darts) radius = std::min(radius, room_along(dart, vertex));
    Vec3 normal = surface_.normal(vertex);
    if (surface_.is_pole(vertex)) {
      const double side = surface_.normal(ahead(darts[0], vertex, radius)).dot(surface_.axis());
      normal = std::copysign(1.0, side) * surface_.axis();
    }
    const Vec3 first = across(ahead(darts[0], vertex, radius) - vertex, normal);
    const Vec3 x = Eigen::AngleAxisd(unlikely_angle, normal) * first;
    std::vector<std::pair<double, Index>> order;
    for (const Index dart : darts) {
      // From its own end, which may be a little off the vertex.
      const Vec3 way = ahead(dart, start_of(dart), radius) - start_of(dart);
      order.emplace_back(std::atan2(way.dot(normal.cross(x)), way.dot(x)), dart);
    }
    std::ranges::sort(order);
    const double blur = tangent_angle + 2 * scale_.reach / radius;
    for (std::size_t i = 1; i < order.size(); ++i) {
      for (std::size_t j = i;
           j > 0 &&
           std::abs(order[j].first - order[j - 1].first) < std::min(blur, unlikely_angle) &&
           is_right_of(order[j].second, order[j - 1].second, vertex);
           --j)
        std::swap(order[j], order[j - 1]);
    }
    for (std::size_t i = 0; i < darts.size(); ++i) {
      darts[i] = order[i].second;
      const double between = order[(i + 1) % darts.size()].first - order[i].first;
      if (std::abs(std::remainder(between, full_turn)) < blur + 2 * scale_.deviation / radius)
        ties.push_back({&darts, i});
    }
  }

  // False for a cycle that steps over a seam: it belongs to an unbounded region.
  bool flatten(Cycle& cycle) const {
    const auto jumps = [&](const Vec2& a, const Vec2& b, Dart dart) {
      const Link& at = network_.links[dart.link];
      const Vec2 step = (a - b).cwiseAbs();
      return surface_.is_turned() &&
             (step.x() > 3 || (surface_.section().is_round() && step.y() > 3)) &&
             !surface_.is_pole(network_.vertices[dart.forward ? at.from : at.to]);
    };
    for (const Dart dart : cycle.darts) {
      const SpaceCurve& curve = network_.links[dart.link].curve;
      Polygon part =
          chart(surface_, curve, curve.samples(scale_.deviation), curve.range().at(off_centre),
                dart_anchor(surface_, curve, dart.forward, scale_));
      if (!dart.forward) std::ranges::reverse(part);
      if (!cycle.polygon.empty() && jumps(cycle.polygon.back(), part.front(), dart)) return false;
      cycle.polygon.insert(cycle.polygon.end(), part.begin(), part.end());
      cycle.box.extend(curve.box());
      if (!curve.is_line()) {
        const double cover = surface_.stretch(part[part.size() / 2]).prod();
        cycle.doubt += curve.length() * scale_.deviation / std::max(cover, scale_.slack);
      }
    }
    cycle.area = signed_area(cycle.polygon);
    return !jumps(cycle.polygon.back(), cycle.polygon.front(), cycle.darts.front());
  }

  const Carrier& surface_;
  const Network& network_;
  const std::vector<Index>& links_;
  Scale scale_;
  std::vector<Index> next_;
  DisjointSets components_;
};

// A cycle round a tree of links has no area, whatever the rounding says. One round a sliver may
// have any; but a component has just one cycle around it, which is no thinner than those inside.
bool is_outer(const Cycle& cycle, const std::set<Index>& thick_components) {
  std::vector<Index> links;
  links.reserve(cycle.darts.size());
  for (const Dart dart : cycle.darts) links.push_back(dart.link);
  sort_unique(links);
  return cycle.area > (thick_components.contains(cycle.component) ? -cycle.doubt : 0) &&
         2 * links.size() > cycle.darts.size();
}

void add_facets(Index index, const Carrier& surface, std::vector<Cycle> cycles,
                std::vector<Facet>& facets) {
  std::set<Index> thick_components;
  for (const Cycle& cycle : cycles) {
    if (cycle.area > 2 * cycle.doubt) thick_components.insert(cycle.component);
  }
  const auto holes = std::ranges::stable_partition(
      cycles, [&](const Cycle& cycle) { return is_outer(cycle, thick_components); });
  const std::span<Cycle> outers(cycles.begin(), holes.begin());
  std::ranges::stable_sort(outers, {}, &Cycle::area);
  std::vector<std::vector<const Cycle*>> nested(outers.size());
  std::vector<Box3> boxes(outers.size());
  for (std::size_t i = 0; i < outers.size(); ++i) {
    for (const Vec2& point : outers[i].polygon) boxes[i].extend(lift(point));
  }
  const BoxTree tree(boxes);
  for (const Cycle& hole : holes) {
    // Between two samples, since a hole may touch what is around it at a vertex or an extreme.
    const Vec2 point = hole.polygon[0] + off_centre * (hole.polygon[1] - hole.polygon[0]);
    Index smallest = no_index;
    tree.overlapping(Box3(lift(point)), [&](Index i) {
      if (i < smallest && outers[i].component != hole.component &&
          encloses(outers[i].polygon, point))
        smallest = i;
    });
    if (smallest != no_index) nested[smallest].push_back(&hole);
  }
  for (std::size_t i = 0; i < outers.size(); ++i) {
    std::vector<std::vector<Dart>> loops{outers[i].darts};
    std::vector<Polygon> polygons{outers[i].polygon};
    for (const Cycle* hole : nested[i]) {
      loops.push_back(hole->darts);
      polygons.push_back(hole->polygon);
    }
    facets.push_back({index, std::move(loops), Patch(surface, std::move(polygons), outers[i].box)});
  }
}

}  // namespace

Vec2 dart_anchor(const Carrier& surface, const SpaceCurve& curve, bool forward,
                 const Scale& scale) {
  const double t = curve.range().at(off_centre);
  const Vec3 point = curve.at(t);
  if (!surface.has_as_seam(curve)) return surface.uv(point);
  const Vec3 left = surface.normal(point).cross(curve.tangent(t));
  return surface.uv(point, surface.uv(point + (forward ? 3 : -3) * scale.reach * left));
}

std::vector<Facet> trace_facets(const std::vector<Carrier>& surfaces, const Network& network,
                                const Scale& scale, const Budget& budget, unsigned threads) {
  std::vector<std::vector<Index>> links(surfaces.size());
  for (Index i = 0; i < network.links.size(); ++i) {
    for (const Index surface : network.links[i].surfaces) links[surface].push_back(i);
  }
  const auto facets_on = [&](std::size_t i) {
    budget.check();
    std::vector<Facet> own;
    add_facets(i, surfaces[i], Tracer(surfaces[i], network, links[i], scale).cycles(), own);
    return own;
  };
  std::vector<Facet> facets;
  for (std::vector<Facet>& own : results_of(surfaces.size(), threads, facets_on))
    std::ranges::move(own, std::back_inserter(facets));
  return facets;
}

}  // namespace wm::detail::curved
