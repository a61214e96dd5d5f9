#pragma once

#include "wm/search/solutions.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/search/lister.hpp"
#include "wm/detail/search/ranking.hpp"
#include "wm/detail/search/sampler.hpp"
#include "wm/detail/search/tally.hpp"

namespace wm::search {

// The list is the ranking, then whatever the depth-first search finds that the ranking lacks.
class Solutions::State {
public:
  State(const DecisionProblem& problem, Options options)
      : problem_(problem), options_(std::move(options)), orbits_(options_) {
    monitor_.set_running(false);
  }

  const Assignment* next() {
    if (status_ != Status::unfinished) return nullptr;
    const Running running(monitor_);
    const bool at_limit = given_ == options_.limit;
    last_ = nullptr;
    try {
      // One more is sought even at the limit, since the list is complete if there is none.
      const Assignment* found = find_next();
      if (found == nullptr) {
        status_ = Status::complete;
      } else if (at_limit) {
        status_ = Status::limit;
      } else {
        last_ = found;
        ++given_;
      }
    } catch (const Interrupted& interrupted) {
      status_ = at_limit ? Status::limit : interrupted.status();
    }
    return last_;
  }

  Count quick_count() {
    Count count{given_};
    if (ranking_ && ranking_->status == Status::complete) {
      count.value = ranking_->solutions.size();
    } else if (sampler_ && orbits_.others().empty()) {
      count.value = sampler_->size();
    } else if (status_ != Status::complete) {
      count = count_within_effort();
      const std::uint64_t ranked = ranking_ ? ranking_->solutions.size() : 0;
      count.value = std::max({count.value, Natural(given_), Natural(ranked)});
    }
    count.statistics = statistics();
    return count;
  }

  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] bool order_is_exact() const {
    return options_.order != Order::ranked || (ranking_ && ranking_->status == Status::complete);
  }
  [[nodiscard]] bool first_is_simplest() const { return ranking_ && ranking_->first_is_simplest; }
  [[nodiscard]] std::size_t orbit_size() const {
    return last_ == nullptr ? 0 : orbits_.size_if_representative(*last_);
  }
  Statistics statistics() {
    meter_.flush();
    return monitor_.statistics();
  }

private:
  // Runs the monitor's clock for as long as it lives.
  class Running {
  public:
    explicit Running(detail::Monitor& monitor) : monitor_(monitor) { monitor_.set_running(true); }
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running() { monitor_.set_running(false); }

  private:
    detail::Monitor& monitor_;
  };

  const detail::Plan& plan() {
    if (!plan_) plan_ = detail::make_plan(problem_, options_, meter_);
    return *plan_;
  }

  const Assignment* draw_next() {
    monitor_.poll();
    if (plan().cubes.empty()) return nullptr;
    if (!sampler_) sampler_.emplace(plan(), orbits_, options_.seed, meter_);
    return sampler_->next();
  }

  const Assignment* find_next() {
    if (options_.order == Order::random) return draw_next();
    if (options_.order == Order::ranked) {
      if (!ranking_) ranking_ = detail::rank(problem_, options_, plan(), orbits_, meter_);
      const std::vector<Assignment>& ranked = ranking_->solutions;
      if (given_ == ranked.size() && ranking_->status == Status::complete) return nullptr;
      // The best solution so far is handed out even if the budget ended the ranking.
      if (given_ > 0 || ranked.empty()) monitor_.poll();
      if (given_ < ranked.size()) return &ranked[given_];
    }
    monitor_.poll();
    if (!lister_) {
      lister_.emplace(plan(), orbits_, diagram_.emplace(plan(), 1), meter_);
      if (ranking_) listed_.insert(ranking_->solutions.begin(), ranking_->solutions.end());
    }
    const Assignment* found = lister_->next();
    while (found != nullptr && listed_.erase(*found) > 0) found = lister_->next();
    return found;
  }

  Count count_within_effort() {
    const Running running(monitor_);
    try {
      const detail::Plan& ready = plan();
      detail::Meter meter(monitor_);
      meter.allow(detail::allowance(options_));
      Count count = detail::tally(problem_, options_, ready, orbits_, 1, meter);
      monitor_.announce("searching");
      return count;
    } catch (const Interrupted& interrupted) {
      return {.status = interrupted.status()};
    }
  }

  const DecisionProblem& problem_;
  Options options_;
  detail::Orbits orbits_;
  detail::Monitor monitor_{options_};
  detail::Meter meter_{monitor_};
  std::optional<detail::Plan> plan_;
  std::optional<detail::Ranking> ranking_;
  std::optional<detail::PlanDiagram> diagram_;
  std::optional<detail::Lister> lister_;
  std::optional<detail::Sampler> sampler_;
  std::set<Assignment> listed_;
  const Assignment* last_ = nullptr;
  std::uint64_t given_ = 0;
  Status status_ = Status::unfinished;
};

WM_INLINE Solutions::Solutions(const DecisionProblem& problem, Options options) {
  detail::check_request(problem, options);
  state_ = std::make_unique<State>(problem, std::move(options));
}

WM_INLINE Solutions::Solutions(Solutions&& other) noexcept = default;
WM_INLINE Solutions& Solutions::operator=(Solutions&& other) noexcept = default;
WM_INLINE Solutions::~Solutions() = default;

WM_INLINE const Assignment* Solutions::next() {
  return state_->next();
}

WM_INLINE Status Solutions::status() const {
  return state_->status();
}

WM_INLINE bool Solutions::order_is_exact() const {
  return state_->order_is_exact();
}

WM_INLINE bool Solutions::first_is_simplest() const {
  return state_->first_is_simplest();
}

WM_INLINE std::size_t Solutions::orbit_size() const {
  return state_->orbit_size();
}

WM_INLINE Count Solutions::quick_count() {
  return state_->quick_count();
}

WM_INLINE Statistics Solutions::statistics() const {
  return state_->statistics();
}

}  // namespace wm::search
