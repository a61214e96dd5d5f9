#include "sheet/figures/threads.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "sheet/figures/circles.hpp"

namespace wm::io::detail::figures {
namespace {

// The minor diameter over the major one, from the coarsest small thread to a fine large one.
constexpr double deepest_thread = 0.7;
constexpr double shallowest_thread = 0.98;
// Radians. The thin circle of a thread is about three quarters of one.
constexpr double least_root_sweep = 0.68 * full_turn;
constexpr double most_root_sweep = 0.93 * full_turn;
// Of its diameter: how near a circle is drawn to the size of its thread.
constexpr double thread_error = 0.02;
// In pitches: how much less the minor diameter is, from a tap drill's to the root of a bolt.
constexpr double least_thread_depth = 0.8;
constexpr double most_thread_depth = 1.3;
// A pen is thinner than another if it has less than this share of its width.
constexpr double thinner = 0.85;

// The coarse threads of ISO 261: diameter and pitch, in millimetres.
constexpr auto coarse_threads = std::to_array<std::array<double, 2>>({{1.6, 0.35},
                                                                      {2, 0.4},
                                                                      {2.5, 0.45},
                                                                      {3, 0.5},
                                                                      {4, 0.7},
                                                                      {5, 0.8},
                                                                      {6, 1},
                                                                      {8, 1.25},
                                                                      {10, 1.5},
                                                                      {12, 1.75},
                                                                      {14, 2},
                                                                      {16, 2},
                                                                      {20, 2.5},
                                                                      {24, 3},
                                                                      {30, 3.5},
                                                                      {36, 4}});

bool has_root_sweep(double sweep) {
  return sweep > least_root_sweep && sweep < most_root_sweep;
}

// The thin circle of a bolt may lie on the edge of its chamfer.
std::vector<Circle> with_roots_apart(std::vector<Circle> circles,
                                     const std::vector<Curve>& curves) {
  for (std::size_t i = circles.size(); i-- > 0;) {
    const auto sweep_of = [&](std::size_t curve) {
      return std::get<Arc>(curves[curve].shape).sweep;
    };
    std::vector<std::size_t>& own = circles[i].curves;
    const auto arc = std::ranges::find_if(own, has_root_sweep, sweep_of);
    if (arc == own.end() || !Circle{.sweep = circles[i].sweep - sweep_of(*arc)}.is_whole())
      continue;
    Circle root{circles[i].centre, circles[i].radius, sweep_of(*arc), false, {*arc}};
    own.erase(arc);
    circles.push_back(std::move(root));
  }
  return circles;
}

class ThreadFinder {
public:
  ThreadFinder(Reading& reading, const Sheet& sheet, const std::vector<PlacedNote>& notes,
               const Scale& scale, double reach)
      : reading_(reading),
        views_(reading.drawing.views),
        notes_(notes),
        scale_(scale),
        reach_(reach) {
    for (const Mark& mark : sheet.marks) {
      if (mark.width > 0) widths_[mark.source] = mark.width;
    }
  }

  void run() {
    for (std::size_t i = 0; i < reading_.placements.size(); ++i) find_end_on(i);
    for (const PlacedNote& note : notes_) {
      if (note.figure->callout.thread && !note.round) find_from_side(across_thread(note));
    }
    if (!thin_.empty()) {
      SetAside& entry = entry_for(reading_.set_aside, "thin lines of threads");
      entry.count += thin_.size();
      std::ranges::move(thin_, std::back_inserter(entry.marks));
    }
  }

private:
  [[nodiscard]] bool is_thinner(const std::string& source, const std::string& than) const {
    const auto a = widths_.find(source);
    const auto b = widths_.find(than);
    return a != widths_.end() && b != widths_.end() && a->second < thinner * b->second;
  }

  [[nodiscard]] double major_of(const PlacedNote& note) const {
    return scale_.in_drawing(note.figure->callout.thread->major, Unit::millimetre);
  }

  [[nodiscard]] bool has_size(double radius, double diameter) const {
    return std::abs(2 * radius - diameter) <= reach_ + thread_error * diameter;
  }

  [[nodiscard]] static bool may_be_thread(double minor, double major) {
    return minor > deepest_thread * major && minor < shallowest_thread * major;
  }

  // A tangent edge is drawn thin too, so without a note the size must be exact.
  [[nodiscard]] bool is_coarse_thread(double minor, double major) const {
    const double millimetre = scale_.in_drawing(1, Unit::millimetre);
    return std::ranges::any_of(coarse_threads, [&](const std::array<double, 2>& thread) {
      const double pitches = 2 * (major - minor) / (thread[1] * millimetre);
      return std::abs(2 * major - thread[0] * millimetre) <= reach_ &&
             pitches > least_thread_depth && pitches < most_thread_depth;
    });
  }

  // The note on this circle, or on an equal one of the same view.
  [[nodiscard]] const PlacedNote* note_on(std::size_t view, const Circle& circle,
                                          const std::vector<Circle>& circles) const {
    for (const PlacedNote& note : notes_) {
      if (!note.figure->callout.thread || note.view != view || note.span.from == note.span.to)
        continue;
      const double major = major_of(note);
      const Vec2 middle = (note.span.from + note.span.to) / 2;
      const auto is_noted = [&](const Circle& other) {
        const Vec2 offset = other.centre - middle;
        return std::abs(other.radius - circle.radius) <= reach_ &&
               (note.round ? offset.norm() : std::abs(offset.dot(direction_of(note.span)))) <=
                   2 * reach_;
      };
      if ((major == 0 || may_be_thread(2 * circle.radius, major) ||
           has_size(circle.radius, major)) &&
          std::ranges::any_of(circles, is_noted))
        return &note;
    }
    return nullptr;
  }

  // An edge that passes out of sight ends on another; the thin circle of a thread ends in the open.
  [[nodiscard]] bool has_loose_ends(const View& view, const Circle& circle) const {
    const std::vector<Shape> shapes = shapes_of(view.lines, view.curves);
    std::size_t loose = 0;
    for (const std::size_t i : circle.curves) {
      for (const double share : {0.0, 1.0}) {
        const Vec2 end = point_at(view.curves[i].shape, share);
        const auto meets = [&](const Shape& shape) {
          const Arc* arc = as_arc(shape);
          return (arc == nullptr || (arc->centre - circle.centre).norm() > reach_) &&
                 distance_to(shape, end) <= reach_ / 2;
        };
        const auto is_joint = [&](std::size_t j) {
          return j != i && distance_to(Shape(view.curves[j].shape), end) <= reach_ / 2;
        };
        if (std::ranges::none_of(circle.curves, is_joint) && std::ranges::none_of(shapes, meets))
          ++loose;
      }
    }
    return loose == 2;
  }

  // The view's curves, and then the arcs that were set aside.
  [[nodiscard]] std::vector<Curve> curves_around(std::size_t view) const {
    std::vector<Curve> curves = views_[view].curves;
    const Eigen::Affine2d map = reading_.placements[view].inverse();
    for (const SetAside& entry : reading_.set_aside) {
      for (const Mark& mark : entry.marks) {
        const Arc* arc = as_arc(mark.shape);
        if (arc != nullptr && !mark.filled && has_root_sweep(arc->sweep))
          curves.push_back({transformed(*arc, map), Visibility::visible, mark.source});
      }
    }
    return curves;
  }

  [[nodiscard]] bool is_root(const Circle& root, const Circle& crest, const View& view,
                             const PlacedNote* note) const {
    const auto [minor, major] = std::minmax(root.radius, crest.radius);
    if (!may_be_thread(minor, major) || (root.centre - crest.centre).norm() > 2 * reach_)
      return false;
    if (has_root_sweep(root.sweep)) return has_loose_ends(view, root);
    if (!root.is_whole() && !root.hidden) return false;
    const std::string& root_pen = view.curves[root.curves[0]].source;
    const std::string& crest_pen = view.curves[crest.curves[0]].source;
    if (note == nullptr)
      return is_thinner(root_pen, crest_pen) && root.hidden == crest.hidden &&
             is_coarse_thread(minor, major);
    // With one pen for both, it is a hole.
    return has_size(major, major_of(*note)) && !is_thinner(crest_pen, root_pen) &&
           (root.radius > crest.radius || root.hidden || is_thinner(root_pen, crest_pen));
  }

  void find_end_on(std::size_t number) {
    View& view = views_[number];
    View whole{.lines = view.lines, .curves = curves_around(number)};
    std::vector<Circle> circles =
        with_roots_apart(circles_of(whole.curves, reach_ / 2), whole.curves);
    std::ranges::sort(circles, {}, &Circle::radius);
    std::vector<Box2> centres;
    centres.reserve(circles.size());
    for (const Circle& circle : circles) centres.emplace_back(circle.centre);
    const BoxIndex index(centres);
    std::vector<bool> done(circles.size());
    std::vector<std::size_t> thin;
    for (Index i = 0; i < circles.size(); ++i) {
      const Circle& crest = circles[i];
      if (done[i] || !crest.is_whole() || std::ranges::min(crest.curves) >= view.curves.size())
        continue;
      const PlacedNote* note = note_on(number, crest, circles);
      const std::vector<Index> around = index.meeting(centres[i], 2 * reach_);
      const auto root = std::ranges::find_if(
          around, [&](Index j) { return is_root(circles[j], crest, whole, note); });
      if (root == around.end() && note == nullptr) continue;
      // A note alone leaves the other diameter to its designation.
      const bool smaller_follows =
          root == around.end() && std::ranges::any_of(around, [&](Index j) {
            return circles[j].is_whole() && is_root(crest, circles[j], whole, note);
          });
      if (smaller_follows) continue;
      const double other = root != around.end() ? circles[*root].radius
                                                : std::max(crest.radius, major_of(*note) / 2);
      for (const Index j : around)
        done[j] = done[j] || may_be_thread(std::min(crest.radius, circles[j].radius),
                                           std::max(crest.radius, circles[j].radius));
      // Without a thin circle, it is a bolt if nothing lies around it.
      const bool internal = root != around.end()
                                ? other > crest.radius
                                : bounds(view).sizes().minCoeff() > 2 * (other + reach_);
      list(note != nullptr ? note : note_of_size(std::max(crest.radius, other)), number,
           crest.centre, std::minmax(crest.radius, other), internal);
      bool chamfered = false;
      for (std::size_t side = 0; side < reading_.placements.size(); ++side) {
        if (const auto axis = axis_in(views_[side], view, crest.centre))
          chamfered = take_side_lines(side, *axis, crest.radius, other) || chamfered;
      }
      if (root != around.end() &&
          !(chamfered && circles[*root].is_whole() && !circles[*root].hidden))
        thin.insert(thin.end(), circles[*root].curves.begin(), circles[*root].curves.end());
    }
    std::erase_if(thin, [&](std::size_t i) { return i >= view.curves.size(); });
    take(number, view.curves, std::move(thin),
         [](const Curve& curve) { return Shape(curve.shape); });
  }

  // A note in another view may name the thread.
  [[nodiscard]] const PlacedNote* note_of_size(double major_radius) const {
    const auto note = std::ranges::find_if(notes_, [&](const PlacedNote& each) {
      return each.figure->callout.thread && has_size(major_radius, major_of(each));
    });
    return note == notes_.end() ? nullptr : &*note;
  }

  // For a leader, the span between the nearest two lines around its tip that have the thread's
  // size.
  [[nodiscard]] PlacedNote across_thread(PlacedNote note) const {
    if (note.span.from != note.span.to) return note;
    const Vec2 tip = note.span.from;
    double nearest = major_of(note);
    for (const Vec2& along : {Vec2(1, 0), Vec2(0, 1)}) {
      const SideAxis axis{along, cross(along, tip)};
      std::vector<Wall> walls = walls_along(axis, views_[note.view], reach_);
      std::erase_if(walls, [&](const Wall& wall) {
        return std::abs(wall.aside) > major_of(note) + 2 * reach_;
      });
      for (const Wall& left : walls) {
        const double distance =
            std::max({0.0, left.low - along.dot(tip), along.dot(tip) - left.high});
        const auto right = std::ranges::find_if(walls, [&](const Wall& wall) {
          return wall.aside < 2 * reach_ &&
                 has_size((left.aside - wall.aside) / 2, major_of(note)) &&
                 std::abs(wall.low - left.low) + std::abs(wall.high - left.high) <= 2 * reach_;
        });
        if (left.aside < -2 * reach_ || distance >= nearest || right == walls.end()) continue;
        note.span = {axis.point(right->aside, left.low), axis.point(left.aside, left.low)};
        nearest = distance;
      }
    }
    return note;
  }

  // A dimension across a thread that no view shows end-on.
  void find_from_side(const PlacedNote& note) {
    const Vec2 along = left_of(direction_of(note.span));
    const Vec2 middle = (note.span.from + note.span.to) / 2;
    const double major = major_of(note) / 2;
    const std::string& designation = note.figure->callout.thread->designation;
    if (major == 0 || !has_size(length_of(note.span) / 2, 2 * major) ||
        std::ranges::count(reading_.screw_threads, designation, &ScrewThread::designation) > 0)
      return;
    const SideAxis axis{along, cross(along, middle)};
    const View& view = views_[note.view];
    const Wall* outer = nullptr;
    const Wall* inner = nullptr;
    const std::vector<Wall> walls = walls_along(axis, view, reach_);
    for (const Wall& wall : walls) {
      if (has_size(wall.aside, 2 * major)) outer = &wall;
      if (may_be_thread(wall.aside, major) && !has_size(wall.aside, 2 * major) &&
          (inner == nullptr || wall.aside > inner->aside))
        inner = &wall;
    }
    if (outer == nullptr && inner == nullptr) return;
    double crest = (outer != nullptr ? outer : inner)->aside;
    double root = inner != nullptr && outer != nullptr ? inner->aside : major;
    bool known = false;
    if (outer != nullptr && inner != nullptr) {
      const Line& a = view.lines[outer->line];
      const Line& b = view.lines[inner->line];
      const bool internal = is_thinner(a.source, b.source) || a.visibility == Visibility::hidden;
      known = internal || is_thinner(b.source, a.source) ||
              (view.hatches.empty() && b.visibility != Visibility::hidden);
      if (internal) std::swap(crest, root);
    }
    list(&note, note.view, axis.point(0, (outer != nullptr ? outer : inner)->low),
         std::minmax(crest, root), root > crest + reach_);
    if (known) take_side_lines(note.view, axis, crest, root);
  }

  void list(const PlacedNote* note, std::size_t view, const Vec2& place,
            const std::pair<double, double>& radii, bool internal) {
    ScrewThread thread{"", internal, 2 * radii.second, 2 * radii.first,
                       reading_.placements[view] * place};
    if (note != nullptr) {
      thread.designation = note->figure->callout.thread->designation;
      if (major_of(*note) > 0) thread.major_diameter = major_of(*note);
    }
    // A hole that goes through shows its thread in two views.
    const Frame& frame = views_[view].frame;
    const Vec3 foot = place.x() * frame.u + place.y() * frame.v;
    for (std::size_t i = 0; i < feet_.size(); ++i) {
      ScrewThread& known = reading_.screw_threads[i];
      if (!feet_[i][1].isApprox(-frame.toward_viewer()) ||
          (feet_[i][0] - foot).norm() > 2 * reach_ ||
          !has_size(thread.minor_diameter / 2, known.minor_diameter) ||
          (note != nullptr && !known.designation.empty()))
        continue;
      if (note != nullptr) known = thread;
      return;
    }
    feet_.push_back({foot, frame.toward_viewer()});
    reading_.screw_threads.push_back(std::move(thread));
  }

  // The thin lines beside the thick ones, and the line across where they end. Returns whether a
  // chamfer ends at the root, whose circle is then an edge.
  bool take_side_lines(std::size_t number, const SideAxis& axis, double crest, double root) {
    if (std::abs(crest - root) <= reach_) return false;
    View& view = views_[number];
    const std::vector<Wall> walls = walls_along(axis, view, reach_);
    const double reach = std::min(reach_, std::abs(crest - root) / 2);
    const double major = std::max(crest, root);
    std::vector<std::size_t> thin;
    std::vector<Wall> thick;
    std::ranges::copy_if(walls, std::back_inserter(thick), [&](const Wall& wall) {
      return std::abs(std::abs(wall.aside) - crest) <= reach;
    });
    std::vector<double> ends;
    for (const Wall& wall : walls) {
      const auto runs_beside = [&](const Wall& other) {
        return other.aside * wall.aside > 0 && wall.low > other.low - major &&
               wall.high < other.high + major && wall.low < other.high - reach &&
               wall.high > other.low + reach;
      };
      if (std::abs(std::abs(wall.aside) - root) > reach || std::ranges::none_of(thick, runs_beside))
        continue;
      thin.push_back(wall.line);
      ends.insert(ends.end(), {wall.low, wall.high});
    }
    bool chamfered = false;
    for (std::size_t i = 0; i < view.lines.size(); ++i) {
      Line& line = view.lines[i];
      const Vec2 a = axis.local(line.from);
      const Vec2 b = axis.local(line.to);
      const auto is_at = [&](const Vec2& end, double radius) {
        return std::abs(std::abs(end.x()) - radius) <= reach;
      };
      if (std::abs(a.y() - b.y()) > reach) {
        chamfered =
            chamfered || (is_at(a, root) && is_at(b, crest)) || (is_at(a, crest) && is_at(b, root));
        continue;
      }
      if (!is_at(a, major) || !is_at(b, major) || a.x() * b.x() > 0 ||
          std::ranges::none_of(ends, [&](double end) { return std::abs(end - a.y()) <= reach; }))
        continue;
      const auto has_wall = [&](double below, double above) {
        return std::ranges::any_of(thick, [&](const Wall& wall) {
          return wall.low < a.y() - below && wall.high > a.y() + above;
        });
      };
      if (has_wall(reach, reach) || (root > crest && !has_wall(-reach, -reach))) {
        thin.push_back(i);
      } else if (root > crest) {  // It is the floor of the hole as well.
        line.from = axis.point(-crest, a.y());
        line.to = axis.point(crest, a.y());
      }
    }
    take(number, view.lines, std::move(thin), [](const Line& line) {
      return Shape(Straight{line.from, line.to});
    });
    return chamfered;
  }

  template <class Item, class ShapeOf>
  void take(std::size_t view, std::vector<Item>& items, std::vector<std::size_t> places,
            const ShapeOf& shape_of) {
    wm::detail::sort_unique(places);
    std::ranges::reverse(places);
    for (const std::size_t place : places) {
      thin_.push_back({.shape = mapped(shape_of(items[place]), reading_.placements[view]),
                       .source = items[place].source});
      items.erase(items.begin() + static_cast<std::ptrdiff_t>(place));
    }
  }

  Reading& reading_;
  std::vector<View>& views_;
  const std::vector<PlacedNote>& notes_;
  const Scale& scale_;
  double reach_;
  std::map<std::string_view, double> widths_;  // By the source of a line.
  std::vector<std::array<Vec3, 2>>
      feet_;  // For each thread: a point of its axis, and its view's sight.
  std::vector<Mark> thin_;
};

}  // namespace

void take_out_threads(Reading& reading, const Sheet& sheet, const std::vector<PlacedNote>& notes,
                      const Scale& scale, double reach) {
  ThreadFinder(reading, sheet, notes, scale, reach).run();
}

}  // namespace wm::io::detail::figures
