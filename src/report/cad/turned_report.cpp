#include <BRepAlgoAPI_Cut.hxx>
#include <Standard_Failure.hxx>
#include <cmath>

#include "report/cad/parts.hpp"

namespace wm::cad::detail {
namespace {

constexpr const char* profile_explanation =
    "A turned part is the same all round its axis, so half of one section describes it. The lines "
    "on "
    "one side of the axis divide that half into regions. Turned once about the axis, each region "
    "is a block: either all material or all air.";

// The corners of a contour, with points along its arcs, as (along the axis, radius).
std::vector<Vec2> points_along(const Contour& contour) {
  constexpr int pieces_per_arc = 12;
  std::vector<Vec2> points;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const auto& [from, bulge] = contour[i];
    const Vec2 chord = contour[(i + 1) % contour.size()].point - from;
    const double half_sweep = 2 * std::atan(bulge);
    points.push_back(from);
    for (int piece = 1; bulge != 0 && piece < pieces_per_arc; ++piece) {
      const double half = half_sweep * piece / pieces_per_arc;
      const Vec2 direction = Eigen::Rotation2Dd(half - half_sweep) * chord;
      points.emplace_back(from + direction * (std::sin(half) / std::sin(half_sweep)));
    }
  }
  return points;
}

io::Figure flat_region(const Contour& contour, const Placement& placement) {
  std::vector<Vec3> outline;
  for (const Vec2& point : points_along(contour)) {
    outline.emplace_back(placement.origin + point.x() * placement.x + point.y() * placement.y);
  }
  if (outline.empty()) return {};
  io::Figure figure{wm::triangulate(outline), {outline}};
  figure.lines.front().push_back(outline.front());
  return figure;
}

Solid material_between(const Solid& before, const Solid& after) try {
  TopTools_ListOfShape objects;
  TopTools_ListOfShape tools;
  objects.Append(before.shape());
  tools.Append(after.shape());
  BRepAlgoAPI_Cut cut;
  cut.SetArguments(objects);
  cut.SetTools(tools);
  cut.SetNonDestructive(true);
  cut.Build();
  if (!cut.IsDone()) throw GeometryError("the CAD kernel cannot draw a feature");
  return {cut.Shape(), before.tolerance(), before.unit()};
} catch (const Standard_Failure& failure) {
  throw GeometryError(std::string("the CAD kernel cannot draw a feature: ") +
                      failure.GetMessageString());
}

}  // namespace

io::Figure figure_of(const TurnedPart& part, std::span<const BlockId> blocks) {
  const CsgTree& tree = part.solutions.front().tree;
  io::Figure rings;
  for (const BlockId block : blocks) {
    const CsgTree ring{tree.placement, {tree.body.placement, part.regions[block]}};
    append_figure(rings, figure_of(evaluate(ring)));
  }
  return rings;
}

std::vector<io::Report::Stage> report_stages(const TurnedPart& part) {
  using Role = io::Report::Layer::Role;
  io::Report::Layer regions{"regions", 0, Role::blocks};
  for (const BlockId block : part.regions.ids()) {
    if (block == outside_block) continue;
    regions.figures.push_back(
        flat_region(part.regions[block], part.solutions.front().tree.placement));
    ++regions.count;
  }
  const io::Figure axis{.lines = {{part.axis.from, part.axis.to}}};
  return {
      {"Profile", profile_explanation, {std::move(regions), {"axis", 1, Role::drawing, {axis}}}}};
}

std::vector<io::Report::Feature> report_features(const CsgTree& tree) {
  std::vector<io::Report::Feature> features;
  CsgTree so_far{tree.placement, tree.body};
  Solid before = evaluate(so_far);
  for (const Feature& feature : tree.features) {
    so_far.features.push_back(feature);
    const Solid after = evaluate(so_far);
    const std::string phrase = describe(feature);
    const std::size_t colon = std::min(phrase.find(':'), phrase.size());
    features.push_back({phrase.substr(0, colon), phrase.substr(std::min(colon + 2, phrase.size())),
                        figure_of(material_between(before, after))});
    before = after;
  }
  return features;
}

}  // namespace wm::cad::detail
