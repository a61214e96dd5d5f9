#include "formats/pdf/content.hpp"

#include <algorithm>
#include <set>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/pdf/text.hpp"

namespace wm::io::detail {
namespace {

// Operators that make no mark cost this little, in entities.
constexpr std::size_t operators_to_an_entity = 16;
constexpr std::size_t bytes_to_an_entity = 512;
// Saved states, and open marked content. The standard once allowed 28.
constexpr std::size_t most_saved_states = 4096;
// A filled rectangle thinner than this, in millimetres, and this much longer, is a line.
constexpr double widest_filled_line = 1;
constexpr double least_slenderness = 12;

struct PdfPaint {
  Vec3 colour = Vec3::Zero();  // Red, green and blue.
  double alpha = 1;
  bool tint = false;  // Whether its colour space gives amounts of ink.
  bool tiled = false;

  [[nodiscard]] bool is_white() const { return !tiled && colour.minCoeff() > 0.98; }

  void set(const std::vector<double>& parts) {
    tiled = false;
    if (parts.size() == 1) colour.setConstant(tint ? 1 - parts[0] : parts[0]);
    if (parts.size() == 3) colour = Vec3(parts[0], parts[1], parts[2]);
    if (parts.size() == 4)
      colour = (Vec3::Ones() - Vec3(parts[0], parts[1], parts[2])) * (1 - parts[3]);
  }

  [[nodiscard]] std::string name() const {
    return rounded(colour.x(), 2) + "," + rounded(colour.y(), 2) + "," + rounded(colour.z(), 2);
  }
};

struct PdfState {
  Eigen::Affine2d map;
  Clips clips;
  PdfPaint stroke;
  PdfPaint fill;
  double width = 1;
  std::vector<double> dashes;
  bool blends = false;  // Whether white paint lets what is below show.
  PdfTextStyle text;
};

// Optional content.
struct PdfLayer {
  std::string name;
  bool shown = true;
};

// Some printer drivers draw a line as a thin filled rectangle.
std::optional<std::pair<Straight, double>> line_filled_as(const Outline& outline) {
  if (outline.rings.size() != 1 || outline.rings[0].size() != 4) return std::nullopt;
  Ring ring = outline.rings[0];
  if ((ring[1] - ring[0]).norm() > (ring[2] - ring[1]).norm())
    std::ranges::rotate(ring, ring.begin() + 1);
  const double width = (ring[1] - ring[0]).norm();
  const Straight line{(ring[0] + ring[1]) / 2, (ring[2] + ring[3]) / 2};
  const double length = (line.to - line.from).norm();
  if (width > widest_filled_line ||
      length < std::max(least_slenderness * width, widest_filled_line) ||
      (ring[1] - ring[0] + ring[3] - ring[2]).norm() > width / 4) {
    return std::nullopt;
  }
  return std::pair(line, width);
}

class PdfInterpreter {
public:
  PdfInterpreter(const PdfPage& page, const ReadOptions& options, Canvas& canvas)
      : options_(options), canvas_(canvas), typesetter_(canvas), state_{.map = page.map} {
    clip_to({ring_of(page.paper)}, Region::Rule::nonzero);
    const PdfObject defaults = page.layers["D"];
    const bool start_off = defaults["BaseState"].name() == "OFF";
    for (const PdfObject& layer : (start_off ? page.layers["OCGs"] : defaults["OFF"]).items())
      off_.insert(layer.id());
    if (start_off) {
      for (const PdfObject& layer : defaults["ON"].items()) off_.erase(layer.id());
    }
  }

  double paint(const PdfPage& page) {
    run(page.content, page.resources);
    typesetter_.finish();
    return picture_area_;
  }

private:
  using Operands = std::vector<PdfOperand>;

  void run(std::string_view content, const PdfObject& resources) {
    canvas_.count(1 + content.size() / bytes_to_an_entity);
    std::vector<PdfState> saved;
    const std::size_t outer_layers = layers_.size();
    PdfTokens tokens(content);
    Operands operands;
    for (auto word = tokens.next(operands); !word.empty(); word = tokens.next(operands)) {
      if (++operators_ % operators_to_an_entity == 0) canvas_.count(1);
      if (build_path(word, operands) || paint_path(word)) continue;
      if (word == "q") {
        saved.push_back(state_);
      } else if (word == "Q" && !saved.empty()) {
        state_ = std::move(saved.back());
        saved.pop_back();
      } else if (word == "BMC" || word == "BDC") {
        const bool optional = operands.size() == 2 && operands[0].text == "OC";
        enter_layer(optional ? resources["Properties"][operands[1].text] : PdfObject());
      } else if (word == "EMC" && layers_.size() > outer_layers) {
        layers_.pop_back();
      } else if (word == "Do" && !operands.empty()) {
        draw_object(operands[0].text, resources);
      } else if (word == "ID") {
        tokens.skip_inline_image();
        draw_picture();
      } else {
        set_state(word, operands, resources);
        const auto strings = typesetter_.obey(word, operands, state_.text);
        if (layers_.back().shown) typesetter_.show(strings, state_.text, state_.map, state_.clips);
      }
      if (std::max({saved.size(), layers_.size(), state_.clips.size()}) > most_saved_states) {
        refuse_nesting("states", most_saved_states);
      }
    }
    layers_.resize(outer_layers);
  }

  [[noreturn]] static void refuse_nesting(const std::string& what, std::size_t limit) {
    throw UnsupportedError("", "",
                           what + " are nested deeper than the limit of " + std::to_string(limit));
  }

  bool build_path(std::string_view word, const Operands& operands) {
    const auto own = [&](std::size_t i) {
      return Vec2(number_at(operands, 2 * i), number_at(operands, 2 * i + 1));
    };
    const auto point = [&](std::size_t i) -> Vec2 { return state_.map * own(i); };
    if (word == "m") {
      path_.move_to(point(0));
    } else if (word == "l") {
      path_.line_to(point(0));
    } else if (word == "c") {
      path_.cubic_to(point(0), point(1), point(2));
    } else if (word == "v") {
      path_.cubic_to(Vec2(path_.at()), point(0), point(1));
    } else if (word == "y") {
      path_.cubic_to(point(0), point(1), point(1));
    } else if (word == "h") {
      path_.close();
    } else if (word == "re") {
      path_.move_to(point(0));
      for (const Vec2& corner : ring_of(Box2(own(0), own(0) + own(1)), state_.map))
        path_.line_to(corner);
      path_.close();
    } else if (word == "W" || word == "W*") {
      clip_rule_ = word == "W" ? Region::Rule::nonzero : Region::Rule::even_odd;
    } else {
      return false;
    }
    // A path is held until it is painted.
    if (++segments_ > options_.limits.entities) canvas_.count(segments_);
    return true;
  }

  bool paint_path(std::string_view word) {
    const Region::Rule rule = word.ends_with('*') ? Region::Rule::even_odd : Region::Rule::nonzero;
    if (rule == Region::Rule::even_odd) word.remove_suffix(1);
    const bool both = word == "B" || word == "b";
    const bool stroked = both || word == "S" || word == "s";
    const bool filled = both || word == "f" || word == "F";
    if (!stroked && !filled && word != "n") return false;
    if (word == "s" || word == "b") path_.close();
    const Outline outline = path_.take();
    segments_ = 0;
    ++paths_;
    if (!layers_.back().shown) {
      canvas_.aside("layer " + excerpt(layers_.back().name) + ", which is off").count +=
          outline.shapes.size();
    } else if (!outline.shapes.empty()) {
      draw(outline, stroked && state_.stroke.alpha > 0, filled && state_.fill.alpha > 0, rule);
    }
    if (clip_rule_) {
      canvas_.count(outline.shapes.size());
      clip_to(outline.rings, *clip_rule_);
    }
    clip_rule_.reset();
    return true;
  }

  void draw(const Outline& outline, bool stroked, bool filled, Region::Rule rule) {
    Mark style{.layer = layers_.back().name,
               .pen = state_.fill.name(),
               .source = "path " + std::to_string(paths_)};
    if (filled && state_.fill.tiled) {
      std::vector<Shape> shapes = outline.shapes;
      shapes.insert(shapes.end(), outline.closing.begin(), outline.closing.end());
      canvas_.hatch(shapes, style.source, state_.clips);
    } else if (filled && state_.fill.is_white()) {
      if (state_.fill.alpha == 1 && !state_.blends)
        canvas_.cover(outline.rings, rule, state_.clips);
    } else if (filled && (!stroked || state_.fill.colour == state_.stroke.colour)) {
      // A stroke in the colour of its fill is not seen as a line.
      if (const auto line = line_filled_as(outline)) {
        style.width = line->second;
        style.pen += " " + rounded(style.width, 2);
        canvas_.stroke({line->first}, style, state_.clips);
      } else {
        canvas_.fill(outline, style, state_.clips);
      }
      return;
    }
    if (!stroked) return;
    const double scale = std::sqrt(std::abs(state_.map.linear().determinant()));
    style.width = std::abs(state_.width) * scale;
    style.pen = state_.stroke.name() + " " + rounded(style.width, 2);
    style.kind = kind_of_dashes(state_.dashes);
    for (const double dash : state_.dashes)
      style.linetype += (style.linetype.empty() ? "" : " ") + rounded(dash * scale, 2);
    canvas_.stroke_subpaths(outline, std::move(style), state_.clips, state_.stroke.is_white());
  }

  void clip_to(const std::vector<Ring>& rings, Region::Rule rule) {
    state_.clips.push_back(std::make_shared<Region>(rings, rule, Region::Shows::inside));
  }

  void set_dashes(std::vector<double> dashes) {
    constexpr std::size_t most_dashes = 16;
    dashes.resize(std::min(dashes.size(), most_dashes));
    state_.dashes = std::move(dashes);
  }

  void set_state(std::string_view word, const Operands& operands, const PdfObject& resources) {
    if (operands.empty()) return;
    const std::string& name = operands[0].text;
    const std::string small = lower(word);
    PdfPaint& paint = small == word ? state_.fill : state_.stroke;
    if (word == "cm") {
      state_.map = state_.map * pdf_matrix(numbers_among(operands));
    } else if (word == "w") {
      state_.width = operands[0].number;
    } else if (word == "d") {
      set_dashes(numbers_among(std::span(operands).first(operands.size() - 1)));
    } else if (word == "gs") {
      set_parameters(resources["ExtGState"][name]);
    } else if (word == "Tf") {
      set_font(resources["Font"][name], number_at(operands, 1));
    } else if (small == "g" || small == "rg" || small == "k") {
      paint.tint = false;
      paint.set(numbers_among(operands));
    } else if (small == "cs") {
      const std::vector<PdfObject> space = resources["ColorSpace"][name].items();
      const std::string family = space.empty() ? name : space[0].name();
      paint = {.alpha = paint.alpha, .tint = family == "Separation" || family == "DeviceN"};
    } else if (small == "sc" || small == "scn") {
      paint.set(numbers_among(operands));
      paint.tiled = operands.back().kind == PdfOperand::Kind::name &&
                    resources["Pattern"][operands.back().text]["PatternType"].number() == 1;
    }
  }

  void set_parameters(const PdfObject& parameters) {
    state_.width = parameters["LW"].number(state_.width);
    state_.stroke.alpha = parameters["CA"].number(state_.stroke.alpha);
    state_.fill.alpha = parameters["ca"].number(state_.fill.alpha);
    if (const auto dashes = parameters["D"].items(); !dashes.empty())
      set_dashes(dashes[0].numbers());
    if (const auto font = parameters["Font"].items(); font.size() == 2)
      set_font(font[0], font[1].number());
    if (const auto modes = parameters["BM"].items(); !modes.empty()) {
      state_.blends = modes[0].name() != "Normal" && modes[0].name() != "Compatible";
    }
    if (!parameters["SMask"]["G"].is_null()) {
      canvas_.warn(
          "The page has a soft mask, which was not applied: lines that it hides are read.");
    }
  }

  void set_font(const PdfObject& font, double size) {
    std::shared_ptr<const PdfFont>& known = fonts_[font.id()];
    if (!known || font.id() == 0) known = std::make_shared<PdfFont>(font);
    state_.text.font = known;
    state_.text.size = size;
  }

  // The object is a group, a dictionary of membership in several, or null.
  void enter_layer(const PdfObject& optional) {
    PdfLayer layer = layers_.back();
    const std::vector<PdfObject> groups =
        (optional["Type"].name() == "OCMD" ? optional["OCGs"] : optional).items();
    if (!groups.empty()) {
      constexpr std::size_t longest_name = 255;
      layer.name = groups[0]["Name"].text().substr(0, longest_name);
      const std::string policy = optional["P"].name();
      const auto counts = [&](const PdfObject& group) {
        return off_.contains(group.id()) == policy.ends_with("Off");
      };
      const bool on = policy.starts_with("All") ? std::ranges::all_of(groups, counts)
                                                : std::ranges::any_of(groups, counts);
      layer.shown = layer.shown && (on || layer_matches(options_.layers, layer.name));
    }
    layers_.push_back(std::move(layer));
  }

  void draw_picture() {
    if (!layers_.back().shown) return;
    picture_area_ += std::abs(state_.map.linear().determinant());
    ++canvas_.aside(aside_images).count;
  }

  void draw_object(const std::string& name, const PdfObject& resources) {
    const PdfObject object = resources["XObject"][name];
    enter_layer(object["OC"]);
    if (!object.is_stream()) {
      canvas_.warn("The page draws " + excerpt(name) + ", which is not in the file.");
    } else if (object["Subtype"].name() == "Form") {
      draw_form(object, resources);
    } else {
      draw_picture();
    }
    layers_.pop_back();
  }

  void draw_form(const PdfObject& form, const PdfObject& outer_resources) {
    const int id = form.id();
    if (std::ranges::count(open_forms_, id) > 0) {
      throw InputError("", "", "the form in object " + std::to_string(id) + " draws itself");
    }
    if (open_forms_.size() >= options_.limits.nesting)
      refuse_nesting("forms", options_.limits.nesting);
    if (!form["Ref"].is_null())
      canvas_.warn("The page refers to an external file, which was not read.");
    const auto [entry, added] = forms_.try_emplace(id);
    if (added) entry->second = form.data();
    const PdfState outer = state_;
    state_.map = state_.map * pdf_matrix(form["Matrix"].numbers());
    if (const std::vector<double> box = form["BBox"].numbers(); box.size() == 4) {
      clip_to({ring_of(Box2(Vec2(box[0], box[1]), Vec2(box[2], box[3])), state_.map)},
              Region::Rule::nonzero);
    }
    open_forms_.push_back(id);
    const PdfObject resources = form["Resources"];
    run(entry->second, resources.is_null() ? outer_resources : resources);
    open_forms_.pop_back();
    state_ = outer;
  }

  const ReadOptions& options_;
  Canvas& canvas_;
  PdfTypesetter typesetter_;
  PdfState state_;
  PathBuilder path_;
  std::optional<Region::Rule> clip_rule_;
  std::vector<PdfLayer> layers_{1};
  std::set<int> off_;
  std::map<int, std::shared_ptr<const PdfFont>> fonts_;
  std::map<int, std::string> forms_;
  std::vector<int> open_forms_;
  std::size_t operators_ = 0;
  std::size_t segments_ = 0;
  std::size_t paths_ = 0;
  double picture_area_ = 0;
};

}  // namespace

double paint_page(const PdfPage& page, const ReadOptions& options, Canvas& canvas) {
  return PdfInterpreter(page, options, canvas).paint(page);
}

}  // namespace wm::io::detail
