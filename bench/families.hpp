#pragma once
// Families of drawings that grow with a parameter, for benchmarks and for tests of the search.

#include <initializer_list>
#include <random>
#include <utility>

#include "wm/drawing.hpp"

namespace wm::families {

inline Drawing three_empty_views() {
  Drawing drawing;
  for (const char* name : {"front", "top", "right"}) {
    drawing.views.push_back({.name = name, .frame = *standard_frame(name)});
  }
  return drawing;
}

inline void add_path(View& view, std::initializer_list<Vec2> points, const Vec2& shift = {0, 0},
                     Visibility visibility = Visibility::unstated) {
  for (const Vec2* point = points.begin(); point + 1 != points.end(); ++point) {
    view.lines.push_back({point[0] + shift, point[1] + shift, visibility});
  }
}

inline void add_rectangle(View& view, const Vec2& corner, double width, double height,
                          Visibility visibility = Visibility::unstated) {
  add_path(view, {{0, 0}, {width, 0}, {width, height}, {0, height}, {0, 0}}, corner, visibility);
}

/// Every line of a grid of unit cubes, in each view. 3 x 3 x 3 has 722,086 solutions.
inline Drawing grid(int x, int y, int z) {
  Drawing drawing = three_empty_views();
  auto view = drawing.views.begin();
  for (const auto& [width, height] : {std::pair{x, z}, std::pair{x, y}, std::pair{y, z}}) {
    for (int u = 0; u <= width; ++u) add_path(*view, {{u, 0}, {u, height}});
    for (int v = 0; v <= height; ++v) add_path(*view, {{0, v}, {width, v}});
    ++view;
  }
  return drawing;
}

/// Octahedra along a diagonal, so that no two share a coordinate. Each has 35 solutions.
inline Drawing octahedra(int copies) {
  Drawing drawing = three_empty_views();
  for (View& view : drawing.views) {
    for (int i = 0; i < copies; ++i) {
      add_path(view, {{1, 0}, {2, 1}, {1, 2}, {0, 1}, {1, 0}, {1, 2}}, {3 * i, 3 * i});
      add_path(view, {{0, 1}, {2, 1}}, {3 * i, 3 * i});
    }
  }
  return drawing;
}

/// Squares with both diagonals, placed likewise. Each has 36,539 solutions.
inline Drawing three_x(int copies) {
  Drawing drawing = three_empty_views();
  for (View& view : drawing.views) {
    for (int i = 0; i < copies; ++i) {
      add_path(view, {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {0, 0}, {2, 2}}, {3 * i, 3 * i});
      add_path(view, {{0, 2}, {2, 0}}, {3 * i, 3 * i});
    }
  }
  return drawing;
}

/// A plate with `side` x `side` square pockets, whose depths the seed chooses. The hidden lines say
/// which depths occur in each row and each column, but not where.
inline Drawing pockets(int side, unsigned seed = 1) {
  constexpr int pitch = 10;
  constexpr int thickness = 10;
  Drawing drawing = three_empty_views();
  View& front = drawing.views[0];
  View& top = drawing.views[1];
  View& right = drawing.views[2];
  add_rectangle(front, {0, 0}, pitch * side, thickness, Visibility::visible);
  add_rectangle(right, {0, 0}, pitch * side, thickness, Visibility::visible);
  add_rectangle(top, {0, 0}, pitch * side, pitch * side, Visibility::visible);
  std::mt19937 random(seed);
  for (int x = 2; x < pitch * side; x += pitch) {
    for (int y = 2; y < pitch * side; y += pitch) {
      const int bottom = 1 + static_cast<int>(random() % (thickness - 1));
      add_rectangle(top, {x, y}, 6, 6, Visibility::visible);
      for (const auto& [view, u] : {std::pair{&front, x}, std::pair{&right, y}}) {
        add_path(*view, {{0, thickness}, {0, bottom}, {6, bottom}, {6, thickness}}, {u, 0},
                 Visibility::hidden);
      }
    }
  }
  return drawing;
}

/// A flight of stairs, which has one solution.
inline Drawing stairs(int steps) {
  Drawing drawing = three_empty_views();
  View& front = drawing.views[0];
  View& top = drawing.views[1];
  View& right = drawing.views[2];
  add_path(front, {{0, 0}, {steps, 0}, {steps, steps}});
  add_rectangle(top, {0, 0}, steps, 1);
  add_rectangle(right, {0, 0}, 1, steps);
  for (int i = 0; i < steps; ++i) {
    add_path(front, {{0, 0}, {0, 1}, {1, 1}}, {i, i});
    add_path(top, {{i, 0}, {i, 1}});
    add_path(right, {{0, i}, {1, i}});
  }
  return drawing;
}

/// A plate with `holes` x `holes` square holes and hidden lines, which has one solution.
inline Drawing perforated_plate(int holes) {
  Drawing drawing = three_empty_views();
  const int size = 2 * holes + 1;
  for (View* side : {&drawing.views[0], &drawing.views[2]}) {
    add_rectangle(*side, {0, 0}, size, 1, Visibility::visible);
    for (int u = 1; u < size; ++u) add_path(*side, {{0, 0}, {0, 1}}, {u, 0}, Visibility::hidden);
  }
  View& top = drawing.views[1];
  add_rectangle(top, {0, 0}, size, size, Visibility::visible);
  for (int x = 1; x < size; x += 2) {
    for (int y = 1; y < size; y += 2) add_rectangle(top, {x, y}, 1, 1, Visibility::visible);
  }
  return drawing;
}

}  // namespace wm::families
