#include "curved/scores.hpp"

#include "curved/flaws.hpp"
#include "curved/soft_program.hpp"
#include "curved/stretches.hpp"

namespace wm::detail::curved {
namespace {

using Unknown = SoftProgram::Unknown;

// Prices are for each slack of length, and in the unit of flaws_of(). A gap in the solid or in its
// drawing is worse than any flaw, and an edge that is drawn without its faces is as good as barred.
constexpr float price_of_opening = 4;
constexpr float price_of_undrawn_line = 4;
constexpr float price_of_loose_edge = 40;
// For each side of an edge, on a surface that is not used; half as much on one that is. This only
// breaks ties, in favour of few surfaces.
constexpr double price_of_edge = 0.005;
// Shares of that which are added for a sweep or a fillet, and for the surface that was proposed
// last.
constexpr double doubt_of_free_forms = 0.5;
constexpr double doubt_of_the_last = 0.3;
// SoftProgram::Row::weight: most rows settle at about the price of a small flaw.
constexpr float usual_price = 0.1F;

// The prices follow the use of the surfaces, so the programme is weighed anew now and then.
constexpr int weighings = 8;
constexpr int rounds_per_weighing = 50;
// In slacks. A surface whose facets have less perimeter than this is used only in part.
constexpr double least_rim = 4;
constexpr double taken_joint = 0.5;  // So that no two rivals are.
// The excess of a row up to which it holds; the programme is not solved to the end.
constexpr double play_of_rows = 0.25;

// There is one unknown for each facet, and then one for each joint.
class Scorer {
public:
  Scorer(Arrangement& arrangement, const Sketches& sketches, const Budget& budget)
      : arrangement_(arrangement),
        joints_(joints_in(arrangement, sketches, budget)),
        flaws_(flaws_of(arrangement, joints_, sketches)),
        rims_(perimeters_in(arrangement)) {
    for (Index facet = 0; facet < rims_.size(); ++facet) program_.add_unknown();
    for (Index link = 0; link < joints_.size(); ++link) demand_closure(link);
    first_line_ = row_lengths_.size();
    for (Index view = 0; view < sketches.views.size(); ++view) {
      budget.check();
      demand_lines(view, sketches);
    }
  }

  Scores run(const Budget& budget) && {
    Scores scores{std::vector<double>(arrangement_.surfaces.size(), 1.0)};
    for (int i = 0; i < weighings; ++i) {
      budget.check();
      weigh(scores.surfaces);
      spend(arrangement_.effort, Work::term, rounds_per_weighing * program_.term_count());
      program_.improve(rounds_per_weighing);
      scores.surfaces = uses();
    }
    for (Index facet = 0; facet < rims_.size(); ++facet)
      scores.facets.push_back(program_.value(facet));
    for_each_joint([&](Index link, Index i) {
      if (program_.value(unknowns_[link][i]) > taken_joint)
        scores.edges.push_back({link, joints_[link][i]});
    });
    for (std::size_t row = 0; row < row_lengths_.size(); ++row) {
      const bool is_line = row >= first_line_;
      const double breach = is_line ? -program_.excess(row) : program_.excess(row);
      if (breach > play_of_rows)
        (is_line ? scores.unexplained : scores.open) += breach * row_lengths_[row];
    }
    return scores;
  }

private:
  template <class Visit>
  void for_each_joint(const Visit& visit) const {
    for (Index link = 0; link < joints_.size(); ++link) {
      for (Index i = 0; i < joints_[link].size(); ++i) visit(link, i);
    }
  }

  // Each facet that is taken has one joint at each of its links.
  void demand_closure(Index link) {
    const std::vector<Spoke>& ring = arrangement_.rings[link];
    const double length = ring.empty() ? 0 : arrangement_.network.links[link].curve.length();
    // However short a link is, a gap there is a gap.
    const float weight =
        weights_.emplace_back(static_cast<float>(length / arrangement_.scale.slack + 1));
    std::vector<std::vector<Unknown>> at_spoke(ring.size());
    std::vector<Unknown>& own = unknowns_.emplace_back();
    for (const Joint& joint : joints_[link]) {
      own.push_back(program_.add_unknown());
      for (const Index spoke : joint) at_spoke[spoke].push_back(own.back());
    }
    for (Index i = 0; i < ring.size(); ++i) {
      program_.add_row({.price_below = price_of_loose_edge * weight,
                        .price_above = price_of_opening * weight,
                        .weight = usual_price * weight},
                       std::array{static_cast<Unknown>(ring[i].facet)}, at_spoke[i]);
      row_lengths_.push_back(length);
    }
  }

  // The joints at a link that a view would, or might, draw.
  [[nodiscard]] std::vector<Unknown> joints_drawn_in(const Sketch& sketch, Index link) const {
    std::vector<Unknown> drawn;
    for (Index i = 0; i < joints_[link].size(); ++i) {
      const auto [a, b] = spokes_of(arrangement_, link, joints_[link][i]);
      if (parts_surfaces(arrangement_, a, b) || is_drawn_in(sketch, arrangement_, link, a, b))
        drawn.push_back(unknowns_[link][i]);
    }
    return drawn;
  }

  // Each stretch of a view has a joint behind it.
  void demand_lines(Index view, const Sketches& sketches) {
    const Sketch& sketch = sketches.views[view];
    std::vector<SpaceCurve> curves;
    std::vector<Unknown> drawn;
    for (Index link = 0; link < joints_.size(); ++link) {
      const Link& at = arrangement_.network.links[link];
      if (joints_[link].empty() || !is_shown(at, view, sketches)) continue;
      const std::vector<Unknown> own = joints_drawn_in(sketch, link);
      if (own.empty()) continue;
      curves.push_back(at.curve);
      drawn.push_back(program_.add_sum(own));
    }
    for (const Stretch& stretch : stretches_of(sketch, curves)) {
      std::vector<Unknown> behind;
      behind.reserve(stretch.sightings.size());
      for (const Sighting& sighting : stretch.sightings) behind.push_back(drawn[sighting.curve]);
      sort_unique(behind);
      const SpaceCurve& line = sketch.marks()[stretch.mark].curve;
      const double length = stretch.range.width() * line.velocity(stretch.range.at(0.5)).norm();
      const auto weight = static_cast<float>(length / arrangement_.scale.slack);
      program_.add_row({.target = 1,
                        .price_below = price_of_undrawn_line * weight,
                        .weight = usual_price * weight},
                       behind);
      row_lengths_.push_back(length);
    }
  }

  void weigh(const std::vector<double>& uses) {
    std::vector<double> prices;
    for (Index i = 0; i < uses.size(); ++i) {
      const double doubt =
          (arrangement_.surfaces[i].is_free_form() ? doubt_of_free_forms : 0) +
          doubt_of_the_last * static_cast<double>(i) / static_cast<double>(uses.size());
      prices.push_back(price_of_edge * (1 + doubt) / (1 + uses[i]));
    }
    const auto price_at = [&](const Spoke& spoke) {
      return prices[arrangement_.facets[spoke.facet].surface];
    };
    for_each_joint([&](Index link, Index i) {
      const auto [a, b] = spokes_of(arrangement_, link, joints_[link][i]);
      if (!parts_surfaces(arrangement_, a, b)) return;
      program_.set_cost(
          unknowns_[link][i],
          static_cast<float>(weights_[link] * (price_at(a) + price_at(b) + flaws_[link][i])));
    });
  }

  [[nodiscard]] std::vector<double> uses() const {
    std::vector<double> most(arrangement_.surfaces.size());
    std::vector<double> rim(most.size());
    for (Index facet = 0; facet < rims_.size(); ++facet) {
      const Index surface = arrangement_.facets[facet].surface;
      most[surface] = std::max<double>(most[surface], program_.value(facet));
      rim[surface] += program_.value(facet) * rims_[facet];
    }
    for (Index i = 0; i < most.size(); ++i)
      most[i] = std::min(most[i], rim[i] / (least_rim * arrangement_.scale.slack));
    return most;
  }

  const Arrangement& arrangement_;
  std::vector<std::vector<Joint>> joints_;      // For each link,
  std::vector<std::vector<double>> flaws_;      // and for each of those.
  std::vector<std::vector<Unknown>> unknowns_;  // Likewise.
  std::vector<float> weights_;                  // Of each link.
  std::vector<double> rims_;                    // The perimeter of each facet.
  std::vector<double> row_lengths_;
  std::size_t first_line_ = 0;  // The rows before this are those of closure.
  SoftProgram program_;
};

}  // namespace

Scores scores_of(Arrangement& arrangement, const Sketches& sketches, const Budget& budget) {
  return Scorer(arrangement, sketches, budget).run(budget);
}

}  // namespace wm::detail::curved
