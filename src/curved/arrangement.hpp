#pragma once
// The virtual faces and blocks of curved surfaces, with their exact geometry.

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "base/effort.hpp"
#include "curved/network.hpp"
#include "curved/patch.hpp"
#include "curved/radial_order.hpp"
#include "curved/sketch.hpp"
#include "wm/cad/curved_blocks.hpp"

namespace wm::cad::detail {
class KnownFaces;
}

namespace wm::detail::curved {

/// A region of one surface that no link crosses.
struct Facet {
  Index surface = 0;
  std::vector<std::vector<Dart>> loops;  ///< The outer one first.
  Patch patch;
  Index front = 0;  ///< The block that the surface's normal points into.
  Index back = 0;   ///< The block on the other side.
};

/// In order, each once.
[[nodiscard]] std::vector<Index> links_of(const Facet& facet);

/// The sides of facet f are numbered 2 f for the front and 2 f + 1 for the back.
inline Index side_of(Index facet, bool front) {
  return 2 * facet + (front ? 0 : 1);
}

/// A facet where it leaves a link.
struct Spoke : Departure {
  Index facet = 0;
};

/// In slacks. Facets may reach so far past the extent of their surface.
inline constexpr double extent_margin = 4;

struct CellComplex;

/// Not copyable, since the patches point at the surfaces.
struct Arrangement {
  Arrangement() = default;
  Arrangement(const Arrangement&) = delete;
  Arrangement& operator=(const Arrangement&) = delete;

  Scale scale;
  double slack = 1;          ///< As in CurvedOptions.
  unsigned threads = 1;      ///< Likewise.
  Effort* effort = nullptr;  ///< As in the Gate, while the blocks are being built.
  /// Whether the facets were picked as the skin of one solid. Unless they cross, they are then not
  /// traced again, which might spoil them.
  bool is_one_skin = false;
  /// Whether the blocks are so fine that every sliver counts. Shadows then stay.
  bool keeps_slivers = false;
  Unit unit = Unit::unknown;
  std::vector<Carrier> surfaces;
  std::vector<Box3> extents;           ///< Of each surface; empty if another stands for it.
  std::vector<SpaceCurve> candidates;  ///< Every curve that was considered, before any pruning.
  Network network;
  std::vector<Facet> facets;
  std::vector<std::vector<Spoke>> rings;  ///< For each link, in radial order.
  Index block_count = 1;
  /// For views that show less, and for repair. The blocks are then these, and there are no facets.
  std::shared_ptr<const CellComplex> cells;
  bool repair = false;  ///< As in CurvedOptions.

  /// Those of its solids that the kernel has found valid; null if they are not kept.
  std::shared_ptr<cad::detail::KnownFaces> sound_faces;

  /// Whether some surface is a sweep or a fillet.
  [[nodiscard]] bool has_free_forms() const {
    return std::ranges::any_of(surfaces, &Carrier::is_free_form);
  }
  /// Whether faces are only known within the slack.
  [[nodiscard]] bool is_rough() const { return slack > 1 || has_free_forms(); }
  [[nodiscard]] const Carrier& surface_of(const Spoke& spoke) const {
    return surfaces[facets[spoke.facet].surface];
  }
  /// The block between a spoke and the next.
  [[nodiscard]] Index block_after(const Spoke& spoke) const {
    return spoke.forward ? facets[spoke.facet].front : facets[spoke.facet].back;
  }
};

/// How many blocks an assignment must have, the outside included.
[[nodiscard]] std::size_t block_count_of(const Arrangement& arrangement);

/// \throws InputError unless the assignment makes some of these finite blocks solid.
void check_choice(const cad::CurvedBlocks& blocks, const Assignment& assignment);

/// The coordinates of a dart's point at `off_centre` of its link. On a seam, those of its own side.
[[nodiscard]] Vec2 dart_anchor(const Carrier& surface, const SpaceCurve& curve, bool forward,
                               const Scale& scale);

/// The bounded regions into which the links divide each surface. A seam must bound those it meets.
[[nodiscard]] std::vector<Facet> trace_facets(const std::vector<Carrier>& surfaces,
                                              const Network& network, const Scale& scale,
                                              const Budget& budget, unsigned threads = 1);

/// Fills Arrangement::rings from the facets.
void order_spokes(Arrangement& arrangement);

/// Whether a view draws the link if just these two of its spokes bound the solid.
[[nodiscard]] bool is_drawn_in(const Sketch& sketch, const Arrangement& arrangement, Index link,
                               const Spoke& a, const Spoke& b);

/// Whether it then has to.
[[nodiscard]] bool must_be_drawn_in(const Sketch& sketch, const Arrangement& arrangement,
                                    Index link, const Spoke& a, const Spoke& b);

/// Removes the Ghosts, and fills the rings.
void prune_facets(Arrangement& arrangement, const Sketches& sketches, const Budget& budget);

/// The same for facets that do not cross, and removes those that part no two blocks. Gathers those.
void prune_to_blocks(Arrangement& arrangement, const Sketches& sketches, const Budget& budget);

/// Of surfaces that are the same within their tolerance, the first gets the extents of the others.
void merge_coinciding(const std::vector<Carrier>& surfaces, std::vector<Box3>& extents);

/// Says from the candidate curves whether it is worth going on.
struct Gate {
  /// With more, it is not, and `allows` is given only about that many.
  std::size_t most_curves = std::numeric_limits<std::size_t>::max();
  std::function<bool(const std::vector<SpaceCurve>&)> allows;  ///< If it is empty, it always is.
  Effort* effort = nullptr;  ///< What the stages spend from, if anything.
};

/// Fills the network with the curves that could be edges, silhouettes or seams, if the gate allows.
bool build_wireframe(Arrangement& arrangement, const Sketches& sketches, const Budget& budget,
                     const Gate& gate = {});

/// The first half of cad::build_blocks() for complete views: the facets, before any is pruned. Null
/// if the gate says no.
[[nodiscard]] std::shared_ptr<Arrangement> facets_of(
    const Sketches& sketches, const IdVector<SurfaceId, cad::Surface>& surfaces,
    const cad::CurvedOptions& options, const Gate& gate = {});

/// A copy of those, with only the facets for which `is_kept` holds.
[[nodiscard]] std::shared_ptr<Arrangement> picked_from(const Arrangement& facets,
                                                       const std::vector<bool>& is_kept);

/// The second half: pruning, cutting and gathering.
[[nodiscard]] cad::CurvedBlocks blocks_of(std::shared_ptr<Arrangement> facets,
                                          const Sketches& sketches, const Budget& budget);

/// Drops the links that pruning left without a purpose, adds a cutting edge wherever two facets
/// cross, and traces the facets again.
void cut_facets(Arrangement& arrangement, const Sketches& sketches, const Budget& budget);

/// Where two surfaces are nearly tangent, each may have a facet within the same links. The two are
/// one wall, with no order around those links, so only the first stays.
void drop_doubled_facets(Arrangement& arrangement);

/// Fills Facet::front, Facet::back and the block count from the rings.
void gather_blocks(Arrangement& arrangement);

/// The facets, prepared for rays.
[[nodiscard]] Obstacles obstacles_of(const Arrangement& arrangement);

}  // namespace wm::detail::curved
