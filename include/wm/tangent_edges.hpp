#pragma once
/// \file
/// Whether a projection shows where one face runs smoothly on into another.

namespace wm::cad {

/// What project() does with an edge between tangent faces.
enum class TangentEdges { left_out, drawn };

}  // namespace wm::cad

namespace wm {

using cad::TangentEdges;

}  // namespace wm
