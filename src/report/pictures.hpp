#pragma once
// What each stage looks like. The report and the OBJ files both show these.

#include <vector>

#include "report/face_figures.hpp"
#include "wm/io/report.hpp"

namespace wm::io::detail {

using Picture = std::vector<Report::Layer>;

/// Each view on a wall behind the candidate vertices.
[[nodiscard]] Picture drawing_picture(const Stages& stages);

/// The sight lines from those walls through the candidate vertices.
[[nodiscard]] Report::Layer sight_lines(const Stages& stages);

[[nodiscard]] Picture skeleton_picture(const VertexSkeleton& skeleton);
[[nodiscard]] Picture wireframe_picture(const PseudoWireframe& wireframe);
[[nodiscard]] Picture faces_picture(const VirtualFaces& faces, const FaceFigures& figures);
[[nodiscard]] Picture blocks_picture(const VirtualBlocks& blocks, const FaceFigures& figures);

/// The edges, by what the drawing demands of them.
[[nodiscard]] Picture problem_picture(const VirtualFaces& faces, const DecisionProblem& problem);

}  // namespace wm::io::detail
