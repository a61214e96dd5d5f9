#pragma once
// Signs, in the shape and the place of a line, that it is an annotation and no edge of the part.

#include <array>
#include <map>
#include <span>

#include "sheet/arrows.hpp"

namespace wm::io::detail {

/// When a line has several, the first one names it.
enum class Cue {
  solid_arrow,  ///< The head or the shaft of a filled arrow.
  open_arrow,   ///< Likewise, of one drawn in strokes. A small wedge of the part looks the same.
  extension,    ///< An arrow stands on it, just short of its free end.
  lettering,    ///< A stroke of a letter in a row of letters.
  boxed_text,   ///< A side of a box that fits round some text.
  ring,         ///< A circle that cuts across the outline to mark a detail.
  dot,          ///< A circle that its pen fills, as at the end of a leader.
  centre_mark,  ///< It aims at the centre of a circle and ends in the open.
  loose,        ///< It ends in the open, or on lines that do.
  outside,      ///< It is loose, and stands out from every closed outline.
};

inline constexpr std::size_t cue_count = static_cast<std::size_t>(Cue::outside) + 1;

/// The lines that have each cue.
class Cues {
public:
  void add(Cue cue, const Traces& traces);
  [[nodiscard]] bool has(const Trace* trace, Cue cue) const;
  /// The cues of a line, in their order.
  [[nodiscard]] std::vector<Cue> of(const Trace* trace) const;

private:
  std::map<const Trace*, std::array<bool, cue_count>> cues_;
};

/// Notes the heads and shafts of the arrows, and the extension lines among the edges.
void add_dimension_cues(std::span<const Arrow> arrows, const Traces& edges,
                        const Tolerances& tolerances, Cues& cues);

/// The continuous lines that aim at the centre of a nearby circle and end in the open, or that
/// run from the centre of one whole circle to that of another.
[[nodiscard]] Traces find_centre_marks(const Traces& edges, const Tolerances& tolerances);

/// The lines that follow a pitch circle, in its pen: dashes that were not joined to it.
[[nodiscard]] Traces find_stray_dashes(const Traces& edges, const Traces& centres,
                                       const Tolerances& tolerances);

/// The lines that end in the open, and those that do once the first are gone, and so on.
[[nodiscard]] Traces find_whiskers(const Traces& edges, const Tolerances& tolerances);

/// The runs of strokes that go to and fro, too close to tell apart: a plotter's way to fill a
/// shape.
[[nodiscard]] Traces find_scribbles(const Traces& edges, const Tolerances& tolerances);

/// The small pieces that lie under a label, or in a row with others as high, some of them open.
[[nodiscard]] Traces find_lettering(const Traces& edges, std::span<const Label> labels,
                                    const Tolerances& tolerances);

/// The small circles with one slanting stroke through them, and the strokes.
[[nodiscard]] Traces find_diameter_signs(const Traces& edges, const Tolerances& tolerances);

/// The sides of the low boxes, each of one style, that have a label in them.
[[nodiscard]] Traces find_text_boxes(const Traces& edges, std::span<const Label> labels,
                                     const Tolerances& tolerances);

/// The circles that continuous lines cross and none ends on. Visible edges do not cross.
[[nodiscard]] Traces find_rings(const Traces& edges, const Tolerances& tolerances);

}  // namespace wm::io::detail
