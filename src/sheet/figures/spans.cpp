#include "sheet/figures/spans.hpp"

#include <algorithm>
#include <numbers>

namespace wm::io::detail::figures {
namespace {

// Of the sheet's size. The standards ask for about 3 mm.
constexpr double shortest_head = 0.0012;
constexpr double longest_head = 0.05;
// Radians between the barbs. The standards allow 15 to 90 degrees, and programs go down to 10.
constexpr double sharpest_head = 0.14;
constexpr double bluntest_head = 1.62;
// Of a terminator's length: how exactly it is drawn.
constexpr double drawing_error = 0.05;
// Sines: between a head and its line, and between two pieces of one line.
constexpr double head_skew = 0.07;
constexpr double line_skew = 0.004;
// The cosine between an oblique stroke and its line is that of 45 degrees, within this.
constexpr double stroke_error = 0.06;
constexpr int most_pieces_to_a_line = 20;
constexpr int most_bends = 2;
// Terminators are compared in pairs. No sheet of one part has more.
constexpr std::size_t most_terminators = 3000;
// The weights of pairs: with heads that point at each other, and that point the same way, as where
// the dimensions of a chain share one.
constexpr double facing_weight = 0.9;
constexpr double following_weight = 0.3;

class TerminatorFinder {
public:
  TerminatorFinder(const Ink& ink, const Budget& budget) : ink_(ink), budget_(budget) {}

  std::vector<Terminator> find() {
    for (const Ink::Segment& segment : ink_.segments()) {
      if (!has_size(length_of(segment.line))) continue;
      budget_.check();
      try_barb(segment.line);
      try_barb({segment.line.to, segment.line.from});
      if (!segment.filled) try_stroke(segment.line);
    }
    for (const Mark* mark : ink_.marks()) {
      const Arc* arc = as_arc(mark->shape);
      if (arc != nullptr && mark->filled && has_size(4 * arc->radius)) try_dot(*arc);
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] bool has_size(double length) const {
    return length > shortest_head * ink_.size() && length < longest_head * ink_.size() &&
           found_.size() < most_terminators;
  }

  [[nodiscard]] double error_of(double length) const {
    return std::max(drawing_error * length, 1.5 * ink_.grid());
  }

  // The barb runs from the tip.
  void try_barb(const Straight& barb) {
    const Vec2 a = barb.to - barb.from;
    const double error = error_of(a.norm());
    for (const Ink::Segment* other : ink_.near(barb.from, error / 2)) {
      const bool forward = (other->line.from - barb.from).norm() <= error / 2;
      if (!forward && (other->line.to - barb.from).norm() > error / 2) continue;
      const Vec2 b = (forward ? other->line.to : other->line.from) - barb.from;
      const double opening = std::atan2(cross(a, b), a.dot(b));
      if (opening < sharpest_head || opening > bluntest_head ||
          std::abs(a.norm() - b.norm()) > error)
        continue;
      Terminator head{barb.from, -(a + b).normalized(), (a + b).norm() / 2};
      const Straight* shaft = shaft_of(head, error);
      if (shaft == nullptr) continue;
      const Vec2 along = direction_of(*shaft);
      head.direction = along.dot(head.direction) > 0 ? along : Vec2(-along);
      add(std::move(head));
    }
  }

  // The longest line along the head's axis that reaches the head.
  [[nodiscard]] const Straight* shaft_of(const Terminator& head, double error) const {
    const Straight* shaft = nullptr;
    for (const double behind : {0.0, head.length}) {
      for (const Ink::Segment* other : ink_.near(head.tip - behind * head.direction, 2 * error)) {
        const Vec2 along = direction_of(other->line);
        if (other->filled || std::abs(cross(along, head.direction)) > head_skew ||
            std::abs(cross(along, head.tip - other->line.from)) > error)
          continue;
        if (shaft == nullptr || length_of(other->line) > length_of(*shaft)) shaft = &other->line;
      }
    }
    return shaft != nullptr && length_of(*shaft) > head.length / 2 ? shaft : nullptr;
  }

  // An oblique stroke has its middle where two longer lines meet at right angles.
  void try_stroke(const Straight& stroke) {
    const double length = length_of(stroke);
    const Vec2 middle = (stroke.from + stroke.to) / 2;
    std::vector<Vec2> ways;
    for (const Ink::Segment* other : ink_.near(middle, error_of(length) / 2)) {
      const Vec2 along = direction_of(other->line);
      const double cosine = std::abs(along.dot(direction_of(stroke)));
      if (length_of(other->line) > length &&
          std::abs(cosine - 1 / std::numbers::sqrt2) < stroke_error)
        ways.push_back(along);
    }
    add_crossing(middle, length, ways);
  }

  void try_dot(const Arc& dot) {
    std::vector<Vec2> ways;
    for (const Ink::Segment* other : ink_.near(dot.centre, 1.1 * dot.radius)) {
      const Vec2 along = direction_of(other->line);
      if (!other->filled && std::abs(cross(along, dot.centre - other->line.from)) < dot.radius / 4)
        ways.push_back(along);
    }
    add_crossing(dot.centre, 4 * dot.radius, ways);
  }

  // Either line may be the dimension line; a figure will tell.
  void add_crossing(const Vec2& point, double length, const std::vector<Vec2>& ways) {
    for (const Vec2& way : ways) {
      const auto is_square = [&](const Vec2& other) {
        return std::abs(way.dot(other)) < head_skew;
      };
      if (std::ranges::any_of(ways, is_square)) add({point, way, length, true});
    }
  }

  void add(Terminator terminator) {
    const double error = error_of(terminator.length);
    // A head that is filled with strokes has many pairs of barbs; the outermost has the true tip.
    for (Terminator& known : found_) {
      const double cosine = known.direction.dot(terminator.direction);
      if ((known.tip - terminator.tip).norm() > 3 * error ||
          (terminator.two_way ? std::abs(cosine) : cosine) < 1 - head_skew)
        continue;
      if (!terminator.two_way && known.direction.dot(terminator.tip - known.tip) > 0)
        known.tip = terminator.tip;
      return;
    }
    const Vec2 base =
        terminator.tip - (terminator.two_way ? 0 : terminator.length) * terminator.direction;
    const Straight line{run_end(base, -terminator.direction, error),
                        run_end(terminator.tip, terminator.direction, error)};
    terminator.path = {line};
    for (std::optional<Straight> last : {line, Straight{line.to, line.from}}) {
      for (int bend = 0; bend < most_bends && (last->to - terminator.tip).norm() > 2 * error;
           ++bend) {
        last = leading_on(*last, ink_, error);
        if (!last) break;
        terminator.path.push_back(*last);
      }
    }
    found_.push_back(std::move(terminator));
  }

  // How far the ink runs on from a point.
  [[nodiscard]] Vec2 run_end(const Vec2& start, const Vec2& way, double error) const {
    Vec2 end = start;
    for (int piece = 0; piece < most_pieces_to_a_line; ++piece) {
      const Vec2 from = end;
      for (const Ink::Segment* other : ink_.near(from, 2 * error)) {
        if (other->filled || std::abs(cross(direction_of(other->line), way)) > head_skew / 2)
          continue;
        for (const Vec2& point : {other->line.from, other->line.to}) {
          if (way.dot(point - end) > 0) end = point;
        }
      }
      if (end == from) break;
    }
    return end;
  }

  const Ink& ink_;
  const Budget& budget_;
  std::vector<Terminator> found_;
};

// The next terminator on the line, ahead of this one or behind it. Of two in one place, it is the
// one that points the other way.
std::optional<Index> next_on_line(const std::vector<Terminator>& all, const Terminator& from,
                                  double sense) {
  std::optional<Index> next;
  double nearest = HUGE_VAL;
  const double error = drawing_error * from.length;
  for (Index i = 0; i < all.size(); ++i) {
    const Vec2 offset = all[i].tip - from.tip;
    const double along = sense * from.direction.dot(offset);
    if (along < error || std::abs(cross(from.direction, all[i].direction)) > head_skew ||
        std::abs(cross(from.direction, offset)) > 2 * error + line_skew * along)
      continue;
    const double distance = along + (all[i].direction.dot(from.direction) > 0 ? 2 * error : 0);
    if (distance >= nearest) continue;
    next = i;
    nearest = distance;
  }
  return next;
}

}  // namespace

std::optional<Straight> leading_on(const Straight& line, const Ink& ink, double reach) {
  std::optional<Straight> next;
  for (const Ink::Segment* other : ink.near(line.to, reach)) {
    Straight way = other->line;
    if ((way.to - line.to).norm() < (way.from - line.to).norm()) std::swap(way.from, way.to);
    if (other->filled || (way.from - line.to).norm() > reach || length_of(way) < 2 * reach ||
        direction_of(way).dot(direction_of(line)) < head_skew - 1)
      continue;
    if (next && direction_of(*next).dot(direction_of(way)) < 1 - head_skew) return std::nullopt;
    if (!next || length_of(way) > length_of(*next)) next = way;
  }
  return next;
}

std::vector<Terminator> find_terminators(const Ink& ink, const Budget& budget) {
  return TerminatorFinder(ink, budget).find();
}

std::vector<Span> find_spans(const std::vector<Terminator>& terminators) {
  std::vector<Span> spans;
  for (Index i = 0; i < terminators.size(); ++i) {
    const Terminator& first = terminators[i];
    for (const double sense : {-1.0, 1.0}) {
      const std::optional<Index> j = next_on_line(terminators, first, sense);
      if (!j) continue;
      const Terminator& second = terminators[*j];
      const bool two_way = first.two_way || second.two_way;
      const bool opposed = first.direction.dot(second.direction) < 0;
      spans.push_back({i, *j,
                       !two_way && !opposed   ? following_weight
                       : two_way || sense > 0 ? facing_weight
                                              : 1});
    }
  }
  return spans;
}

}  // namespace wm::io::detail::figures
