#include "sheet/section_views.hpp"

#include <algorithm>
#include <limits>

#include "sheet/arrangement.hpp"
#include "sheet/captions.hpp"

namespace wm::io::detail {
namespace {

// What speaks for a section and a cutting line as a pair.
constexpr double gain_of_letter = 8;
constexpr double gain_of_place = 2;         // It lies where a view along the arrows would.
constexpr double gain_of_same_length = 1;   // For each axis along which it is as long as the part.
constexpr double gain_of_projection = 0.5;  // It is turned as if projected from the cutting line.
// Of the part's length: how much longer a section may be, since an aligned one is unfolded.
constexpr double most_unfolding = 0.5;

struct Pairing {
  const CuttingLine* line = nullptr;
  std::size_t view = 0;  // Among the views, and then the loose clusters.
  Frame frame;
  double score = 0;
};

class SectionMatcher {
public:
  SectionMatcher(std::vector<NamedView>& views, const std::vector<const Cluster*>& loose,
                 const SortedSheet& sheet)
      : views_(views), loose_(loose), sheet_(sheet), seated_(views.size()) {
    for (const NamedView& view : views) {
      const Box2& box = boxes_.emplace_back(box_of(view.traces));
      if (sheet.is_hatched(box)) continue;
      lengths_ = lengths_.cwiseMax(box.sizes().x() * view.frame.u.cwiseAbs() +
                                   box.sizes().y() * view.frame.v.cwiseAbs());
    }
    for (const Cluster* cluster : loose) boxes_.push_back(cluster->box);
    letters_.resize(boxes_.size());
    for (const Label& label : sheet.labels) read_caption(label);
    taken_.resize(boxes_.size());
  }

  std::size_t attach() {
    std::size_t misplaced = 0;
    std::vector<const CuttingLine*> lines;
    lines.reserve(sheet_.cutting_lines.size());
    for (const CuttingLine& line : sheet_.cutting_lines) lines.push_back(&line);
    while (const std::optional<Pairing> best = best_pairing(lines)) {
      std::erase(lines, best->line);
      taken_[best->view] = true;
      if (best->view >= seated_) {
        views_.push_back({loose_[best->view - seated_]->traces, best->frame, best->line});
        continue;
      }
      NamedView& view = views_[best->view];
      misplaced += view.frame.toward_viewer().dot(best->frame.toward_viewer()) < -0.5 ? 1 : 0;
      view.frame = best->frame;
      view.cutting_line = best->line;
    }
    return misplaced;
  }

private:
  // A caption belongs to the nearest hatched view.
  void read_caption(const Label& label) {
    const std::string letter = letter_of_caption(label.text);
    if (letter.empty()) return;
    std::optional<std::size_t> nearest;
    const auto distance = [&](std::size_t i) { return boxes_[i].exteriorDistance(label.point); };
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      if (sheet_.is_hatched(boxes_[i]) && (!nearest || distance(i) < distance(*nearest)))
        nearest = i;
    }
    if (nearest && letters_[*nearest].empty()) letters_[*nearest] = letter;
  }

  [[nodiscard]] std::optional<Pairing> best_pairing(
      const std::vector<const CuttingLine*>& lines) const {
    std::optional<Pairing> best;
    for (const CuttingLine* line : lines) {
      const std::optional<std::size_t> host = host_of(*line, views_);
      if (!host) continue;
      for (std::size_t i = 0; i < boxes_.size(); ++i) {
        if (taken_[i] || !sheet_.is_hatched(boxes_[i]) ||
            boxes_[i].intersects(box_of(views_[*host].traces)))
          continue;
        for (const Vec2& sight : line->sights) consider(*line, views_[*host], sight, i, best);
      }
    }
    return best;
  }

  void consider(const CuttingLine& line, const NamedView& host, const Vec2& sight, std::size_t i,
                std::optional<Pairing>& best) const {
    Eigen::Index axis = 0;
    if (sight.cwiseAbs().maxCoeff(&axis) < 0.9999) return;
    Frame frame =
        next_frame(host.frame, static_cast<int>(axis), sight[axis] > 0 ? 1 : -1, Angle::first);
    const bool bent = line.sights[0].dot(line.sights[1]) < 0.9999;
    const double reach = sheet_.tolerances.reach;
    for (int turns = 0; turns < 4; ++turns, frame = {frame.v, -frame.u}) {
      double score = turns == 0 ? gain_of_projection : 0;
      if (!line.letter.empty() && !letters_[i].empty())
        score += line.letter == letters_[i] ? gain_of_letter : -gain_of_letter;
      if (i < seated_) {
        const double u = views_[i].frame.u.dot(frame.u);
        const double v = views_[i].frame.v.dot(frame.v);
        // From the opposite side, it is the mirror image that the other angle would give.
        if (u + v > 1.5) score += 1.5 * gain_of_place;
        if (u * v < -0.5 && keeps_shared_axis(i, u > 0 ? 0 : 1)) score += gain_of_place;
      }
      for (const int k : {0, 1}) {
        const double known = lengths_.dot((k == 0 ? frame.u : frame.v).cwiseAbs());
        const double excess = boxes_[i].sizes()[k] - known;
        if (known > 0 && excess > 2 * reach + (bent ? most_unfolding * known : 0))
          score = -std::numeric_limits<double>::infinity();
        if (std::abs(excess) <= 2 * reach) score += gain_of_same_length;
      }
      if (score > (best ? best->score : 0)) best = {&line, i, frame, score};
    }
  }

  // Whether the view has a neighbour with which it shares this axis of the sheet.
  [[nodiscard]] bool keeps_shared_axis(std::size_t i, int axis) const {
    for (std::size_t k = 0; k < seated_; ++k) {
      if (k != i && boxes_[k].min()[axis] < boxes_[i].max()[axis] &&
          boxes_[i].min()[axis] < boxes_[k].max()[axis])
        return true;
    }
    return false;
  }

  std::vector<NamedView>& views_;
  const std::vector<const Cluster*>& loose_;
  const SortedSheet& sheet_;
  std::size_t seated_;
  Vec3 lengths_ = Vec3::Zero();  // Of the part, where an outside view shows them.
  std::vector<Box2> boxes_;
  std::vector<std::string> letters_;
  std::vector<bool> taken_;
};

}  // namespace

std::size_t attach_sections(std::vector<NamedView>& views, const std::vector<const Cluster*>& loose,
                            const SortedSheet& sheet) {
  return sheet.cutting_lines.empty() ? 0 : SectionMatcher(views, loose, sheet).attach();
}

}  // namespace wm::io::detail
