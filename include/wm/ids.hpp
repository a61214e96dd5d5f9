#pragma once
/// \file
/// Typed indices, so that an edge number cannot be used as a face number.

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

namespace wm {

/// An index into one kind of list. A default-constructed index refers to nothing.
template <class Tag>
class Id {
public:
  constexpr Id() = default;
  /// The index of the element at `position`.
  constexpr explicit Id(std::size_t position) : index_(static_cast<std::uint32_t>(position)) {}

  /// The position in the list.
  [[nodiscard]] constexpr std::uint32_t index() const { return index_; }
  /// Whether this refers to an element.
  [[nodiscard]] constexpr bool valid() const { return *this != Id{}; }
  /// Orders by position.
  constexpr auto operator<=>(const Id&) const = default;

private:
  std::uint32_t index_ = std::numeric_limits<std::uint32_t>::max();
};

using ViewVertexId = Id<struct ViewVertexTag>;  ///< A vertex of a cleaned view.
using ViewEdgeId = Id<struct ViewEdgeTag>;      ///< A piece of a drawn line in a cleaned view.
using VertexId = Id<struct VertexTag>;          ///< A vertex in space.
using EdgeId = Id<struct EdgeTag>;              ///< An edge in space.
using SurfaceId = Id<struct SurfaceTag>;        ///< A plane, or a curved surface.
using FaceId = Id<struct FaceTag>;              ///< A face.
using BlockId = Id<struct BlockTag>;            ///< A virtual block.

/// The unbounded block around all the others. It is never solid.
inline constexpr BlockId outside_block{0};

/// The indices 0 to `count` - 1, as a forward range.
template <class Index>
struct IdRange {
  /// Steps through the indices.
  struct Iterator {
    using value_type = Index;                ///< What it gives.
    using difference_type = std::ptrdiff_t;  ///< For the standard algorithms.

    std::size_t position = 0;  ///< The current index.
    /// The current index, typed.
    constexpr Index operator*() const { return Index{position}; }
    /// Moves to the next index.
    constexpr Iterator& operator++() {
      ++position;
      return *this;
    }
    /// Moves to the next index, and gives the one before.
    constexpr Iterator operator++(int) { return {position++}; }
    /// Compares positions.
    constexpr bool operator==(const Iterator&) const = default;
  };
  std::size_t count = 0;  ///< How many indices there are.
  /// The first index.
  [[nodiscard]] constexpr Iterator begin() const { return {0}; }
  /// One past the last index.
  [[nodiscard]] constexpr Iterator end() const { return {count}; }
};

/// A `std::vector` whose subscript is a typed index.
template <class Index, class T>
class IdVector : public std::vector<T> {
public:
  using std::vector<T>::vector;

  /// The element at `id`.
  decltype(auto) operator[](Index id) { return std::vector<T>::operator[](id.index()); }
  /// The element at `id`.
  decltype(auto) operator[](Index id) const { return std::vector<T>::operator[](id.index()); }
  /// Appends `value` and returns its index.
  Index add(T value) {
    this->push_back(std::move(value));
    return Index{this->size() - 1};
  }
  /// Whether `id` refers to an element of this list.
  [[nodiscard]] bool contains(Index id) const { return id.index() < this->size(); }
  /// Every index, in order.
  [[nodiscard]] IdRange<Index> ids() const { return {this->size()}; }
};

}  // namespace wm

/// Lets a typed index be the key of an unordered container.
template <class Tag>
struct std::hash<wm::Id<Tag>> {
  /// The position in the list.
  std::size_t operator()(wm::Id<Tag> id) const noexcept { return id.index(); }
};
