#include "sheet/cutting_lines.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "base/text.hpp"
#include "sheet/captions.hpp"

namespace wm::io::detail {
namespace {

// In lengths of the arrowhead: the longest shaft, and how far a line may run on past its arrow.
constexpr double longest_shaft = 6;
constexpr double longest_overrun = 2.5;
// In heights of the letter: how far it may stand from its arrow.
constexpr double letter_distance = 3;
// The sine within which a line is square to an arrow, or parallel to another.
constexpr double squareness = 0.02;
constexpr std::size_t most_corners = 8;
constexpr std::size_t most_cut_ends = 64;

// An arrow, and the end of the line on which it stands.
struct CutEnd {
  const Arrow* arrow = nullptr;
  const Trace* stub = nullptr;
  Vec2 foot = Vec2::Zero();
  Vec2 inwards = Vec2::UnitX();
  std::string letter;
};

class CuttingLineFinder {
public:
  CuttingLineFinder(std::span<const Arrow> arrows, const Traces& lines,
                    std::span<const Label> labels, const Tolerances& tolerances)
      : arrows_(arrows), lines_(lines), labels_(labels), reach_(tolerances.reach), index_(lines) {
    for (const Label& label : labels) captions_.insert(letter_of_caption(label.text));
  }

  std::vector<CuttingLine> find() {
    for (const Arrow& arrow : arrows_.first(std::min(arrows_.size(), most_cut_ends))) {
      if (!has_opposite(arrow)) continue;
      const Trace* shaft =
          std::ranges::min(arrow.shafts, {}, [](const Trace* line) { return line->mark.width; });
      if (shaft->mark.width > 0) dimension_styles_.insert(style_of(*shaft));
    }
    std::vector<CutEnd> ends;
    for (const Arrow& arrow : arrows_) {
      if (ends.size() < most_cut_ends &&
          (arrow.tail() - arrow.tip).norm() <= longest_shaft * arrow.length)
        add_ends(arrow, ends);
    }
    std::vector<CuttingLine> found;
    std::vector<const Arrow*> used;
    for (const bool straight : {true, false}) {
      for (std::size_t a = 0; a < ends.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
          if (std::ranges::count(used, ends[a].arrow) + std::ranges::count(used, ends[b].arrow) > 0)
            continue;
          if (std::optional<CuttingLine> line = between(ends[b], ends[a], straight)) {
            found.push_back(std::move(*line));
            used.insert(used.end(), {ends[a].arrow, ends[b].arrow});
          }
        }
      }
    }
    return found;
  }

private:
  // The arrows of a dimension face each other, or away from each other, on one line.
  [[nodiscard]] bool has_opposite(const Arrow& arrow) const {
    return std::ranges::any_of(arrows_, [&](const Arrow& other) {
      return other.direction.dot(arrow.direction) < -0.99 &&
             std::abs(other.length - arrow.length) <= 0.1 * arrow.length &&
             std::abs(cross(arrow.direction, other.tip - arrow.tip)) <= 0.1 * arrow.length;
    });
  }

  // `M3` and `R5` are figures, unless a section has such a caption.
  [[nodiscard]] bool may_name_cut(std::string_view text) const {
    return is_view_letter(text) && (captions_.contains(std::string(text)) || text.size() == 1);
  }

  [[nodiscard]] std::string letter_near(const Arrow& arrow) const {
    std::string letter;
    double least = letter_distance;
    for (const Label& label : labels_) {
      const double distance = distance_to(Straight{arrow.tip, arrow.tail()}, label.point) /
                              std::max(label.height, arrow.length);
      if (distance >= least || !may_name_cut(trim(label.text))) continue;
      least = distance;
      letter = trim(label.text);
    }
    return letter;
  }

  void add_ends(const Arrow& arrow, std::vector<CutEnd>& ends) const {
    const std::string letter = letter_near(arrow);
    if (letter.empty() && has_opposite(arrow)) return;
    for (const Vec2& foot : {arrow.tail(), arrow.tip}) {
      for (const Index i : index_.near(foot, std::max(reach_, 0.1 * arrow.length))) {
        const Trace& stub = *lines_[i];
        if (stub.line() == nullptr ||
            std::abs(stub.direction().dot(arrow.direction)) > squareness ||
            std::ranges::count(arrow.head, &stub) > 0)
          continue;
        // Ordinate dimensions, too, have arrows that stand on a line and look one way.
        const auto is_dimension = [&](const Trace* shaft) {
          return dimension_styles_.contains(style_of(*shaft)) &&
                 stub.mark.width <= shaft->mark.width;
        };
        if (letter.empty() && std::ranges::any_of(arrow.shafts, is_dimension)) continue;
        for (const Vec2& near : stub.path) {
          const Vec2 inwards = (stub.end_away_from(near) - near).normalized();
          const double overrun = inwards.dot(foot - near);
          if (overrun <= longest_overrun * arrow.length && overrun < stub.size() - reach_)
            ends.push_back({&arrow, &stub, near + overrun * inwards, inwards, letter});
        }
      }
    }
  }

  [[nodiscard]] bool is_ahead(const Vec2& from, const Vec2& direction, const Vec2& point) const {
    const double ahead = direction.dot(point - from);
    return ahead > reach_ &&
           std::abs(cross(direction, point - from)) <= reach_ + squareness / 4 * ahead;
  }

  // Follows the line from the last point of `path`, round corners at which lines of its pen meet.
  // NOLINTNEXTLINE(misc-no-recursion): no deeper than `most_corners`
  bool follow(std::vector<Vec2>& path, const Vec2& direction, const CutEnd& goal,
              std::size_t& steps) const {
    const Vec2 from = path.back();
    if (direction.dot(goal.inwards) < -0.99 && is_ahead(from, direction, goal.foot)) return true;
    if (path.size() > most_corners || ++steps > most_cut_ends) return false;
    for (const Trace* leg : lines_) {
      if (leg->line() == nullptr || !is_of_a_kind(*leg, *goal.stub)) continue;
      const Vec2 corner = leg->end_away_from(from);
      if (std::abs(cross(leg->direction(), direction)) > squareness ||
          !is_ahead(from, direction, corner))
        continue;
      for (const Index i : index_.near(corner, reach_)) {
        const Trace& next = *lines_[i];
        if (next.line() == nullptr || next.mark.pen != leg->mark.pen ||
            next.mark.kind != leg->mark.kind)
          continue;
        const Vec2 onwards = next.end_away_from(corner) - corner;
        if (std::abs(onwards.norm() - next.size()) > reach_ ||
            std::abs(cross(onwards.normalized(), direction)) <= squareness)
          continue;
        path.push_back(corner);
        if (follow(path, onwards.normalized(), goal, steps)) return true;
        path.pop_back();
      }
    }
    return false;
  }

  [[nodiscard]] static bool is_of_a_kind(const Trace& trace, const Trace& stub) {
    return style_of(trace) == style_of(stub) || trace.mark.kind == LineKind::centre ||
           trace.mark.kind == LineKind::construction;
  }

  [[nodiscard]] std::optional<CuttingLine> between(const CutEnd& a, const CutEnd& b,
                                                   bool straight) const {
    const Arrow& first = *a.arrow;
    const Arrow& last = *b.arrow;
    // Both arrows look to the same side of the line.
    if (&first == &last || a.letter != b.letter || style_of(*a.stub) != style_of(*b.stub) ||
        std::abs(first.length - last.length) > 0.1 * first.length ||
        cross(a.inwards, first.direction) * cross(b.inwards, last.direction) > 0)
      return std::nullopt;
    if (!straight && a.letter.empty() && a.stub->mark.kind == LineKind::visible &&
        !(first.filled && (a.foot - first.tip).norm() > first.length))
      return std::nullopt;  // Two leaders that point at an outline look the same.
    CuttingLine line{a.letter, {a.foot}, {first.direction, last.direction}};
    if (straight) {
      if (a.inwards.dot(b.inwards) > -0.99 || !is_ahead(a.foot, a.inwards, b.foot))
        return std::nullopt;
    } else if (const double sine = cross(a.inwards, b.inwards); std::abs(sine) > squareness) {
      const Vec2 bend = a.foot + cross(b.foot - a.foot, b.inwards) / sine * a.inwards;
      if (!is_ahead(a.foot, a.inwards, bend) || !is_ahead(b.foot, b.inwards, bend))
        return std::nullopt;
      line.path.push_back(bend);
    } else if (std::size_t steps = 0; !follow(line.path, a.inwards, b, steps)) {
      return std::nullopt;
    }
    line.path.push_back(b.foot);
    // The legs of a jog are square to those that face the viewer.
    for (std::size_t k = 1; line.path.size() > 3 && k < line.path.size(); ++k) {
      if (k % 2 == 1 && a.inwards.dot((line.path[k] - line.path[k - 1]).normalized()) < 0.99)
        return std::nullopt;
    }
    // An edge with a leader at each end is no cutting line: that starts in the open.
    for (const CutEnd* end : {&a, &b}) {
      const Vec2& start = end->stub->end_away_from(end->foot + end->stub->size() * end->inwards);
      if (!is_open(start, *end)) return std::nullopt;
    }
    collect(line, a, b);
    return line;
  }

  [[nodiscard]] bool is_open(const Vec2& point, const CutEnd& end) const {
    return !end.letter.empty() || std::ranges::all_of(index_.near(point, reach_), [&](Index i) {
      const Trace* other = lines_[i];
      return std::ranges::count(end.arrow->head, other) +
                     std::ranges::count(end.arrow->shafts, other) >
                 0 ||
             (other->line() != nullptr &&
              std::abs(cross(other->direction(), end.inwards)) <= squareness);
    });
  }

  // An edge may lie along the line too, but it meets other edges at both ends.
  void collect(CuttingLine& line, const CutEnd& a, const CutEnd& b) const {
    for (const CutEnd* end : {&a, &b}) {
      // A thick end may be drawn over the line itself.
      for (const Index i : index_.near(end->foot, reach_)) {
        const auto is_on_stub = [&](const Vec2& point) {
          return distance_to(*end->stub->line(), point) <= reach_;
        };
        if (lines_[i]->mark.layer == end->stub->mark.layer &&
            lines_[i]->size() > end->stub->size() - reach_ &&
            std::ranges::all_of(lines_[i]->path, is_on_stub))
          line.traces.push_back(lines_[i]);
      }
      line.traces.push_back(end->stub);
      line.traces.insert(line.traces.end(), end->arrow->head.begin(), end->arrow->head.end());
      line.traces.insert(line.traces.end(), end->arrow->shafts.begin(), end->arrow->shafts.end());
    }
    for (std::size_t k = 1; k < line.path.size(); ++k) {
      const Straight leg{line.path[k - 1], line.path[k]};
      const auto is_on_leg = [&](const Vec2& point) { return distance_to(leg, point) <= reach_; };
      const auto is_corner = [&](const Vec2& point) {
        return std::min((point - leg.from).norm(), (point - leg.to).norm()) <= reach_;
      };
      for (const Trace* trace : lines_) {
        if (trace->line() == nullptr || !std::ranges::all_of(trace->path, is_on_leg)) continue;
        const auto is_free = [&](const Vec2& end) { return index_.is_free(*trace, end, reach_); };
        if ((is_of_a_kind(*trace, *a.stub) && std::ranges::any_of(trace->path, is_corner)) ||
            (trace->mark.kind == LineKind::visible && std::ranges::any_of(trace->path, is_free)))
          line.traces.push_back(trace);
      }
    }
    wm::detail::sort_unique(line.traces);
  }

  std::span<const Arrow> arrows_;
  const Traces& lines_;
  std::span<const Label> labels_;
  double reach_;
  TraceIndex index_;
  std::set<Style> dimension_styles_;
  std::set<std::string> captions_;
};

}  // namespace

std::vector<CuttingLine> find_cutting_lines(std::span<const Arrow> arrows, const Traces& lines,
                                            std::span<const Label> labels,
                                            const Tolerances& tolerances) {
  if (arrows.size() < 2) return {};
  return CuttingLineFinder(arrows, lines, labels, tolerances).find();
}

}  // namespace wm::io::detail
