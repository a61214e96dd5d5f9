#pragma once
// What a solid looks like in a view. Flat and curved solids each supply a Projector; sections,
// borders and omitted lines are then put together here, in one way for both.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "wm/detail/core/region.hpp"

namespace wm::detail::projecting {

/// Whether a view has to draw a line.
enum class Need {
  required,
  optional,   ///< The boundary is smooth across it: drawn on request, and accepted either way.
  seam,       ///< Never drawn, but accepted if the view has the whole of that seam.
  tolerated,  ///< Never drawn, but accepted: a hidden line where those are omitted, say.
};

/// A stretch of the image of an edge or a silhouette.
struct EdgeImage {
  PlaneCurve shape;
  Visibility visibility = Visibility::visible;
  Need need = Need::required;
  bool rough = false;     ///< Whether a CAD program would only approximate it.
  Index seam = no_index;  ///< Which seam it belongs to, if any.
  /// Whether it is accepted as visible although it is hidden. Programs often misjudge the
  /// silhouette of a torus.
  bool misjudged = false;
};

struct Appearance {
  std::vector<EdgeImage> lines;
  Outline cap;    ///< Where there is material just behind the cutting surface.
  Outline flush;  ///< The part of that with none in front: faces of the solid in the surface.
};

/// The appearance of the whole solid or, given a depth, of the part of it behind that depth.
using Projector = std::function<Appearance(std::optional<double> depth)>;

/// What `view` should show, going by its hidden_lines, cutting_planes, cut_only and border.
[[nodiscard]] Appearance appearance_in(const View& view, const Projector& project, double reach);

/// The part of a view of which it says anything; nothing if that is all of it.
[[nodiscard]] std::optional<Zone> extent_of(const View& view);

/// The sides of its border and of its cutting planes. It says nothing of what lies on these.
[[nodiscard]] Outline fences_of(const View& view);

/// `pattern` with these lines and hatches in place of its own.
[[nodiscard]] View drawn_view(const View& pattern, const Appearance& appearance, bool with_optional,
                              double reach);

/// Views without lines, in the frames of these names.
/// \throws InputError for a name that standard_frame() does not know.
[[nodiscard]] Drawing standard_views(const std::vector<std::string>& names);

}  // namespace wm::detail::projecting

#ifdef WM_HEADER_ONLY
#include "wm/detail/core/appearance.ipp"
#endif
