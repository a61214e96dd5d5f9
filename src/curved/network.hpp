#pragma once
// Curves on surfaces, cut where they meet and joined into one graph.

#include <array>
#include <optional>
#include <vector>

#include "base/effort.hpp"
#include "curved/carrier.hpp"
#include "wm/budget.hpp"

namespace wm::detail::curved {

/// In slacks. A link that ends where it starts, and is no longer, comes from two wires that graze.
inline constexpr double longest_speck = 4;

/// A curve, and the surfaces that it lies on.
struct Wire {
  SpaceCurve curve;
  std::vector<Index> surfaces;  ///< In order.
  /// For one that was a link before: its vertices, which it may not quite reach.
  std::optional<std::array<Vec3, 2>> ends;
};

/// A curve from one vertex to another, or to the same.
struct Link {
  SpaceCurve curve;
  Index from = 0;
  Index to = 0;
  std::vector<Index> surfaces;           ///< In order.
  mutable std::vector<bool> shown = {};  ///< What is_shown() has found out, view by view.
};

/// Links that meet only at their ends.
struct Network {
  std::vector<Vec3> vertices;
  std::vector<Link> links;
};

/// The part of a wire that is a link.
struct WirePart {
  Index wire = 0;
  Range range;
  Index link = 0;
};

/// One direction of a link. A face lies on its left, seen from the front of the face's surface.
struct Dart {
  Index link = 0;
  bool forward = true;
};

/// The input of build_network().
struct Bundle {
  std::vector<Wire> wires;
  std::vector<Vec3> pins;

  /// A closed curve is open where its parameter starts, so it gets a pin there if it needs one.
  void add(const SpaceCurve& curve, const std::vector<Range>& ranges,
           const std::vector<Index>& surfaces, const Scale& scale);
};

/// The ends of drawn lines are not exact, so wires run on a little and end where others cross them.
[[nodiscard]] std::vector<Range> lengthened(const SpaceCurve& curve,
                                            const std::vector<Range>& ranges, double margin);

/// Makes a vertex of each pin, and of each point where two wires on one surface meet. The
/// links are the parts of the wires between vertices, each once; loose ends are dropped. Lists
/// them in `parts` too, wire by wire, if that is given.
[[nodiscard]] Network build_network(const Bundle& bundle, const std::vector<Carrier>& surfaces,
                                    const Scale& scale, const Budget& budget, unsigned threads = 1,
                                    Effort* effort = nullptr,
                                    std::vector<WirePart>* parts = nullptr);

/// Links that follow one another on one curve.
struct Chain {
  Link whole;
  std::vector<Dart> parts;
};

/// Joins links at each vertex where only two meet, unless it is a pole. Every link is in one chain.
[[nodiscard]] std::vector<Chain> chains_of(const Network& network,
                                           const std::vector<Carrier>& surfaces,
                                           const Scale& scale);

}  // namespace wm::detail::curved
