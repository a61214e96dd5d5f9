#pragma once
// Figures made of virtual faces.

#include <span>
#include <vector>

#include "wm/io/report.hpp"

namespace wm::io::detail {

/// Triangulates the virtual faces once, and draws any choice of them.
class FaceFigures {
public:
  /// `faces` must outlive this.
  explicit FaceFigures(const VirtualFaces& faces);

  /// One face, with its outline and holes.
  [[nodiscard]] Figure face(FaceId id) const;

  /// The region that these sides look into, with the edges where its boundary bends.
  [[nodiscard]] Figure region(std::span<const FaceSide> sides) const;

  /// The union of `chosen`, which is sorted.
  [[nodiscard]] Figure region(const VirtualBlocks& blocks, std::span<const BlockId> chosen) const;

private:
  [[nodiscard]] Mesh triangles_behind(std::span<const FaceSide> sides) const;

  const VirtualFaces& faces_;
  Mesh mesh_;
  IdVector<FaceId, std::vector<std::size_t>> triangles_;
};

}  // namespace wm::io::detail
