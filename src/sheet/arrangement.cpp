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
// Likewise, one to a view of the wrong length, and to a view that is out of line.
constexpr double credit_of_wrong_length = 0.4;
constexpr double credit_out_of_line = 0.8;
// Of a link's score: a weaker link to a nearer view does not screen it.
constexpr double least_screen = 0.2;
constexpr double gain_of_neighbour = 0.1;
constexpr double tie_break = 0.01;
// Of a length: how much two views may differ in it and still agree.
constexpr double length_error = 2e-3;
// Of a view's size: how far out of line its neighbour may be, and how short.
constexpr double farthest_aside = 0.4;
constexpr double shortest_neighbour = 0.4;
// Of the part's length: what is left of it in a view that has lost a line.
constexpr double least_faulty_length = 0.3;
constexpr double least_faulty_length_out_of_line = 0.7;
// The share of their keys in which two views of unequal length must agree: a section, a view in
// line, and one out of line, which needs so many keys too.
constexpr double agreement_of_section = 0.25;
constexpr double agreement_in_line = 0.5;
constexpr double agreement_out_of_line = 0.7;
constexpr std::size_t fewest_keys_out_of_line = 6;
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

// The views that have been seated, and what they say of the part.
struct Unfolding {
  Arrangement arrangement;
  std::vector<std::size_t> members;
  std::vector<Frame> frames;
  Vec3 lengths = Vec3::Zero();
  Vec3 whole = Vec3::Zero();  // Not zero where an outside view shows the length.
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
    return std::abs(a - b) <= 2 * reach_ + length_error * a;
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
    if (!marked && (aside > farthest_aside * std::max(first.size(), second.size()) ||
                    shorter < shortest_neighbour * longer))
      return;

    const Match match =
        cut_short ? match_near(ours, theirs, 0, reach_) : best_match(ours, theirs, 0, reach_);
    const double agreement = std::max(match.agreement(), marked ? agreement_in_line : 0);
    Link link{b, axis, offset[axis] > 0 ? 1 : -1};
    link.exact = same_length(longer, shorter);
    link.in_line = std::abs(match.shift) <= reach_;
    const bool evident = link.in_line ? match.agreement() >= agreement_in_line
                                      : match.agreement() >= agreement_out_of_line &&
                                            match.matched >= fewest_keys_out_of_line;
    link.exact = link.exact || (cut_short && agreement >= agreement_of_section);
    if (!link.exact && !(lenient_ && evident)) return;
    // A view that is nearer, in line and of the right size is the likelier neighbour.
    link.score = shorter * std::log2(2.0 + static_cast<double>(match.matched)) * agreement *
                 candidates_[a].credit * candidates_[b].credit *
                 (link.exact ? 1 : credit_of_wrong_length) *
                 (link.in_line ? 1 : credit_out_of_line) *
                 (1 + tie_break * longer / (longer + offset.norm()));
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
             (other.score > least_screen * link.score ||
              (other.in_line && candidates_[other.to].cluster->free_ends == 0));
    });
  }

  // Seats the view that the link leads to, if its side is free and its length is the part's.
  void follow(std::size_t seat, const Link& link, double credit, Unfolding& box) const {
    const Frame frame = next_frame(box.frames[seat], link.axis, link.sign, Angle::third);
    for (std::size_t k = 0; k < box.members.size(); ++k) {
      if (box.members[k] == link.to || (box.frames[k].toward_viewer() == frame.toward_viewer() &&
                                        is_section(box.members[k]) == is_section(link.to)))
        return;
    }
    const Cluster& view = *candidates_[link.to].cluster;
    const Vec3 across = (link.axis == 0 ? frame.u : frame.v).cwiseAbs();
    const double known = box.lengths.dot(across);
    const double length = view.box.sizes()[link.axis];
    const bool cut = candidates_[link.to].cut;
    const bool fits = known == 0 || same_length(known, length) ||
                      (length < known ? cut : box.whole.dot(across) == 0);
    const double least = link.in_line ? least_faulty_length : least_faulty_length_out_of_line;
    const bool faulty = !fits && lenient_ && seat == 0 && link.exact &&
                        std::min(known, length) > least * std::max(known, length) &&
                        !is_pictorial(view, reach_);
    if (fits ? seat > 0 && !link.exact : !faulty) return;
    if (fits) box.lengths = box.lengths.cwiseMax(length * across);
    if (!cut) box.whole += across;
    box.members.push_back(link.to);
    box.frames.push_back(frame);
    box.arrangement.seats.push_back({view, seat, link.axis, link.sign});
    box.arrangement.score += credit * link.score * (fits ? 1 : credit_of_wrong_length);
    box.arrangement.exact = box.arrangement.exact && fits && link.exact;
  }

  // Unfolds the box of views from the hub, keeping the part's length along each axis consistent.
  [[nodiscard]] Arrangement grow_from(std::size_t hub) const {
    const Cluster& front = *candidates_[hub].cluster;
    Unfolding box{{.seats = {{front}}},
                  {hub},
                  {Frame{}},
                  Vec3(front.box.sizes().x(), 0, front.box.sizes().y()),
                  candidates_[hub].cut ? Vec3::Zero() : Vec3(1, 0, 1)};
    for (const bool past_sections : {false, true}) {
      for (std::size_t seat = 0; seat < box.members.size(); ++seat) {
        const std::size_t from = box.members[seat];
        for (const Link& link : links_[from]) {
          const bool past = is_screened(from, link, true);
          if (!is_screened(from, link, false) && (past_sections || !past))
            follow(seat, link, past ? credit_past_section : 1, box);
        }
      }
    }
    // The front view has the most neighbours, and has them both ways, where any view has.
    double centrality = 1;
    std::array<bool, 2> ways{};
    for (const Seat& seat : std::span(box.arrangement.seats).subspan(1)) {
      if (seat.parent != 0) continue;
      centrality += gain_of_neighbour + (seat.sign > 0 ? tie_break : 0);
      ways[seat.axis] = true;
    }
    box.arrangement.score *= centrality + (ways[0] && ways[1] ? gain_of_neighbour / 2 : 0);
    return std::move(box.arrangement);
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
