// Paints the elements of an SVG file onto a sheet.

#include <algorithm>

#include "base/lettering.hpp"
#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/ink/printed.hpp"
#include "formats/svg/page.hpp"

namespace wm::io::detail {
namespace {

constexpr std::string_view aside_invisible = "invisible elements";
// The height of a capital, as a share of the font's size.
constexpr double svg_cap_height = 0.7;
// A page that was fitted to its lines may miss them by its rounding: this share of its size.
constexpr double page_margin = 5e-3;
// The side of a window in pixels, for media queries on a page that has no size.
constexpr double usual_window = 1000;
constexpr std::size_t letters_per_entity = 500;

// An element, and what it takes from those around it.
struct SvgContext : SvgElement {
  Eigen::Affine2d map = Eigen::Affine2d::Identity();
  Clips clips;
  std::string layer;
  double opacity = 1;
  double font_size = 16;
};

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, name) > 0;
}

bool is_shape(std::string_view name) {
  return is_among(name, {"path", "line", "polyline", "polygon", "rect", "circle", "ellipse"});
}

// wm is a viewer without extensions, for a reader of English.
bool conditions_hold(const pugi::xml_node& node) {
  if (!node.attribute("requiredExtensions").empty()) return false;
  std::string_view languages = node.attribute("systemLanguage").as_string("en");
  while (!languages.empty()) {
    const std::string_view language = trim(take_until(languages, ","));
    if (matches("en", language) || matches("en-*", language)) return true;
  }
  return false;
}

Region::Rule rule_called(std::string_view name) {
  return name == "evenodd" ? Region::Rule::even_odd : Region::Rule::nonzero;
}

double scale_of(const Eigen::Affine2d& map) {
  return std::sqrt(std::abs(map.linear().determinant()));
}

class SvgReader {
public:
  SvgReader(std::string_view bytes, const std::string& file, const ReadOptions& options)
      : options_(options),
        document_(bytes, file, options.limits),
        canvas_(file, options.limits),
        styles_(canvas_, options.limits) {}

  Sheet read() {
    for (const std::string& warning : document_.warnings()) canvas_.warn(warning);
    placing(document_.root(), [&] {
      const Vec2 window = measure_page({document_.root()}, {}, {}).window;
      for (const pugi::xml_node& style : document_.styles()) {
        std::string css;
        for (const pugi::xml_node& part : style.children()) css += part.value();
        styles_.add(css, style.attribute("media").value(),
                    window.minCoeff() > 0 ? window : Vec2(usual_window, usual_window));
      }
    });
    visit(document_.root(), {});
    Sheet sheet = canvas_.finish();
    if (!sheet.paper.isEmpty()) sheet.marks = recover_printed_curves(std::move(sheet.marks));
    return sheet;
  }

private:
  template <class Work>
  void placing(const pugi::xml_node& node, const Work& work) {
    try {
      work();
    } catch (const UnsupportedError& error) {
      throw UnsupportedError(canvas_.sheet().file,
                             error.place().empty() ? document_.source_of(node) : error.place(),
                             error.reason());
    } catch (const InputError& error) {
      throw InputError(canvas_.sheet().file,
                       error.place().empty() ? document_.source_of(node) : error.place(),
                       error.reason());
    }
  }

  SvgContext styled(const pugi::xml_node& node, const SvgContext& outer) {
    // Long attributes cost as much as many elements, each time that they are used.
    std::size_t letters = 0;
    for (const pugi::xml_attribute& attribute : node.attributes()) {
      letters += local_name(node) == "image" ? 0 : 1 + std::string_view(attribute.value()).size();
    }
    canvas_.count(1 + letters / letters_per_entity);
    SvgContext context{{node, styles_.style_of(node, outer.style), outer.viewport},
                       outer.map,
                       outer.clips,
                       outer.layer,
                       outer.opacity,
                       outer.font_size};
    context.opacity *= parse_opacity(context.style.get("opacity"));
    if (const auto own = context.style.properties.extract("font-size")) {
      const std::string_view text = own.mapped();
      const std::string_view unit =
          text.substr(std::min(text.find_first_not_of("0123456789."), text.size()));
      const double number = parse_number(text.substr(0, text.size() - unit.size())).value_or(0);
      if (number > 0 && is_among(unit, {"", "px", "pt", "pc", "mm", "cm", "in", "%"}))
        context.font_size = SvgLength{number, unit}.pixels(outer.font_size);
      if (number > 0 && unit == "em") context.font_size *= number;
    }
    return context;
  }

  void visit(const pugi::xml_node& node, const SvgContext& outer) {
    const std::string_view name = open_.empty() ? "svg" : SvgDocument::name_of(node);
    const bool used = !open_.empty() && local_name(open_.back()) == "use";
    if (!is_shape(name) &&
        !is_among(name, {"svg", "g", "a", "switch", "use", "text", "image", "foreignObject"}) &&
        !(used && name == "symbol")) {
      canvas_.count(1);
      return;
    }
    if (std::ranges::count(open_, node) > 0)
      throw InputError(canvas_.sheet().file, document_.source_of(node), "it uses itself");
    if (open_.size() > options_.limits.nesting) document_.fail_too_deep(node);
    open_.push_back(node);
    placing(node, [&] {
      SvgContext context = styled(node, outer);
      const bool container = is_among(name, {"svg", "g", "a", "switch", "use", "symbol", "text"});
      if (context.style.get("display") == "none" || context.opacity == 0 ||
          !conditions_hold(node) ||
          (!container && context.style.get("visibility", "visible") != "visible")) {
        ++canvas_.aside(aside_invisible).count;
        return;
      }
      open_.size() == 1 ? enter_page(context) : enter(context);
      draw(name, context, outer);
    });
    open_.pop_back();
  }

  void enter_page(SvgContext& context) {
    const SvgPage page = measure_page(context, document_.maker(), options_.unit);
    canvas_.sheet().unit = page.unit;
    if (page.printed) canvas_.sheet().paper = page.edges;
    if (!page.warning.empty()) canvas_.warn(page.warning);
    context.map = page.map;
    context.viewport = page.viewport;
    if (page.edges.isEmpty() || context.style.get("overflow") == "visible") return;
    const Vec2 margin = Vec2::Constant(page_margin * page.edges.diagonal().norm());
    page_ = Box2(page.edges.min() - margin, page.edges.max() + margin);
    clip_to({ring_of(page_)}, Region::Rule::nonzero, context);
  }

  void enter(SvgContext& context) {
    const pugi::xml_node& node = context.node;
    context.map = context.map * context.transform();
    if (context.style.get("transform-box", "view-box") != "view-box" &&
        context.style.properties.contains("transform")) {
      canvas_.warn(
          "A transform about an element's own box was made about the page's origin instead.");
    }
    if (context.style.get("mask", "none") != "none")
      canvas_.warn("A mask was not applied: lines that it hides are read.");
    if (context.style.get("clip-path", "none") != "none") apply_clip_path(context);
    const std::string_view label =
        node.attribute("inkscape:label").as_string(node.attribute("id").value());
    for (const std::string_view name : {local_name(node) == "g" ? label : "",
                                        std::string_view(node.attribute("class").value())}) {
      // Matplotlib puts a whole plot in `axes_1`, which would be read as centre lines.
      if (name.empty() || name.starts_with("axes_") || context.layer.size() + name.size() > 255)
        continue;
      context.layer.append(context.layer.empty() ? "" : "/").append(name);
    }
  }

  static void clip_to(const std::vector<Ring>& rings, Region::Rule rule, SvgContext& context) {
    context.clips.push_back(std::make_shared<Region>(rings, rule, Region::Shows::inside));
  }

  void apply_clip_path(SvgContext& context) {
    const pugi::xml_node clip = document_.target_of(context.style.get("clip-path"));
    if (local_name(clip) != "clipPath" ||
        matches("objectBoundingBox", clip.attribute("clipPathUnits").value())) {
      canvas_.warn("The clip " + excerpt(context.style.get("clip-path")) +
                   " was not applied: lines that it hides are read.");
      return;
    }
    SvgContext whole = styled(clip, {{.viewport = context.viewport}, context.map});
    whole.map = whole.map * whole.transform();
    std::vector<Ring> rings;
    std::string rule;
    std::size_t members = 0;
    for (const pugi::xml_node& child : clip.children()) {
      SvgContext member = styled(child, whole);
      member.map = member.map * member.transform();
      if (local_name(child) == "use" && member.style.get("display") != "none") {
        member.map.translate(member.pair("x", "y"));
        member = styled(document_.target_of(SvgDocument::link_of(child)), member);
        member.map = member.map * member.transform();
      }
      if (!is_shape(local_name(member.node)) || member.style.get("display") == "none") continue;
      Outline outline = member.outline(options_.limits.entities).under(member.map);
      canvas_.count(outline.shapes.size());
      // All run one way round, so that the members add up.
      const bool backward = !outline.rings.empty() && signed_area(outline.rings.front()) < 0;
      for (Ring& ring : outline.rings) {
        if (backward) std::ranges::reverse(ring);
        rings.push_back(std::move(ring));
      }
      rule = ++members == 1 ? member.style.get("clip-rule") : "";
    }
    clip_to(rings, rule_called(rule), context);
  }

  // An inner `svg` or a `symbol`. A `use` of it may give its size.
  static void enter_viewport(SvgContext& context, const SvgContext& outer) {
    const bool used = local_name(outer.node) == "use";
    Vec2 size = context.pair("width", "height", {100, "%"});
    if (used && outer.length("width")) size.x() = outer.pair("width", "height").x();
    if (used && outer.length("height")) size.y() = outer.pair("width", "height").y();
    context.map.translate(context.pair("x", "y"));
    if (size.minCoeff() > 0 && !is_among(context.style.get("overflow"), {"visible", "auto"})) {
      clip_to({ring_of(Box2(Vec2::Zero(), size), context.map)}, Region::Rule::nonzero, context);
    }
    context.map = context.map * context.fitted_into(size);
    context.viewport = context.view_box().isEmpty() ? size : Vec2(context.view_box().sizes());
  }

  void draw(std::string_view name, SvgContext& context, const SvgContext& outer) {
    if (is_shape(name)) {
      paint(context);
    } else if (name == "use") {
      draw_use(context);
    } else if (name == "text") {
      std::optional<Label> line;
      write(context, line);
      end_line(context, line);
      ++canvas_.aside(aside_text).count;
    } else if (name == "image" || name == "foreignObject") {
      ++canvas_.aside(name == "image" ? aside_images : aside_text).count;
      const std::string_view link = SvgDocument::link_of(context.node);
      if (!link.empty() && (!link.starts_with("data:") || link.starts_with("data:image/svg"))) {
        canvas_.warn("The external or embedded picture " + excerpt(link) + " was not read.");
      }
    } else {
      if (open_.size() > 1 && (name == "svg" || name == "symbol")) enter_viewport(context, outer);
      for (const pugi::xml_node& child : context.node.children()) {
        if (name == "switch" &&
            (is_among(SvgDocument::name_of(child), {"", "title", "desc", "metadata"}) ||
             !conditions_hold(child)))
          continue;
        visit(child, context);
        if (name == "switch") break;
      }
    }
  }

  void draw_use(SvgContext& context) {
    const std::string_view link = SvgDocument::link_of(context.node);
    if (const pugi::xml_node target = document_.target_of(link)) {
      context.map.translate(context.pair("x", "y"));
      visit(target, context);
      return;
    }
    ++canvas_.aside("references to missing elements").count;
    canvas_.warn(link.starts_with('#')
                     ? "The element " + excerpt(link) + " is used, but the file does not have it."
                     : "The external reference " + excerpt(link) + " was not read.");
  }

  // The label is in the text's own coordinates until its line ends.
  void write(const SvgContext& context, std::optional<Label>& line) {
    if (!line || context.length("x") || context.length("y") || context.length("dy")) {
      Vec2 point = line ? line->point : Vec2::Zero();
      end_line(context, line);
      if (context.length("x")) point.x() = context.pair("x", "y").x();
      if (context.length("y")) point.y() = context.pair("x", "y").y();
      line = Label{point + context.pair("dx", "dy"), svg_cap_height * context.font_size};
    }
    for (const pugi::xml_node& child : context.node.children()) {
      canvas_.count(1);
      if (is_among(local_name(child), {"tspan", "a", "textPath"})) {
        if (const SvgContext span = styled(child, context); span.style.get("display") != "none")
          write(span, line);
      } else if (child.type() != pugi::node_pi &&
                 context.style.get("visibility", "visible") == "visible") {
        if (trim(line->text).empty()) line->height = svg_cap_height * context.font_size;
        line->text += child.value();
      }
    }
  }

  void end_line(const SvgContext& context, std::optional<Label>& line) {
    if (!line) return;
    const std::string_view anchor = context.style.get("text-anchor");
    const double width = estimated_width(trim(line->text), line->height);
    const Vec2 start = line->point - Vec2(anchor == "end"      ? width
                                          : anchor == "middle" ? width / 2
                                                               : 0,
                                          0);
    const Vec2 along = context.map.linear().col(0);
    canvas_.write({context.map * start, line->height * context.map.linear().col(1).norm(),
                   std::move(line->text), along.normalized(), width * along.norm()},
                  context.clips);
    line.reset();
  }

  // `name` is `fill` or `stroke`.
  [[nodiscard]] CssColour paint_of(const SvgContext& context, const std::string& name) const {
    std::string_view value = context.style.get(name, name == "fill" ? "black" : "none");
    if (value.starts_with("url(") && document_.target_of(value).empty()) {
      take_until(value, " ");
      if (value.empty()) value = "none";
    }
    CssColour colour =
        value.starts_with("url(")
            ? CssColour{}
            : parse_colour(value == "currentcolor" ? context.style.get("color", "black") : value);
    colour.alpha *= context.opacity * parse_opacity(context.style.get(name + "-opacity"));
    return colour;
  }

  // A value that cannot be understood is ignored, as in any style.
  std::vector<double> pen_lengths(const SvgContext& context, std::string_view name) {
    const std::string_view text = context.style.get(name, "none");
    std::vector<double> lengths;
    try {
      for (const SvgLength& length : parse_lengths(text == "none" ? "" : text))
        lengths.push_back(length.pixels(context.diagonal()));
    } catch (const InputError&) {
      canvas_.warn("The " + std::string(name) + " " + excerpt(text) +
                   " was not understood, and was ignored.");
      return {};
    }
    return std::ranges::any_of(lengths, [](double length) { return length < 0; })
               ? std::vector<double>{}
               : lengths;
  }

  void paint(const SvgContext& context) {
    const SvgStyle& style = context.style;
    const CssColour fill = paint_of(context, "fill");
    const CssColour stroke = paint_of(context, "stroke");
    const std::vector<double> widths = pen_lengths(context, "stroke-width");
    const double width = widths.empty() ? 1 : widths.front();
    const bool stroked = stroke.alpha > 0 && width > 0;
    const bool filled = fill.alpha > 0 && local_name(context.node) != "line";
    if ((!stroked && !filled) || scale_of(context.map) == 0) {
      ++canvas_.aside(aside_invisible).count;
      return;
    }
    const Outline outline = context.outline(options_.limits.entities).under(context.map);
    if (outline.shapes.empty()) return;
    Mark mark{.layer = context.layer,
              .pen = std::string(style.get("stroke", "none").substr(0, 30)) + " " +
                     std::string(style.get("stroke-width", "1").substr(0, 30)),
              .source = document_.source_of(context.node)};
    if (filled) paint_fill(context, outline, mark, fill, stroked);
    if (!stroked) return;
    const std::vector<double> dashes = pen_lengths(context, "stroke-dasharray");
    mark.kind = kind_of_dashes(dashes);
    if (mark.kind != LineKind::visible) mark.linetype = style.get("stroke-dasharray").substr(0, 60);
    if (!widths.empty() && style.get("vector-effect") != "non-scaling-stroke")
      mark.width = width * scale_of(context.map);
    const auto is_off_the_page = [&](const Vec2& point) {
      return !page_.isEmpty() && !page_.contains(point);
    };
    if (context.clips.size() == 1 && std::ranges::any_of(outline.rings.front(), is_off_the_page)) {
      canvas_.warn("Some lines lie off the page. What does not show was not read.");
    }
    // A line with arrowheads is a dimension or a leader.
    if (style.get("marker-start", "none") != "none" || style.get("marker-end", "none") != "none") {
      ++canvas_.aside(aside_dimensions).count;
      canvas_.stroke(outline.shapes, mark, context.clips, aside_dimensions);
    } else {
      canvas_.stroke_subpaths(outline, std::move(mark), context.clips, stroke.white);
    }
  }

  void paint_fill(const SvgContext& context, const Outline& outline, const Mark& mark,
                  const CssColour& fill, bool stroked) {
    if (local_name(document_.target_of(context.style.get("fill"))) == "pattern") {
      std::vector<Shape> shapes = outline.shapes;
      shapes.insert(shapes.end(), outline.closing.begin(), outline.closing.end());
      canvas_.hatch(shapes, mark.source, context.clips);
      return;
    }
    // Black is the ink of arrowheads and letters, and what a script gets that forgets `fill`.
    const bool as_ink = fill.black || context.style.get("fill") == context.style.get("stroke");
    if (fill.alpha == 1 && (fill.white || !as_ink) &&
        context.style.get("mix-blend-mode", "normal") == "normal" &&
        (fill.white || outline.shapes.size() + outline.closing.size() != 3)) {
      canvas_.cover(outline.rings, rule_called(context.style.get("fill-rule")), context.clips);
    }
    if (fill.white && !stroked) {
      ++canvas_.aside(aside_filled).count;
    } else if (!stroked) {
      canvas_.fill(outline, mark, context.clips);
    }
  }

  const ReadOptions& options_;
  SvgDocument document_;
  Canvas canvas_;
  StyleSheet styles_;
  Box2 page_;
  std::vector<pugi::xml_node> open_;
};

}  // namespace

Sheet parse_svg(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  return SvgReader(bytes, file, options).read();
}

}  // namespace wm::io::detail
