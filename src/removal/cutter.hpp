#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "kernel/kernel.hpp"
#include "wm/cad/solid.hpp"

namespace wm::cad::detail {

using Pieces = std::vector<TopoDS_Solid>;

/// The two parts of a divided piece.
struct Division {
  Pieces chosen;
  Pieces others;
};

/// Boolean operations near one solid. The kernel can give a wrong result without a warning, so each
/// is checked for validity and volume, and is repeated with a coarser tolerance if it fails.
class Cutter {
public:
  /// Says whether a cell is chosen; nothing if it is partly one thing and partly the other.
  using Judge = std::function<std::optional<bool>(const TopoDS_Solid&)>;

  Cutter(const Solid& solid, Budget budget);

  /// Features below this length are not told apart.
  [[nodiscard]] double resolution() const { return 20 * fuzz_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }

  /// Cuts `piece` into cells along the faces, and joins again the cells that are judged alike.
  /// Nothing if the kernel fails.
  [[nodiscard]] std::optional<Division> divide(const TopoDS_Solid& piece,
                                               const std::vector<TopoDS_Face>& faces,
                                               const Judge& judge) const;

  /// `from` without `tools`: of the valid results, the one whose volume is nearest to `expected`.
  /// \throws GeometryError if none is valid.
  [[nodiscard]] Pieces subtract(const Pieces& from, const Pieces& tools, double expected) const;

  /// The volume of subtract(). What is left of nearly equal solids may be slivers that the kernel
  /// finds invalid; those are measured all the same.
  /// \throws GeometryError if the kernel gives no result at all.
  [[nodiscard]] double volume_outside(const Pieces& from, const Pieces& tools,
                                      double expected) const;

private:
  template <class Operation, class Tools>
  std::optional<Pieces> run(const Pieces& objects, const Tools& tools, double fuzz) const;
  [[nodiscard]] std::optional<Division> regroup(const TopoDS_Solid& piece, const Pieces& cells,
                                                const Judge& judge) const;
  [[nodiscard]] std::optional<Pieces> finish(const Pieces& rough) const;

  double fuzz_;
  double volume_slack_;
  Budget budget_;
};

[[nodiscard]] inline double volume_of(const Pieces& pieces) {
  return pieces.empty() ? 0 : volume_of(compound_of(pieces));
}

}  // namespace wm::cad::detail
