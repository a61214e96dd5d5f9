#include "solve/cad/carved.hpp"

#include <limits>

#include "curved/arrangement.hpp"
#include "curved/carving/carve.hpp"
#include "curved/carving/stand_ins.hpp"

namespace wm::detail {
namespace {

using curved::Breadth;
using curved::EdgeBreaks;

// Past this, the cells alone take several seconds.
constexpr std::size_t most_cells_to_carve = 15'000;
// Up to this many cells, the details do not hide the body from the search.
constexpr std::size_t most_cells_without_body = 600;
// Of Options::effort, for each choice of surfaces. Hidden lines make the search harder, and more
// worth while.
constexpr double effort_with_hidden_lines = 1.5;
constexpr double effort_without = 0.4;
// In the unit of curved::Prices, and as a share. A carving may drop a small feature that is really
// there, so it must save both to beat the solid with the fewest corrections.
constexpr double least_saving = 2;
constexpr double least_share_saved = 0.04;
// A solid that cannot be built is made plainer so many times, which takes a second or two each,
// unless it has more gaps than that can mend.
constexpr int most_builds = 5;
constexpr std::size_t most_gaps_to_avoid = 12;

const curved::CellComplex& complex_of(const cad::CurvedStages& stages) {
  return *stages.blocks.geometry->cells;
}

// A solid that has not been built yet.
struct Blank {
  cad::CurvedStages stages;
  std::unique_ptr<curved::Carver> carver;
};

class PartCarver {
public:
  PartCarver(const Drawing& drawing, const Approach* start, const search::Options& options,
             std::size_t& work)
      : given_(drawing),
        drawing_(drawing),
        sketches_(drawing, 1, true),
        breaks_(sketches_),
        start_(start),
        options_(options),
        hurry_(hurried(options).budget),
        work_(work) {}

  std::optional<Carved> run(bool is_rival) {
    try {
      rough_out();
    } catch (const Interrupted&) {
      if (blanks_.empty()) throw;
    }
    const double most = is_rival ? most_to_beat_start() : std::numeric_limits<double>::infinity();
    std::erase_if(blanks_, [&](const Blank& blank) { return blank.carver->best_cost() > most; });
    std::ranges::stable_sort(blanks_, {},
                             [](const Blank& blank) { return blank.carver->best_cost(); });
    for (Blank& blank : blanks_) {
      if (std::optional<Built> built = build(blank)) {
        blank.stages.problem = blank.carver->demands().problem;
        return Carved{std::move(blank.stages), std::move(*built)};
      }
      options_.budget.check();
    }
    if (failure_) std::rethrow_exception(failure_);
    return std::nullopt;
  }

private:
  [[nodiscard]] double effort() const {
    return options_.effort * (sketches_.is_complete() ? effort_with_hidden_lines : effort_without);
  }

  void rough_out() {
    std::optional<cad::CurvedStages> body = cells_for(Breadth::turned, Breadth::edge_on, breaks_);
    if (body && add_stand_ins(*body)) body = cells_for(Breadth::turned, Breadth::edge_on, breaks_);
    const bool is_small = start_ != nullptr && start_->breadth == Breadth::all &&
                          start_->stages.problem.block_count() <= most_cells_without_body;
    if (body && !is_small) carve(std::move(*body));
    const bool has_body = !blanks_.empty();
    const Breadth most =
        start_ != nullptr && start_->breadth > Breadth::edge_on ? Breadth::all : Breadth::turned;
    const Breadth least = has_body && breaks_.empty() ? Breadth::all : Breadth::turned;
    if (std::optional<cad::CurvedStages> whole = cells_for(most, least, {}))
      carve(std::move(*whole));
  }

  [[nodiscard]] double most_to_beat_start() const {
    curved::Carver carver(complex_of(start_->stages), sketches_, breaks_, options_.budget);
    const double cost = carver.cost_of(start_->closest->assignment);
    return cost - std::max(least_saving, least_share_saved * cost);
  }

  [[nodiscard]] curved::PlacedProblem demands_for(const cad::CurvedStages& stages) const {
    return curved::demands_on(complex_of(stages), sketches_, true, options_.budget);
  }

  bool add_stand_ins(const cad::CurvedStages& stages) {
    std::optional<Drawing> more = curved::with_stand_ins(drawing_, sketches_, demands_for(stages));
    if (!more) return false;
    drawing_ = std::move(*more);
    sketches_ = curved::Sketches(drawing_, 1, true);
    return true;
  }

  // Nothing if there are too many.
  std::optional<cad::CurvedStages> cells_on(IdVector<SurfaceId, cad::Surface> surfaces) {
    try {
      cad::CurvedStages stages{std::move(surfaces)};
      stages.blocks = cad::build_blocks(
          curved::with_sharp_corners(drawing_, sketches_, breaks_), stages.surfaces,
          {.budget = blanks_.empty() ? options_.budget : hurry_, .repair = true});
      check_cell_count(stages.blocks, most_cells_to_carve);
      return stages;
    } catch (const GeometryError&) {
      failure_ = std::current_exception();
      return std::nullopt;
    }
  }

  // On the widest choice of surfaces that does not give too many.
  std::optional<cad::CurvedStages> cells_for(Breadth most, Breadth least,
                                             const EdgeBreaks& left_out) {
    const curved::Sketches sources(left_out.taken_from(drawing_, sketches_.scale), 1, true);
    for (const Breadth breadth : {Breadth::all, Breadth::turned, Breadth::edge_on}) {
      if (breadth > most || breadth < least) continue;
      curved::Proposals proposals(sources, options_.budget);
      proposals.explain_away({});
      curved::propose(proposals, breadth);
      if (breadth == Breadth::all) curved::propose_unshown_chamfers(proposals);
      IdVector<SurfaceId, cad::Surface> surfaces = curved::without_near_copies(proposals);
      // Faces run on to where their edges would be sharp.
      for (cad::Surface& surface : surfaces)
        surface.extent = inflated(surface.extent, left_out.reach());
      if (auto stages = cells_on(std::move(surfaces))) return stages;
    }
    return std::nullopt;
  }

  void carve(cad::CurvedStages stages) {
    auto carver =
        std::make_unique<curved::Carver>(complex_of(stages), sketches_, breaks_, options_.budget);
    if (blanks_.empty()) carver->start_from_stock(effort(), hurry_);
    for (const Blank& earlier : blanks_)
      carver->start_from(carver->blocks_in(complex_of(earlier.stages), earlier.carver->best()));
    if (start_ != nullptr && start_->closest)
      carver->start_from(
          carver->blocks_in(complex_of(start_->stages), start_->closest->assignment));
    carver->improve(effort(), hurry_);
    work_ += stages.blocks.volumes.size();
    if (!carver->best().solid_blocks().empty())
      blanks_.push_back({std::move(stages), std::move(carver)});
  }

  // Without a deadline, so that a solid that has been found is kept.
  std::optional<Built> build(Blank& blank) {
    curved::Fidelity fidelity = curved::Fidelity::exact;
    for (int round = 1;; ++round) {
      if (round == most_builds || hurry_.exhausted()) fidelity = curved::Fidelity::near;
      const Assignment solid = blank.carver->best();
      std::vector<Vec3> troubles;
      try {
        Built built =
            build_and_check(blank.stages, solid, given_, fidelity, {.stop = options_.budget.stop});
        // A solid that a CAD program cannot read is of no use.
        (void)built.answer.part.format(PartFormat::step, "");
        return built;
      } catch (const curved::OpenBoundary& open) {
        failure_ = std::current_exception();
        for (const curved::OpenBoundary::Gap& gap : open.gaps()) troubles.push_back(gap.place);
      } catch (const GeometryError&) {
        failure_ = std::current_exception();
        troubles = curved::frail_places(complex_of(blank.stages), solid);
      }
      if (fidelity == curved::Fidelity::near) return std::nullopt;
      if (troubles.size() > most_gaps_to_avoid) {
        fidelity = curved::Fidelity::near;
      } else {
        blank.carver->avoid(troubles);
        fidelity = curved::Fidelity::close;
      }
    }
  }

  const Drawing& given_;
  Drawing drawing_;  // With its stand-ins, once there are any.
  curved::Sketches sketches_;
  EdgeBreaks breaks_;
  const Approach* start_;
  const search::Options& options_;
  Budget hurry_;  // For what can be done without.
  std::size_t& work_;
  std::vector<Blank> blanks_;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<Carved> carve_part(const Drawing& drawing, const Approach* start, bool is_rival,
                                 const search::Options& options, std::size_t& work) {
  return PartCarver(drawing, start, options, work).run(is_rival);
}

}  // namespace wm::detail
