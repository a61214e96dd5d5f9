#include <algorithm>

#include "base/text.hpp"
#include "removal/cutter.hpp"
#include "wm/cad/removal.hpp"

namespace wm::cad {
namespace {

// The stock without the first `count` steps and without `rest`.
Solid carry_out(const RemovalPlan& plan, std::size_t count, const Solid& rest,
                const detail::Cutter& cutter) {
  detail::Pieces tools = detail::solids_of(rest.shape());
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::copy(detail::solids_of(plan.steps[i].solid.shape()), std::back_inserter(tools));
  }
  const detail::Pieces left = cutter.subtract(detail::solids_of(plan.stock.shape()), tools,
                                              plan.stock.volume() - detail::volume_of(tools));
  return {detail::compound_of(left), plan.stock.tolerance(), plan.stock.unit()};
}

// The volume of `a` outside `b`. Should the kernel lose it, the difference in size still shows.
double volume_outside(const Solid& a, const Solid& b, const detail::Cutter& cutter) {
  const double least = std::max(0.0, a.volume() - b.volume());
  return std::max(least, cutter.volume_outside(detail::solids_of(a.shape()),
                                               detail::solids_of(b.shape()), least));
}

Feedback feed_back(const RemovalPlan& plan, const Solid& solid, const Drawing* drawing,
                   const Budget& budget) {
  if (solid.empty()) throw InputError("", "", "the solid is empty");
  return detail::guarded("checking the steps", [&] {
    const detail::Cutter cutter(solid, budget);
    const Solid made = carry_out(plan, plan.steps.size(), plan.unreachable, cutter);
    Feedback feedback{volume_outside(made, solid, cutter), volume_outside(solid, made, cutter)};
    // The kernel may take a solid to lie wholly outside its near twin. If it finds the twin inside
    // that solid, the difference in volume gives the answer instead.
    const double surplus = made.volume() - solid.volume();
    const double whole = 0.999 * solid.volume();
    if (feedback.missing > whole && feedback.excess < whole)
      feedback.missing = std::max(0.0, feedback.excess - surplus);
    if (feedback.excess > whole && feedback.missing < whole)
      feedback.excess = std::max(0.0, feedback.missing + surplus);
    if (drawing != nullptr) feedback.mismatches = check(made, *drawing);
    feedback.holds =
        feedback.mismatches.empty() && feedback.excess + feedback.missing <= 1e-6 * solid.volume();
    return feedback;
  });
}

}  // namespace

Solid workpiece(const RemovalPlan& plan, std::size_t count, const Budget& budget) {
  if (count > plan.steps.size()) {
    throw InputError("", "", "the plan has only " + io::detail::counted(plan.steps.size(), "step"));
  }
  return detail::guarded("carrying out the steps", [&] {
    return carry_out(plan, count, {}, detail::Cutter(plan.stock, budget));
  });
}

Feedback check(const RemovalPlan& plan, const Solid& solid, const Budget& budget) {
  return feed_back(plan, solid, nullptr, budget);
}

Feedback check(const RemovalPlan& plan, const Solid& solid, const Drawing& drawing,
               const Budget& budget) {
  return feed_back(plan, solid, &drawing, budget);
}

}  // namespace wm::cad
