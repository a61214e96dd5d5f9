#include "untidy_sheet.hpp"

#include <algorithm>

#include "support/fixtures.hpp"
#include "wm/io/read_drawing.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using io::LineKind;

class SheetMaker {
public:
  SheetMaker(const Drawing& drawing, Habits habits, Dice& dice)
      : drawing_(drawing), habits_(habits), dice_(dice) {
    for (const View& view : drawing.views) size_ = std::max(size_, bounds(view).sizes().maxCoeff());
  }

  io::Sheet make() {
    const double side = habits_[first_angle] ? -1 : 1;
    const Vec2 front = bounds(drawing_.views[0]).sizes();
    const double depth = bounds(drawing_.views[1]).sizes().y();
    const auto gap = [&] { return size_ * dice_.between(0.3, 0.6); };
    const auto slip = [&] {
      return habits_[out_of_line] && !habits_[with_projectors] ? size_ * dice_.between(-0.04, 0.04)
                                                               : 0;
    };
    add_view(0, {0, 0});
    const double rise = gap();
    add_view(1, {slip(), side > 0 ? front.y() + rise : -depth - rise});
    const double run = gap();
    add_view(2, {side > 0 ? front.x() + run : -depth - run, slip()});
    if (habits_[with_dimensions]) add_dimension(boxes_[0], -side);
    if (habits_[with_projectors]) add_projectors();
    if (habits_[with_centre_lines]) {
      const double x = front.x() / 3;
      add({x, all_.min().y() - size_ / 20}, {x, all_.max().y() + size_ / 20}, LineKind::centre);
    }
    if (habits_[with_pictorial]) add_pictorial({all_.max().x() + 0.8 * size_, all_.center().y()});
    if (habits_[turned_off_junk]) {
      add(boxes_[0].center(), boxes_[2].center() + Vec2(0, size_));
      sheet_.marks.back().layer = "scratch";
      sheet_.marks.back().switched_off = true;
    }
    if (habits_[framed]) add_frame();
    if (habits_[far_away]) move_by({3e6, -7e5});
    return sheet_;
  }

private:
  void add(const Vec2& from, const Vec2& to, LineKind kind = LineKind::visible) {
    const auto shaken = [&](Vec2 point) {
      for (double& value : point) value += habits_[noisy] ? size_ * dice_.between(-5e-5, 5e-5) : 0;
      return point;
    };
    sheet_.marks.push_back({io::Straight{shaken(from), shaken(to)}, kind, "0",
                            kind == LineKind::visible ? "" : "broken"});
  }

  void add_view(std::size_t index, const Vec2& corner) {
    const View& view = drawing_.views[index];
    const Vec2 shift = corner - bounds(view).min();
    all_.extend(boxes_.emplace_back(bounds(view).translated(shift)));
    for (const Line& line : view.lines) {
      const bool hidden = line.visibility == Visibility::hidden;
      if (!hidden || !habits_[separate_dashes]) {
        add(line.from + shift, line.to + shift, hidden ? LineKind::hidden : LineKind::visible);
        continue;
      }
      const int dashes =
          static_cast<int>(std::round(((line.to - line.from).norm() / size_ * 120 + 1) / 3));
      const Vec2 step = (line.to - line.from) / (3 * std::max(dashes, 1) - 1);
      for (int i = 0; i < std::max(dashes, 1); ++i) {
        add(line.from + shift + 3 * i * step, line.from + shift + (3 * i + 2) * step);
      }
    }
  }

  // The extension lines start on the line of the view's edge, and the arrowheads are open.
  void add_dimension(const Box2& box, double side) {
    const double edge = side > 0 ? box.max().y() : box.min().y();
    const double level = edge + side * 0.12 * size_;
    const double barb = std::min(0.025 * size_, box.sizes().x() / 4);
    add({box.min().x(), level}, {box.max().x(), level});
    for (const double inwards : {1.0, -1.0}) {
      const double x = inwards > 0 ? box.min().x() : box.max().x();
      add({x, edge}, {x, level + side * barb / 2});
      add({x, level}, {x + inwards * barb, level + barb / 4});
      add({x, level}, {x + inwards * barb, level - barb / 4});
    }
    sheet_.labels.push_back({{box.center().x(), level}, barb, "L"});
  }

  void add_projectors() {
    const std::size_t first = sheet_.marks.size();
    for (const Vec2& corner : {boxes_[0].min(), boxes_[0].max()}) {
      add({corner.x(), boxes_[0].center().y()}, {corner.x(), boxes_[1].center().y()});
      add({boxes_[0].center().x(), corner.y()}, {boxes_[2].center().x(), corner.y()});
    }
    for (std::size_t i = first; i < sheet_.marks.size(); ++i) sheet_.marks[i].pen = "grey";
  }

  void add_pictorial(const Vec2& centre) {
    const auto corner = [&](int i) {
      return Vec2(centre +
                  0.45 * size_ * Vec2(std::sin(i * full_turn / 6), std::cos(i * full_turn / 6)));
    };
    for (int i = 0; i < 6; ++i) {
      add(corner(i), corner(i + 1));
      if (i % 2 == 1) add(centre, corner(i));
    }
    all_.extend(Vec2(centre + Vec2::Constant(size_ / 2)))
        .extend(Vec2(centre - Vec2::Constant(size_ / 2)));
  }

  void add_frame() {
    const Vec2 low = all_.min() - Vec2(0.4, 0.9) * size_;
    const Vec2 high = all_.max() + Vec2(0.4, 0.4) * size_;
    add_rectangle(sheet_, low, high);
    add_rectangle(sheet_, low - Vec2::Constant(size_ / 12), high + Vec2::Constant(size_ / 12));
    for (const double row : {0.0, 0.2}) {
      const Vec2 cell(high.x() - 1.3 * size_, low.y() + row * size_);
      add_rectangle(sheet_, cell, {high.x(), cell.y() + 0.2 * size_});
      sheet_.labels.push_back({cell + Vec2::Constant(size_ / 20), size_ / 20, "TITLE"});
    }
  }

  void move_by(const Vec2& shift) {
    for (io::Mark& mark : sheet_.marks) {
      auto& line = std::get<io::Straight>(mark.shape);
      line = {line.from + shift, line.to + shift};
    }
    for (io::Label& label : sheet_.labels) label.point += shift;
  }

  const Drawing& drawing_;
  Habits habits_;
  Dice& dice_;
  double size_ = 0;
  std::vector<Box2> boxes_;
  Box2 all_;
  io::Sheet sheet_;
};

}  // namespace

io::Sheet untidy_sheet(const Drawing& drawing, Habits habits, Dice& dice) {
  return SheetMaker(drawing, habits, dice).make();
}

void add_rectangle(io::Sheet& sheet, const Vec2& low, const Vec2& high, const std::string& layer) {
  const std::array<Vec2, 4> corners{low, {high.x(), low.y()}, high, {low.x(), high.y()}};
  for (std::size_t i = 0; i < 4; ++i) {
    sheet.marks.push_back(
        {io::Straight{corners[i], corners[(i + 1) % 4]}, LineKind::visible, layer});
  }
}

Drawing bracket() {
  return io::read_drawing(fixture("sheets/version-r12.dxf"));
}

bool same_solutions(const Drawing& a, const Drawing& b) {
  const auto measures = [](const Drawing& drawing) {
    ReconstructOptions options;
    options.search.limit = 40;
    std::vector<Vec2> result;
    for (const Solid& solid : reconstruct(drawing, options))
      result.emplace_back(solid.volume(), solid.area());
    return result;
  };
  const std::vector<Vec2> ours = measures(a);
  const std::vector<Vec2> theirs = measures(b);
  const auto like_first = [&](const Vec2& other) {
    return (other - ours[0]).cwiseQuotient(ours[0]).norm() < 1e-2;
  };
  return !ours.empty() && ours.size() == theirs.size() && std::ranges::any_of(theirs, like_first);
}

}  // namespace wm::test
