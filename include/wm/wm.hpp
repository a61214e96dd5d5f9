#pragma once
/// \file
/// All of wm::wm, except the opt-in wm/cgal.hpp. The headers of wm::cad are in wm/cad.

/// \mainpage
///
/// wm takes orthographic views and returns every solid that is consistent with them.
///
/// \code
/// for (const wm::Answer& answer : wm::solve("bracket.dxf")) use(answer.part);
/// \endcode
///
/// | To | Start at |
/// |---|---|
/// | Go from a file to its solids, or to the closest one | wm::solve() |
/// | Read a drawing | wm::io::read_drawing() |
/// | List or count its solids | wm::reconstruct(), wm::count_solutions() |
/// | Do that for curved and turned parts too | wm::cad::reconstruct() |
/// | Learn why there is none | wm::diagnose() |
/// | Run one stage at a time | wm::build_stages(), which names each |
/// | Steer the search | wm::search::depth_first() |
/// | Draw a solid, or compare it with a drawing | wm::project(), wm::check() |
/// | Write a solid | wm::io::write_solid(), wm::cad::write_step() |
/// | Cut it from stock | wm::cad::plan_removal() |

#include "wm/diagnosis.hpp"
#include "wm/io/model_file.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/io/report.hpp"
#include "wm/io/stage_file.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/mesh.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"
#include "wm/search/closest.hpp"
#include "wm/search/cnf.hpp"
#include "wm/search/decide.hpp"
#include "wm/search/depth_first.hpp"
#include "wm/search/rules.hpp"
#include "wm/search/shares.hpp"
#include "wm/simplify_curves.hpp"
#include "wm/solve.hpp"
#include "wm/symmetry.hpp"
#include "wm/tell_apart.hpp"
#include "wm/version.hpp"
