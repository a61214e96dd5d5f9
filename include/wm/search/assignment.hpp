#pragma once
/// \file
/// One answer of the search: solid or hole, for each block.

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wm/ids.hpp"

namespace wm {

/// The set of solid blocks.
class Assignment {
public:
  Assignment() = default;
  /// `block_count` blocks, all of them holes.
  explicit Assignment(std::size_t block_count)
      : words_((block_count + 63) / 64), block_count_(block_count) {}

  /// How many blocks there are, wm::outside_block included.
  [[nodiscard]] std::size_t block_count() const { return block_count_; }

  /// Whether `block` is solid.
  [[nodiscard]] bool is_solid(BlockId block) const {
    return ((words_[block.index() / 64] >> (block.index() % 64)) & 1U) != 0;
  }

  /// Makes `block` solid, or a hole.
  void set(BlockId block, bool solid = true) {
    const std::uint64_t bit = std::uint64_t{1} << (block.index() % 64);
    std::uint64_t& word = words_[block.index() / 64];
    word = solid ? word | bit : word & ~bit;
  }

  /// The solid blocks, in order.
  [[nodiscard]] std::vector<BlockId> solid_blocks() const {
    std::vector<BlockId> blocks;
    for (const BlockId block : IdRange<BlockId>{block_count_}) {
      if (is_solid(block)) blocks.push_back(block);
    }
    return blocks;
  }

  /// The bits: block `b` is bit `b % 64` of word `b / 64`.
  [[nodiscard]] std::span<const std::uint64_t> words() const { return words_; }
  /// The bits, to write. Those past the last block must stay zero.
  [[nodiscard]] std::span<std::uint64_t> words() { return words_; }

  /// An arbitrary but fixed order.
  auto operator<=>(const Assignment&) const = default;

private:
  std::vector<std::uint64_t> words_;
  std::size_t block_count_ = 0;
};

}  // namespace wm
