#include "solve/cad/corrections.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "solve/misfit.hpp"
#include "wm/detail/base/disjoint_sets.hpp"
#include "wm/detail/core/plane_curve.hpp"
#include "wm/detail/core/tolerances.hpp"

namespace wm::detail {
namespace {

using io::detail::rounded;
using Polyline = std::vector<Vec2>;

// A cosine. Two stretches are one line if they turn by less than this where they meet.
constexpr double least_straightness = 0.94;
// Of the drawing's size, and of the line's own length. Farther off, it is another line.
constexpr double farthest_move = 0.05;
constexpr double farthest_move_for_length = 0.5;

double distance_from(const Polyline& path, const Vec2& point) {
  double least = (path.front() - point).norm();
  for (std::size_t i = 1; i < path.size(); ++i) {
    least = std::min(least, distance_to(Straight{path[i - 1], path[i]}, point));
  }
  return least;
}

// Hausdorff's, at the corners.
double distance_between(const Polyline& one, const Polyline& other) {
  double most = 0;
  for (const Vec2& point : one) most = std::max(most, distance_from(other, point));
  for (const Vec2& point : other) most = std::max(most, distance_from(one, point));
  return most;
}

Tolerances tolerances_of(const Drawing& drawing) {
  double size = 0;
  for (const View& view : drawing.views) {
    if (const Box2 box = bounds(view); !box.isEmpty())
      size = std::max(size, box.sizes().maxCoeff());
  }
  return {size > 0 ? size : 1, tolerance_of(drawing)};
}

bool are_alike(const cad::Mismatch& one, const cad::Mismatch& other) {
  return one.view == other.view && one.drawn == other.drawn && one.projected == other.projected &&
         one.hatching == other.hatching;
}

// Appends `other` to `path` if it carries on smoothly from either end.
bool carry_on(Polyline& path, Polyline other, double reach) {
  for (int turn = 0; turn < 4; ++turn) {
    if ((path.back() - other.front()).norm() <= reach) {
      const Vec2 before = (path.back() - path[path.size() - 2]).normalized();
      if (before.dot((other[1] - other[0]).normalized()) >= least_straightness) {
        path.insert(path.end(), other.begin() + 1, other.end());
        return true;
      }
    }
    std::ranges::reverse(turn % 2 == 0 ? other : path);
  }
  return false;
}

class Corrector {
public:
  explicit Corrector(const io::Reading& reading)
      : reading_(reading), scale_(tolerances_of(reading.drawing)) {}

  std::vector<Correction> run(std::span<const cad::Mismatch> mismatches) && {
    for (const cad::Mismatch& mismatch : mismatches) add_stretch(mismatch);
    pair_moved_lines();
    gather_the_rest();
    std::ranges::stable_sort(corrections_, {}, [](const Correction& correction) {
      return std::pair(correction.view, -length_of(correction));
    });
    return std::move(corrections_);
  }

private:
  void add_stretch(cad::Mismatch line) {
    if (line.path.size() < 2) line.path = {line.from, line.to};
    for (std::size_t i = 0; i < lines_.size();) {
      if (are_alike(lines_[i], line) && carry_on(line.path, lines_[i].path, scale_.slack)) {
        if (line.source.empty()) line.source = lines_[i].source;
        lines_.erase(lines_.begin() + static_cast<std::ptrdiff_t>(i));
        i = 0;
      } else {
        ++i;
      }
    }
    lines_.push_back(std::move(line));
  }

  [[nodiscard]] std::optional<Arc> arc_of(const Polyline& path) const {
    if (is_straight(path)) return std::nullopt;
    const std::optional<CurveShape> fitted = fit_circle(path, scale_.slack);
    const Arc* arc = fitted ? std::get_if<Arc>(&*fitted) : nullptr;
    return arc != nullptr ? std::optional(*arc) : std::nullopt;
  }

  [[nodiscard]] bool is_straight(const Polyline& path) const {
    return distance_between(path, {path.front(), path.back()}) <= scale_.slack;
  }

  // Rounding errors would only clutter a sentence.
  [[nodiscard]] std::string text_of(const Vec2& point) const {
    const double step = std::pow(10.0, std::floor(std::log10(scale_.slack)));
    return rounded(Vec2((point / step).array().round() * step + 0.0));
  }

  // `the hidden line from (0, 5) to (9, 5)`.
  [[nodiscard]] std::string phrase_for(const Polyline& path,
                                       std::optional<Visibility> visibility) const {
    const std::string the = visibility == Visibility::hidden ? "the hidden " : "the ";
    const std::string ends = " from " + text_of(path.front()) + " to " + text_of(path.back());
    if (is_straight(path)) return the + "line" + ends;
    const bool closed = (path.front() - path.back()).norm() <= scale_.slack;
    if (const auto arc = arc_of(path)) {
      const std::string radius = " of radius " + rounded(arc->radius, 4);
      return the + (closed ? "circle" + radius + " about " + text_of(arc->centre)
                           : "arc" + radius + ends);
    }
    return the + "curve" + (closed ? " through " + text_of(path.front()) : ends);
  }

  void finish(Correction correction, const std::string& sentence) {
    const Polyline& path =
        correction.drawn.empty() ? correction.corrected.front() : correction.drawn.front();
    const Vec2 middle = (path[(path.size() - 1) / 2] + path[path.size() / 2]) / 2;
    if (correction.view < reading_.placements.size()) {
      correction.on_sheet = reading_.placements[correction.view] * middle;
    }
    correction.message = reading_.drawing.views[correction.view].name + " view: " + sentence;
    if (!correction.source.empty()) correction.message += " (" + correction.source + ")";
    corrections_.push_back(std::move(correction));
  }

  // How far a stray line is from a missing one, if it may be that line out of place.
  [[nodiscard]] std::optional<double> move_between(const cad::Mismatch& stray,
                                                   const cad::Mismatch& missing) const {
    if (stray.view != missing.view || stray.hatching || missing.hatching || stray.projected ||
        missing.drawn ||
        (stray.drawn != missing.projected && stray.drawn != Visibility::unstated)) {
      return std::nullopt;
    }
    const double length = std::min(length_of(stray.path), length_of(missing.path));
    const double limit = std::min(farthest_move * scale_.size, farthest_move_for_length * length);
    if (distance_from(missing.path, stray.path.front()) > limit) return std::nullopt;
    const double distance = distance_between(stray.path, missing.path);
    return distance <= limit ? std::optional(distance) : std::nullopt;
  }

  void pair_moved_lines() {
    std::multimap<double, std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      for (std::size_t j = 0; j < lines_.size(); ++j) {
        if (const auto move = move_between(lines_[i], lines_[j])) pairs.insert({*move, {i, j}});
      }
    }
    for (const auto& [move, pair] : pairs) {
      cad::Mismatch& stray = lines_[pair.first];
      cad::Mismatch& missing = lines_[pair.second];
      if (stray.path.empty() || missing.path.empty()) continue;
      const auto drawn = arc_of(stray.path);
      const auto meant = arc_of(missing.path);
      const bool resized = drawn && meant && std::abs(drawn->radius - meant->radius) > scale_.slack;
      const std::string sentence = phrase_for(stray.path, stray.drawn) +
                                   (resized ? " should have the radius " + rounded(meant->radius, 4)
                                            : " is off its place by " + rounded(move, 3));
      finish({.kind = Correction::Kind::moved,
              .view = stray.view,
              .drawn = {std::exchange(stray.path, {})},
              .corrected = {std::exchange(missing.path, {})},
              .source = stray.source},
             sentence);
    }
    std::erase_if(lines_, [](const cad::Mismatch& line) { return line.path.empty(); });
  }

  [[nodiscard]] bool touch(const Polyline& one, const Polyline& other) const {
    return std::min({distance_from(one, other.front()), distance_from(one, other.back()),
                     distance_from(other, one.front()), distance_from(other, one.back())}) <=
           scale_.slack;
  }

  void gather_the_rest() {
    DisjointSets sets(lines_.size());
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (are_alike(lines_[i], lines_[j]) && touch(lines_[i].path, lines_[j].path)) {
          sets.join(i, j);
        }
      }
    }
    std::map<std::size_t, std::vector<Polyline>> groups;
    for (std::size_t i = 0; i < lines_.size(); ++i) groups[sets.find(i)].push_back(lines_[i].path);
    for (const auto& [first, paths] : groups) describe_group(lines_[first], paths);
  }

  void describe_group(const cad::Mismatch& like, const std::vector<Polyline>& paths) {
    const auto type = like.drawn ? like.drawn : like.projected;
    const bool several = paths.size() > 1;
    std::string subject = phrase_for(paths.front(), like.hatching ? std::nullopt : type);
    if (several) {
      Box2 box;
      for (const Polyline& path : paths) {
        for (const Vec2& point : path) box.extend(point);
      }
      subject = std::to_string(paths.size()) + (type == Visibility::hidden ? " hidden" : "") +
                " lines between " + text_of(box.min()) + " and " + text_of(box.max());
    }
    Correction correction{.view = like.view, .source = several ? "" : like.source};
    if (like.drawn) correction.drawn = paths;
    if (like.projected) correction.corrected = paths;
    std::string sentence;
    if (like.hatching) {
      correction.kind = Correction::Kind::hatching;
      sentence = like.drawn ? "nothing is cut where it is hatched beside " + subject
                            : "the hatching is missing beside " + subject;
    } else if (like.drawn && like.projected) {
      correction.kind = Correction::Kind::wrong_visibility;
      sentence =
          subject + " should be " + (like.projected == Visibility::hidden ? "hidden" : "visible");
    } else if (like.drawn) {
      correction.kind = Correction::Kind::stray;
      sentence = subject + (several ? " are" : " is") + " left over: the solid has no such edge";
    } else {
      correction.kind = Correction::Kind::missing;
      sentence = subject + (several ? " are" : " is") + " missing";
    }
    finish(std::move(correction), sentence);
  }

  const io::Reading& reading_;
  Tolerances scale_;
  std::vector<cad::Mismatch> lines_;
  std::vector<Correction> corrections_;
};

}  // namespace

std::vector<Correction> corrections_of(std::span<const cad::Mismatch> mismatches,
                                       const io::Reading& reading) {
  return Corrector(reading).run(mismatches);
}

std::vector<Correction> corrections_of(std::span<const cad::Omission> omissions,
                                       const io::Reading& reading) {
  std::vector<Correction> corrections;
  for (const cad::Omission& omission : omissions) {
    Correction& correction = corrections.emplace_back(Correction{.message = omission.message});
    if (omission.lines.empty()) continue;
    correction.view = omission.lines.front().view;
    correction.source = omission.lines.front().source;
    for (const Fault& line : omission.lines) {
      if (line.view == correction.view && !line.path.empty()) correction.drawn.push_back(line.path);
    }
    if (!correction.drawn.empty() && correction.view < reading.placements.size()) {
      correction.on_sheet = reading.placements[correction.view] * correction.drawn.front().front();
    }
  }
  return corrections;
}

double share_of(std::span<const Correction> corrections, const Drawing& drawing) {
  const double deviation = tolerances_of(drawing).slack;
  double drawn = 0;
  for (const View& view : drawing.views) {
    for (const PlaneCurve& shape : shapes_of(view.lines, view.curves)) {
      drawn += length_of(polyline(shape, deviation));
    }
  }
  double corrected = 0;
  for (const Correction& correction : corrections) corrected += length_of(correction);
  return drawn > 0 ? corrected / drawn : 1;
}

}  // namespace wm::detail
