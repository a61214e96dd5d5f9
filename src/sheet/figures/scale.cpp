#include "sheet/figures/scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/text.hpp"

namespace wm::io::detail::figures {
namespace {

// Evidence is counted in nats: the logarithm of how much likelier an agreement is than by chance.

// By chance, a length lies anywhere in a range this many times as large as itself.
constexpr double chance_range = 3;
// The share of figures that are exact, and not rounded to their last digit.
constexpr double exact_share = 0.6;
// However exact it is, one figure may have been misread. This is 6.9 nats.
constexpr double best_odds = 1000;

// What a scale is worth before any figure is read. Full size is worth 0.
constexpr double preferred_scale = -1.5;
constexpr double other_scale = -2.5;
constexpr double fitted_scale = -5;  // Any ratio, as when a sheet is printed on smaller paper.
constexpr double scaled_in_file =
    -2.5;  // In addition: most files that are no page are at full size.
constexpr double stated_for_sheet = 3;
constexpr double stated_for_view = 0.5;
// What a unit is worth, if it is not the sheet's own, and if the text names it.
constexpr double inch_on_page = -1;
constexpr double foreign_unit = -3;
constexpr double stated_unit = 1.5;
// For each factor of e between a fitted scale and full size. It only tells inches from millimetres.
constexpr double far_from_full_size = -0.5;

// The figures confirm a scale with this much evidence, if no other size comes within this margin.
constexpr double confirming = 3;
constexpr double safe_margin = 1.5;
// Two scales within this share give the same part.
constexpr double same_size = 0.01;
constexpr std::size_t most_fitted = 200;

// ISO 5455, and then what ASME Y14.1 and CAD programs add.
constexpr std::array preferred_ratios{2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0};
constexpr std::array other_ratios{1.25, 4.0 / 3, 1.5,  2.5,  3.0,  4.0,  6.0,  7.0,  8.0,
                                  12.0, 15.0,    16.0, 24.0, 25.0, 30.0, 32.0, 40.0, 48.0};

double odds_of(const Claim& claim, const Tie& tie, const Scale& scale, double noise) {
  const double length = length_of(tie.span);
  const double miss = std::abs(length - scale.on_sheet(claim.size.value, claim.unit));
  const double rounding = noise + scale.on_sheet(claim.size.step, claim.unit) / 2;
  const double density = (miss <= noise ? exact_share / (2 * noise) : 0) +
                         (miss <= rounding ? (1 - exact_share) / (2 * rounding) : 0);
  return tie.weight * std::min(density * chance_range * length, best_odds);
}

std::string ratio_text(double ratio) {
  return ratio >= 1 ? rounded(ratio, 4) + ":1" : "1:" + rounded(1 / ratio, 4);
}

std::string unit_text(Unit unit) {
  return std::string(unit == Unit::inch ? "inches" : symbol(unit));
}

bool are_alike(double a, double b) {
  return std::abs(a / b - 1) < same_size;
}

class ScaleFinder {
public:
  ScaleFinder(const std::vector<Claim>& claims, const ScaleHints& hints, double noise)
      : claims_(claims), hints_(hints), noise_(noise) {}

  Scale find() {
    for (const Unit unit : figure_units()) {
      if (hints_.given_scale) {
        consider(*hints_.given_scale, unit, 0);
        continue;
      }
      consider(1, unit, 0);
      for (const StatedScale& stated : hints_.remarks.scales)
        consider(stated.scale, unit, other_scale);
      for (const double ratio : preferred_ratios) consider_both(ratio, unit, preferred_scale);
      for (const double ratio : other_ratios) consider_both(ratio, unit, other_scale);
      consider_fitted(unit);
    }
    const Candidate& best = *std::ranges::max_element(candidates_, {}, &Candidate::score);
    Scale scale = best.scale;
    explain(best, scale);
    return scale;
  }

private:
  struct Candidate {
    Scale scale;
    double score = 0;
    double evidence = 0;
    std::size_t agreeing = 0;
  };

  [[nodiscard]] std::vector<Unit> figure_units() const {
    if (hints_.printed && hints_.given_unit && !claims_.empty()) return {*hints_.given_unit};
    std::vector<Unit> units{hints_.sheet_unit};
    for (const Unit unit : {Unit::millimetre, Unit::inch, hints_.remarks.unit}) {
      const auto is_same = [&](Unit known) {
        return millimetres_in(known) == millimetres_in(unit);
      };
      if (std::ranges::none_of(units, is_same)) units.push_back(unit);
    }
    return units;
  }

  [[nodiscard]] Scale scale_of(double ratio, Unit unit) const {
    Scale scale{ratio, unit, hints_.sheet_unit, hints_.sheet_unit};
    if (hints_.printed && !(hints_.given_unit && claims_.empty())) {
      scale.sheet_unit = Unit::millimetre;
      scale.unit = unit;
    }
    return scale;
  }

  [[nodiscard]] double worth_of(double ratio, Unit unit) const {
    double stated = 0;
    // A drawing in model space is at full size, whatever its title block will say on paper.
    for (const StatedScale& each : hints_.remarks.scales) {
      if (each.scale == ratio && (hints_.paper_sized || !claims_.empty()))
        stated = std::max(stated, each.of_a_view ? stated_for_view : stated_for_sheet);
    }
    const bool named = hints_.remarks.unit != Unit::unknown &&
                       millimetres_in(unit) == millimetres_in(hints_.remarks.unit);
    const double foreign = hints_.printed && unit == Unit::inch ? inch_on_page : foreign_unit;
    const double scaled = hints_.printed || ratio == 1 || stated > 0 ? 0 : scaled_in_file;
    return stated + scaled + (unit == hints_.sheet_unit ? 0 : foreign) + (named ? stated_unit : 0);
  }

  void consider(double ratio, Unit unit, double worth) {
    Candidate candidate{scale_of(ratio, unit)};
    // A line is evidence once, however many figures fit it. It is known by its middle and its
    // length.
    std::map<std::array<double, 3>, double> lines;
    for (const Claim& claim : claims_) {
      const Tie* tie = agreeing_tie(claim, candidate.scale, noise_);
      if (tie == nullptr) continue;
      const Vec2 sum = tie->span.from + tie->span.to;
      double& odds = lines[{sum.x(), sum.y(), length_of(tie->span)}];
      odds = std::max(odds, odds_of(claim, *tie, candidate.scale, noise_));
    }
    for (const auto& [line, odds] : lines) candidate.evidence += std::log1p(odds);
    candidate.agreeing = lines.size();
    candidate.score = candidate.evidence + worth + worth_of(ratio, unit);
    candidates_.push_back(std::move(candidate));
  }

  void consider_both(double ratio, Unit unit, double worth) {
    consider(ratio, unit, worth);
    consider(1 / ratio, unit, worth);
  }

  // The ratio of each figure to its line, refined by least squares over the figures that share it.
  void consider_fitted(Unit unit) {
    if (!hints_.printed && unit != hints_.sheet_unit) return;
    const Scale full = scale_of(1, unit);
    for (std::size_t i = 0; i < std::min(claims_.size(), most_fitted); ++i) {
      const double first = length_of(claims_[i].ties[0].span) /
                           full.on_sheet(claims_[i].size.value, claims_[i].unit);
      double drawn = 0;
      double stated = 0;
      for (const Claim& claim : claims_) {
        const double length = full.on_sheet(claim.size.value, claim.unit);
        for (const Tie& tie : claim.ties) {
          if (std::abs(length_of(tie.span) - first * length) > 2 * noise_) continue;
          drawn += tie.weight * length * length_of(tie.span);
          stated += tie.weight * length * length;
        }
      }
      const double ratio = drawn / stated;
      if (!std::isnormal(ratio)) continue;
      const double far = hints_.printed ? far_from_full_size * std::abs(std::log(ratio)) : 0;
      consider(ratio, unit, fitted_scale + far);
    }
  }

  [[nodiscard]] const StatedScale* sheet_scale(double ratio) const {
    const StatedScale* found = nullptr;
    for (const StatedScale& stated : hints_.remarks.scales) {
      if (are_alike(stated.scale, ratio)) return &stated;
      if (found == nullptr && !stated.of_a_view) found = &stated;
    }
    return found;
  }

  void explain(const Candidate& best, Scale& scale) const {
    const std::string ratio = ratio_text(scale.ratio);
    const StatedScale* stated = sheet_scale(scale.ratio);
    const bool as_stated = stated != nullptr && are_alike(stated->scale, scale.ratio);
    const std::string unit = unit_text(scale.figure_unit);
    const std::string figures =
        counted(best.agreeing, "figure") + (unit.empty() ? "" : " in " + unit);
    const std::string advice = " If the part comes out at the wrong size, give --scale.";
    if (hints_.given_scale) {
      scale.note = "Scale " + ratio + ", as given.";
    } else if (best.evidence >= confirming) {
      scale.note = "Scale " + ratio + ", from " + figures + ".";
      if (stated != nullptr && !as_stated)
        scale.note +=
            " The sheet says " + ratio_text(stated->scale) + ", which they do not bear out.";
      if (const Candidate* rival = rival_of(best)) {
        scale.warning = "The scale is in doubt: the figures fit " + ratio +
                        ", and nearly as well " + ratio_text(rival->scale.ratio) +
                        (rival->scale.figure_unit == scale.figure_unit
                             ? "." + advice
                             : " in " + unit_text(rival->scale.figure_unit) +
                                   ". If that is right, give --unit.");
      } else if (best.agreeing == 1 && !as_stated && scale.ratio != 1) {
        scale.warning = "The scale " + ratio + " rests on a single figure." + advice;
      }
    } else if (as_stated && (scale.ratio != 1 || hints_.printed)) {
      scale.warning = "No dimension confirms the scale. It is taken as " + ratio +
                      ", as the sheet says." + advice;
    } else if (!as_stated && (stated != nullptr || hints_.printed || scale.ratio != 1)) {
      scale.warning =
          "No dimension confirms the scale. It is taken as " + ratio +
          (stated != nullptr ? ", although the sheet says " + ratio_text(stated->scale) : "") +
          "." + advice;
    }
  }

  [[nodiscard]] const Candidate* rival_of(const Candidate& best) const {
    const auto rival = std::ranges::find_if(candidates_, [&](const Candidate& other) {
      return other.score > best.score - safe_margin &&
             !are_alike(other.scale.ratio, best.scale.ratio);
    });
    return rival == candidates_.end() ? nullptr : &*rival;
  }

  const std::vector<Claim>& claims_;
  const ScaleHints& hints_;
  double noise_;
  std::vector<Candidate> candidates_;
};

}  // namespace

double Scale::on_sheet(double length, Unit own) const {
  return length * ratio *
         (millimetres_in(own == Unit::unknown ? figure_unit : own) / millimetres_in(sheet_unit));
}

double Scale::in_drawing(double length, Unit own) const {
  return length * (millimetres_in(own == Unit::unknown ? figure_unit : own) / millimetres_in(unit));
}

Scale find_scale(const std::vector<Claim>& claims, const ScaleHints& hints, double noise) {
  return ScaleFinder(claims, hints, noise).find();
}

const Tie* agreeing_tie(const Claim& claim, const Scale& scale, double noise) {
  const Tie* best = nullptr;
  double most = 0;
  for (const Tie& tie : claim.ties) {
    const double odds = odds_of(claim, tie, scale, noise);
    if (odds > most) best = &tie;
    most = std::max(most, odds);
  }
  return best;
}

}  // namespace wm::io::detail::figures
