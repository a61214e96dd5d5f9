#include <functional>

#include "curved/outline.hpp"
#include "curved/stretches.hpp"
#include "kernel/kernel.hpp"

namespace wm::detail::curved {
namespace {

// What a solid gives in one view.
struct Appearance {
  Outline outline;
  std::function<bool(const Sighting&)> is_hidden;
};

// The kernel gives flat lines, each marked as visible or hidden.
Appearance kernel_appearance(const cad::Solid& solid, const Sketch& sketch) {
  Appearance result;
  std::vector<bool> hidden;
  for (const auto tangent_edges : {cad::TangentEdges::left_out, cad::TangentEdges::drawn}) {
    result.outline.required = hidden.size();
    const auto marks = kernel_marks(solid, sketch.frame(), tangent_edges, sketch.scale());
    for (std::size_t i = hidden.size(); i < marks.size(); ++i) {
      // As a spline, each is compared with the slack that the kernel's accuracy needs.
      result.outline.curves.push_back(
          SpaceCurve::polyline(marks[i].curve.path(sketch.scale().deviation)));
      hidden.push_back(marks[i].visibility == Visibility::hidden);
    }
  }
  result.is_hidden = [hidden](const Sighting& sighting) { return hidden[sighting.curve]; };
  return result;
}

class Comparison {
public:
  Comparison(const Sketch& sketch, std::size_t view, std::vector<cad::Mismatch>& found)
      : sketch_(sketch), view_(view), found_(found) {}

  void find_undrawn(const Appearance& solid) {
    for (Index i = 0; i < solid.outline.required; ++i) {
      const SpaceCurve& curve = solid.outline.curves[i];
      std::vector<Range> drawn = sketch_.drawn(curve);
      drawn.push_back({curve.range().to, curve.range().to});
      double from = curve.range().from;
      for (const Range range : drawn) {
        const Range gap{from, range.from};
        from = range.to;
        if (gap.width() <= 1e-5 * curve.range().width() ||
            curve.part(gap).flattened(sketch_.sight()).length() <= 4 * sketch_.scale().reach) {
          continue;
        }
        const bool hidden = solid.is_hidden({i, curve.at(gap.at(off_centre))});
        add(path_in(sketch_, curve, gap), std::nullopt,
            hidden ? Visibility::hidden : Visibility::visible, "");
      }
    }
  }

  void find_unmatched(const Appearance& solid) {
    for (const Stretch& stretch : stretches_of(sketch_, solid.outline.curves)) {
      const auto projected = visibility_of(stretch, solid);
      if (projected == stretch.visibility) continue;
      const Mark& mark = sketch_.marks()[stretch.mark];
      add(path_in(sketch_, mark.curve, stretch.range), mark.visibility, projected, mark.source);
    }
  }

private:
  // How the solid would draw a stretch, given that it may leave out its tangent edges.
  [[nodiscard]] std::optional<Visibility> visibility_of(const Stretch& stretch,
                                                        const Appearance& solid) const {
    if (stretch.sightings.empty()) return std::nullopt;
    if (stretch.visibility == Visibility::unstated) return stretch.visibility;
    bool seen = false;
    bool unseen = false;
    for (const Sighting& sighting : stretch.sightings) {
      const bool behind = sighting.depth < stretch.sightings.front().depth - sketch_.scale().slack;
      if (behind || solid.is_hidden(sighting)) {
        unseen = true;
      } else if (sighting.curve < solid.outline.required) {
        return Visibility::visible;
      } else {
        seen = true;
      }
    }
    if (seen && unseen) return stretch.visibility;
    return seen ? Visibility::visible : Visibility::hidden;
  }

  void add(std::vector<Vec2> path, std::optional<Visibility> drawn,
           std::optional<Visibility> projected, const std::string& source) {
    for (cad::Mismatch& known : found_) {
      if (known.view != view_ || known.drawn != drawn || known.projected != projected) continue;
      const double reach = sketch_.scale().slack;
      const auto near = [&](const Vec2& a, const Vec2& b) { return (a - b).norm() <= reach; };
      const bool repeats = (near(known.from, path.front()) && near(known.to, path.back())) ||
                           (near(known.from, path.back()) && near(known.to, path.front()));
      if (repeats && near(known.path[known.path.size() / 2], path[path.size() / 2])) return;
      if (drawn && &known == &found_.back() && known.source == source && !source.empty() &&
          near(known.to, path.front())) {
        known.path.insert(known.path.end(), path.begin() + 1, path.end());
        known.to = path.back();
        return;
      }
    }
    const wm::Mismatch ends{view_, path.front(), path.back(), drawn, projected};
    found_.push_back({ends, std::move(path), source});
  }

  const Sketch& sketch_;
  std::size_t view_;
  std::vector<cad::Mismatch>& found_;
};

// What a section lays bare is drawn as visible, although the whole solid hides it.
Drawing without_sections(Drawing drawing) {
  for (View& view : drawing.views) {
    if (view.hatches.empty()) continue;
    for (Line& line : view.lines) line.visibility = Visibility::unstated;
    for (Curve& curve : view.curves) curve.visibility = Visibility::unstated;
  }
  return drawing;
}

}  // namespace

std::vector<cad::Mismatch> mismatches(const cad::Solid& solid, const Sketches& sketches) {
  return cad::detail::guarded("projecting a solid", [&] {
    const auto model = Model::of(solid, sketches.scale);
    std::vector<cad::Mismatch> found;
    for (std::size_t view = 0; view < sketches.views.size(); ++view) {
      const Sketch& sketch = sketches.views[view];
      const auto is_hidden = [&](const Sighting& at) {
        return model->hides(at.point, sketch.sight());
      };
      const Appearance appearance = model ? Appearance{model->outline(sketch.sight()), is_hidden}
                                          : kernel_appearance(solid, sketch);
      Comparison comparison(sketch, view, found);
      comparison.find_unmatched(appearance);
      comparison.find_undrawn(appearance);
    }
    return found;
  });
}

}  // namespace wm::detail::curved

namespace wm::cad {

std::vector<Mismatch> check(const Solid& solid, const Drawing& drawing,
                            std::optional<double> slack) {
  namespace curved = wm::detail::curved;
  const Drawing plain = curved::without_sections(drawing);
  const auto with = [&](double value) {
    std::vector<Mismatch> found = curved::mismatches(solid, curved::Sketches(plain, value));
    std::erase_if(found, [&](const Mismatch& mismatch) {
      return !mismatch.drawn && !drawing.views[mismatch.view].hatches.empty();
    });
    return found;
  };
  std::vector<Mismatch> found = with(slack.value_or(1));
  if (!slack && !found.empty() && has_curves(drawing) &&
      (with(curved::more_slack).empty() || with(curved::most_slack).empty()))
    return {};
  return found;
}

}  // namespace wm::cad
