#include <utility>

#include "solve/invariants.hpp"
#include "solve/solid_list.hpp"

namespace wm::detail {
namespace {

// If this many answers in a row give no solid, the rest are unlikely to.
constexpr std::size_t most_skipped_in_a_row = 40;

}  // namespace

const Answer* Listing::peek() {
  for (std::size_t in_a_row = 0; !ahead_ && end_ == Status::unfinished; ++in_a_row) {
    if (in_a_row == most_skipped_in_a_row) {
      end_ = Status::limit;
      break;
    }
    try {
      ahead_ = list_->advance();
      if (ahead_) {
        assert_answer(*ahead_, *list_);
      } else {
        end_ = list_->status();
      }
    } catch (const GeometryError& error) {
      skipped_.emplace_back(error.what());
    } catch (const Interrupted& interrupted) {
      end_ = interrupted.status();
    }
  }
  if (end_ == Status::complete && !skipped_.empty()) end_ = Status::limit;
  return ahead_ ? &*ahead_ : nullptr;
}

const Answer* Listing::next() {
  if (peek() != nullptr) {
    last_ = std::exchange(ahead_, std::nullopt);
    return &*last_;
  }
  if (!std::exchange(read_to_end_, true) && has_failed()) throw GeometryError(skipped_.front());
  return nullptr;
}

bool Listing::has_failed() const {
  return end_ == Status::limit && !ahead_ && !last_ && !skipped_.empty();
}

search::Count count_of(const DecisionProblem& problem, const search::Options& options,
                       bool enumerating) {
  if (!enumerating) return search::count(problem, options);
  const search::Summary summary = search::enumerate(problem, options);
  return {summary.solutions, summary.status, summary.statistics};
}

}  // namespace wm::detail
