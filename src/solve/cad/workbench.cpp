// The attempts at one reading that need the kernel, and the work that they share.

#include <map>

#include "curved/proposals.hpp"
#include "solve/attempts.hpp"
#include "solve/cad/cell_attempts.hpp"
#include "solve/cad/selection.hpp"

namespace wm::detail::curved {
namespace {

// In the seconds of an Effort. There is a solid by then, so this is kept short.
constexpr double effort_for_a_closer_fit = 1;

class CadWorkbench final : public Workbench {
public:
  CadWorkbench(const io::Reading& reading, const SolveOptions& options, Effort& effort)
      : reading_(reading),
        drawing_(reading.drawing),
        options_(options),
        budget_(options.search.budget),
        effort_(effort),
        cells_(reading, options),
        selection_(drawing_, options, effort) {}

  [[nodiscard]] Axis axis() override {
    if (!axis_) axis_ = axis_in(drawing_);
    return *axis_;
  }

  [[nodiscard]] std::unique_ptr<SolidList> turned() override {
    turned_ = cad::reconstruct_turned(drawing_, budget_);
    return turned_list(*turned_, false, reading_, options_);
  }

  [[nodiscard]] std::unique_ptr<SolidList> curved(const CurvedSettings& settings) override try {
    if (!is_complete(drawing_)) return on_cells();
    may_be_mirrored_ = false;
    const Surfaces& surfaces = surfaces_of(settings.pool);
    if (settings.is_finer) return finer(surfaces);
    if (settings.is_retry && adds_nothing(settings.pool)) return nullptr;
    const double slack = settings.pool.slack == more_slack ? more_slack : most_slack;
    std::unique_ptr<SolidList> list =
        settings.is_retry ? selection_.scored(surfaces, slack) : selection_.exact(surfaces);
    may_be_mirrored_ = selection_.may_be_mirrored();
    if (!list || list->curved()->slack < most_slack || settings.pool.fillets) return list;
    std::unique_ptr<SolidList> closer = closer_with_fillets();
    return std::move(closer ? closer : list);
  } catch (const InputError& error) {
    if (!settings.pool.has_free_forms()) throw;
    // The first attempt accepted the drawing, so the fault is in a surface that wm proposed.
    throw GeometryError(error.what());
  }

  [[nodiscard]] std::unique_ptr<SolidList> on_cells() override { return cells_.solutions(); }
  [[nodiscard]] bool may_be_mirrored() const override { return may_be_mirrored_; }
  [[nodiscard]] bool has_rough_curves() override {
    return std::ranges::any_of(selection_.sketches_at(1).views, [](const Sketch& view) {
      return std::ranges::any_of(view.marks(), &Mark::rough);
    });
  }
  [[nodiscard]] std::size_t work() const override { return cells_.work(); }
  [[nodiscard]] double unreached_share() override { return selection_.unreached_share(); }

  [[nodiscard]] std::unique_ptr<SolidList> closest(Route route) override {
    if (route == Route::turned) {
      return turned_ ? turned_list(*turned_, true, reading_, options_) : nullptr;
    }
    return cells_.closest();
  }

private:
  const Surfaces& surfaces_of(const Pool& pool) {
    if (!pools_.contains(pool)) {
      Proposals proposals(selection_.sketches_at(pool.slack), budget_, &effort_);
      propose(proposals, Breadth::all, {pool.sweeps, pool.fillets});
      pools_[pool] = proposals.surfaces();
    }
    return pools_[pool];
  }

  std::unique_ptr<SolidList> finer(const Surfaces& surfaces) {
    std::unique_ptr<SolidList> list = selection_.finer(surfaces);
    may_be_mirrored_ = selection_.may_be_mirrored();
    return list;
  }

  // Within the most slack, a plain surface may pass for a fillet.
  std::unique_ptr<SolidList> closer_with_fillets() try {
    if (!has_rough_curves()) return nullptr;
    effort_.limit_to(std::min(effort_.limit(), effort_.spent() + effort_for_a_closer_fit));
    const Pool pool{.fillets = true};
    const Surfaces& surfaces = surfaces_of(pool);
    return adds_nothing(pool) ? nullptr : selection_.scored(surfaces, more_slack);
  } catch (const OutOfEffort&) {
    return nullptr;
  } catch (const Error&) {
    return nullptr;  // Even if the budget has run out, the solid that was found is worth giving.
  }

  // Whether a pool without one of its kinds of surface has had as many.
  bool adds_nothing(const Pool& pool) {
    return std::ranges::any_of(std::array{&Pool::sweeps, &Pool::fillets}, [&](bool Pool::*kind) {
      Pool simpler = pool;
      return std::exchange(simpler.*kind, false) && pools_.contains(simpler) &&
             pools_[simpler].size() == pools_[pool].size();
    });
  }

  const io::Reading& reading_;
  const Drawing& drawing_;
  const SolveOptions& options_;
  const Budget& budget_;
  Effort& effort_;
  std::optional<Axis> axis_;
  std::optional<cad::TurnedPart> turned_;
  CellAttempts cells_;
  Selection selection_;
  bool may_be_mirrored_ = false;
  std::map<Pool, Surfaces> pools_;
};

}  // namespace
}  // namespace wm::detail::curved

std::unique_ptr<wm::detail::Workbench> wm::detail::open_workbench(const io::Reading& reading,
                                                                  const SolveOptions& options,
                                                                  Effort& effort) {
  return std::make_unique<curved::CadWorkbench>(reading, options, effort);
}
