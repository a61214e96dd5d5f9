#include "formats/svg/markup.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/drawing/sheet_plan.hpp"

namespace wm::io::detail {
namespace {

class PathWriter {
public:
  explicit PathWriter(int digits) : digits_(digits) {}

  void add(const Shape& shape, bool reversed, bool move) {
    if (const auto* line = std::get_if<Straight>(&shape)) {
      if (move) command('M', reversed ? line->to : line->from);
      command('L', reversed ? line->from : line->to);
      return;
    }
    const auto& curve = std::get<CurveShape>(shape);
    if (move) command('M', point_at(curve, reversed ? 1 : 0));
    if (const auto* spline = std::get_if<Spline>(&curve)) {
      add_spline(*spline, curve, reversed);
    } else if (const auto* arc = std::get_if<Arc>(&curve)) {
      add_arc({arc->centre, {arc->radius, 0}, 1, arc->start, arc->sweep}, reversed);
    } else {
      add_arc(std::get<EllipticArc>(curve), reversed);
    }
  }

  std::string take() { return std::string(trim(text_)); }

private:
  void pair(const Vec2& point) {
    text_ += rounded(point.x(), digits_) + " " + rounded(point.y(), digits_) + " ";
  }

  void command(char letter, const Vec2& point) {
    text_ += letter;
    pair(point);
  }

  // In pieces of at most a quarter turn, whose ends determine their centres well.
  void add_arc(const EllipticArc& arc, bool reversed) {
    const int pieces = std::max(1, static_cast<int>(std::ceil(4 * arc.sweep / full_turn - 1e-9)));
    for (int i = 1; i <= pieces; ++i) {
      command('A', arc.major.norm() * Vec2(1, arc.ratio));
      text_ +=
          rounded(angle_of(arc.major) / full_turn * 360, digits_) + (reversed ? " 0 0 " : " 0 1 ");
      pair(point_at(arc, 1.0 * (reversed ? pieces - i : i) / pieces));
    }
  }

  void add_spline(const Spline& spline, const CurveShape& curve, bool reversed) {
    std::vector<double> knots(spline.knots.begin() + spline.degree,
                              spline.knots.end() - spline.degree);
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    const double first = knots.front();
    const double range = knots.back() - first;
    if (reversed) std::ranges::reverse(knots);
    const double allowed = (digits_ > 9 ? 1e-7 : 1e-3) * rough_bounds(curve).diagonal().norm();
    for (std::size_t i = 1; i < knots.size(); ++i) {
      add_cubics(curve, (knots[i - 1] - first) / range, (knots[i] - first) / range, allowed, 6);
    }
  }

  // The cubic through four points of a span is the span itself, unless that is rational or of a
  // higher degree; then it is halved until the cubic is close enough.
  void add_cubics(const CurveShape& curve, double from, double to, double allowed, int depth) {
    const auto at = [&](double share) { return point_at(curve, std::lerp(from, to, share)); };
    const Vec2 a = at(0);
    const Vec2 d = at(1);
    const Vec2 b = (18 * at(1.0 / 3) - 9 * at(2.0 / 3) - 5 * a + 2 * d) / 6;
    const Vec2 c = (18 * at(2.0 / 3) - 9 * at(1.0 / 3) - 5 * d + 2 * a) / 6;
    if (depth > 0 && ((27 * (a + b) + 9 * c + d) / 64 - at(0.25)).norm() > allowed) {
      add_cubics(curve, from, (from + to) / 2, allowed, depth - 1);
      add_cubics(curve, (from + to) / 2, to, allowed, depth - 1);
      return;
    }
    command('C', b);
    pair(c);
    pair(d);
  }

  int digits_;
  std::string text_;
};

}  // namespace

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : is_utf8(text) ? std::string(text) : to_utf8(text, "UTF-8")) {
    if (std::string_view("&<>\"'").find(c) != std::string_view::npos) {
      result += "&#" + std::to_string(c) + ";";
    } else {
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    // U+FFFE and U+FFFF are no characters of XML.
    if (result.ends_with("\xEF\xBF\xBE") || result.ends_with("\xEF\xBF\xBF"))
      result.back() = '\xBD';
  }
  return result;
}

std::string path_data(std::span<const Shape> shapes, const Eigen::Affine2d& map, int digits) {
  PathWriter writer(digits);
  for (const Shape& shape : shapes) writer.add(mapped(shape, map), false, true);
  return writer.take();
}

std::string path_data(const Hatch& hatch, const Eigen::Affine2d& map, int digits) {
  PathWriter writer(digits);
  for (const std::vector<OutlineEdge>& loop : loops_of(mapped(hatch, map))) {
    for (const OutlineEdge& edge : loop)
      writer.add(edge.shape, edge.reversed, &edge == &loop.front());
  }
  return writer.take();
}

}  // namespace wm::io::detail
