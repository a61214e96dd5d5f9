#pragma once
// What an attempt yields: the stages of one route, and the solids that their search gives.

#include <memory>
#include <optional>

#include "wm/solve.hpp"

namespace wm::detail {

class SolidList {
public:
  virtual ~SolidList() = default;

  [[nodiscard]] virtual Route route() const = 0;
  [[nodiscard]] virtual const DecisionProblem& problem() const = 0;
  /// Whether it has any solid, whatever the filters and assumptions of the search.
  [[nodiscard]] virtual bool has_solid() = 0;

  /// The next solid, or nothing at the end of the list.
  /// \throws GeometryError if an answer of the search gives none. The list can be read on.
  [[nodiscard]] virtual std::optional<Answer> advance() = 0;
  /// Why advance() gave nothing.
  [[nodiscard]] virtual Status status() const = 0;

  [[nodiscard]] virtual search::Count count(bool enumerating) = 0;
  [[nodiscard]] virtual search::Count quick_count() = 0;
  [[nodiscard]] virtual bool order_is_exact() const { return true; }
  [[nodiscard]] virtual search::Statistics statistics() const { return {}; }

  /// For closest solids, the share of the drawing's length that the corrections of the first touch.
  [[nodiscard]] virtual std::optional<double> misfit() const { return std::nullopt; }
  [[nodiscard]] virtual std::vector<std::string> assumptions() const { return {}; }
  [[nodiscard]] virtual std::vector<std::string> omissions() const { return {}; }
  [[nodiscard]] virtual std::vector<Fault> faults() const { return {}; }

  [[nodiscard]] virtual const Stages* polyhedral() const { return nullptr; }
  [[nodiscard]] virtual const cad::CurvedStages* curved() const { return nullptr; }
  [[nodiscard]] virtual const cad::TurnedPart* turned() const { return nullptr; }
};

/// The list of the polyhedral route. `drawing` may be null; it and `options` must outlive the list.
[[nodiscard]] std::unique_ptr<SolidList> polyhedral_list(Stages stages, const Drawing* drawing,
                                                         const SolveOptions& options);

/// search::count(), or search::enumerate() with `enumerating`.
[[nodiscard]] search::Count count_of(const DecisionProblem& problem, const search::Options& options,
                                     bool enumerating);

/// Reads a SolidList, and passes over the answers that give no solid.
class Listing {
public:
  explicit Listing(std::unique_ptr<SolidList> list) : list_(std::move(list)) {}

  [[nodiscard]] SolidList& list() const { return *list_; }
  /// The solid that next() will give; null if there is none.
  const Answer* peek();
  /// As Outcome::next().
  const Answer* next();
  /// As Outcome::status().
  [[nodiscard]] Status status() const { return read_to_end_ ? end_ : Status::unfinished; }
  [[nodiscard]] const std::vector<std::string>& skipped() const { return skipped_; }
  /// Whether the search has answers, and none of them gave a solid.
  [[nodiscard]] bool has_failed() const;

private:
  std::unique_ptr<SolidList> list_;
  std::optional<Answer> ahead_;
  std::optional<Answer> last_;
  std::vector<std::string> skipped_;
  Status end_ = Status::unfinished;
  bool read_to_end_ = false;
};

}  // namespace wm::detail
