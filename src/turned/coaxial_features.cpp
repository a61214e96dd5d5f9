// Bores and grooves (Eliáš, section 2.3.4.4.2): the voids of the half-profile, named by where they
// open.

#include <algorithm>

#include "turned/profile.hpp"
#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::cad::turned {
namespace {

std::vector<Cells> connected_voids(const HalfProfile& profile, const Cells& solid) {
  wm::detail::DisjointSets sets(solid.size());
  const auto is_void = [&](std::size_t cell) {
    return cell != HalfProfile::outside && !solid[cell];
  };
  const auto join = [&](std::size_t a, std::size_t b) {
    if (is_void(a) && is_void(b)) sets.join(a, b);
  };
  for (std::size_t cell = 1; cell < solid.size(); ++cell) join(cell, profile.runs[cell].above);
  for (const auto& nodes : profile.stations) {
    for (const HalfProfile::Node& node : nodes) join(node.left_cell, node.right_cell);
  }
  std::vector<Cells> voids;
  for (const auto& set : sets.sets()) {
    if (!is_void(set.front())) continue;
    Cells& cells = voids.emplace_back(solid.size());
    for (const std::size_t cell : set) cells[cell] = true;
  }
  return voids;
}

// The radius of the longest cylinder of a bore, which is the one that it is named by.
std::optional<double> main_radius(const Contour& contour) {
  std::optional<double> radius;
  double longest = 0;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const Vec2& a = contour[i].point;
    const Vec2& b = contour[(i + 1) % contour.size()].point;
    if (contour[i].bulge != 0 || a.y() != b.y() || a.y() == 0 || std::abs(a.x() - b.x()) <= longest)
      continue;
    longest = std::abs(a.x() - b.x());
    radius = a.y();
  }
  return radius;
}

struct Mouths {
  bool left = false;
  bool right = false;
  bool in_end_face = false;
};

Mouths mouths_of(const HalfProfile& profile, const Cells& cells) {
  Mouths mouths;
  for (const auto& nodes : profile.stations) {
    const bool at_end = &nodes == &profile.stations.front() || &nodes == &profile.stations.back();
    for (const HalfProfile::Node& node : nodes) {
      const bool left = node.left_cell == HalfProfile::outside && cells[node.right_cell];
      const bool right = node.right_cell == HalfProfile::outside && cells[node.left_cell];
      mouths = {mouths.left || left, mouths.right || right,
                mouths.in_end_face || ((left || right) && at_end)};
    }
  }
  return mouths;
}

Feature name_void(const HalfProfile& profile, const Cells& cells, const Contour& contour) {
  Box2 box;
  for (std::size_t cell = 1; cell < cells.size(); ++cell) {
    if (cells[cell]) box.extend(bounds_of({profile.runs[cell].stroke, profile.floor(cell)}));
  }
  const auto [opens_left, opens_right, in_end_face] = mouths_of(profile, cells);
  Feature feature{.tools = {Revolution{.profile = contour}}};
  const bool on_axis = box.min().y() == 0;
  if (!opens_left && !opens_right) {
    feature.kind = FeatureKind::cavity;
  } else if (on_axis) {
    feature.kind = opens_left && opens_right ? FeatureKind::through_bore : FeatureKind::blind_bore;
  } else {
    feature.kind = in_end_face ? FeatureKind::face_groove : FeatureKind::shoulder_groove;
  }
  const double largest = box.max().y();
  if (on_axis) {
    const double radius = main_radius(contour).value_or(largest);
    feature.dimensions.push_back({"diameter", 2 * radius});
    if (radius < largest) feature.dimensions.push_back({"largest diameter", 2 * largest});
  } else {
    feature.dimensions = {{"inner diameter", 2 * box.min().y()}, {"outer diameter", 2 * largest}};
  }
  feature.dimensions.push_back({opens_left == opens_right ? "length" : "depth", box.sizes().x()});
  feature.dimensions.push_back({"start", box.min().x()});
  return feature;
}

}  // namespace

Strokes cavity_walls(const ProfileBlocks& blocks, const Assignment& assignment) {
  const HalfProfile& profile = blocks.profile;
  Strokes walls;
  for (const Cells& cells : connected_voids(profile, blocks.cells_of(assignment))) {
    const Mouths mouths = mouths_of(profile, cells);
    for (std::size_t i = 1; i < cells.size() && !mouths.left && !mouths.right; ++i) {
      if (cells[i] != cells[profile.runs[i].above]) walls.push_back(profile.runs[i].stroke);
    }
  }
  return walls;
}

CsgTree coaxial_tree(const PartDrawing& drawing, const ProfileBlocks& blocks,
                     const Assignment& assignment) {
  const HalfProfile& profile = blocks.profile;
  Cells all(profile.runs.size(), true);
  all[HalfProfile::outside] = false;
  CsgTree tree{.body = {.profile = contours_of(profile, all, drawing.tolerance).front()},
               .unit = drawing.unit};
  for (const Cells& cells : connected_voids(profile, blocks.cells_of(assignment))) {
    const std::vector<Contour> contours = contours_of(profile, cells, drawing.tolerance);
    if (contours.size() != 1)
      throw GeometryError("a void of the turned part encloses a loose piece");
    tree.features.push_back(name_void(profile, cells, contours.front()));
  }
  std::ranges::stable_sort(tree.features, {}, &Feature::kind);
  return tree;
}

}  // namespace wm::cad::turned
