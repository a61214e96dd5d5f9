#pragma once
// One type for every curve of the curved route: edges in space, their images, and drawn lines.

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "wm/curve.hpp"
#include "wm/detail/core/box_tree.hpp"

namespace wm::detail::curved {

/// An interval of a parameter.
struct Range {
  double from = 0;
  double to = 0;

  [[nodiscard]] double at(double share) const { return from + share * (to - from); }
  [[nodiscard]] double width() const { return to - from; }
};

/// Where to take one sample of a stretch. The middle is where symmetric parts have coincidences.
inline constexpr double off_centre = 0.4371;

/// A short stretch of a curve as a cubic Bézier curve: exact for lines and splines.
struct Span {
  Span(Range parameters, const std::array<Vec3, 4>& points);
  /// From the points and the velocities at both ends.
  Span(Range parameters, const Vec3& start, const Vec3& leaving, const Vec3& end,
       const Vec3& arriving);

  [[nodiscard]] Vec3 at(double t) const;
  [[nodiscard]] Vec3 velocity(double t) const;
  [[nodiscard]] double chord_distance(const Vec3& point) const;

  Range range;
  std::array<Vec3, 4> control;
  double bulge = 0;  ///< It stays this close to its chord.

  /// Around all of it, with a margin.
  [[nodiscard]] Box3 box(double margin = 0) const {
    return box_around(control[0], control[3], bulge + margin);
  }
};

/// The span from the parameter `t` on between two points with these unit tangents. At that length,
/// a cubic with unit velocities follows a circle to the sixth order.
[[nodiscard]] Span span_between(const Vec3& start, const Vec3& leaving, const Vec3& end,
                                const Vec3& arriving, double t);

/// The parameter at which `holds` changes, given that it differs at the ends of `range`.
template <class Test>
[[nodiscard]] double change_within(Range range, const Test& holds) {
  const bool first = holds(range.from);
  for (int round = 0; round < 44; ++round) {
    const double middle = range.at(0.5);
    (holds(middle) == first ? range.from : range.to) = middle;
  }
  return range.to;
}

/// The point of a curve that is nearest to another.
struct Foot {
  double t = 0;
  double distance = 0;
};

/// A bounded curve with a parameter: `origin + t a`, `origin + a cos t + b sin t`, or cubic spans.
class SpaceCurve {
public:
  enum class Kind { line, conic, spline };

  /// The parameter is the distance from `from`.
  [[nodiscard]] static SpaceCurve line(const Vec3& from, const Vec3& to);
  [[nodiscard]] static SpaceCurve conic(const Vec3& centre, const Vec3& a, const Vec3& b,
                                        Range range = {0, full_turn});
  [[nodiscard]] static SpaceCurve spline(std::vector<Span> spans);
  [[nodiscard]] static SpaceCurve polyline(std::span<const Vec3> points);
  /// A smooth spline that is at each of two or more points at a given parameter.
  [[nodiscard]] static SpaceCurve through(std::span<const Vec3> points,
                                          std::span<const double> knots);
  /// A spline within `error` of a smooth path, with its parameter and at least these knots.
  [[nodiscard]] static SpaceCurve following(const std::function<Vec3(double)>& path,
                                            std::span<const double> knots, double error);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_line() const { return kind_ == Kind::line; }
  [[nodiscard]] bool is_circle() const { return circle_; }
  /// Whether it lies on a surface that is known only within the slack, as its images then are.
  [[nodiscard]] bool is_rough() const { return rough_; }
  [[nodiscard]] const Vec3& origin() const { return origin_; }
  [[nodiscard]] const Vec3& a() const { return a_; }
  [[nodiscard]] const Vec3& b() const { return b_; }
  [[nodiscard]] Range range() const { return range_; }
  [[nodiscard]] const std::vector<Span>& spans() const { return spans_->all; }
  [[nodiscard]] const Box3& box() const { return box_; }
  /// Calls `visit` for each span whose Span::box() meets a box, in order, until that returns true.
  /// Returns whether it did.
  template <class Visit>
  bool any_span_in(const Box3& box, const Visit& visit) const {
    for (std::size_t first = 0; first < spans().size(); first += spans_in_a_group) {
      if (!spans_->groups.empty() && !box.intersects(spans_->groups[first / spans_in_a_group]))
        continue;
      for (const Span& span : group_from(first)) {
        if (box.intersects(span.box()) && visit(span)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] Vec3 at(double t) const;
  [[nodiscard]] Vec3 velocity(double t) const;
  [[nodiscard]] Vec3 tangent(double t) const { return velocity(t).normalized(); }
  /// at() and velocity(), for the price of one.
  [[nodiscard]] std::array<Vec3, 2> motion(double t) const;
  [[nodiscard]] Vec3 at_share(double share) const { return at(range_.at(share)); }
  [[nodiscard]] const Vec3& start() const { return spans().front().control[0]; }
  [[nodiscard]] const Vec3& end() const { return spans().back().control[3]; }
  [[nodiscard]] double length() const;
  /// The parameters at the ends of its spans.
  [[nodiscard]] std::vector<double> knots() const;
  /// Whether it ends where it starts, and goes somewhere in between.
  [[nodiscard]] bool is_closed(double reach) const;

  /// Exact for points near the curve; for others the distance may be somewhat too large.
  [[nodiscard]] Foot closest(const Vec3& point) const;
  /// The parameter of the same, but exact also for points that are farther than the curve's radius.
  [[nodiscard]] double foot_of(const Vec3& point) const;
  [[nodiscard]] bool touches(const Vec3& point, double reach) const;
  /// The parameter of each pass within `reach` of a point.
  [[nodiscard]] std::vector<double> passes(const Vec3& point, double reach) const;
  /// Parameters from end to end whose chords stay within `deviation`.
  [[nodiscard]] std::vector<double> samples(double deviation) const;
  [[nodiscard]] std::vector<Vec3> path(double deviation) const;

  /// The same curve and parameter over another range; a spline cannot be extended.
  [[nodiscard]] SpaceCurve part(Range range) const;
  /// The parameter is negated.
  [[nodiscard]] SpaceCurve reversed() const;
  /// The image in the plane through the origin that faces `sight`, with the same parameter.
  [[nodiscard]] SpaceCurve flattened(const Vec3& sight) const;
  /// The image under any map, with the same parameter.
  [[nodiscard]] SpaceCurve mapped(const Eigen::Affine3d& map) const;
  /// The same curve, for which is_rough() holds if `rough` does.
  [[nodiscard]] SpaceCurve roughened(bool rough = true) &&;

private:
  static constexpr std::size_t spans_in_a_group = 8;
  struct Spans {
    std::vector<Span> all;
    std::vector<Box3> groups;  // Around each so many; none if there would be just one or two.
  };

  SpaceCurve(Kind kind, const Vec3& origin, const Vec3& a, const Vec3& b, Range range,
             std::vector<Span> spans = {});
  [[nodiscard]] const Span& span_at(double t) const;
  [[nodiscard]] std::span<const Span> group_from(std::size_t first) const {
    return std::span(spans()).subspan(first, std::min(spans_in_a_group, spans().size() - first));
  }
  // The span for which `distance` is least. That must be no less than the distance to its box.
  template <class Distance>
  [[nodiscard]] const Span& least_span(const Vec3& point, const Distance& distance) const;
  // It stops as soon as the distance is at most `enough`.
  [[nodiscard]] Foot closest_in(const Span& span, const Vec3& point, double enough = 0) const;

  Kind kind_;
  bool circle_ = false;
  bool rough_ = false;
  Vec3 origin_, a_, b_;
  Range range_;
  std::shared_ptr<const Spans> spans_;
  Box3 box_;
};

/// `first` continued by `second`, which starts where it ends, if they are one curve.
[[nodiscard]] std::optional<SpaceCurve> joined(const SpaceCurve& first, const SpaceCurve& second,
                                               double reach);

/// A conic with `a` along its long axis and `b` along its short one; its parameter is shifted.
[[nodiscard]] SpaceCurve on_its_axes(const SpaceCurve& conic);

/// The intervals into which `cuts` divide `range`, in order. Cuts outside it are ignored.
[[nodiscard]] std::vector<Range> divided(Range range, std::vector<double> cuts);

/// Appends `range`, or lengthens the last interval if it reaches that far.
void append_range(std::vector<Range>& ranges, Range range);

/// The map that takes (x, y, 0) to `origin + x u + y v`. It is rigid if `u` and `v` are a frame.
inline Eigen::Affine3d map_of_plane(const Vec3& origin, const Vec3& u, const Vec3& v) {
  Eigen::Affine3d map = Eigen::Affine3d::Identity();
  map.affine() << u, v, u.cross(v), origin;
  return map;
}

/// `vector` without its part along the unit vector `direction`.
inline Vec3 across(const Vec3& vector, const Vec3& direction) {
  return vector - vector.dot(direction) * direction;
}

/// The centre of the circle through three points.
inline Vec3 circle_centre(const Vec3& first, const Vec3& middle, const Vec3& last) {
  const Vec3 a = first - middle;
  const Vec3 b = last - middle;
  const Vec3 normal = a.cross(b);
  return middle +
         (a.squaredNorm() * b - b.squaredNorm() * a).cross(normal) / (2 * normal.squaredNorm());
}

/// Whether a vector is of unit length.
inline bool is_direction(const Vec3& vector) {
  return std::abs(vector.norm() - 1) <= 1e-6;
}

/// The sine of the angle between two unit vectors.
inline double sine(const Vec3& a, const Vec3& b) {
  return a.cross(b).norm();
}

}  // namespace wm::detail::curved
