#include "curved/outline_images.hpp"

#include <cmath>
#include <limits>

#include "curved/crossings.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/detail/core/plane_curve.hpp"

namespace wm::detail::curved::forward {
namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();

// A part of a contour whose image does not double back, in a view's coordinates (u, v, depth).
struct Branch {
  SpaceCurve curve;
  SpaceCurve flat;   // Its image, with the same parameter.
  SpaceCurve image;  // The same points, but as a line if they are in line, which is much faster.
  Need need = Need::required;
  bool rough = false;
  bool on_torus = false;
  bool may_be_lost = false;

  // The point of the curve that appears at a point of its image.
  [[nodiscard]] Vec3 behind(const Vec3& point) const { return curve.at(flat.closest(point).t); }
};

// Half the short axis of a conic, or nearly.
double width_of(const SpaceCurve& conic) {
  return conic.a().cross(conic.b()).norm() / std::hypot(conic.a().norm(), conic.b().norm());
}

// Where an image stops and turns back, or nearly so.
std::vector<double> turning_points(const SpaceCurve& flat, const Scale& scale) {
  std::vector<double> found;
  if (flat.kind() == SpaceCurve::Kind::spline) {
    for (const Span& span : flat.spans()) {
      const auto goes_on = [&](double t) {
        return span.velocity(span.range.from).dot(span.velocity(t)) > 0;
      };
      if (!goes_on(span.range.from))
        found.push_back(span.range.from);
      else if (!goes_on(span.range.to))
        found.push_back(change_within(span.range, goes_on));
    }
  } else if (!flat.is_line() && !flat.is_circle() && width_of(flat) <= scale.slack) {
    const Vec3& a = flat.a();
    const Vec3& b = flat.b();
    const double tip = std::atan2(2 * a.dot(b), a.dot(a) - b.dot(b)) / 2;
    const double first = flat.range().from + within_turn(2 * (tip - flat.range().from)) / 2;
    found = {first, first + full_turn / 2};
  }
  return found;
}

bool is_straight(const SpaceCurve& flat, double tolerance) {
  return std::ranges::all_of(flat.spans(), [&](const Span& span) {
    return std::ranges::all_of(span.control, [&](const Vec3& point) {
      return distance_to_segment(point, flat.start(), flat.end()) <= tolerance;
    });
  });
}

void add_branches(const SpaceCurve& curve, const Contour& contour, const Scale& scale,
                  std::vector<Branch>& branches) {
  const SpaceCurve whole = curve.flattened(Vec3::UnitZ());
  if (whole.box().diagonal().norm() <= scale.reach) return;
  const bool conic = whole.kind() == SpaceCurve::Kind::conic;
  const bool edge_on = conic && width_of(whole) <= scale.tolerance;
  const bool rough = curve.is_rough() || (!whole.is_line() && !whole.is_circle() && !edge_on);
  const std::vector<Range> ranges = divided(whole.range(), turning_points(whole, scale));
  for (const Range range : ranges) {
    const SpaceCurve flat = ranges.size() == 1 ? whole : whole.part(range);
    if (flat.box().diagonal().norm() <= scale.reach) continue;
    const bool straight =
        conic ? edge_on && !whole.is_circle() : is_straight(flat, scale.tolerance);
    branches.push_back({ranges.size() == 1 ? curve : curve.part(range), flat,
                        straight ? SpaceCurve::line(flat.start(), flat.end()) : flat, contour.need,
                        rough, contour.on_torus && (!straight || contour.need == Need::optional),
                        contour.may_be_lost});
  }
}

}  // namespace

PlaneCurve plane_curve_of(const SpaceCurve& curve) {
  if (curve.is_line()) return Straight{curve.start().head<2>(), curve.end().head<2>()};
  const Range range = curve.range();
  if (curve.kind() == SpaceCurve::Kind::conic) {
    const Vec2 a = curve.a().head<2>();
    Vec2 b = curve.b().head<2>();
    if (curve.is_circle()) b = cross(a, b) > 0 ? left_of(a) : Vec2(-left_of(a));
    const Arc unit{.start = range.from, .sweep = std::min(range.width(), full_turn)};
    return mapped(CurveShape(unit), map_onto(curve.origin().head<2>(), a, b));
  }
  Spline spline{.points = {curve.start().head<2>()}, .knots = std::vector(4, range.from)};
  for (const Span& span : curve.spans()) {
    for (int i = 1; i < 4; ++i) spline.points.emplace_back(span.control[i].head<2>());
    spline.knots.insert(spline.knots.end(), 3, span.range.to);
  }
  spline.knots.push_back(range.to);
  return CurveShape(std::move(spline));
}

// A model, or its part behind a cutting plane, in one frame. Visibility changes only where images
// meet, so one sight line settles each stretch between two such places (Appel 1967).
class Scene {
public:
  Scene(const Model& model, const Frame& frame, std::optional<double> depth, const Budget& budget)
      : model_(model),
        scale_(model.scale()),
        sight_(frame.toward_viewer().normalized()),
        limit_(depth.value_or(no_limit)),
        budget_(budget) {
    to_view_.linear() << frame.u.transpose(), frame.v.transpose(), sight_.transpose();
    to_model_ = to_view_.linear().inverse();
    for (const Contour& contour : model.contours(sight_, budget)) add_behind(contour, branches_);
    if (depth) add_cut(model.cut({sight_, *depth}, budget));
    index();
    // Rows of equal features have the same image many times over.
    std::vector<Branch> kept;
    for (const Branch& branch : branches_) {
      if (!is_duplicate(branch)) kept.push_back(branch);
    }
    branches_ = std::move(kept);
    index();
  }

  [[nodiscard]] Appearance appearance() const {
    Appearance result{.cap = cap_, .flush = flush_};
    for (const Branch& branch : branches_) add_images(branch, no_index, result.lines);
    return result;
  }

  void add_seam(const SpaceCurve& curve, Index number, std::vector<EdgeImage>& images) const {
    std::vector<Branch> branches;
    add_behind({curve, Need::seam}, branches);
    for (const Branch& branch : branches) add_images(branch, number, images);
  }

private:
  // What lies in the cutting plane itself is left to add_cut().
  void add_behind(const Contour& contour, std::vector<Branch>& branches) const {
    const SpaceCurve curve = contour.curve.mapped(to_view_);
    if (curve.box().min().z() >= limit_ - scale_.reach) return;
    if (curve.box().max().z() <= limit_) return add_branches(curve, contour, scale_, branches);
    const auto is_behind = [&](double t) { return curve.at(t).z() < limit_; };
    const std::vector<double> samples = curve.samples(scale_.deviation);
    std::vector<double> cuts;
    for (std::size_t i = 1; i < samples.size(); ++i) {
      if (is_behind(samples[i - 1]) == is_behind(samples[i])) continue;
      cuts.push_back(change_within({samples[i - 1], samples[i]}, is_behind));
    }
    for (const Range range : divided(curve.range(), cuts)) {
      if (curve.at(range.at(off_centre)).z() >= limit_ - scale_.reach / 4) continue;
      add_branches(curve.part(range), contour, scale_, branches);
    }
  }

  void add_cut(const Cut& cut) {
    for (const Contour& contour : cut.contours) {
      add_branches(contour.curve.mapped(to_view_), contour, scale_, branches_);
    }
    const auto shape_of = [&](const SpaceCurve& curve) {
      return plane_curve_of(curve.mapped(to_view_).flattened(Vec3::UnitZ()));
    };
    std::ranges::transform(cut.cap, std::back_inserter(cap_), shape_of);
    std::ranges::transform(cut.flush, std::back_inserter(flush_), shape_of);
    cap_region_.emplace(cap_, scale_.deviation / 4);
  }

  void index() {
    std::vector<Box3> boxes;
    boxes.reserve(branches_.size());
    for (const Branch& branch : branches_) boxes.push_back(inflated(branch.curve.box(), margin()));
    tree_ = BoxTree(boxes);
  }

  // How close two images must come for one to be divided at the other.
  [[nodiscard]] double margin() const { return std::max(2 * scale_.reach, scale_.deviation); }

  // Whether `other` has the same image at all these points of `branch`, and is in front of it.
  [[nodiscard]] bool conceals(const Branch& other, const Branch& branch,
                              const std::array<Vec3, 3>& points) const {
    const double reach = (branch.rough || other.rough ? 2 : 1) * scale_.reach;
    bool nearer = false;
    for (const Vec3& point : points) {
      const Vec3 place(point.x(), point.y(), 0);
      if (!other.image.touches(place, reach)) return false;
      const double lead = other.curve.box().min().z() > point.z() + 2 * scale_.reach
                              ? no_limit
                              : other.behind(place).z() - point.z();
      if (lead < -2 * scale_.reach) return false;
      nearer = nearer || lead > 2 * scale_.reach;
    }
    return nearer || (other.need != branch.need ? other.need < branch.need : &other < &branch);
  }

  // Whether `test` holds for any other branch that may lie in front of a point.
  template <class Test>
  [[nodiscard]] bool any_before(const Branch& branch, const Vec3& point, const Test& test) const {
    const Box3 ray(point, Vec3(point.x(), point.y(), no_limit));
    bool found = false;
    tree_.search([&](const Box3& box) { return !found && box.intersects(ray); },
                 [&](Index i) { found = &branches_[i] != &branch && test(branches_[i]); });
    return found;
  }

  [[nodiscard]] bool is_duplicate(const Branch& branch) const {
    const SpaceCurve& image = branch.image;
    if (!image.is_line() && !image.is_circle()) return false;
    const std::array points{branch.curve.start(), branch.curve.at_share(0.5), branch.curve.end()};
    return any_before(branch, points[1], [&](const Branch& other) {
      const bool alike = image.is_line()
                             ? other.image.is_line()
                             : other.image.is_circle() && other.image.is_closed(scale_.reach) &&
                                   (other.image.origin() - image.origin()).norm() <= scale_.reach;
      return alike && other.need == Need::required && !other.rough &&
             conceals(other, branch, points);
    });
  }

  [[nodiscard]] std::vector<Range> stretches_along(const Branch& branch) const {
    const SpaceCurve& image = branch.image;
    Box3 column = branch.curve.box();
    column.max().z() = no_limit;
    std::vector<double> cuts;
    tree_.overlapping(column, [&](Index i) {
      const Branch& other = branches_[i];
      if (&other == &branch) return;
      for (const Vec3& end : {other.image.start(), other.image.end()}) {
        for (const double t : image.passes(end, margin())) cuts.push_back(t);
      }
      if (other.need != Need::required) return;
      for (const Crossing& at : crossings(image, other.image, scale_.reach)) cuts.push_back(at.s);
    });
    std::vector<Range> ranges;
    const auto is_short = [&](Range range) {
      return (image.at(range.to) - image.at(range.at(0.5))).norm() <= 2 * scale_.reach;
    };
    for (const Range range : divided(image.range(), std::move(cuts))) {
      if (!ranges.empty() && (is_short(range) || is_short(ranges.back()))) {
        ranges.back().to = range.to;
      } else {
        ranges.push_back(range);
      }
    }
    return ranges;
  }

  [[nodiscard]] bool is_hidden(const Vec3& point) const {
    const double room = limit_ - point.z();
    if (room <= 2 * scale_.reach) return false;
    return (cap_region_ && cap_region_->contains(point.head<2>())) ||
           model_.hides(to_model_ * point, sight_, room - scale_.reach);
  }

  // Nothing if a nearer line, which has to be drawn, has the same image.
  [[nodiscard]] std::optional<std::pair<Visibility, Need>> judge(const Branch& branch,
                                                                 Range range) const {
    const auto at = [&](double share) {
      const double t = range.at(share);
      return branch.image.is_line() ? branch.behind(branch.image.at(t)) : branch.curve.at(t);
    };
    const std::array points{at(0.05), at(off_centre), at(0.95)};
    bool under_optional = false;
    const bool under_required = any_before(branch, points[1], [&](const Branch& other) {
      if (!conceals(other, branch, points)) return false;
      under_optional = true;
      return other.need == Need::required && !other.may_be_lost;
    });
    if (under_required) return std::nullopt;
    if (under_optional) {
      return {{Visibility::hidden, branch.need == Need::optional ? Need::tolerated : branch.need}};
    }
    return {{is_hidden(points[1]) ? Visibility::hidden : Visibility::visible, branch.need}};
  }

  void add_images(const Branch& branch, Index seam, std::vector<EdgeImage>& images) const {
    budget_.check();
    std::optional<std::pair<Visibility, Need>> kind;
    Range run;
    const auto finish = [&] {
      if (!kind) return;
      images.push_back({plane_curve_of(branch.image.part(run)), kind->first,
                        branch.may_be_lost ? Need::tolerated : kind->second, branch.rough, seam,
                        branch.on_torus && kind->first == Visibility::hidden});
    };
    for (const Range range : stretches_along(branch)) {
      if (const auto next = judge(branch, range); next != kind) {
        finish();
        kind = next;
        run.from = range.from;
      }
      run.to = range.to;
    }
    finish();
  }

  const Model& model_;
  Scale scale_;
  Vec3 sight_;
  double limit_;
  const Budget& budget_;
  Eigen::Affine3d to_view_ = Eigen::Affine3d::Identity();
  Eigen::Matrix3d to_model_;
  std::vector<Branch> branches_;
  BoxTree tree_;
  projecting::Outline cap_;
  projecting::Outline flush_;
  std::optional<projecting::Region> cap_region_;
};

Sight::Sight(const cad::Solid& solid, const Model* model, const View& view, const Scale& scale,
             const Budget& budget)
    : solid_(solid), model_(model), view_(view), scale_(scale), budget_(budget) {}
Sight::Sight(Sight&&) noexcept = default;
Sight::~Sight() = default;

Appearance Sight::behind(std::optional<double> depth) {
  const auto [place, is_new] = layers_.try_emplace(depth);
  Layer& layer = place->second;
  if (is_new && model_ != nullptr) {
    layer.scene = std::make_unique<Scene>(*model_, view_.frame, depth, budget_);
    layer.appearance = layer.scene->appearance();
  } else if (is_new) {
    layer.appearance = kernel_appearance(solid_, view_.frame, depth, scale_, budget_);
  }
  for (; layer.seams < seams_.size(); ++layer.seams) {
    layer.scene->add_seam(seams_[layer.seams], layer.seams, layer.appearance.lines);
  }
  return layer.appearance;
}

Appearance Sight::appearance() {
  return appearance_in(
      view_, projecting::Projector([&](std::optional<double> depth) { return behind(depth); }),
      scale_.reach);
}

bool Sight::add_seams_behind(const PlaneCurve& line) {
  if (model_ == nullptr) return false;
  const std::size_t known = seams_.size();
  for (SpaceCurve& seam : model_->seams_behind(line, view_.frame, far_seams_)) {
    const auto is_same = [&](const SpaceCurve& other) {
      return other.touches(seam.at_share(0.2), scale_.reach) &&
             other.touches(seam.at_share(0.7), scale_.reach);
    };
    if (std::ranges::none_of(seams_, is_same)) seams_.push_back(std::move(seam));
  }
  return seams_.size() > known;
}

}  // namespace wm::detail::curved::forward
