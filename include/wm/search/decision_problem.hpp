#pragma once
/// \file
/// The question that stage 5 answers, without any geometry: which blocks are solid?

#include <array>
#include <cstddef>
#include <cstdint>

#include <vector>

#include "wm/ids.hpp"
#include "wm/visibility.hpp"

namespace wm {

using WaiverId = Id<struct WaiverTag>;  ///< A way to give up some demands, at a cost.

/// A face is *on* when exactly one of its two blocks is solid. An edge *exists* when some face
/// around it is on, unless the faces that are on are exactly two that continue one another.
/// A *solution* makes at least one block solid, leaves wm::outside_block a hole, and meets the
/// *demands*: the rule of every edge, every piece and every filling.
struct DecisionProblem {
  /// A wall between two different blocks.
  struct Face {
    BlockId front;      ///< The block on one side.
    BlockId back;       ///< The block on the other.
    SurfaceId surface;  ///< What it lies on. Only ranking reads this.
    double area = 0;    ///< Only ranking reads this.
    /// Whether it slopes in a way that only a further view would show. Only ranking reads this.
    bool hidden_slope = false;
    /// Whether only a section has it: `back` is the block that the cutting plane lays open, and
    /// `front` is wm::outside_block. Only duplicate edges use it; filters and ranking skip it.
    bool cut = false;
  };

  /// A face at an edge, and the block between it and the next face around the edge.
  struct Spoke {
    FaceId face;    ///< Lies between the previous spoke's block and `block`.
    BlockId block;  ///< The block that follows it.
  };

  /// What the drawing demands of an edge, apart from the pieces that it could draw.
  enum class Rule : std::uint8_t {
    free,         ///< Nothing.
    must_vanish,  ///< It must not exist: a cutting edge, or one whose image is not drawn.
    must_exist,   ///< It must exist.
  };

  /// A line where faces meet. A front end may list one ring several times with different `flat`
  /// pairs: a silhouette, for one, is an edge with none.
  struct Edge {
    std::vector<Spoke> ring;  ///< In radial order. An edge with an empty ring never exists.
    /// Pairs of positions in `ring` whose faces continue one another.
    std::vector<std::array<std::uint32_t, 2>> flat;
    Rule rule = Rule::free;  ///< What is demanded of it.
    /// Whether this only repeats the ring of another edge, to say when it draws a line. Ranking
    /// and the manifold filter skip it.
    bool duplicate = false;
  };

  /// An edge that could draw a piece. It is *seen* when it exists and no block in its `cover`, or
  /// in the `cover` of an earlier candidate, is solid.
  struct Candidate {
    EdgeId edge;                 ///< The edge.
    std::vector<BlockId> cover;  ///< Blocks in front of it that no earlier candidate lists.
    bool optional = false;       ///< Whether the drawing may leave it out, like a tangent edge.
  };

  /// A stretch of a drawn line. If it is visible, some candidate must be seen. If it is hidden,
  /// some candidate must exist and not be seen, and only optional ones may be seen. Otherwise some
  /// candidate must exist. On a *blank* piece nothing is drawn, and only optional ones may be seen.
  struct Piece {
    Visibility visibility = Visibility::unstated;  ///< How it is drawn.
    std::vector<Candidate> candidates;             ///< Nearest to the viewer first.
    std::uint32_t view = 0;  ///< Its view. The search reads neither this nor `view_edge`.
    ViewEdgeId view_edge;    ///< Its place in that view.
    bool blank = false;      ///< Whether the view has no line here. `visibility` is then not read.
    WaiverId waiver;         ///< Not valid if it is binding.
  };

  /// A block that hatching makes solid, or that its absence makes a hole.
  struct Filling {
    BlockId block;      ///< The block.
    bool solid = true;  ///< Its state.
    WaiverId waiver;    ///< Not valid if it is binding.
  };

  /// The part of a face that lies at a vertex, between two edges.
  struct Corner {
    FaceId face;                  ///< The face.
    std::array<EdgeId, 2> edges;  ///< Neither is valid for a vertex in the face's interior.
  };

  /// A point where edges meet. The boundary is manifold there when its corners that are on, joined
  /// through shared edges, form at most one fan. Only the manifold filter and ranking read this.
  struct Vertex {
    std::vector<Corner> corners;  ///< In any order.
  };

  /// One entry for each block, wm::outside_block included. Only ranking reads the values.
  IdVector<BlockId, double> volumes;
  IdVector<FaceId, Face> faces;         ///< The walls between blocks.
  IdVector<EdgeId, Edge> edges;         ///< The lines where they meet.
  IdVector<VertexId, Vertex> vertices;  ///< The points where those meet.
  std::vector<Piece> pieces;            ///< The drawn lines.
  /// Groups of edges that exist together or not at all in every solution. They must follow from
  /// the rules above; stating them only lets the search see it sooner.
  std::vector<std::vector<EdgeId>> linked;
  std::vector<Filling> fillings;  ///< What sections say of single blocks.
  /// Pairs of blocks that convention expects to be alike, as in equal features of which only one is
  /// shown. Only ranking reads this.
  std::vector<std::array<BlockId, 2>> twins;
  /// The positive cost of each *waiver*. It is paid once if any of the demands that name it are
  /// broken, as one correction mends a whole line. Only search::find_closest() reads waivers.
  IdVector<WaiverId, double> waivers;
  /// Nothing, or for each block how many faces it is worth to keep it solid: from 0 to 1000. Only
  /// ranking reads this, and adds the worths of the holes to the number of faces.
  IdVector<BlockId, double> worths;

  /// How many blocks there are, wm::outside_block included.
  [[nodiscard]] std::size_t block_count() const { return volumes.size(); }
};

}  // namespace wm
