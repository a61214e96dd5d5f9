#include "sheet/figures/labels.hpp"

#include <algorithm>
#include <utility>

#include "base/lettering.hpp"
#include "base/marks.hpp"

namespace wm::io::detail::figures {
namespace {

// Lengths are in heights of the text.
constexpr double widest_space = 2.2;    // Within a line of a note.
constexpr double baseline_error = 0.4;  // Signs come from other fonts.
constexpr double widest_leading = 1.3;  // Between the lines of a note; its leader may run there.
constexpr double size_ratio = 1.3;      // Tolerances are set smaller than this.
constexpr double same_reading_direction = 0.995;  // A cosine.
// Of a size: the most by which its two limits differ.
constexpr double widest_limits = 0.03;
// Labels are compared in pairs. No sheet of one part has more that could be figures.
constexpr std::size_t most_labels = 3000;

bool are_set_alike(const Label& a, const Label& b) {
  return a.direction.dot(b.direction) > same_reading_direction &&
         std::max(a.height, b.height) < size_ratio * std::min(a.height, b.height);
}

// `20 20` is two figures of a chain.
void add_parted(const Label& label, std::vector<Label>& to) {
  const std::vector<Token> tokens = tokens_of(label.text);
  const auto is_size = [](const Token& token) { return token.sign == Sign::number; };
  if (tokens.size() < 2 || !std::ranges::all_of(tokens, is_size) ||
      std::ranges::count(label.text, ' ') + 1 != std::ssize(tokens)) {
    to.push_back(label);
    return;
  }
  const double letter = label.width / static_cast<double>(label.text.size());
  Vec2 point = label.point;
  for (const Token& token : tokens) {
    const double width = letter * static_cast<double>(token.text.size());
    to.push_back({point, label.height, token.text, label.direction, width});
    point += (width + letter) * label.direction;
  }
}

// Whether a text goes on in the next, and the two are not figures that stand side by side.
bool runs_on(const Label& left, const Label& right) {
  const std::vector<Token> before = tokens_of(left.text);
  const std::vector<Token> after = tokens_of(right.text);
  if (before.empty() || after.empty()) return false;
  const auto is_one_of = [](const Token& token, std::initializer_list<Sign> signs) {
    return std::ranges::count(signs, token.sign) > 0;
  };
  using enum Sign;
  return is_one_of(before.back(), {times, diameter, depth, counterbore, countersink}) ||
         is_one_of(after.front(), {times, depth, counterbore, countersink, through, degree}) ||
         (before.size() == 1 && is_among(before[0].text, "r m") && after[0].sign == number) ||
         (after[0].sign == diameter && (after.size() == 1 || before.back().sign == through));
}

void join_along_lines(std::vector<Label>& labels) {
  for (Label& left : labels) {
    while (!left.text.empty()) {
      Label* next = nullptr;
      double nearest = widest_space * left.height;
      for (Label& right : labels) {
        if (&right == &left || right.text.empty() || !are_set_alike(left, right)) continue;
        const Vec2 offset = in_frame_of(left, right.point);
        const double gap = offset.x() - left.width;
        if (std::abs(offset.y()) > baseline_error * left.height || gap >= nearest ||
            offset.x() < left.width / 2 || gap < -left.height)
          continue;
        next = &right;
        nearest = gap;
      }
      if (next == nullptr || !runs_on(left, *next)) break;
      left.text.append(" ").append(std::exchange(next->text, ""));
      left.width += nearest + next->width;
    }
  }
}

bool stands_below(const Figure& upper, const Figure& lower) {
  if (upper.label.direction.dot(lower.label.direction) < same_reading_direction) return false;
  const Vec2 offset = in_frame_of(upper.label, lower.label.point);
  const double gap = -offset.y() - lower.label.height;
  return gap > -baseline_error * upper.text_height && gap < widest_leading * upper.text_height &&
         offset.x() < upper.label.width && offset.x() + lower.label.width > 0;
}

// Returns whether the two lines are one figure, which `upper` then is.
bool join_lines(Figure& upper, const Figure& lower) {
  const Callout& a = upper.callout;
  const Callout& b = lower.callout;
  const std::string text = upper.label.text + " " + lower.label.text;
  if (a.is_hole_note() || b.is_hole_note()) {
    const auto whole = parse_callout(text);
    if (!whole || (a.size && b.size && !whole->counterbore && !whole->countersink) ||
        (a.thread && b.thread) || a.quantity != b.quantity)
      return false;
    upper.callout = *whole;
  } else {
    if (!a.size || !b.size || a.size->step != b.size->step || a.size->step == 1) return false;
    const double apart = std::abs(a.size->value - b.size->value);
    if (apart == 0 || apart > widest_limits * a.size->value) return false;
    upper.callout.size = {(a.size->value + b.size->value) / 2, apart + a.size->step};
  }
  Label& label = upper.label;
  Box2 box(Vec2::Zero(), Vec2(label.width, label.height));
  for (const Vec2& corner : corners_of(lower.label)) box.extend(in_frame_of(label, corner));
  label = {label.point + box.min().x() * label.direction + box.min().y() * left_of(label.direction),
           box.sizes().y(), text, label.direction, box.sizes().x()};
  return true;
}

}  // namespace

Vec2 in_frame_of(const Label& label, const Vec2& point) {
  return {label.direction.dot(point - label.point), cross(label.direction, point - label.point)};
}

Vec2 middle_of(const Label& label) {
  return label.point +
         (label.width * label.direction + label.height * left_of(label.direction)) / 2;
}

std::array<Vec2, 4> corners_of(const Label& label) {
  const Vec2 along = label.width * label.direction;
  const Vec2 up = label.height * left_of(label.direction);
  return {label.point, label.point + along, label.point + along + up, label.point + up};
}

double gap_between(const Label& label, const Vec2& point) {
  return Box2(Vec2::Zero(), Vec2(label.width, label.height))
      .exteriorDistance(in_frame_of(label, point));
}

double gap_between(const Label& label, const Straight& line) {
  double gap = std::min(gap_between(label, line.from), gap_between(label, line.to));
  const std::array<Vec2, 4> corners = corners_of(label);
  for (const Vec2& corner : corners) gap = std::min(gap, distance_to(line, corner));
  // A line that runs through the box crosses a diagonal.
  const auto parts = [](const Vec2& from, const Vec2& to, const Vec2& a, const Vec2& b) {
    return cross(to - from, a - from) * cross(to - from, b - from) < 0;
  };
  for (const std::size_t i : {0U, 1U}) {
    if (parts(line.from, line.to, corners[i], corners[i + 2]) &&
        parts(corners[i], corners[i + 2], line.from, line.to))
      return 0;
  }
  return gap;
}

double gap_between(const Label& label, const Label& other) {
  Box2 box;
  for (const Vec2& corner : corners_of(other)) box.extend(in_frame_of(label, corner));
  return box.exteriorDistance(Box2(Vec2::Zero(), Vec2(label.width, label.height)));
}

std::vector<Label> legible(const std::vector<Label>& labels) {
  std::vector<Label> kept;
  for (const Label& label : labels) {
    if (kept.size() == most_labels) break;
    if (label.text.empty() || !(label.height > 0) || !(label.direction.norm() > 0) ||
        !middle_of(label).allFinite())
      continue;
    // Some programs print a text several times over.
    const auto is_twin = [&](const Label& other) {
      return other.text == label.text &&
             (other.point - label.point).norm() < baseline_error * label.height;
    };
    if (std::ranges::any_of(kept, is_twin)) continue;
    Label& copy = kept.emplace_back(label);
    copy.direction.normalize();
    if (!(copy.width > 0)) copy.width = estimated_width(copy.text, copy.height);
  }
  return kept;
}

std::vector<Figure> figures_among(std::vector<Label> labels) {
  join_along_lines(labels);
  std::vector<Label> parted;
  for (const Label& label : labels) add_parted(label, parted);
  parted.resize(std::min(parted.size(), most_labels));
  std::vector<Figure> found;
  for (const Label& label : parted) {
    if (const auto callout = parse_callout(label.text))
      found.push_back({label, *callout, label.height});
  }
  // From the top down, so that a note gathers its lines in their order.
  std::ranges::stable_sort(found, std::greater{}, [](const Figure& figure) {
    return cross(figure.label.direction, figure.label.point);
  });
  for (Figure& upper : found) {
    for (Figure& lower : found) {
      if (&lower != &upper && !upper.label.text.empty() && !lower.label.text.empty() &&
          stands_below(upper, lower) && join_lines(upper, lower))
        lower.label.text.clear();
    }
  }
  std::erase_if(found, [](const Figure& figure) { return figure.label.text.empty(); });
  return found;
}

}  // namespace wm::io::detail::figures
