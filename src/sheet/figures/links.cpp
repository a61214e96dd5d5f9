#include "sheet/figures/links.hpp"

#include <algorithm>
#include <cmath>

#include "sheet/figures/lettering.hpp"
#include "sheet/figures/spans.hpp"

namespace wm::io::detail::figures {
namespace {

// In heights of the text. A figure stands within the first distance of its line as a rule, and its
// weight falls off over the second.
constexpr double usual_gap = 0.8;
constexpr double gap_spread = 0.9;
// A figure beside its span and not between its ends has this weight, which halves at this distance.
constexpr double beside_weight = 0.7;
constexpr double beside_spread = 8;
// Text runs along its line, or is level. The sine allows for text that was set by hand.
constexpr double text_skew = 0.1;
constexpr double level_weight = 0.7;
constexpr double least_weight = 0.03;
constexpr std::size_t most_links_to_a_figure = 6;
// A terminator is at most so many times larger or smaller than the text.
constexpr double size_mismatch = 4;
// With this many figures well placed as text, the sheet does not draw its figures as strokes.
constexpr std::size_t enough_written = 3;
constexpr double well_placed = 0.35;
// An ordinate's line ends within this many heights of its figure, and its zero stands within that
// many of the same row.
constexpr double ordinate_gap = 1.5;
constexpr double ordinate_row = 8;
constexpr double ordinate_weight = 0.4;
constexpr int ordinate_bends = 2;
constexpr std::size_t most_zeros = 24;

double weight_at(const Figure& figure, const Straight& line) {
  const Vec2& way = figure.label.direction;
  const bool along = std::abs(cross(way, direction_of(line))) < text_skew;
  if (!along && std::abs(way.y()) > text_skew) return 0;
  const double excess =
      std::max(0.0, gap_between(figure.label, line) / figure.text_height - usual_gap);
  return (along ? 1 : level_weight) * std::exp(-excess * excess / (gap_spread * gap_spread));
}

double weight_at(const Figure& figure, const Terminator& terminator) {
  const double ratio = terminator.length / figure.text_height;
  if (ratio > size_mismatch || ratio < 1 / size_mismatch) return 0;
  double weight = 0;
  for (const Straight& line : terminator.path) weight = std::max(weight, weight_at(figure, line));
  return weight;
}

template <class Link>
void add_best(std::vector<Link> found, std::vector<Link>& to) {
  std::erase_if(found, [](const Link& link) { return link.weight < least_weight; });
  std::ranges::stable_sort(found, std::greater{}, &Link::weight);
  found.resize(std::min(found.size(), most_links_to_a_figure));
  to.insert(to.end(), found.begin(), found.end());
}

void link_to_ink(std::size_t number, const std::vector<Terminator>& terminators,
                 const std::vector<Span>& spans, Links& links) {
  const Figure& figure = links.figures[number];
  std::vector<double> weights;
  std::vector<LeaderLink> leaders;
  weights.reserve(terminators.size());
  for (const Terminator& terminator : terminators) {
    weights.push_back(weight_at(figure, terminator));
    leaders.push_back({number, terminator.tip, weights.back()});
  }
  add_best(std::move(leaders), links.leaders);
  std::vector<SpanLink> found;
  for (const Span& span : spans) {
    const double by_path = std::max(weights[span.first], weights[span.second]);
    if (by_path < least_weight) continue;
    const Straight line{terminators[span.first].tip, terminators[span.second].tip};
    const double at = direction_of(line).dot(middle_of(figure.label) - line.from);
    const double beyond = std::max(-at, at - length_of(line)) / figure.text_height;
    const double place = beyond <= 0 ? 1 : beside_weight / (1 + beyond / beside_spread);
    const auto is_reverse = [&](const SpanLink& link) {
      return link.span.from == line.to && link.span.to == line.from;
    };
    if (std::ranges::none_of(found, is_reverse))
      found.push_back({number, line, span.weight * by_path * place});
  }
  add_best(std::move(found), links.spans);
}

// The last stretch of the line that leads from an ordinate's figure to the part, maybe with a jog.
std::optional<Straight> ordinate_line(const Figure& figure, const Ink& ink) {
  const Label& label = figure.label;
  const double height = figure.text_height;
  std::optional<Straight> line;
  double nearest = height / 2;
  for (const Ink::Segment* segment :
       ink.near(middle_of(label), label.width / 2 + ordinate_gap * height)) {
    Straight away = segment->line;
    if (gap_between(label, away.to) < gap_between(label, away.from)) std::swap(away.from, away.to);
    const double aside = std::abs(in_frame_of(label, away.from).y() - label.height / 2);
    if (segment->filled || aside >= nearest ||
        gap_between(label, away.from) > ordinate_gap * height ||
        std::abs(cross(label.direction, direction_of(away))) > text_skew)
      continue;
    line = away;
    nearest = aside;
  }
  std::optional<Straight> next = line;
  for (int bend = 0; next && bend < ordinate_bends; ++bend) {
    next = leading_on(*next, ink, height / 20);
    if (next && direction_of(*next).dot(direction_of(*line)) > 1 - text_skew * text_skew)
      line = next;
  }
  return line;
}

void link_ordinates(const Ink& ink, Links& links) {
  const auto is_plain = [](const Figure& figure) {
    return figure.callout.size && figure.callout.quantity == Quantity::length &&
           !figure.callout.doubtful;
  };
  std::vector<std::pair<const Figure*, Straight>> zeros;
  for (const Figure& figure : links.figures) {
    if (!is_plain(figure) || figure.callout.size->value != 0 || zeros.size() == most_zeros)
      continue;
    if (const auto line = ordinate_line(figure, ink)) zeros.emplace_back(&figure, *line);
  }
  for (std::size_t i = 0; i < links.figures.size() && !zeros.empty(); ++i) {
    const Figure& figure = links.figures[i];
    const auto line = is_plain(figure) ? ordinate_line(figure, ink) : std::nullopt;
    if (!line) continue;
    for (const auto& [zero, origin] : zeros) {
      const Vec2 way = direction_of(origin);
      if (way.dot(direction_of(*line)) < 1 - text_skew * text_skew ||
          std::abs(way.dot(middle_of(figure.label) - middle_of(zero->label))) >
              ordinate_row * figure.text_height)
        continue;
      const Vec2 across = cross(way, line->to - origin.to) * left_of(way);
      if (!across.isZero(0))
        links.spans.push_back({i, {line->to - across, line->to}, ordinate_weight});
    }
  }
}

Links links_from_ink(const std::vector<Label>& labels, const Ink& ink,
                     const std::vector<Terminator>& terminators, const Budget& budget) {
  Links links{labels, figures_among(labels)};
  const std::vector<Span> spans = find_spans(terminators);
  for (std::size_t i = 0; i < links.figures.size(); ++i) {
    budget.check();
    link_to_ink(i, terminators, spans, links);
  }
  link_ordinates(ink, links);
  return links;
}

std::size_t count_well_placed(const Links& links) {
  std::vector<std::size_t> placed;
  for (const SpanLink& link : links.spans) {
    if (link.weight > well_placed) placed.push_back(link.figure);
  }
  wm::detail::sort_unique(placed);
  return placed.size();
}

void add_dimension(const DimensionMark& dimension, Links& links) {
  std::optional<Callout> callout = parse_callout(dimension.label.text);
  if (!callout || !(dimension.to - dimension.from).allFinite()) return;
  const std::size_t number = links.figures.size();
  if (dimension.kind == DimensionKind::length) {
    const Vec2 way = dimension.direction.normalized();
    const Vec2 step = way.dot(dimension.to - dimension.from) * way;
    if (!(step.norm() > 0)) return;
    links.spans.push_back({number, {dimension.from, dimension.from + step}});
  } else {
    if (callout->quantity == Quantity::length)
      callout->quantity =
          dimension.kind == DimensionKind::radius ? Quantity::radius : Quantity::diameter;
    links.leaders.push_back({number, dimension.to});
  }
  links.figures.push_back({dimension.label, *callout, dimension.label.height});
}

}  // namespace

Links link_figures(const Sheet& sheet, const Ink& ink, const Budget& budget) {
  std::vector<Label> labels = legible(sheet.labels);
  const std::vector<Terminator> terminators = find_terminators(ink, budget);
  std::optional<Lettering> lettering;
  if (!terminators.empty() || !sheet.paper.isEmpty())
    lettering.emplace(ink, budget).add_signs(labels);
  Links links = links_from_ink(labels, ink, terminators, budget);
  if (lettering && sheet.dimensions.empty() && count_well_placed(links) < enough_written) {
    std::ranges::move(lettering->read_words(terminators), std::back_inserter(labels));
    links = links_from_ink(legible(labels), ink, terminators, budget);
  }
  for (const DimensionMark& dimension : sheet.dimensions) add_dimension(dimension, links);
  return links;
}

}  // namespace wm::io::detail::figures
