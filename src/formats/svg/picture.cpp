// The sheet as it was understood. Every style is an attribute and nothing has an id, so that the
// picture can stand in any page, any number of times.

#include <algorithm>
#include <array>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/drawing/sheet_plan.hpp"
#include "formats/svg/markup.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::io::detail {
namespace {

constexpr double picture_width = 960;
constexpr double picture_margin = 36;
constexpr double row_height = 22;
constexpr int picture_digits = 5;

struct Pen {
  std::string_view caption;
  std::string_view attributes;
};

constexpr Pen page_pen{"on the page", R"(stroke="#d5d9df" stroke-width="0.8")"};
constexpr Pen unread_pen{"on the page", R"(stroke="#3d4550" stroke-width="0.8")"};
// Pale, and taken in turn by the kinds of things that were set aside.
constexpr std::array aside_inks{
    R"(stroke="#9aa3ae" stroke-width="1")", R"(stroke="#d9a066" stroke-width="1")",
    R"(stroke="#6fbfc4" stroke-width="1")", R"(stroke="#d291bc" stroke-width="1")",
    R"(stroke="#a9b85c" stroke-width="1")", R"(stroke="#9d9be0" stroke-width="1")",
    R"(stroke="#e09a94" stroke-width="1")"};
constexpr Pen figure_pen{"dimension that was used",
                         R"(stroke="#f5b800" stroke-width="5" stroke-opacity="0.45")"};
constexpr Pen odd_figure_pen{"dimension that disagrees with its line",
                             R"(stroke="#c2419b" stroke-width="5" stroke-opacity="0.45")"};
constexpr Pen fault_pen{"at fault", R"(stroke="#e0182d" stroke-width="7" stroke-opacity="0.55")"};

constexpr Pen removed_pen{"to take out",
                          R"(stroke="#e0182d" stroke-width="7" stroke-opacity="0.55")"};
constexpr Pen added_pen{"to put in", R"(stroke="#00a152" stroke-width="7" stroke-opacity="0.6")"};
constexpr Pen retyped_pen{"of the wrong type",
                          R"(stroke="#f58a00" stroke-width="7" stroke-opacity="0.65")"};

// A numbered sentence, and the lines of one view that it is about.
struct Remark {
  std::size_t view = 0;
  std::vector<std::pair<Pen, std::vector<Vec2>>> paths;
  std::string message;
};

Pen pen_for(LineKind kind) {
  if (kind == LineKind::visible) return {"visible", R"(stroke="#14181f" stroke-width="2")"};
  if (kind == LineKind::hidden)
    return {"hidden", R"(stroke="#1565c0" stroke-width="1.4" stroke-dasharray="6 4")"};
  if (kind == LineKind::centre)
    return {"centre line", R"(stroke="#15803d" stroke-width="1" stroke-dasharray="16 4 2 4")"};
  return {"visibility not stated", R"(stroke="#6b3fa0" stroke-width="2")"};
}

std::string in_pixels(double value) {
  return rounded(value, picture_digits);
}

class Painter {
public:
  Painter(const Sheet& sheet, const Reading& reading, std::vector<Remark> remarks)
      : sheet_(sheet),
        reading_(reading),
        remarks_(std::move(remarks)),
        placements_(reading.placements) {
    const std::vector<View>& views = reading.drawing.views;
    if (!views.empty()) validate(reading.drawing);
    on_sheet_ = views.empty() || placements_.size() == views.size();
    if (!on_sheet_) placements_ = place_views(reading.drawing, Angle::third);
    for (std::size_t i = 0; i < views.size(); ++i) {
      Box2& box = view_boxes_.emplace_back();
      for (SheetLayer& layer : layers_of(views[i], "", placements_[i])) {
        for (const Shape& shape : layer.shapes) box.extend(rough_bounds(shape));
        layers_.push_back(std::move(layer));
      }
      shown_.extend(box);
    }
    frame_the_sheet();
  }

  std::string paint() {
    if (on_sheet_) paint_page();
    paint_set_aside();
    paint_views();
    if (on_sheet_) paint_figures();
    for (std::size_t i = 0; i < remarks_.size(); ++i) paint_remark(remarks_[i], i + 1);
    paint_legend();
    const std::string size =
        "width=\"" + in_pixels(picture_width) + "\" height=\"" + in_pixels(bottom_) + "\"";
    return R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" )" + size + " viewBox=\"0 0 " +
           in_pixels(picture_width) + " " + in_pixels(bottom_) +
           R"(" fill="none" stroke-linecap="round" stroke-linejoin="round")"
           R"( font-family="sans-serif" font-size="14">)"
           "\n<title>The sheet as it was understood</title>\n<rect fill=\"white\" " +
           size + "/>\n" + body_ + "</svg>\n";
  }

private:
  // What was set aside is shown unless it lies so far off that the views would vanish.
  void frame_the_sheet() {
    if (view_boxes_.empty()) {
      for (const Mark& mark : sheet_.marks) shown_.extend(rough_bounds(mark.shape));
      for (const Label& label : sheet_.labels) shown_.extend(label.point);
    }
    if (on_sheet_) shown_.extend(sheet_.paper);
    if (shown_.isEmpty() || shown_.sizes().maxCoeff() == 0)
      shown_.extend(Vec2(0, 0)).extend(Vec2(1, 1));
    const Vec2 reach = Vec2::Constant(1.5 * shown_.sizes().maxCoeff());
    const Box2 nearby(shown_.min() - reach, shown_.max() + reach);
    for (const SetAside& entry : reading_.set_aside) {
      for (const Mark& mark : entry.marks) {
        if (const Box2 box = rough_bounds(mark.shape); nearby.contains(box)) shown_.extend(box);
      }
    }
    const double room = picture_width - 2 * picture_margin;
    const double scale = 1 / std::max(shown_.sizes().x() / room, shown_.sizes().y() / (0.7 * room));
    map_ = map_onto({picture_width / 2 - scale * shown_.center().x(),
                     picture_margin + scale * shown_.max().y()},
                    {scale, 0}, {0, -scale});
    bottom_ = 2.3 * picture_margin + scale * shown_.sizes().y();
  }

  void stroke(const Pen& pen, const std::string& data, const std::string& tip) {
    body_ += "<path " + std::string(pen.attributes) + " d=\"" + data + "\"><title>" +
             xml_text(tip) + "</title></path>\n";
    if (std::ranges::count(legend_, pen.caption, &Pen::caption) == 0) legend_.push_back(pen);
  }

  void write(const Vec2& at, std::string_view text,
             std::string_view attributes = R"(fill="#14181f")") {
    body_ += "<text x=\"" + in_pixels(at.x()) + "\" y=\"" + in_pixels(at.y()) + "\" " +
             std::string(attributes) + ">" + xml_text(text) + "</text>\n";
  }

  // Says whether any of the marks is in the picture.
  bool paint_marks(const Pen& pen, const std::vector<Mark>& marks) {
    std::vector<Shape> shapes;
    for (const Mark& mark : marks) {
      if (shown_.contains(rough_bounds(mark.shape))) shapes.push_back(mark.shape);
    }
    if (shapes.empty()) return false;
    stroke(pen, path_data(shapes, map_, picture_digits), std::string(pen.caption));
    return true;
  }

  void paint_label(const Label& label, std::string_view colour) {
    if (!shown_.contains(label.point) || !(label.height > 0)) return;
    constexpr double capital_height = 0.72;  // Of the size of a font.
    const Vec2 at = map_ * label.point;
    const double scale = map_.linear()(0, 0);
    const double degrees = -angle_of(label.direction) * 360 / full_turn;
    write(Vec2::Zero(), label.text,
          "fill=\"" + std::string(colour) + "\" font-size=\"" +
              in_pixels(scale * label.height / capital_height) + "\" transform=\"translate(" +
              in_pixels(at.x()) + " " + in_pixels(at.y()) + ") rotate(" + in_pixels(degrees) +
              ")\"");
  }

  void paint_page() {
    if (!sheet_.paper.isEmpty()) {
      const Vec2 corner = map_ * sheet_.paper.corner(Box2::TopLeft);
      const Vec2 size = map_.linear()(0, 0) * sheet_.paper.sizes();
      body_ += R"(<rect stroke="#d5d9df" x=")" + in_pixels(corner.x()) + "\" y=\"" +
               in_pixels(corner.y()) + "\" width=\"" + in_pixels(size.x()) + "\" height=\"" +
               in_pixels(size.y()) + "\"/>\n";
    }
    paint_marks(view_boxes_.empty() ? unread_pen : page_pen, sheet_.marks);
    for (const Label& label : sheet_.labels) paint_label(label, "#7b8591");
  }

  void paint_figures() {
    for (const Measurement& item : reading_.measurements) {
      const std::array<Shape, 1> span{item.span};
      stroke(item.agrees ? figure_pen : odd_figure_pen, path_data(span, map_, picture_digits),
             item.label.text + ": drawn as " + rounded(item.drawn));
      paint_label(item.label, item.agrees ? "#8a6100" : "#c2419b");
    }
  }

  void paint_set_aside() {
    std::size_t kinds = 0;
    for (const SetAside& entry : reading_.set_aside) {
      if (paint_marks({entry.what, aside_inks.at(kinds % aside_inks.size())}, entry.marks)) ++kinds;
    }
  }

  void paint_views() {
    const std::vector<View>& views = reading_.drawing.views;
    for (std::size_t i = 0; i < views.size(); ++i) {
      for (const Hatch& hatch : views[i].hatches) {
        body_ += R"(<path fill="#f3e3bd" fill-rule="evenodd" d=")" +
                 path_data(hatch, map_ * placements_[i], picture_digits) + "\"/>\n";
      }
    }
    for (const SheetLayer& layer : layers_) {
      const Pen pen = pen_for(layer.kind);
      stroke(pen, path_data(layer.shapes, map_, picture_digits), std::string(pen.caption));
    }
    for (std::size_t i = 0; i < views.size(); ++i) {
      if (view_boxes_[i].isEmpty()) continue;
      write(map_ * view_boxes_[i].corner(Box2::TopLeft) - Vec2(0, 9), views[i].name,
            R"(fill="#14181f" font-size="16" font-weight="bold")"
            R"( stroke="white" stroke-width="4" paint-order="stroke")");
    }
  }

  void paint_badge(const Vec2& at, std::size_t number) {
    body_ += R"(<circle r="10" fill="#e0182d" cx=")" + in_pixels(at.x()) + "\" cy=\"" +
             in_pixels(at.y()) + "\"/>\n";
    write(at + Vec2(0, 5), std::to_string(number),
          R"(fill="white" font-weight="bold" text-anchor="middle")");
  }

  void paint_remark(const Remark& remark, std::size_t number) {
    if (remark.view >= placements_.size() || remark.paths.empty()) return;
    const Eigen::Affine2d map = map_ * placements_[remark.view];
    for (const auto& [pen, points] : remark.paths) {
      std::string data;
      for (const Vec2& point : points) {
        const Vec2 at = map * point;
        data += (data.empty() ? "M" : "L") + in_pixels(at.x()) + " " + in_pixels(at.y());
      }
      if (!data.empty()) stroke(pen, data, remark.message);
    }
    const std::vector<Vec2>& path = remark.paths.front().second;
    if (path.empty()) return;
    // Beside the line, so that a short one stays in sight.
    const Vec2 middle = map * Vec2((path[(path.size() - 1) / 2] + path[path.size() / 2]) / 2);
    const Vec2 along = map.linear() * (path.back() - path.front());
    paint_badge(middle + 17 * (along.norm() > 1 ? left_of(along).normalized() : Vec2(1, 0)),
                number);
  }

  // SVG does not wrap text, so it is broken at spaces.
  void write_paragraph(double left, std::string_view text) {
    constexpr std::size_t longest = 112;
    while (!text.empty()) {
      const std::size_t end =
          text.size() <= longest ? text.size() : std::min(text.rfind(' ', longest), longest);
      write({left, bottom_}, text.substr(0, end));
      text = trim(text.substr(std::max<std::size_t>(end, 1)));
      bottom_ += row_height;
    }
  }

  void paint_legend() {
    double left = picture_margin;
    for (const Pen& pen : legend_) {
      const double width = 72 + 7.5 * static_cast<double>(pen.caption.size());
      if (left > picture_margin && left + width > picture_width) {
        left = picture_margin;
        bottom_ += row_height;
      }
      body_ += "<path " + std::string(pen.attributes) + " d=\"M" + in_pixels(left) + " " +
               in_pixels(bottom_ - 5) + "h38\"/>\n";
      write({left + 46, bottom_}, pen.caption);
      left += width;
    }
    bottom_ += 1.4 * row_height;
    if (!reading_.set_aside.empty())
      write_paragraph(picture_margin, "Set aside: " + listed(reading_.set_aside) + ".");
    for (std::size_t i = 0; i < remarks_.size(); ++i) {
      bottom_ += 4;
      paint_badge({picture_margin + 10, bottom_ - 5}, i + 1);
      write_paragraph(picture_margin + 28, remarks_[i].message);
    }
  }

  const Sheet& sheet_;
  const Reading& reading_;
  bool on_sheet_ = false;  // Otherwise the views were laid out here.
  std::vector<Remark> remarks_;
  std::vector<Eigen::Affine2d> placements_;
  std::vector<SheetLayer> layers_;
  std::vector<Box2> view_boxes_;
  Box2 shown_;
  Eigen::Affine2d map_ = Eigen::Affine2d::Identity();
  double bottom_ = 0;
  std::vector<Pen> legend_;
  std::string body_;
};

std::vector<Remark> remarks_on(std::span<const Fault> faults,
                               std::span<const Correction> corrections) {
  std::vector<Remark> remarks;
  remarks.reserve(faults.size() + corrections.size());
  for (const Fault& fault : faults) {
    remarks.push_back({fault.view, {{fault_pen, fault.path}}, fault.message});
  }
  for (const Correction& correction : corrections) {
    Remark remark{.view = correction.view, .message = correction.message};
    const bool retyped = correction.kind == Correction::Kind::wrong_visibility;
    for (const std::vector<Vec2>& path : correction.drawn) {
      remark.paths.emplace_back(retyped ? retyped_pen : removed_pen, path);
    }
    for (const std::vector<Vec2>& path : correction.corrected) {
      if (!retyped) remark.paths.emplace_back(added_pen, path);
    }
    remarks.push_back(std::move(remark));
  }
  return remarks;
}

}  // namespace
}  // namespace wm::io::detail

namespace wm::io {

std::string picture_of_page(const Sheet& sheet, const Reading& reading,
                            std::span<const Fault> faults,
                            std::span<const Correction> corrections) {
  return detail::Painter(sheet, reading, detail::remarks_on(faults, corrections)).paint();
}

std::string picture_of(const Reading& reading, std::span<const Fault> faults) {
  validate(reading.drawing);
  return picture_of_page({}, reading, faults);
}

std::string picture_of(const Drawing& drawing, std::span<const Fault> faults) {
  return picture_of(Reading{drawing}, faults);
}

}  // namespace wm::io
