#pragma once
// An input that is ready to be searched, on whichever route it takes.

#include <memory>
#include <utility>

#include "cli/routes/model.hpp"
#include "wm/diagnosis.hpp"

namespace wm::cli {

// How many solids a report can show; a route keeps no more than these for it.
inline constexpr std::size_t gallery_size = 200;

struct Solution {
  std::unique_ptr<Model> model;
  Assignment assignment;
  std::size_t orbit_size = 1;
};

// The state of a list of solutions.
struct Listing {
  Status status = Status::unfinished;
  bool order_is_exact = true;
  std::vector<std::string> skipped;  // Why answers of the search gave no solid.
  search::Statistics statistics;
};

// How many things of one kind a stage has found.
struct StageFigure {
  std::string noun;  // In the plural.
  std::size_t count = 0;
};

class Route {
public:
  explicit Route(std::optional<io::Reading> reading) : reading_(std::move(reading)) {}
  virtual ~Route() = default;

  // Nothing for a 3D wireframe or a stage file.
  [[nodiscard]] const std::optional<io::Reading>& reading() const { return reading_; }
  // `polyhedral`, `curved` or `turned`; `none` for a decision problem alone.
  [[nodiscard]] virtual std::string name() const = 0;
  // What the list takes for granted, and what of the drawing its solids leave out.
  [[nodiscard]] virtual std::vector<std::string> assumptions() const { return {}; }
  [[nodiscard]] virtual std::vector<std::string> omissions() const { return {}; }

  [[nodiscard]] virtual const DecisionProblem& problem() const = 0;
  [[nodiscard]] virtual search::Count count() = 0;
  [[nodiscard]] virtual std::vector<Fault> faults() const = 0;
  // Null unless the route is polyhedral.
  [[nodiscard]] virtual const Stages* stages() const = 0;
  [[nodiscard]] virtual std::vector<StageFigure> figures() const = 0;

  // Nothing at the end of the list. The two after it may be called once this has been.
  [[nodiscard]] virtual std::optional<Solution> next() = 0;
  [[nodiscard]] virtual Listing listing() const = 0;
  [[nodiscard]] virtual search::Count quick_count() = 0;

  // Adds the stages, and the solids that next() has given if the job has a report.
  virtual void illustrate(io::Report& report) const = 0;

private:
  std::optional<io::Reading> reading_;
};

// Reads the job's files, chooses the reading and the route, and says what was chosen.
std::unique_ptr<Route> open_route(const Context& context);

// Every reading of the job's files, which must hold a drawing.
io::Interpretation interpret_job(const Context& context);

// Passes on the notes of a reading, and records it for --json.
void announce(const io::Reading& reading, const Context& context);

std::unique_ptr<Route> polyhedral_route(Stages stages, std::optional<io::Reading> reading,
                                        const Context& context);

std::vector<StageFigure> figures_of(const Stages& stages);

// search::count(), or search::enumerate() if the request asks for that.
search::Count count_problem(const DecisionProblem& problem, const search::Options& options,
                            const Context& context);

// io::choose_reading(), with `build(drawing)` for the chosen reading. That is not built twice.
template <class Build, class Accept>
auto choose_and_build(const io::Interpretation& interpretation, Build build, Accept accept) {
  using Built = std::invoke_result_t<Build, const Drawing&>;
  std::optional<Built> chosen;
  bool likeliest = true;
  io::Reading reading = io::choose_reading(interpretation, [&](const Drawing& drawing) {
    const bool is_fallback = std::exchange(likeliest, false);
    Built built = build(drawing);
    const bool accepted = accept(built);
    if (accepted || is_fallback) chosen = std::move(built);
    return accepted;
  });
  if (!chosen) chosen = build(reading.drawing);
  return std::pair(std::move(reading), std::move(*chosen));
}

}  // namespace wm::cli
