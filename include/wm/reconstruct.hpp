#pragma once
/// \file
/// From a drawing to its solids in one call.

#include <cstddef>
#include <memory>

#include "wm/search/solutions.hpp"
#include "wm/solid.hpp"
#include "wm/stages.hpp"

namespace wm {

/// What reconstruct() and count_solutions() accept: `{.search = {.limit = 5, .connected = true}}`.
struct ReconstructOptions {
  wm::search::Options search;   ///< Which solutions to give. Its budget covers every stage.
  bool up_to_symmetry = false;  ///< Only one of the solutions that find_symmetries() relates.
  Pruning pruning;              ///< Which ghosts the geometric stages remove.
};

/// A lazy list of solids, which can be read once. With several threads, a few solids are built and
/// checked ahead of the reader; the list is the same.
class Reconstruction {
public:
  Reconstruction(Reconstruction&& other) noexcept;             ///< Takes over the list.
  Reconstruction& operator=(Reconstruction&& other) noexcept;  ///< Takes over the list.
  ~Reconstruction();

  /// The next solid, valid until the next call; null at the end, and status() says why.
  /// \throws GeometryError if check() finds that it does not fit the drawing. The list can be read
  /// on from the solid after it.
  const Solid* next();
  /// Goes on from the next solid.
  [[nodiscard]] search::StreamIterator<Reconstruction, Solid> begin() {
    return search::StreamIterator<Reconstruction, Solid>(*this);
  }
  /// The end of the list.
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

  /// Status::unfinished until next() has returned null; then whether the list was complete.
  [[nodiscard]] Status status() const;
  /// As search::Solutions::order_is_exact().
  [[nodiscard]] bool order_is_exact() const;
  /// As search::Solutions::quick_count().
  [[nodiscard]] search::Count quick_count();
  /// The blocks of the last solid.
  [[nodiscard]] const Assignment& assignment() const;
  /// How many solutions the last solid stands for: 1 unless the list is up to symmetry.
  [[nodiscard]] std::size_t orbit_size() const;
  /// The result of each stage before the search; empty if the budget ran out during them.
  [[nodiscard]] const Stages& stages() const;
  /// What the search has taken so far.
  [[nodiscard]] search::Statistics statistics() const;

private:
  class State;
  explicit Reconstruction(std::unique_ptr<State> state);
  friend Reconstruction reconstruct(const Drawing& drawing, const ReconstructOptions& options);
  friend Reconstruction reconstruct(const PseudoWireframe& wireframe,
                                    const ReconstructOptions& options);
  friend Reconstruction reconstruct(Stages stages, const ReconstructOptions& options);

  std::unique_ptr<State> state_;
};

/// Every solid that fits a straight-edged drawing, the most plausible first. The geometric stages
/// run now, and the search as the list is read. Each solid is projected and compared with the
/// drawing before it is handed out. A budget that runs out ends the list; it is no error.
///
///     for (const wm::Solid& solid : wm::reconstruct(drawing)) use(solid);
///
/// \throws InputError, UnsupportedError, GeometryError as build_stages() does.
[[nodiscard]] Reconstruction reconstruct(const Drawing& drawing,
                                         const ReconstructOptions& options = {});

/// Every solid that has exactly the edges of a true 3D wireframe; see make_wireframe().
[[nodiscard]] Reconstruction reconstruct(const PseudoWireframe& wireframe,
                                         const ReconstructOptions& options = {});

/// The same from stages that are ready. Solids are compared with Stages::drawing, if it has views.
[[nodiscard]] Reconstruction reconstruct(Stages stages, const ReconstructOptions& options = {});

/// How many solids fit a drawing, by search::count(); a lower bound if the budget runs out.
/// \throws InputError, UnsupportedError, GeometryError as build_stages() does.
[[nodiscard]] search::Count count_solutions(const Drawing& drawing,
                                            const ReconstructOptions& options = {});

/// The same from stages that are ready.
[[nodiscard]] search::Count count_solutions(const Stages& stages,
                                            const ReconstructOptions& options = {});

/// The options with which to call a function of wm::search on `stages.problem`: `options.search`,
/// with the symmetries filled in if `options.up_to_symmetry` asks for them.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] search::Options search_options(const Stages& stages,
                                             const ReconstructOptions& options);

}  // namespace wm

#ifdef WM_HEADER_ONLY
#include "wm/detail/solve/reconstruct.ipp"
#endif
