#pragma once
/// \file
/// The later stages for curved parts: from surfaces to blocks, a DecisionProblem and solids.

#include <memory>
#include <vector>

#include "wm/assumption.hpp"
#include "wm/cad/solid.hpp"
#include "wm/cad/surfaces.hpp"
#include "wm/diagnosis.hpp"
#include "wm/search/assignment.hpp"
#include "wm/search/decision_problem.hpp"
#include "wm/virtual_blocks.hpp"

namespace wm::detail::curved {
struct Arrangement;
}

namespace wm::cad {

/// A curve along which virtual faces meet.
struct CurvedEdge {
  std::vector<Vec3> path;  ///< Points along it, for pictures.
  bool drawn = false;      ///< Whether every view shows it. If not, no solid has a crease there.
};

/// A piece of a surface between two blocks.
struct CurvedFace {
  SurfaceId surface;          ///< What it lies on.
  std::vector<EdgeId> edges;  ///< The edges around it.
  FaceBlocks sides;           ///< The front of a curved surface faces away from its axis or centre.
  double area = 0;            ///< To about three digits.
};

/// The regions into which the surfaces divide space, once ghosts are pruned. Every solution on
/// those surfaces is a union of finite blocks. The lists describe the result for inspection; to
/// change it, edit the surfaces and build again.
struct CurvedBlocks {
  IdVector<EdgeId, CurvedEdge> edges;  ///< The pseudo-wireframe, with cutting edges and seams.
  IdVector<FaceId, CurvedFace> faces;  ///< The virtual faces.
  IdVector<BlockId, double> volumes;   ///< To about three digits; zero for wm::outside_block.
  std::shared_ptr<const wm::detail::curved::Arrangement> geometry;  ///< The exact shapes.
};

/// Intersects the surfaces, keeps the edges that are drawn or tangent, traces faces, prunes those
/// that no solid can have, cuts the rest where they cross, and gathers them into blocks.
/// \throws InputError if validate() does, if a surface is ill formed, or for options out of range.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] CurvedBlocks build_blocks(const Drawing& drawing,
                                        const IdVector<SurfaceId, Surface>& surfaces,
                                        const CurvedOptions& options = {});

/// States what the drawing demands of the blocks. Blocks, faces and edges keep their indices;
/// further edges stand for silhouettes and tangent edges.
/// \throws InputError if `blocks` did not come from build_blocks().
/// \throws Interrupted if the budget runs out.
[[nodiscard]] DecisionProblem build_problem(const Drawing& drawing, const CurvedBlocks& blocks,
                                            const Budget& budget = {});

/// The union of the solid blocks, on the true surfaces and with faces merged. Any assignment will
/// do, so one solid block gives the shape of that block.
/// \throws InputError if the assignment is empty or is not one for these blocks.
/// \throws GeometryError if the kernel does not accept the result as valid.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] Solid build_solid(const CurvedBlocks& blocks, const Assignment& assignment,
                                const Budget& budget = {});

/// What the solid of build_solid() has that no view shows: how far its holes, openings and steps
/// go. Equal ones are named together. Nothing for complete views. It throws as build_solid() does.
[[nodiscard]] std::vector<Assumption> assumptions_of(const Drawing& drawing,
                                                     const CurvedBlocks& blocks,
                                                     const Assignment& assignment);

/// The result of each stage before the search.
struct CurvedStages {
  IdVector<SurfaceId, Surface> surfaces;  ///< From propose_surfaces().
  CurvedBlocks blocks;                    ///< From build_blocks().
  DecisionProblem problem;                ///< From build_problem().
  double slack = 1;                       ///< The CurvedOptions::slack that they were built with.
};

/// Runs propose_surfaces(), build_blocks() and build_problem(), and throws what they throw. While
/// the problem has no solution it proposes more surfaces, scores them, and tries again with those
/// that the views bear out, refitted and with more slack if need be.
[[nodiscard]] CurvedStages build_curved_stages(const Drawing& drawing, const Budget& budget = {});

/// Runs the last two of them once, on surfaces that may have been edited. cad::reconstruct() goes
/// on from the result.
[[nodiscard]] CurvedStages build_curved_stages(const Drawing& drawing,
                                               IdVector<SurfaceId, Surface> surfaces,
                                               const CurvedOptions& options);

/// For a drawing without a solution: a few lines that none of the surfaces explains, the likeliest
/// cause first; at most five. Their kind is Fault::Kind::unexplained.
/// \throws Interrupted if the budget runs out.
[[nodiscard]] std::vector<Fault> diagnose(const Drawing& drawing, const CurvedStages& stages,
                                          const Budget& budget = {});

}  // namespace wm::cad
