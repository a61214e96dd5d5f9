#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace wm::test {
namespace {

using Polygon = std::vector<Vec3>;

void add_triangle(Mesh& mesh, const Vec3& a, const Vec3& b, const Vec3& c) {
  mesh.triangles.push_back({mesh.vertices.add(a), mesh.vertices.add(b), mesh.vertices.add(c)});
}

std::vector<Polygon> box_faces(const Vec3& low, const Vec3& high) {
  std::vector<Polygon> faces;
  for (int axis = 0; axis < 3; ++axis) {
    Polygon face(4, low);
    face[1][(axis + 1) % 3] = face[2][(axis + 1) % 3] = high[(axis + 1) % 3];
    face[2][(axis + 2) % 3] = face[3][(axis + 2) % 3] = high[(axis + 2) % 3];
    faces.emplace_back(face.rbegin(), face.rend());
    for (Vec3& corner : face) corner[axis] = high[axis];
    faces.push_back(face);
  }
  return faces;
}

Mesh fans_of(const std::vector<Polygon>& faces) {
  Mesh mesh;
  for (const Polygon& face : faces) {
    for (std::size_t i = 2; i < face.size(); ++i) add_triangle(mesh, face[0], face[i - 1], face[i]);
  }
  return mesh;
}

// Keeps the part of a convex polyhedron that lies behind the plane.
std::vector<Polygon> clipped(const std::vector<Polygon>& faces, const Plane& plane) {
  std::vector<Polygon> result;
  Polygon cap;
  for (const Polygon& face : faces) {
    Polygon kept;
    for (std::size_t i = 0; i < face.size(); ++i) {
      const Vec3& next = face[(i + 1) % face.size()];
      const double a = plane.distance(face[i]);
      const double b = plane.distance(next);
      if (a < 0) kept.push_back(face[i]);
      if ((a < 0) != (b < 0)) kept.emplace_back(face[i] + a / (a - b) * (next - face[i]));
      if (a < 0 && b >= 0) cap.push_back(kept.back());
    }
    if (!kept.empty()) result.push_back(kept);
  }
  if (cap.empty()) return result;
  const Vec3 pivot = cap[0];
  std::sort(cap.begin() + 1, cap.end(), [&](const Vec3& a, const Vec3& b) {
    return (a - pivot).cross(b - pivot).dot(plane.normal) > 0;
  });
  result.push_back(cap);
  return result;
}

}  // namespace

std::vector<Tetrahedron> cube_at(const Vec3& corner) {
  std::vector<Tetrahedron> parts;
  std::array<int, 3> axes{0, 1, 2};
  do {
    Tetrahedron& part = parts.emplace_back(Tetrahedron{corner, corner, corner, corner});
    for (int step = 0; step < 3; ++step) part[step + 1] = part[step] + Vec3::Unit(axes[step]);
  } while (std::next_permutation(axes.begin(), axes.end()));
  return parts;
}

Mesh boundary_of(const std::vector<Tetrahedron>& parts) {
  // A face that two parts share cancels; its centre identifies it.
  std::map<std::array<long, 3>, Polygon> faces;
  for (const Tetrahedron& part : parts) {
    for (std::size_t skip = 0; skip < 4; ++skip) {
      Polygon face{part[(skip + 1) % 4], part[(skip + 2) % 4], part[(skip + 3) % 4]};
      if ((face[1] - face[0]).cross(face[2] - face[0]).dot(part[skip] - face[0]) > 0) {
        std::swap(face[1], face[2]);
      }
      const Vec3 sum = 1000 * (face[0] + face[1] + face[2]);
      const std::array key{std::lround(sum.x()), std::lround(sum.y()), std::lround(sum.z())};
      if (faces.erase(key) == 0) faces[key] = face;
    }
  }
  Mesh mesh;
  for (const auto& [key, face] : faces) add_triangle(mesh, face[0], face[1], face[2]);
  return mesh;
}

Solid cubes(const std::vector<Vec3>& corners) {
  std::vector<Tetrahedron> parts;
  for (const Vec3& corner : corners) std::ranges::copy(cube_at(corner), std::back_inserter(parts));
  return make_solid(boundary_of(parts));
}

Mesh box_mesh(const Vec3& low, const Vec3& high, bool cavity) {
  Mesh mesh = fans_of(box_faces(low, high));
  if (cavity) {
    for (auto& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  }
  return mesh;
}

Mesh operator+(Mesh a, const Mesh& b) {
  for (const auto& [p, q, r] : b.triangles)
    add_triangle(a, b.vertices[p], b.vertices[q], b.vertices[r]);
  return a;
}

Mesh random_grid_part(Dice& dice, const std::array<int, 3>& size, bool sloping) {
  std::vector<Tetrahedron> parts;
  // Bit i stands for tetrahedron i of cube_at(). Each of the later masks is half a cube.
  constexpr std::array<unsigned, 6> wedges{0b010011, 0b101100, 0b000111,
                                           0b111000, 0b001101, 0b110010};
  while (parts.empty()) {
    for (int cell = 0; cell < size[0] * size[1] * size[2]; ++cell) {
      const Eigen::Vector3i corner(cell % size[0], cell / size[0] % size[1],
                                   cell / size[0] / size[1]);
      unsigned mask = dice.below(5) < 3 ? 63 : 0;
      if (sloping && dice.below(4) == 0)
        mask = dice.below(4) == 0 ? dice.below(64) : wedges[dice.below(6)];
      for (const Tetrahedron& part : cube_at(corner.cast<double>())) {
        if (mask % 2 == 1) parts.push_back(part);
        mask /= 2;
      }
    }
  }
  Mesh mesh = boundary_of(parts);
  for (int axis = 0; axis < 3; ++axis) {
    const double scale = dice.between(8, 40);
    const double shift = dice.between(-200, 200);
    for (Vec3& vertex : mesh.vertices) vertex[axis] = shift + scale * vertex[axis];
  }
  return mesh;
}

Mesh random_cut_box(Dice& dice, int cuts) {
  const auto point_between = [&](double low, double high) {
    Vec3 point;
    for (double& value : point) value = dice.between(low, high);
    return point;
  };
  const Vec3 half = point_between(20, 50);
  std::vector<Polygon> faces = box_faces(-half, half);
  for (int cut = 0; cut < cuts;) {
    Vec3 normal = point_between(0.3, 1);
    for (double& value : normal) value *= dice.below(2) == 0 ? 1 : -1;
    if (dice.below(3) == 0) normal[dice.below(3)] = 0;
    normal.normalize();
    const Plane plane{normal, dice.between(0.4, 0.8) * normal.cwiseAbs().dot(half)};
    const auto grazes = [&](const Polygon& face) {
      return std::ranges::any_of(face,
                                 [&](const Vec3& p) { return std::abs(plane.distance(p)) < 0.5; });
    };
    if (std::ranges::any_of(faces, grazes)) continue;
    faces = clipped(faces, plane);
    ++cut;
  }
  return fans_of(faces);
}

Drawing roughened(Drawing drawing, Dice& dice) {
  for (View& view : drawing.views) {
    for (Line line : std::exchange(view.lines, {})) {
      if (dice.below(2) == 0) std::swap(line.from, line.to);
      if (dice.below(4) == 0) view.lines.push_back(line);
      if (dice.below(2) == 0) {
        const double share = dice.between(0.05, 0.9);
        const Vec2 step = line.to - line.from;
        view.lines.push_back({line.from + share * step, line.to, line.visibility});
        line.to = line.from + (dice.below(2) == 0 ? share : dice.between(share, 1)) * step;
      }
      view.lines.push_back(line);
    }
    for (std::size_t i = view.lines.size(); i > 1; --i)
      std::swap(view.lines[i - 1], view.lines[dice.below(i)]);
    for (Line& line : view.lines) {
      for (Vec2* end : {&line.from, &line.to}) *end = (*end * 1e5).array().round() / 1e5;
    }
  }
  drawing.tolerance = 1e-4;
  return drawing;
}

Drawing unlabelled(Drawing drawing) {
  for (View& view : drawing.views) {
    for (Line& line : view.lines) line.visibility = Visibility::unstated;
  }
  return drawing;
}

View view_of(const char* name, const std::vector<std::array<double, 4>>& lines) {
  View view{.name = name, .frame = *standard_frame(name)};
  for (const auto& [u1, v1, u2, v2] : lines) view.lines.push_back({{u1, v1}, {u2, v2}});
  return view;
}

Drawing two_wedges() {
  const std::vector<std::array<double, 4>> halved{
      {0, 0, 2, 0}, {2, 0, 2, 2}, {2, 2, 0, 2}, {0, 2, 0, 0}, {1, 0, 1, 2}};
  return {
      {view_of("front", halved), view_of("top", halved),
       view_of("right", {{0, 0, 2, 2}, {0, 2, 2, 0}, {0, 0, 0, 2}, {0, 2, 2, 2}, {2, 0, 2, 2}})}};
}

bool same_shape(const Solid& a, const Solid& b, double slack) {
  const double size = a.bounds().diagonal().norm();
  if (a.vertices.size() != b.vertices.size() ||
      std::abs(a.volume() - b.volume()) > slack * a.area() ||
      std::abs(a.area() - b.area()) > slack * size * static_cast<double>(a.edges.size())) {
    return false;
  }
  return std::ranges::all_of(a.edges, [&](const Solid::Edge& edge) {
    const Vec3 middle = a.vertices[edge.from] + a.vertices[edge.to];
    return std::ranges::any_of(b.edges, [&](const Solid::Edge& other) {
      return (b.vertices[other.from] + b.vertices[other.to] - middle).norm() <= 2 * slack;
    });
  });
}

}  // namespace wm::test
