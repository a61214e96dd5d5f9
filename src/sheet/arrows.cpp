#include "sheet/arrows.hpp"

#include <algorithm>

#include "base/vocabulary.hpp"

namespace wm::io::detail {
namespace {

// Of the sheet's size. The standards ask for about 3 mm.
constexpr double longest_barb = 0.06;
// Radians between the barbs. The standards allow 15 to 90 degrees, and programs use 10 to 60.
constexpr double narrowest_head = 0.12;
constexpr double widest_head = 1.1;
// Of a barb's length: how exactly a head is drawn.
constexpr double head_error = 0.04;
// The sine by which an arc, or its first chord, may leave the axis of its arrowhead.
constexpr double shaft_bend = 0.15;
constexpr std::size_t strokes_of_fill = 12;

class ArrowFinder {
public:
  ArrowFinder(const Traces& traces, const Tolerances& tolerances)
      : traces_(traces), tolerances_(tolerances), index_(traces) {}

  std::vector<Arrow> find() {
    for (const Trace* barb : traces_) {
      if (!may_be_barb(*barb)) continue;
      for (const Vec2& tip : barb->ends()) {
        for (const Index i : index_.near(tip, slack(*barb))) {
          if (may_be_barb(*traces_[i])) try_arrow(tip, *barb, *traces_[i]);
        }
      }
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] static bool is_fill(const Trace& trace) {
    return trace.mark.linetype == filled_linetype;
  }

  [[nodiscard]] bool may_be_barb(const Trace& trace) const {
    return trace.line() != nullptr && trace.size() < longest_barb * tolerances_.size &&
           trace.size() > 4 * tolerances_.reach && trace.mark.kind != LineKind::hidden;
  }

  [[nodiscard]] double slack(const Trace& barb) const {
    return std::max(head_error * barb.size(), tolerances_.reach / 2);
  }

  void try_arrow(const Vec2& tip, const Trace& first, const Trace& second) {
    const Vec2 a = first.end_away_from(tip) - tip;
    const Vec2 b = second.end_away_from(tip) - tip;
    const double opening = std::atan2(cross(a, b), a.dot(b));
    const double error = slack(first);
    if (opening < narrowest_head || opening > widest_head ||
        std::abs(second.size() - first.size()) > error || std::abs(b.norm() - a.norm()) > error)
      return;
    Arrow arrow{tip, -(a + b).normalized(), (a + b).norm() / 2, {&first, &second}};
    arrow.filled = is_fill(first);
    const Vec2 base = tip + (a + b) / 2;
    for (const Index i : index_.near((tip + base) / 2, 0.6 * first.size())) {
      const Trace& other = *traces_[i];
      if (&other == &first || &other == &second) continue;
      if (is_shaft(other, arrow, error)) {
        arrow.shafts.push_back(&other);
      } else if (std::ranges::all_of(other.path, [&](const Vec2& point) {
                   return lies_in_head(point, arrow, (a - b).norm() / 2, error);
                 })) {
        arrow.head.push_back(&other);
      }
    }
    if (arrow.shafts.empty()) return;
    // A plotter fills a head with strokes.
    arrow.filled = arrow.filled || arrow.head.size() >= strokes_of_fill;
    // On a printer's grid the shaft tells the direction better than the barbs do.
    const Trace& shaft = *std::ranges::max(arrow.shafts, {}, &Trace::size);
    if (shaft.line() != nullptr && shaft.size() > arrow.length)
      arrow.direction =
          std::copysign(1.0, shaft.direction().dot(arrow.direction)) * shaft.direction();
    // A head that is both filled and stroked is found several times.
    const auto twin = std::ranges::find_if(found_, [&](const Arrow& known) {
      return (known.tip - tip).norm() <= 2 * error && known.direction.dot(arrow.direction) > 0.99;
    });
    if (twin == found_.end()) {
      found_.push_back(std::move(arrow));
    } else {
      twin->filled = twin->filled || arrow.filled;
    }
  }

  [[nodiscard]] static bool lies_in_head(const Vec2& point, const Arrow& arrow, double half_width,
                                         double error) {
    const double behind = arrow.direction.dot(arrow.tip - point);
    return behind <= arrow.length + error && std::abs(cross(arrow.direction, point - arrow.tip)) <=
                                                 half_width * behind / arrow.length + error;
  }

  [[nodiscard]] static bool is_shaft(const Trace& trace, const Arrow& arrow, double error) {
    if (is_fill(trace) || trace.size() < arrow.length / 4) return false;
    if (trace.line() != nullptr) {
      return std::ranges::all_of(trace.path, [&](const Vec2& point) {
        return std::abs(cross(arrow.direction, point - arrow.tip)) <=
               error + error / arrow.length * (point - arrow.tip).norm();
      });
    }
    const Arc* arc = as_arc(trace.mark.shape);
    if (arc == nullptr) return false;
    const Vec2 outwards = arrow.tip - arrow.length / 2 * arrow.direction - arc->centre;
    return std::abs(outwards.normalized().dot(arrow.direction)) <= shaft_bend &&
           std::abs((arrow.tip - arc->centre).norm() - arc->radius) <= error &&
           std::ranges::any_of(trace.ends(), [&](const Vec2& end) {
             return (end - arrow.tip).norm() <= 3 * arrow.length;
           });
  }

  const Traces& traces_;
  Tolerances tolerances_;
  TraceIndex index_;
  std::vector<Arrow> found_;
};

}  // namespace

Vec2 Arrow::tail() const {
  double behind = length;
  for (const Trace* shaft : shafts) {
    for (const Vec2& end : shaft->ends()) behind = std::max(behind, direction.dot(tip - end));
  }
  return tip - behind * direction;
}

std::vector<Arrow> find_arrows(const Traces& edges, const Traces& fills,
                               const Tolerances& tolerances) {
  Traces all = edges;
  all.insert(all.end(), fills.begin(), fills.end());
  return ArrowFinder(all, tolerances).find();
}

}  // namespace wm::io::detail
