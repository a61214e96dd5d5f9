#include "turned/body.hpp"

#include <algorithm>

#include "wm/search/rules.hpp"

namespace wm::cad::turned {
namespace {

// The outermost edge at one x draws the whole line across, and is seen unless material lies
// beyond it.
void add_edges(Body& body, const ProfileBlocks& blocks, std::size_t station,
               const Assignment& assignment, const Cells& solid) {
  const auto& nodes = blocks.profile.stations[station];
  bool covered = false;
  bool any = false;
  bool any_sharp = false;
  for (std::size_t i = nodes.size() - 1; i > 0; --i) {
    covered = covered || solid[nodes[i].left_cell] || solid[nodes[i].right_cell];
    const ProfileBlocks::Circle& circle = blocks.circles[station][i];
    if (!circle.edge.valid() || !search::exists(blocks.problem, assignment, circle.edge)) continue;
    const bool sharp = search::exists(blocks.problem, assignment, circle.corner);
    Stroke line{.from = nodes[0].point, .to = nodes[i].point};
    line.visibility = covered ? Visibility::hidden : Visibility::visible;
    if (sharp && !any_sharp) body.sharp_edges.push_back(line);
    if (!sharp) line.visibility = Visibility::unstated;
    if (!any) body.edges.push_back(line);
    body.circles.push_back(line.to.y());
    any = true;
    any_sharp = any_sharp || sharp;
  }
}

}  // namespace

std::vector<Span> Body::material(double x) const {
  std::vector<double> radii;
  for (const Stroke& face : faces) {
    if (face.spans(x)) radii.push_back(face.height(x));
  }
  std::ranges::sort(radii, std::greater{});
  std::vector<Span> spans;
  for (std::size_t i = 0; i < radii.size(); i += 2) {
    spans.push_back({i + 1 < radii.size() ? radii[i + 1] : 0, radii[i]});
  }
  return spans;
}

double Body::radius(double x) const {
  const std::vector<Span> spans = material(x);
  return spans.empty() ? 0 : spans.front().high;
}

bool Body::contains(double x, double radius) const {
  const auto above = [&](const Stroke& face) { return face.spans(x) && face.height(x) > radius; };
  return std::ranges::count_if(faces, above) % 2 == 1;
}

Body body_of(const ProfileBlocks& blocks, const Assignment& assignment) {
  const HalfProfile& profile = blocks.profile;
  const Cells solid = blocks.cells_of(assignment);
  Body body;
  for (std::size_t i = 1; i < profile.runs.size(); ++i) {
    const HalfProfile::Run& run = profile.runs[i];
    if (solid[i] == solid[run.above]) continue;
    body.faces.push_back(run.stroke);
    body.faces.back().visibility =
        run.above == HalfProfile::outside ? Visibility::visible : Visibility::hidden;
    body.faces.back().source.clear();
  }
  for (std::size_t station = 0; station < profile.stations.size(); ++station)
    add_edges(body, blocks, station, assignment, solid);
  body.box = bounds_of(body.faces);
  return body;
}

}  // namespace wm::cad::turned
