#pragma once

#include "wm/detail/core/box_tree.hpp"

#include <algorithm>

#include "wm/detail/base/inline.hpp"

namespace wm::detail {

WM_INLINE BoxTree::BoxTree(const std::vector<Box3>& boxes) {
  if (boxes.empty()) return;
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (Index i = 0; i < boxes.size(); ++i) items.push_back({boxes[i].center(), i});
  nodes_.reserve(2 * boxes.size());
  build(boxes, items.data(), items.data() + items.size());
}

WM_INLINE void BoxTree::build(const std::vector<Box3>& boxes, Item* first, Item* last) {
  const auto self = static_cast<Index>(nodes_.size());
  if (last - first == 1) {
    nodes_.push_back({boxes[first->index], self + 1, first->index});
    return;
  }
  Box3 centres;
  for (const Item* item = first; item != last; ++item) centres.extend(item->centre);
  Eigen::Index axis = 0;
  centres.sizes().maxCoeff(&axis);
  Item* middle = first + (last - first) / 2;
  std::nth_element(first, middle, last, [axis](const Item& a, const Item& b) {
    return a.centre[axis] != b.centre[axis] ? a.centre[axis] < b.centre[axis] : a.index < b.index;
  });

  nodes_.emplace_back();
  build(boxes, first, middle);
  const std::size_t right = nodes_.size();
  build(boxes, middle, last);
  nodes_[self].box = nodes_[self + 1].box.merged(nodes_[right].box);
  nodes_[self].skip = nodes_.size();
}

}  // namespace wm::detail
