// The method from the headers alone, in a program of two files:
//
//     g++ -std=c++20 -DWM_HEADER_ONLY -Iinclude -I/usr/include/eigen3 examples/header_only/*.cpp
//
// With CMake, link wm::header_only. The same files also compile against wm::wm, and much sooner.

#include <iostream>
#include <wm/wm.hpp>

#include "octahedron.hpp"

int main() {
  const wm::Drawing drawing = octahedron_views();
  std::cout << wm::count_solutions(drawing).value.to_string() << " solids\n";

  wm::Reconstruction solids = wm::reconstruct(drawing);
  const wm::Solid& first = *solids.next();
  std::cout << "The first has " << first.faces.size() << " faces, or "
            << wm::triangulate(first).triangles.size() << " triangles\n";
}
