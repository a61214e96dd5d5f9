#include "sheet/figures/figures.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "sheet/figures/oversize.hpp"
#include "sheet/figures/sharpen.hpp"
#include "sheet/figures/stretch.hpp"
#include "sheet/figures/thickness.hpp"
#include "sheet/figures/threads.hpp"
#include "sheet/figures/warp.hpp"
#include "wm/error.hpp"

namespace wm::io::detail::figures {
namespace {

// Of the sheet's size, 0.04 mm on A4: no ink is trusted to be more exact.
constexpr double ink_error = 1.1e-4;
// In steps of the printer's grid: each end of a length is off by up to half a step, and a curve
// more.
constexpr double grid_error = 1.5;
// Of the sheet's size: a file whose tolerance is finer is exact, and its figures only round it.
constexpr double exact_file = 2e-5;
// Once views are sharp, their tolerance is this share of what it was, or this many times the
// largest miss. A coarser one leaves the solver in doubt where a line touches an arc.
constexpr double sharp_tolerance = 0.02;
constexpr double miss_margin = 3;
// The same, if some curves or guesses could not be made exact.
constexpr double blunt_tolerance = 0.75;
// In units of the noise: how far the views of a page that CAD printed may disagree.
constexpr double coarsest_print = 2;
// A figure that stands this well at a line that no other figure fits is reported if it disagrees,
// unless it is off by no more than so many times the noise.
constexpr double sure_weight = 0.6;
constexpr double pardoned_noise = 3;
constexpr std::size_t most_reported = 5;
// A note on a thread that agrees with no circle must stand this well at its leader.
constexpr double least_note_weight = 0.05;
// Millimetres. A sheet has the size of paper if it fits on A0 and its scale is written no higher.
constexpr double largest_paper = 1189;
constexpr double highest_paper_text = 5;

ScaleHints hints_of(const Sheet& sheet, const Ink& ink, const Links& links,
                    const ReadOptions& options) {
  ScaleHints hints{read_remarks(links.labels),
                   options.unit.value_or(sheet.unit),
                   !sheet.paper.isEmpty(),
                   false,
                   options.scale,
                   options.unit};
  const double millimetres = millimetres_in(hints.sheet_unit);
  hints.paper_sized =
      hints.printed || (millimetres * ink.box().sizes().maxCoeff() <= largest_paper &&
                        std::ranges::all_of(hints.remarks.scales, [&](const StatedScale& stated) {
                          return millimetres * stated.label.height < highest_paper_text;
                        }));
  // ASME leaves out the zero of `.25` for inches alone, and no inch has a decimal comma.
  int for_inches = 0;
  for (const SpanLink& link : links.spans) {
    const std::string& text = links.figures[link.figure].label.text;
    for_inches += (text.starts_with('.') ? 1 : 0) - (text.find(',') != std::string::npos ? 1 : 0);
  }
  if (hints.remarks.unit == Unit::unknown && for_inches != 0)
    hints.remarks.unit = for_inches > 0 ? Unit::inch : Unit::millimetre;
  // A part without a unit is taken to be in millimetres by whatever reads it next.
  if (hints.sheet_unit == Unit::unknown && hints.remarks.unit == Unit::inch && !links.spans.empty())
    hints.sheet_unit = Unit::inch;
  return hints;
}

constexpr std::string_view inexact_ink = "as the ink is no more exact";

std::string with_unit(double length, Unit unit, int digits) {
  return joined({rounded(length, digits), std::string(symbol(unit))}, " ");
}

// Without a reason, the old one holds.
void tell_tolerance(Reading& reading, std::string_view reason) {
  for (std::string& note : reading.notes) {
    const std::size_t comma = note.find(", ");
    if (!note.starts_with("Tolerance ") || comma == std::string::npos) continue;
    note = joined(
        {"Tolerance ", with_unit(tolerance_of(reading.drawing), reading.drawing.unit, 3),
         reason.empty() ? " at true size" + note.substr(comma) : ", " + std::string(reason) + "."},
        "");
  }
}

// To two digits, so that the figure in the note is the one in use.
void set_tolerance(Reading& reading, double tolerance, std::string_view reason) {
  reading.drawing.tolerance = parse_number(rounded(tolerance, 2));
  tell_tolerance(reading, reason);
}

bool has_slopes(const View& view) {
  return std::ranges::any_of(
      view.lines, [](const Line& line) { return (line.to - line.from).cwiseAbs().minCoeff() > 0; });
}

class FigureApplier {
public:
  FigureApplier(Reading& reading, const Sheet& sheet, const Ink& ink, const Links& links,
                const ScaleHints& hints, const ReadOptions& options)
      : reading_(reading),
        sheet_(sheet),
        links_(links),
        hints_(hints),
        options_(options),
        tolerance_(tolerance_of(reading.drawing)),
        exact_(!hints.printed && tolerance_ < exact_file * ink.size()),
        noise_(std::max(ink_error * ink.size(), exact_ ? 0 : grid_error * ink.grid())),
        length_noise_(hints.printed ? noise_ : std::max(noise_, tolerance_)),
        claims_(tie_figures(links, reading, length_noise_)),
        scale_(find_scale(claims_, hints, length_noise_)),
        unit_(scale_.drawn_unit()) {}

  [[nodiscard]] Oversize oversize() const {
    return find_oversize(links_, reading_, scale_, length_noise_);
  }

  // A reading with a coarser tolerance than the likeliest one is there for a rough sheet.
  void apply(bool rough) {
    by_the_ink_ = hints_.printed && !rough && !options_.tolerance;
    bring_to_size();
    measure();
    const double reach = (exact_        ? 2 * tolerance_
                          : by_the_ink_ ? 2 * noise_
                                        : std::max(noise_, tolerance_)) /
                         unit_;
    take_out_threads(reading_, sheet_, notes_, scale_, reach);
    if (hints_.printed || (!exact_ && !lengths_.empty())) make_sharp();
    draw_noted_holes(reading_, notes_, scale_, reach);
    restore_breaks(reading_, shortfalls_, reach);
    report_faults();
    add_thickness();
  }

  // That a face which slopes in two views is flat is no condition that either shows. It may need
  // the tolerance of the ink.
  [[nodiscard]] std::optional<Reading> fallback() const {
    if (!fallback_) return std::nullopt;
    Reading copy = reading_;
    set_tolerance(copy, *fallback_, inexact_ink);
    copy.summary = joined({copy.summary, "tolerance of the ink"});
    return copy;
  }

private:
  [[nodiscard]] std::string length_text(double length, int digits = 4) const {
    return with_unit(length, reading_.drawing.unit, digits);
  }

  void bring_to_size() {
    reading_.scale = scale_.ratio;
    reading_.drawing.unit = scale_.unit;
    if (!scale_.note.empty()) reading_.notes.push_back(scale_.note);
    if (!scale_.warning.empty()) reading_.warnings.push_back(scale_.warning);
    if (unit_ == 1) return;
    enlarge(reading_.drawing, 1 / unit_);
    for (Eigen::Affine2d& placement : reading_.placements) placement.scale(unit_);
    for (Assumption& assumption : reading_.assumptions) {
      for (std::vector<Vec3>& path : assumption.paths) {
        for (Vec3& point : path) point /= unit_;
      }
    }
    tell_tolerance(reading_, "");
  }

  [[nodiscard]] Straight in_view(const Tie& tie) const {
    const Eigen::Affine2d map = reading_.placements[tie.view].inverse();
    return {map * tie.span.from, map * tie.span.to};
  }

  void add_measurement(const Claim& claim, const Tie& tie, bool agrees) {
    // The label of a figure in two lines is as high as both.
    Label label = links_.figures[claim.figure].label;
    label.height = links_.figures[claim.figure].text_height;
    reading_.measurements.push_back({std::move(label), tie.span,
                                     scale_.in_drawing(claim.size.value, claim.unit),
                                     length_of(tie.span) / unit_, agrees});
  }

  void measure() {
    std::vector<const Tie*> chosen(links_.figures.size());
    std::vector<const Claim*> others;
    for (const Claim& claim : claims_) {
      const Tie* tie = agreeing_tie(claim, scale_, length_noise_);
      if (tie == nullptr) {
        others.push_back(&claim);
        continue;
      }
      add_measurement(claim, *tie, true);
      if (chosen[claim.figure] == nullptr) chosen[claim.figure] = tie;
      if (claim.of_thread) continue;
      const Eigen::Affine2d map = reading_.placements[tie->view].inverse();
      lengths_.push_back({tie->view, in_view(*tie), reading_.measurements.back().stated,
                          tie->centre ? std::optional<Vec2>(map * *tie->centre) : std::nullopt});
    }
    std::ranges::stable_sort(others, std::greater{},
                             [](const Claim* claim) { return claim->ties[0].weight; });
    for (const Claim* claim : others) {
      const Tie& tie = claim->ties.front();
      if (chosen[claim->figure] != nullptr || tie.weight < least_note_weight ||
          is_taken(tie, chosen))
        continue;
      // A tapped hole is drawn at its minor diameter.
      if (claim->of_thread) chosen[claim->figure] = &tie;
      if (claim->of_thread || links_.figures[claim->figure].callout.doubtful ||
          tie.weight < sure_weight)
        continue;
      chosen[claim->figure] = &tie;
      const double excess = scale_.on_sheet(claim->size.value, claim->unit) - length_of(tie.span);
      const double allowed =
          pardoned_noise * length_noise_ + scale_.on_sheet(claim->size.step, claim->unit) / 2;
      if (excess > allowed && !tie.centre)
        shortfalls_.push_back({reading_.measurements.size(), tie.view});
      add_measurement(*claim, tie, std::abs(excess) <= allowed);
    }
    for (std::size_t i = 0; i < chosen.size(); ++i) place_note(i, chosen[i]);
  }

  void place_note(std::size_t number, const Tie* tie) {
    const Figure& figure = links_.figures[number];
    if (!figure.callout.is_hole_note()) return;
    if (tie != nullptr) {
      notes_.push_back({&figure, tie->view, in_view(*tie), tie->centre.has_value()});
      return;
    }
    const auto leader = std::ranges::find(links_.leaders, number, &LeaderLink::figure);
    if (leader == links_.leaders.end() || leader->weight < sure_weight) return;
    for (std::size_t i = 0; i < reading_.placements.size(); ++i) {
      const Vec2 tip = reading_.placements[i].inverse() * leader->tip;
      if (bounds(reading_.drawing.views[i]).exteriorDistance(tip) <=
          pardoned_noise * length_noise_ / unit_)
        notes_.push_back({&figure, i, {tip, tip}, false});
    }
  }

  [[nodiscard]] bool is_taken(const Tie& tie, const std::vector<const Tie*>& chosen) const {
    return std::ranges::any_of(chosen, [&](const Tie* other) {
      return other != nullptr &&
             (other->span.from + other->span.to - tie.span.from - tie.span.to).norm() <=
                 length_noise_ &&
             std::abs(length_of(other->span) - length_of(tie.span)) <= length_noise_;
    });
  }

  void report_faults() {
    std::vector<std::string> faults;
    for (const Measurement& each : reading_.measurements) {
      if (!each.agrees)
        faults.push_back(excerpt(each.label.text) + " at " + rounded(each.label.point) + " spans " +
                         length_text(each.drawn));
    }
    const std::size_t count = faults.size();
    if (count == 0) return;
    faults.resize(std::min(count, most_reported));
    reading_.warnings.push_back(
        counted(count, "figure") +
        (count == 1 ? " disagrees with its line" : " disagree with their lines") +
        ", and the part is built as drawn: " + joined(faults, "; ") +
        (count > most_reported ? "; and more." : "."));
  }

  void make_sharp() {
    const double fine = std::max(noise_, hints_.printed ? 0 : tolerance_ / 2) / unit_;
    // Small steps of the part pass for faults too, so a page's own noise bounds what was measured.
    const double tolerance =
        std::min(tolerance_ / unit_, by_the_ink_ ? coarsest_print * fine : HUGE_VAL);
    const std::optional<Sharpening> done =
        sharpen(reading_.drawing, lengths_, {fine, std::max(fine, tolerance)}, options_.budget);
    if (!done) return;
    const Vec3 shift = return_to_origin(reading_, 2 * done->largest_move + fine);
    for (PlacedNote& note : notes_) {
      const Vec2 step = reading_.drawing.views[note.view].frame.project(shift);
      note.span = {note.span.from + step, note.span.to + step};
    }
    reading_.notes.push_back("Lines were moved by up to " + length_text(done->largest_move, 2) +
                             ", to agree with each other" +
                             (lengths_.empty() ? "." : " and with the figures."));
    if (options_.tolerance) return;
    const double before = std::max(tolerance, done->largest_move);
    const double blunt = blunt_tolerance * before;
    const double left = done->complete ? std::clamp(miss_margin * done->largest_miss,
                                                    sharp_tolerance * before, blunt)
                                       : blunt;
    if (miss_margin * left < blunt && std::ranges::count_if(reading_.drawing.views, has_slopes) > 1)
      fallback_ = blunt;
    set_tolerance(reading_, left, left < blunt ? "as the lines now meet exactly" : inexact_ink);
  }

  void add_thickness() {
    const std::vector<View>& views = reading_.drawing.views;
    if (views.size() != 1 || !views[0].cutting_planes.empty() || !views[0].hatches.empty()) {
      if (options_.thickness)
        reading_.warnings.emplace_back(
            "The given thickness was not used: it is for a sheet with one view from outside.");
      return;
    }
    std::vector<double> stated;
    stated.reserve(hints_.remarks.thicknesses.size());
    for (const StatedThickness& each : hints_.remarks.thicknesses)
      stated.push_back(scale_.in_drawing(each.value, each.unit));
    wm::detail::sort_unique(stated);
    if (!options_.thickness && stated.size() != 1) {
      if (!stated.empty())
        reading_.warnings.emplace_back(
            "The sheet states several thicknesses, and none was used. Give --thickness.");
      return;
    }
    const double thickness = options_.thickness ? *options_.thickness : stated[0];
    add_edge_views(reading_, thickness);
    reading_.assumptions.push_back(
        {"The part is taken for a plate " + length_text(thickness) + " thick, " +
         (options_.thickness ? "as given"
                             : "by the note " + excerpt(hints_.remarks.thicknesses[0].label.text)) +
         ", that is cut square along every line of its one view."});
  }

  Reading& reading_;
  const Sheet& sheet_;
  const Links& links_;
  const ScaleHints& hints_;
  const ReadOptions& options_;
  // These four are in the sheet's coordinates.
  double tolerance_;
  bool exact_;
  double noise_;         // Of a point.
  double length_noise_;  // Of a length that a figure states.
  std::vector<Claim> claims_;
  Scale scale_;
  double unit_;  // The drawing's, on the sheet.
  std::vector<StatedLength> lengths_;
  std::vector<PlacedNote> notes_;
  std::vector<Shortfall> shortfalls_;
  bool by_the_ink_ = false;
  std::optional<Tolerance> fallback_;
};

}  // namespace
}  // namespace wm::io::detail::figures

namespace wm::io::detail {

void apply_figures(std::vector<Reading>& readings, const Sheet& sheet, const ReadOptions& options) {
  for (const auto& [name, value] :
       {std::pair("scale", options.scale), std::pair("thickness", options.thickness)}) {
    if (value && !(*value > 0 && std::isnormal(*value)))
      throw InputError("", name, "it must be a positive number");
  }
  const figures::Ink ink(sheet);
  const figures::Links links = figures::link_figures(sheet, ink, options.budget);
  const figures::ScaleHints hints = figures::hints_of(sheet, ink, links, options);
  const std::optional<Tolerance> likeliest = readings.front().drawing.tolerance;
  std::vector<Reading> kept;
  std::optional<Reading> fallback;
  std::string refutation;
  for (Reading& reading : readings) {
    options.budget.check();
    const bool rough = reading.drawing.tolerance > likeliest;
    figures::FigureApplier applier(reading, sheet, ink, links, hints, options);
    const figures::Oversize oversize = applier.oversize();
    if (oversize.refutes && options.views.empty()) {
      refutation = oversize.sentence;
      continue;
    }
    if (!oversize.sentence.empty())
      reading.warnings.push_back("A view may be missing: " + oversize.sentence + ".");
    applier.apply(rough);
    if (kept.empty()) fallback = applier.fallback();
    kept.push_back(std::move(reading));
  }
  if (kept.empty()) {
    throw InputError(
        "", "",
        "the views of the part were not found: " + refutation + ". Give their names and regions");
  }
  if (fallback) {
    fallback->rank = kept.back().rank + 1;
    kept.push_back(std::move(*fallback));
  }
  readings = std::move(kept);
}

}  // namespace wm::io::detail
