#pragma once
// Each surface was proposed from one or two marks. This fits them to all of theirs, together.

#include <optional>

#include "curved/terms.hpp"

namespace wm::detail::curved {

using Surfaces = IdVector<SurfaceId, cad::Surface>;

/// The surfaces, moved so as to keep their marks and ties best. A tie is a hypothesis too: it is
/// made exact if the marks let it hold within the tolerance, and is given up if not. Sweeps,
/// fillets and surfaces without a term stay as they are. Nothing if none has moved by the
/// tolerance, or if one leaves its marks or shrinks away.
[[nodiscard]] std::optional<Surfaces> refitted(const Surfaces& surfaces,
                                               const std::vector<Term>& marks,
                                               std::vector<Term> ties, const Scale& scale,
                                               const Budget& budget);

}  // namespace wm::detail::curved
