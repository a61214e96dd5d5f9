// Making the attempts, and judging what they give.

#include <algorithm>
#include <exception>
#include <map>
#include <set>
#include <tuple>

#include "base/text.hpp"
#include "solve/attempts.hpp"
#include "solve/invariants.hpp"
#include "solve/kernel.hpp"
#include "solve/misfit.hpp"
#include "solve/outcome.hpp"

namespace wm::detail {
namespace {

// Shares of a drawing's lines.
// Rough curves leave a few lines without a candidate; a wrong reading leaves many.
constexpr double near_miss_share = 0.2;
// Past this, a closest solid is another part, and would mislead.
constexpr double misleading_share = 0.35;

// Once so many cells have been searched, in a few seconds, no further reading is tried on
// cells.
constexpr std::size_t most_work = 5000;
constexpr double cells_in_a_second = 1500;

constexpr const char* out_of_effort =
    "Not every attempt at a curved solid was made: they took the effort allowed. A higher effort "
    "allows more.";

// Candidate vertices in one cross-section. Two views that look across an axis allow an edge between
// any two of them, and the crossings of those grow with the fourth power.
constexpr std::size_t most_in_cross_section = 25;

// For views that all look across one axis.
bool is_crowded(const Drawing& drawing, const Budget& budget) {
  const Vec3 sight = drawing.views.front().frame.toward_viewer();
  Vec3 axis = Vec3::Zero();
  for (const View& view : drawing.views) {
    const Vec3 across = sight.cross(view.frame.toward_viewer());
    if (across.norm() > axis.norm()) axis = across;
  }
  const CleanDrawing clean = clean_up(drawing);
  std::map<double, std::size_t> counts;
  for (const SkeletonVertex& vertex : build_skeleton(clean, {.budget = budget}).vertices) {
    const double station = std::round(vertex.point.dot(axis.normalized()) / clean.tolerance);
    if (++counts[station] > most_in_cross_section) return true;
  }
  return false;
}

struct Tried {
  std::size_t reading = 0;
  Listing listing;
};

// Less is more plausible, as in the ranking of one list.
auto plainness(Listing& listing) {
  const Answer* first = listing.peek();
  if (first == nullptr) return std::tuple(true, std::size_t{0}, std::size_t{0});
  return std::tuple(false, first->part.piece_count(), first->part.face_count());
}

class Chooser {
public:
  explicit Chooser(OutcomeState& state)
      : state_(state),
        options_(state.options),
        readings_(state.interpretation.readings),
        benches_(readings_.size()) {}

  void run() {
    const std::vector<PlannedAttempt> plan = plan_attempts(readings_, options_);
    try {
      for (const PlannedAttempt& planned : plan) {
        if (!is_wanted(planned) || is_too_costly(planned)) continue;
        if (planned.on_cells) {
          try_cells(planned);
        } else {
          make(planned, plan.size() == 1);
        }
      }
    } catch (const Interrupted& interrupted) {
      if (!solved_) state_.ended = interrupted.status();
    }
    conclude();
  }

private:
  [[nodiscard]] bool is_likeliest(std::size_t reading) const {
    return readings_[reading].rank == readings_.front().rank;
  }

  // Once a reading has a solution, only its equals get their first attempts.
  [[nodiscard]] bool is_wanted(const PlannedAttempt& planned) const {
    const Attempt& attempt = planned.attempt;
    if (solved_) {
      return !attempt.repair && !attempt.retry && !settled_.contains(attempt.reading) &&
             readings_[attempt.reading].rank == readings_[solved_->reading].rank;
    }
    return !attempt.repair || !closest_ || *closest_->listing.list().misfit() > slip_share;
  }

  [[nodiscard]] bool seems_mirrored() {
    const Answer* answer = closest_ && closest_->reading == 0 ? closest_->listing.peek() : nullptr;
    return answer != nullptr && suggests_mirror_image(answer->corrections);
  }

  // A reading that is passed over may hide a solution, as a failure may.
  bool is_too_costly(const PlannedAttempt& planned) {
    const std::size_t reading = planned.attempt.reading;
    if (!planned.on_cells && !planned.attempt.repair && is_complete(readings_[reading].drawing))
      return false;
    std::size_t work = 0;
    for (const std::unique_ptr<Workbench>& bench : benches_) work += bench ? bench->work() : 0;
    // A sheet with hidden lines has had its likeliest attempts by now.
    if (!options_.repair && has_hidden_lines(readings_[0].drawing))
      work += static_cast<std::size_t>(cells_in_a_second * effort_.spent());
    const bool is_begun = benches_[reading] && benches_[reading]->work() > 0;
    if (reading == 0 || work <= most_work || (planned.attempt.repair && seems_mirrored()) ||
        (is_begun && !closest_))
      return false;
    if (is_begun || solved_) return true;
    const std::string reason = "the likelier readings of the sheet took all the effort allowed";
    warn("Not every reading was tried: " + reason + ".");
    if (!failure_ && !planned.attempt.repair) failure_ = reason;
    return true;
  }

  // Null if there is no kernel, and the attempt can be done without.
  Workbench* bench_for(const PlannedAttempt& planned) {
    const Attempt& attempt = planned.attempt;
    std::unique_ptr<Workbench>& bench = benches_[attempt.reading];
    if (bench) return bench.get();
    const io::Reading& reading = readings_[attempt.reading];
    const std::string purpose = kernel_purpose(attempt, reading.drawing);
    if (const Kernel* kernel = find_kernel(options_.kernel, purpose)) {
      bench = kernel->open(reading, options_, effort_);
      return bench.get();
    }
    if (attempt.reading == 0 && planned.when == When::always) throw no_kernel_for(purpose);
    if (!solved_) warn("Not everything was tried: " + purpose + " needs wm::cad.");
    return nullptr;
  }

  static bool is_due(const PlannedAttempt& planned, Workbench& bench) {
    const When when = planned.when;
    if (planned.needs_rough_curves && !bench.has_rough_curves()) return false;
    if (when == When::axis_drawn) return bench.axis() == Workbench::Axis::drawn;
    if (when == When::any_axis) return bench.axis() != Workbench::Axis::none;
    return when == When::always || bench.unreached_share() <= near_miss_share;
  }

  // Retries are for a reading that explains more than the likeliest does. A coarser tolerance
  // always explains a little more.
  bool is_vain(const PlannedAttempt& planned, Workbench& bench) {
    const std::size_t reading = planned.attempt.reading;
    const Drawing& likeliest = readings_[0].drawing;
    if (!planned.attempt.retry || planned.after || is_likeliest(reading) || !benches_[0] ||
        !is_complete(likeliest))
      return false;
    const double margin =
        readings_[reading].drawing.tolerance > likeliest.tolerance ? near_miss_share : 0;
    return bench.unreached_share() + margin > benches_[0]->unreached_share();
  }

  std::unique_ptr<SolidList> build_polyhedral(std::size_t reading) {
    const Drawing& drawing = readings_[reading].drawing;
    const Budget& budget = options_.search.budget;
    if (nearly_turned_.contains(reading) && is_crowded(drawing, budget)) {
      warn(
          "The centre lines say that the part is round. Solids with flat faces were not looked "
          "for, as these views allow a great many; the polyhedral route lists them.");
      return nullptr;
    }
    return polyhedral_list(build_stages(drawing, {options_.pruning, budget}), &drawing, options_);
  }

  // The stages of an attempt. Null if it is not due, or if they refuse the drawing.
  std::unique_ptr<SolidList> build(const PlannedAttempt& planned, Workbench* bench) {
    const Attempt& attempt = planned.attempt;
    try {
      if (bench == nullptr) return build_polyhedral(attempt.reading);
      if (attempt.repair) return bench->closest(attempt.route);
      if (attempt.route == Route::turned) return bench->turned();
      effort_.limit_to(planned.most_effort);
      return bench->curved(planned.settings);
    } catch (const OutOfEffort&) {
      warn(out_of_effort);
      if (!attempt.retry)
        note_failure(attempt.reading, "the lines suggest too many surfaces for the effort allowed",
                     is_likeliest(attempt.reading));
    } catch (const InputError&) {
      const bool on_trial = attempt.route == Route::turned && planned.when != When::always;
      if (!refusal_ && attempt.reading == 0 && !on_trial) refusal_ = std::current_exception();
    } catch (const GeometryError& error) {
      if (attempt.route == Route::turned && planned.when != When::always) return nullptr;
      note_failure(attempt.reading, error.what(), is_likeliest(attempt.reading));
    }
    return nullptr;
  }

  void make(const PlannedAttempt& planned, bool only_attempt) {
    const Attempt& attempt = planned.attempt;
    const auto key_at = [&](std::size_t reading) {
      return Key(reading, attempt.route, attempt.repair, planned.settings);
    };
    const Key key = key_at(attempt.reading);
    if (made_.contains(key) || (planned.after && !mirrorable_.contains(key_at(*planned.after))))
      return;
    options_.search.budget.check();
    Workbench* bench = attempt.route == Route::polyhedral ? nullptr : bench_for(planned);
    if (attempt.route != Route::polyhedral &&
        (bench == nullptr || !is_due(planned, *bench) || is_vain(planned, *bench)))
      return;
    made_.insert(key);
    if (options_.on_attempt) options_.on_attempt(attempt, readings_[attempt.reading]);
    std::unique_ptr<SolidList> list = build(planned, bench);
    if (attempt.route == Route::curved && bench->may_be_mirrored()) mirrorable_.insert(key);
    if (!list) return;
    assert_topology(*list);
    Tried tried{attempt.reading, Listing(std::move(list))};
    if (attempt.repair) return judge_closest(std::move(tried));
    // With nothing else to try, there is no need to ask beforehand whether it has a solution.
    if (only_attempt || tried.listing.list().has_solid()) return judge_solved(std::move(tried));
    keep_for_faults(std::move(tried));
  }

  // The earlier attempts have the say on why there is no solution, so only a solid counts here.
  void try_cells(const PlannedAttempt& planned) {
    const std::size_t reading = planned.attempt.reading;
    Workbench* bench = bench_for(planned);
    if (bench == nullptr || refusal_) return;
    if (effort_.spent() > planned.most_effort) return warn(out_of_effort);
    if (options_.on_attempt) options_.on_attempt(planned.attempt, readings_[reading]);
    try {
      Tried tried{reading, Listing(bench->on_cells())};
      if (tried.listing.list().has_solid() && tried.listing.peek() != nullptr)
        judge_solved(std::move(tried));
    } catch (const GeometryError&) {
      return;
    }
  }

  void judge_solved(Tried tried) {
    Listing& listing = tried.listing;
    if (options_.build_first || solved_) listing.peek();
    if (listing.has_failed()) {
      note_failure(
          tried.reading,
          "no answer of the search gave a solid that can be trusted: " + listing.skipped().front(),
          true);
    } else if (!listing.list().omissions().empty()) {
      if (!partial_) partial_ = std::move(tried);
    } else {
      settled_.insert(tried.reading);
      if (!solved_ || plainness(listing) < plainness(solved_->listing)) solved_ = std::move(tried);
    }
  }

  void judge_closest(Tried tried) {
    const std::optional<double> misfit = tried.listing.list().misfit();
    if (!misfit) return judge_solved(std::move(tried));  // It needs no correction after all.
    const auto tolerance_of = [&](const Tried& one) {
      return readings_[one.reading].drawing.tolerance.value_or(0);
    };
    // A coarser tolerance always explains a little more: it takes slips for lines in their place.
    const double handicap = closest_ && tolerance_of(tried) > 2 * tolerance_of(*closest_) ? 2 : 1;
    if (!closest_ || handicap * *misfit < *closest_->listing.list().misfit())
      closest_ = std::move(tried);
  }

  // The faults are those of the likeliest reading, on its general route if that was taken.
  void keep_for_faults(Tried tried) {
    if (tried.listing.list().route() == Route::turned &&
        !has_curves(readings_[tried.reading].drawing)) {
      nearly_turned_.insert(tried.reading);
    }
    if (tried.reading != 0) return;
    if (!unsolved_ || unsolved_->listing.list().route() == Route::turned) {
      unsolved_ = std::move(tried);
    }
  }

  // A failure that `counts` may hide a solution, so the drawing cannot be said to have none.
  void note_failure(std::size_t reading, const std::string& reason, bool counts) {
    if (counts && !failure_) failure_ = reason;
    if (!failed_.contains(reading)) failed_[reading] = reason;
  }

  void warn(const std::string& warning) {
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
  }

  // The best of what the attempts gave. Null if the budget ran out before any gave a solid.
  Tried* best() {
    if (solved_) return &*solved_;
    if (closest_) {
      const double misfit = *closest_->listing.list().misfit();
      if (misfit <= misleading_share || partial_) return &*closest_;
      warn("The closest solid that was found leaves " + io::detail::rounded(100 * misfit, 2) +
           "% of the drawing unexplained. It would mislead, and is not given.");
    }
    if (partial_) return &*partial_;
    if (state_.ended != Status::unfinished) return nullptr;
    if (failure_) throw GeometryError(*failure_);
    if (refusal_) std::rethrow_exception(refusal_);
    if (!unsolved_) throw UnsupportedError("", "", "no route can take this drawing");
    return &*unsolved_;
  }

  void conclude() {
    Tried* chosen = best();
    if (chosen == nullptr) return;
    const SolidList& list = chosen->listing.list();
    if (options_.up_to_symmetry && list.route() != Route::polyhedral) {
      throw UnsupportedError("", "", "symmetry is found only in straight-edged drawings");
    }
    for (const auto& [failed, reason] : failed_) {
      if (failed == chosen->reading || (solved_ && failed > chosen->reading)) continue;
      warn("wm failed at another reading (" + readings_[failed].summary +
           "), which may be the right one: " + reason);
    }
    io::Reading& reading = readings_[chosen->reading];
    if (chosen->reading != 0) {
      reading.notes.push_back(list.misfit() ? "Another reading than the likeliest needs fewer "
                                              "corrections, and was taken (" +
                                                  reading.summary + ")."
                                            : other_reading_note(readings_.front(), reading));
    }
    reading.warnings.insert(reading.warnings.end(), warnings_.begin(), warnings_.end());
    state_.reading = chosen->reading;
    state_.listing = std::move(chosen->listing);
  }

  OutcomeState& state_;
  const SolveOptions& options_;
  std::vector<io::Reading>& readings_;
  Effort effort_;
  std::vector<std::unique_ptr<Workbench>> benches_;
  using Key = std::tuple<std::size_t, Route, bool, CurvedSettings>;  // Of a PlannedAttempt.
  std::set<Key> made_;
  std::set<Key> mirrorable_;  // See Workbench::may_be_mirrored().

  std::optional<Tried> solved_;
  std::optional<Tried> closest_;
  std::optional<Tried> partial_;  // A turned part from one view, with omissions.
  std::optional<Tried> unsolved_;
  std::set<std::size_t> settled_;        // The readings that have a solution.
  std::set<std::size_t> nearly_turned_;  // Flat ones that a turned part fits but for some lines.

  std::exception_ptr refusal_;
  std::optional<std::string> failure_;
  std::map<std::size_t, std::string> failed_;
  std::vector<std::string> warnings_;
};

}  // namespace

void choose(OutcomeState& state) {
  Chooser(state).run();
}

}  // namespace wm::detail
