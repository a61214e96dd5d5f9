#pragma once

#include <vector>

#include "wm/io/report.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {

/// The stages and the first few solutions of a drawing.
inline io::Report report_of(const Drawing& drawing) {
  Reconstruction solids = reconstruct(drawing, {.search = {.limit = 6}});
  std::vector<Assignment> assignments;
  while (solids.next() != nullptr) assignments.push_back(solids.assignment());
  io::Report report{.status = solids.status()};
  io::add_solutions(report, solids.stages(), assignments);
  io::add_stages(report, solids.stages());
  return report;
}

}  // namespace wm::test
