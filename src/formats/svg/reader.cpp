#include <algorithm>
#include <pugixml.hpp>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"
#include "formats/svg/geometry.hpp"
#include "formats/svg/style_sheet.hpp"

namespace wm::io::detail {
namespace {

// What an element inherits from those around it.
struct SvgContext {
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  Vec2 viewport = Vec2::Zero();
  Properties properties;
  std::string layer;

  [[nodiscard]] std::string_view get(std::string_view name,
                                     std::string_view fallback = "none") const {
    const auto found = properties.find(name);
    return found == properties.end() ? fallback : std::string_view(found->second);
  }
};

std::optional<SvgLength> length_in(const pugi::xml_node& node, const char* name) {
  const std::string_view text = node.attribute(name).value();
  const std::vector<SvgLength> lengths = parse_lengths(text == "auto" ? "" : text);
  return lengths.empty() ? std::nullopt : std::optional(lengths.front());
}

Vec2 pair_in(const pugi::xml_node& node, const char* x, const char* y, const Vec2& viewport,
             const SvgLength& fallback = {}) {
  return {length_in(node, x).value_or(fallback).pixels(viewport.x()),
          length_in(node, y).value_or(fallback).pixels(viewport.y())};
}

// A missing radius is the same as the other.
Vec2 radii_in(const pugi::xml_node& node, const Vec2& viewport) {
  const SvgLength either =
      length_in(node, "rx").value_or(length_in(node, "ry").value_or(SvgLength{}));
  return pair_in(node, "rx", "ry", viewport, either).cwiseAbs();
}

Shape ellipse_part(const Vec2& centre, const Vec2& radii, double start, double sweep) {
  return mapped(CurveShape(Arc{{0, 0}, 1, start, sweep}),
                map_onto(centre, {radii.x(), 0}, {0, radii.y()}));
}

std::vector<Shape> rectangle_in(const pugi::xml_node& node, const Vec2& viewport) {
  const Vec2 half = pair_in(node, "width", "height", viewport) / 2;
  const Vec2 centre = pair_in(node, "x", "y", viewport) + half;
  if (half.minCoeff() <= 0) return {};
  Vec2 radii = radii_in(node, viewport).cwiseMin(half);
  if (radii.minCoeff() == 0) radii.setZero();
  std::vector<Shape> shapes;
  Vec2 out(1, 0);
  for (int side = 0; side < 4; ++side, out = left_of(out)) {
    const Vec2 middle = centre + out.cwiseProduct(half);
    const Vec2 along = left_of(out).cwiseProduct(half - radii);
    shapes.emplace_back(Straight{middle - along, middle + along});
    if (radii.isZero(0)) continue;
    shapes.push_back(ellipse_part(middle + along - out.cwiseProduct(radii), radii,
                                  side * full_turn / 4, full_turn / 4));
  }
  return shapes;
}

std::vector<Shape> shapes_in(const pugi::xml_node& node, const Vec2& viewport, std::size_t limit) {
  const std::string_view name = local_name(node);
  if (name == "path") return parse_path(node.attribute("d").value(), limit).shapes;
  if (name == "rect") return rectangle_in(node, viewport);
  if (name == "line")
    return {Straight{pair_in(node, "x1", "y1", viewport), pair_in(node, "x2", "y2", viewport)}};
  if (name == "circle" || name == "ellipse") {
    const Vec2 radii =
        name == "circle" ? pair_in(node, "r", "r", viewport) : radii_in(node, viewport);
    if (radii.minCoeff() <= 0) return {};
    return {ellipse_part(pair_in(node, "cx", "cy", viewport), radii, 0, full_turn)};
  }
  const std::string points(trim(node.attribute("points").value()));
  if (points.empty() || (name != "polyline" && name != "polygon")) return {};
  return parse_path("M" + points + (name == "polygon" ? "Z" : ""), limit).shapes;
}

LineKind kind_of_dashes(std::string_view dashes) {
  if (dashes == "none") return LineKind::visible;
  const std::vector<SvgLength> lengths = parse_lengths(dashes);
  std::vector<double> pattern;
  for (std::size_t i = 0; i < lengths.size() * (1 + lengths.size() % 2); ++i) {
    pattern.push_back((i % 2 == 0 ? 1 : -1) * lengths[i % lengths.size()].pixels(100));
  }
  return kind_of_pattern(pattern);
}

// Fits the element's view box, if it has one, into the viewport.
void enter_view_box(const pugi::xml_node& node, SvgContext& context) {
  const std::vector<SvgLength> box = parse_lengths(node.attribute("viewBox").value());
  if (box.size() != 4 || box[2].value <= 0 || box[3].value <= 0) return;
  const Vec2 inner(box[2].value, box[3].value);
  const Vec2 outer = context.viewport.minCoeff() > 0 ? context.viewport : inner;
  Vec2 scale = outer.cwiseQuotient(inner);
  Vec2 origin = Vec2::Zero();
  const std::string_view fit = node.attribute("preserveAspectRatio").value();
  if (fit != "none") {
    scale.setConstant(fit.ends_with("slice") ? scale.maxCoeff() : scale.minCoeff());
    const auto share = [&](const char* least, const char* most) {
      return matches(least, fit) ? 0 : matches(most, fit) ? 1 : 0.5;
    };
    origin = (outer - scale.x() * inner)
                 .cwiseProduct(Vec2(share("*xMin*", "*xMax*"), share("*YMin*", "*YMax*")));
  }
  context.viewport = inner;
  context.map =
      context.map * map_onto(origin - scale.cwiseProduct(Vec2(box[0].value, box[1].value)),
                             {scale.x(), 0}, {0, scale.y()});
}

class SvgReader : pugi::xml_tree_walker {
public:
  SvgReader(std::string_view bytes, const std::string& file, const Limits& limits)
      : text_(decode_text(bytes)), limits_(limits), count_(file, limits) {
    sheet_.file = file;
  }

  Sheet read() {
    for (std::size_t at = text_.find('\n'); at != text_.npos; at = text_.find('\n', at + 1))
      line_ends_.push_back(at);
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
      throw InputError(sheet_.file, line_at(result.offset),
                       "not valid XML, or cut short: " + lower(result.description()));
    }
    const pugi::xml_node root = document.document_element();
    if (local_name(root) != "svg") {
      throw UnsupportedError(sheet_.file, "",
                             "this XML is not SVG: its root is " + excerpt(root.name()));
    }
    document.traverse(*this);
    visit(root, {});
    if (std::ranges::all_of(sheet_.marks,
                            [](const Mark& mark) { return mark.linetype == filled_linetype; })) {
      for (Mark& mark : sheet_.marks) {  // With no stroke anywhere, the outlines are the lines.
        mark.kind = LineKind::visible;
        mark.linetype.clear();
      }
    }
    return std::move(sheet_);
  }

private:
  bool for_each(pugi::xml_node& node) override {
    if (static_cast<std::size_t>(depth()) > limits_.nesting) fail_too_deep(node);
    if (const pugi::xml_attribute id = node.attribute("id")) by_id_.emplace(id.value(), node);
    if (local_name(node.parent()) == "style") styles_.add(node.value());
    return true;
  }

  [[nodiscard]] std::string line_at(std::ptrdiff_t offset) const {
    const auto line = std::ranges::lower_bound(line_ends_, static_cast<std::size_t>(offset));
    return "line " + std::to_string(line - line_ends_.begin() + 1);
  }

  [[nodiscard]] std::string source_of(const pugi::xml_node& node) const {
    const pugi::xml_attribute id = node.attribute("id");
    return std::string(local_name(node).substr(0, 20)) +
           (id.empty() ? "" : " " + excerpt(id.value())) + " on " + line_at(node.offset_debug());
  }

  [[noreturn]] void fail_too_deep(const pugi::xml_node& node) const {
    throw UnsupportedError(
        sheet_.file, source_of(node),
        "elements are nested deeper than the limit of " + std::to_string(limits_.nesting));
  }

  // The element that `#id` or `url(#id)` names, if it is in this file.
  [[nodiscard]] pugi::xml_node target_of(std::string_view link) const {
    if (!link.starts_with('#') && !link.starts_with("url(")) return {};
    link.remove_prefix(link.find('#') + 1);
    const auto found = by_id_.find(link.substr(0, link.find_first_of(")'\"")));
    return found == by_id_.end() ? pugi::xml_node() : found->second;
  }

  void visit(const pugi::xml_node& node, const SvgContext& outer) {
    // Long attributes cost as much as many elements, each time that they are used.
    std::size_t letters = 0;
    for (const pugi::xml_attribute& attribute : node.attributes()) {
      letters += local_name(node) == "image" ? 0 : 1 + std::string_view(attribute.value()).size();
    }
    count_.add(1 + letters / 500);
    if (std::ranges::count(open_, node) > 0)
      throw InputError(sheet_.file, source_of(node), "it uses itself");
    if (open_.size() > limits_.nesting) fail_too_deep(node);
    open_.push_back(node);
    try {
      if (std::optional<SvgContext> context = enter(node, outer)) draw(node, *context);
    } catch (const UnsupportedError& error) {
      throw UnsupportedError(sheet_.file, error.place().empty() ? source_of(node) : error.place(),
                             error.reason());
    } catch (const InputError& error) {
      throw InputError(sheet_.file, error.place().empty() ? source_of(node) : error.place(),
                       error.reason());
    }
    open_.pop_back();
  }

  std::optional<SvgContext> enter(const pugi::xml_node& node, const SvgContext& outer) {
    SvgContext context = outer;
    for (auto& [name, value] : styles_.properties_of(node)) {
      if (name == "transform") {
        context.map = context.map * parse_transform(value);
      } else {
        context.properties[name] = std::move(value);
      }
    }
    if (context.get("display", "") == "none" || parse_number(context.get("opacity")) == 0.0) {
      ++entry_for(sheet_.set_aside, "invisible elements").count;
      return std::nullopt;
    }
    if (open_.size() == 1) {
      enter_page(node, context);
      return context;
    }
    const bool group = local_name(node) == "g";
    const std::string_view label =
        node.attribute("inkscape:label").as_string(node.attribute("id").value());
    for (const std::string_view name :
         {group ? label : "", std::string_view(node.attribute("class").value())}) {
      // Matplotlib puts a whole plot in `axes_1`, which would be read as centre lines.
      if (name.empty() || name.starts_with("axes_") || context.layer.size() + name.size() > 255)
        continue;
      context.layer.append(context.layer.empty() ? "" : "/").append(name);
    }
    return context;
  }

  // Lengths are in the unit of the page's size if that is a real one, and otherwise as written.
  void enter_page(const pugi::xml_node& root, SvgContext& context) {
    const SvgLength width = length_in(root, "width").value_or(SvgLength{});
    const std::string unit = width.unit == "pt" || width.unit == "pc" ? "mm" : lower(width.unit);
    sheet_.unit = unit_from_symbol(unit).value_or(Unit::unknown);
    const bool real = sheet_.unit != Unit::unknown;
    const double scale = real ? 1 / SvgLength{1, unit}.pixels() : 1;
    context.map = map_onto({0, 0}, {scale, 0}, {0, -scale}) * context.map;
    if (real || root.attribute("viewBox").empty())
      context.viewport = pair_in(root, "width", "height", {0, 0});
    enter_view_box(root, context);
  }

  void draw(const pugi::xml_node& node, SvgContext& context) {
    const std::string_view name = local_name(node);
    const bool inner_svg = name == "svg" && open_.size() > 1;
    const bool used_symbol = name == "symbol" && local_name(open_[open_.size() - 2]) == "use";
    if (name == "use" || inner_svg) {
      context.map.translate(pair_in(node, "x", "y", context.viewport));
      context.viewport = pair_in(node, "width", "height", context.viewport, {100, "%"});
    }
    if (used_symbol || inner_svg) enter_view_box(node, context);
    if (name == "use") {
      const pugi::xml_node target =
          target_of(node.attribute("href").as_string(node.attribute("xlink:href").value()));
      if (target.empty()) {
        ++entry_for(sheet_.set_aside, "references to missing elements").count;
      } else {
        visit(target, context);
      }
    } else if (name == "svg" || name == "g" || name == "a" || name == "switch" || used_symbol) {
      for (const pugi::xml_node& child : node.children()) {
        if (child.type() == pugi::node_element) visit(child, context);
      }
    } else if (name == "text") {
      add_text(node, context);
    } else if (name == "image") {
      ++entry_for(sheet_.set_aside, aside_images).count;
    } else if (context.get("visibility", "visible") == "visible") {
      add_shapes(node, context);
    }
  }

  void add_text(const pugi::xml_node& node, const SvgContext& context) {
    const pugi::xml_node holder = node.child("tspan").empty() ? node : node.child("tspan");
    const pugi::xml_node placed = holder.attribute("x").empty() ? node : holder;
    const std::string_view size = context.get("font-size", "16");
    const double height =
        parse_number(size.substr(0, size.find_first_not_of("0123456789."))).value_or(16);
    const std::string_view text = holder.text().get();
    count_.add(text.size() / 500);
    sheet_.labels.push_back({context.map * pair_in(placed, "x", "y", context.viewport),
                             height * context.map.linear().col(1).norm(), std::string(text)});
    ++entry_for(sheet_.set_aside, aside_text).count;
  }

  void add_shapes(const pugi::xml_node& node, const SvgContext& context) {
    const std::vector<Shape> shapes = shapes_in(node, context.viewport, limits_.entities);
    if (shapes.empty()) return;
    count_.add(shapes.size() - 1);
    const bool stroked =
        context.get("stroke") != "none" && parse_number(context.get("stroke-opacity")) != 0.0;
    const bool hatched = local_name(target_of(context.get("fill"))) == "pattern";
    Mark mark{
        .kind = stroked ? kind_of_dashes(context.get("stroke-dasharray")) : LineKind::construction,
        .layer = context.layer,
        .linetype = std::string(stroked ? context.get("stroke-dasharray", "").substr(0, 60)
                                        : filled_linetype),
        .pen = std::string(context.get("stroke").substr(0, 30)) + " " +
               std::string(context.get("stroke-width", "1").substr(0, 30)),
        .source = source_of(node)};
    // A line with arrowheads is a dimension or a leader.
    const bool arrowed =
        context.get("marker-start") != "none" || context.get("marker-end") != "none";
    if (arrowed) ++entry_for(sheet_.set_aside, aside_dimensions).count;
    std::vector<Mark>& marks =
        arrowed ? entry_for(sheet_.set_aside, aside_dimensions).marks : sheet_.marks;
    if (hatched) sheet_.hatches.emplace_back();
    for (const Shape& shape : shapes) {
      mark.shape = mapped(shape, context.map);
      if (stroked || !hatched) marks.push_back(mark);
      if (!hatched) continue;
      append(mark.shape, Visibility::unstated, mark.source, sheet_.hatches.back().lines,
             sheet_.hatches.back().curves);
    }
  }

  std::string text_;
  const Limits& limits_;
  EntityCount count_;
  Sheet sheet_;
  StyleSheet styles_;
  std::vector<std::size_t> line_ends_;
  std::map<std::string_view, pugi::xml_node> by_id_;
  std::vector<pugi::xml_node> open_;
};

}  // namespace

Sheet parse_svg(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const Limits& limits = options.limits;
  // The XML tree takes some twenty times the memory of a file that is all tags.
  std::size_t weight = 0;
  for (const char c : bytes) weight += c == '<' ? 8 : c == '=' || c == '\n' ? 1 : 0;
  EntityCount(file, limits).add(weight / 32);
  return SvgReader(bytes, file, limits).read();
}

}  // namespace wm::io::detail
