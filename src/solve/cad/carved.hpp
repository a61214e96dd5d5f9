#pragma once
// A solid for a drawing that more than a few slips keep from having one.

#include "solve/cad/approach.hpp"
#include "solve/cad/built.hpp"

namespace wm::detail {

struct Carved {
  cad::CurvedStages stages;
  Built built;
};

/// Carves the part's body, without its edge breaks, and carves that again with every detail.
/// `start` may be null; its closest solid is one place to start from. With `is_rival`, the result
/// is nothing unless it is clearly better than that solid. The blocks of all the rounds are added
/// to `work`. Under a deadline, this leaves time to build a solid.
/// \throws what the curved stages throw, if no solid can be built.
[[nodiscard]] std::optional<Carved> carve_part(const Drawing& drawing, const Approach* start,
                                               bool is_rival, const search::Options& options,
                                               std::size_t& work);

}  // namespace wm::detail
