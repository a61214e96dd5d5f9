// Each stage by itself, and whole reconstructions as a drawing grows.

#include <benchmark/benchmark.h>

#include "families.hpp"
#include "memory.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm::bench {
namespace {

// What the stages take as input.
struct Inputs : Stages {
  Drawing source;
  Assignment assignment;
  Solid solid;
};

Inputs inputs_for(const Drawing& drawing) {
  Reconstruction solids = reconstruct(drawing);
  const Solid solid = *solids.next();
  return {solids.stages(), drawing, solids.assignment(), solid};
}

template <class Stage>
void stage(benchmark::State& state, const Stage& run) {
  const Inputs inputs = inputs_for(families::perforated_plate(static_cast<int>(state.range(0))));
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(run(inputs));
}

void plate_sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("holes")->Arg(8)->Arg(25)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(stage, clean_up, [](const Inputs& in) {
  return clean_up(in.source);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, skeleton, [](const Inputs& in) {
  return build_skeleton(in.drawing);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, wireframe, [](const Inputs& in) {
  return build_wireframe(in.drawing, in.skeleton);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, faces, [](const Inputs& in) {
  return build_faces(in.wireframe);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, blocks, [](const Inputs& in) {
  return build_blocks(in.faces);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, problem, [](const Inputs& in) {
  return build_problem(in.drawing, in.faces, in.blocks);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, search, [](const Inputs& in) {
  return *search::Solutions(in.problem).next();
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, solid, [](const Inputs& in) {
  return build_solid(in.faces, in.blocks, in.assignment);
})->Apply(plate_sizes);
BENCHMARK_CAPTURE(stage, check, [](const Inputs& in) {
  return check(in.solid, in.source);
})->Apply(plate_sizes);

// From the drawing to the checked solid.
void stairs(benchmark::State& state) {
  const Drawing drawing = families::stairs(static_cast<int>(state.range(0)));
  const auto solve = [&] {
    for (const Solid& solid : reconstruct(drawing)) benchmark::DoNotOptimize(solid);
  };
  for ([[maybe_unused]] auto iteration : state) solve();
  report_peak_memory(state, solve);
}
BENCHMARK(stairs)->ArgName("steps")->Arg(200)->Arg(2000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wm::bench
