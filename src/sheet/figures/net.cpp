#include "sheet/figures/net.hpp"

#include <algorithm>
#include <cmath>

#include "sheet/figures/ink.hpp"

namespace wm::io::detail::figures {
namespace {

// The weights of unknowns that the conditions decide: a circle's, and a point of tangency, which
// the ink does not show.
constexpr double derived_weight = 1e-3;
constexpr int ink_samples = 5;
// A line is upright or level if its ends differ by no more than the grain, and by less than this
// slope.
constexpr double steepest_level = 0.1;
// The sine of the widest kink that may be a tangency; a small arc has no exact direction.
constexpr double widest_kink = 0.3;
// In grains: a sloping line has a direction from this length on.
constexpr double shortest_directed = 12;
// Sloping lines are compared in pairs, the longest first.
constexpr std::size_t most_sloping = 400;
// In grains: the most by which the centre of a short arc may be off.
constexpr double most_centre_play = 4;
// A direction lies along an axis of space if its cosine is this near 1.
constexpr double axis_error = 1e-9;

using Kind = Condition::Kind;

class ViewNetter {
public:
  ViewNetter(const View& view, const Grain& grain, Net& net)
      : grain_(grain), net_(net), number_(net.views.size()), own_(net.views.emplace_back()) {
    for (const int side : {0, 1}) {
      const Vec3& way = side == 0 ? view.frame.u : view.frame.v;
      Eigen::Index axis = 0;
      const bool square = way.cwiseAbs().maxCoeff(&axis) > 1 - axis_error;
      own_.axes[side] = square ? static_cast<int>(axis) : static_cast<int>(3 + 2 * number_) + side;
      own_.signs[side] = square && way[axis] < 0 ? -1 : 1;
    }
    const Eigen::Affine2d map = map_onto({0, 0}, {own_.signs.x(), 0}, {0, own_.signs.y()});
    for (const Line& line : view.lines)
      carriers_.push_back({Straight{map * line.from, map * line.to}});
    for (const Curve& curve : view.curves) carriers_.push_back({transformed(curve.shape, map)});
    find_vertices();
    for (std::size_t i = 0; i < carriers_.size(); ++i) {
      Carrier& carrier = carriers_[i];
      std::optional<std::array<Node, 2>> ends;
      if (carrier.ends)
        ends = {vertices_[(*carrier.ends)[0]].node, vertices_[(*carrier.ends)[1]].node};
      if (i < view.lines.size()) {
        own_.line_ends.push_back(*ends);
        add_line(carrier);
      } else {
        if (const Arc* arc = as_arc(carrier.shape)) add_arc(*arc, carrier);
        own_.curve_ends.push_back(ends);
        own_.rounds.push_back(carrier.round);
      }
    }
    relate_at_vertices();
    relate_slopes();
    relate_centres();
  }

private:
  struct Vertex {
    Vec2 point;
    Node node{};
    bool loose = false;
  };
  struct Carrier {
    Shape shape;
    std::optional<std::array<std::size_t, 2>> ends;
    std::optional<int> level;  // For a line along an axis: the coordinate that it keeps.
    std::optional<Round> round;
    double play = 0;
  };

  Index add_unknown(double value, double weight, int axis, bool firm = false, double play = 0) {
    net_.unknowns.push_back({value, weight});
    net_.roles.push_back({axis, number_, firm, play});
    return static_cast<Index>(net_.unknowns.size() - 1);
  }

  void find_vertices() {
    std::vector<Box2> ends;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < carriers_.size(); ++i) {
      const auto* line = std::get_if<Straight>(&carriers_[i].shape);
      const auto* curve = std::get_if<CurveShape>(&carriers_[i].shape);
      const Straight chord =
          line != nullptr ? *line : Straight{point_at(*curve, 0), point_at(*curve, 1)};
      const Arc* arc = as_arc(carriers_[i].shape);
      if (arc != nullptr && arc->sweep > full_turn / 2 && length_of(chord) <= grain_.fine) continue;
      ends.insert(ends.end(), {Box2(chord.from), Box2(chord.to)});
      owners.push_back(i);
    }
    // Each end joins the first that is near, so that a row of short lines does not shrink to a
    // point.
    const BoxIndex index(ends);
    std::vector<Index> leaders(ends.size(), wm::detail::no_index);
    std::vector<std::size_t> members(ends.size());
    for (Index i = 0; i < ends.size(); ++i) {
      if (leaders[i] != wm::detail::no_index) continue;
      leaders[i] = i;
      for (const Index j : index.meeting(ends[i], grain_.fine)) {
        if (leaders[j] != wm::detail::no_index) continue;
        leaders[j] = i;
        ++members[i];
      }
    }
    for (Index i = 0; i < ends.size(); ++i) {
      if (leaders[i] != i || members[i] > 0) continue;
      double nearest = grain_.coarse;
      for (const Index j : index.meeting(ends[i], grain_.coarse)) {
        const double distance = (ends[j].min() - ends[i].min()).norm();
        if (j == i || leaders[j] == leaders[i ^ 1U] || distance > nearest) continue;
        leaders[i] = leaders[j];
        nearest = distance;
      }
      if (leaders[i] != i) ++members[leaders[i]];
    }
    std::vector<std::size_t> numbers(ends.size());
    for (Index i = 0; i < ends.size(); ++i) {
      if (leaders[i] != i) continue;
      const Vec2 point = ends[i].min();
      numbers[i] = vertices_.size();
      vertices_.push_back(
          {point,
           {add_unknown(point.x(), 1, own_.axes[0]), add_unknown(point.y(), 1, own_.axes[1])},
           members[i] == 0});
    }
    for (std::size_t i = 0; i < owners.size(); ++i)
      carriers_[owners[i]].ends = {numbers[leaders[2 * i]], numbers[leaders[2 * i + 1]]};
  }

  [[nodiscard]] const Node& end_of(const Carrier& carrier, std::size_t end) const {
    return vertices_[(*carrier.ends)[end]].node;
  }

  void add_line(Carrier& carrier) {
    const Straight& line = std::get<Straight>(carrier.shape);
    const Vec2 size = (line.to - line.from).cwiseAbs();
    const int kept = size.x() < size.y() ? 0 : 1;
    if (size[kept] > grain_.fine || size[kept] > steepest_level * size[1 - kept]) return;
    carrier.level = kept;
    net_.equal.push_back({end_of(carrier, 0)[kept], end_of(carrier, 1)[kept]});
    net_.roles[end_of(carrier, 0)[kept]].firm = true;
  }

  static Condition on_circle(const Node& point, const Round& round) {
    return {Kind::on_circle,
            {point[0], point[1], round.centre[0], round.centre[1], round.radius},
            {},
            0,
            geometry_weight};
  }

  static Condition between(Kind kind, const Node& a, const Node& b, const Node& c, const Node& d) {
    return {kind, {a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]}, {}, 0, geometry_weight};
  }

  void add_arc(const Arc& arc, Carrier& carrier) {
    // The flatter an arc is, the less its ink says of its centre.
    const double rise = 1 - std::cos(std::min(arc.sweep, full_turn / 2) / 2);
    carrier.play = grain_.fine * (1 / std::max(rise, 1e-9) - 1);
    const bool firm = carrier.play < most_centre_play * grain_.fine;
    const auto add = [&](double value, int axis) {
      return add_unknown(value, derived_weight, axis, firm, carrier.play);
    };
    const Round round{{add(arc.centre.x(), own_.axes[0]), add(arc.centre.y(), own_.axes[1])},
                      add(arc.radius, radius_axis)};
    carrier.round = round;
    for (int i = 0; i < ink_samples; ++i) {
      const Vec2 point = point_at(arc, (i + 0.5) / ink_samples);
      net_.conditions.push_back({Kind::near_circle,
                                 {round.centre[0], round.centre[1], round.radius},
                                 {point.x(), point.y()}});
    }
    for (std::size_t end = 0; carrier.ends && end < 2; ++end)
      net_.guesses.push_back({{}, on_circle(end_of(carrier, end), round), Rank::end_of_arc});
    // Another view shows each extreme as a line. One at an end is a vertex already.
    const double margin = carrier.ends ? std::sqrt(grain_.fine / arc.radius) : -1;
    for (int quarter = 0; quarter < 4; ++quarter) {
      const double at = within_turn(quarter * full_turn / 4 - arc.start);
      if (at < margin || at > arc.sweep - margin) continue;
      const int side = quarter % 2;
      const double sign = quarter < 2 ? 1 : -1;
      const Index extreme =
          add_unknown(arc.centre[side] + sign * arc.radius, derived_weight, own_.axes[side], true);
      net_.conditions.push_back({Kind::sum,
                                 {round.centre[side], round.radius, extreme},
                                 {1, sign, -1},
                                 0,
                                 geometry_weight});
    }
  }

  void relate_at_vertices() {
    std::vector<Box2> boxes;
    boxes.reserve(carriers_.size());
    for (const Carrier& carrier : carriers_) boxes.push_back(rough_bounds(carrier.shape));
    const BoxIndex index(boxes);
    for (std::size_t v = 0; v < vertices_.size(); ++v) {
      const Vertex& vertex = vertices_[v];
      std::vector<const Carrier*> through;
      for (const Index i : index.meeting(Box2(vertex.point), 2 * grain_.coarse)) {
        const Carrier& carrier = carriers_[i];
        if (!carrier.round && !std::holds_alternative<Straight>(carrier.shape)) continue;
        if (carrier.ends && (*carrier.ends)[0] == (*carrier.ends)[1]) continue;
        if (!carrier.ends || std::ranges::count(*carrier.ends, v) == 0) {
          if (distance_to(carrier.shape, vertex.point) >
              (vertex.loose ? grain_.coarse : grain_.fine))
            continue;
          put_on(vertex, carrier);
        }
        through.push_back(&carrier);
      }
      for (const Carrier* arc : through) {
        for (const Carrier* other : through) {
          if (arc->round && (!other->round || other < arc)) touch(vertex, *arc, *other);
        }
      }
    }
  }

  void put_on(const Vertex& vertex, const Carrier& carrier) {
    Guess& guess = net_.guesses.emplace_back();
    if (carrier.round) {
      guess.condition = on_circle(vertex.node, *carrier.round);
    } else if (carrier.level) {
      guess.equal = {{vertex.node[*carrier.level], end_of(carrier, 0)[*carrier.level]}};
    } else {
      guess.condition = between(Kind::parallel, end_of(carrier, 0), end_of(carrier, 1),
                                end_of(carrier, 0), vertex.node);
    }
  }

  // Makes two carriers through the vertex tangent there, if they nearly are.
  void touch(const Vertex& vertex, const Carrier& first, const Carrier& second) {
    const Arc& arc = *as_arc(first.shape);
    const Vec2 out = (vertex.point - arc.centre).normalized();
    const Node& centre = first.round->centre;
    Guess guess;
    Vec2 normal;
    double bend = 1 / arc.radius;  // How fast the two part.
    if (const Arc* other = as_arc(second.shape)) {
      normal = (vertex.point - other->centre).normalized();
      bend = std::abs(bend - (normal.dot(out) > 0 ? 1 : -1) / other->radius);
      if ((other->centre - arc.centre).norm() <= most_centre_play * grain_.coarse) return;
      guess.condition = between(Kind::parallel, centre, second.round->centre, centre, vertex.node);
    } else {
      normal = left_of(direction_of(std::get<Straight>(second.shape)));
      if (second.level) {
        guess.equal = {{vertex.node[1 - *second.level], centre[1 - *second.level]}};
      } else {
        guess.condition =
            between(Kind::square, end_of(second, 0), end_of(second, 1), centre, vertex.node);
      }
    }
    // At this kink the two would cross by half the square of it over the bend.
    const double kink = std::abs(cross(normal, out));
    if (kink > widest_kink || kink * kink > 2 * grain_.fine * bend) return;
    net_.guesses.push_back(std::move(guess));
    for (const int side : {0, 1}) {
      if (second.level == side) continue;
      net_.unknowns[vertex.node[side]].weight = derived_weight;
      net_.roles[vertex.node[side]].play = 2 * std::sqrt(2 * grain_.fine / bend);
    }
  }

  void relate_slopes() {
    std::vector<const Carrier*> sloping;
    const auto line_of = [](const Carrier* carrier) { return std::get<Straight>(carrier->shape); };
    for (const Carrier& carrier : carriers_) {
      if (std::holds_alternative<Straight>(carrier.shape) && !carrier.level &&
          length_of(line_of(&carrier)) > shortest_directed * grain_.fine)
        sloping.push_back(&carrier);
    }
    std::ranges::stable_sort(sloping, std::greater{},
                             [&](const Carrier* carrier) { return length_of(line_of(carrier)); });
    sloping.resize(std::min(sloping.size(), most_sloping));
    for (auto shorter = sloping.begin(); shorter != sloping.end(); ++shorter) {
      const Straight line = line_of(*shorter);
      const auto aside = [&](const Carrier* longer, const Vec2& point) {
        return cross(direction_of(line_of(longer)), point - line_of(longer).from);
      };
      const auto in_line = std::find_if(sloping.begin(), shorter, [&](const Carrier* longer) {
        return std::max(std::abs(aside(longer, line.from)), std::abs(aside(longer, line.to))) <=
               grain_.fine;
      });
      const auto parallel = std::find_if(sloping.begin(), shorter, [&](const Carrier* longer) {
        return std::abs(aside(longer, line.from) - aside(longer, line.to)) <= grain_.fine;
      });
      if (in_line != shorter) {
        for (const std::size_t end : *(*shorter)->ends) put_on(vertices_[end], **in_line);
      } else if (parallel != shorter) {
        net_.guesses.push_back(
            {.condition = between(Kind::parallel, end_of(**parallel, 0), end_of(**parallel, 1),
                                  end_of(**shorter, 0), end_of(**shorter, 1))});
      }
    }
  }

  // Each arc takes the centre of the best known arc that it may share it with.
  void relate_centres() {
    std::vector<const Carrier*> arcs;
    for (const Carrier& carrier : carriers_) {
      if (carrier.round) arcs.push_back(&carrier);
    }
    std::ranges::stable_sort(arcs, {}, &Carrier::play);
    std::vector<Box2> centres;
    centres.reserve(arcs.size());
    for (const Carrier* arc : arcs) centres.emplace_back(as_arc(arc->shape)->centre);
    const BoxIndex index(centres);
    for (Index i = 0; i < arcs.size(); ++i) {
      const double reach =
          grain_.fine + std::min(arcs[i]->play / 2, most_centre_play * grain_.fine);
      const std::vector<Index> near = index.meeting(centres[i], reach);
      const Index best = near.empty() ? i : std::ranges::min(near);
      if (best >= i) continue;
      const Node& a = arcs[i]->round->centre;
      const Node& b = arcs[best]->round->centre;
      net_.guesses.push_back({.equal = {{a[0], b[0]}, {a[1], b[1]}}});
    }
  }

  Grain grain_;
  Net& net_;
  std::size_t number_;
  ViewNet& own_;
  std::vector<Carrier> carriers_;
  std::vector<Vertex> vertices_;
};

}  // namespace

Net net_of(const Drawing& drawing, const Grain& grain) {
  Net net;
  for (const View& view : drawing.views) (void)ViewNetter(view, grain, net);
  return net;
}

}  // namespace wm::io::detail::figures
