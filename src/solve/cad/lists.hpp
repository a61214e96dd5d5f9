#pragma once
// The lists of the routes that need the kernel. Readings and options must outlive them.

#include "solve/cad/approach.hpp"
#include "solve/cad/built.hpp"
#include "solve/cad/carved.hpp"
#include "solve/kernel.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/turned.hpp"

namespace wm::detail {

/// The solutions of curved stages, of which it is known whether they have any. A ranked list starts
/// with `first`, if that is given. `is_narrowed` says that unlikely surfaces or faces were left
/// out.
[[nodiscard]] std::unique_ptr<SolidList> curved_list(cad::CurvedStages stages, bool solvable,
                                                     const Drawing& drawing,
                                                     const SolveOptions& options,
                                                     std::optional<Answer> first = {},
                                                     bool is_narrowed = false);

/// The solid of Approach::closest, which must be there.
[[nodiscard]] Built build_closest(const Approach& approach, const Drawing& drawing,
                                  const search::Options& options);

/// That solid, with its corrections.
[[nodiscard]] std::unique_ptr<SolidList> closest_list(const Approach& approach, Built built,
                                                      const io::Reading& reading);

/// A carved solid, with its corrections.
[[nodiscard]] std::unique_ptr<SolidList> carved_list(Carved carved, const io::Reading& reading,
                                                     const search::Options& options);

/// What every list of curved stages takes for granted.
[[nodiscard]] std::vector<std::string> curved_assumptions(const cad::CurvedStages& stages,
                                                          const Drawing& drawing);

/// The solutions of a turned part; with `closest`, its solids and their corrections.
[[nodiscard]] std::unique_ptr<SolidList> turned_list(cad::TurnedPart part, bool closest,
                                                     const io::Reading& reading,
                                                     const SolveOptions& options);

/// As Kernel::open().
[[nodiscard]] std::unique_ptr<Workbench> open_workbench(const io::Reading& reading,
                                                        const SolveOptions& options,
                                                        Effort& effort);

/// As Workbench::axis().
[[nodiscard]] Workbench::Axis axis_in(const Drawing& drawing);

}  // namespace wm::detail
