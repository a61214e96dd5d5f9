#include "formats/svg/geometry.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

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
    const std::string_view digits(rest_.data(), stop);
    if (const std::size_t point = digits.find('.'); point != digits.npos) {
      decimals_ = std::max(decimals_, digits.size() - point - 1);
    }
    rest_.remove_prefix(digits.size());
    return value;
  }

  // The place value of the finest digit among the numbers since the last call.
  double take_rounding() {
    return std::pow(10.0, -static_cast<double>(std::exchange(decimals_, 0)));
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
  std::size_t decimals_ = 0;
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
  if (is("translateX", 1, 1)) return map_onto({first, 0}, {1, 0}, {0, 1});
  if (is("translateY", 1, 1)) return map_onto({0, first}, {1, 0}, {0, 1});
  if (is("scaleX", 1, 1)) return map_onto({0, 0}, {first, 0}, {0, 1});
  if (is("scaleY", 1, 1)) return map_onto({0, 0}, {1, 0}, {0, first});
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
Shape arc_between(const Vec2& from, const Vec2& to, const Vec2& radii, double rounding, double tilt,
                  bool large, bool positive) {
  if (radii.x() == 0 || radii.y() == 0 || from == to) return Straight{from, to};
  const Vec2 x(std::cos(tilt), std::sin(tilt));
  Eigen::Affine2d onto =
      map_onto((from + to) / 2, std::abs(radii.x()) * x, std::abs(radii.y()) * left_of(x));
  Vec2 half = onto.inverse() * to;
  // The centre of a half circle is very sensitive to rounding in its radius. So an arc is one
  // if the rounding of its numbers can explain the difference, up to a share of the radius.
  constexpr double most_rounding = 1.5e-4;
  const bool semicircle =
      half.norm() > 1 - std::clamp(rounding / radii.cwiseAbs().minCoeff(), 1e-12, most_rounding);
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

class PathReader {
public:
  PathReader(std::string_view text, std::size_t limit) : scanner_(text), limit_(limit) {}

  Outline read() {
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
    return path_.take();
  }

private:
  void follow(char command) {
    const char kind = static_cast<char>(command | 0x20);
    const Vec2 at = path_.at();
    const Vec2 base = command == kind ? at : Vec2::Zero();
    const auto point = [&]() -> Vec2 { return base + scanner_.point(); };
    const char last = std::exchange(last_kind_, kind);
    if (kind == 'c' || kind == 's') {
      const Vec2 first = kind == 'c'                  ? point()
                         : last == 'c' || last == 's' ? Vec2(2 * at - control_)
                                                      : at;
      control_ = point();
      path_.cubic_to(first, control_, point());
    } else if (kind == 'q' || kind == 't') {
      control_ = kind == 'q' ? point() : last == 'q' || last == 't' ? Vec2(2 * at - control_) : at;
      const Vec2 to = point();
      path_.cubic_to((at + 2 * control_) / 3, (to + 2 * control_) / 3, to);
    } else if (kind == 'm') {
      path_.move_to(point());
    } else if (kind == 'a') {
      scanner_.take_rounding();
      const Vec2 radii = scanner_.point();
      const double rounding = scanner_.take_rounding();
      const double tilt = scanner_.number() / 360 * full_turn;
      const bool large = scanner_.flag();
      const bool positive = scanner_.flag();
      scanner_.take_rounding();
      const Vec2 to = point();
      const double slack = std::min(rounding, scanner_.take_rounding());
      if (to != at)
        path_.shape_to(arc_between(at, to, radii, slack, tilt, large, positive), to, !positive);
    } else if (kind == 'l') {
      path_.line_to(point());
    } else if (kind == 'z') {
      path_.close();
    } else if (kind == 'h') {
      path_.line_to({base.x() + scanner_.number(), at.y()});
    } else if (kind == 'v') {
      path_.line_to({at.x(), base.y() + scanner_.number()});
    } else {
      throw InputError("", "", excerpt({&command, 1}) + " is no path command");
    }
  }

  Scanner scanner_;
  std::size_t limit_;
  PathBuilder path_;
  Vec2 control_ = Vec2::Zero();
  char last_kind_ = 0;
};

}  // namespace

double SvgLength::pixels(double whole) const {
  if (unit == "%") return value / 100 * whole;
  constexpr std::array<std::pair<std::string_view, double>, 11> sizes{{{"", 1},
                                                                       {"px", 1},
                                                                       {"in", 96},
                                                                       {"mm", 96 / 25.4},
                                                                       {"cm", 96 / 2.54},
                                                                       {"q", 96 / 101.6},
                                                                       {"pt", 96.0 / 72},
                                                                       {"pc", 16},
                                                                       {"em", 16},
                                                                       {"rem", 16},
                                                                       {"ex", 8}}};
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

Eigen::Affine2d parse_transform(std::string_view text, const Vec2& viewport) {
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  for (Scanner scanner(trim(text) == "none" ? "" : text); !scanner.at_end();) {
    const std::string_view name = scanner.word();
    scanner.expect('(');
    std::vector<double> values;
    while (scanner.at_number()) {
      const double value = scanner.number();
      const std::string unit = lower(scanner.word());
      const double whole =
          name.starts_with("scale") ? 1 : viewport[name.ends_with('Y') || !values.empty() ? 1 : 0];
      values.push_back(unit == "deg"    ? value
                       : unit == "rad"  ? value / full_turn * 360
                       : unit == "grad" ? 0.9 * value
                       : unit == "turn" ? 360 * value
                                        : SvgLength{value, unit}.pixels(whole));
    }
    scanner.expect(')');
    map = map * transform_called(name, values);
  }
  return map;
}

Outline parse_path(std::string_view text, std::size_t limit) {
  return trim(text) == "none" ? Outline{} : PathReader(text, limit).read();
}

}  // namespace wm::io::detail
