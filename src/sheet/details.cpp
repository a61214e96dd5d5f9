#include "sheet/details.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sheet/alignment.hpp"
#include "sheet/captions.hpp"
#include "sheet/stretches.hpp"

namespace wm::io::detail {
namespace {

// Of the length of its straight lines: what the view must have too.
constexpr double least_in_common = 0.5;
// Likewise: places that differ by less fit equally well.
constexpr double tie = 0.01;
// How far from its letter the place may be: in heights of the letter, beyond the detail's own size.
constexpr double farthest_letter = 6;
// Of the detail's size: a circle or a free curve that is its border.
constexpr double least_border = 0.5;
constexpr std::size_t most_detail_lines = 200;

double length_of(std::span<const Line> lines) {
  double length = 0;
  for (const Line& line : lines) length += (line.to - line.from).norm();
  return length;
}

bool is_border(const Trace& trace, const Box2& box) {
  const auto* curve = std::get_if<CurveShape>(&trace.mark.shape);
  return curve != nullptr && trace.size() > least_border * box.diagonal().norm() &&
         (std::holds_alternative<Spline>(*curve) || trace.ends().empty());
}

View lines_of(const Traces& traces, const Eigen::Affine2d& map) {
  const Box2 box = box_of(traces);
  View view;
  for (const Trace* trace : traces) {
    if (!is_border(*trace, box))
      append(mapped(trace->mark.shape, map), visibility_of(trace->mark.kind), trace->mark.source,
             view.lines, view.curves);
  }
  return view;
}

// Where the longest lines cross, or would if they were longer: a corner may be what differs.
std::vector<Vec2> crossings_of(std::vector<Line> lines, double reach) {
  constexpr std::size_t most_crossed = 6;
  std::ranges::stable_sort(lines, std::greater{},
                           [](const Line& line) { return (line.to - line.from).norm(); });
  lines.resize(std::min(lines.size(), most_crossed));
  std::vector<Vec2> points;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Vec2 along = (lines[i].to - lines[i].from).normalized();
    for (const Line& other : std::span(lines).first(i)) {
      const double a = cross(along, other.from - lines[i].from);
      const double b = cross(along, other.to - lines[i].from);
      if (std::abs(a - b) > reach)
        points.emplace_back(other.from + a / (a - b) * (other.to - other.from));
    }
  }
  return points;
}

struct Caption {
  const Label* letter = nullptr;  // The one on the view.
  double enlargement = 1;
};

// The `5:1` in a text, as 5.
std::optional<double> ratio_in(std::string_view text) {
  constexpr std::string_view digits = "0123456789. ";
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::string_view before = text.substr(0, colon);
  before.remove_prefix(before.find_last_not_of(digits) + 1);
  const std::string_view after = text.substr(colon + 1);
  const auto drawn = parse_number(trim(before));
  const auto meant = parse_number(trim(after.substr(0, after.find_first_not_of(digits))));
  return drawn > 0 && meant > 0 ? std::optional(*drawn / *meant) : std::nullopt;
}

// Nothing unless the sheet gives both: one corner fits a detail at any scale.
std::optional<Caption> caption_of(const Box2& box, const SortedSheet& sheet) {
  const auto nearest = [&](const auto& suits) {
    const Label* found = nullptr;
    for (const Label& label : sheet.labels) {
      if (suits(label) && (found == nullptr ||
                           box.exteriorDistance(label.point) < box.exteriorDistance(found->point)))
        found = &label;
    }
    return found;
  };
  const Label* title = nearest([](const Label& label) { return is_caption_of_detail(label.text); });
  if (title == nullptr) return std::nullopt;
  const Label* scale = nearest([&](const Label& label) {
    return (label.point - title->point).norm() <= farthest_letter * title->height &&
           ratio_in(label.text);
  });
  const Label* letter = nearest([&](const Label& label) {
    return is_view_letter(label.text) && matches("* " + label.text + " *", " " + title->text + " ");
  });
  if (scale == nullptr || letter == nullptr) return std::nullopt;
  return Caption{letter, *ratio_in(scale->text)};
}

struct Place {
  std::size_t view = 0;
  Eigen::Affine2d map;     // From the sheet to that view.
  double in_common = 0;    // As a share.
  double from_letter = 0;  // Breaks ties.
};

// Lines that keep their directions fit where the crossing of two falls on a corner of the view.
void try_corners(const Traces& traces, const Caption& caption, std::size_t number,
                 const Reading& reading, double reach, std::optional<Place>& best) {
  const Eigen::Affine2d to_view = reading.placements[number].inverse();
  const Eigen::Affine2d shrink(to_view.linear() / caption.enlargement);
  const std::vector<Line> lines = lines_of(traces, shrink).lines;
  const Vec2 letter = to_view * caption.letter->point;
  const double range = box_of(traces).diagonal().norm() / caption.enlargement +
                       farthest_letter * caption.letter->height;
  std::vector<Line> near = reading.drawing.views[number].lines;
  std::erase_if(near, [&](const Line& line) {
    return distance_to(Straight{line.from, line.to}, letter) > range;
  });
  if (near.size() > most_detail_lines) return;
  std::vector<Vec2> corners;
  for (const Line& line : near) corners.insert(corners.end(), {line.from, line.to});
  std::erase_if(corners, [&](const Vec2& corner) { return (corner - letter).norm() > range; });
  for (const Vec2& own : crossings_of(lines, reach)) {
    for (const Vec2& corner : corners) {
      std::vector<Line> moved = lines;
      for (Line& line : moved) line = {line.from + corner - own, line.to + corner - own};
      const double in_common = 1 - length_of(uncovered(moved, near, reach)) / length_of(moved);
      const double gain = in_common - (best ? best->in_common : least_in_common);
      const double from_letter = (corner - letter).norm();
      if (gain > tie || (best && gain > -tie && from_letter < best->from_letter - reach))
        best = {number, Eigen::Translation2d(corner - own) * shrink, in_common, from_letter};
    }
  }
}

}  // namespace

bool draw_in_detail(const Traces& traces, const SortedSheet& sheet, Reading& reading) {
  const double reach = sheet.tolerances.reach;
  const std::optional<Caption> caption = caption_of(box_of(traces), sheet);
  if (!caption || traces.size() > most_detail_lines) return false;
  std::optional<Place> best;
  for (std::size_t i = 0; i < reading.placements.size(); ++i)
    try_corners(traces, *caption, i, reading, reach, best);
  if (!best) return false;

  View& view = reading.drawing.views[best->view];
  View detail = lines_of(traces, best->map);
  std::erase_if(detail.curves, [&](const Curve& curve) {
    return std::ranges::any_of(view.curves, [&](const Curve& known) {
      return distance_to(Shape(known.shape), point_at(curve.shape, 0.5)) <= reach;
    });
  });
  const std::vector<Line> added = uncovered(detail.lines, view.lines, reach);
  if (added.empty() && detail.curves.empty()) return false;

  // What the view has within the detail, and the detail has not, is replaced.
  const Box2 extent = grown(bounds(detail), reach);
  std::vector<Line> replaced = uncovered(view.lines, detail.lines, reach);
  std::erase_if(replaced, [&](const Line& line) {
    return !extent.contains(line.from) || !extent.contains(line.to);
  });
  view.lines = uncovered(view.lines, replaced, reach / 2);
  view.lines.insert(view.lines.end(), added.begin(), added.end());
  view.curves.insert(view.curves.end(), detail.curves.begin(), detail.curves.end());
  reading.notes.push_back("Detail " + caption->letter->text + " was drawn into the " + view.name +
                          " view.");
  return true;
}

}  // namespace wm::io::detail
