// How far is each edge from the marks that draw it?

#include "curved/terms.hpp"

namespace wm::detail::curved {
namespace {

// A sine. A mark at a wider angle to an image only crosses it.
constexpr double widest_parting = 0.1;
// A sine. Nearer to the sight line than this, an edge is left to the other views.
constexpr double least_slant = 0.05;
// Of the size. Splines are mostly far nearer to the true curve than Scale::spline_error.
constexpr double usual_spline_error = 0.2 * Scale::spline_error;

// Where a view would have a point of an edge.
struct DrawnPlace {
  Vec3 point;  // At the depth of the edge.
  Vec3 aside;  // At right angles to the edge and to the sight line.
  bool rough = false;
};

std::optional<DrawnPlace> drawn_place(const Sketch& sketch, const SpaceCurve& edge, double share) {
  const double t = edge.range().at(share);
  const Vec3 aside = sketch.sight().cross(edge.tangent(t));
  if (aside.norm() < least_slant) return std::nullopt;
  const Vec3 image = across(edge.at(t), sketch.sight());
  double least = sketch.scale().slack;
  std::optional<DrawnPlace> best;
  for (const Index index : sketch.marks_near(box_around(image, image, least))) {
    const Mark& mark = sketch.marks()[index];
    const auto foot = mark.curve.closest(image);
    if (foot.distance >= least ||
        std::abs(mark.curve.tangent(foot.t).dot(aside.normalized())) > widest_parting)
      continue;
    least = foot.distance;
    const Vec3 way = aside.normalized();
    best = {edge.at(t) + way.dot(mark.curve.at(foot.t) - image) * way, way, mark.rough};
  }
  return best;
}

// If the two surfaces move off a crease by 1 and 0, or by 0 and 1, its image moves by these.
Vec2 levers_of(const Carrier& a, const Carrier& b, const DrawnPlace& place) {
  const Vec3 first = a.normal(place.point);
  const Vec3 second = b.normal(place.point);
  const double cosine = first.dot(second);
  const Vec2 along(first.dot(place.aside), second.dot(place.aside));
  return (along - cosine * along.reverse()) / (1 - cosine * cosine);
}

Term term_of(Index a, Index b, const Vec2& levers, const Vec3& point, double allowance) {
  return {a, b, allowance, [levers, point](const Carrier& first, const Carrier& second) {
            return Errors(levers.dot(Vec2(first.distance(point), second.distance(point))), 0, 0, 0);
          }};
}

void add_marks(const Arrangement& arrangement, const Scores::Edge& edge, const Sketch& sketch,
               std::vector<Term>& terms) {
  const SpaceCurve& curve = arrangement.network.links[edge.link].curve;
  const auto [first, second] = spokes_of(arrangement, edge.link, edge.joint);
  const Index a = arrangement.facets[first.facet].surface;
  const Index b = arrangement.facets[second.facet].surface;
  const bool is_rough =
      std::ranges::any_of(images_of(curve, sketch.sight(), sketch.scale()), &Image::rough);
  for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
    const std::optional<DrawnPlace> place = drawn_place(sketch, curve, share);
    if (!place) continue;
    const double allowance =
        std::max<double>(sketch.scale().tolerance,
                         is_rough || place->rough ? usual_spline_error * sketch.scale().size : 0);
    const Vec3 normal = arrangement.surfaces[a].normal(place->point);
    if (sine(normal, arrangement.surfaces[b].normal(place->point)) >= tangent_angle) {
      terms.push_back(term_of(a, b,
                              levers_of(arrangement.surfaces[a], arrangement.surfaces[b], *place),
                              place->point, allowance));
    } else if (sine(normal, place->aside) < tangent_angle) {
      // Along the faces, the place of a tangent edge says next to nothing about them.
      terms.push_back(term_of(a, a, Vec2::UnitX(), place->point, allowance));
      if (b != a) terms.push_back(term_of(b, b, Vec2::UnitX(), place->point, allowance));
    }
  }
}

}  // namespace

std::vector<Term> marks_behind(const Arrangement& arrangement,
                               const std::vector<Scores::Edge>& edges, const Sketches& sketches) {
  std::vector<Term> terms;
  for (const Scores::Edge& edge : edges) {
    for (Index view = 0; view < sketches.views.size(); ++view) {
      if (is_shown(arrangement.network.links[edge.link], view, sketches))
        add_marks(arrangement, edge, sketches.views[view], terms);
    }
  }
  return terms;
}

}  // namespace wm::detail::curved
