#include "solve/cad/cell_attempts.hpp"

#include "solve/cad/corrections.hpp"
#include "solve/misfit.hpp"

namespace wm::detail {
namespace {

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

Approach& CellAttempts::whole() {
  return *remembered(whole_, too_many_, [&] {
    try {
      Approach found = approach(reading_.drawing, options_.search);
      work_ += found.work;
      return found;
    } catch (const GeometryError&) {
      work_ += most_cells;
      throw;
    }
  });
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
  if (!near.solvable && near.breadth != curved::Breadth::all) {
    throw GeometryError(
        "the lines suggest too many surfaces for views that do not show every edge");
  }
  return curved_list(near.stages, near.solvable, drawing, options_);
}

// Null if the drawing is too far from any solid for the fewest corrections to mean much.
std::unique_ptr<SolidList> CellAttempts::least_corrected() {
  Approach& near = whole();
  if (near.solvable) find_closest(near, options_.search);
  return near.closest && !near.is_far_off() ? closest_list(near, built(), reading_) : nullptr;
}

// After the solid with the fewest corrections. Where a view shows every edge, a few of them leave
// no doubt about the rest; and a mirror image is for the other angle of projection to put right.
bool CellAttempts::is_worth_carving(std::optional<double> misfit) {
  if (!misfit) return false;
  const bool is_seen = std::ranges::any_of(reading_.drawing.views,
                                           [](const View& view) { return is_complete(view); });
  if (is_seen && (*misfit <= slip_share || whole().has_few_slips())) return false;
  return !suggests_mirror_image(corrections_of(built().mismatches, reading_));
}

std::unique_ptr<SolidList> CellAttempts::closest() {
  std::unique_ptr<SolidList> best;
  std::exception_ptr failure;
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (const GeometryError&) {
      if (!failure) failure = std::current_exception();
    } catch (const Interrupted&) {
      if (!best) throw;
    }
  };
  attempt([&] { best = least_corrected(); });
  if (best && !is_worth_carving(best->misfit())) return best;
  attempt([&] {
    // Views that show less allow a loose plug, but nobody means one.
    const bool is_rival =
        best && (is_complete(reading_.drawing) || built().answer.part.piece_count() == 1);
    std::optional<Carved> carved =
        carve_part(reading_.drawing, whole_ ? &*whole_ : nullptr, is_rival, options_.search, work_);
    if (carved) best = carved_list(std::move(*carved), reading_, options_.search);
  });
  if (!best && failure) std::rethrow_exception(failure);
  return best;
}

}  // namespace wm::detail
