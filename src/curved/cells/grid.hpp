#pragma once
// Names for the cells into which surfaces cut space, found from signs alone.
//
// The planes at right angles to a coordinate axis are *walls*, and divide the part's box into
// *compartments*. Every other surface is *local*: it cuts only the compartments that its extent
// reaches. A cell is a compartment together with a side of each of its local surfaces.

#include <array>
#include <cstdint>
#include <vector>

#include "curved/carrier.hpp"
#include "curved/sketch.hpp"

namespace wm::detail::curved {

/// A hash of what names a cell. Among a million cells, the chance that two share one is 3e-8.
using CellKey = std::uint64_t;
/// The key of everything beyond the outermost walls.
inline constexpr CellKey outer_key = 0;

/// Mixes a number into a hash.
[[nodiscard]] constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ (value + 1)) * 0x9E3779B97F4A7C15U;
  hash = (hash ^ (hash >> 32U)) * 0xD6E8FEB86659FD93U;
  return hash ^ (hash >> 29U);
}

class Grid {
public:
  /// For each axis, how many walls lie below a compartment, less one.
  using Slot = std::array<int, 3>;

  struct Wall {
    double at = 0;
    Index surface = 0;
  };

  /// Where a line enters a cell.
  struct Entry {
    double depth = 0;
    Index surface = no_index;
    CellKey cell = outer_key;
  };

  /// Adds *auxiliary* surfaces after the given ones: outer walls, the cutting planes of sections,
  /// and separators, without which two regions could have the same signs. No face lies on those.
  /// `box` is as from box_within().
  Grid(std::vector<Carrier> surfaces, const std::vector<Box3>& extents, const Box3& box,
       std::span<const Sketch> views, const Scale& scale);

  [[nodiscard]] const Scale& scale() const { return scale_; }
  [[nodiscard]] const std::vector<Carrier>& surfaces() const { return surfaces_; }
  [[nodiscard]] bool is_auxiliary(Index surface) const { return surface >= given_count_; }
  /// The box around the compartments that a surface cuts; empty if there are none.
  [[nodiscard]] const Box3& extent(Index surface) const { return extents_[surface]; }
  [[nodiscard]] const Box3& box() const { return box_; }
  /// Whether a face can leave a point of a surface in some direction. None lies on an auxiliary
  /// surface, or in a quadrant about an axis that the given extent keeps out of.
  [[nodiscard]] bool bears_face(Index surface, const Vec3& point, const Vec3& direction) const;
  [[nodiscard]] const std::vector<Wall>& walls(int axis) const { return walls_[axis]; }
  /// The position of the wall that is within reach of a coordinate, or -1.
  [[nodiscard]] int wall_near(int axis, double value) const;

  [[nodiscard]] Slot slot_at(const Vec3& point) const;
  [[nodiscard]] bool has(const Slot& slot) const;
  [[nodiscard]] std::vector<Slot> slots_in(const Box3& box) const;
  [[nodiscard]] Box3 compartment(const Slot& slot) const;
  [[nodiscard]] const std::vector<Index>& locals(const Slot& slot) const {
    return locals_[position(slot)];
  }

  /// `is_behind(surface)` gives the side of each local surface.
  template <class IsBehind>
  [[nodiscard]] CellKey key(const Slot& slot, const IsBehind& is_behind) const {
    if (!has(slot)) return outer_key;
    CellKey hash = mixed(0, position(slot));
    for (const Index surface : locals(slot)) {
      if (is_behind(surface)) hash = mixed(hash, surface);
    }
    return hash;
  }
  [[nodiscard]] CellKey key_at(const Vec3& point) const;

  /// The cells on the sight line through a point, nearest first, between two depths.
  [[nodiscard]] std::vector<Entry> along(const Vec3& point, const Vec3& sight, Range depths) const;

private:
  [[nodiscard]] std::size_t position(const Slot& slot) const {
    return (slot[0] * walls_[1].size() + slot[1]) * walls_[2].size() + slot[2];
  }
  [[nodiscard]] int axis_of(const Carrier& surface) const;
  [[nodiscard]] bool cuts(const Carrier& surface, const Box3& box) const;
  [[nodiscard]] bool stands_alone(Index surface, const Slot& slot) const;
  void add_wall(Index surface, int axis);
  void add_outer_walls(const Box3& box);
  void add_local(Index surface, const std::vector<Slot>& slots);
  Index auxiliary(const cad::SurfaceShape& shape);
  void add_separators(Index surface);
  void add_separator(const cad::SurfaceShape& shape, const std::vector<Slot>& slots);
  void separate_pairs();

  Scale scale_;
  std::vector<Carrier> surfaces_;
  Index given_count_ = 0;
  std::vector<Box3> extents_;
  std::vector<Box3> quadrants_;  // For each given surface; unbounded if it has them all.
  Box3 box_;
  std::array<std::vector<Wall>, 3> walls_;
  std::vector<std::vector<Index>> locals_;
};

}  // namespace wm::detail::curved
