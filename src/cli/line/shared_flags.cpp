#include "cli/line/syntax.hpp"
#include "cli/line/values.hpp"

namespace wm::cli {
namespace {

auto assume(bool solid) {
  return [solid](Request& request, const std::string& text) {
    for (const std::string& number : parse_list(text)) {
      request.reconstruction.search.assumptions.push_back(
          {BlockId{parse_whole(number, 1, INT32_MAX)}, solid});
    }
  };
}

void switch_off_pruning(Request& request, const std::string& text) {
  Pruning& pruning = request.reconstruction.pruning;
  for (const std::string& name : parse_list(text)) {
    bool* const rule = parse_choice<bool*>(name, {{"loose-ends", &pruning.loose_ends},
                                                  {"bare-edges", &pruning.bare_edges},
                                                  {"pierced-faces", &pruning.pierced_faces},
                                                  {"all", nullptr}});
    if (rule == nullptr) {
      pruning = Pruning::none();
    } else {
      *rule = false;
    }
  }
}

}  // namespace

io::Angle parse_angle(const std::string& text) {
  return parse_choice<io::Angle>(text, {{"first", io::Angle::first}, {"third", io::Angle::third}});
}

Flag tolerance_flag(std::string help) {
  return {"--tolerance", "LENGTH", std::move(help),
          [](Request& r, const std::string& v) { r.reading.tolerance = parse_positive(v); }};
}

Flag unit_flag(std::string help) {
  return {"--unit", "UNIT", std::move(help),
          [](Request& r, const std::string& v) { r.reading.unit = parse_unit(v); }};
}

Flag pruning_flag() {
  return {"--no-pruning", "RULES",
          "Keep the ghosts of loose-ends, bare-edges, pierced-faces, or all. The solutions stay "
          "the same",
          switch_off_pruning, true};
}

Flag hidden_lines_flag() {
  return {
      "--hidden-lines", "[VIEW=]STATE", "Hidden lines are drawn, or omitted: in one view or all",
      [](Request& r, Text v) { r.reading.hidden_lines.push_back(parse_hidden_lines(v)); }, true};
}

Flag no_hidden_lines_flag() {
  return {"--no-hidden-lines", "", "Short for --hidden-lines omitted",
          [](Request& r, Text) { r.reading.hidden_lines.emplace_back(); }};
}

Flag section_flag() {
  return {"--section", "VIEW[=DISTANCE]",
          "This view is a full section, so far behind the part's near side. Default: the middle",
          [](Request& r, Text v) { r.reading.sections.push_back(parse_section(v)); }, true};
}

FlagGroup reading_flags() {
  return {
      "Reading (each overrides a guess)",
      {{"--angle", "first|third", "How the views are arranged on the sheet",
        [](Request& r, Text v) { r.reading.angle = parse_angle(v); }},
       tolerance_flag("The distance below which two points are the same"),
       unit_flag("um, mm, cm, m, in or ft. The numbers do not change"),
       {"--scale", "A:B", "The sheet is drawn at this scale: 1:2 is half size",
        [](Request& r, Text v) { r.reading.scale = parse_scale(v); }},
       {"--page", "N", "Read only this page of a PDF file. Default: each page is an input",
        [](Request& r, Text v) { r.reading.page = parse_whole(v); }},
       {"--thickness", "LENGTH", "The one view shows a flat part that is so thick",
        [](Request& r, Text v) { r.reading.thickness = parse_positive(v); }},
       hidden_lines_flag(),
       no_hidden_lines_flag(),
       section_flag(),
       {"--layer", "NAME", "Read only the layers so named, even if frozen. * matches any letters",
        [](Request& r, Text v) { r.reading.layers.push_back(v); }, true},
       {"--ignore-layer", "NAME", "Set these layers aside",
        [](Request& r, Text v) { r.reading.ignored_layers.push_back(v); }, true},
       {"--kind", "NAME=KIND",
        "Lines of this layer or linetype are visible, hidden, unstated, centre or construction",
        [](Request& r, Text v) { r.reading.kinds.push_back(parse_kind_rule(v)); }, true},
       {"--continuous", "KIND", "Continuous lines are visible, or unstated: perhaps hidden",
        [](Request& r, Text v) {
          r.reading.continuous = parse_choice<Visibility>(
              v, {{"visible", Visibility::visible}, {"unstated", Visibility::unstated}});
        }},
       {"--route", "ROUTE", "Look for polyhedral, curved or turned solids",
        [](Request& r, Text v) {
          r.route = parse_choice<Route>(v, {{"polyhedral", Route::polyhedral},
                                            {"curved", Route::curved},
                                            {"turned", Route::turned}});
        }},
       {"--region", "VIEW=X1,Y1,X2,Y2", "Where a view lies on the sheet. Give one for each view",
        [](Request& r, Text v) { r.reading.views.push_back(parse_region(v)); }, true},
       {"--view", "VIEW=FILE", "A file that holds one view: front, top, right, side and so on",
        [](Request& r, Text v) { r.view_files.push_back(parse_view_file(v)); }, true},
       {"--separately", "", "Do not take a_front.dxf and a_top.dxf for views of one part",
        turn_on(&Request::separately)},
       {"--max-file-size", "SIZE", "Refuse a larger file",
        [](Request& r, Text v) { r.reading.limits.file_bytes = parse_bytes(v); }},
       {"--max-entities", "N", "Refuse a sheet with more entities, its blocks expanded",
        [](Request& r, Text v) { r.reading.limits.entities = parse_whole(v); }},
       {"--max-nesting", "N", "Refuse blocks or groups that are nested deeper",
        [](Request& r, Text v) { r.reading.limits.nesting = parse_whole(v, 1, 1000); }}}};
}

FlagGroup selection_flags() {
  return {"Which solids",
          {{"--connected", "", "Only solids in one piece",
            [](Request& r, Text) { r.reconstruction.search.connected = true; }},
           {"--manifold", "", "Only solids that nowhere touch themselves",
            [](Request& r, Text) { r.reconstruction.search.manifold = true; }},
           {"--up-to-symmetry", "", "Only one of the solids that the drawing's symmetries relate",
            [](Request& r, Text) { r.reconstruction.up_to_symmetry = true; }},
           {"--solid", "BLOCKS", "Assume that these blocks are solid: 1,4,5. See `wm stages`",
            assume(true), true},
           {"--hole", "BLOCKS", "Assume that these blocks are empty", assume(false), true}}};
}

FlagGroup research_flags() {
  return {
      "Search",
      {{"-j,--threads", "N",
        "Work on N threads, or on every core for 0. The answers are the same. Without it, the "
        "search takes one and curved parts take every core",
        [](Request& r, Text v) {
          r.curved_threads = r.reconstruction.search.threads = parse_whole(v, 0, 1024);
        }},
       {"--shard", "K/N", "Only the Kth of N disjoint parts of the solutions, counted from 1",
        [](Request& r, Text v) { r.reconstruction.search.shard = parse_shard(v); }},
       {"--block-states", "", "Say which blocks are solid in every solution, in none, or in some",
        turn_on(&Request::block_states)},
       {"--stats", "", "Give the time of each stage, and the counters of the search",
        turn_on(&Request::statistics)},
       pruning_flag()}};
}

FlagGroup running_flags() {
  return {"Running",
          {{"--time-limit", "SECONDS", "For each input. What was found by then is kept",
            [](Request& r, Text v) { r.time_limit = parse_seconds(v); }},
           {"--memory-limit", "SIZE", "Likewise, such as 2G",
            [](Request& r, Text v) { r.memory_limit = parse_bytes(v); }},
           {"--json", "", "Print one JSON document for scripts, in place of the usual output",
            turn_on(&Request::json)},
           {"-q,--quiet", "", "No notes and no progress line", turn_on(&Request::quiet)}}};
}

}  // namespace wm::cli
