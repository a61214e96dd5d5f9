// The sheet as it was understood. Every style is an attribute and nothing has an id, so that the
// picture can stand in any page, any number of times.

#include <algorithm>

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

constexpr Pen aside_pen{"set aside", R"(stroke="#b4b9c2" stroke-width="1")"};
constexpr Pen fault_pen{"at fault", R"(stroke="#e0182d" stroke-width="7" stroke-opacity="0.55")"};

constexpr Pen removed_pen{"to take out", R"(stroke="#e0182d" stroke-width="7" stroke-opacity="0.55")"};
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
  Painter(const Reading& reading, std::vector<Remark> remarks)
      : reading_(reading), remarks_(std::move(remarks)), placements_(reading.placements) {
    const std::vector<View>& views = reading.drawing.views;
    validate(reading.drawing);
    if (placements_.size() != views.size())
      placements_ = place_views(reading.drawing, Angle::third);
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
    paint_set_aside();
    paint_views();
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

  void paint_set_aside() {
    for (const SetAside& entry : reading_.set_aside) {
      std::vector<Shape> shapes;
      for (const Mark& mark : entry.marks) {
        if (shown_.contains(rough_bounds(mark.shape))) shapes.push_back(mark.shape);
      }
      if (!shapes.empty()) stroke(aside_pen, path_data(shapes, map_, picture_digits), entry.what);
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
      body_ += "<path " + std::string(pen.attributes) + " d=\"M" + in_pixels(left) + " " +
               in_pixels(bottom_ - 5) + "h38\"/>\n";
      write({left + 46, bottom_}, pen.caption);
      left += 72 + 7.5 * static_cast<double>(pen.caption.size());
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

  const Reading& reading_;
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

}  // namespace
}  // namespace wm::io::detail

namespace wm::io {

std::string picture_of(const Reading& reading, std::span<const Fault> faults) {
  std::vector<detail::Remark> remarks;
  for (const Fault& fault : faults) {
    remarks.push_back({fault.view, {{detail::fault_pen, fault.path}}, fault.message});
  }
  return detail::Painter(reading, std::move(remarks)).paint();
}

std::string picture_of_corrections(const Reading& reading,
                                   std::span<const Correction> corrections) {
  std::vector<detail::Remark> remarks;
  for (const Correction& correction : corrections) {
    detail::Remark remark{.view = correction.view, .message = correction.message};
    const bool retyped = correction.kind == Correction::Kind::wrong_type;
    for (const std::vector<Vec2>& path : correction.drawn) {
      remark.paths.emplace_back(retyped ? detail::retyped_pen : detail::removed_pen, path);
    }
    for (const std::vector<Vec2>& path : correction.corrected) {
      if (!retyped) remark.paths.emplace_back(detail::added_pen, path);
    }
    remarks.push_back(std::move(remark));
  }
  return detail::Painter(reading, std::move(remarks)).paint();
}

std::string picture_of(const Drawing& drawing, std::span<const Fault> faults) {
  return picture_of(Reading{drawing}, faults);
}

}  // namespace wm::io
