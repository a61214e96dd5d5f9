#include "curved/carving/prices.hpp"

#include <cmath>
#include <map>
#include <set>

#include "curved/cells/openings.hpp"
#include "curved/equal_features.hpp"
#include "curved/proposals.hpp"

namespace wm::detail::curved {
namespace {

// For a line as long as the part that the solid does not draw. The price goes by the square root of
// the length, since a small hole is as much a feature as a long step.
constexpr double price_of_a_line = 9;
// Of that, for a whole circle, which is seldom drawn by chance; and for the profile of an edge
// break.
constexpr double share_for_a_circle = 1.5;
constexpr double share_for_a_profile = 0.3;
// For an edge as long as the part that a view ought to show and does not.
constexpr double price_of_a_gap = 7;
// Of that, beside a line: an edge that is sharp in the solid may be broken in the part.
constexpr double share_near_a_line = 0.6;
// Likewise for a crease between faces that the view sees from the front, which a fillet may round
// off without a line; and for one at which they differ by less than some degrees (a sine).
constexpr double share_for_a_crease = 0.5;
constexpr double share_if_blunt = 0.1;
constexpr double blunt_angle = 0.25;
// For hatching that is wrong over the square of the part's size.
constexpr double price_of_hatching = 300;
// For taking away all that the outlines allow, where no view has hidden lines and where one has.
constexpr double price_of_unseen_volume = 20;
constexpr double price_of_seen_volume = 15;
// The first for Aim::solution. It can be much higher, since no line is given up for it.
constexpr double price_of_unseen_volume_in_solutions = 100;
// For seeing through the whole of a view where it shows material; and for covering as much beyond
// its outline.
constexpr double price_of_daylight = 100;
constexpr double price_of_shade = 50;
// For closing openings that fill the whole of a view, without hidden lines and with them; and for
// each opening, however small.
constexpr double price_of_unseen_floors = 30;
constexpr double price_of_seen_floors = 10;
constexpr double price_of_a_floor = 1;
// The last for Aim::solution if no section shows a depth. A pocket as deep as the chamfer of its
// rim has fewer faces than an opening, but nobody makes one.
constexpr double price_of_a_guessed_floor = 6;
// For an area of the square of the part's size. It rules out skins, which draw lines at no volume.
constexpr double price_of_area = 4;
// For two equal features that differ in a block; and for a whole part that is unlike its image.
constexpr double price_of_unlike_twins = 0.1;
constexpr double price_of_asymmetry = 100;

// Of the volume behind the openings, so much is taken to be material.
constexpr double share_in_openings = 0.3;
constexpr int rays_in_a_view = 2500;

double share_for_gap(const Site& site, const Sketch& view, const Sighting& place,
                     const EdgeBreaks& breaks) {
  const CellEdge& edge = site.complex.edges[place.curve];
  const auto normal_of = [&](const CellSpoke& spoke) {
    return site.complex.grid.surfaces()[spoke.surface].normal(edge.point);
  };
  bool is_contour = false;
  bool is_blunt = true;
  for (const CellSpoke& spoke : edge.ring) {
    is_contour = is_contour || std::abs(normal_of(spoke).dot(view.sight())) < tangent_angle;
    is_blunt = is_blunt && sine(normal_of(spoke), normal_of(edge.ring[0])) < blunt_angle;
  }
  const double near = std::max(breaks.reach(), site.sketches.scale.size / 100);
  return (is_contour ? 1
          : is_blunt ? share_if_blunt
                     : share_for_a_crease) *
         (view.marks_within(place.point, near).empty() ? 1 : share_near_a_line);
}

std::vector<double> piece_prices(const Site& site, const EdgeBreaks& breaks) {
  const auto& [problem, places, lengths] = site.placed;
  const double size = site.sketches.scale.size;
  const double mean_size = box_within(site.sketches).sizes().mean();
  IdVector<WaiverId, double> line_lengths(problem.waivers.size());
  for (std::size_t i = 0; i < lengths.size(); ++i)
    line_lengths[problem.pieces[i].waiver] += lengths[i];
  std::vector<double> prices;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    const DecisionProblem::Piece& piece = problem.pieces[i];
    const Sketch& view = site.sketches.views[piece.view];
    if (piece.blank) {
      prices.push_back(price_of_a_gap * lengths[i] / size *
                       share_for_gap(site, view, places[i].sightings[0], breaks));
      continue;
    }
    const SpaceCurve& curve = view.marks()[places[i].mark].curve;
    const double line = line_lengths[piece.waiver];
    constexpr double least_round = 0.75 * full_turn;  // The rest may be hidden.
    const bool is_round = curve.is_circle() && line > least_round * curve.a().norm();
    const double share = is_round                   ? share_for_a_circle
                         : breaks.is_profile(curve) ? share_for_a_profile
                                                    : 1;
    prices.push_back(share * price_of_a_line * lengths[i] / std::sqrt(line * mean_size));
  }
  return prices;
}

Lists<Index> partners_of(const Site& site, const EdgeBreaks& breaks) {
  const std::vector<Stretch>& places = site.placed.places;
  std::map<std::pair<Index, Index>, std::vector<Index>> on_marks;
  for (Index i = 0; i < places.size(); ++i)
    on_marks[{site.problem.pieces[i].view, places[i].mark}].push_back(i);
  Lists<Index> partners;
  for (Index i = 0; i < places.size(); ++i) {
    const Index view = site.problem.pieces[i].view;
    std::vector<Index> own;
    if (places[i].mark != no_index) {
      for (const auto& [mark, t] :
           breaks.beside(site.sketches.views[view], places[i].mark, places[i].range.at(0.5))) {
        for (const Index other : on_marks[{view, mark}]) {
          if (t >= places[other].range.from && t <= places[other].range.to &&
              places[other].visibility == places[i].visibility)
            own.push_back(other);
        }
      }
    }
    partners.add(own);
  }
  return partners;
}

// Returns the volume that the part is likely to have.
double add_block_prices(const Site& site, const std::vector<Openings>& openings, Aim aim,
                        Prices& prices) {
  const bool is_seen = std::ranges::any_of(
      site.sketches.views, [](const Sketch& view) { return view.scope().is_complete(); });
  const double price_of_volume = is_seen                ? price_of_seen_volume
                                 : aim == Aim::solution ? price_of_unseen_volume_in_solutions
                                                        : price_of_unseen_volume;
  std::vector<Outlook> outlooks(site.size());
  double whole = 0;
  for (Index block = 1; block < site.size(); ++block) {
    for (const Openings& view : openings) {
      const Outlook outlook = view.at(site.centres[block]);
      if (outlook != Outlook::opening || !is_seen)
        outlooks[block] = std::max(outlooks[block], outlook);
    }
    if (outlooks[block] != Outlook::outside)
      whole += site.volume(block) * (outlooks[block] == Outlook::opening ? share_in_openings : 1);
  }
  prices.blocks.resize(site.size());
  for (Index block = 1; block < site.size() && whole > 0; ++block) {
    const double share = site.volume(block) / whole;
    if (outlooks[block] == Outlook::outside) prices.blocks[block] = price_of_daylight * share;
    if (outlooks[block] == Outlook::material) prices.blocks[block] = -price_of_volume * share;
  }
  for (const DecisionProblem::Filling& filling : site.problem.fillings) {
    const double side = std::cbrt(site.problem.volumes[filling.block]) / site.sketches.scale.size;
    prices.blocks[filling.block.index()] +=
        (filling.solid ? -1 : 1) * price_of_hatching * side * side;
  }
  return whole;
}

using PairPrices = std::map<std::array<Index, 2>, double>;

void add_pair(Index a, Index b, double price, PairPrices& pairs) {
  if (a != b) pairs[{std::min(a, b), std::max(a, b)}] += price;
}

// The same sight lines measure the area between the blocks.
void add_rays(const Site& site, const Sketch& view, const Openings& openings, double floor_price,
              Prices& prices, PairPrices& pairs) {
  const Vec2 stride(0.7548777, 0.5698403);  // Spreads any number of points evenly (Roberts).
  const Box2& box = openings.box();
  const double area = box.volume() / rays_in_a_view / std::pow(site.sketches.scale.size, 2);
  const bool is_blind = view.scope().omits_hidden_lines();
  const auto speaks = [&](const Vec3& point) {
    return view.scope().cutting_planes().empty() && view.scope().frames(point);
  };
  const auto finite = [](std::vector<Index> blocks) {
    sort_unique(blocks);
    blocks.erase(blocks.begin());
    return blocks;
  };
  std::map<std::vector<Index>, double> rays;
  double count = 0;
  for (int i = 1; i <= rays_in_a_view; ++i) {
    const Vec2 shares(std::fmod(i * stride.x(), 1), std::fmod(i * stride.y(), 1));
    const Vec3 point = placed(view.frame(), box.min() + shares.cwiseProduct(box.sizes()));
    const Outlook outlook = openings.at(point);
    if (outlook != Outlook::outside) ++count;
    const std::vector<Index> blocks = site.blocks_along(point, view.sight());
    for (std::size_t k = 1; k < blocks.size(); ++k)
      add_pair(blocks[k - 1], blocks[k], price_of_area * area * 3 / site.sketches.views.size(),
               pairs);
    if (!speaks(point)) continue;
    rays[finite(blocks)] += outlook == Outlook::material  ? -price_of_daylight
                            : outlook == Outlook::outside ? price_of_shade
                            : is_blind                    ? price_of_unseen_floors
                                                          : price_of_seen_floors;
  }
  for (auto& entry : rays) entry.second /= std::max(count, 1.0);
  const Openings narrow(view, 0);
  std::set<Index> regions;
  for (Index block = 1; block < site.size() && is_blind; ++block) {
    const Vec3& point = site.centres[block];
    if (speaks(point) && narrow.at(point) == Outlook::opening &&
        regions.insert(narrow.region_at(point)).second)
      rays[finite(site.blocks_along(point, view.sight()))] += floor_price;
  }
  for (const auto& [blocks, price] : rays) prices.rays.push_back({blocks, price});
}

void add_mirrors(const Site& site, double whole, Prices& prices, PairPrices& pairs) {
  for (const Plane& plane : mirror_planes(site.sketches, Symmetry::rough)) {
    std::vector<Index> images(site.size());
    for (Index block = 1; block < site.size(); ++block) {
      const Vec3& point = site.centres[block];
      const auto image = site.complex.block_at(point - 2 * plane.distance(point) * plane.normal);
      images[block] = image ? image->index() : block;
      add_pair(block, images[block], price_of_asymmetry * site.volume(block) / whole / 2, pairs);
    }
    prices.mirrors.push_back({plane.normal, std::move(images)});
  }
}

}  // namespace

Prices::Prices(const Site& site, const EdgeBreaks& breaks, Aim aim)
    : pieces(piece_prices(site, breaks)), partners(partners_of(site, breaks)) {
  const std::vector<Sketch>& views = site.sketches.views;
  std::vector<Openings> openings;
  openings.reserve(views.size());
  for (const Sketch& view : views) {
    openings.emplace_back(view, breaks.reach());
    if (aim == Aim::solution) openings.back().widen();
  }
  const double whole = add_block_prices(site, openings, aim, *this);
  PairPrices by_pair;
  const bool are_depths_guessed = std::ranges::all_of(views, [](const Sketch& view) {
    return view.scope().omits_hidden_lines() && view.scope().cutting_planes().empty();
  });
  const double floor_price =
      aim == Aim::solution && are_depths_guessed ? price_of_a_guessed_floor : price_of_a_floor;
  for (std::size_t i = 0; i < views.size(); ++i)
    add_rays(site, views[i], openings[i], floor_price, *this, by_pair);
  for (const auto& [a, b] : site.problem.twins)
    add_pair(a.index(), b.index(), price_of_unlike_twins, by_pair);
  if (whole > 0) add_mirrors(site, whole, *this, by_pair);
  for (const auto& [two, price] : by_pair) pairs.push_back({two, price});
}

}  // namespace wm::detail::curved
