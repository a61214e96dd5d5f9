#include <optional>

#include "base/text.hpp"
#include "formats/json.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::io {
namespace {

using detail::exact;
using detail::json_numbers;

std::string json_point(const Vec2& point) {
  return json_numbers({point.x(), point.y()});
}

std::string json_range(double start, double sweep) {
  if (sweep >= full_turn) return "";
  return ", \"start\": " + exact(start / full_turn * 360) +
         ", \"end\": " + exact((start + sweep) / full_turn * 360);
}

std::string json_curve(const Arc& arc) {
  return std::string("{\"type\": ") + (arc.sweep >= full_turn ? "\"circle\"" : "\"arc\"") +
         ", \"centre\": " + json_point(arc.centre) + ", \"radius\": " + exact(arc.radius) +
         json_range(arc.start, arc.sweep) + "}";
}

std::string json_curve(const EllipticArc& arc) {
  return R"({"type": "ellipse", "centre": )" + json_point(arc.centre) +
         ", \"major\": " + json_point(arc.major) + ", \"ratio\": " + exact(arc.ratio) +
         json_range(arc.start, arc.sweep) + "}";
}

std::string json_curve(const Spline& spline) {
  std::string points;
  for (const Vec2& point : spline.points)
    points += (points.empty() ? "" : ", ") + json_point(point);
  return R"({"type": "spline", "degree": )" + std::to_string(spline.degree) + ", \"points\": [" +
         points + "], \"knots\": " + json_numbers(spline.knots) +
         (spline.weights.empty() ? "" : ", \"weights\": " + json_numbers(spline.weights)) + "}";
}

// The items of a list, one to a line, without its brackets.
std::string json_items(const std::vector<Line>& lines, const std::vector<Curve>& curves,
                       std::optional<Visibility> only = std::nullopt) {
  std::string text;
  const auto add = [&](const std::string& item) {
    text.append(text.empty() ? "\n" : ",\n").append("       ").append(item);
  };
  for (const Line& line : lines) {
    if (only && line.visibility != *only) continue;
    add(json_numbers({line.from.x(), line.from.y(), line.to.x(), line.to.y()}));
  }
  for (const Curve& curve : curves) {
    if (only && curve.visibility != *only) continue;
    add(std::visit([](const auto& shape) { return json_curve(shape); }, curve.shape));
  }
  return text;
}

std::string json_border(const Border& border) {
  std::vector<std::string> corners;
  for (const Vec2& corner : border) corners.push_back(json_point(corner));
  return border.empty() ? "" : ", \"border\": [" + detail::joined(corners) + "]";
}

// The members that need version 2. A complete view has none.
std::string json_what_is_shown(const View& view) {
  std::string text;
  if (view.hidden_lines == HiddenLines::omitted) text += R"(, "hidden_lines": "omitted")";
  std::vector<std::string> planes;
  planes.reserve(view.cutting_planes.size());
  for (const CuttingPlane& plane : view.cutting_planes) {
    planes.push_back("{\"depth\": " + exact(plane.depth) + json_border(plane.border) + "}");
  }
  if (!planes.empty()) text += ", \"cutting_planes\": [" + detail::joined(planes) + "]";
  if (view.cut_only) text += ", \"cut_only\": true";
  return text + json_border(view.border);
}

std::string json_view(const View& view) {
  std::string text = "    {\"name\": " + detail::json_string(view.name);
  const auto& [u, v] = view.frame;
  if (const auto usual = standard_frame(view.name); !usual || usual->u != u || usual->v != v) {
    text += ", \"u\": " + json_numbers({u.x(), u.y(), u.z()});
    text += ", \"v\": " + json_numbers({v.x(), v.y(), v.z()});
  }
  text += json_what_is_shown(view);
  const auto add = [&](const std::string& key, const std::string& items) {
    if (!items.empty()) text += ",\n     \"" + key + "\": [" + items + "]";
  };
  add("visible", json_items(view.lines, view.curves, Visibility::visible));
  add("hidden", json_items(view.lines, view.curves, Visibility::hidden));
  add("edges", json_items(view.lines, view.curves, Visibility::unstated));
  if (view.lines.empty() && view.curves.empty()) text += ", \"edges\": []";
  add("centre", json_items(view.centre_lines, view.centre_curves));
  std::string hatches;
  for (const Hatch& hatch : view.hatches) {
    hatches += (hatches.empty() ? "[" : ", [") + json_items(hatch.lines, hatch.curves) + "]";
  }
  add("hatches", hatches);
  return text + "}";
}

}  // namespace

std::string format_json(const Drawing& drawing) {
  validate(drawing);
  std::string text = std::string("{\n  \"version\": ") + (is_complete(drawing) ? "1" : "2") + ",\n";
  if (drawing.unit != Unit::unknown) {
    text += "  \"unit\": " + detail::json_string(symbol(drawing.unit)) + ",\n";
  }
  if (drawing.tolerance) text += "  \"tolerance\": " + exact(*drawing.tolerance) + ",\n";
  text += "  \"views\": [\n";
  for (const View& view : drawing.views) {
    text += json_view(view) + (&view == &drawing.views.back() ? "\n" : ",\n");
  }
  return text + "  ]\n}\n";
}

}  // namespace wm::io
