// Finding slots: every direction, width and floor that the leftover lines suggest is tried, and
// the length follows from where the views draw its sides.

#include <algorithm>
#include <cmath>

#include <numeric>

#include "turned/proposal.hpp"
#include "turned/slot_evidence.hpp"

namespace wm::cad::turned {
namespace {

class SlotSearch {
public:
  SlotSearch(const PartDrawing& drawing, const Body& body, const Leftovers& leftovers)
      : drawing_(drawing),
        body_(body),
        evidence_(drawing, body, leftovers),
        tolerance_(drawing.tolerance),
        beyond_(1.25 * body.box.max().y()) {
    for (std::size_t view = 0; view < drawing.views.size(); ++view) {
      lines_.push_back(joined_lines(evidence_.spare(view), tolerance_));
      // Short pieces of curves pass for lines.
      std::erase_if(lines_.back(), [&](const Stroke& line) {
        return line.length() < 10 * curve_slack * tolerance_;
      });
      if (!drawing.views[view].is_end_view()) note_stations(view);
    }
    for (const Stroke& face : body.faces)
      stations_.insert(stations_.end(), {face.from.x(), face.to.x()});
    stations_ = distinct(std::move(stations_), tolerance_);
    // Lines are exact, and curves only nearly so.
    uprights_ = distinct(std::move(uprights_), tolerance_);
    for (const auto& [view, box] : rounds_) {
      for (const double x : {box.min().x(), box.max().x()}) {
        const double known = snapped(x, uprights_, curve_slack * tolerance_);
        if (!std::ranges::binary_search(uprights_, known))
          uprights_.insert(std::ranges::lower_bound(uprights_, x), x);
      }
    }
  }

  std::vector<Proposal> run(const Budget& budget) {
    for (const Vec3& out : directions()) {
      const std::vector<Span> all_heights = heights(out);
      for (const Span& width : widths(out)) {
        budget.check();
        for (const Span& height : all_heights) {
          const Slot section{.out = out,
                             .length = {-beyond_, drawing_.length + beyond_},
                             .width = width,
                             .height = height};
          const bool is_flat = section.is_flat(body_);
          if (is_flat && (height.high < beyond_ || height.low == -beyond_)) continue;
          if (width.middle() == 0) try_lengths(section, is_flat);
          if (!is_flat && height.high == beyond_) try_holes(section);
        }
      }
    }
    std::ranges::stable_sort(found_, std::greater{}, &std::pair<double, Slot>::first);
    std::vector<Proposal> proposals;
    proposals.reserve(found_.size());
    for (const auto& [score, slot] : found_)
      proposals.push_back({feature_of(slot, body_, tolerance_), evidence_.marks(slot)});
    return proposals;
  }

private:
  void note_stations(std::size_t view) {
    for (const Stroke& line : lines_[view]) {
      if (line.is_upright()) uprights_.push_back(line.from.x());
      if (line.is_upright() || line.is_level())
        stations_.insert(stations_.end(), {line.from.x(), line.to.x()});
    }

    for (const Stroke& stroke : evidence_.spare(view)) {
      if (!stroke.is_arc() || stroke.radius > beyond_) continue;
      const Vec2 corner = Vec2::Constant(stroke.radius);
      rounds_.emplace_back(view, Box2(stroke.centre - corner, stroke.centre + corner));
      stations_.push_back(stroke.centre.x());
    }
  }

  // Square to a side view, or to a straight line of an end view.
  [[nodiscard]] std::vector<Vec3> directions() const {
    std::vector<Vec3> list;
    const auto add_four = [&](Vec3 out) {
      for (int i = 0; i < 4; ++i, out = Vec3::UnitX().cross(out).eval()) {
        const auto same = [&](const Vec3& known) {
          return (known - out).norm() * beyond_ <= 2 * tolerance_;
        };
        if (std::ranges::none_of(list, same)) list.push_back(out);
      }
    };
    for (const Half& half : drawing_.halves) add_four(drawing_.views[half.view].view.frame.v);
    for (std::size_t view = 0; view < lines_.size(); ++view) {
      if (!drawing_.views[view].is_end_view()) continue;
      Strokes lines = lines_[view];
      std::ranges::stable_sort(lines, std::greater{}, &Stroke::length);
      for (const Stroke& line : lines) {
        add_four(drawing_.views[view].lifted(line.to - line.from).normalized());
      }
    }
    return list;
  }

  // The distances along `direction` of the leftover lines that are square to it.
  [[nodiscard]] std::vector<double> levels(const Vec3& direction) const {
    std::vector<double> list;
    for (std::size_t view = 0; view < lines_.size(); ++view) {
      const Vec2 along = drawing_.views[view].view.frame.project(direction);
      if (along.norm() < 1 - 1e-9) continue;
      for (const Stroke& line : lines_[view]) {
        if (std::abs(along.dot(line.to - line.from)) <= std::min(tolerance_, line.length() / 500))
          list.push_back(along.dot(line.middle()));
      }
    }
    return distinct(std::move(list), tolerance_);
  }

  [[nodiscard]] std::vector<Span> heights(const Vec3& out) const {
    std::vector<Span> list{{-beyond_, beyond_}};
    const bool hollow = std::ranges::any_of(
        body_.faces, [](const Stroke& face) { return face.visibility == Visibility::hidden; });
    if (hollow) list.push_back({0, beyond_});
    for (const double level : levels(out)) {
      list.push_back({level, beyond_});
      if (hollow && level > 0) list.push_back({0, level});
    }
    return list;
  }

  [[nodiscard]] std::vector<Span> widths(const Vec3& out) const {
    std::vector<Span> list{{-beyond_, beyond_}};
    const auto add = [&](double middle, double half) {
      const auto same = [&](const Span& known) {
        return std::abs(known.middle() - middle) <= tolerance_ &&
               std::abs(known.length() / 2 - half) <= tolerance_;
      };
      if (std::abs(middle) <= tolerance_) middle = 0;
      if (half > curve_slack * tolerance_ && half < body_.box.max().y() &&
          std::ranges::none_of(list, same))
        list.push_back({middle - half, middle + half});
    };
    const Vec3 side = Slot{.out = out}.side();
    const std::vector<double> walls = levels(side);
    for (std::size_t i = 0; i < walls.size(); ++i) {
      if (walls[i] > 0) add(0, walls[i]);
      if (i > 0) add(std::midpoint(walls[i - 1], walls[i]), (walls[i] - walls[i - 1]) / 2);
    }
    for (std::size_t i = 1; i < uprights_.size(); ++i)
      add(0, (uprights_[i] - uprights_[i - 1]) / 2);
    const auto across = [&](const PartView& view) { return view.view.frame.project(side); };
    for (const auto& [view, box] : rounds_) {
      const Vec2 along = across(drawing_.views[view]);
      if (along.norm() > 1 - 1e-9) add(along.dot(box.center()), box.sizes().y() / 2);
    }
    if (std::ranges::any_of(drawing_.views,
                            [&](const PartView& view) { return across(view).norm() > 1 - 1e-9; }))
      return list;
    // Seen only from the side, the width of a keyway follows from how far its rim has sunk below
    // the outline.
    for (std::size_t view = 0; view < lines_.size(); ++view) {
      for (const Stroke& line : lines_[view]) {
        const Vec2 rim = line.middle();
        if (!line.is_level() || drawing_.views[view].view.frame.project(out).y() * rim.y() <= 0)
          continue;
        for (const Span& span : body_.material(rim.x())) {
          for (const double radius : {span.low, span.high}) {
            if (std::abs(rim.y()) > 0.8 * radius)
              add(0, std::sqrt(std::max(0.0, radius * radius - rim.y() * rim.y())));
          }
        }
      }
    }
    return list;
  }

  // Lines of other things may prolong the sides, so the ends are sought near those of each run.
  void try_lengths(const Slot& section, bool is_flat) {
    std::vector<std::vector<double>> runs;
    for (std::size_t i = 1; i < stations_.size(); ++i) {
      if (!evidence_.has_sides(section, std::midpoint(stations_[i - 1], stations_[i]))) continue;
      if (runs.empty() || runs.back().back() != stations_[i - 1])
        runs.push_back({stations_[i - 1]});
      runs.back().push_back(stations_[i]);
    }
    // A short piece of a curve may be too roughly drawn to count, so each run gets a neighbour.
    for (std::vector<double>& run : runs) {
      const auto first = std::ranges::lower_bound(stations_, run.front());
      const auto last = std::ranges::upper_bound(stations_, run.back());
      if (first != stations_.begin()) run.insert(run.begin(), first[-1]);
      if (last != stations_.end()) run.push_back(*last);
    }
    // A cross hole or a groove may interrupt the sides, so neighbours are also tried as one.
    for (std::size_t i = 1, count = runs.size(); i < count; ++i) {
      std::vector<double> both = runs[i - 1];
      both.insert(both.end(), runs[i].begin(), runs[i].end());
      runs.push_back(distinct(std::move(both), 0));
    }
    constexpr std::size_t tried = 4;
    for (const std::vector<double>& run : runs) {
      std::vector<std::pair<double, Slot>> scored;
      for (std::size_t first = 0; first < std::min(tried, run.size()); ++first) {
        for (std::size_t last = run.size() - 1; last > first && last + tried >= run.size();
             --last) {
          for (int ends = 0; ends < (is_flat ? 1 : 4); ++ends) {
            Slot slot = section;
            slot.round = {ends % 2 == 1, ends / 2 == 1};
            const double radius = slot.width.length() / 2;
            slot.length = {run[first] - (slot.round[0] ? radius : 0),
                           run[last] + (slot.round[1] ? radius : 0)};
            if (const auto score = evidence_.score(slot)) scored.emplace_back(*score, slot);
          }
        }
      }
      std::ranges::stable_sort(scored, std::greater{}, &std::pair<double, Slot>::first);
      found_.insert(found_.end(), scored.begin(), scored.begin() + std::min(tried, scored.size()));
    }
  }

  void try_holes(Slot slot) {
    slot.round = {true, true};
    for (const double start : uprights_) {
      slot.length = {start, start + slot.width.length()};
      const double end = snapped(slot.length.high, uprights_, curve_slack * tolerance_);
      if (!std::ranges::binary_search(uprights_, end)) continue;
      // A hole right through is the same from either side, and is named by the nearer angle.
      if (slot.height.low == -beyond_ && angle_about_axis(slot.out) > 179.99) continue;
      if (const auto score = evidence_.score(slot)) {
        slot.tip = tip_of(slot);
        found_.emplace_back(*score, slot);
      }
    }
  }

  // The depth of the cone, if a leftover line ends on the axis of the hole below its floor.
  [[nodiscard]] double tip_of(const Slot& hole) const {
    const Vec3 floor = hole.point(hole.length.middle(), hole.width.middle(), hole.height.low);
    for (std::size_t view = 0; view < lines_.size(); ++view) {
      const Frame& frame = drawing_.views[view].view.frame;
      const Vec2 down = -frame.project(hole.out);
      if (down.norm() < 1 - 1e-9) continue;
      for (const Stroke& line : lines_[view]) {
        const Vec2 a = line.from - frame.project(floor);
        const Vec2 b = line.to - frame.project(floor);
        const auto& [rim, apex] = down.dot(a) < down.dot(b) ? std::pair(a, b) : std::pair(b, a);
        if (std::abs(cross(down, apex)) <= 2 * tolerance_ &&
            std::abs(down.dot(rim)) <= 2 * tolerance_ &&
            std::abs(rim.norm() - hole.width.length() / 2) <= 2 * tolerance_) {
          return down.dot(apex);
        }
      }
    }
    return 0;
  }

  const PartDrawing& drawing_;
  const Body& body_;
  SlotEvidence evidence_;
  Tolerance tolerance_;
  double beyond_;                 // A distance from the axis that clears the part.
  std::vector<Strokes> lines_;    // The straight leftovers of each view.
  std::vector<double> stations_;  // Where the sides of a slot may start or end.
  std::vector<double> uprights_;  // Where a cross hole may.
  std::vector<std::pair<std::size_t, Box2>> rounds_;  // Circles in side views, with their view.
  std::vector<std::pair<double, Slot>> found_;
};

}  // namespace

std::vector<Proposal> propose_slots(const PartDrawing& drawing, const Body& body,
                                    const Leftovers& leftovers, const Budget& budget) {
  return SlotSearch(drawing, body, leftovers).run(budget);
}

}  // namespace wm::cad::turned
