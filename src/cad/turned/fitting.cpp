#include "cad/turned/fitting.hpp"

#include <algorithm>

#include "cad/turned/proposal.hpp"

namespace wm::cad::turned {
namespace {

class Fitter {
public:
  Fitter(const PartDrawing& drawing, CsgTree tree, const Leftovers& leftovers, const Budget& budget)
      : drawing_(drawing),
        known_(leftovers),
        budget_(budget),
        tree_(std::move(tree)),
        state_{leftovers} {
    if (leftovers.empty() && drawing.views.size() > 1)
      state_ = compare(drawing, evaluate(tree_, budget), known_, {});
  }

  [[nodiscard]] const Leftovers& leftovers() const { return state_.leftovers; }

  // Features that cross may fit only together, so a rejected one gets another try after a success.
  void try_all(std::vector<Proposal> proposals) {
    for (bool progress = true; progress;) {
      const std::size_t before = fitting_.features.size();
      std::erase_if(proposals, [&](const Proposal& proposal) {
        return failures_ >= most_failures || !is_wanted(proposal) || try_one(proposal);
      });
      progress = fitting_.features.size() > before;
    }
  }

  Fitting finish() && {
    if (state_.hidden_left_out) assume("The drawing was taken to leave hidden lines out.");
    fitting_.leftovers = std::move(state_.leftovers);
    return std::move(fitting_);
  }

private:
  // Each costs a Boolean operation and a projection. Right proposals come first, so a drawing that
  // needs more than this is not a turned part with these features.
  static constexpr int most_failures = 10;

  void assume(const std::string& sentence) {
    std::vector<std::string>& list = fitting_.assumptions;
    if (!sentence.empty() && std::ranges::find(list, sentence) == list.end())
      list.push_back(sentence);
  }

  [[nodiscard]] bool is_wanted(const Proposal& proposal) const {
    const auto falls_on = [&](const Vec3& mark, const Leftover& line) {
      const Vec2 image = drawing_.views[line.view].view.frame.project(mark);
      return line.drawn && line.stroke.passes(image, curve_slack * drawing_.tolerance);
    };
    const auto hits = std::ranges::count_if(proposal.marks, [&](const Vec3& mark) {
      return std::ranges::any_of(state_.leftovers,
                                 [&](const Leftover& line) { return falls_on(mark, line); });
    });
    return 8 * static_cast<std::size_t>(hits) > proposal.marks.size();
  }

  bool try_one(const Proposal& proposal) {
    CsgTree tree = tree_;
    tree.features.push_back(proposal.feature);
    std::vector<TurnedHole> excused = excused_;
    excused.insert(excused.end(), proposal.excused.begin(), proposal.excused.end());
    std::optional<Comparison> trial;
    try {
      trial = compare(drawing_, evaluate(tree, budget_), known_, excused);
    } catch (const GeometryError&) {  // The lines of this feature stay, and are reported.
    } catch (const InputError&) {     // Likewise: the tool left nothing of the part.
    }
    // With several views, whatever a later feature does not put right is reported or sends the
    // drawing to the general route. One view has less to tell a wrong guess by.
    const double allowance = drawing_.views.size() > 1 ? 0.3 : 0.02;
    if (!trial ||
        length_beyond(trial->leftovers, state_.leftovers, drawing_.tolerance) >=
            allowance * length_beyond(state_.leftovers, trial->leftovers, drawing_.tolerance)) {
      ++failures_;
      return false;
    }
    tree_ = std::move(tree);
    excused_ = std::move(excused);
    state_ = std::move(*trial);
    fitting_.features.push_back(proposal.feature);
    assume(proposal.assumption);
    return true;
  }

  const PartDrawing& drawing_;
  const Leftovers& known_;
  const Budget& budget_;
  CsgTree tree_;
  Comparison state_;
  std::vector<TurnedHole> excused_;
  Fitting fitting_;
  int failures_ = 0;
};

}  // namespace

Fitting fit_features(const PartDrawing& drawing, const Body& body, const CsgTree& tree,
                     const Leftovers& leftovers, const Budget& budget) {
  Fitter fitter(drawing, tree, leftovers, budget);
  fitter.try_all(propose_holes(drawing, body, leftovers));
  if (!fitter.leftovers().empty()) fitter.try_all(propose_slots(drawing, body, leftovers, budget));
  return std::move(fitter).finish();
}

}  // namespace wm::cad::turned
