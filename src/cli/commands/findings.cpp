#include "cli/commands/findings.hpp"

#include <algorithm>

#include "cli/commands/failure.hpp"
#include "cli/words.hpp"
#include "wm/cad/curved_blocks.hpp"
#include "wm/cad/turned.hpp"
#include "wm/search/decide.hpp"

namespace wm::cli {
namespace {

constexpr std::size_t most_named_edges = 5;
constexpr std::size_t most_named_corrections = 20;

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

std::string_view name_of(Correction::Kind kind) {
  constexpr std::array names{"missing", "stray", "wrong_visibility", "moved", "hatching"};
  return names.at(static_cast<std::size_t>(kind));
}

Json json_of(const std::vector<std::vector<Vec2>>& paths) {
  Json list = Json::array();
  for (const std::vector<Vec2>& path : paths) {
    list.push_back(Json::array());
    for (const Vec2& point : path) list.back().push_back({point.x(), point.y()});
  }
  return list;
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
std::string place_on_sheet(const Vec2& point) {
  return " [on the sheet at (" + figure(point.x()) + ", " + figure(point.y()) + ")]";
}

std::string place_on_sheet(const Fault& fault, const io::Reading& reading) {
  if (reading.placements.empty() || fault.path.empty()) return "";
  return place_on_sheet(reading.placements[fault.view] * fault.path.front());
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

std::string describe(const Part& part) {
  std::string text = "volume " + quantity(part.volume(), part.unit(), 3) + ", " +
                     counted(part.face_count(), "face");
  if (part.piece_count() > 1) text += ", " + counted(part.piece_count(), "piece");
  if (part.polyhedron() != nullptr && !part.polyhedron()->is_manifold()) text += ", touches itself";
  return text;
}

Json json_of(const Part& part) {
  Json json = {{"volume", part.volume()},     {"area", part.area()},
               {"faces", part.face_count()},  {"pieces", part.piece_count()},
               {"unit", symbol(part.unit())}, {"features", part.features()}};
  if (part.polyhedron() != nullptr) json["manifold"] = part.polyhedron()->is_manifold();
  return json;
}

Json tell_corrections(const Answer& answer, const Drawing& drawing, const Context& context) {
  context.channel.warn("No solid fits the drawing. The closest one needs these corrections:");
  Json list = Json::array();
  for (const Correction& correction : answer.corrections) {
    const std::optional<Vec2>& place = correction.on_sheet;
    list.push_back({{"kind", name_of(correction.kind)},
                    {"view", drawing.views[correction.view].name},
                    {"drawn", json_of(correction.drawn)},
                    {"corrected", json_of(correction.corrected)},
                    {"on_sheet", place ? Json{place->x(), place->y()} : Json()},
                    {"source", correction.source},
                    {"message", correction.message}});
    if (list.size() > most_named_corrections) continue;
    context.channel.warn("  " + std::to_string(list.size()) + ". " + correction.message +
                         (place ? place_on_sheet(*place) : ""));
  }
  if (list.size() > most_named_corrections) {
    context.channel.warn("  and " + std::to_string(list.size() - most_named_corrections) +
                         " more; --json and --report list all");
  }
  return list;
}

Explanation explain_no_solution(const Outcome& outcome, const Context& context) try {
  context.channel.doing("looking for the reason");
  if (is_narrowed(context.request.reconstruction.search) &&
      search::find_solution(outcome.problem(), {.budget = context.budget})) {
    context.channel.warn("The drawing has solutions, but none among those that were asked for.");
    return {};
  }
  if (outcome.reading() == nullptr) name_bare_edges(*outcome.polyhedral(), context);
  std::vector<Fault> faults = outcome.faults();
  context.channel.warn(faults.empty() ? "No choice of blocks gives a solid that fits."
                                      : "No solid fits the drawing. The likeliest causes:");
  Json list = Json::array();
  for (const Fault& fault : faults) {
    list.push_back(json_of(fault, outcome.reading()->drawing));
    context.channel.warn("  " + std::to_string(list.size()) + ". " + fault.message +
                         place_on_sheet(fault, *outcome.reading()));
  }
  context.channel.record({{"faults", list}});
  if (outcome.reading() == nullptr) return {std::move(faults)};
  return {std::move(faults), tell_failed_step(*outcome.reading(), context)};
} catch (const Interrupted&) {  // The answer itself is complete.
  context.channel.warn("The search for the reason was cut short.");
  return {};
}

void tell_block_states(const Outcome& outcome, const Context& context) {
  if (!context.request.block_states) return;
  context.channel.doing("deciding the blocks");
  const auto states = search::block_states(outcome.problem(), context.solve_options().search);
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

void tell_statistics(const Outcome& outcome, const search::Statistics& statistics,
                     const Context& context) {
  if (!context.request.statistics) return;
  const std::vector<StageFigure> counters = {
      {"variables", statistics.variables},        {"components", statistics.components},
      {"decisions", statistics.decisions},        {"propagations", statistics.propagations},
      {"conflicts", statistics.conflicts},        {"learned clauses", statistics.learned},
      {"cache hits", statistics.cache_hits},      {"depth", statistics.depth},
      {"solutions visited", statistics.solutions}};
  std::vector<StageTime> times;
  if (const Stages* stages = outcome.polyhedral()) times = stages->times;
  times.push_back({"simplify", statistics.simplify_seconds});
  times.push_back({"search", statistics.search_seconds});

  const auto row = [&](std::string label, const std::string& value) {
    label.resize(22, ' ');
    context.channel.send(Message::Kind::detail, label + value);
  };
  for (const StageFigure& item : figures_of(outcome)) row(item.noun, std::to_string(item.count));
  for (const StageFigure& item : counters) row(item.noun, std::to_string(item.count));
  Json seconds;
  for (const StageTime& time : times) {
    row(time.stage + " time", figure(std::round(time.seconds * 1e5) / 100) + " ms");
    seconds[key_of(time.stage)] = time.seconds;
  }
  context.channel.record({{"statistics",
                           {{"stages", json_of(figures_of(outcome))},
                            {"search", json_of(counters)},
                            {"seconds", seconds}}}});
}

Json json_of(const std::vector<StageFigure>& figures) {
  Json json = Json::object();
  for (const StageFigure& item : figures) json[key_of(item.noun)] = item.count;
  return json;
}

std::vector<StageFigure> figures_of(const Outcome& outcome) {
  const std::size_t blocks = outcome.problem().block_count() - 1;
  if (const cad::TurnedPart* part = outcome.turned()) {
    return {{"pitch circles", part->pitch_diameters.size()}, {"profile regions", blocks}};
  }
  if (const cad::CurvedStages* curved = outcome.curved()) {
    return {{"surfaces", curved->surfaces.size()},
            {"wireframe edges", curved->blocks.edges.size()},
            {"virtual faces", curved->blocks.faces.size()},
            {"finite blocks", blocks}};
  }
  const Stages& stages = *outcome.polyhedral();
  const std::size_t cutting = std::ranges::count_if(stages.faces.edges, &VirtualEdge::cutting);
  return {{"skeleton vertices", stages.skeleton.vertices.size()},
          {"wireframe vertices", stages.wireframe.vertices.size()},
          {"wireframe edges", stages.wireframe.edges.size()},
          {"ghost edges", stages.wireframe.ghosts.size() + stages.faces.ghosts.size()},
          {"cutting edges", cutting},
          {"virtual faces", stages.faces.faces.size()},
          {"finite blocks", blocks}};
}

}  // namespace wm::cli
