#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/json.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// Reads `start` and `end`, in degrees; without them the curve is closed.
void read_range(const JsonValue& item, double& start, double& sweep) {
  if (!item.find("start") && !item.find("end")) return;
  const double from = item.at("start").number();
  const double turn = std::fmod(item.at("end").number() - from, 360);
  start = from / 360 * full_turn;
  sweep = (turn > 0 ? turn : turn + 360) / 360 * full_turn;
}

CurveShape read_curve(const JsonValue& item) {
  const std::string type = lower(trim(item.at("type").text()));
  if (type == "circle" || type == "arc") {
    item.allow_only({"type", "centre", "radius", "start", "end"});
    Arc arc{item.at("centre").vec2(), item.at("radius").number()};
    if (type == "arc" && !item.find("start")) item.fail("an arc needs \"start\" and \"end\"");
    read_range(item, arc.start, arc.sweep);
    return arc;
  }
  if (type == "ellipse") {
    item.allow_only({"type", "centre", "major", "ratio", "start", "end"});
    EllipticArc arc{item.at("centre").vec2(), item.at("major").vec2(), item.at("ratio").number()};
    read_range(item, arc.start, arc.sweep);
    return arc;
  }
  if (type != "spline") item.at("type").fail("expected circle, arc, ellipse or spline");
  item.allow_only({"type", "degree", "points", "knots", "weights"});
  Spline spline{.degree = static_cast<int>(item.at("degree").index(highest_degree + 1)),
                .knots = item.at("knots").numbers()};
  for (const JsonValue& point : item.at("points").items()) spline.points.push_back(point.vec2());
  if (const auto weights = item.find("weights")) spline.weights = weights->numbers();
  return spline;
}

void read_items(const std::vector<JsonValue>& items, Visibility visibility,
                std::vector<Line>& lines, std::vector<Curve>& curves) {
  for (const JsonValue& item : items) {
    if (item.is_object()) {
      curves.push_back({read_curve(item), visibility, item.place()});
    } else {
      const std::vector<double> ends = item.numbers(4);
      lines.push_back({{ends[0], ends[1]}, {ends[2], ends[3]}, visibility, item.place()});
    }
  }
}

// Other keys are the user's own, but one that is a slip for ours would lose lines in silence.
void refuse_misspelt(const JsonValue& object, std::initializer_list<std::string_view> known) {
  for (const std::string& key : object.keys()) {
    if (std::ranges::find(known, key) != known.end()) continue;
    std::string letters = lower(trim(key));
    std::ranges::sort(letters);
    for (const std::string_view name : known) {
      std::string ours(name);
      std::ranges::sort(ours);
      std::string differing;
      std::ranges::set_symmetric_difference(letters, ours, std::back_inserter(differing));
      if (differing.size() > name.size() / 3 || (!differing.empty() && name.size() < 5)) continue;
      object.fail("unknown key " + excerpt(key) + "; is it meant to be " + excerpt(name) + "?");
    }
  }
}

View read_view(const JsonValue& item) {
  refuse_misspelt(item, {"name", "u", "v", "visible", "hidden", "edges", "centre", "hatches"});
  View view{.name = item.at("name").text()};
  if (item.find("u") || item.find("v")) {
    view.frame = {item.at("u").vec3(), item.at("v").vec3()};
  } else if (const auto frame = standard_frame(lower(trim(view.name)))) {
    view.name = lower(trim(view.name));
    view.frame = *frame;
  } else {
    item.fail(
        "the view " + excerpt(view.name) +
        " needs \"u\" and \"v\", or one of the names front, back, top, bottom, right and left");
  }
  if (!item.find("visible") && !item.find("hidden") && !item.find("edges")) {
    item.fail("a view needs its lines in \"visible\", \"hidden\" or \"edges\"");
  }
  read_items(item.items_of("visible"), Visibility::visible, view.lines, view.curves);
  read_items(item.items_of("hidden"), Visibility::hidden, view.lines, view.curves);
  read_items(item.items_of("edges"), Visibility::unstated, view.lines, view.curves);
  read_items(item.items_of("centre"), Visibility::unstated, view.centre_lines, view.centre_curves);
  for (const JsonValue& outlines : item.items_of("hatches")) {
    Hatch& hatch = view.hatches.emplace_back();
    read_items(outlines.items(), Visibility::unstated, hatch.lines, hatch.curves);
  }
  return view;
}

Border read_border(const JsonValue& object) {
  Border border;
  for (const JsonValue& corner : object.items_of("border")) border.push_back(corner.vec2());
  if (!border.empty() && border.size() < 3) object.at("border").fail("expected 3 or more corners");
  return border;
}

// The members that version 2 adds to a view.
void read_what_is_shown(const JsonValue& item, View& view) {
  refuse_misspelt(item, {"hidden_lines", "cutting_planes", "cut_only", "border"});
  if (const auto stated = item.find("hidden_lines")) {
    const std::string word = stated->text();
    if (word != "drawn" && word != "omitted") stated->fail(R"(expected "drawn" or "omitted")");
    if (word == "omitted") view.hidden_lines = HiddenLines::omitted;
  }
  for (const JsonValue& plane : item.items_of("cutting_planes")) {
    plane.allow_only({"depth", "border"});
    view.cutting_planes.push_back({plane.at("depth").number(), read_border(plane)});
  }
  if (const auto flag = item.find("cut_only")) view.cut_only = flag->boolean();
  view.border = read_border(item);
}

// In version 1 those keys are the user's own.
void warn_of_version(const JsonValue& item, std::vector<std::string>& warnings) {
  for (const std::string_view key : {"hidden_lines", "cutting_planes", "cut_only", "border"}) {
    if (const auto member = item.find(key)) {
      warnings.push_back(member->place() + R"( was not read: it needs "version": 2.)");
    }
  }
}

}  // namespace

Reading parse_json_drawing(std::string_view bytes, const std::string& file, const Limits& limits) {
  const JsonDocument document(bytes, file, limits.nesting);
  const JsonValue root = document.root();
  refuse_misspelt(root, {"version", "views", "tolerance", "unit"});
  root.require_version(2);
  if (!root.find("views") && root.find("wireframe")) {
    throw UnsupportedError(file, "", "this is a 3D wireframe, and a drawing is needed here");
  }
  Reading reading;
  Drawing& drawing = reading.drawing;
  if (const auto tolerance = root.find("tolerance")) drawing.tolerance = tolerance->number();
  if (const auto unit = root.find("unit")) drawing.unit = unit->unit();
  EntityCount count(file, limits);
  for (const JsonValue& item : root.at("views").items()) {
    View& view = drawing.views.emplace_back(read_view(item));
    if (root.at("version").number() >= 2) {
      read_what_is_shown(item, view);
    } else {
      warn_of_version(item, reading.warnings);
    }
    count.add(1 + view.lines.size() + view.curves.size());
  }
  return reading;
}

}  // namespace wm::io::detail
