// A hole that slopes a little shows ellipses that pass for circles, and curves that several
// cylinders fit. Such *rivals* graze one another, so only those stay that the views single out.

#include <cmath>

#include "curved/contacts.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// A sine. At a steeper slope an ellipse is no longer drawn as a circle.
constexpr double steepest_rival = 0.2;
// In slacks: how far apart the nearest cross-sections of two rivals may be.
constexpr double widest_rivalry = 2;
// In reaches: the same if they are parallel, and so differ only by the error of a fit.
constexpr double widest_repeat = 4;
// In slacks. A line this short is drawn by chance.
constexpr double least_support = 8;

// A drawn part of a silhouette.
struct Witness {
  const Sketch* view = nullptr;
  SpaceCurve image;
};

struct Hypothesis {
  Index surface = 0;
  std::vector<Witness> witnesses;
  int silhouettes = 0;  // That have some.
  double score = 0;     // Their length.
};

Hypothesis hypothesis_of(Index index, const Proposals& proposals) {
  const Scale& scale = proposals.scale();
  Hypothesis result{index};
  for (const Sketch& view : proposals.views()) {
    for (const SpaceCurve& line :
         silhouettes(proposals.carriers()[index], view.sight(),
                     proposals.surfaces()[SurfaceId{index}].extent, scale)) {
      const double before = result.score;
      for (const Range range : view.drawn(line)) {
        const SpaceCurve image = line.part(range).flattened(view.sight());
        if (image.length() <= least_support * scale.slack) continue;
        result.score += image.length();
        result.witnesses.push_back({&view, image});
      }
      result.silhouettes += result.score > before ? 1 : 0;
    }
  }
  return result;
}

// Whether two cylinders or cones have nearly the same circle at some place in a box.
bool are_rivals(const Carrier& a, const Carrier& b, const Box3& box, const Scale& scale) {
  const double slope = sine(a.axis(), b.axis());
  if (slope > steepest_rival || box.isEmpty()) return false;
  const auto gap_at = [&](double v) {
    double widest = 0;
    for (const double u : {0.3, 1.9, 3.4, 5.0})
      widest = std::max(widest, std::abs(b.distance(a.at({u, v}))));
    return widest;
  };
  Range range = a.v_range(box);
  if (slope <= scale.parallel)
    return std::max(gap_at(range.from), gap_at(range.to)) <= widest_repeat * scale.reach;
  // The gap is convex.
  while (range.width() > scale.slack) {
    const bool is_early = gap_at(range.at(1.0 / 3)) < gap_at(range.at(2.0 / 3));
    (is_early ? range.to : range.from) = range.at(is_early ? 2.0 / 3 : 1.0 / 3);
  }
  return gap_at(range.from) <=
         widest_rivalry * scale.slack + slope * slope * a.stretch({0, range.from}).x() / 2;
}

bool is_shared(const Witness& own, const std::vector<const Hypothesis*>& rivals,
               const Scale& scale) {
  return std::ranges::any_of(rivals, [&](const Hypothesis* rival) {
    return std::ranges::any_of(rival->witnesses, [&](const Witness& other) {
      return other.view == own.view &&
             other.image.touches(own.image.at_share(0.3), 2 * scale.reach) &&
             other.image.touches(own.image.at_share(0.7), 2 * scale.reach);
    });
  });
}

}  // namespace

void drop_beaten_rivals(Proposals& proposals) {
  const Scale& scale = proposals.scale();
  const std::vector<Carrier>& carriers = proposals.carriers();
  std::vector<Index> round;
  std::vector<Box3> boxes;
  for (Index i = 0; i < carriers.size(); ++i) {
    if (carriers[i].kind() != Carrier::Kind::cylinder && carriers[i].kind() != Carrier::Kind::cone)
      continue;
    round.push_back(i);
    boxes.push_back(inflated(proposals.surfaces()[SurfaceId{i}].extent, scale.slack));
  }
  // Rivals of surfaces along a sight line would be so too, and those are drawn exactly.
  const auto slopes = [&](Index i) {
    return std::ranges::none_of(proposals.views(), [&](const Sketch& view) {
      return sine(view.sight(), carriers[round[i]].axis()) <= scale.parallel;
    });
  };
  const BoxTree tree(boxes);
  std::vector<std::vector<Index>> rivals(round.size());
  for (Index i = 0; i < round.size(); ++i) {
    if (!slopes(i)) continue;
    proposals.budget().check();
    tree.overlapping(boxes[i], [&](Index j) {
      if (j == i || !are_rivals(carriers[round[i]], carriers[round[j]],
                                boxes[i].intersection(boxes[j]), scale))
        return;
      rivals[i].push_back(j);
      rivals[j].push_back(i);
    });
  }
  std::vector<Hypothesis> hypotheses(round.size());
  std::vector<Index> order;
  for (Index i = 0; i < round.size(); ++i) {
    if (rivals[i].empty()) continue;
    hypotheses[i] = hypothesis_of(round[i], proposals);
    order.push_back(i);
  }
  std::ranges::stable_sort(order, std::greater{}, [&](Index i) {
    return std::round(hypotheses[i].score / (least_support * scale.slack));
  });
  std::vector<bool> is_winner(round.size());
  std::vector<bool> is_beaten(carriers.size());
  for (const Index i : order) {
    std::vector<const Hypothesis*> winners;
    for (const Index j : rivals[i]) {
      if (is_winner[j]) winners.push_back(&hypotheses[j]);
    }
    is_beaten[round[i]] = !winners.empty() &&
                          std::ranges::all_of(hypotheses[i].witnesses, [&](const Witness& witness) {
                            return is_shared(witness, winners, scale);
                          });
    is_winner[i] = !is_beaten[round[i]] && hypotheses[i].silhouettes >= 2;
  }
  proposals.remove(is_beaten);
}

}  // namespace wm::detail::curved
