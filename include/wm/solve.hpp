#pragma once
/// \file
/// From a file to its solids in one call, which tries readings, routes and tolerances.

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wm/assumption.hpp"
#include "wm/correction.hpp"
#include "wm/fault.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/part.hpp"
#include "wm/reconstruct.hpp"
#include "wm/route.hpp"

namespace wm {
namespace cad {
struct CurvedStages;
struct TurnedPart;
}  // namespace cad
namespace detail {
struct OutcomeState;
}

/// One way in which solve() tries to get a solid.
struct Attempt {
  std::size_t reading = 0;          ///< The position in Interpretation::readings.
  Route route = Route::polyhedral;  ///< The stages that it runs.
  bool repair = false;              ///< Whether it looks for a closest solid.
  bool retry = false;  ///< Whether it repeats the curved stages with other settings than the first.
};

/// What solve() accepts: `{.search = {.limit = 5}, .repair = true}`.
struct SolveOptions {
  wm::search::Options search;   ///< Which solutions to give. Its budget covers everything.
  io::ReadOptions read;         ///< How to read the file. Its budget is not used.
  std::optional<Route> route;   ///< Try no other route.
  bool repair = false;          ///< If there is no solution, give the closest solid.
  bool up_to_symmetry = false;  ///< As in ReconstructOptions; for the polyhedral route only.
  Pruning pruning;              ///< Likewise.
  /// Whether an attempt succeeds only once its first solid is built and checked. Turn it off to
  /// count, or to get at the stages: a solution of the search is then enough.
  bool build_first = true;
  KernelSource kernel;  ///< For a program that loads wm::cad only when it is needed.
  /// Called before each attempt, with its reading.
  std::function<void(const Attempt&, const io::Reading&)> on_attempt;
  /// How many threads the curved stages work on, if not as many as the search; 0 for one on each
  /// core. The answers are the same.
  std::optional<unsigned> curved_threads = std::nullopt;
};

/// One solid of an Outcome.
struct Answer {
  Part part;                   ///< The solid.
  Assignment assignment;       ///< Its blocks in Outcome::problem().
  std::size_t orbit_size = 1;  ///< How many solutions it stands for, in a list up to symmetry.
  std::vector<Assumption> assumptions;  ///< What it has that no view shows.
  /// Empty for a solution. For a closest solid, what must change in the drawing for it to fit.
  std::vector<Correction> corrections;
};

/// What became of a drawing: how it was read, and a lazy list of solids that can be read once.
class Outcome {
public:
  /// For wm's own use.
  explicit Outcome(std::unique_ptr<detail::OutcomeState> state);
  Outcome(Outcome&& other) noexcept;             ///< Takes over the list.
  Outcome& operator=(Outcome&& other) noexcept;  ///< Takes over the list.
  ~Outcome();

  /// The next solid, valid until the next call; null at the end, and status() says why. An answer
  /// of the search that gives no valid solid, or one that does not fit, is skipped().
  /// \throws GeometryError at the end of a list of which everything was skipped.
  const Answer* next();
  /// Goes on from the next solid.
  [[nodiscard]] search::StreamIterator<Outcome, Answer> begin() {
    return search::StreamIterator<Outcome, Answer>(*this);
  }
  /// The end of the list.
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

  /// The reading that was taken, with its notes and warnings; the likeliest if none has a solid.
  /// Null for a 3D wireframe or a stage file, and if the budget ran out before there was any.
  [[nodiscard]] const io::Reading* reading() const;
  /// The sheet, as it was read. It is empty unless the file was one.
  [[nodiscard]] const io::Sheet& sheet() const;
  /// The route that was taken.
  [[nodiscard]] Route route() const;
  /// Whether the list holds closest solids, which are no solutions: each has its corrections.
  [[nodiscard]] bool is_closest() const;
  /// Status::unfinished until next() has returned null. Then Status::complete means complete under
  /// the assumptions(); it is Status::limit instead if anything was skipped().
  [[nodiscard]] Status status() const;
  /// What the whole list and its count take for granted; see also Answer::assumptions.
  [[nodiscard]] std::vector<Assumption> assumptions() const;
  /// A sentence for each feature that a turned part leaves out since one view cannot settle it.
  [[nodiscard]] std::vector<std::string> omissions() const;
  /// For each answer of the search that has been skipped so far, the reason.
  [[nodiscard]] const std::vector<std::string>& skipped() const;
  /// For a drawing without a solution, a few lines at fault, the likeliest first. This takes time.
  /// \throws Interrupted if the budget runs out before any is known.
  [[nodiscard]] std::vector<Fault> faults() const;

  /// How many solutions there are, by search::count(); a lower bound if the budget runs out. The
  /// solids are counted, not built. With `enumerating`, by search::enumerate().
  [[nodiscard]] search::Count count(bool enumerating = false);
  /// As search::Solutions::quick_count().
  [[nodiscard]] search::Count quick_count();
  /// As search::Solutions::order_is_exact().
  [[nodiscard]] bool order_is_exact() const;
  /// What the search has taken so far.
  [[nodiscard]] search::Statistics statistics() const;
  /// What is searched; it has no blocks if the budget ran out before it was built.
  [[nodiscard]] const DecisionProblem& problem() const;

  /// The stages of the polyhedral route; null on another route.
  [[nodiscard]] const Stages* polyhedral() const;
  /// The stages of the curved route; null on another route.
  [[nodiscard]] const cad::CurvedStages* curved() const;
  /// The profile, features and omissions of the turned route; null on another route.
  [[nodiscard]] const cad::TurnedPart* turned() const;

private:
  std::unique_ptr<detail::OutcomeState> state_;
};

/// Every solid that fits the drawing in a file, the most plausible first. The file may also hold a
/// 3D wireframe or a stage. Readings, routes and tolerances are tried in the order that
/// docs/architecture.md gives, until one has a solution. Each solid is valid and has been compared
/// with the drawing. A budget that runs out ends the list; it is no error.
///
///     for (const wm::Answer& answer : wm::solve("bracket.dxf")) use(answer.part);
///
/// With wm::wm alone this solves complete views of flat-faced parts. Link wm::cad for the rest.
/// \throws InputError if the file cannot be read, or for options that do not fit the problem.
/// \throws UnsupportedError if no route can take the drawing, or it needs an absent wm::cad.
/// \throws GeometryError if no attempt succeeds and one gave no trustworthy result.
[[nodiscard]] Outcome solve(const std::filesystem::path& path, const SolveOptions& options = {});

/// The content of a file.
struct FileContent {
  std::string_view bytes;  ///< They need not outlive the call.
  std::string file;        ///< Names it in messages.
};

/// The same for the content of a file.
[[nodiscard]] Outcome solve(const FileContent& content, const SolveOptions& options = {});

/// The same for a drawing that has a file for each view; see io::group_view_files().
[[nodiscard]] Outcome solve(std::span<const io::ViewFile> files, const SolveOptions& options = {});

/// The same for readings that are ready, and may have been edited.
[[nodiscard]] Outcome solve(io::Interpretation interpretation, const SolveOptions& options = {});

/// The same for a drawing, which is its only reading.
[[nodiscard]] Outcome solve(const Drawing& drawing, const SolveOptions& options = {});

/// The drawing of which a closest solid is a true solution: its views, each showing what that of
/// `drawing` shows, with the centre lines kept.
/// \throws GeometryError if the kernel fails; Interrupted if the budget runs out.
[[nodiscard]] Drawing corrected_drawing(const Part& part, const Drawing& drawing,
                                        const Budget& budget = {});

}  // namespace wm
