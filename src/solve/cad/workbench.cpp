// The attempts at one reading that need the kernel, and the work that they share.

#include <limits>
#include <map>
#include <set>
#include <tuple>

#include "curved/arrangement.hpp"
#include "curved/proposals.hpp"
#include "curved/stretches.hpp"
#include "solve/attempts.hpp"
#include "solve/cad/cell_attempts.hpp"
#include "solve/cad/rough.hpp"
#include "wm/search/decide.hpp"

namespace wm::detail::curved {
namespace {

// A retry with so many times the curves of the first attempt, and so many more, is mostly ghosts.
constexpr std::size_t most_growth = 3;
constexpr std::size_t most_growth_by_fillets = 6;
constexpr std::size_t spare_curves = 2000;
// Seldom can more than the first so many stretches without a curve be deferred. With more curves
// than the second, it is not worth trying.
constexpr std::size_t most_bare_if_dear = 1;
constexpr std::size_t cheap_curves = 1000;
// Stretches without an edge after pruning. With more, the part has unravelled.
constexpr std::ptrdiff_t most_bare_if_near = 30;
// Of the tolerance. Wider gaps between faces trouble later cuts in a CAD kernel.
constexpr double widest_good_gap = 0.2;
// The CurvedOptions::fineness that may close them.
constexpr double tight_fineness = 15;

// For curves that are mostly ghosts.
constexpr Coverage overgrown{1, std::numeric_limits<std::size_t>::max()};

// The farthest that a vertex lies from a surface that it bounds.
double widest_gap(const Arrangement& arrangement) {
  double widest = 0;
  for (Index i = 0; i < arrangement.rings.size(); ++i) {
    const Link& link = arrangement.network.links[i];
    for (const Spoke& spoke : arrangement.rings[i]) {
      for (const Index end : {link.from, link.to}) {
        const double gap =
            arrangement.surface_of(spoke).distance(arrangement.network.vertices[end]);
        widest = std::max(widest, std::abs(gap));
      }
    }
  }
  return widest;
}

// Whether a view along the axis has no circle about it that comes near its outline.
bool is_angular(const Drawing& drawing, const cad::MainAxis& axis) {
  constexpr double nearest_circle = 0.8;  // Of the farthest line; a hexagon's incircle has 0.87.
  constexpr double along_axis = 0.999;    // A cosine.
  constexpr double most_offset = 0.01;    // Of a circle's centre from the axis, for its radius.
  return std::ranges::any_of(drawing.views, [&](const View& view) {
    const Vec2 centre = view.frame.project(axis.from);
    double farthest = 0;
    double widest = 0;
    for (const Line& line : view.lines)
      farthest = std::max({farthest, (line.from - centre).norm(), (line.to - centre).norm()});
    for (const Curve& curve : view.curves) {
      const auto* arc = std::get_if<Arc>(&curve.shape);
      if (arc != nullptr && (arc->centre - centre).norm() <= most_offset * arc->radius)
        widest = std::max(widest, arc->radius);
    }
    return std::abs(view.frame.toward_viewer().dot((axis.to - axis.from).normalized())) >
               along_axis &&
           widest < nearest_circle * farthest && !has_one_view(drawing);
  });
}

// Whether one whole view across the axis is much narrower than another.
bool is_flattened(const Drawing& drawing, const cad::MainAxis& axis) {
  constexpr double deepest_flats = 0.6;  // The width across them, for the diameter.
  const Vec3 along = (axis.to - axis.from).normalized();
  std::vector<double> widths;
  for (const View& view : drawing.views) {
    const Vec3 aside = along.cross(view.frame.toward_viewer());
    if (std::abs(along.dot(view.frame.toward_viewer())) < tangent_angle && view.border.empty() &&
        !view.cut_only)
      widths.push_back(bounds(view).sizes().dot(view.frame.project(aside).cwiseAbs()));
  }
  return !has_one_view(drawing) && !widths.empty() &&
         std::ranges::min(widths) < deepest_flats * std::ranges::max(widths);
}

class CadWorkbench final : public Workbench {
public:
  CadWorkbench(const io::Reading& reading, const SolveOptions& options, Effort& effort)
      : reading_(reading),
        drawing_(reading.drawing),
        options_(options),
        budget_(options.search.budget),
        effort_(effort),
        cells_(reading, options) {}

  [[nodiscard]] Axis axis() override {
    if (!axis_) {
      const std::optional<cad::MainAxis> found = cad::find_main_axis(drawing_);
      const bool refuted = found && (!found->drawn || !is_complete(drawing_)) &&
                           (is_angular(drawing_, *found) || is_flattened(drawing_, *found));
      axis_ = !found || refuted                      ? Axis::none
              : found->drawn || is_hatched(drawing_) ? Axis::drawn
                                                     : Axis::implied;
    }
    return *axis_;
  }

  [[nodiscard]] std::unique_ptr<SolidList> turned() override {
    turned_ = cad::reconstruct_turned(drawing_, budget_);
    return turned_list(*turned_, false, reading_, options_);
  }

  [[nodiscard]] std::unique_ptr<SolidList> curved(const CurvedSettings& settings) override try {
    may_be_mirrored_ = false;
    if (!is_complete(drawing_)) return on_cells();
    const Kind kind = kind_of(settings, settings.slack);
    // More slack closes gaps by itself. If it leaves many lines without an edge, slivers are not
    // why.
    if (settings.fineness > 1 && (is_hopeless(coverages_[kind], settings) ||
                                  (settings.slack > 1 && !nearly_solved_.contains(kind))))
      return nullptr;
    // More slack also suggests more surfaces, most of them ghosts that graze the true ones.
    if (settings.slack > 1 && settings.fineness == 1) {
      std::optional<cad::CurvedStages> strict = stages_with(settings, 1);
      try {
        if (auto list = strict ? sifted_solutions_of(*strict, settings) : nullptr) return list;
      } catch (const GeometryError&) {
        if (surfaces_of(kind_of(settings, settings.slack)).size() == strict->surfaces.size()) throw;
      }
    }
    std::optional<cad::CurvedStages> stages = stages_with(settings, settings.slack);
    if (!stages) return nullptr;
    if (auto list = sifted_solutions_of(*stages, settings)) return list;
    if (settings.is_retry()) return nullptr;
    coverages_[kind_of(settings, 1)] =
        coverage_of(sketches_at(1), stages->blocks.geometry->candidates);
    return curved_list(std::move(*stages), false, drawing_, options_);
  } catch (const InputError& error) {
    if (!settings.has_free_forms()) throw;
    // The first attempt accepted the drawing, so the fault is in a surface that wm proposed.
    throw GeometryError(error.what());
  }

  [[nodiscard]] std::unique_ptr<SolidList> on_cells() override { return cells_.solutions(); }
  [[nodiscard]] bool may_be_mirrored() const override { return may_be_mirrored_; }
  [[nodiscard]] bool has_rough_curves() override {
    return std::ranges::any_of(sketches_at(1).views, [](const Sketch& view) {
      return std::ranges::any_of(view.marks(), &Mark::rough);
    });
  }
  [[nodiscard]] std::size_t work() const override { return cells_.work(); }
  [[nodiscard]] double unreached_share() override {
    const Coverage& first = coverages_[kind_of({}, 1)];
    return static_cast<double>(first.bare) /
           static_cast<double>(std::max<std::size_t>(first.stretches, 1));
  }

  [[nodiscard]] std::unique_ptr<SolidList> closest(Route route) override {
    if (route == Route::turned) {
      return turned_ ? turned_list(*turned_, true, reading_, options_) : nullptr;
    }
    return cells_.closest();
  }

private:
  using Surfaces = IdVector<SurfaceId, cad::Surface>;
  using Kind = std::tuple<double, bool, bool>;  // What decides the surfaces.
  // Which surfaces an attempt takes: those of its own slack, those of slack 1, or the likely ones.
  enum class Choice { own, stricter, sifted };

  static Kind kind_of(const CurvedSettings& settings, double slack) {
    return {slack, settings.sweeps, settings.fillets};
  }

  // Finer blocks do not help a stretch that no curve gives.
  static bool is_hopeless(const Coverage& coverage, const CurvedSettings& settings) {
    return coverage.bare > (settings.slack > 1 ? most_deferred : 0);
  }

  [[nodiscard]] cad::CurvedOptions options_with(const CurvedSettings& settings) const {
    return {.slack = settings.slack,
            .fineness = settings.fineness,
            .budget = budget_,
            .threads = options_.curved_threads.value_or(options_.search.threads),
            .coarseness = settings.coarseness};
  }

  bool is_solvable(const cad::CurvedStages& stages) {
    had_all_faces_ = std::ranges::none_of(
        stages.problem.pieces,
        [](const DecisionProblem::Piece& piece) { return piece.candidates.empty(); });
    if (had_all_faces_ && search::find_solution(stages.problem, {.budget = budget_}))
      return may_be_mirrored_ = true;
    may_be_mirrored_ =
        may_be_mirrored_ || (had_all_faces_ && fits_but_for_line_types(stages.problem));
    return false;
  }

  // A mirror image differs only in what is hidden.
  [[nodiscard]] bool fits_but_for_line_types(DecisionProblem problem) const {
    for (DecisionProblem::Piece& piece : problem.pieces) piece.visibility = Visibility::unstated;
    return search::find_solution(problem, {.budget = budget_}).has_value();
  }

  const Sketches& sketches_at(double slack) {
    return sketches_.try_emplace(slack, drawing_, slack).first->second;
  }

  const Surfaces& surfaces_of(const Kind& kind) {
    const auto [slack, sweeps, fillets] = kind;
    if (!surfaces_.contains(kind)) {
      Proposals proposals(sketches_at(slack), budget_, &effort_);
      propose(proposals, Breadth::all, {sweeps, fillets});
      surfaces_[kind] = proposals.surfaces();
    }
    return surfaces_[kind];
  }

  // On the surfaces that are proposed with some slack. Nothing if that would repeat a simpler
  // attempt.
  std::optional<cad::CurvedStages> stages_with(const CurvedSettings& settings, double slack) {
    const Surfaces& surfaces = surfaces_of(kind_of(settings, slack));
    if ((settings.sweeps &&
         surfaces.size() == surfaces_of({slack, false, settings.fillets}).size()) ||
        (settings.fillets &&
         surfaces.size() == surfaces_of({slack, settings.sweeps, false}).size()))
      return std::nullopt;
    const auto sifted = sifted_.find(kind_of(settings, slack));
    if (settings.fineness > 1 && sifted != sifted_.end())
      return stages_on(sifted->second, settings, Choice::sifted);
    return stages_on(surfaces, settings, slack == settings.slack ? Choice::own : Choice::stricter);
  }

  std::optional<cad::CurvedStages> stages_on(const Surfaces& surfaces,
                                             const CurvedSettings& settings, Choice choice) {
    is_sifted_ = choice == Choice::sifted;
    Gate gate{.effort = &effort_};
    if (settings.is_retry() && first_curves_ > 0)
      gate.most_curves =
          (settings.fillets ? most_growth_by_fillets : most_growth) * first_curves_ + spare_curves;
    gate.allows = [&](const std::vector<SpaceCurve>& curves) {
      if (first_curves_ == 0) first_curves_ = curves.size();
      if (!settings.is_retry()) return true;
      const Coverage coverage = curves.size() > gate.most_curves
                                    ? overgrown
                                    : coverage_of(sketches_at(settings.slack), curves);
      if (settings.fineness == 1 && settings.coarseness == 1 && choice == Choice::own)
        coverages_[kind_of(settings, settings.slack)] = coverage;
      return !is_hopeless(coverage, settings) &&
             (coverage.bare <= most_bare_if_dear || curves.size() <= cheap_curves);
    };
    std::optional<cad::CurvedBlocks> blocks =
        blocks_of(drawing_, surfaces, options_with(settings), gate);
    if (!blocks) return std::nullopt;
    DecisionProblem problem = cad::build_problem(drawing_, *blocks, budget_);
    const auto is_bare = [](const DecisionProblem::Piece& piece) {
      return piece.candidates.empty();
    };
    if (std::ranges::count_if(problem.pieces, is_bare) <= most_bare_if_near)
      nearly_solved_.insert(kind_of(settings, settings.slack));
    return cad::CurvedStages{.surfaces = surfaces,
                             .blocks = std::move(*blocks),
                             .problem = std::move(problem),
                             .slack = settings.slack};
  }

  // A drawing is often more exact than its tolerance says. Finer blocks then give the same solids
  // with smaller gaps between their faces.
  [[nodiscard]] cad::CurvedStages tightened(cad::CurvedStages stages) const {
    const double gap = widest_gap(*stages.blocks.geometry);
    if (gap <= widest_good_gap * stages.blocks.geometry->scale.tolerance) return stages;
    cad::CurvedStages tight = cad::build_curved_stages(
        drawing_, stages.surfaces, options_with({stages.slack, tight_fineness}));
    if (widest_gap(*tight.blocks.geometry) > gap / 2) return stages;
    const auto count = [&](const cad::CurvedStages& each) {
      return search::Solutions(each.problem, {.budget = budget_}).quick_count();
    };
    const search::Count before = count(stages);
    const search::Count after = count(tight);
    if (before.exact() && after.exact() && before.value == after.value) return tight;
    return stages;
  }

  void pay_for_building(const cad::CurvedStages& stages) const {
    for (const cad::CurvedFace& face : stages.blocks.faces)
      effort_.note(Work::face, stages.blocks.geometry->surfaces[face.surface.index()].cost());
  }

  // Takes the stages, if they have a solution.
  std::unique_ptr<SolidList> solutions_of(cad::CurvedStages& stages,
                                          const CurvedSettings& settings) {
    const bool is_plain = !settings.has_free_forms();
    if (!is_solvable(stages)) return settings.slack > 1 ? by_deferring(stages) : nullptr;
    pay_for_building(stages);
    if (settings.fineness == 1 && settings.slack <= more_slack && is_plain)
      stages = tightened(std::move(stages));
    std::optional<Answer> first;
    if (settings.slack > 1 || !is_plain) first = settle_slivers(stages, drawing_, options_.search);
    return curved_list(std::move(stages), true, drawing_, options_, std::move(first), is_sifted_);
  }

  // The same, or else those on its likely surfaces alone.
  std::unique_ptr<SolidList> sifted_solutions_of(cad::CurvedStages& stages,
                                                 const CurvedSettings& settings) {
    std::optional<GeometryError> failure;
    try {
      if (auto list = solutions_of(stages, settings)) return list;
    } catch (const GeometryError& error) {
      failure = error;
    }
    const std::vector<bool>& is_likely = stages.blocks.geometry->is_likely;
    Surfaces likely;
    for (std::size_t i = 0; i < is_likely.size(); ++i) {
      if (is_likely[i]) likely.add(stages.surfaces[SurfaceId{i}]);
    }
    if (!likely.empty() && likely.size() < is_likely.size()) {
      std::optional<cad::CurvedStages> sifted = stages_on(likely, settings, Choice::sifted);
      if (auto list = sifted ? solutions_of(*sifted, settings) : nullptr) return list;
      if (sifted && had_all_faces_) sifted_[kind_of(settings, settings.slack)] = std::move(likely);
    }
    if (failure) throw GeometryError(*failure);
    return nullptr;
  }

  // The search had no solution, so a solid that fails here is no failure of wm.
  [[nodiscard]] std::unique_ptr<SolidList> by_deferring(cad::CurvedStages stages) const {
    if (!defer_grazing_pieces(stages.problem, budget_)) return nullptr;
    pay_for_building(stages);
    try {
      std::optional<Answer> first = settle_slivers(stages, drawing_, options_.search);
      if (first)
        return curved_list(std::move(stages), true, drawing_, options_, std::move(first),
                           is_sifted_);
    } catch (const GeometryError&) {
      return nullptr;
    }
    return nullptr;
  }

  const io::Reading& reading_;
  const Drawing& drawing_;
  const SolveOptions& options_;
  const Budget& budget_;
  Effort& effort_;
  std::optional<Axis> axis_;
  std::optional<cad::TurnedPart> turned_;
  CellAttempts cells_;
  std::map<double, Sketches> sketches_;
  std::map<Kind, Surfaces> surfaces_;
  std::map<Kind, Surfaces> sifted_;     // Those that left an edge for every line, but no solution.
  std::map<Kind, Coverage> coverages_;  // Of the attempts without a solution.
  std::set<Kind> nearly_solved_;
  std::size_t first_curves_ = 0;
  bool had_all_faces_ = false;
  bool may_be_mirrored_ = false;
  bool is_sifted_ = false;  // Of the last stages.
};

}  // namespace
}  // namespace wm::detail::curved

std::unique_ptr<wm::detail::Workbench> wm::detail::open_workbench(const io::Reading& reading,
                                                                  const SolveOptions& options,
                                                                  Effort& effort) {
  return std::make_unique<curved::CadWorkbench>(reading, options, effort);
}
