// cad::check(): project, then compare.

#include "curved/outline_images.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/projection.hpp"
#include "wm/detail/core/comparison.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved::forward {
namespace {

// A drawn seam may run on over several faces, and each round follows it over some more.
constexpr int most_seam_rounds = 6;

// Of a section whose cutting planes are not known, only the lines can be trusted: what it lays bare
// is drawn as visible, although the whole solid hides it.
bool is_vague_section(const View& view) {
  return !view.hatches.empty() && view.cutting_planes.empty();
}

View as_compared(View view) {
  if (!is_vague_section(view)) return view;
  view.hidden_lines = HiddenLines::drawn;
  for (Line& line : view.lines) line.visibility = Visibility::unstated;
  for (Curve& curve : view.curves) curve.visibility = Visibility::unstated;
  return view;
}

// A seam may be anywhere on a face, so those are added that a line without an edge asks for.
std::vector<projecting::Difference> differences_in(const View& view, Sight& sight,
                                                   const projecting::Allowances& allowances,
                                                   const Budget& budget) {
  for (int round = 0;; ++round) {
    Appearance appearance = sight.appearance();
    for (EdgeImage& line : appearance.lines) {
      if (is_vague_section(view) && line.need == Need::required) line.need = Need::tolerated;
    }
    std::vector<projecting::Difference> differences =
        compare(std::move(appearance), view, allowances, budget);
    bool more = false;
    for (const auto& [mismatch, source] : differences) {
      if (round == most_seam_rounds || !mismatch.drawn || mismatch.hatching) continue;
      budget.check();
      more = sight.add_seams_behind(mismatch.shape) || more;
    }
    if (!more) return differences;
  }
}

std::vector<cad::Mismatch> mismatches_of(const cad::Solid& solid, const Drawing& drawing,
                                         const std::vector<double>& slacks, const Budget& budget) {
  const double size = projecting::longest_side(drawing);
  const Tolerance tolerance = tolerance_of(drawing);
  const Scale scale(size, tolerance, slacks.front());
  const auto model = Model::of(solid, scale, budget);
  // Only a slack that is asked for lets lines and arcs be off too.
  auto asked = projecting::Allowances::curved(scale);
  asked.beside = Tolerances::widest_double * asked.rough;
  std::vector<cad::Mismatch> found;
  bool forgiven = true;
  for (std::size_t index = 0; index < drawing.views.size(); ++index) {
    const View view = as_compared(drawing.views[index]);
    Sight sight(solid, model.get(), view, scale, budget);
    std::vector<projecting::Difference> differences = differences_in(view, sight, asked, budget);
    const auto fits_with = [&](double slack) {
      return differences_in(view, sight, projecting::Allowances::curved({size, tolerance, slack}),
                            budget)
          .empty();
    };
    forgiven = forgiven &&
               (differences.empty() || std::any_of(slacks.begin() + 1, slacks.end(), fits_with));
    for (auto& [mismatch, source] : differences) {
      mismatch.view = index;
      std::vector<Vec2> path = polyline(mismatch.shape, scale.slack);
      found.push_back({std::move(mismatch), std::move(path), std::move(source)});
    }
  }
  if (forgiven) found.clear();
  return found;
}

}  // namespace
}  // namespace wm::detail::curved::forward

namespace wm::cad {

std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing, std::optional<double> slack,
                            const Budget& budget) {
  validate(drawing);
  std::vector<double> slacks{slack.value_or(1)};
  if (!(slacks[0] >= 1 && slacks[0] <= 40))
    throw InputError("", "slack", "it must be from 1 to 40");
  if (!slack && has_curves(drawing)) slacks.push_back(wm::detail::most_slack);
  return detail::guarded("projecting a solid", [&] {
    using wm::detail::curved::forward::mismatches_of;
    std::vector<Mismatch> found = mismatches_of(solid, drawing, slacks, budget);
    // Only edges that are not drawn can be lost ones: see Tolerances::lapses and
    // may_lose_silhouette(). The most slack changes the model too, so it takes a second pass.
    if (slacks.size() > 1 && !found.empty() && is_complete(drawing) &&
        std::ranges::none_of(found, [](const Mismatch& each) { return each.drawn.has_value(); }) &&
        mismatches_of(solid, drawing, {slacks.back()}, budget).empty())
      found.clear();
    return found;
  });
}

}  // namespace wm::cad
