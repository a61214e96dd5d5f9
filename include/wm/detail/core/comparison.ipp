#pragma once

#include "wm/detail/core/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/curve_parts.hpp"
#include "wm/detail/core/hatch_comparison.hpp"
#include "wm/detail/core/line_set.hpp"
#include "wm/detail/core/view_graph.hpp"

namespace wm::detail::projecting {

// What the other side has at a point of a line.
enum class Finding { agreement, nothing, visible_line, hidden_line };

// A part of one line, between two of its shares, along which the other side disagrees in one way.
struct Disagreement {
  Index owner = 0;
  double from = 0;
  double to = 0;
  Finding finding = Finding::agreement;
  double length = 0;
};

// Follows the lines of each side in turn, and looks for the other side's near them. Between two
// ends of those, a line has its counterpart throughout or not at all, so a few samples settle it.
class LineComparison {
public:
  LineComparison(const LineSet& drawn, const LineSet& projected, const Allowances& allowances,
                 double least_for_missing)
      : drawn_(drawn),
        projected_(projected),
        allowances_(allowances),
        least_for_missing_(least_for_missing) {}

  void follow(const Element& element, bool is_drawn, std::vector<Disagreement>& found) const {
    if (is_carried(element, is_drawn)) return;
    std::vector<double> cuts{0, 1};
    for (const LineSet* lines : {&drawn_, &projected_}) {
      lines->near(element.box(), element.allowance, [&](const Element& other) {
        const double margin = std::max(element.allowance, other.allowance);
        const auto cut_at = [&](const Vec2& end) {
          if (element.distance(end) <= margin) cuts.push_back(element.share_of(end));
        };
        if (other.first == 0) cut_at(other.from);
        if (other.last == 1) cut_at(other.to);
      });
    }
    sort_unique(cuts);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      sample(element, is_drawn, {cuts[i - 1], cuts[i]}, most_halvings, found);
    }
  }

  // A rough curve ends only roughly, and lines run on to it or stop short of it. CAD programs also
  // leave out the shortest pieces of a curve.
  [[nodiscard]] bool is_negligible(const Disagreement& part, const PlaneCurve& shape,
                                   bool is_drawn) const {
    if (part.finding != Finding::nothing) return part.length <= allowances_.shortest_type;
    if (part.length <= allowances_.shortest) return true;
    if (part.length > Tolerances::longest_gap * allowances_.rough ||
        allowances_.rough == allowances_.exact)
      return false;
    const auto has_near = [&](const LineSet& lines, double share, double least_allowance) {
      const Vec2 point = point_on_curve(shape, std::lerp(part.from, part.to, share));
      return lines.any_near(point, allowances_.rough, [&](const Element& other) {
        return other.allowance >= least_allowance &&
               other.distance(point) <= std::max(other.allowance, allowances_.rough);
      });
    };
    const LineSet& others = is_drawn ? projected_ : drawn_;
    return has_near(drawn_, 0, allowances_.rough) || has_near(drawn_, 1, allowances_.rough) ||
           (has_near(others, 0, 0) && has_near(others, 1, 0) &&
            ((allowances_.chords && !is_drawn) || has_near(others, 0.5, 0)));
  }

private:
  // How often a part whose samples differ is halved to find where the change is.
  static constexpr int most_halvings = 10;

  // The usual case: one line of the other side has all of it.
  [[nodiscard]] bool is_carried(const Element& element, bool is_drawn) const {
    const LineSet& others = is_drawn ? projected_ : drawn_;
    return others.any_near(element.at(0.5), element.allowance, [&](const Element& other) {
      return (!is_drawn || are_alike(element, other)) &&
             other.carries(element, std::max(element.allowance, other.allowance));
    });
  }

  [[nodiscard]] static bool are_alike(const Element& a, const Element& b) {
    return a.visibility == b.visibility || a.visibility == Visibility::unstated ||
           b.visibility == Visibility::unstated;
  }

  [[nodiscard]] double allowance_between(const Element& drawn, const Element& projected) const {
    const double own = std::max(drawn.allowance, projected.allowance);
    if (!allowances_.chords || own >= allowances_.rough) return own;
    if (projected.arc && !drawn.arc) {
      const auto gap = [&](double share) {
        return std::abs((drawn.at(share) - projected.arc->centre).norm() - projected.arc->radius);
      };
      if (std::max(gap(0), gap(1)) <= own && gap(0.5) <= drawn.length() / 10) {
        return allowances_.rough;
      }
    }
    return std::max(own, allowances_.beside);
  }

  [[nodiscard]] Finding judge_projected(const Element& element, const Vec2& point) const {
    const double margin = std::max({element.allowance, allowances_.rough, least_for_missing_});
    // A CAD program draws only one of two lines that nearly coincide.
    const double least =
        std::max(least_for_missing_, allowances_.chords ? allowances_.rough / 16 : 0);
    const bool drawn = drawn_.any_near(point, margin, [&](const Element& other) {
      return other.distance(point) <= std::max(allowance_between(other, element), least);
    });
    return drawn ? Finding::agreement : Finding::nothing;
  }

  // Where lines lie closer together than a rough curve is known, either may be the one drawn.
  [[nodiscard]] Finding judge_drawn(const Element& element, const Vec2& point) const {
    const double margin = std::max(element.allowance, allowances_.rough);
    Finding finding = Finding::nothing;
    bool alike = false;
    projected_.near(Box3(lift(point)), margin, [&](const Element& other) {
      const double distance = other.distance(point);
      alike = alike || (are_alike(element, other) && distance <= std::max(margin, other.allowance));
      if (finding == Finding::visible_line || distance > allowance_between(element, other)) return;
      finding =
          other.visibility == Visibility::visible ? Finding::visible_line : Finding::hidden_line;
    });
    if (alike && finding != Finding::nothing) return Finding::agreement;
    // A line that lies under one of an earlier kind does not count.
    const bool overdrawn = drawn_.any_near(point, margin, [&](const Element& other) {
      const double reach = finding == Finding::nothing ? allowances_.exact : margin;
      return other.visibility < element.visibility &&
             other.distance(point) <= std::max(reach, other.allowance);
    });
    return overdrawn ? Finding::agreement : finding;
  }

  void sample(const Element& element, bool is_drawn, const std::array<double, 2>& range,
              int halvings, std::vector<Disagreement>& found) const {
    const auto at = [&](double share) { return std::lerp(range[0], range[1], share); };
    const auto judge = [&](double share) {
      const Vec2 point = element.at(at(share));
      return is_drawn ? judge_drawn(element, point) : judge_projected(element, point);
    };
    const double length = (range[1] - range[0]) * element.length();
    if (length <= allowances_.exact / 100) return;
    // Not the middle, where symmetric parts have coincidences.
    const Finding finding = judge(0.4371);
    if (halvings > 0 && length > allowances_.shortest &&
        (judge(0.093) != finding || judge(0.889) != finding)) {
      sample(element, is_drawn, {range[0], at(0.5)}, halvings - 1, found);
      sample(element, is_drawn, {at(0.5), range[1]}, halvings - 1, found);
      return;
    }
    if (finding == Finding::agreement) return;
    const double from = std::lerp(element.first, element.last, range[0]);
    const double to = std::lerp(element.first, element.last, range[1]);
    // A line that only crosses does not interrupt a disagreement.
    const double bridge =
        2 * allowances_.shortest / element.length() * (element.last - element.first);
    if (!found.empty() && found.back().owner == element.owner && found.back().finding == finding &&
        from - found.back().to <= bridge) {
      found.back().to = to;
      found.back().length += length;
    } else {
      found.push_back({element.owner, from, to, finding, length});
    }
  }

  const LineSet& drawn_;
  const LineSet& projected_;
  const Allowances& allowances_;
  double least_for_missing_;
};

inline Mismatch mismatch_along(const PlaneCurve& shape, std::optional<Visibility> drawn,
                               std::optional<Visibility> projected) {
  return {0, point_on_curve(shape, 0), point_on_curve(shape, 1), drawn, projected, shape};
}

// Splitting or doubling a drawn line must not multiply its differences.
inline std::vector<Difference> without_repeats(const std::vector<Difference>& differences,
                                               double reach) {
  using Kind = std::tuple<std::optional<Visibility>, std::optional<Visibility>, std::string>;
  std::map<Kind, std::size_t> places;
  std::vector<std::vector<const Difference*>> groups;
  for (const Difference& difference : differences) {
    const Kind kind{difference.mismatch.drawn, difference.mismatch.projected, difference.source};
    const auto [place, is_new] = places.try_emplace(kind, groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(&difference);
  }
  std::vector<Difference> result;
  for (const std::vector<const Difference*>& group : groups) {
    const auto& [model, source] = *group.front();
    std::vector<Line> lines;
    std::vector<std::array<Vec2, 2>> curves;  // The middle of each, and that of its chord.
    for (const Difference* difference : group) {
      const Mismatch& mismatch = difference->mismatch;
      if (std::holds_alternative<Straight>(mismatch.shape)) {
        lines.push_back({mismatch.from, mismatch.to});
        continue;
      }
      const std::array<Vec2, 2> key{point_on_curve(mismatch.shape, 0.5),
                                    (mismatch.from + mismatch.to) / 2};
      const auto is_same = [&](const std::array<Vec2, 2>& other) {
        return (other[0] - key[0]).norm() + (other[1] - key[1]).norm() <= reach;
      };
      if (model.drawn && std::ranges::any_of(curves, is_same)) continue;
      curves.push_back(key);
      result.push_back(*difference);
    }
    const CleanView graph = split_lines(lines, reach / 2);
    for (const Stroke& stroke : graph.strokes) {
      const Straight line{stroke_start(graph, stroke), stroke_end(graph, stroke)};
      result.push_back({mismatch_along(line, model.drawn, model.projected), source});
    }
  }
  return result;
}

inline std::vector<DrawnLine> lines_that_count(const View& view, const Allowances& allowances) {
  std::vector<DrawnLine> lines = drawn_lines(view, allowances);
  const std::optional<Zone> extent = extent_of(view);
  if (!extent) return lines;
  std::vector<DrawnLine> parts;
  for (const DrawnLine& line : lines) {
    for (PlaneCurve& part : parts_within(line.shape, *extent, allowances.exact)) {
      parts.push_back({std::move(part), line.visibility, line.source, line.allowance});
    }
  }
  return parts;
}

inline Visibility type_of(const DrawnLine& line) {
  return line.visibility;
}

inline Visibility type_of(const EdgeImage& image) {
  return image.misjudged ? Visibility::unstated : image.visibility;
}

// Fences are on both sides, with no owner and of no particular type, so anything on them agrees.
template <class Lines, class Allowance>
LineSet line_set_of(const Lines& lines, const Allowance& allowance_of, const Outline& fences,
                    double fence_allowance) {
  std::vector<Element> elements;
  elements.reserve(lines.size() + fences.size());
  for (Index i = 0; i < lines.size(); ++i) {
    add_elements(lines[i].shape, i, type_of(lines[i]), allowance_of(lines[i]), elements);
  }
  for (const PlaneCurve& fence : fences) {
    add_elements(fence, no_index, Visibility::unstated, fence_allowance, elements);
  }
  return LineSet(std::move(elements));
}

inline LineSet line_set_of(const std::vector<EdgeImage>& images, const Outline& fences,
                           const Allowances& allowances) {
  const auto allowance_of = [&](const EdgeImage& image) {
    return image.rough ? allowances.rough : allowances.exact;
  };
  return line_set_of(images, allowance_of, fences, allowances.rough);
}

// The parts of the images with one need that are not drawn.
inline std::vector<Disagreement> undrawn_parts(const std::vector<EdgeImage>& images, Need need,
                                               const LineComparison& comparison,
                                               const LineSet& projected, const Budget& budget) {
  std::vector<Disagreement> found;
  for (const Element& element : projected.elements()) {
    if (element.owner == no_index || images[element.owner].need != need) continue;
    if (element.first == 0) budget.check();
    comparison.follow(element, false, found);
  }
  std::erase_if(found, [&](const Disagreement& part) {
    return comparison.is_negligible(part, images[part.owner].shape, false);
  });
  return found;
}

inline std::vector<Difference> wrongly_drawn(const std::vector<DrawnLine>& lines,
                                             const LineComparison& comparison, const LineSet& drawn,
                                             const Budget& budget) {
  std::vector<Disagreement> found;
  for (const Element& element : drawn.elements()) {
    if (element.owner == no_index) continue;
    if (element.first == 0) budget.check();
    comparison.follow(element, true, found);
  }
  std::vector<Difference> differences;
  for (const Disagreement& part : found) {
    const DrawnLine& line = lines[part.owner];
    if (comparison.is_negligible(part, line.shape, true)) continue;
    std::optional<Visibility> given;
    if (part.finding == Finding::visible_line) given = Visibility::visible;
    if (part.finding == Finding::hidden_line) given = Visibility::hidden;
    const PlaneCurve shape = part_of_curve(line.shape, part.from, part.to);
    differences.push_back({mismatch_along(shape, line.visibility, given), *line.source});
  }
  return differences;
}

WM_INLINE std::vector<Difference> compare(Appearance solid, const View& view,
                                          const Allowances& allowances, const Budget& budget) {
  const std::vector<DrawnLine> lines = lines_that_count(view, allowances);
  const Outline fences = fences_of(view);
  const LineSet drawn = line_set_of(
      lines, [](const DrawnLine& line) { return line.allowance; }, fences, allowances.rough);
  std::vector<EdgeImage>& images = solid.lines;
  LineSet projected = line_set_of(images, fences, allowances);
  const bool omits = view.hidden_lines == HiddenLines::omitted;
  const LineComparison comparison(drawn, projected, allowances, omits ? allowances.doubt : 0);

  std::set<Index> broken_seams;
  for (const Disagreement& part :
       undrawn_parts(images, Need::seam, comparison, projected, budget)) {
    broken_seams.insert(images[part.owner].seam);
  }
  if (!broken_seams.empty()) {
    std::erase_if(images,
                  [&](const EdgeImage& image) { return broken_seams.contains(image.seam); });
    projected = line_set_of(images, fences, allowances);
  }

  std::vector<Difference> differences = wrongly_drawn(lines, comparison, drawn, budget);
  for (const Disagreement& part :
       undrawn_parts(images, Need::required, comparison, projected, budget)) {
    const EdgeImage& image = images[part.owner];
    const PlaneCurve shape = part_of_curve(image.shape, part.from, part.to);
    differences.push_back({mismatch_along(shape, std::nullopt, image.visibility)});
  }
  differences = without_repeats(differences, allowances.exact);
  for (Mismatch& mismatch : compare_hatching(solid, view, allowances.hatch, budget)) {
    differences.push_back({std::move(mismatch)});
  }
  return differences;
}

}  // namespace wm::detail::projecting
