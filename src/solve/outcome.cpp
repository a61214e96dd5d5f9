#include "solve/outcome.hpp"

#include <algorithm>

namespace wm {

Outcome::Outcome(std::unique_ptr<detail::OutcomeState> state) : state_(std::move(state)) {}
Outcome::Outcome(Outcome&& other) noexcept = default;
Outcome& Outcome::operator=(Outcome&& other) noexcept = default;
Outcome::~Outcome() = default;

const Answer* Outcome::next() {
  if (!state_->listing) return nullptr;
  if (const Stages* stages = polyhedral();
      stages != nullptr && stages->blocks.blocks.empty() && problem().block_count() > 1) {
    throw InputError(sheet().file, "",
                     "a decision problem alone has no solids; the earlier stages, from "
                     "0-drawing.json on, must lie beside it");
  }
  return state_->listing->next();
}

const io::Reading* Outcome::reading() const {
  const std::vector<io::Reading>& readings = state_->interpretation.readings;
  return readings.empty() ? nullptr : &readings[state_->reading];
}

const io::Sheet& Outcome::sheet() const {
  return state_->interpretation.sheet;
}

Route Outcome::route() const {
  if (state_->listing) return state_->listing->list().route();
  const bool curved = reading() != nullptr && has_curves(reading()->drawing);
  return state_->options.route.value_or(curved ? Route::curved : Route::polyhedral);
}

bool Outcome::is_closest() const {
  return state_->listing && state_->listing->list().misfit();
}

Status Outcome::status() const {
  if (!state_->listing) return state_->ended;
  const Status status = state_->listing->status();
  const bool cut_short = status != Status::unfinished && state_->ended != Status::unfinished;
  return cut_short ? state_->ended : status;
}

std::vector<Assumption> Outcome::assumptions() const {
  std::vector<Assumption> all;
  if (!state_->listing) return all;
  for (std::string& sentence : state_->listing->list().assumptions()) {
    all.push_back({std::move(sentence)});
  }
  if (reading() == nullptr) return all;
  const bool ignored = std::ranges::any_of(reading()->drawing.views, [](const View& view) {
    return !view.hatches.empty() && view.cutting_planes.empty();
  });
  if (ignored && route() != Route::turned) {
    all.push_back({"The hatching was ignored, since its view has no cutting plane."});
  }
  all.insert(all.end(), reading()->assumptions.begin(), reading()->assumptions.end());
  return all;
}

std::vector<std::string> Outcome::omissions() const {
  return state_->listing ? state_->listing->list().omissions() : std::vector<std::string>{};
}

const std::vector<std::string>& Outcome::skipped() const {
  static const std::vector<std::string> none;
  return state_->listing ? state_->listing->skipped() : none;
}

std::vector<Fault> Outcome::faults() const {
  return state_->listing ? state_->listing->list().faults() : std::vector<Fault>{};
}

search::Count Outcome::count(bool enumerating) {
  if (!state_->listing) return {.status = state_->ended};
  try {
    return state_->listing->list().count(enumerating);
  } catch (const Interrupted& interrupted) {
    return {.status = interrupted.status()};
  }
}

search::Count Outcome::quick_count() {
  if (!state_->listing) return {.status = state_->ended};
  return state_->listing->list().quick_count();
}

bool Outcome::order_is_exact() const {
  return state_->listing && state_->listing->list().order_is_exact();
}

search::Statistics Outcome::statistics() const {
  return state_->listing ? state_->listing->list().statistics() : search::Statistics{};
}

const DecisionProblem& Outcome::problem() const {
  static const DecisionProblem none;
  return state_->listing ? state_->listing->list().problem() : none;
}

const Stages* Outcome::polyhedral() const {
  return state_->listing ? state_->listing->list().polyhedral() : nullptr;
}

const cad::CurvedStages* Outcome::curved() const {
  return state_->listing ? state_->listing->list().curved() : nullptr;
}

const cad::TurnedPart* Outcome::turned() const {
  return state_->listing ? state_->listing->list().turned() : nullptr;
}

}  // namespace wm
