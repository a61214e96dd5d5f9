#include "sheet/arrangement.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "sheet/keys.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t most_candidates = 24;
// What a link is worth that passes over a section, to the view beyond it.
constexpr double credit_past_section = 0.5;
// What a cluster is worth that looks like something else.
constexpr double credit_of_table = 0.2;
constexpr double credit_of_pictorial = 0.3;
// Labels that make a table. One alone is a figure that stands in a view.
constexpr std::ptrdiff_t fewest_entries = 2;

struct Candidate {
  const Cluster* cluster = nullptr;
  std::array<Keys, 2> keys;
  double credit = 1;
  bool cut = false;     // A section may be smaller than the part.
  bool marked = false;  // Whether a cutting line runs across it.
};

// That one view lines up with another.
struct Link {
  std::size_t to = 0;
  int axis = 0;
  int sign = 1;
  double score = 0;
  bool exact = true;
  bool in_line = true;
};

class Arranger {
public:
  Arranger(const std::vector<Cluster>& clusters, const SortedSheet& sheet, bool lenient)
      : reach_(sheet.tolerances.reach), lenient_(lenient), has_cuts_(!sheet.cutting_lines.empty()) {
    const double reach = reach_;
    for (const Cluster& cluster : clusters) {
      if (candidates_.size() == most_candidates) break;
      if (cluster.closedness() == 0 || cluster.detail ||
          cluster.box.sizes().minCoeff() < 1e-4 * cluster.size())
        continue;
      candidates_.push_back(
          {&cluster,
           {keys_of(cluster.traces, 0, reach), keys_of(cluster.traces, 1, reach)},
           cluster.closedness() * (is_table(cluster, sheet.labels, reach) ? credit_of_table
                                   : sheet.is_printed() && is_pictorial(cluster, reach)
                                       ? credit_of_pictorial
                                       : 1),
           sheet.is_hatched(cluster.box),
           sheet.is_marked(cluster.box)});
    }
    links_.resize(candidates_.size());
    for (std::size_t a = 0; a < candidates_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        add_link(a, b, 0);
        add_link(a, b, 1);
      }
    }
    for (std::vector<Link>& links : links_)
      std::ranges::stable_sort(links, std::greater{}, &Link::score);
  }

  // Of two views alone, the lower or the left one is the front.
  [[nodiscard]] Arrangement best() const {
    Arrangement result;
    for (std::size_t hub = 0; hub < candidates_.size(); ++hub) {
      Arrangement grown = grow_from(hub);
      if (grown.score > result.score) result = std::move(grown);
    }
    return result;
  }

private:
  [[nodiscard]] bool same_length(double a, double b) const {
    return std::abs(a - b) <= 2 * reach_ + 2e-3 * a;
  }

  void add_link(std::size_t a, std::size_t b, int axis) {
    const Cluster& first = *candidates_[a].cluster;
    const Cluster& second = *candidates_[b].cluster;
    const Vec2 offset = second.box.center() - first.box.center();
    if (2 * std::abs(offset[axis]) < (first.box.sizes() + second.box.sizes())[axis] - reach_)
      return;
    const Keys& ours = candidates_[a].keys[1 - axis];
    const Keys& theirs = candidates_[b].keys[1 - axis];
    const auto [shorter, longer] = std::minmax({ours.extent(), theirs.extent()});
    const double aside = std::abs(offset[1 - axis]);
    const auto [small, large] = ours.extent() < theirs.extent() ? std::pair(a, b) : std::pair(b, a);
    const bool cut_short = candidates_[small].cut && !same_length(longer, shorter) &&
                           aside <= (longer - shorter) / 2 + reach_;
    const bool marked = cut_short && candidates_[large].marked;
    if (!marked && (aside > 0.4 * std::max(first.size(), second.size()) || shorter < 0.4 * longer))
      return;

    const Match match =
        cut_short ? match_near(ours, theirs, 0, reach_) : best_match(ours, theirs, 0, reach_);
    const double agreement = std::max(match.agreement(), marked ? 0.5 : 0);
    Link link{b, axis, offset[axis] > 0 ? 1 : -1};
    link.exact = same_length(longer, shorter);
    link.in_line = std::abs(match.shift) <= reach_;
    const bool evident =
        link.in_line ? match.agreement() >= 0.5 : match.agreement() >= 0.7 && match.matched >= 6;
    link.exact = link.exact || (cut_short && agreement >= 0.25);
    if (!link.exact && !(lenient_ && evident)) return;
    // A view that is nearer, in line and of the right size is the likelier neighbour.
    link.score = shorter * std::log2(2.0 + static_cast<double>(match.matched)) * agreement *
                 candidates_[a].credit * candidates_[b].credit * (link.exact ? 1 : 0.4) *
                 (link.in_line ? 1 : 0.8) * (1 + 0.01 * longer / (longer + offset.norm()));
    links_[a].push_back(link);
    link.to = a;
    link.sign = -link.sign;
    links_[b].push_back(link);
  }

  // A marked section lies where there is room, and takes no view's place.
  [[nodiscard]] bool is_section(std::size_t i) const { return has_cuts_ && candidates_[i].cut; }

  // Whether another view lies between the two, as the right one does between front and back.
  [[nodiscard]] bool is_screened(std::size_t from, const Link& link, bool by_section) const {
    const auto place = [&](std::size_t i) {
      return link.sign * candidates_[i].cluster->box.center()[link.axis];
    };
    return std::ranges::any_of(links_[from], [&](const Link& other) {
      return is_section(other.to) == by_section && other.axis == link.axis &&
             other.sign == link.sign && other.exact && (other.in_line || !link.in_line) &&
             place(other.to) < place(link.to) - reach_ &&
             (other.score > 0.2 * link.score ||
              (other.in_line && candidates_[other.to].cluster->free_ends == 0));
    });
  }

  // Unfolds the box of views from the hub, keeping the part's length along each axis consistent.
  [[nodiscard]] Arrangement grow_from(std::size_t hub) const {
    const Cluster& front = *candidates_[hub].cluster;
    Arrangement result{.seats = {{front}}};
    std::vector<std::size_t> members{hub};
    std::vector<Frame> frames{Frame{}};
    Vec3 lengths(front.box.sizes().x(), 0, front.box.sizes().y());
    Vec3 whole =
        candidates_[hub].cut ? Vec3::Zero() : Vec3(1, 0, 1);  // Where `lengths` is no less.
    double centrality = 1;
    for (std::size_t seat = 0; seat < members.size(); ++seat) {
      for (const Link& link : links_[members[seat]]) {
        const Frame frame = next_frame(frames[seat], link.axis, link.sign, Angle::third);
        bool taken = false;
        for (std::size_t k = 0; k < members.size(); ++k) {
          taken = taken || members[k] == link.to ||
                  (frames[k].toward_viewer() == frame.toward_viewer() &&
                   is_section(members[k]) == is_section(link.to));
        }
        if (taken || is_screened(members[seat], link, false)) continue;
        const Cluster& view = *candidates_[link.to].cluster;
        const Vec3 across = (link.axis == 0 ? frame.u : frame.v).cwiseAbs();
        const double known = lengths.dot(across);
        const double length = view.box.sizes()[link.axis];
        const bool cut = candidates_[link.to].cut;
        const bool fits = known == 0 || same_length(known, length) ||
                          (length < known ? cut : whole.dot(across) == 0);
        const bool faulty =
            lenient_ && seat == 0 && link.exact && !is_pictorial(view, reach_) &&
            std::min(known, length) > (link.in_line ? 0.3 : 0.7) * std::max(known, length);
        if (fits ? seat > 0 && !link.exact : !faulty) continue;
        if (fits) lengths = lengths.cwiseMax(length * across);
        if (!cut) whole += across;
        members.push_back(link.to);
        frames.push_back(frame);
        result.seats.push_back({view, seat, link.axis, link.sign});
        result.score += link.score * (fits ? 1 : 0.4) *
                        (is_screened(members[seat], link, true) ? credit_past_section : 1);
        result.exact = result.exact && fits && link.exact;
        if (seat == 0) centrality += link.sign > 0 ? 0.11 : 0.1;
      }
    }
    // The front view has neighbours both ways, where any view has.
    const auto lies_along = [&](int axis) {
      return std::ranges::any_of(std::span(result.seats).subspan(1), [&](const Seat& seat) {
        return seat.parent == 0 && seat.axis == axis;
      });
    };
    result.score *= centrality + (lies_along(0) && lies_along(1) ? 0.05 : 0);
    return result;
  }

  double reach_;
  bool lenient_;
  bool has_cuts_;
  std::vector<Candidate> candidates_;
  std::vector<std::vector<Link>> links_;
};

}  // namespace

Arrangement arrange(const std::vector<Cluster>& clusters, const SortedSheet& sheet, bool lenient) {
  return Arranger(clusters, sheet, lenient).best();
}

// In third angle a neighbour shows the side of the part that faces it; in first angle the other.
Frame next_frame(const Frame& frame, int axis, int sign, Angle angle) {
  const Vec3 inwards = (angle == Angle::third ? -sign : sign) * frame.toward_viewer();
  return axis == 0 ? Frame{inwards, frame.v} : Frame{frame.u, inwards};
}

std::vector<Frame> unfold(const std::vector<Seat>& seats, Angle angle) {
  // In first angle, the upper of two views is the front.
  if (angle == Angle::first && seats.size() == 2 && seats[1].axis == 1 && seats[1].sign > 0) {
    return {next_frame({}, 1, -1, angle), {}};
  }
  std::vector<Frame> frames{Frame{}};
  for (const Seat& seat : std::span(seats).subspan(1)) {
    frames.push_back(next_frame(frames[seat.parent], seat.axis, seat.sign, angle));
  }
  return frames;
}

bool is_table(const Cluster& cluster, std::span<const Label> labels, double reach) {
  const auto inside = [&](const Label& label) { return cluster.box.contains(label.point); };
  const auto ruled = [&](const Trace* trace) {
    return trace->mark.kind != LineKind::hidden &&
           (trace->runs_along(0, reach) || trace->runs_along(1, reach));
  };
  return std::ranges::all_of(cluster.traces, ruled) &&
         std::ranges::count_if(labels, inside) >= fewest_entries;
}

}  // namespace wm::io::detail
