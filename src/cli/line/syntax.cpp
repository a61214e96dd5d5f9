#include "cli/line/syntax.hpp"

#include "cli/line/values.hpp"

namespace wm::cli {
namespace {

Flag files_argument(std::string name, std::string help, bool repeats) {
  return {std::move(name), "", std::move(help), [](Request& r, Text v) { r.files.emplace_back(v); },
          repeats};
}

Flag drawings_argument() {
  return files_argument("FILE",
                        "Drawings (PDF, DXF, SVG, JSON, CSV, TSV), 3D wireframes or stage files; - "
                        "for standard input",
                        true);
}

Flag model_argument(std::function<void(Request&, Text)> set) {
  return {"MODEL", "", "A solid: OBJ, STL, OFF, STEP, or the JSON that `wm solve` writes",
          std::move(set)};
}

Flag out_flag(std::string value, std::string help) {
  return {"-o,--out", std::move(value), std::move(help), [](Request& r, Text v) { r.out = v; }};
}

Flag overwrite_flag() {
  return {"--overwrite", "", "Remove the results that an earlier run left in the folder",
          turn_on(&Request::overwrite)};
}

Flag report_flag(std::string help) {
  return {"--report", "FILE.html", std::move(help), [](Request& r, Text v) { r.report = v; }};
}

CommandSyntax solve_syntax() {
  FlagGroup results{
      "Results",
      {drawings_argument(),
       out_flag("DIR", "The folder for solution-0001.obj and onward. Default: NAME-solutions"),
       overwrite_flag(),
       {"-f,--format", "FORMATS",
        "obj (the default), stl, off, json, step, iges; for turned parts also csg and scad. "
        "Several: step,obj",
        [](Request& r, Text v) {
          for (Text name : parse_list(v)) r.formats.push_back(parse_format(name));
        },
        true},
       {"--to-unit", "UNIT", "Convert the solids from the drawing's unit to this one, such as mm",
        [](Request& r, Text v) { r.to_unit = parse_unit(v); }},
       {"--repair", "",
        "If there is no solution, write the closest solid and the corrections that it needs",
        turn_on(&Request::repair)},
       {"-n,--limit", "N",
        "Write at most N solids. Default: " + std::to_string(default_limit) + ", or " +
            std::to_string(default_limit_with_report) + " with --report",
        [](Request& r, Text v) { r.reconstruction.search.limit = parse_whole(v); }},
       {"--all", "", "Write every solid", turn_on(&Request::all)},
       {"--order", "ranked|search", "The most plausible first (the default), or as they are met",
        [](Request& r, Text v) {
          r.order = parse_choice<search::Order>(
              v, {{"ranked", search::Order::ranked}, {"search", search::Order::search}});
        }},
       {"--sample", "N", "Write N different solids, drawn at random with equal chances",
        [](Request& r, Text v) { r.sample = parse_whole(v); }},
       {"--seed", "N", "Which sample to draw. Default: 0",
        [](Request& r, Text v) { r.seed = parse_whole(v, 0); }},
       {"--effort", "FACTOR",
        "Scale the work spent on ranking, counting and curved attempts. Default: 1",
        [](Request& r, Text v) { r.reconstruction.search.effort = parse_positive(v); }},
       report_flag("Write a page that shows the sheet, the solids and each stage")}};
  return {
      Command::solve,
      "solve",
      "Write the solids that fit a drawing, the most plausible first",
      R"(Examples:
  wm solve bracket.dxf --format step --report bracket.html
  wm solve drawing.json --all --connected --manifold --out solids
  wm solve --view front=a.dxf --view top=b.dxf --view right=c.dxf
  wm solve faulty.dxf --repair --report corrections.html
  wm solve shaft.dxf --format step,scad
  wm solve sheets/*.dxf --limit 1 --time-limit 30 --out models)",
      {std::move(results), selection_flags(), reading_flags(), research_flags(), running_flags()}};
}

CommandSyntax count_syntax() {
  FlagGroup results{"Results",
                    {drawings_argument(),
                     {"--enumerate", "", "Visit each solution, rather than count by components",
                      turn_on(&Request::enumerate)}}};
  return {
      Command::count,
      "count",
      "Print the exact number of solids that fit a drawing",
      R"(Examples:
  wm count drawing.json
  wm count drawing.json --connected --up-to-symmetry --block-states
  wm count drawing.json --enumerate --threads 2 --stats
  seq 8 | parallel wm count drawing.json --enumerate --shard {}/8)",
      {std::move(results), selection_flags(), reading_flags(), research_flags(), running_flags()}};
}

CommandSyntax cnf_syntax() {
  FlagGroup results{
      "Results",
      {files_argument("FILE",
                      "A drawing, a 3D wireframe or a stage file; or one file for each view", true),
       out_flag("FILE", "Write this file, not standard output"), pruning_flag()}};
  return {Command::cnf,
          "cnf",
          "Print the decision problem as DIMACS CNF, one model for each solution",
          R"(Example:
  wm cnf drawing.json | clasp -n0 -q)",
          {std::move(results), reading_flags(), running_flags()}};
}

CommandSyntax project_syntax() {
  FlagGroup results{
      "Results",
      {model_argument([](Request& r, Text v) { r.files.emplace_back(v); }),
       out_flag("FILE", "Write this file, not standard output"),
       {"-f,--format", "json|dxf|svg", "Default: the extension of --out, or else json",
        [](Request& r, Text v) { r.drawing_format = v; }},
       {"--views", "VIEWS", "Of front, back, top, bottom, right, left. Default: front,top,right",
        [](Request& r, Text v) {
          for (Text name : parse_list(v)) r.views.push_back(parse_standard_view(name));
        },
        true},
       {"--frame", "NAME=U,V",
        "A view in any direction, for JSON: six numbers, its directions to the right and up",
        [](Request& r, Text v) { r.frames.push_back(parse_frame(v)); }, true},
       {"--angle", "first|third", "How to arrange the views on a sheet. Default: third",
        [](Request& r, Text v) { r.angle = parse_angle(v); }},
       hidden_lines_flag(),
       no_hidden_lines_flag(),
       section_flag(),
       {"--tangent-edges", "", "Draw the edges between tangent faces",
        turn_on(&Request::tangent_edges)},
       tolerance_flag("For a mesh: vertices this close are one. Default: a millionth of its size"),
       unit_flag("The unit of the model's numbers: um, mm, cm, m, in or ft")}};
  return {Command::project,
          "project",
          "Draw the views of a solid, with or without hidden lines, or in section",
          R"(Examples:
  wm project part.step --out sheet.dxf
  wm project part.stl --views front,top --angle first --unit mm --out sheet.svg
  wm project part.step --no-hidden-lines --section front --out sheet.dxf
  wm project part.obj --frame corner=1,1,0,0,0,1 | wm count -)",
          {std::move(results), running_flags()}};
}

CommandSyntax check_syntax() {
  FlagGroup results{
      "Input",
      {model_argument([](Request& r, Text v) { r.model = v; }),
       files_argument("DRAWING", "A drawing, or a file for each of its views", true)}};
  return {Command::check,
          "check",
          "Compare a solid with a drawing, and list the lines on which they differ",
          R"(A sheet has no origin, so the solid is moved onto its views. It is never turned.
It is converted to the drawing's unit, if both have one.
The exit status is 0 if the solid fits, and 1 if it does not.

Example:
  wm check part.step sheet.dxf)",
          {std::move(results), reading_flags(), running_flags()}};
}

CommandSyntax stages_syntax() {
  FlagGroup results{"Results",
                    {drawings_argument(), out_flag("DIR", "The folder. Default: NAME-stages"),
                     overwrite_flag(), pruning_flag()}};
  return {
      Command::stages,
      "stages",
      "Write the result of each stage as JSON and OBJ",
      R"(On the polyhedral route, any command goes on from a stage file, which you may edit first. It
reads the earlier stages from the same folder, checks the edited one, and computes the later ones
afresh. On the other routes only count and cnf do, from 5-problem.json.

Example:
  wm stages drawing.json --out stages
  $EDITOR stages/2-wireframe.json
  wm solve stages/2-wireframe.json)",
      {std::move(results), reading_flags(), running_flags()}};
}

CommandSyntax steps_syntax() {
  FlagGroup results{
      "Results",
      {files_argument("FILE", "Drawings, or solids (OBJ, STL, OFF, STEP, JSON)", true),
       out_flag("DIR", "The folder for steps.json and steps.step. Default: NAME-steps"),
       overwrite_flag(),
       {"--solution", "N", "Which solid of a drawing, as `wm solve` numbers them. Default: 1",
        [](Request& r, Text v) { r.solution = parse_whole(v); }},
       {"--base", "DIRECTION",
        "Where the tool comes from first: +z, -x, top, X,Y,Z and so on. Default: the best side",
        [](Request& r, Text v) { r.base = parse_direction(v); }},
       {"--direction", "DIRECTION",
        "A further direction that the tool may use. Default: any that helps",
        [](Request& r, Text v) {
          if (!r.directions) r.directions.emplace();
          r.directions->push_back(parse_direction(v));
        },
        true},
       {"--allowance", "LENGTH", "Extra stock on every side. Default: 0",
        [](Request& r, Text v) { r.allowance = parse_not_negative(v); }},
       report_flag("Write a page that plays the steps")}};
  return {Command::steps,
          "steps",
          "List the volumes to remove from a block of stock to make a part",
          R"(Examples:
  wm steps bracket.dxf --report steps.html
  wm steps part.step --base +z --allowance 2 --out plan)",
          {std::move(results), selection_flags(), reading_flags(), running_flags()}};
}

}  // namespace

std::vector<CommandSyntax> command_syntax() {
  return {solve_syntax(), count_syntax(),  cnf_syntax(),  project_syntax(),
          check_syntax(), stages_syntax(), steps_syntax()};
}

std::string general_help() {
  return R"(Examples:
  wm solve part.pdf --format step        the part, for a CAD program
  wm solve bracket.dxf --report a.html   a page that shows the solids and how they were found
  wm count drawing.json --connected      how many solids in one piece fit
  wm project part.stl --out sheet.dxf    a sheet with three views of a model
  wm solve --help                        every flag of a command

Exit status:
  0  there is a solution
  1  the drawing was understood and has no solution
  2  bad usage, or input that cannot be read or is not supported
  3  a limit, an interrupt or a failure of wm's own ended the work early; what was written is valid
  4  with --repair: a solid was written that does not fit every line)";
}

}  // namespace wm::cli
