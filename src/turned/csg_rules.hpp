#pragma once
// What the evaluator, the reader and the writers of a CsgTree share.

#include <optional>
#include <string>
#include <string_view>

#include "wm/cad/csg.hpp"

namespace wm::cad::turned {

/// The kind with this name_of(), if there is one.
[[nodiscard]] std::optional<FeatureKind> kind_named(std::string_view name);

/// The middle of the line or arc that leaves vertex `i`.
[[nodiscard]] Vec2 middle_after(const Contour& contour, std::size_t i);

/// Checks placements, contours and lengths.
/// \throws InputError naming the first fault by its place in the JSON form of the tree.
void validate_tree(const CsgTree& tree, const std::string& file = {});

}  // namespace wm::cad::turned
