#include "sheet/figures/sharpen.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>
#include <utility>

#include "sheet/figures/ink.hpp"
#include "sheet/figures/mirrors.hpp"
#include "sheet/figures/warp.hpp"

namespace wm::io::detail::figures {
namespace {

// In grains: a condition holds within the first, and a line may move by the second.
constexpr double held = 0.02;
constexpr double farthest_move = 2;
constexpr double precision = 1e-6;
// In grains: how far the end of a dimension line may be from what it measures.
constexpr double figure_reach = 2;
// The sine within which a dimension runs along an axis.
constexpr double figure_skew = 0.01;
// The weight of a guess that has been in a conflict, against 1 for a measured coordinate.
constexpr double soft_weight = 100;
// Guesses that conflict are softened, and then given up, in rounds: first those that are the
// likeliest to be chance.
constexpr int most_rounds = 12;
constexpr int patient_rounds = 4;  // After these, each round gives up one more rank at once.
// The work grows faster than the number of unknowns, and the solver cannot use so large a drawing.
constexpr std::size_t most_unknowns = 30'000;

class Sharpener {
public:
  Sharpener(Net net, const Grain& grain, const Budget& budget)
      : net_(std::move(net)), grain_(grain), budget_(budget) {
    for (std::size_t i = 0; i < net_.unknowns.size(); ++i)
      net_.unknowns[i].range = farthest_move * (grain.coarse + net_.roles[i].play);
  }

  std::optional<Sharpening> run(const std::vector<StatedLength>& lengths) {
    if (!settle()) return std::nullopt;
    match_coordinates();
    if (!settle()) return std::nullopt;
    for (Guess& guess : guess_mirrors(net_, values_, equal_sets(), grain_.fine))
      add_guess(std::move(guess), Rank::mirror);
    for (const StatedLength& length : lengths) add_figure(length);
    if (!settle()) return std::nullopt;
    Sharpening result{.complete = complete_};
    for (Index i = 0; i < values_.size(); ++i) {
      if (net_.roles[i].firm && net_.roles[i].play == 0)
        result.largest_move =
            std::max(result.largest_move, std::abs(values_[i] - net_.unknowns[i].value));
    }
    for (const Condition& condition : conditions()) {
      if (condition.weight == geometry_weight || condition.weight == soft_weight)
        result.largest_miss = std::max(result.largest_miss, condition.miss(values_));
    }
    return result;
  }

  [[nodiscard]] const Net& net() const { return net_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

private:
  // A set of equal unknowns in one view.
  struct Key {
    Index unknown = 0;
    double value = 0;
    bool firm = false;
  };

  [[nodiscard]] std::vector<Condition> conditions() const {
    std::vector<Condition> all = net_.conditions;
    for (const Guess& guess : net_.guesses) {
      if (guess.condition) all.push_back(*guess.condition);
      if (!guess.soft) continue;
      if (guess.condition) all.back().weight = soft_weight;
      for (const auto& [a, b] : guess.equal)
        all.push_back({Condition::Kind::sum, {a, b}, {1, -1}, 0, soft_weight});
    }
    return all;
  }

  [[nodiscard]] DisjointSets equal_sets() const {
    DisjointSets sets(net_.unknowns.size());
    for (const auto& [a, b] : net_.equal) sets.join(a, b);
    for (const Guess& guess : net_.guesses) {
      if (guess.soft) continue;
      for (const auto& [a, b] : guess.equal) sets.join(a, b);
    }
    return sets;
  }

  // Adjusts, giving up guesses until the rest hold.
  bool settle() {
    for (int round = 0; round <= most_rounds; ++round) {
      budget_.check();
      DisjointSets sets = equal_sets();
      const std::vector<Condition> all = conditions();
      values_ = adjust(net_.unknowns, sets, all, precision * grain_.fine);
      std::vector<bool> troubled(values_.size());
      for (Index i = 0; i < values_.size(); ++i) {
        const Unknown& unknown = net_.unknowns[i];
        troubled[i] =
            std::abs(values_[i] - unknown.value) > unknown.range - precision * grain_.fine;
      }
      for (const Condition& condition : all) {
        const double allowed = condition.weight == geometry_weight ? held * grain_.fine
                                                                   : farthest_move * grain_.coarse;
        if (condition.miss(values_) <= allowed) continue;
        for (const Index i : condition.unknowns) troubled[i] = true;
      }
      if (std::ranges::count(troubled, true) == 0) return true;
      if (!give_up(troubled, sets, round)) return true;
    }
    return false;
  }

  // Returns whether any guess was to blame.
  bool give_up(std::vector<bool> troubled, DisjointSets& sets, int round) {
    const auto is_troubled = [&](Index i) -> bool { return troubled[i]; };
    const auto is_involved = [&](const Guess& guess) {
      return (guess.condition && std::ranges::any_of(guess.condition->unknowns, is_troubled)) ||
             std::ranges::any_of(guess.equal, [&](const auto& pair) {
               return troubled[pair[0]] || troubled[pair[1]];
             });
    };
    // A guess may name any member of a set.
    const std::vector<bool> direct = troubled;
    for (Index i = 0; i < direct.size(); ++i) {
      if (direct[i]) troubled[sets.find(i)] = true;
    }
    for (Index i = 0; i < direct.size(); ++i) troubled[i] = troubled[sets.find(i)];
    std::vector<Guess*> suspects;
    for (Guess& guess : net_.guesses) {
      if (is_involved(guess)) suspects.push_back(&guess);
    }
    if (suspects.empty()) return false;
    // A soft guess is to blame only if no firm one is.
    if (!std::ranges::all_of(suspects, &Guess::soft) && round <= patient_rounds)
      std::erase_if(suspects, [](const Guess* guess) { return guess->soft; });
    const Rank lowest = std::max(std::ranges::min(suspects, {}, &Guess::rank)->rank,
                                 static_cast<Rank>(std::max(0, round - patient_rounds)));
    for (Guess* guess : suspects) {
      if (guess->rank > lowest) continue;
      // The lines fit together without these.
      const bool optional = guess->rank == Rank::figure || guess->rank == Rank::mirror;
      if (!optional && !std::exchange(guess->soft, true)) continue;
      complete_ = complete_ && optional;
      *guess = {};
    }
    return true;
  }

  void add_guess(Guess guess, Rank rank) {
    guess.rank = rank;
    net_.guesses.push_back(std::move(guess));
  }

  void match_coordinates() {
    for (const std::vector<Index>& members : equal_sets().sets()) {
      const bool firm = std::ranges::any_of(members, [&](Index i) { return net_.roles[i].firm; });
      keys_[net_.roles[members[0]].axis].push_back({members[0], values_[members[0]], firm});
    }
    for (auto& [axis, keys] : keys_) {
      std::ranges::sort(keys, {}, &Key::value);
      std::vector<Key> firm;
      std::vector<Key> weak;
      for (const Key& key : keys) (key.firm ? firm : weak).push_back(key);
      match_runs(firm, axis == radius_axis ? grain_.fine / 2 : grain_.coarse, Rank::line_match);
      if (axis == radius_axis) continue;
      std::erase_if(weak, [&](const Key& key) { return match_to_firm(key, firm); });
      match_runs(weak, grain_.fine, Rank::corner_match);
    }
  }

  [[nodiscard]] std::size_t view_of(const Key& key) const { return net_.roles[key.unknown].view; }

  // Joins neighbours, the nearest first, into runs that are no wider than `reach`. What one view
  // shows apart stays apart.
  void match_runs(const std::vector<Key>& keys, double reach, Rank rank) {
    if (keys.empty()) return;
    std::vector<std::size_t> gaps(keys.size() - 1);
    std::iota(gaps.begin(), gaps.end(), 0);
    std::ranges::stable_sort(gaps, {},
                             [&](std::size_t i) { return keys[i + 1].value - keys[i].value; });
    std::vector<std::size_t> other_end(keys.size());
    std::iota(other_end.begin(), other_end.end(), 0);
    for (const std::size_t gap : gaps) {
      const std::size_t first = other_end[gap];
      const std::size_t last = other_end[gap + 1];
      bool apart = keys[last].value - keys[first].value > reach;
      for (std::size_t a = first;
           a <= gap && !apart && keys[last].value - keys[a].value > grain_.fine; ++a) {
        for (std::size_t b = gap + 1; b <= last; ++b)
          apart = apart || (view_of(keys[a]) == view_of(keys[b]) &&
                            keys[b].value - keys[a].value > grain_.fine);
      }
      if (apart) continue;
      other_end[first] = last;
      other_end[last] = first;
    }
    for (std::size_t first = 0; first < keys.size(); first = other_end[first] + 1) {
      const auto run = std::span(keys).subspan(first, other_end[first] - first + 1);
      // Corners of one view that nearly line up need not be related.
      if (rank == Rank::corner_match &&
          std::ranges::all_of(run, [&](const Key& key) { return view_of(key) == view_of(run[0]); }))
        continue;
      for (const Key& key : run.subspan(1))
        add_guess({.equal = {{run[0].unknown, key.unknown}}}, rank);
    }
  }

  template <class Suits>
  [[nodiscard]] static const Key* nearest(const std::vector<Key>& keys, double value, double reach,
                                          const Suits& suits) {
    const Key* found = nullptr;
    for (auto key = std::ranges::lower_bound(keys, value - reach, {}, &Key::value);
         key != keys.end() && key->value <= value + reach; ++key) {
      if (suits(*key) &&
          (found == nullptr || std::abs(key->value - value) < std::abs(found->value - value)))
        found = &*key;
    }
    return found;
  }

  // A corner takes the place of a line that another view shows for it.
  bool match_to_firm(const Key& key, const std::vector<Key>& firm) {
    const Key* line = nearest(firm, key.value, grain_.coarse,
                              [&](const Key& other) { return view_of(other) != view_of(key); });
    if (line != nullptr) add_guess({.equal = {{key.unknown, line->unknown}}}, Rank::corner_match);
    return line != nullptr;
  }

  [[nodiscard]] const Key* key_at(int axis, std::size_t view, double value) {
    const double reach = figure_reach * grain_.coarse;
    const Key* firm = nearest(keys_[axis], value, reach,
                              [&](const Key& key) { return key.firm && view_of(key) == view; });
    return firm != nullptr ? firm : nearest(keys_[axis], value, reach, [&](const Key& key) {
      return view_of(key) == view;
    });
  }

  void add_figure(const StatedLength& stated) {
    const ViewNet& view = net_.views[stated.view];
    Condition condition{.constant = stated.length, .weight = figure_weight};
    if (stated.centre) {
      const double radius = (stated.span.to - *stated.centre).norm();
      const Key* key = key_at(radius_axis, stated.view, radius);
      if (key == nullptr) return;
      condition.unknowns = {key->unknown};
      condition.factors = {std::round(length_of(stated.span) / radius)};
    } else {
      const Vec2 way = direction_of(stated.span).cwiseAbs();
      const int side = way.x() > way.y() ? 0 : 1;
      const Key* from =
          key_at(view.axes[side], stated.view, view.signs[side] * stated.span.from[side]);
      const Key* to = key_at(view.axes[side], stated.view, view.signs[side] * stated.span.to[side]);
      if (way[1 - side] > figure_skew || from == nullptr || to == nullptr || from == to) return;
      condition.unknowns = {from->unknown, to->unknown};
      condition.factors = from->value < to->value ? std::vector{-1.0, 1.0} : std::vector{1.0, -1.0};
    }
    // A figure that is farther off than the ink can be is rounded.
    if (condition.miss(values_) <= grain_.fine) add_guess({.condition = condition}, Rank::figure);
  }

  Net net_;
  Grain grain_;
  const Budget& budget_;

  std::vector<double> values_;
  std::map<int, std::vector<Key>> keys_;  // For each axis, in order.
  bool complete_ = true;
};

// Lines and arcs take their unknowns' values. Other curves follow the warp.
void rebuild(View& view, const ViewNet& net, const std::vector<double>& values, const Warp& warp) {
  const auto point = [&](const Node& node) -> Vec2 {
    return net.signs.cwiseProduct(Vec2(values[node[0]], values[node[1]])) + Vec2::Zero();
  };
  for (std::size_t i = 0; i < view.lines.size(); ++i) {
    view.lines[i].from = point(net.line_ends[i][0]);
    view.lines[i].to = point(net.line_ends[i][1]);
  }
  std::erase_if(view.lines, [](const Line& line) { return line.from == line.to; });
  std::vector<Curve> curves;
  for (std::size_t i = 0; i < view.curves.size(); ++i) {
    Curve curve = view.curves[i];
    auto* arc = std::get_if<Arc>(&curve.shape);
    if (arc == nullptr || !net.rounds[i]) {
      curve.shape = warp(curve.shape);
    } else {
      *arc = {point(net.rounds[i]->centre), values[net.rounds[i]->radius], arc->start,
              net.curve_ends[i] ? arc->sweep : full_turn};
      if (const auto& ends = net.curve_ends[i]) {
        // A mirrored arc runs the other way.
        const std::size_t first = net.signs.prod() > 0 ? 0 : 1;
        const double start = angle_of(point((*ends)[first]) - arc->centre);
        const double sweep = angle_of(point((*ends)[1 - first]) - arc->centre) - start;
        arc->start = within_turn(start);
        arc->sweep =
            std::min(arc->sweep + std::remainder(sweep - arc->sweep, full_turn), full_turn);
      }
      if (!(arc->sweep > 0 && arc->radius > 0) ||
          (net.curve_ends[i] && (*net.curve_ends[i])[0] == (*net.curve_ends[i])[1]))
        continue;
    }
    curves.push_back(std::move(curve));
  }
  view.curves = std::move(curves);
}

// Takes each coordinate near a measured one to where that went.
Shift shift_along(int axis, double sign, const Net& net, const std::vector<double>& values,
                  std::optional<std::size_t> view, double reach) {
  std::vector<Shift::Knot> knots;
  for (Index i = 0; i < values.size(); ++i) {
    const Role& role = net.roles[i];
    if (role.axis == axis && (view ? role.view == *view && role.play == 0 : role.firm))
      knots.push_back({sign * net.unknowns[i].value, sign * values[i]});
  }
  return {std::move(knots), reach};
}

}  // namespace

std::optional<Sharpening> sharpen(Drawing& drawing, const std::vector<StatedLength>& lengths,
                                  const Grain& grain, const Budget& budget) {
  std::size_t lines = 0;
  for (const View& view : drawing.views) lines += view.lines.size() + view.curves.size();
  if (4 * lines > most_unknowns) return std::nullopt;
  Sharpener sharpener(net_of(drawing, grain), grain, budget);
  std::optional<Sharpening> result = sharpener.run(lengths);
  if (!result) return result;
  const Net& net = sharpener.net();
  const std::vector<double>& values = sharpener.values();
  for (std::size_t i = 0; i < drawing.views.size(); ++i) {
    View& view = drawing.views[i];
    const ViewNet& own = net.views[i];
    const Warp warp{shift_along(own.axes[0], own.signs[0], net, values, i, grain.fine),
                    shift_along(own.axes[1], own.signs[1], net, values, i, grain.fine)};
    rebuild(view, own, values, warp);
    warp.move_all_but_edges(view);
    const Vec3 sight = view.frame.toward_viewer();
    Eigen::Index axis = 0;
    if (sight.cwiseAbs().maxCoeff(&axis) == 1 && !view.cutting_planes.empty()) {
      const Shift depth =
          shift_along(static_cast<int>(axis), sight[axis], net, values, std::nullopt, grain.coarse);
      for (CuttingPlane& plane : view.cutting_planes) plane.depth = depth(plane.depth);
    }
    const auto is_arc = [](const Curve& curve) { return std::holds_alternative<Arc>(curve.shape); };
    result->complete = result->complete && std::ranges::all_of(view.curves, is_arc) &&
                       std::ranges::max(own.axes) < 3;  // A sloping view is not tied to the others.
  }
  return result;
}

}  // namespace wm::io::detail::figures
