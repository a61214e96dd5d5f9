// The score is a sum of weights, like log-odds. A line's own cues are often absent: a datum box or
// a thread's thin arc looks like any edge. But programs draw all annotations with a few pens, so
// the share of a pen's ink that has cues speaks for the rest of it.

#include "sheet/ink.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "sheet/clusters.hpp"

namespace wm::io::detail {
namespace {

struct CueWeight {
  double drawn;    // Where a person may have drawn the views, and slipped.
  double printed;  // Where a program projected them.
  std::string_view what;
};

constexpr std::string_view aside_open_lines = "open lines that stand out from the views";

constexpr std::array<CueWeight, cue_count> cue_weights{{
    {7, 7, aside_dimensions},      // solid_arrow
    {3, 3, aside_dimensions},      // open_arrow
    {2, 4, aside_dimensions},      // extension
    {3, 6, aside_text},            // lettering
    {1, 1, aside_notes},           // boxed_text
    {0, 9, "borders of details"},  // ring
    {0, 2.5, aside_dimensions},    // dot
    {2.5, 5, aside_centre_marks},  // centre_mark
    {1, 4.5, aside_open_lines},    // loose
    {2, 3, aside_open_lines},      // outside
}};

// What a pen adds: for the share of its ink that has cues, and for how it differs from the
// outline's.
constexpr double weight_of_share = 5;
constexpr double weight_of_thin_pen = 3;
constexpr double weight_of_other_pen = 1;
// Of the outline's pen, where dimensions have another.
constexpr double weight_of_thick_pen = -4;
// Below this share the cues are slips or gaps, and a thin pen is that of tangent edges.
constexpr double least_share = 0.2;
// Of the outline's width. The standard widths differ by a factor of 1.4.
constexpr double thin_pen = 0.85;
// A pen with this many lines is half believed to be the outline's; a box has four.
constexpr double lines_of_a_view = 12;
// Of the sheet's size: the ink without cues that every pen is credited with, so that a few lines
// prove nothing.
constexpr double benefit_of_doubt = 0.03;

// From this score a line is left out if the views line up better without it,
constexpr double possible_score = 3;
// from this one unless no views are found without it,
constexpr double likely_score = 4.5;
// and from this one in any case.
constexpr double sure_score = 7;

struct PenTally {
  double cued = 0;
  double plain = 0;
  double width = 0;
  double plain_lines = 0;
  double arrows = 0;  // The length of its dimension lines.
  double score = 0;
};

void add_to(std::vector<Omission>& list, std::string_view what, const Trace* trace) {
  const auto found = std::ranges::find(list, what, &Omission::what);
  (found != list.end() ? *found : list.emplace_back(Omission{std::string(what)}))
      .traces.push_back(trace);
}

class InkJudge {
public:
  InkJudge(SortedSheet& sheet, Cues cues) : sheet_(sheet), cues_(std::move(cues)) {}

  void judge() {
    const Tolerances& tolerances = sheet_.tolerances;
    const Traces& edges = sheet_.edges;
    cues_.add(Cue::lettering, find_lettering(edges, sheet_.labels, tolerances));
    cues_.add(Cue::boxed_text, find_text_boxes(edges, sheet_.labels, tolerances));
    cues_.add(Cue::centre_mark, find_centre_marks(edges, tolerances));
    cues_.add(Cue::centre_mark, find_stray_dashes(edges, sheet_.centres, tolerances));
    for (const Trace* trace : edges) {
      const Arc* arc = as_arc(trace->mark.shape);
      if (arc != nullptr && trace->ends().empty() && arc->radius <= trace->mark.width)
        cues_.add(Cue::dot, {trace});
    }
    cues_.add(Cue::lettering, find_diameter_signs(edges, tolerances));
    add_loose_lines();
    tally_pens();
    score_pens();
    add_cues_from_outlines();

    std::vector<Omission> sure;
    Traces rest;
    for (const Trace* trace : edges) {
      const double score = score_of(*trace);
      if (score >= likely_score) {
        // A pen alone is never proof.
        add_to(score >= sure_score && !cues_.of(trace).empty() ? sure : sheet_.annotations,
               name_of(*trace), trace);
        continue;
      }
      rest.push_back(trace);
      if (score >= possible_score) add_to(sheet_.suspects, name_of(*trace), trace);
    }
    for (const auto& [what, traces] : sure) set_aside(sheet_.set_aside, what, traces);
    sheet_.edges = std::move(rest);
  }

private:
  // An arrowhead holds up no line.
  void add_loose_lines() {
    Traces others = sheet_.edges;
    std::erase_if(others, [&](const Trace* trace) {
      return cues_.has(trace, Cue::solid_arrow) || cues_.has(trace, Cue::open_arrow);
    });
    cues_.add(Cue::loose, find_whiskers(others, sheet_.tolerances));
    if (others.size() < sheet_.edges.size())
      cues_.add(Cue::loose, find_whiskers(sheet_.edges, sheet_.tolerances));
  }

  void tally_pens() {
    for (const Trace* trace : sheet_.edges) {
      if (trace->mark.kind == LineKind::hidden) continue;
      PenTally& pen = pens_[style_of(*trace)];
      pen.width = trace->mark.width;
      const bool plain = cues_.of(trace).empty();
      (plain ? pen.plain : pen.cued) += trace->length();
      pen.plain_lines += plain ? 1 : 0;
      if (cues_.has(trace, Cue::solid_arrow) || cues_.has(trace, Cue::extension) ||
          (sheet_.is_printed() && cues_.has(trace, Cue::open_arrow)))
        pen.arrows += trace->length();
    }
  }

  void score_pens() {
    if (pens_.empty()) return;
    const bool widths =
        std::ranges::all_of(pens_, [](const auto& entry) { return entry.second.width > 0; });
    const auto outline = std::ranges::max_element(pens_, {}, [&](const auto& entry) {
      const PenTally& pen = entry.second;
      return pen.plain * (widths ? pen.width * pen.width : 1) * pen.plain_lines /
             (pen.plain_lines + lines_of_a_view);
    });
    const PenTally dimensions = std::ranges::max_element(pens_, {}, [](const auto& entry) {
                                  return entry.second.arrows;
                                })->second;
    if (sheet_.is_printed() && outline->second.arrows == 0)
      outline->second.score = weight_of_thick_pen;
    const double doubt = benefit_of_doubt * sheet_.tolerances.size;
    for (auto& [style, pen] : pens_) {
      const bool thin = widths && pen.width < thin_pen * outline->second.width;
      const bool annotates = thin && pen.arrows > 0 && thin_pen * pen.width <= dimensions.width;
      // No program draws the part with the thin pen of its dimensions.
      const double share =
          annotates && sheet_.is_printed() ? 1 : pen.cued / (pen.cued + pen.plain + doubt);
      if (style == outline->first || share < least_share) continue;
      if (annotates) outline->second.score = weight_of_thick_pen;
      const bool other = style[2] != outline->first[2];
      pen.score = weight_of_share * share + (thin    ? weight_of_thin_pen
                                             : other ? weight_of_other_pen
                                                     : 0);
    }
    // A box or a table may have been taken for the outline. The part's pen is then among these.
    for (auto& [style, pen] : pens_) {
      if (sheet_.is_printed() && pen.score == 0 && pen.arrows < dimensions.arrows &&
          thin_pen * pen.width > dimensions.width && pen.plain > pen.cued)
        pen.score = weight_of_thick_pen;
    }
  }

  void add_cues_from_outlines() {
    Traces closed;
    Traces loose;
    for (const Trace* trace : sheet_.edges) {
      if (cues_.has(trace, Cue::loose)) {
        loose.push_back(trace);
      } else if (score_of(*trace) < possible_score) {
        closed.push_back(trace);
      }
    }
    const double reach = sheet_.tolerances.reach;
    const std::vector<Cluster> pieces = connected_pieces(closed, reach);
    // Where a gap has opened an outline, its lines are loose too; but they are thick and many.
    std::erase_if(loose, [&](const Trace* trace) {
      const auto pen = pens_.find(style_of(*trace));
      const bool annotates =
          pen != pens_.end() && (pen->second.arrows > 0 || pen->second.score > 0);
      return (!annotates && !(sheet_.is_printed() && trace->mark.kind == LineKind::hidden)) ||
             std::ranges::any_of(
                 pieces, [&](const Cluster& piece) { return piece.holds(trace->box, reach); });
    });
    cues_.add(Cue::outside, loose);
    cues_.add(Cue::ring, find_rings(closed, sheet_.tolerances));
  }

  [[nodiscard]] double score_of(const Trace& trace) const {
    if (trace.fixed) return 0;
    double score = 0;
    for (const Cue cue : cues_.of(&trace)) {
      const CueWeight& weight = cue_weights[static_cast<std::size_t>(cue)];
      // Hidden lines often stop in a gap.
      const bool strict =
          sheet_.is_printed() && (cue != Cue::loose || trace.mark.kind != LineKind::hidden);
      score += strict ? weight.printed : weight.drawn;
    }
    // Hidden lines are often as thin as dimensions.
    const auto pen = pens_.find(style_of(trace));
    if (pen != pens_.end() && (trace.mark.kind != LineKind::hidden || score > 0))
      score += pen->second.score;
    return score;
  }

  [[nodiscard]] std::string name_of(const Trace& trace) const {
    const std::vector<Cue> cues = cues_.of(&trace);
    if (!cues.empty() && cues.front() < Cue::loose)
      return std::string(cue_weights[static_cast<std::size_t>(cues.front())].what);
    const auto pen = pens_.find(style_of(trace));
    if (pen != pens_.end() && pen->second.arrows > 0)
      return std::string(cues.empty() ? "other lines in the pen of the dimensions"
                                      : aside_dimensions);
    if (pen == pens_.end() || pen->second.score <= 0) return std::string(aside_open_lines);
    return "stray lines of one style" +
           (trace.mark.layer.empty() ? "" : " on layer " + excerpt(trace.mark.layer));
  }

  SortedSheet& sheet_;
  Cues cues_;
  std::map<Style, PenTally> pens_;
};

}  // namespace

void judge_ink(SortedSheet& sheet, Cues cues) {
  InkJudge(sheet, std::move(cues)).judge();
}

}  // namespace wm::io::detail
