#pragma once

#include "wm/reconstruct.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <utility>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/detail/search/threads.hpp"
#include "wm/projection.hpp"
#include "wm/symmetry.hpp"

namespace wm::detail {

inline Drawing drawing_of(const CleanDrawing& clean) {
  if (!clean.views.empty()) validate(clean);
  Drawing drawing{.tolerance = clean.tolerance, .unit = clean.unit};
  for (const CleanView& source : clean.views) {
    View view{.name = source.name, .frame = source.frame};
    for (const ViewEdge& edge : source.edges) {
      view.lines.push_back(
          {source.vertices[edge.from].point, source.vertices[edge.to].point, edge.visibility});
    }
    drawing.views.push_back(std::move(view));
  }
  return drawing;
}

// Without views there is nothing to project. The solid's edges are runs of candidates, so their
// length tells whether they are the certain ones, and no cutting edge.
inline void check_edge_length(const Solid& solid, const VirtualFaces& faces) {
  double least = 0;
  double most = 0;
  for (const VirtualEdge& edge : faces.edges) {
    const double length = (faces.vertices[edge.to] - faces.vertices[edge.from]).norm();
    if (edge.certain) least += length;
    if (!edge.cutting()) most += length;
  }
  double actual = 0;
  for (const Solid::Edge& edge : solid.edges) {
    actual += (solid.vertices[edge.to] - solid.vertices[edge.from]).norm();
  }
  const double slack = faces.tolerance * static_cast<double>(faces.edges.size());
  if (actual < least - slack || actual > most + slack) {
    throw GeometryError("a solid was found whose edges are not those of the wireframe");
  }
}

inline StageOptions stage_options(const ReconstructOptions& options) {
  return {options.pruning, options.search.budget};
}

}  // namespace wm::detail

namespace wm {

class Reconstruction::State {
public:
  template <class Build>
  State(Drawing drawing, const ReconstructOptions& options, const Build& build)
      : drawing_(std::move(drawing)),
        threads_(search::detail::thread_count(options.search.threads)) {
    try {
      stages_ = build();
      solutions_.emplace(stages_.problem, search_options(stages_, options));
    } catch (const Interrupted& interrupted) {
      status_ = interrupted.status();
    }
  }

  const Solid* next() {
    if (status_ != Status::unfinished) return nullptr;
    if (next_ == batch_.size()) build_batch();
    if (batch_.empty()) {
      status_ = solutions_->status();
      return nullptr;
    }
    last_ = std::move(batch_[next_++]);
    if (last_.failure) std::rethrow_exception(last_.failure);
    return &last_.solid;
  }

private:
  friend class Reconstruction;

  struct Item {
    Assignment assignment;
    std::size_t orbit_size = 0;
    Solid solid;
    std::exception_ptr failure;
  };

  [[nodiscard]] Solid build_checked(const Assignment& assignment) const {
    Solid solid = build_solid(stages_.faces, stages_.blocks, assignment);
    if (drawing_.views.empty()) {
      detail::check_edge_length(solid, stages_.faces);
    } else if (const auto mismatches = check(solid, drawing_); !mismatches.empty()) {
      throw GeometryError("a solid was found that does not fit the drawing (" +
                          describe(mismatches.front(), drawing_) + "); try another tolerance");
    }
    return solid;
  }

  // Building and checking a solid takes far longer than finding it, so that is what threads share.
  void build_batch() {
    const std::size_t size = threads_ == 1 ? 1 : std::min(2 * batch_.size() + 1, 16 * threads_);
    batch_.clear();
    next_ = 0;
    while (batch_.size() < size) {
      const Assignment* assignment = solutions_->next();
      if (assignment == nullptr) break;
      batch_.push_back({*assignment, solutions_->orbit_size()});
    }
    std::atomic<std::size_t> next = 0;
    const auto work = [&](unsigned /*thread*/) {
      for (std::size_t i = next++; i < batch_.size(); i = next++) {
        try {
          batch_[i].solid = build_checked(batch_[i].assignment);
        } catch (...) {
          batch_[i].failure = std::current_exception();
        }
      }
    };
    search::detail::run_on_threads(std::min(threads_, batch_.size()), work, [] {});
  }

  Drawing drawing_;
  std::size_t threads_;
  Stages stages_;
  std::optional<search::Solutions> solutions_;  // Absent if the budget ran out before the search.
  std::vector<Item> batch_;
  std::size_t next_ = 0;
  Item last_;
  Status status_ = Status::unfinished;
};

WM_INLINE Reconstruction::Reconstruction(std::unique_ptr<State> state) : state_(std::move(state)) {}
WM_INLINE Reconstruction::Reconstruction(Reconstruction&& other) noexcept = default;
WM_INLINE Reconstruction& Reconstruction::operator=(Reconstruction&& other) noexcept = default;
WM_INLINE Reconstruction::~Reconstruction() = default;

WM_INLINE const Solid* Reconstruction::next() {
  return state_->next();
}

WM_INLINE Status Reconstruction::status() const {
  return state_->status_;
}

WM_INLINE bool Reconstruction::order_is_exact() const {
  return state_->solutions_ && state_->solutions_->order_is_exact();
}

WM_INLINE search::Count Reconstruction::quick_count() {
  return state_->solutions_ ? state_->solutions_->quick_count() : search::Count{.status = status()};
}

WM_INLINE const Assignment& Reconstruction::assignment() const {
  return state_->last_.assignment;
}

WM_INLINE std::size_t Reconstruction::orbit_size() const {
  return state_->last_.orbit_size;
}

WM_INLINE const Stages& Reconstruction::stages() const {
  return state_->stages_;
}

WM_INLINE search::Statistics Reconstruction::statistics() const {
  return state_->solutions_ ? state_->solutions_->statistics() : search::Statistics{};
}

WM_INLINE Reconstruction reconstruct(const Drawing& drawing, const ReconstructOptions& options) {
  return Reconstruction(std::make_unique<Reconstruction::State>(
      drawing, options, [&] { return build_stages(drawing, detail::stage_options(options)); }));
}

WM_INLINE Reconstruction reconstruct(const PseudoWireframe& wireframe,
                                     const ReconstructOptions& options) {
  return Reconstruction(std::make_unique<Reconstruction::State>(
      Drawing{}, options, [&] { return build_stages(wireframe, detail::stage_options(options)); }));
}

WM_INLINE Reconstruction reconstruct(Stages stages, const ReconstructOptions& options) {
  return Reconstruction(std::make_unique<Reconstruction::State>(
      detail::drawing_of(stages.drawing), options, [&] { return std::move(stages); }));
}

WM_INLINE search::Count count_solutions(const Drawing& drawing, const ReconstructOptions& options) {
  try {
    return count_solutions(build_stages(drawing, detail::stage_options(options)), options);
  } catch (const Interrupted& interrupted) {
    return {.status = interrupted.status()};
  }
}

WM_INLINE search::Count count_solutions(const Stages& stages, const ReconstructOptions& options) {
  try {
    return search::count(stages.problem, search_options(stages, options));
  } catch (const Interrupted& interrupted) {
    return {.status = interrupted.status()};
  }
}

WM_INLINE search::Options search_options(const Stages& stages, const ReconstructOptions& options) {
  search::Options result = options.search;
  if (options.up_to_symmetry) {
    for (Symmetry& symmetry : find_symmetries(stages, result.budget)) {
      result.symmetries.push_back(std::move(symmetry.blocks));
    }
  }
  return result;
}

}  // namespace wm
