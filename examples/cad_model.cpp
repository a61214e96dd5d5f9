// From any sheet, curved or not, to a STEP file, and to the steps that cut the part from stock.
//
//     cad_model DRAWING

#include <iostream>
#include <wm/cad/exchange.hpp>
#include <wm/cad/reconstruct.hpp>
#include <wm/cad/removal.hpp>
#include <wm/io/read_drawing.hpp>

int main(int argc, char** argv) try {
  const wm::Drawing drawing = wm::io::read_drawing(argc > 1 ? argv[1] : "examples/bearing.dxf");

  wm::cad::Reconstruction solids = wm::cad::reconstruct(drawing);
  for (const std::string& assumption : solids.assumptions()) std::cout << assumption << '\n';
  const wm::cad::Solid* part = solids.next();
  if (part == nullptr) {
    for (const wm::Fault& fault : solids.faults()) std::cout << fault.message << '\n';
    return 1;
  }
  wm::cad::write_step(*part, "part.step");
  std::cout << "part.step: " << part->face_count() << " faces, volume " << part->volume() << '\n';

  for (const wm::cad::RemovalStep& step : wm::cad::plan_removal(*part).steps) {
    std::cout << describe(step) << '\n';
  }
  return 0;
} catch (const wm::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
