#include "cli/commands/findings.hpp"

#include <algorithm>

#include "cli/words.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/search/decide.hpp"

namespace wm::cli {
namespace {

constexpr std::size_t most_named_edges = 5;

std::string_view name_of(Fault::Kind kind) {
  switch (kind) {
    case Fault::Kind::open_outline:
      return "open_outline";
    case Fault::Kind::no_counterpart:
      return "no_counterpart";
    case Fault::Kind::must_be_visible:
      return "must_be_visible";
    case Fault::Kind::must_be_hidden:
      return "must_be_hidden";
    case Fault::Kind::unexplained:
      return "unexplained";
    case Fault::Kind::conflict:
      break;
  }
  return "conflict";
}

Json json_of(const Fault& fault, const Drawing& drawing) {
  Json path = Json::array();
  for (const Vec2& point : fault.path) path.push_back({point.x(), point.y()});
  return {{"kind", name_of(fault.kind)},
          {"view", drawing.views[fault.view].name},
          {"path", path},
          {"source", fault.source},
          {"message", fault.message}};
}

bool is_narrowed(const search::Options& options) {
  return options.connected || options.manifold || !options.assumptions.empty() ||
         options.shard.count > 1;
}

// Without views there are no lines to name, but a 3D wireframe may have edges that bound no face.
void name_bare_edges(const Stages& stages, const Context& context) {
  if (!stages.drawing.views.empty()) return;
  const std::vector<Segment>& ghosts = stages.faces.ghosts;
  for (std::size_t i = 0; i < std::min(ghosts.size(), most_named_edges); ++i) {
    context.channel.warn("The edge from " + figure(ghosts[i].from) + " to " + figure(ghosts[i].to) +
                         " lies between no two faces.");
  }
}

// Messages give the coordinates of a view; a CAD program shows those of the sheet.
std::string place_on_sheet(const Fault& fault, const io::Reading& reading) {
  if (reading.placements.empty() || fault.path.empty()) return "";
  const Vec2 point = reading.placements[fault.view] * fault.path.front();
  return " [on the sheet at (" + figure(point.x()) + ", " + figure(point.y()) + ")]";
}

// Causes that lie in no single line.
void suggest_remedies(const io::Reading& reading, const Context& context) {
  const Drawing& drawing = reading.drawing;
  const auto is_hidden = [](const auto& line) { return line.visibility == Visibility::hidden; };
  bool hidden = false;
  double size = 0;
  for (const View& view : drawing.views) {
    hidden = hidden || std::ranges::any_of(view.lines, is_hidden) ||
             std::ranges::any_of(view.curves, is_hidden);
    if (const Box2 box = bounds(view); !box.isEmpty())
      size = std::max(size, box.sizes().maxCoeff());
  }
  if (!hidden && !reading.placements.empty()) {
    context.channel.warn(
        "The sheet has no hidden lines. If they were left out, export it again with them.");
  }
  if (tolerance_of(drawing) > size / 50) {
    context.channel.warn("The tolerance, " + figure(tolerance_of(drawing)) +
                         ", is large for a part of size " + figure(size) +
                         ", and may merge its corners.");
  }
}

// `1-4, 7`: runs of blocks.
std::string runs_of(const std::vector<std::uint32_t>& blocks) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < blocks.size(); first = ++last) {
    while (last + 1 < blocks.size() && blocks[last + 1] == blocks[last] + 1) ++last;
    runs.push_back(std::to_string(blocks[first]) +
                   (last > first ? "-" + std::to_string(blocks[last]) : ""));
  }
  return runs.empty() ? "none" : joined(runs);
}

std::string key_of(std::string words) {
  std::ranges::replace_if(
      words, [](char c) { return c == ' ' || c == '-'; }, '_');
  return words;
}

}  // namespace

std::string solutions_phrase(const std::string& count, const Request& request) {
  const search::Options& options = request.reconstruction.search;
  std::string phrase = counted(count, std::string(options.connected ? "connected " : "") +
                                          (options.manifold ? "manifold " : "") + "solution");
  if (request.reconstruction.up_to_symmetry) phrase += " up to symmetry";
  if (!options.assumptions.empty()) phrase += " with the assumed blocks";
  if (options.shard.count > 1) {
    phrase += " in shard " + std::to_string(options.shard.index + 1) + "/" +
              std::to_string(options.shard.count);
  }
  return phrase;
}

std::string describe(const Measures& measures) {
  std::string text = "volume " + quantity(measures.volume, measures.unit, 3) + ", " +
                     counted(measures.faces, "face");
  if (measures.pieces > 1) text += ", " + counted(measures.pieces, "piece");
  if (measures.manifold == false) text += ", touches itself";
  return text;
}

Json json_of(const Measures& measures) {
  Json json = {{"volume", measures.volume},     {"area", measures.area},
               {"faces", measures.faces},       {"pieces", measures.pieces},
               {"unit", symbol(measures.unit)}, {"features", measures.features}};
  if (measures.manifold) json["manifold"] = *measures.manifold;
  return json;
}

std::vector<Fault> explain_no_solution(const Route& route, const Context& context) try {
  context.channel.doing("looking for the reason");
  if (is_narrowed(context.request.reconstruction.search) &&
      search::find_solution(route.problem(), {.budget = context.budget})) {
    context.channel.warn("The drawing has solutions, but none among those that were asked for.");
    return {};
  }
  if (!route.reading()) name_bare_edges(*route.stages(), context);
  std::vector<Fault> faults = route.faults();
  context.channel.warn(faults.empty() ? "No choice of blocks gives a solid that fits."
                                      : "No solid fits the drawing. The likeliest causes:");
  Json list = Json::array();
  for (const Fault& fault : faults) {
    list.push_back(json_of(fault, route.reading()->drawing));
    context.channel.warn("  " + std::to_string(list.size()) + ". " + fault.message +
                         place_on_sheet(fault, *route.reading()));
  }
  if (route.reading()) suggest_remedies(*route.reading(), context);
  context.channel.record({{"faults", list}});
  return faults;
} catch (const Interrupted&) {  // The answer itself is complete.
  context.channel.warn("The search for the reason was cut short.");
  return {};
}

void tell_block_states(const Route& route, const Context& context) {
  if (!context.request.block_states) return;
  context.channel.doing("deciding the blocks");
  const auto states = search::block_states(route.problem(), context.reconstruct_options().search);
  if (!states) return;
  Json facts;
  const auto tell = [&](search::BlockState state, const std::string& key,
                        const std::string& label) {
    std::vector<std::uint32_t> blocks;
    for (const BlockId block : states->ids()) {
      if (block != outside_block && (*states)[block] == state) blocks.push_back(block.index());
    }
    facts[key] = blocks;
    context.channel.send(Message::Kind::detail, label + ": " + runs_of(blocks));
  };
  tell(search::BlockState::solid, "solid", "Blocks that are solid in every solution");
  tell(search::BlockState::hole, "hole", "Blocks that are solid in none");
  tell(search::BlockState::undecided, "undecided", "Blocks that are undecided");
  context.channel.record({{"block_states", facts}});
}

void tell_statistics(const Route& route, const search::Statistics& statistics,
                     const Context& context) {
  if (!context.request.statistics) return;
  const std::vector<StageFigure> counters = {
      {"variables", statistics.variables},        {"components", statistics.components},
      {"decisions", statistics.decisions},        {"propagations", statistics.propagations},
      {"conflicts", statistics.conflicts},        {"learned clauses", statistics.learned},
      {"cache hits", statistics.cache_hits},      {"depth", statistics.depth},
      {"solutions visited", statistics.solutions}};
  std::vector<StageTime> times;
  if (const Stages* stages = route.stages()) times = stages->times;
  times.push_back({"simplify", statistics.simplify_seconds});
  times.push_back({"search", statistics.search_seconds});

  const auto row = [&](std::string label, const std::string& value) {
    label.resize(22, ' ');
    context.channel.send(Message::Kind::detail, label + value);
  };
  for (const StageFigure& item : route.figures()) row(item.noun, std::to_string(item.count));
  for (const StageFigure& item : counters) row(item.noun, std::to_string(item.count));
  Json seconds;
  for (const StageTime& time : times) {
    row(time.stage + " time", figure(std::round(time.seconds * 1e5) / 100) + " ms");
    seconds[key_of(time.stage)] = time.seconds;
  }
  context.channel.record({{"statistics",
                           {{"stages", json_of(route.figures())},
                            {"search", json_of(counters)},
                            {"seconds", seconds}}}});
}

Json json_of(const std::vector<StageFigure>& figures) {
  Json json = Json::object();
  for (const StageFigure& item : figures) json[key_of(item.noun)] = item.count;
  return json;
}

io::Report begin_report(const Route& route, const std::vector<Fault>& faults,
                        const Context& context) {
  context.channel.doing("writing the report");
  io::Report report{.title = context.job.title(), .faults = faults};
  if (route.reading()) {
    report.sheet_svg = io::picture_of(*route.reading(), faults);
    report.notes = route.reading()->notes;
    std::ranges::copy(route.reading()->warnings, std::back_inserter(report.notes));
  }
  for (const std::string& assumption : route.assumptions()) report.notes.push_back(assumption);
  for (const std::string& omission : route.omissions()) report.notes.push_back(omission);
  return report;
}

void finish_report(const io::Report& report, const Context& context) {
  io::write_report(report, context.job.report);
  context.channel.record({{"report", context.job.report.string()}});
  context.print_line("The report is in " + context.job.report.string());
}

}  // namespace wm::cli
