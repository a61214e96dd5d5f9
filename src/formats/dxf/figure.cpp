#include "formats/dxf/figure.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/ink/path.hpp"

namespace wm::io::detail {
namespace {

constexpr double degree_of_arc = full_turn / 360;

// Counter-clockwise from `start` to `end`; a whole turn if they are the same direction.
double sweep_between(double start, double end) {
  const double sweep = within_turn(end - start);
  return sweep < 1e-9 || sweep > full_turn - 1e-9 ? full_turn : sweep;
}

std::vector<Corner> corners_of(const Record& record, double elevation) {
  std::vector<Corner> corners;
  for (const Record& run : record.runs(10)) {
    corners.push_back(
        {{run.number(10), run.number(20), run.number(30, elevation)}, run.number(42)});
  }
  return corners;
}

void add_arc(Figure& figure, const Record& record, const Arc& arc, const Eigen::Affine3d& frame) {
  if (arc.radius == 0) return;
  check_shape(CurveShape(arc), record.file(), record.place());
  figure.curves.push_back({arc, frame});
}

// As the image of the unit circle, which serves for flat ellipses and swapped axes as well.
void add_ellipse(Figure& figure, const Vec3& centre, const Vec3& major, const Vec3& minor,
                 double start, double end, const Eigen::Affine3d& frame) {
  Eigen::Affine3d onto = Eigen::Affine3d::Identity();
  onto.linear().col(0) = major;
  onto.linear().col(1) = minor;
  onto.translation() = centre;
  figure.curves.push_back(
      {Arc{{0, 0}, 1, within_turn(start), sweep_between(start, end)}, frame * onto});
}

// The slopes of the C2 cubic through the points, with chord lengths as its parameter. An end
// without a tangent has no curvature.
std::vector<Vec3> slopes_through(const std::vector<Vec3>& points, const Vec3& first,
                                 const Vec3& last) {
  const std::size_t count = points.size();
  std::vector<double> above(count);
  std::vector<Vec3> slopes(count);
  for (std::size_t i = 0; i < count; ++i) {  // Forward elimination of the tridiagonal system.
    const Vec3 in = i > 0 ? Vec3(points[i] - points[i - 1]) : Vec3::Zero();
    const Vec3 out = i + 1 < count ? Vec3(points[i + 1] - points[i]) : Vec3::Zero();
    const Vec3& tangent = i == 0 ? first : last;
    if ((i == 0 || i + 1 == count) && !tangent.isZero(0)) {
      slopes[i] = tangent.normalized();
      continue;
    }
    const double before = i > 0 ? 1 / in.norm() : 0;
    const double after = i + 1 < count ? 1 / out.norm() : 0;
    const double pivot = 2 * (before + after) - (i > 0 ? before * above[i - 1] : 0);
    above[i] = after / pivot;
    slopes[i] = 3 * (before * before * in + after * after * out) / pivot;
    if (i > 0) slopes[i] -= before / pivot * slopes[i - 1];
  }
  for (std::size_t i = count - 1; i-- > 0;) slopes[i] -= above[i] * slopes[i + 1];
  return slopes;
}

// The control points and knots of a spline that is given by its fit points alone.
std::vector<Vec3> interpolate(const Record& record, bool closed, std::vector<double>& knots) {
  std::vector<Vec3> fit;
  for (const Record& run : record.runs(11)) {
    if (fit.empty() || fit.back() != run.point(11)) fit.push_back(run.point(11));
  }
  if (fit.size() < 2) return {};
  if (closed && fit.front() != fit.back()) fit.push_back(fit.front());
  const Vec3 seam = closed ? Vec3(fit[1] - fit[fit.size() - 2]) : Vec3::Zero();
  const std::vector<Vec3> slopes =
      slopes_through(fit, record.point(12, seam), record.point(13, seam));
  std::vector<Vec3> control{fit[0]};
  knots.assign(4, 0);
  for (std::size_t i = 1; i < fit.size(); ++i) {
    const double length = (fit[i] - fit[i - 1]).norm();
    control.emplace_back(fit[i - 1] + length / 3 * slopes[i - 1]);
    control.emplace_back(fit[i] - length / 3 * slopes[i]);
    control.push_back(fit[i]);
    knots.resize(knots.size() + (i + 1 < fit.size() ? 3 : 4), knots.back() + length);
  }
  return control;
}

void add_spline(Figure& figure, const Record& record, Spline spline, bool closed,
                const Eigen::Affine3d& frame) {
  spline.knots = record.numbers(40);
  std::vector<Vec3> control;
  for (const Record& run : record.runs(10)) control.push_back(run.point(10));
  const bool by_control_points = !control.empty();
  if (!by_control_points) {
    spline = {};
    control = interpolate(record, closed, spline.knots);
    if (control.empty()) return;
  }
  if (spline.degree < 1 || spline.degree > highest_degree) {
    record.fail("the degree of a spline must be from 1 to " + std::to_string(highest_degree));
  }
  const int spans = static_cast<int>(control.size()) - spline.degree;
  if (spline.knots.empty() && spans > 0) {
    for (int i = -spline.degree; i <= spans + spline.degree; ++i) {
      spline.knots.push_back(std::clamp(i, 0, spans));
    }
  }
  std::vector<double> heights;
  for (const Vec3& point : control) {
    spline.points.emplace_back(point.x(), point.y());
    heights.push_back(point.z());
  }
  check_shape(CurveShape(spline), record.file(), record.place());
  figure.curves.push_back({std::move(spline), frame, std::move(heights), by_control_points});
}

void add_hatch_edge(Figure& figure, const Record& edge, const Eigen::Affine3d& frame) {
  // A clockwise edge measures its angles clockwise too.
  const bool clockwise = edge.integer(73, 1) == 0;
  const double start = (clockwise ? -edge.number(51) : edge.number(50)) * degree_of_arc;
  const double end = (clockwise ? -edge.number(50) : edge.number(51)) * degree_of_arc;
  const double size = std::abs(edge.number(40));
  const auto parameter = [&](double angle) {
    return std::atan2(std::sin(angle), size * std::cos(angle));
  };
  const Vec3 first = edge.point(10);
  const Vec3 second = edge.point(11);
  switch (edge.integer(72)) {
    case 1:
      figure.lines.push_back({frame * first, frame * second});
      return;
    case 2:
      add_arc(figure, edge, {first.head<2>(), size, start, sweep_between(start, end)}, frame);
      return;
    case 3:
      add_ellipse(figure, first, second, size * Vec3::UnitZ().cross(second), parameter(start),
                  parameter(end), frame);
      return;
    case 4:
      add_spline(figure, edge, {.degree = edge.integer(94), .weights = edge.numbers(42)}, false,
                 frame);
      return;
    default:
      edge.fail("a hatch outline has an edge of an unknown type");
  }
}

void add_hatch(Figure& figure, const Record& record) {
  const Eigen::Affine3d frame =
      object_frame(record) * Eigen::Translation3d(0, 0, record.number(30));
  // The pattern and the seed points, which follow the outlines, reuse their codes.
  for (const Record& outline : record.before(75).before(98).runs(92)) {
    constexpr int polyline_flag = 2;
    constexpr int text_box_flag = 8;
    if ((outline.integer(92) & text_box_flag) != 0) continue;
    if ((outline.integer(92) & polyline_flag) != 0) {
      add_polyline(figure, corners_of(outline, 0), true, frame);
    } else {
      for (const Record& edge : outline.runs(72)) add_hatch_edge(figure, edge, frame);
    }
  }
}

// The boundary is in pixels of an image, from the middle of its top left one.
void add_wipeout(Figure& figure, const Record& record) {
  const Vec2 size(record.number(13, 1), record.number(23, 1));
  std::vector<Vec3> pixels = boundary_of(record, 14);
  if (pixels.empty())
    pixels = {{-0.5, -0.5, 0},
              {size.x() - 0.5, -0.5, 0},
              {size.x() - 0.5, size.y() - 0.5, 0},
              {-0.5, size.y() - 0.5, 0}};
  std::vector<Corner> corners;
  corners.reserve(pixels.size());
  for (const Vec3& pixel : pixels) {
    corners.push_back({record.point(10) + (pixel.x() + 0.5) * record.point(11) +
                       (size.y() - 0.5 - pixel.y()) * record.point(12)});
  }
  add_polyline(figure, corners, true, Eigen::Affine3d::Identity());
}

}  // namespace

std::vector<Vec3> boundary_of(const Record& record, int code) {
  std::vector<Vec3> corners;
  for (const Record& run : record.runs(code))
    corners.emplace_back(run.number(code), run.number(code + 10), 0);
  if (corners.size() != 2) return corners;
  return {corners[0],
          {corners[1].x(), corners[0].y(), 0},
          corners[1],
          {corners[0].x(), corners[1].y(), 0}};
}

std::size_t Figure::weight() const {
  std::size_t total = lines.size();
  for (const PlacedCurve& curve : curves) total += 1 + curve.heights.size() / 4;
  return total;
}

std::vector<Shape> Figure::projected(const Eigen::Affine3d& map) const {
  const auto seen = [](const Vec3& point) { return Vec2(point.x(), point.y()); };
  std::vector<Shape> shapes;
  shapes.reserve(lines.size() + curves.size());
  for (const Segment& line : lines) {
    shapes.emplace_back(Straight{seen(map * line.from), seen(map * line.to)});
  }
  for (const PlacedCurve& curve : curves) {
    const Eigen::Affine3d whole = map * curve.frame;
    if (curve.heights.empty()) {
      shapes.push_back(
          mapped(curve.shape, map_onto(seen(whole.translation()), seen(whole.linear().col(0)),
                                       seen(whole.linear().col(1)))));
      continue;
    }
    Spline spline = std::get<Spline>(curve.shape);
    for (std::size_t i = 0; i < spline.points.size(); ++i) {
      Vec2& point = spline.points[i];
      point = seen(whole * Vec3(point.x(), point.y(), curve.heights[i]));
    }
    if (curve.may_be_path) {
      std::ranges::move(pieces_of_chain(spline), std::back_inserter(shapes));
    } else {
      shapes.emplace_back(CurveShape(std::move(spline)));
    }
  }
  return shapes;
}

Eigen::Affine3d object_frame(const Record& record) {
  Eigen::Affine3d frame = Eigen::Affine3d::Identity();
  const Vec3 extrusion = record.point(210, Vec3::UnitZ());
  if (extrusion.isZero(0)) return frame;
  const Vec3 z = extrusion.normalized();
  const bool near_pole = std::abs(z.x()) < 1.0 / 64 && std::abs(z.y()) < 1.0 / 64;
  const Vec3 x = Vec3::Unit(near_pole ? 1 : 2).cross(z).normalized();
  frame.linear().col(0) = x;
  frame.linear().col(1) = z.cross(x);
  frame.linear().col(2) = z;
  return frame;
}

void add_polyline(Figure& figure, const std::vector<Corner>& corners, bool closed,
                  const Eigen::Affine3d& frame) {
  for (std::size_t i = 0; i + (closed ? 0 : 1) < corners.size(); ++i) {
    const auto& [from, bulge] = corners[i];
    const Vec3& to = corners[(i + 1) % corners.size()].point;
    if (from == to) continue;
    if (std::abs(bulge) < 1e-9) {
      figure.lines.push_back({frame * from, frame * to});
      continue;
    }
    const Vec2 chord = (to - from).head<2>();
    const Vec2 radius = chord / 2 + (1 / bulge - bulge) / 4 * left_of(chord);
    const Arc arc{from.head<2>() + radius, radius.norm(),
                  angle_of(bulge > 0 ? Vec2(-radius) : chord - radius),
                  4 * std::atan(std::abs(bulge))};
    figure.curves.push_back({arc, frame * Eigen::Translation3d(0, 0, from.z())});
  }
}

Figure read_figure(const Record& record) {
  const Eigen::Affine3d world = Eigen::Affine3d::Identity();
  Figure figure;
  if (record.is("LINE") || record.is("3DLINE")) {
    for (const int code : {10, 20, 11, 21}) {
      if (!record.has(code)) record.fail("a LINE lacks its group " + std::to_string(code));
    }
    figure.lines.push_back({record.point(10), record.point(11)});
  } else if (record.is("LWPOLYLINE")) {
    add_polyline(figure, corners_of(record, record.number(38)), (record.integer(70) & 1) != 0,
                 object_frame(record));
  } else if (record.is("CIRCLE") || record.is("ARC")) {
    const double start = record.number(50) * degree_of_arc;
    const double end = record.number(51, 360) * degree_of_arc;
    if (!record.has(40)) record.fail("the radius, group 40, is missing");
    if (std::abs(end - start) < 1e-9) return figure;
    add_arc(
        figure, record,
        {record.point(10).head<2>(), std::abs(record.number(40)), start, sweep_between(start, end)},
        object_frame(record) * Eigen::Translation3d(0, 0, record.number(30)));
  } else if (record.is("ELLIPSE")) {
    const Vec3 major = record.point(11);
    const Vec3 normal = object_frame(record).linear().col(2);
    add_ellipse(figure, record.point(10), major, record.number(40, 1) * normal.cross(major),
                record.number(41), record.number(42, full_turn), world);
  } else if (record.is("SPLINE")) {
    add_spline(figure, record, {.degree = record.integer(71, 3), .weights = record.numbers(41)},
               (record.integer(70) & 1) != 0, world);
  } else if (record.is("HATCH")) {
    add_hatch(figure, record);
  } else if (record.is("WIPEOUT")) {
    add_wipeout(figure, record);
  } else if (record.is("LEADER")) {
    add_polyline(figure, corners_of(record, 0), false, world);
  } else if (record.is("SOLID") || record.is("TRACE")) {
    const Vec3 third = record.point(12);
    add_polyline(figure,
                 {{record.point(10)}, {record.point(11)}, {record.point(13, third)}, {third}}, true,
                 object_frame(record));
  }
  return figure;
}

}  // namespace wm::io::detail
