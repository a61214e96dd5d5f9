#pragma once
// A view, prepared for the question: which parts of this curve are drawn?

#include <string>
#include <vector>

#include "curved/scale.hpp"
#include "curved/scope.hpp"
#include "curved/space_curve.hpp"
#include "wm/drawing.hpp"

namespace wm::detail::curved {

/// A drawn line, placed in the plane through the origin that faces the viewer.
struct Mark {
  SpaceCurve curve;
  Visibility visibility = Visibility::unstated;
  std::string source;
  /// Whether it stands for a curve that is neither a line nor an arc, and so only comes within
  /// Scale::slack of the truth.
  bool rough = false;
  /// The points of a rough mark that are likely to be exact: its knots or corners.
  std::vector<Vec3> anchors;
  /// The spline that was drawn, if any; `curve` is a polyline along it.
  std::shared_ptr<const CurveShape> spline;
};

/// The lines and curves of a view. Chords of one curve become one mark.
[[nodiscard]] std::vector<Mark> marks_of(const View& view, const Scale& scale);

/// A part of the image of a curve that does not double back. It keeps the curve's parameter.
struct Image {
  SpaceCurve curve;
  bool rough = false;  ///< Whether a CAD program would only approximate it.
};

/// The image of a curve; nothing for a line that is seen end on.
[[nodiscard]] std::vector<Image> images_of(const SpaceCurve& curve, const Vec3& sight,
                                           const Scale& scale);

class Sketch {
public:
  Sketch(const View& view, const Scale& scale);
  Sketch(const Frame& frame, std::vector<Mark> marks, const Scale& scale, Scope scope = {});

  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// Towards the viewer.
  [[nodiscard]] const Vec3& sight() const { return sight_; }
  [[nodiscard]] const Scale& scale() const { return scale_; }
  [[nodiscard]] const Scope& scope() const { return scope_; }
  [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }
  /// The parameters at which other marks meet a mark.
  [[nodiscard]] const std::vector<double>& junctions(Index mark) const { return junctions_[mark]; }

  /// How far apart two things may be that show the same line.
  [[nodiscard]] double allowance(bool rough) const { return rough ? scale_.slack : scale_.reach; }
  /// The marks on which a point of space appears.
  [[nodiscard]] std::vector<Index> marks_at(const Vec3& point, bool rough) const;
  /// Those that its image comes within `distance` of.
  [[nodiscard]] std::vector<Index> marks_within(const Vec3& point, double distance) const;
  /// Those whose boxes meet a box in the view's plane.
  [[nodiscard]] std::vector<Index> marks_near(const Box3& box) const;
  [[nodiscard]] bool covers(const Vec3& point, bool rough) const;
  /// What the view says of an edge through a point. Every rule that asks a view asks this.
  [[nodiscard]] Verdict verdict(const Vec3& point, bool rough) const;
  /// Whether a mark is a line that stands for a part of the circle on which an image lies.
  [[nodiscard]] bool is_chord(Index mark, const Image& image) const;
  /// The parameters at which the image of a curve passes the end of a mark.
  [[nodiscard]] std::vector<double> ends_along(const SpaceCurve& curve) const;
  /// The parts of a curve in space whose images are drawn, in order.
  /// A rough image may also leave a line that it has run beside, at one of `cuts`.
  [[nodiscard]] std::vector<Range> drawn(const SpaceCurve& curve,
                                         std::span<const double> cuts = {}) const;
  /// Whether all of it is.
  [[nodiscard]] bool shows(const SpaceCurve& curve) const;

private:
  [[nodiscard]] std::vector<double> ends_on(const Image& image) const;

  Frame frame_;
  Vec3 sight_;
  Scale scale_;
  Scope scope_;
  std::vector<Mark> marks_;
  BoxTree mark_tree_;
  BoxTree end_tree_;  // Two for each mark.
  std::vector<std::vector<double>> junctions_;
};

/// Every view of a drawing, prepared.
struct Sketches {
  /// `slack` and `repair` are as in CurvedOptions.
  /// \throws InputError if validate() does, or if that is out of range.
  Sketches(const Drawing& drawing, double slack, bool repair = false);

  [[nodiscard]] bool is_complete() const;

  Scale scale;
  Unit unit = Unit::unknown;
  std::vector<Sketch> views;
};

/// `point`, given in a view's coordinates, in the plane of its marks.
inline Vec3 placed(const Frame& frame, const Vec2& point) {
  return point.x() * frame.u + point.y() * frame.v;
}

}  // namespace wm::detail::curved
