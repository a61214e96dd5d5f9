// From a drawing to its most plausible solids, or to the reason why it has none.
//
//     one_call DRAWING

#include <iostream>
#include <wm/wm.hpp>

int main(int argc, char** argv) try {
  const wm::Drawing drawing = wm::io::read_drawing(argc > 1 ? argv[1] : "examples/bracket.dxf");

  wm::Reconstruction solids = wm::reconstruct(drawing, {.search = {.limit = 5}});
  int found = 0;
  for (const wm::Solid& solid : solids) {
    const std::string file = "solid-" + std::to_string(++found) + ".obj";
    wm::io::write_solid(solid, file);
    std::cout << file << ": " << solid.faces.size() << " faces, volume " << solid.volume() << '\n';
  }
  if (found == 0) {
    for (const wm::Fault& fault : wm::diagnose(drawing)) std::cout << fault.message << '\n';
    return 1;
  }
  std::cout << (solids.status() == wm::Status::complete ? "That is all.\n"
                                                        : "There may be more.\n");
  return 0;
} catch (const wm::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
