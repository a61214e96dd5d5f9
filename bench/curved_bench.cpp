// The curved stages, and the whole way to STEP, on plates with a growing number of holes.

#include <benchmark/benchmark.h>

#include "families.hpp"
#include "wm/cad/projection.hpp"
#include "wm/cad/reconstruct.hpp"
#include "wm/search/decide.hpp"
#include "wm/solve.hpp"

namespace wm::bench {
namespace {

// `count` by `count` holes, 10 apart, in a plate of thickness 6.
Drawing countersunk_plate(int count) {
  Drawing drawing = families::three_empty_views();
  const auto draw = [&](int view, const std::vector<Vec2>& path, Visibility visibility) {
    for (std::size_t i = 1; i < path.size(); ++i)
      drawing.views[view].lines.push_back({path[i - 1], path[i], visibility});
  };
  const double width = 10.0 * count;
  draw(1, {{0, 0}, {width, 0}, {width, width}, {0, width}, {0, 0}}, Visibility::visible);
  for (const int side : {0, 2}) {
    draw(side, {{0, 0}, {width, 0}, {width, 6}, {0, 6}, {0, 0}}, Visibility::visible);
    for (int i = 0; i < count; ++i) {
      const double x = 10 * i + 5;
      draw(side, {{x - 3, 6}, {x - 2, 5}, {x + 2, 5}, {x + 3, 6}}, Visibility::hidden);
      for (const double wall : {x - 2, x + 2})
        draw(side, {{wall, 0}, {wall, 5}}, Visibility::hidden);
    }
  }
  for (int i = 0; i < count * count; ++i) {
    const int row = i / count;
    const Vec2 centre(10 * (i % count) + 5, 10 * row + 5);
    for (const double radius : {2, 3}) {
      Curve& circle = drawing.views[1].curves.emplace_back();
      circle.shape.emplace<Arc>(Arc{centre, radius});
      circle.visibility = Visibility::visible;
    }
  }
  return drawing;
}

// `columns` by `rows` round holes, 10 apart, through a plate of thickness 6.
Drawing perforated_plate(int columns, int rows) {
  Drawing drawing = families::three_empty_views();
  const auto frame = [&](int view, double width, double height) {
    const std::array<Vec2, 5> path{{{0, 0}, {width, 0}, {width, height}, {0, height}, {0, 0}}};
    for (std::size_t i = 1; i < path.size(); ++i)
      drawing.views[view].lines.push_back({path[i - 1], path[i], Visibility::visible});
  };
  frame(1, 10.0 * columns, 10.0 * rows);
  for (const auto& [side, count] : {std::pair(0, columns), {2, rows}}) {
    frame(side, 10.0 * count, 6);
    for (int i = 0; i < count; ++i) {
      for (const double wall : {10.0 * i + 3, 10.0 * i + 7})
        drawing.views[side].lines.push_back({{wall, 0}, {wall, 6}, Visibility::hidden});
    }
  }
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      Curve& circle = drawing.views[1].curves.emplace_back();
      circle.shape.emplace<Arc>(Arc{Vec2(10 * column + 5, 10 * row + 5), 2});
      circle.visibility = Visibility::visible;
    }
  }
  return drawing;
}

void holes_to_step(benchmark::State& state) {
  const Drawing drawing =
      perforated_plate(static_cast<int>(state.range(0)), static_cast<int>(state.range(1)));
  for ([[maybe_unused]] auto iteration : state) {
    Outcome outcome =
        solve(drawing, {.search = {.threads = static_cast<unsigned>(state.range(2))}});
    const Answer* first = outcome.next();
    if (first == nullptr) return state.SkipWithError("the drawing has no solution");
    benchmark::DoNotOptimize(first->part.format(PartFormat::step));
  }
}

BENCHMARK(holes_to_step)
    ->ArgNames({"columns", "rows", "threads"})
    ->Args({10, 10, 1})
    ->Args({40, 25, 1})
    ->Args({40, 25, 2})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

struct CurvedInputs : cad::CurvedStages {
  Drawing drawing;
  Assignment assignment;
  cad::Solid solid;
};

template <class Stage>
void curved(benchmark::State& state, const Stage& run) {
  const Drawing drawing = countersunk_plate(static_cast<int>(state.range(0)));
  cad::Reconstruction solids = cad::reconstruct(drawing);
  const cad::Solid* solid = solids.next();
  if (solid == nullptr) return state.SkipWithError("the drawing has no solution");
  const CurvedInputs inputs{*solids.curved(), drawing, solids.assignment(), *solid};
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(run(inputs));
}

void hole_counts(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("holes_across")->Arg(2)->Arg(6)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(curved, surfaces, [](const CurvedInputs& in) {
  return cad::propose_surfaces(in.drawing);
})->Apply(hole_counts);
BENCHMARK_CAPTURE(curved, blocks, [](const CurvedInputs& in) {
  return cad::build_blocks(in.drawing, in.surfaces);
})->Apply(hole_counts);
BENCHMARK_CAPTURE(curved, problem, [](const CurvedInputs& in) {
  return cad::build_problem(in.drawing, in.blocks);
})->Apply(hole_counts);
BENCHMARK_CAPTURE(curved, search, [](const CurvedInputs& in) {
  return *search::Solutions(in.problem).next();
})->Apply(hole_counts);
BENCHMARK_CAPTURE(curved, solid, [](const CurvedInputs& in) {
  return cad::build_solid(in.blocks, in.assignment);
})->Apply(hole_counts);
BENCHMARK_CAPTURE(curved, check, [](const CurvedInputs& in) {
  return cad::check(in.solid, in.drawing);
})->Apply(hole_counts);

}  // namespace
}  // namespace wm::bench
