#include "solve/cad/cell_attempts.hpp"

#include "solve/attempts.hpp"

namespace wm::detail {

Approach CellAttempts::approach_with(Detail detail) {
  Approach found = approach(reading_.drawing, options_.search, std::move(detail));
  work_ += found.work;
  return found;
}

Approach& CellAttempts::whole() {
  if (!whole_) whole_ = approach_with({});
  return *whole_;
}

// Building takes as long as the search, so it is done once, whether or not it succeeds.
const Built& CellAttempts::built() {
  if (failure_) std::rethrow_exception(failure_);
  try {
    if (!built_) built_ = build_closest(whole(), reading_.drawing, options_.search);
  } catch (const GeometryError&) {
    failure_ = std::current_exception();
    throw;
  }
  return *built_;
}

// Whether the closest solid does, perhaps once the demands have learned from its mismatches.
bool CellAttempts::fits() {
  constexpr int most_lessons = 2;
  for (int lesson = 0; lesson < most_lessons && !built().mismatches.empty(); ++lesson) {
    Approach stricter = whole();
    if (stricter.closest->broken.cost > 0 || !rule_out_seams(stricter, built().mismatches)) break;
    stricter.closest.reset();
    find_closest(stricter, options_.search);
    if (!stricter.closest || !stricter.closest->broken.empty()) break;
    whole_ = std::move(stricter);
    built_.reset();
  }
  return built().mismatches.empty();
}

// The last check has the last word on a solid that breaks some demands.
std::unique_ptr<SolidList> CellAttempts::solutions() {
  Approach& near = whole();
  const Drawing& drawing = reading_.drawing;
  if (near.solvable && !options_.build_first) return curved_list(near.stages, true, drawing, options_);
  if (near.solvable) find_closest(near, options_.search);
  // The filters of the options may leave no solution.
  if (near.solvable && (!near.closest || !near.closest->broken.empty()))
    return curved_list(near.stages, true, drawing, options_);
  try {
    if (near.may_fit() && fits())
      return curved_list(with_demands_waived(near), true, drawing, options_, built().answer);
  } catch (const GeometryError&) {
    if (near.solvable) throw;
  }
  if (near.solvable) throw misfit_error(built(), drawing);
  if (!near.solvable && near.detail.breadth != curved::Breadth::all) {
    throw GeometryError(
        "the lines suggest too many surfaces for views that do not show every edge");
  }
  return curved_list(near.stages, near.solvable, drawing, options_);
}

std::unique_ptr<SolidList> CellAttempts::closest_with(Detail detail) {
  Approach near = approach_with(std::move(detail));
  find_closest(near, options_.search);
  if (!near.closest) return nullptr;
  return closest_list(near, build_closest(near, reading_.drawing, options_.search), reading_);
}

// A plainer solid, with more corrections, is better than a ragged one or none.
std::unique_ptr<SolidList> CellAttempts::closest() {
  Approach& near = whole();
  const curved::EdgeBreaks breaks(curved::Sketches(reading_.drawing, 1, true));
  if (near.solvable || breaks.empty()) find_closest(near, options_.search);
  std::unique_ptr<SolidList> best;
  std::exception_ptr failure;
  const auto consider = [&](const auto& make) {
    try {
      std::unique_ptr<SolidList> list = make();
      if (list && (!best || list->misfit() < best->misfit())) best = std::move(list);
    } catch (const GeometryError&) {
      if (!failure) failure = std::current_exception();
    } catch (const Interrupted&) {
      if (!best) throw;
    }
  };
  if (near.closest && (breaks.empty() || !near.is_far_off()))
    consider([&] { return closest_list(near, built(), reading_); });
  const bool is_ragged = near.is_large() && best &&
                         (near.detail.breadth != curved::Breadth::all || best->misfit() > slip_share);
  if (!breaks.empty() && (!best || is_ragged))
    consider([&] { return closest_with({curved::Breadth::turned, breaks}); });
  for (const curved::Breadth breadth : {curved::Breadth::turned, curved::Breadth::edge_on}) {
    if (!best && breadth < near.detail.breadth && (breaks.empty() || breadth != curved::Breadth::turned))
      consider([&] { return closest_with({breadth, breaks}); });
  }
  if (!best && failure) std::rethrow_exception(failure);
  return best;
}

}  // namespace wm::detail
