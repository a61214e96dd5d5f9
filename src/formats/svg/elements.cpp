#include "formats/svg/elements.hpp"

#include "base/marks.hpp"
#include "base/text.hpp"

namespace wm::io::detail {
namespace {

// A missing radius is the same as the other.
Vec2 radii_of(const SvgElement& element) {
  const SvgLength either =
      element.length("rx").value_or(element.length("ry").value_or(SvgLength{}));
  return element.pair("rx", "ry", either).cwiseAbs();
}

Shape ellipse_part(const Vec2& centre, const Vec2& radii, double start, double sweep) {
  return mapped(CurveShape(Arc{{0, 0}, 1, start, sweep}),
                map_onto(centre, {radii.x(), 0}, {0, radii.y()}));
}

Outline rectangle_of(const SvgElement& element) {
  const Vec2 half = element.pair("width", "height") / 2;
  const Vec2 centre = element.pair("x", "y") + half;
  if (half.minCoeff() <= 0) return {};
  Vec2 radii = radii_of(element).cwiseMin(half);
  if (radii.minCoeff() == 0) radii.setZero();
  PathBuilder path;
  path.move_to(centre + Vec2(half.x(), radii.y() - half.y()));
  Vec2 out(1, 0);
  for (int side = 0; side < 4; ++side, out = left_of(out)) {
    const Vec2 end = centre + out.cwiseProduct(half) + left_of(out).cwiseProduct(half - radii);
    path.line_to(end);
    if (radii.isZero(0)) continue;
    const Vec2 middle = end - out.cwiseProduct(radii);
    path.shape_to(ellipse_part(middle, radii, side * full_turn / 4, full_turn / 4),
                  middle + left_of(out).cwiseProduct(radii));
  }
  return path.take();
}

Vec2 origin_of(const SvgElement& element) {
  std::string_view text = element.style.get("transform-origin");
  if (text.empty()) return Vec2::Zero();
  Vec2 origin = element.viewport / 2;
  for (int place = 0; place < 2 && !(text = trim(text)).empty(); ++place) {
    const std::string_view word = take_until(text, " ");
    const int axis = word == "left" || word == "right"   ? 0
                     : word == "top" || word == "bottom" ? 1
                                                         : place;
    if (word == "left" || word == "top") {
      origin[axis] = 0;
    } else if (word == "right" || word == "bottom") {
      origin[axis] = element.viewport[axis];
    } else if (word != "center") {
      for (const SvgLength& length : parse_lengths(word))
        origin[axis] = length.pixels(element.viewport[axis]);
    }
  }
  return origin;
}

}  // namespace

std::optional<SvgLength> SvgElement::length(const char* name) const {
  const std::string_view text = style.get(name, node.attribute(name).value());
  const std::vector<SvgLength> lengths =
      parse_lengths(text == "auto" || text.find("var(") != text.npos ? "" : text);
  return lengths.empty() ? std::nullopt : std::optional(lengths.front());
}

Vec2 SvgElement::pair(const char* x, const char* y, const SvgLength& fallback) const {
  return {length(x).value_or(fallback).pixels(viewport.x()),
          length(y).value_or(fallback).pixels(viewport.y())};
}

Eigen::Affine2d SvgElement::transform() const {
  std::string text;
  for (const char* name : {"translate", "rotate", "scale"}) {
    if (style.get(name, "none") != "none")
      text.append(name).append("(").append(style.get(name)).append(")");
  }
  if (style.get("transform", "none") != "none") text += style.get("transform");
  if (text.empty()) return Eigen::Affine2d::Identity();
  const Vec2 origin = origin_of(*this);
  return Eigen::Translation2d(origin) * parse_transform(text, viewport) *
         Eigen::Translation2d(-origin);
}

Box2 SvgElement::view_box() const {
  const std::vector<SvgLength> box = parse_lengths(node.attribute("viewBox").value());
  if (box.size() != 4 || box[2].value <= 0 || box[3].value <= 0) return {};
  return {Vec2(box[0].value, box[1].value),
          Vec2(box[0].value + box[2].value, box[1].value + box[3].value)};
}

Eigen::Affine2d SvgElement::fitted_into(const Vec2& size) const {
  const Box2 box = view_box();
  if (box.isEmpty()) return Eigen::Affine2d::Identity();
  const Vec2 outer = size.minCoeff() > 0 ? size : Vec2(box.sizes());
  Vec2 scale = outer.cwiseQuotient(box.sizes());
  Vec2 origin = Vec2::Zero();
  const std::string_view fit = trim(node.attribute("preserveAspectRatio").value());
  if (!fit.starts_with("none")) {
    scale.setConstant(fit.ends_with("slice") ? scale.maxCoeff() : scale.minCoeff());
    const auto share = [&](const char* least, const char* most) {
      return matches(least, fit) ? 0 : matches(most, fit) ? 1 : 0.5;
    };
    origin = (outer - scale.x() * box.sizes())
                 .cwiseProduct(Vec2(share("*xMin*", "*xMax*"), share("*YMin*", "*YMax*")));
  }
  return map_onto(origin - scale.cwiseProduct(box.min()), {scale.x(), 0}, {0, scale.y()});
}

Outline SvgElement::outline(std::size_t limit) const {
  const std::string_view name = local_name(node);
  if (name == "rect") return rectangle_of(*this);
  if (name == "path") {
    const std::string_view data = style.get("d");
    return parse_path(data.starts_with("path(") && data.ends_with(')')
                          ? unquoted(data.substr(5, data.size() - 6))
                          : data,
                      limit);
  }
  PathBuilder path;
  if (name == "line") {
    path.move_to(pair("x1", "y1"));
    path.line_to(pair("x2", "y2"));
  } else if (name == "circle" || name == "ellipse") {
    const Vec2 radii =
        name == "circle"
            ? Vec2::Constant(std::abs(length("r").value_or(SvgLength{}).pixels(diagonal())))
            : radii_of(*this);
    const Vec2 start = pair("cx", "cy") + Vec2(radii.x(), 0);
    path.move_to(start);
    if (radii.minCoeff() > 0)
      path.shape_to(ellipse_part(pair("cx", "cy"), radii, 0, full_turn), start);
  } else if (const std::string points(trim(node.attribute("points").value())); !points.empty()) {
    return parse_path("M" + points + (name == "polygon" ? "Z" : ""), limit);
  }
  return path.take();
}

}  // namespace wm::io::detail
