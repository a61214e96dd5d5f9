// The five stages one at a time. Each result is a plain value, to read or to edit.
//
//     stage_by_stage DRAWING

#include <algorithm>
#include <iostream>
#include <wm/wm.hpp>

int main(int argc, char** argv) try {
  const wm::CleanDrawing drawing =
      wm::clean_up(wm::io::read_drawing(argc > 1 ? argv[1] : "examples/two-wedges.json"));

  const wm::VertexSkeleton skeleton = wm::build_skeleton(drawing);
  std::cout << skeleton.vertices.size() << " skeleton vertices\n";

  const wm::PseudoWireframe wireframe = wm::build_wireframe(drawing, skeleton);
  std::cout << wireframe.vertices.size() << " wireframe vertices\n";

  const wm::VirtualFaces faces = wm::build_faces(wireframe);
  std::cout << faces.faces.size() << " virtual faces, with "
            << std::ranges::count_if(faces.edges, &wm::VirtualEdge::cutting) << " cutting edges\n";

  const wm::VirtualBlocks blocks = wm::build_blocks(faces);
  std::cout << blocks.blocks.size() - 1 << " finite blocks\n";

  const wm::DecisionProblem problem = wm::build_problem(drawing, faces, blocks);
  for (const wm::Assignment& assignment : wm::search::Solutions(problem)) {
    std::cout << "blocks";
    for (const wm::BlockId block : assignment.solid_blocks()) std::cout << ' ' << block.index();
    const wm::Solid solid = wm::build_solid(faces, blocks, assignment);
    std::cout << " make a solid with " << solid.faces.size() << " faces\n";
  }
  return 0;
} catch (const wm::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
