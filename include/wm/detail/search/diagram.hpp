#pragma once
// All the solutions of a part as the paths of a layered graph: a decision diagram.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "wm/detail/search/frontier.hpp"

namespace wm::search::detail {

/// Each level decides a few inputs. Every arc lies on a path from node 0 of the first level to the
/// end, so a walk meets no dead end.
struct Diagram {
  /// The node at the next level, then the values of the inputs; the first is the highest bit.
  using Arc = std::uint32_t;
  static constexpr unsigned value_bits = Transitions::most_inputs;
  static constexpr unsigned value_mask = (1U << value_bits) - 1;
  /// So many can be read from any arc of a node on: there are spare ones at the end.
  static constexpr unsigned arcs_at_once = 4;

  struct Level {
    std::vector<Variable> inputs;       ///< Of the formula; the last one first, like the bits.
    std::vector<std::uint32_t> starts;  ///< Of each node's arcs, and their end.
    std::vector<Arc> arcs;              ///< Those of a node have rising values.

    [[nodiscard]] std::size_t nodes() const { return starts.size() - 1; }
    [[nodiscard]] std::span<const Arc> arcs_of(std::size_t node) const {
      return {arcs.data() + starts[node], arcs.data() + starts[node + 1]};
    }
  };

  std::vector<Level> levels;
};

/// Makes the Diagram of a part that has a solution, by a sweep that can be taken in instalments.
class DiagramBuilder {
public:
  /// `order` has positions in Part::inputs. The work is given up at about `most_bytes`.
  DiagramBuilder(const Formula& formula, const Part& part, std::span<const Variable> order,
                 unsigned threads, std::size_t most_bytes);

  /// Goes on for about so many steps. True once take() can be called.
  /// \throws Interrupted as Meter::check() does, which leaves this unusable.
  bool run(std::uint64_t steps, Meter& meter);
  /// Nothing if it would be too large.
  [[nodiscard]] std::optional<Diagram> take(Meter& meter);

private:
  std::vector<Variable> inputs_;  // Of the formula, in order.
  SweepProgram program_;
  std::vector<Transitions> record_;
  Frontier frontier_;
  std::size_t most_bytes_;
  std::size_t arcs_ = 0;
};

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/diagram.ipp"
#endif
