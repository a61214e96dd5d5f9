#pragma once
/// \file
/// From any drawing to its solids in the kernel's form. This is a thin layer over wm::solve().

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/turned.hpp"
#include "wm/reconstruct.hpp"
#include "wm/route.hpp"

namespace wm::cad {

/// A lazy list of solids in the kernel's form, which can be read once.
class Reconstruction {
public:
  Reconstruction(Reconstruction&& other) noexcept;             ///< Takes over the list.
  Reconstruction& operator=(Reconstruction&& other) noexcept;  ///< Takes over the list.
  ~Reconstruction();

  /// The next solid, valid until the next call; null at the end, and status() says why. An answer
  /// of the search that gives no valid solid, or one that does not fit, is skipped().
  /// \throws GeometryError at the end of a list of which everything was skipped.
  const Solid* next();
  /// Goes on from the next solid.
  [[nodiscard]] search::StreamIterator<Reconstruction, Solid> begin() {
    return search::StreamIterator<Reconstruction, Solid>(*this);
  }
  /// The end of the list.
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

  /// How the drawing was read.
  [[nodiscard]] Route route() const;
  /// Status::unfinished until next() has returned null. Then Status::complete means complete under
  /// the assumptions(); it is Status::limit instead if anything was skipped().
  [[nodiscard]] Status status() const;
  /// Sentences for the user on what the list and its count take for granted: the supported
  /// surfaces, or a solid of revolution. A polyhedron needs none.
  [[nodiscard]] std::vector<std::string> assumptions() const;
  /// For each answer of the search that has been skipped so far, the reason.
  [[nodiscard]] const std::vector<std::string>& skipped() const;
  /// For a drawing without a solution, the lines at fault; see wm::diagnose() and cad::diagnose().
  [[nodiscard]] std::vector<Fault> faults() const;

  /// As search::Solutions::order_is_exact().
  [[nodiscard]] bool order_is_exact() const;
  /// As search::Solutions::quick_count().
  [[nodiscard]] search::Count quick_count();
  /// The blocks of the last solid.
  [[nodiscard]] const Assignment& assignment() const;
  /// What is searched; it has no blocks if the budget ran out before it was built.
  [[nodiscard]] const DecisionProblem& problem() const;
  /// What the search has taken so far.
  [[nodiscard]] search::Statistics statistics() const;

  /// The stages of the polyhedral route; null on another route.
  [[nodiscard]] const Stages* polyhedral() const;
  /// The stages of the curved route; null on another route.
  [[nodiscard]] const CurvedStages* curved() const;
  /// The profile, features and omissions of the turned route; null on another route.
  [[nodiscard]] const TurnedPart* turned() const;

private:
  class State;
  explicit Reconstruction(std::unique_ptr<State> state);
  friend Reconstruction reconstruct(const Drawing& drawing, const ReconstructOptions& options);
  friend Reconstruction reconstruct(Route route, const Drawing& drawing,
                                    const ReconstructOptions& options);
  friend Reconstruction reconstruct(CurvedStages stages, const Drawing& drawing,
                                    const ReconstructOptions& options);
  friend search::Count count_solutions(const Drawing& drawing, const ReconstructOptions& options);

  std::unique_ptr<State> state_;
};

/// Every solid that fits a drawing, the most plausible first. The first is found now, and the rest
/// as the list is read. Each solid is valid and has been compared with the drawing; only a turned
/// part from one view may leave lines out, and it lists them. A budget that runs out ends the list.
///
///     for (const wm::cad::Solid& solid : wm::cad::reconstruct(drawing)) use(solid);
///
/// The route is chosen as wm::solve() chooses it.
/// \throws InputError if validate() does.
/// \throws UnsupportedError if a single view shows no turned part, or for
/// ReconstructOptions::up_to_symmetry on any route but the polyhedral.
/// \throws GeometryError if a stage gives no trustworthy result.
[[nodiscard]] Reconstruction reconstruct(const Drawing& drawing,
                                         const ReconstructOptions& options = {});

/// The same on a route of your choice. A turned part then comes with its omissions, whatever the
/// number of views.
/// \throws UnsupportedError if that route cannot read the drawing.
[[nodiscard]] Reconstruction reconstruct(Route route, const Drawing& drawing,
                                         const ReconstructOptions& options = {});

/// The same from curved stages that are ready, and may have been edited. Nothing else is tried. A
/// solid that does not fit `drawing` is skipped.
/// \throws InputError if the stages do not belong together.
[[nodiscard]] Reconstruction reconstruct(CurvedStages stages, const Drawing& drawing,
                                         const ReconstructOptions& options = {});

/// How many solids fit a drawing, on the route that reconstruct() takes and under its assumptions;
/// a lower bound if the budget runs out. The solids are counted, not built. Throws likewise.
[[nodiscard]] search::Count count_solutions(const Drawing& drawing,
                                            const ReconstructOptions& options = {});

}  // namespace wm::cad
