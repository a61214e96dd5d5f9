#include "formats/dxf/multiline.hpp"

#include <algorithm>

namespace wm::io::detail {
namespace {

// Of the entity.
constexpr int multiline_closed = 2;
constexpr int no_start_cap = 4;
constexpr int no_end_cap = 8;
// Of the style. The flags for the last cap are those for the first, four bits higher.
constexpr int shows_joints = 2;
constexpr int line_cap = 16;
constexpr int inner_arc_caps = 32;
constexpr int outer_arc_cap = 64;

// The lengths after the first say where along the element it starts, stops, starts again and so on.
void add_element(Figure& figure, const Vec3& from, const Vec3& to,
                 const std::vector<double>& lengths) {
  const Vec3 along = (to - from).normalized();
  for (std::size_t i = 1; i == 1 || i < lengths.size(); i += 2) {
    figure.lines.push_back({from + (i < lengths.size() ? lengths[i] : 0) * along,
                            i + 1 < lengths.size() ? Vec3(from + lengths[i + 1] * along) : to});
  }
}

void add_half_circle(Figure& figure, const Vec3& a, const Vec3& b, const Vec3& normal,
                     const Vec3& outward) {
  Eigen::Affine3d frame = Eigen::Affine3d::Identity();
  const Vec3 radius = (b - a) / 2;
  frame.translation() = a + radius;
  frame.linear().col(0) = radius;
  frame.linear().col(1) = normal.cross(radius) * (normal.cross(radius).dot(outward) < 0 ? -1 : 1);
  figure.curves.push_back({Arc{{0, 0}, 1, 0, full_turn / 2}, frame});
}

}  // namespace

Multiline read_multiline(const Record& record) {
  Multiline multiline{.flags = record.integer(71), .normal = object_frame(record).linear().col(2)};
  std::vector<std::vector<std::vector<double>>> lengths;
  for (const Record& vertex : record.runs(11)) {
    lengths.emplace_back();
    multiline.mitres.emplace_back();
    for (const Record& element : vertex.runs(74)) {
      lengths.back().push_back(element.numbers(41));
      multiline.mitres.back().emplace_back(vertex.point(11) +
                                           element.number(41) * vertex.point(13));
    }
    if (lengths.back().empty() || lengths.back().size() != lengths.front().size()) {
      record.fail("the vertices of an MLINE must each place all of its elements");
    }
  }
  const auto& mitres = multiline.mitres;
  multiline.elements.resize(mitres.empty() ? 0 : mitres.front().size());
  for (std::size_t i = 0; i + ((multiline.flags & multiline_closed) != 0 ? 0 : 1) < mitres.size();
       ++i) {
    for (std::size_t k = 0; k < multiline.elements.size(); ++k) {
      add_element(multiline.elements[k], mitres[i][k], mitres[(i + 1) % mitres.size()][k],
                  lengths[i][k]);
    }
  }
  return multiline;
}

Figure Multiline::trimmings(const MultilineStyle& by) const {
  Figure figure;
  for (std::size_t i = 0; i < mitres.size() && mitres.size() > 1; ++i) {
    std::vector<Vec3> points = mitres[i];
    const Vec3 across = points.back() - points.front();
    std::ranges::sort(points, {}, [&](const Vec3& point) { return point.dot(across); });
    const bool end = (flags & multiline_closed) == 0 && (i == 0 || i + 1 == mitres.size());
    const int caps = !end || (flags & (i == 0 ? no_start_cap : no_end_cap)) != 0
                         ? 0
                         : by.flags >> (i == 0 ? 0 : 4);
    if ((end ? caps & line_cap : by.flags & shows_joints) != 0)
      figure.lines.push_back({points.front(), points.back()});
    for (std::size_t k = 0; 2 * k + 1 < points.size(); ++k) {
      if ((caps & (k == 0 ? outer_arc_cap : inner_arc_caps)) == 0) continue;
      add_half_circle(figure, points[k], points[points.size() - 1 - k], normal,
                      mitres[i][0] - mitres[i == 0 ? 1 : i - 1][0]);
    }
  }
  return figure;
}

}  // namespace wm::io::detail
