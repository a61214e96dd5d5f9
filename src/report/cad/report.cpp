#include "wm/cad/report.hpp"

#include <TopExp_Explorer.hxx>
#include <algorithm>

#include "report/cad/parts.hpp"
#include "report/gallery.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::cad {
namespace {

io::Report::Solution report_solution(const Solid& solid, const Assignment& assignment) {
  std::size_t shells = 0;
  for (TopExp_Explorer shell(solid.shape(), TopAbs_SHELL); shell.More(); shell.Next()) ++shells;
  const std::size_t pieces = solid.piece_count();
  return {.figure = detail::figure_of(solid),
          .volume = solid.volume(),
          .area = solid.area(),
          .faces = solid.face_count(),
          .remark = io::detail::remark_on(pieces, shells - pieces, false),
          .blocks = assignment.solid_blocks()};
}

// `List` is a Reconstruction or an Outcome.
template <class List>
void add_solids_of(io::Report& report, const List& list, std::span<const Solid> solids,
                   std::span<const Assignment> assignments) {
  if (solids.size() != assignments.size()) {
    throw InputError("", "assignments", "there must be one for each solid");
  }
  if (const Stages* stages = list.polyhedral()) {
    io::add_solutions(report, *stages, assignments);
    return;
  }
  const TurnedPart* turned = list.turned();
  report.scope += report.scope.empty() ? "solids" : "";
  report.scope += turned != nullptr ? " that are turned about an axis, with features cut from them"
                                    : " bounded by planes, cylinders, cones, spheres and tori "
                                      "that the views suggest";
  if (solids.empty()) return;
  report.unit = solids.front().unit();
  io::detail::fill_gallery(
      report, solids.size(),
      [&](std::size_t i) { return report_solution(solids[i], assignments[i]); },
      [&](std::span<const BlockId> blocks) {
        return turned != nullptr ? detail::figure_of(*turned, blocks)
                                 : detail::figure_of(*list.curved(), blocks);
      });
  if (turned == nullptr) return;
  report.omits_lines = !turned->omissions.empty();
  const auto first =
      std::ranges::find(turned->solutions, assignments[0], &TurnedSolution::assignment);
  if (first != turned->solutions.end()) report.features = detail::report_features(first->tree);
}

template <class List>
void add_stages_of(io::Report& report, const List& list) {
  const auto add = [&](const auto& route) {
    std::ranges::move(detail::report_stages(route), std::back_inserter(report.stages));
  };
  if (const Stages* stages = list.polyhedral()) io::add_stages(report, *stages);
  if (const CurvedStages* stages = list.curved()) add(*stages);
  if (const TurnedPart* part = list.turned()) add(*part);
}

}  // namespace

void add_solutions(io::Report& report, const Reconstruction& reconstruction,
                   std::span<const Solid> solids, std::span<const Assignment> assignments) {
  add_solids_of(report, reconstruction, solids, assignments);
}

void add_solutions(io::Report& report, const Outcome& outcome, std::span<const Answer> answers) {
  std::vector<Solid> solids;
  std::vector<Assignment> assignments;
  for (const Answer& answer : answers) {
    const Solid* solid = answer.part.cad_solid();  // Polyhedra are drawn from their blocks.
    solids.push_back(solid != nullptr ? *solid : Solid());
    assignments.push_back(answer.assignment);
  }
  add_solids_of(report, outcome, solids, assignments);
  for (std::size_t i = 0; i < report.solutions.size() && i < answers.size(); ++i) {
    report.solutions[i].assumptions = answers[i].assumptions;
  }
  if (answers.empty()) return;
  report.corrections = answers.front().corrections;
  if (!report.corrections.empty()) {
    report.sheet_svg =
        io::picture_of_page(outcome.sheet(), *outcome.reading(), {}, report.corrections);
  }
}

void add_stages(io::Report& report, const Reconstruction& reconstruction) {
  add_stages_of(report, reconstruction);
}

void add_stages(io::Report& report, const Outcome& outcome) {
  add_stages_of(report, outcome);
}

void add_machining(io::Report& report, const Solid& solid, const RemovalPlan& plan) {
  report.unit = solid.unit();
  report.machining = {.part = detail::figure_of(solid),
                      .stock = detail::figure_of(plan.stock),
                      .stock_volume = plan.stock.volume(),
                      .unreachable = detail::figure_of(plan.unreachable),
                      .unreachable_volume = plan.unreachable.volume()};
  for (const RemovalStep& step : plan.steps) {
    report.machining.steps.push_back({step.direction(), step.depth(), step.volume,
                                      detail::figure_of(step.solid), describe(step)});
  }
}

}  // namespace wm::cad
