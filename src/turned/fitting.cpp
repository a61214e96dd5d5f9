#include "turned/fitting.hpp"

#include <algorithm>
#include <span>

#include "turned/proposal.hpp"

namespace wm::cad::turned {
namespace {

class Fitter {
public:
  Fitter(const PartDrawing& drawing, CsgTree tree, const Leftovers& leftovers, const Budget& budget)
      : drawing_(drawing),
        known_(leftovers),
        budget_(budget),
        tree_(std::move(tree)),
        coaxial_count_(tree_.features.size()),
        state_{leftovers} {
    if (drawing.views.size() > 1) state_ = compare(drawing, evaluate(tree_, budget), known_, {});
  }

  [[nodiscard]] const Leftovers& leftovers() const { return state_.leftovers; }

  // Features that cross may fit only together, so a rejected one gets another try after a success.
  void try_all(const std::vector<Proposal>& proposals) {
    for (bool progress = true; progress;) {
      progress = false;
      for (auto next = proposals.begin(); next != proposals.end() && failures_ < most_failures;
           ++next) {
        if (!is_wanted(*next, state_)) continue;
        if (std::optional<Trial> trial = attempt(*next)) {
          accept(best_of(std::move(*trial), {next + 1, proposals.end()}));
          progress = true;
        } else {
          failures_ +=
              1 + (drawing_.views.size() > 1 ? state_.leftovers.size() / many_leftovers : 0);
        }
      }
    }
  }

  Fitting finish() && {
    if (state_.hidden_left_out) assume("The drawing was taken to leave hidden lines out.");
    fitting_.features.assign(tree_.features.begin() + coaxial_count_, tree_.features.end());
    fitting_.leftovers = std::move(state_.leftovers);
    return std::move(fitting_);
  }

private:
  // Each costs a Boolean operation and a projection. Right proposals come first, so a drawing that
  // needs more than this is not a turned part with these features.
  static constexpr std::size_t most_failures = 16;
  // With several views, the general route comes next. So a failure counts once more for each so
  // many lines that are left, which also make it dearer.
  static constexpr std::size_t many_leftovers = 100;
  static constexpr int most_rivals = 4;

  struct Trial {
    const Proposal* proposal = nullptr;
    Comparison state;
  };

  void assume(const std::string& sentence) {
    std::vector<std::string>& list = fitting_.assumptions;
    if (!sentence.empty() && std::ranges::find(list, sentence) == list.end())
      list.push_back(sentence);
  }

  [[nodiscard]] bool is_wanted(const Proposal& proposal, const Comparison& state) const {
    return need_for(proposal, state) > 0.125;
  }

  // The share of its marks that fall on leftover lines.
  [[nodiscard]] double need_for(const Proposal& proposal, const Comparison& state) const {
    const auto falls_on = [&](const Vec3& mark, const Leftover& line) {
      const Vec2 image = drawing_.views[line.view].view.frame.project(mark);
      return line.drawn && line.stroke.passes(image, curve_slack * drawing_.tolerance);
    };
    const auto hits = std::ranges::count_if(proposal.marks, [&](const Vec3& mark) {
      return std::ranges::any_of(state.leftovers,
                                 [&](const Leftover& line) { return falls_on(mark, line); });
    });
    return static_cast<double>(hits) / static_cast<double>(proposal.marks.size());
  }

  [[nodiscard]] double beyond(const Comparison& these, const Comparison& those) const {
    return length_beyond(these.leftovers, those.leftovers, drawing_.tolerance);
  }

  // Nothing unless the feature accounts for its own lines, and adds few that are not drawn.
  [[nodiscard]] std::optional<Trial> attempt(const Proposal& proposal) const {
    CsgTree tree = tree_;
    tree.features.push_back(proposal.feature);
    std::vector<TurnedHole> excused = excused_;
    excused.insert(excused.end(), proposal.excused.begin(), proposal.excused.end());
    Trial trial{&proposal};
    try {
      const Solid solid = evaluate(tree, budget_);
      if (solid.piece_count() > 1) return std::nullopt;
      trial.state = compare(drawing_, solid, known_, excused);
    } catch (const GeometryError&) {
      return std::nullopt;  // The lines of this feature stay, and are reported.
    } catch (const InputError&) {
      return std::nullopt;  // The tool left nothing of the part.
    }
    // With several views, whatever a later feature does not put right is reported or sends the
    // drawing to the general route. One view has less to tell a wrong guess by.
    const bool lone = drawing_.views.size() == 1;
    if (need_for(proposal, trial.state) > (lone ? 0.125 : 0.9) ||
        beyond(trial.state, state_) >= (lone ? 0.02 : 0.3) * beyond(state_, trial.state)) {
      return std::nullopt;
    }
    return trial;
  }

  // A feature that is nearly right also helps, so others that claim the same lines are heard.
  [[nodiscard]] Trial best_of(Trial best, std::span<const Proposal> others) const {
    const Comparison first = best.state;
    int heard = 0;
    for (const Proposal& rival : others) {
      if (best.state.leftovers.empty() || heard == most_rivals) break;
      if (!is_wanted(rival, state_) || is_wanted(rival, first) ||
          rival.feature.tools.size() < best.proposal->feature.tools.size())
        continue;
      ++heard;
      std::optional<Trial> trial = attempt(rival);
      if (trial &&
          beyond(trial->state, {}) < beyond(best.state, {}) - curve_slack * drawing_.tolerance)
        best = std::move(*trial);
    }
    return best;
  }

  void accept(Trial trial) {
    const Proposal& proposal = *trial.proposal;
    tree_.features.push_back(proposal.feature);
    excused_.insert(excused_.end(), proposal.excused.begin(), proposal.excused.end());
    state_ = std::move(trial.state);
    assume(proposal.assumption);
    drop_swallowed();
  }

  // The newest feature may be a longer or deeper version of an earlier one.
  void drop_swallowed() {
    for (std::size_t i = tree_.features.size() - 1; i-- > coaxial_count_;) {
      const Feature& earlier = tree_.features[i];
      const Feature& newest = tree_.features.back();
      const double turn = earlier.dimensions.back().value - newest.dimensions.back().value;
      if (earlier.kind != newest.kind || std::abs(turn) > 0.01) continue;
      CsgTree without = tree_;
      without.features.erase(without.features.begin() + i);
      const double volume = evaluate(tree_, budget_).volume();
      if (evaluate(without, budget_).volume() <= volume * (1 + 1e-7)) tree_ = std::move(without);
    }
  }

  const PartDrawing& drawing_;
  const Leftovers& known_;
  const Budget& budget_;
  CsgTree tree_;
  std::size_t coaxial_count_;
  Comparison state_;
  std::vector<TurnedHole> excused_;
  Fitting fitting_;
  std::size_t failures_ = 0;
};

}  // namespace

Fitting fit_features(const PartDrawing& drawing, const Body& body, const CsgTree& tree,
                     const Leftovers& leftovers, const Budget& budget) {
  Fitter fitter(drawing, tree, leftovers, budget);

  // A pattern may fit only once another is cut, and single holes would explain its lines with
  // fewer.
  for (const bool singly : {false, true})
    fitter.try_all(propose_holes(drawing, body, leftovers, singly));
  if (!fitter.leftovers().empty()) fitter.try_all(propose_slots(drawing, body, leftovers, budget));
  return std::move(fitter).finish();
}

}  // namespace wm::cad::turned
