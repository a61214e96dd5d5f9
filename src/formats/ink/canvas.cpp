#include "formats/ink/canvas.hpp"

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "base/vocabulary.hpp"

namespace wm::io::detail {
namespace {

// A file with ever new names must not make these lists endless.
constexpr std::size_t most_entries = 30;

// Pairs of segments that clipping may compare for each entity that the limits allow.
constexpr std::size_t work_per_entity = 400;

// A white patch at most this many letters high, with text on it, is there to make the text legible.
constexpr double text_patch_height = 4;

// How far the polygon of a region may stray from its curves, as a share of its size.
constexpr double ring_error = 1e-3;

void add_once(std::vector<std::string>& sentences, const std::string& sentence) {
  if (sentences.size() < most_entries && std::ranges::count(sentences, sentence) == 0) {
    sentences.push_back(sentence);
  }
}

bool all_show(const Clips& clips, const Vec2& point) {
  return std::ranges::all_of(clips, [&](const auto& clip) { return clip->shows(point); });
}

void check_mark(const Shape& shape, const std::string& file, const std::string& source) {
  const auto* line = std::get_if<Straight>(&shape);
  if (line == nullptr || !line->from.allFinite() || !line->to.allFinite()) {
    check_shape(shape, file, source);
  }
}

}  // namespace

Canvas::Canvas(const std::string& file, const Limits& limits)
    : count_(file, limits),
      most_work_(std::min(limits.entities, SIZE_MAX / work_per_entity) * work_per_entity) {
  sheet_.file = file;
}

void Canvas::check_work() const {
  if (work_ > most_work_) {
    throw UnsupportedError(sheet_.file, "",
                           "its clips are more intricate than the limit on entities allows");
  }
}

std::vector<Shape> Canvas::shown(const Shape& shape, const Clips& clips) {
  std::vector<Shape> parts{shape};
  for (const auto& clip : clips) {
    std::vector<Shape> left;
    for (const Shape& part : parts) {
      std::ranges::move(clip->shown_parts(part, work_), std::back_inserter(left));
      check_work();
    }
    parts = std::move(left);
  }
  if (parts.empty()) ++aside("lines that are clipped away").count;
  count_.add(std::max<std::size_t>(parts.size(), 1));
  return parts;
}

void Canvas::stroke(const std::vector<Shape>& shapes, const Mark& style, const Clips& clips,
                    std::string_view aside_as) {
  for (const Shape& shape : shapes) {
    if (!clips.empty()) check_mark(shape, sheet_.file, style.source);
    for (Shape& part : shown(shape, clips)) {
      (aside_as.empty() ? sheet_.marks : aside(aside_as).marks).emplace_back(style).shape =
          std::move(part);
    }
  }
}

void Canvas::stroke_subpaths(const Outline& outline, Mark style, const Clips& clips, bool white) {
  const std::string whole = style.source + ", part ";
  std::size_t next = 0;
  for (std::size_t subpath = 0; subpath < outline.ends.size(); ++subpath) {
    if (outline.ends.size() > 1) style.source = whole + std::to_string(subpath + 1);
    for (; next < outline.ends[subpath]; ++next) {
      const Shape& shape = outline.shapes[next];
      check_mark(shape, sheet_.file, style.source);
      const bool shows = !white || background_.contains(rough_bounds(shape));
      for (Shape& part : shown(shape, clips)) {
        (shows ? sheet_.marks : white_).emplace_back(style).shape = std::move(part);
      }
    }
  }
}

void Canvas::fill(const Outline& outline, Mark style, const Clips& clips,
                  std::string_view aside_as) {
  Box2 box;
  for (const Shape& shape : outline.shapes) box.extend(rough_bounds(shape));
  if (background_.isEmpty() || box.volume() > background_.volume()) background_ = box;
  style.kind = LineKind::construction;
  style.linetype = filled_linetype;
  style.filled = true;
  style.width = 0;
  stroke(outline.shapes, style, clips, aside_as);
  stroke(outline.closing, style, clips, aside_as);
}

void Canvas::cover(const std::vector<Ring>& rings, Region::Rule rule, const Clips& clips) {
  count_.add();
  if (sheet_.marks.empty()) return;
  covers_.push_back({Region(rings, rule, Region::Shows::outside), clips, sheet_.marks.size()});
}

void Canvas::hatch(const std::vector<Shape>& shapes, const std::string& source,
                   const Clips& clips) {
  Hatch hatch;
  bool shows = false;
  for (const Shape& shape : shapes) {
    if (!clips.empty()) check_mark(shape, sheet_.file, source);
    shows = !shown(shape, clips).empty() || shows;
    append(shape, Visibility::unstated, source, hatch.lines, hatch.curves);
  }
  if (shows) sheet_.hatches.push_back(std::move(hatch));
}

void Canvas::shade(const std::vector<Shape>& shapes, const Mark& style, const Clips& clips) {
  count_.add();
  for (const Shape& shape : shapes) check_mark(shape, sheet_.file, style.source);
  shades_.push_back({shapes, style, clips});
}

void Canvas::apply_shades() {
  for (const Shade& each : shades_) {
    const std::vector<Ring> rings = rings_along(each.shapes);
    const Region around(rings, Region::Rule::even_odd, Region::Shows::outside);
    const auto is_inside = [&](const Mark& mark) {
      const auto* line = std::get_if<Straight>(&mark.shape);
      if (line == nullptr || (mark.kind != LineKind::visible && mark.kind != LineKind::hidden))
        return false;
      const Vec2 middle = (line->from + line->to) / 2;
      work_ += around.box().contains(middle) ? rings.front().size() : 1;
      return around.box().contains(middle) &&
             !around.shows(middle, ring_error * around.box().diagonal().norm());
    };
    if (std::ranges::any_of(sheet_.marks, is_inside)) {
      fill({each.shapes}, each.style, each.clips);
    } else {
      hatch(each.shapes, each.style.source, each.clips);
    }
    check_work();
  }
}

void Canvas::write(Label label, const Clips& clips) {
  constexpr std::size_t letters_to_an_entity = 500;
  count_.add(1 + label.text.size() / letters_to_an_entity);
  label.text = std::string(trim(label.text));
  const Vec2 middle =
      label.point + label.width / 2 * label.direction + label.height / 2 * left_of(label.direction);
  if (!label.text.empty() && middle.allFinite() && all_show(clips, middle)) {
    sheet_.labels.push_back(std::move(label));
  }
}

SetAside& Canvas::aside(std::string_view what) {
  const bool known = std::ranges::count(sheet_.set_aside, what, &SetAside::what) > 0;
  return entry_for(sheet_.set_aside,
                   known || sheet_.set_aside.size() < most_entries ? what : "other entities");
}

void Canvas::note(const std::string& sentence) {
  add_once(sheet_.notes, sentence);
}

void Canvas::warn(const std::string& sentence) {
  add_once(sheet_.warnings, sentence);
}

// An edge goes on behind such a patch, as any reader of the sheet knows.
bool Canvas::backs_text(const Cover& cover) {
  const Box2& box = cover.region.box();
  work_ += sheet_.labels.size();
  const auto lies_on_it = [&](const Label& label) {
    return box.sizes().minCoeff() < text_patch_height * label.height &&
           box.contains(label.point + label.width / 2 * label.direction +
                        label.height / 2 * left_of(label.direction));
  };
  return std::ranges::any_of(sheet_.labels, lies_on_it) ||
         std::ranges::any_of(sheet_.dimensions, lies_on_it, &DimensionMark::label);
}

void Canvas::apply_covers() {
  std::vector<Cover> covers;
  for (Cover& cover : covers_) {
    if (!backs_text(cover)) covers.push_back(std::move(cover));
    check_work();
  }
  if (covers.empty()) return;
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < sheet_.marks.size(); ++i) {
    const Mark& mark = sheet_.marks[i];
    check_mark(mark.shape, sheet_.file, mark.source);
    const Box2 box = rough_bounds(mark.shape);
    std::vector<Shape> parts{mark.shape};
    for (auto cover = covers.rbegin(); cover != covers.rend() && i < cover->marks_before; ++cover) {
      ++work_;
      if (!cover->region.box().intersects(box) ||
          !all_show(cover->clips, cover->region.box().intersection(box).center())) {
        continue;
      }
      std::vector<Shape> left;
      for (const Shape& part : parts) {
        std::ranges::move(
            cover->region.shown_parts(
                part, work_,
                std::max(mark.width / 2, ring_error * cover->region.box().diagonal().norm())),
            std::back_inserter(left));
        check_work();
      }
      parts = std::move(left);
    }
    check_work();
    if (parts.empty()) ++aside("lines that are painted over").count;
    if (parts.size() > 1) count_.add(parts.size() - 1);
    for (Shape& part : parts) marks.emplace_back(mark).shape = std::move(part);
  }
  sheet_.marks = std::move(marks);
}

Sheet Canvas::finish() {
  apply_covers();
  apply_shades();
  const bool stroked = !std::ranges::all_of(sheet_.marks, &Mark::filled);
  if (!white_.empty() && stroked) {
    aside("white lines").count = white_.size();
  } else if (!white_.empty()) {  // It was made for a dark screen.
    std::ranges::move(white_, std::back_inserter(sheet_.marks));
  } else if (!stroked) {
    for (Mark& mark : sheet_.marks) {
      mark.kind = LineKind::visible;
      mark.linetype.clear();
      mark.filled = false;
    }
  }
  return std::move(sheet_);
}

}  // namespace wm::io::detail
