#include "formats/dxf/dimension.hpp"

#include <algorithm>

#include "base/lettering.hpp"
#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/dxf/figure.hpp"

namespace wm::io::detail {
namespace {

// The low bits of group 70.
enum class DimensionType { rotated = 0, aligned = 1, diameter = 3, radius = 4, ordinate = 6 };

// Extended data: `DSTYLE`, `{`, and then each variable's code and its value.
void apply_overrides(const Record& record, DimensionStyle& style) {
  const std::span<const Group> groups = record.groups();
  const auto start = std::ranges::find(groups, std::string_view("DSTYLE"), &Group::text);
  for (auto i = static_cast<std::size_t>(start - groups.begin()) + 2;
       i + 1 < groups.size() && groups[i].code == 1070; i += 2) {
    style.set(record.from(i).integer(1070), record.from(i + 1));
  }
}

std::string figure_for(double length, DimensionKind kind, const DimensionStyle& style,
                       std::string_view own) {
  // A negative factor holds in paper space alone.
  double value = length * (style.factor > 0 ? style.factor : 1);
  if (style.rounding > 0) value = std::round(value / style.rounding) * style.rounding;
  const double steps = std::pow(10.0, std::clamp(style.decimals, 0, 8));
  std::string text = kind == DimensionKind::diameter ? "%%c"
                     : kind == DimensionKind::radius ? "R"
                                                     : "";
  text += rounded(std::round(value * steps) / steps, 14);
  const std::size_t place = style.pattern.find("<>");
  text = place == style.pattern.npos ? text + style.pattern
                                     : std::string(style.pattern).replace(place, 2, text);
  if (own.empty()) return text;
  return own.find("<>") == own.npos ? std::string(own)
                                    : std::string(own).replace(own.find("<>"), 2, text);
}

}  // namespace

void DimensionStyle::set(int code, const Record& value) {
  const int own = value.groups().front().code;
  if (code == 3) pattern = value.text(own);
  if (code == 40) scale = value.number(own);
  if (code == 45) rounding = value.number(own);
  if (code == 140) height = value.number(own);
  if (code == 144) factor = value.number(own);
  if (code == 271) decimals = value.integer(own);
}

DimensionMark PlacedDimension::projected(const Eigen::Affine3d& map) const {
  return {kind, (map * span.from).head<2>(), (map * span.to).head<2>(),
          (map.linear() * direction).head<2>().normalized(), figure.projected(map)};
}

std::optional<PlacedDimension> read_dimension(const Record& record, DimensionStyle style,
                                              const DxfLettering& lettering) {
  constexpr int type_bits = 7;
  constexpr int along_x_flag = 64;
  const Eigen::Affine3d frame = object_frame(record);
  const auto type = static_cast<DimensionType>(record.integer(70) & type_bits);
  PlacedDimension dimension{.span = {record.point(13), record.point(14)}};
  std::optional<double> angle;
  if (type == DimensionType::rotated) {
    angle = record.number(50);
  } else if (type == DimensionType::ordinate) {
    dimension.span = {record.point(10), record.point(13)};
    angle = ((record.integer(70) & along_x_flag) != 0 ? 0 : 90) - record.number(51);
  } else if (type == DimensionType::diameter || type == DimensionType::radius) {
    dimension.kind =
        type == DimensionType::radius ? DimensionKind::radius : DimensionKind::diameter;
    dimension.span = {record.point(10), record.point(15)};
  } else if (type != DimensionType::aligned) {
    return std::nullopt;
  }
  const Vec3 span = dimension.span.to - dimension.span.from;
  dimension.direction =
      angle ? Vec3(frame.linear() * Eigen::AngleAxisd(*angle / 360 * full_turn, Vec3::UnitZ()) *
                   Vec3::UnitX())
            : span.normalized();
  const double length = std::abs(span.dot(dimension.direction));
  if (!(length > 0 && std::isfinite(length))) return std::nullopt;
  apply_overrides(record, style);
  Label& label = dimension.figure.label;
  label.text = lettering.shown(figure_for(length, dimension.kind, style, record.text(1)));
  std::ranges::replace(label.text, '\n', ' ');
  label.height = style.height * (style.scale > 0 ? style.scale : 1);
  label.width = estimated_width(label.text, label.height);
  label.point = record.point(11).head<2>() - Vec2(label.width, label.height) / 2;
  dimension.figure.frame = frame;
  return dimension;
}

}  // namespace wm::io::detail
