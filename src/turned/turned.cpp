#include "wm/cad/turned.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "turned/fitting.hpp"
#include "turned/omissions.hpp"
#include "turned/profile.hpp"
#include "wm/search/solutions.hpp"

namespace wm::cad {
namespace turned {
namespace {

// The drawing as a solid of revolution about one axis.
struct AxisReading {
  PartDrawing drawing;
  Profile profile;
  Body body;
  Leftovers leftovers;
  bool tied = false;    // Whether another axis does as well.
  bool hollow = false;  // Whether it has a closed cavity.

  [[nodiscard]] double misfit() const { return length_beyond(leftovers, {}, drawing.tolerance); }
};

// Any symmetric outline can be turned. Refuse those that the rest of the drawing gives the lie to.
void require_plausible(const AxisReading& reading) {
  const Body& body = reading.body;
  const bool round = std::ranges::all_of(body.faces, [&](const Stroke& face) {
    return face.visibility == Visibility::hidden ||
           (face.is_arc() && std::abs(face.centre.y()) <= reading.drawing.tolerance &&
            std::abs(2 * face.radius - body.box.sizes().x()) <= 2 * reading.drawing.tolerance);
  });
  if (round && reading.drawing.views.size() == 1 && !reading.leftovers.empty()) {
    throw UnsupportedError(
        "", "", "the only view looks along the axis, so it does not show the length of the part");
  }
  double explained = 0;
  for (const Strokes* strokes : {&body.faces, &body.edges}) {
    for (const Stroke& stroke : *strokes) explained += 2 * stroke.length();
  }
  if (reading.misfit() > 2 * explained * static_cast<double>(reading.drawing.views.size())) {
    throw UnsupportedError(
        "", "", "most of the drawing does not fit a solid of revolution about its centre line");
  }
}

AxisReading read_about(PartDrawing drawing, const Budget& budget) {
  AxisReading reading{.drawing = std::move(drawing)};
  const auto read = [&](const Strokes& ignored) {
    reading.profile = read_profile(reading.drawing, ignored, budget);
    reading.body = body_of(reading.profile.blocks, reading.profile.met.plainest);
    reading.leftovers = compare(reading.drawing, reading.body);
    return cavity_walls(reading.profile.blocks, reading.profile.met.plainest);
  };
  // A keyway or a blind hole on the far side looks like a closed cavity, which no lathe can cut. A
  // cavity is believed only if it leaves nothing to explain.
  Strokes cavities = read({});
  if (!cavities.empty() && !reading.leftovers.empty()) cavities = read(cavities);
  reading.hollow = !cavities.empty();
  require_plausible(reading);
  return reading;
}

// A disc or a pulley is often symmetric about a second centre line, which may be the longer one.
AxisReading best_reading(const Drawing& drawing, const Budget& budget) {
  std::vector<PartDrawing> candidates = about_each_axis(drawing);
  std::optional<AxisReading> best;
  std::optional<UnsupportedError> refusal;
  for (PartDrawing& candidate : candidates) {
    try {
      AxisReading reading = read_about(std::move(candidate), budget);
      const double gain = best ? best->misfit() - reading.misfit() : 0;
      if (!best || gain > reading.drawing.tolerance) {
        best = std::move(reading);
      } else if (gain >= -reading.drawing.tolerance) {
        best->tied = true;
      }
    } catch (const UnsupportedError& error) {
      if (!refusal) refusal = error;
    }
  }
  if (best) return std::move(*best);
  if (refusal) throw UnsupportedError(*refusal);
  const bool has_centre_line = std::ranges::any_of(
      drawing.views, [](const View& view) { return !view.centre_lines.empty(); });
  if (!has_centre_line) {
    const std::string lone =
        drawing.views.size() == 1
            ? "only one view was found; that is enough for a turned part alone, but "
            : "";
    throw UnsupportedError(
        "", "",
        lone + "a turned part needs a centre line along its axis, and the drawing has none");
  }
  throw UnsupportedError("", "",
                         drawing.views.size() == 1
                             ? "the view is not symmetric about any centre line that runs along it"
                             : "no centre line is an axis about which all the views are turned");
}

std::vector<double> pitch_diameters_of(const PartDrawing& drawing,
                                       const std::vector<Feature>& features) {
  std::vector<double> diameters;
  for (const Feature& feature : features) {
    for (const Dimension& dimension : feature.dimensions) {
      if (dimension.name == "pitch diameter") diameters.push_back(dimension.value);
    }
  }
  const bool has_end_view = std::ranges::any_of(drawing.views, &PartView::is_end_view);
  for (const PartView& view : drawing.views) {
    // From the side, only the outermost hole can be at the full pitch radius.
    double outermost = 0;
    for (const Stroke& stroke : view.centre_strokes) {
      if (view.is_end_view() && is_coaxial(stroke, drawing.tolerance))
        diameters.push_back(2 * stroke.from.norm());
      if (!has_end_view && stroke.is_level())
        outermost = std::max(outermost, std::abs(stroke.from.y()));
    }
    if (outermost > drawing.tolerance) diameters.push_back(2 * outermost);
  }
  return distinct(std::move(diameters), 4 * drawing.tolerance);
}

std::vector<std::string> assumptions_of(const AxisReading& reading, const CsgTree& coaxial,
                                        const std::vector<std::string>& of_features) {
  const PartDrawing& drawing = reading.drawing;
  const PartView& view = drawing.views[drawing.halves.front().view];
  const auto place = [&](double x) {
    return io::detail::rounded(Vec2(view.to_drawn * Vec2(x, 0)));
  };
  std::vector<std::string> list{"A solid of revolution was assumed, about the " +
                                std::string(drawing.axis_drawn ? "centre line" : "line") +
                                " from " + place(0) + " to " + place(drawing.length) + " in the " +
                                view.view.name + " view."};
  if (reading.tied)
    list.emplace_back("Another centre line would serve as the axis too; the longer one was taken.");
  if (reading.hollow && drawing.views.size() == 1) {
    list.emplace_back(
        "A closed outline inside the part was taken for a cavity; a keyway or a hole may look the "
        "same.");
  }
  const auto is_groove = [](const Feature& feature) {
    return feature.kind == FeatureKind::face_groove || feature.kind == FeatureKind::shoulder_groove;
  };
  if (drawing.views.size() == 1 && std::ranges::all_of(drawing.halves, &Half::cut) &&
      std::ranges::any_of(coaxial.features, is_groove)) {
    list.emplace_back(
        "Gaps on both sides of the axis were taken for a groove; in a section, two blind holes "
        "look much the same.");
  }
  if (std::ranges::any_of(drawing.views, &PartView::removed)) {
    list.emplace_back("Each removed section was matched with the slot of its width and diameter.");
  }
  list.insert(list.end(), of_features.begin(), of_features.end());
  return list;
}

IdVector<BlockId, Contour> regions_of(const ProfileBlocks& blocks, Tolerance tolerance) {
  IdVector<BlockId, Contour> regions(blocks.problem.block_count());
  for (const BlockId block : regions.ids()) {
    if (block == outside_block) continue;
    Assignment alone(regions.size());
    alone.set(block);
    regions[block] = contours_of(blocks.profile, blocks.cells_of(alone), tolerance).front();
  }
  return regions;
}

}  // namespace
}  // namespace turned

TurnedPart reconstruct_turned(const Drawing& drawing, const Budget& budget) {
  budget.check();
  const turned::AxisReading reading = turned::best_reading(drawing, budget);
  const turned::PartDrawing& part = reading.drawing;
  const auto& [blocks, met] = reading.profile;
  const CsgTree coaxial = coaxial_tree(part, blocks, met.plainest);
  const turned::Fitting fitting =
      fit_features(part, reading.body, coaxial, reading.leftovers, budget);

  TurnedPart result{.axis = part.axis(),
                    .pitch_diameters = turned::pitch_diameters_of(part, fitting.features),
                    .problem = met.problem,
                    .regions = turned::regions_of(blocks, part.tolerance),
                    .omissions = name_omissions(part, reading.body, fitting.leftovers),
                    .assumptions = turned::assumptions_of(reading, coaxial, fitting.assumptions)};
  search::Solutions assignments(result.problem, {.budget = budget});
  for (const Assignment& assignment : assignments) {
    CsgTree tree = coaxial_tree(part, blocks, assignment);
    tree.placement = part.placement;
    tree.features.insert(tree.features.end(), fitting.features.begin(), fitting.features.end());
    Solid solid(evaluate(tree, budget).shape(), tolerance_of(drawing), drawing.unit);
    result.solutions.push_back({assignment, std::move(tree), std::move(solid)});
  }
  if (assignments.status() != Status::complete) throw Interrupted(assignments.status());
  return result;
}

}  // namespace wm::cad
