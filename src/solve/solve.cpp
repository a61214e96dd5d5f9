// From each kind of input to its readings, or straight to stages.

#include "wm/solve.hpp"

#include "solve/outcome.hpp"
#include "wm/io/stage_file.hpp"
#include "wm/io/wireframe_file.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::detail {
namespace {

// `fill` gives the state its readings, or a listing.
template <class Fill>
Outcome outcome_of(const SolveOptions& options, const Fill& fill) {
  auto state = std::make_unique<OutcomeState>(OutcomeState{options});
  state->options.read.budget = options.search.budget;
  try {
    fill(*state);
  } catch (const Interrupted& interrupted) {
    state->ended = interrupted.status();
    return Outcome(std::move(state));
  }
  if (state->listing) return Outcome(std::move(state));
  if (state->interpretation.readings.empty()) {
    throw InputError(state->interpretation.sheet.file, "", "there is no reading");
  }
  choose(*state);
  return Outcome(std::move(state));
}

StageOptions stage_options_of(const SolveOptions& options) {
  return {options.pruning, options.search.budget};
}

void take_stages(Stages stages, const std::string& file, OutcomeState& state) {
  state.interpretation.sheet.file = file;
  state.listing.emplace(polyhedral_list(std::move(stages), nullptr, state.options));
}

// To count or encode a decision problem, from any route, the earlier stages are not needed.
Stages stages_in(const std::filesystem::path& path, const SolveOptions& options) {
  if (!options.build_first && !options.up_to_symmetry &&
      !std::filesystem::exists(path.parent_path() / "0-drawing.json")) {
    io::StageResult stage = io::read_stage(path);
    if (auto* problem = std::get_if<DecisionProblem>(&stage)) {
      return {.problem = std::move(*problem)};
    }
  }
  return io::resume_stages(path, stage_options_of(options));
}

void take_content(const FileContent& content, OutcomeState& state) {
  const io::ReadOptions& reading = state.options.read;
  if (io::is_wireframe(content.bytes)) {
    const PseudoWireframe wireframe = io::parse_wireframe(content.bytes, content.file, reading);
    take_stages(build_stages(wireframe, stage_options_of(state.options)), content.file, state);
  } else {
    state.interpretation = io::interpret_bytes(content.bytes, content.file, reading);
  }
}

}  // namespace
}  // namespace wm::detail

namespace wm {

Outcome solve(const std::filesystem::path& path, const SolveOptions& options) {
  return detail::outcome_of(options, [&](detail::OutcomeState& state) {
    // A file may be a pipe, which can be read only once.
    const std::string bytes = io::read_file(path, options.read.limits.file_bytes);
    if (io::is_stage_file(path)) {
      detail::take_stages(detail::stages_in(path, options), path.string(), state);
    } else {
      detail::take_content({bytes, path.string()}, state);
    }
  });
}

Outcome solve(const FileContent& content, const SolveOptions& options) {
  return detail::outcome_of(
      options, [&](detail::OutcomeState& state) { detail::take_content(content, state); });
}

Outcome solve(std::span<const io::ViewFile> files, const SolveOptions& options) {
  return detail::outcome_of(options, [&](detail::OutcomeState& state) {
    state.interpretation = io::interpret_files(files, state.options.read);
  });
}

Outcome solve(io::Interpretation interpretation, const SolveOptions& options) {
  return detail::outcome_of(options, [&](detail::OutcomeState& state) {
    state.interpretation = std::move(interpretation);
  });
}

Outcome solve(const Drawing& drawing, const SolveOptions& options) {
  return detail::outcome_of(options, [&](detail::OutcomeState& state) {
    validate(drawing);
    state.interpretation.readings.push_back({simplify_curves(drawing)});
  });
}

}  // namespace wm
