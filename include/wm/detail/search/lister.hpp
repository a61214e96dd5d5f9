#pragma once
// Lists in search order: by the depth-first search at first, and from a diagram once one is ready.

#include <cstdint>
#include <optional>
#include <span>

#include "wm/detail/search/diagram_cursor.hpp"
#include "wm/detail/search/walker.hpp"

namespace wm::search::detail {

/// The diagram of a whole plan, in the plan's order. It is built in step with the depth-first
/// search, so that the first solutions do not wait for it. Threads may share it once it is settled.
class PlanDiagram {
public:
  /// `plan` must outlive this.
  PlanDiagram(const Plan& plan, unsigned threads);

  /// Whether it is ready, or will never be.
  [[nodiscard]] bool is_settled() const { return settled_; }
  /// Null unless it is ready.
  [[nodiscard]] const Diagram* get() const { return diagram_ ? &*diagram_ : nullptr; }
  /// Does the work that is due after so many more steps of the depth-first search.
  /// \throws Interrupted as Meter::check() does.
  void keep_up(std::uint64_t steps, Meter& meter);

private:
  const Plan& plan_;
  unsigned threads_;
  bool settled_;
  std::int64_t credit_;  // In steps.
  std::optional<DiagramBuilder> builder_;
  std::optional<Diagram> diagram_;
};

/// Gives what a Walker gives, in the same order.
class Lister {
public:
  /// All must outlive this.
  Lister(const Plan& plan, const Orbits& orbits, PlanDiagram& diagram, Meter& meter);

  /// Lists these subtrees instead of the plan's. They must outlive the listing.
  void start(std::span<const Cube> cubes);
  /// The next solution that represents its orbit; null at the end.
  /// \throws Interrupted as Meter::check() does, which leaves this unusable.
  const Assignment* next() { return only_walks_ ? walker_.next() : next_by_cubes(); }
  /// A rough share of the subtrees that is done.
  [[nodiscard]] double fraction() const;

private:
  const Assignment* next_by_cubes();
  const Assignment* next_in_cube();

  const Plan& plan_;
  const Orbits& orbits_;
  PlanDiagram& diagram_;
  Meter& meter_;
  Walker<> walker_;
  bool only_walks_;
  std::optional<DiagramCursor> cursor_;
  std::span<const Cube> cubes_;
  std::size_t entered_ = 0;           // How many of them.
  const Assignment* last_ = nullptr;  // Null between cubes.
  std::uint64_t walked_ = 0;          // The steps that it took.
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/lister.ipp"
#endif
