// A view draws the outline of a hole, a pocket or a boss, but not how far it goes along the sight
// line; that takes a second view which sees its walls.

#include "curved/cells/assumptions.hpp"

#include <cmath>
#include <map>

#include "base/text.hpp"
#include "curved/cells/probes.hpp"
#include "curved/cells/solid.hpp"
#include "wm/cad/curved_blocks.hpp"

namespace wm::detail::curved {
namespace {

// In slacks: how far from a face to look for the material beside it.
constexpr double stand_off = 2;

// The walls that one closed line of a view stands for.
struct Prism {
  std::vector<const Facet*> walls;
  Vec3 direction;
};

class Unshown {
public:
  Unshown(const Drawing& drawing, const Arrangement& all, const Assignment& assignment,
          const Arrangement& solid)
      : complex_(*all.cells),
        assignment_(assignment),
        sketches_(drawing, all.slack),
        unit_(drawing.unit),
        solid_(solid) {}

  std::vector<Assumption> run() && {
    std::vector<Vec3> directions;
    for (const Sketch& view : sketches_.views) {
      const auto is_the_same = [&](const Vec3& known) { return is_along(known, view.sight()); };
      if (std::ranges::any_of(directions, is_the_same)) continue;
      directions.push_back(view.sight());
      for (const Prism& prism : prisms_along(view.sight())) {
        if (is_closed(prism) && !is_shown(prism)) note(prism);
      }
    }
    std::vector<Assumption> assumptions;
    for (auto& [words, group] : groups_) {
      const auto& [noun, size, extent] = words;
      std::string message = io::detail::counted(group.count, noun);
      message.append(size).append(group.count == 1 ? " is taken to " : " are taken to ");
      assumptions.push_back({message.append(extent).append("."), std::move(group.paths)});
    }
    return assumptions;
  }

private:
  struct Group {
    std::size_t count = 0;
    std::vector<std::vector<Vec3>> paths;
  };

  [[nodiscard]] bool is_along(const Vec3& a, const Vec3& b) const {
    return sine(a, b) <= solid_.scale.parallel;
  }
  [[nodiscard]] bool is_solid(std::optional<BlockId> block) const {
    return block && assignment_.is_solid(*block);
  }
  [[nodiscard]] std::string length(double value) const {
    return io::detail::rounded(value, 4) +
           (unit_ == Unit::unknown ? "" : " " + std::string(symbol(unit_)));
  }

  // Walls that meet in lines along the direction are of one prism.
  [[nodiscard]] std::vector<Prism> prisms_along(const Vec3& direction) const {
    DisjointSets sets(solid_.facets.size());
    for (Index link = 0; link < solid_.rings.size(); ++link) {
      const SpaceCurve& curve = solid_.network.links[link].curve;
      if (!curve.is_line() || !is_along(curve.a(), direction)) continue;
      for (const Spoke& spoke : solid_.rings[link])
        sets.join(solid_.rings[link][0].facet, spoke.facet);
    }
    std::vector<Prism> prisms;
    for (const std::vector<Index>& members : sets.sets()) {
      if (!solid_.facets[members[0]].patch.surface().is_edge_on(direction)) continue;
      Prism& prism = prisms.emplace_back(Prism{.direction = direction});
      for (const Index member : members) prism.walls.push_back(&solid_.facets[member]);
    }
    return prisms;
  }

  [[nodiscard]] Vec3 beside(const Facet& wall, const Vec3& point) const {
    const double step = (wall.front == 0 ? stand_off : -stand_off) * solid_.scale.slack;
    return point + step * wall.patch.surface().normal(point);
  }

  [[nodiscard]] bool sees(const Sketch& view, const Vec3& point) const {
    return view.scope().speaks_of(point) && is_exposed(complex_, assignment_, view, point);
  }

  // Walls that do not go all round are the far side of something else.
  [[nodiscard]] bool is_closed(const Prism& prism) const {
    return std::ranges::all_of(prism.walls, [&](const Facet* wall) {
      return std::ranges::count_if(wall->loops.front(), [&](Dart dart) {
               const SpaceCurve& side = solid_.network.links[dart.link].curve;
               return side.is_line() && is_along(side.a(), prism.direction);
             }) >= 2;
    });
  }

  // Each wall is tried all round, halfway along.
  [[nodiscard]] bool is_shown(const Prism& prism) const {
    const Vec3& up = prism.direction;
    for (const Facet* wall : prism.walls) {
      const double height = wall->patch.inner_point().dot(up);
      for (const Dart dart : wall->loops.front()) {
        for (const double share : {0.13, 0.38, 0.63, 0.88}) {
          const Vec3 rim = solid_.network.links[dart.link].curve.at_share(share);
          const Vec3 point = beside(*wall, across(rim, up) + height * up);
          if (std::ranges::any_of(sketches_.views, [&](const Sketch& view) {
                return !is_along(view.sight(), up) && sees(view, point);
              }))
            return true;
        }
      }
    }
    return false;
  }

  void note(const Prism& prism) {
    const Vec3& up = prism.direction;
    const Facet& first = *prism.walls.front();
    Box3 box;
    std::vector<std::vector<Vec3>> paths;
    for (const Facet* wall : prism.walls) {
      for (const Dart dart : wall->loops.front()) {
        paths.push_back(solid_.network.links[dart.link].curve.path(solid_.scale.slack));
        for (const Vec3& point : paths.back()) box.extend(point);
      }
    }
    const Range heights = range_along(box, Vec3::Zero(), up);
    const Vec3 inside = beside(first, first.patch.inner_point());
    const auto is_open_at = [&](double height) {
      return !is_solid(complex_.block_at(across(inside, up) + height * up));
    };
    const double step = stand_off * solid_.scale.slack;
    const bool goes_through = is_open_at(heights.from - step) && is_open_at(heights.to + step);
    // Two views from opposite sides that both see its rim leave nothing to assume.
    const auto is_seen_from = [&](const Vec3& way) {
      return std::ranges::any_of(sketches_.views, [&](const Sketch& view) {
        return is_along(view.sight(), way) && view.sight().dot(way) > 0 && sees(view, inside);
      });
    };
    if (goes_through && is_seen_from(up) && is_seen_from(-up)) return;

    const Carrier& surface = first.patch.surface();
    const bool is_round =
        !surface.is_plane() && std::ranges::all_of(prism.walls, [&](const Facet* wall) {
          return wall->surface == first.surface;
        });
    const bool is_pin = is_round && first.front == 0;
    const char* other = goes_through ? "opening" : "step";
    Group& group =
        groups_[{is_round ? (is_pin ? "pin" : "hole") : other,
                 is_round ? " of " + length(2 * surface.radius()) : "",
                 goes_through ? "go through"
                              : "be " + length(heights.width()) + (is_pin ? " long" : " deep")}];
    ++group.count;
    group.paths.insert(group.paths.end(), paths.begin(), paths.end());
  }

  const CellComplex& complex_;
  const Assignment& assignment_;
  Sketches sketches_;
  Unit unit_;
  const Arrangement& solid_;
  std::map<std::array<std::string, 3>, Group> groups_;  // By noun, size and extent.
};

}  // namespace

std::vector<Assumption> unshown_in(const Arrangement& boundary, const Drawing& drawing,
                                   const Arrangement& all, const Assignment& assignment) {
  if (is_complete(drawing)) return {};
  return Unshown(drawing, all, assignment, boundary).run();
}

}  // namespace wm::detail::curved

namespace wm::cad {

std::vector<Assumption> assumptions_of(const Drawing& drawing, const CurvedBlocks& blocks,
                                       const Assignment& assignment) {
  namespace curved = wm::detail::curved;
  curved::check_choice(blocks, assignment);
  if (!blocks.geometry->cells || is_complete(drawing)) return {};
  std::vector<Assumption> assumptions;
  curved::trace_solid(*blocks.geometry->cells, assignment, curved::Fidelity::exact, {},
                      [&](const curved::Arrangement& boundary) {
                        assumptions =
                            curved::unshown_in(boundary, drawing, *blocks.geometry, assignment);
                      });
  return assumptions;
}

}  // namespace wm::cad
