#include "formats/svg/geometry.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

class Scanner {
public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n,"), rest_.size()));
    return rest_.empty();
  }

  bool at_number() {
    return !at_end() && std::string_view("+-.0123456789").find(rest_[0]) != rest_.npos;
  }

  char letter() {
    if (at_end()) fail("more");
    const char c = rest_[0];
    rest_.remove_prefix(1);
    return c;
  }

  // The letters that follow at once.
  std::string_view word() {
    const auto is_letter = [](char c) {
      return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '%';
    };
    const std::string_view result(rest_.begin(), std::ranges::find_if_not(rest_, is_letter));
    rest_.remove_prefix(result.size());
    return result;
  }

  double number() {
    if (!at_number()) fail("a number");
    if (rest_[0] == '+') rest_.remove_prefix(1);
    double value = 0;
    const auto [stop, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc() || !(std::abs(value) <= 1e15)) fail("a finite number");
    rest_.remove_prefix(static_cast<std::size_t>(stop - rest_.data()));
    return value;
  }

  Vec2 point() {
    const double x = number();
    return {x, number()};
  }

  bool flag() {
    if (at_end() || (rest_[0] != '0' && rest_[0] != '1')) fail("0 or 1");
    return letter() == '1';
  }

  void expect(char c) {
    if (at_end() || rest_[0] != c) fail(excerpt({&c, 1}));
    rest_.remove_prefix(1);
  }

  [[noreturn]] void fail(const std::string& expected) const {
    throw InputError(
        "", "", "expected " + expected + (rest_.empty() ? " at the end" : " at " + excerpt(rest_)));
  }

private:
  std::string_view rest_;
};

Eigen::Affine2d transform_called(std::string_view name, const std::vector<double>& values) {
  const auto is = [&](std::string_view known, std::size_t one, std::size_t other) {
    return name == known && (values.size() == one || values.size() == other);
  };
  const double first = values.empty() ? 0 : values[0];
  const double angle = first / 360 * full_turn;
  if (is("matrix", 6, 6))
    return map_onto({values[4], values[5]}, {first, values[1]}, {values[2], values[3]});
  if (is("translate", 1, 2))
    return map_onto({first, values.size() == 2 ? values[1] : 0}, {1, 0}, {0, 1});
  if (is("scale", 1, 2)) return map_onto({0, 0}, {first, 0}, {0, values.back()});
  if (is("skewX", 1, 1)) return map_onto({0, 0}, {1, 0}, {std::tan(angle), 1});
  if (is("skewY", 1, 1)) return map_onto({0, 0}, {1, std::tan(angle)}, {0, 1});
  if (!is("rotate", 1, 3)) {
    throw InputError(
        "", "", excerpt(name) + " with " + counted(values.size(), "number") + " is no transform");
  }
  const Vec2 pivot = values.size() == 3 ? Vec2(values[1], values[2]) : Vec2::Zero();
  const Vec2 x(std::cos(angle), std::sin(angle));
  return map_onto(pivot - pivot.x() * x - pivot.y() * left_of(x), x, left_of(x));
}

// From the ends of an arc to its centre, by way of the map that makes its ellipse a unit circle.
Shape arc_between(const Vec2& from, const Vec2& to, const Vec2& radii, double tilt, bool large,
                  bool positive) {
  if (radii.x() == 0 || radii.y() == 0 || from == to) return Straight{from, to};
  const Vec2 x(std::cos(tilt), std::sin(tilt));
  Eigen::Affine2d onto =
      map_onto((from + to) / 2, std::abs(radii.x()) * x, std::abs(radii.y()) * left_of(x));
  Vec2 half = onto.inverse() * to;
  // The centre of a half circle is very sensitive to rounding in its radius.
  const bool semicircle = half.squaredNorm() > 1 - 3e-4;
  if (semicircle) {
    onto.linear() *= half.norm();
    half.normalize();
  }
  const double height = semicircle ? 0 : std::sqrt(1 - half.squaredNorm());
  const Vec2 centre = (large == positive ? -height : height) * left_of(half).normalized();
  if (!positive) half = -half;
  const double start = angle_of(-half - centre);
  return mapped(CurveShape(Arc{centre, 1, start, within_turn(angle_of(half - centre) - start)}),
                onto);
}

using Cubic = std::array<Vec2, 4>;

Spline spline_of(const std::vector<Cubic>& cubics) {
  Spline spline{.points = {cubics.front()[0]}, .knots = {0, 0, 0, 0}};
  for (const Cubic& cubic : cubics) {
    spline.points.insert(spline.points.end(), cubic.begin() + 1, cubic.end());
    spline.knots.resize(spline.knots.size() + 3, spline.knots.back() + 1);
  }
  spline.knots.push_back(spline.knots.back());
  return spline;
}

// The usual cubic for a quarter circle strays by 0.03% of the radius.
std::optional<CurveShape> arc_along(const std::vector<Cubic>& cubics) {
  const CurveShape spline = spline_of(cubics);
  std::vector<Vec2> samples;
  Box2 box;
  for (std::size_t i = 0; i <= 4 * cubics.size(); ++i) {
    box.extend(
        samples.emplace_back(point_at(spline, static_cast<double>(i) / (4.0 * cubics.size()))));
  }
  return fit_circle(samples, 4e-4 * box.diagonal().norm());
}

// A smooth run of cubics is a run of arcs if each is part of one; otherwise it is one spline.
std::vector<Shape> shapes_along(const std::vector<Cubic>& smooth) {
  constexpr std::size_t most_to_a_circle = 32;
  std::vector<Shape> arcs;
  std::vector<Cubic> pending;
  for (const Cubic& cubic : smooth) {
    pending.push_back(cubic);
    auto arc = pending.size() > 1 && pending.size() <= most_to_a_circle ? arc_along(pending)
                                                                        : std::nullopt;
    if (arc) {
      arcs.pop_back();
    } else {
      pending = {cubic};
      arc = arc_along(pending);
    }
    if (!arc) return {CurveShape(spline_of(smooth))};
    arcs.emplace_back(std::move(*arc));
  }
  // Any short piece of a smooth curve is nearly an arc.
  const auto is_short = [](const Shape& shape) {
    return as_arc(shape) == nullptr || as_arc(shape)->sweep < 0.45;
  };
  return std::ranges::any_of(arcs, is_short) ? std::vector<Shape>{CurveShape(spline_of(smooth))}
                                             : arcs;
}

class PathReader {
public:
  PathReader(std::string_view text, std::size_t limit) : scanner_(text), limit_(limit) {}

  std::vector<Shape> read() {
    char command = 0;
    for (std::size_t count = 0; !scanner_.at_end(); ++count) {
      if (count > limit_) {
        throw UnsupportedError("", "", "more segments than the limit of " + std::to_string(limit_));
      }
      if (!scanner_.at_number() || command == 0 || (command | 0x20) == 'z')
        command = scanner_.letter();
      if (count == 0 && (command | 0x20) != 'm')
        throw InputError("", "", "a path must start with M");
      follow(command);
      if ((command | 0x20) == 'm') command = command == 'm' ? 'l' : 'L';
    }
    flush();
    return std::move(shapes_);
  }

private:
  void follow(char command) {
    const char kind = static_cast<char>(command | 0x20);
    const Vec2 base = command == kind ? at_ : Vec2::Zero();
    const auto point = [&]() -> Vec2 { return base + scanner_.point(); };
    if (kind == 'c' || kind == 's') {
      const Vec2 first = kind == 'c' ? point() : last_kind_ == 'c' ? Vec2(2 * at_ - control_) : at_;
      control_ = point();
      add_cubic({at_, first, control_, point()});
      last_kind_ = 'c';
      return;
    }
    if (kind == 'q' || kind == 't') {
      control_ = kind == 'q' ? point() : last_kind_ == 'q' ? Vec2(2 * at_ - control_) : at_;
      const Vec2 to = point();
      add_cubic({at_, (at_ + 2 * control_) / 3, (to + 2 * control_) / 3, to});
      last_kind_ = 'q';
      return;
    }
    flush();
    last_kind_ = kind;
    if (kind == 'm') {
      start_ = at_ = point();
    } else if (kind == 'a') {
      const Vec2 radii = scanner_.point();
      const double tilt = scanner_.number() / 360 * full_turn;
      const bool large = scanner_.flag();
      const bool positive = scanner_.flag();
      const Vec2 to = point();
      shapes_.push_back(arc_between(at_, to, radii, tilt, large, positive));
      at_ = to;
    } else if (kind == 'l' || kind == 'z') {
      line_to(kind == 'l' ? point() : start_);
    } else if (kind == 'h') {
      line_to({base.x() + scanner_.number(), at_.y()});
    } else if (kind == 'v') {
      line_to({at_.x(), base.y() + scanner_.number()});
    } else {
      throw InputError("", "", excerpt({&command, 1}) + " is no path command");
    }
  }

  void line_to(const Vec2& to) {
    if (to != at_) shapes_.emplace_back(Straight{at_, to});
    at_ = to;
  }

  void add_cubic(const Cubic& cubic) {
    if (!smooth_.empty()) {
      const Vec2 in = (at_ - smooth_.back()[2]).normalized();
      if (in.dot((cubic[1] - at_).normalized()) < 0.9995) flush();
    }
    smooth_.push_back(cubic);
    at_ = cubic[3];
  }

  void flush() {
    std::ranges::move(shapes_along(smooth_), std::back_inserter(shapes_));
    smooth_.clear();
  }

  Scanner scanner_;
  std::size_t limit_;
  std::vector<Shape> shapes_;
  std::vector<Cubic> smooth_;
  Vec2 at_ = Vec2::Zero();
  Vec2 start_ = Vec2::Zero();
  Vec2 control_ = Vec2::Zero();
  char last_kind_ = 0;
};

}  // namespace

double SvgLength::pixels(double whole) const {
  if (unit == "%") return value / 100 * whole;
  constexpr std::array<std::pair<std::string_view, double>, 8> sizes{{{"", 1},
                                                                      {"px", 1},
                                                                      {"in", 96},
                                                                      {"mm", 96 / 25.4},
                                                                      {"cm", 96 / 2.54},
                                                                      {"pt", 96.0 / 72},
                                                                      {"pc", 16},
                                                                      {"em", 16}}};
  for (const auto& [name, size] : sizes) {
    if (matches(name, unit)) return value * size;
  }
  throw InputError("", "", excerpt(unit) + " is no unit of length");
}

std::vector<SvgLength> parse_lengths(std::string_view text) {
  constexpr std::size_t most_lengths = 1024;  // Text may give a position for each letter.
  std::vector<SvgLength> lengths;
  for (Scanner scanner(text); !scanner.at_end() && lengths.size() < most_lengths;) {
    const double value = scanner.number();
    lengths.push_back({value, scanner.word()});
  }
  return lengths;
}

Eigen::Affine2d parse_transform(std::string_view text) {
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  for (Scanner scanner(trim(text) == "none" ? "" : text); !scanner.at_end();) {
    const std::string_view name = scanner.word();
    scanner.expect('(');
    std::vector<double> values;
    while (scanner.at_number()) {
      values.push_back(scanner.number());
      scanner.word();  // In a style sheet, `px` or `deg`.
    }
    scanner.expect(')');
    map = map * transform_called(name, values);
  }
  return map;
}

std::vector<Shape> parse_path(std::string_view text, std::size_t limit) {
  return trim(text) == "none" ? std::vector<Shape>{} : PathReader(text, limit).read();
}

}  // namespace wm::io::detail
