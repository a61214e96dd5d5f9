#pragma once
/// \file
/// How faces name their boundaries.

#include <vector>

#include "wm/ids.hpp"

namespace wm {

/// An edge, taken in one direction.
struct HalfEdge {
  EdgeId edge;            ///< The edge.
  bool reversed = false;  ///< Whether it runs from the edge's `to` to its `from`.

  /// The vertex that it leaves, given the list of edges.
  template <class Edges>
  [[nodiscard]] VertexId tail(const Edges& edges) const {
    return reversed ? edges[edge].to : edges[edge].from;
  }
  /// The vertex that it reaches, given the list of edges.
  template <class Edges>
  [[nodiscard]] VertexId head(const Edges& edges) const {
    return reversed ? edges[edge].from : edges[edge].to;
  }
  /// Orders by edge, then direction.
  auto operator<=>(const HalfEdge&) const = default;
};

/// A closed walk with its face on the left, seen from the side that the face's normal points to.
/// An edge that lies inside the face is walked in both directions.
using Loop = std::vector<HalfEdge>;

}  // namespace wm
