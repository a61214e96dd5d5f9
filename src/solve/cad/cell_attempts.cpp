#include "solve/cad/cell_attempts.hpp"

#include "solve/attempts.hpp"

namespace wm::detail {
namespace {

// A body that fits worse than this may be another part, so the details are worth a long search.
constexpr double poor_misfit = 0.15;

// Of the drawing's length. A ragged solid draws many lines by chance.
constexpr double misfit_for_a_face = 2.5e-4;

double demerit_of(const SolidList& closest) {
  return closest.misfit().value_or(-1) + misfit_for_a_face * closest.closest_face_count();
}

// Makes a value once, whether or not that succeeds.
template <class Value, class Make>
std::optional<Value>& remembered(std::optional<Value>& value, std::exception_ptr& failure,
                                 const Make& make) {
  if (failure) std::rethrow_exception(failure);
  try {
    if (!value) value = make();
  } catch (const GeometryError&) {
    failure = std::current_exception();
    throw;
  }
  return value;
}

}  // namespace

Approach CellAttempts::approach_with(Detail detail) {
  try {
    Approach found = approach(reading_.drawing, options_.search, std::move(detail));
    work_ += found.work;
    return found;
  } catch (const GeometryError&) {
    work_ += most_cells;
    throw;
  }
}

Approach& CellAttempts::whole() {
  return *remembered(whole_, too_many_, [&] { return approach_with({}); });
}

const Built& CellAttempts::built() {
  return *remembered(built_, failure_,
                     [&] { return build_closest(whole(), reading_.drawing, options_.search); });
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
  if (near.solvable && !options_.build_first)
    return curved_list(near.stages, true, drawing, options_);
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
  using curved::Breadth;
  const curved::EdgeBreaks breaks(curved::Sketches(reading_.drawing, 1, true));
  std::unique_ptr<SolidList> best;
  std::exception_ptr failure;
  const auto consider = [&](const auto& make) {
    try {
      std::unique_ptr<SolidList> list = make();
      if (list && (!best || demerit_of(*list) < demerit_of(*best))) best = std::move(list);
    } catch (const GeometryError&) {
      if (!failure) failure = std::current_exception();
    } catch (const Interrupted&) {
      if (!best) throw;
    }
  };
  consider([&]() -> std::unique_ptr<SolidList> {
    Approach& near = whole();
    if (near.solvable || breaks.empty()) find_closest(near, options_.search);
    if (!near.closest || (!breaks.empty() && near.is_far_off())) return nullptr;
    return closest_list(near, built(), reading_);
  });
  Breadth breadth = whole_ ? whole_->detail.breadth : Breadth::edge_on;
  if (!breaks.empty() &&
      (!best || (whole_->is_large() && (breadth != Breadth::all || best->misfit() > slip_share)))) {
    consider([&] { return closest_with({Breadth::turned, breaks}); });
    breadth = std::min(breadth, Breadth::turned);
  }
  if (whole_ && whole_->is_far_off() && !built_ && (!best || best->misfit() > poor_misfit)) {
    consider([&]() -> std::unique_ptr<SolidList> {
      find_closest(*whole_, options_.search);
      return whole_->closest ? closest_list(*whole_, built(), reading_) : nullptr;
    });
  }
  for (const Breadth less : {Breadth::turned, Breadth::edge_on}) {
    if (!best && less < breadth) consider([&] { return closest_with({less, breaks}); });
  }
  if (!best && failure) std::rethrow_exception(failure);
  return best;
}

}  // namespace wm::detail
