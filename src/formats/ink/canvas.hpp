#pragma once
// Makes a Sheet of what a file paints, so that what is shown is what is read.

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/drawing/formats.hpp"
#include "formats/ink/region.hpp"

namespace wm::io::detail {

/// The regions that clip something: it shows where all of them let it.
using Clips = std::vector<std::shared_ptr<const Region>>;

/// Takes things in the order in which they are painted, in sheet coordinates. It throws
/// UnsupportedError past Limits::entities, and InputError for a shape that is not well formed.
class Canvas {
public:
  Canvas(const std::string& file, const Limits& limits);

  /// For what needs no painting: the unit, the paper, dimensions.
  [[nodiscard]] Sheet& sheet() { return sheet_; }
  /// Counts work that makes no mark.
  void count(std::size_t entities) { count_.add(entities); }

  /// Draws the shapes as marks like `style`, or sets them aside under a name.
  void stroke(const std::vector<Shape>& shapes, const Mark& style, const Clips& clips,
              std::string_view aside_as = {});
  /// Draws a path. If it has several subpaths, each is a source of its own: `path 7, part 2`.
  /// White shows only on a dark background.
  void stroke_subpaths(const Outline& outline, Mark style, const Clips& clips, bool white);
  /// Draws the outline of a fill that is not white.
  void fill(const Outline& outline, Mark style, const Clips& clips, std::string_view aside_as = {});
  /// Paints the region's inside white, over what was drawn before.
  void cover(const std::vector<Ring>& rings, Region::Rule rule, const Clips& clips);
  void hatch(const std::vector<Shape>& shapes, const std::string& source, const Clips& clips);
  /// A region in solid ink. It is a hatch, unless lines run through it: a cut face has none.
  void shade(const std::vector<Shape>& shapes, const Mark& style, const Clips& clips);
  void write(Label label, const Clips& clips);

  /// The entry for things of this kind that belong to no view.
  SetAside& aside(std::string_view what);
  /// Adds a sentence once, and only so many.
  void note(const std::string& sentence);
  void warn(const std::string& sentence);

  /// The sheet. With no stroke anywhere, the outlines of the fills are its lines.
  [[nodiscard]] Sheet finish();

private:
  struct Cover {
    Region region;
    Clips clips;
    std::size_t marks_before = 0;
  };

  struct Shade {
    std::vector<Shape> shapes;
    Mark style;
    Clips clips;
  };

  [[nodiscard]] std::vector<Shape> shown(const Shape& shape, const Clips& clips);
  void check_work() const;
  [[nodiscard]] bool backs_text(const Cover& cover);
  void apply_covers();
  void apply_shades();

  Sheet sheet_;
  EntityCount count_;
  std::size_t work_ = 0;
  std::size_t most_work_;
  std::vector<Cover> covers_;
  std::vector<Shade> shades_;
  std::vector<Mark> white_;
  Box2 background_;  // The box of the largest fill that is not white.
};

}  // namespace wm::io::detail
