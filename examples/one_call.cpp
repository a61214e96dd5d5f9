// From a file to its most plausible solids, or to the reason why it has none. Linked with wm::wm
// it solves flat-faced parts; linked with wm::cad, any part.
//
//     one_call DRAWING

#include <iostream>
#include <wm/wm.hpp>

int main(int argc, char** argv) try {
  wm::Outcome outcome =
      wm::solve(argc > 1 ? argv[1] : "examples/bracket.dxf", {.search = {.limit = 5}});
  if (const wm::io::Reading* reading = outcome.reading()) {
    for (const std::string& warning : reading->warnings) std::cerr << warning << '\n';
  }

  int found = 0;
  for (const wm::Answer& answer : outcome) {
    const wm::Part& part = answer.part;
    const std::string file = "solid-" + std::to_string(++found) + ".obj";
    wm::io::write_file(file, part.format(wm::PartFormat::obj));
    std::cout << file << ": " << part.face_count() << " faces, volume " << part.volume() << '\n';
    for (const wm::Assumption& assumed : answer.assumptions) std::cout << assumed.message << '\n';
  }
  if (found == 0) {
    for (const wm::Fault& fault : outcome.faults()) std::cout << fault.message << '\n';
    return 1;
  }
  std::cout << (outcome.status() == wm::Status::complete ? "That is all.\n"
                                                         : "There may be more.\n");
  return 0;
} catch (const wm::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
