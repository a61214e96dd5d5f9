#include "sheet/figures/glyphs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/marks.hpp"

namespace wm::io::detail::figures {
namespace {

struct ModelGlyph {
  std::string_view text;
  double aspect = 1;  // Width over height.
  // Strokes, separated by spaces. Each is a run of points, and a point is two digits: x, then y.
  std::string_view strokes;
};

// Round, square and sloping forms, as in ISO 3098, plotter fonts and sans-serif type. The letters
// are there for the words of notes, and so that other words are not taken for numbers.
constexpr auto model_glyphs = std::to_array<ModelGlyph>({
    {"0", 0.6, "4020110306182949597988969381705040"},
    {"0", 0.55, "200108297998917020"},
    {"0", 0.68, "30110306183969889693816030"},
    {"1", 0.33, "079990"},
    {"1", 0.38, "06488990"},
    {"1", 0.2, "099990"},
    {"1", 0.55, "175950 0090"},
    {"1", 0.55, "085950 0090"},
    {"2", 0.62, "0718396988978512010090"},
    {"2", 0.6, "08297998960090"},
    {"2", 0.62, "08297998967525030090"},
    {"3", 0.62, "08296988877535 457594928160301102"},
    {"3", 0.58, "096988877545 457594917000"},
    {"3", 0.62, "19894565949281603001"},
    {"3", 0.62, "08297998967545 759491702001"},
    {"3", 0.66, "0718396988876545 6594928160301102"},
    {"4", 0.7, "70790292"},
    {"4", 0.7, "70790393"},
    {"4", 0.65, "490292 7570"},
    {"5", 0.62, "89291536668594928160301102"},
    {"5", 0.58, "89090565849392816000"},
    {"5", 0.62, "990906769591702001"},
    {"6", 0.62, "88693918060311306081928566361503"},
    {"6", 0.58, "7959270401207091947505"},
    {"6", 0.62, "692503021130608192846535"},
    {"7", 0.62, "099930"},
    {"7", 0.62, "0999664330"},
    {"7", 0.6, "08099930"},
    {"8", 0.62, "3516183969888665351403021130608192938465"},
    {"8", 0.6, "25060829799896752504012070919475"},
    {"9", 0.62, "11306081939688693918071433638496"},
    {"9", 0.58, "2040729598792908052494"},
    {"9", 0.62, "307496978869391807153464"},
    {"⌀", 0.9, "31120306173868879693826131 1089"},
    {"⌀", 0.7, "32130405163767869594836232 2079"},
    {"⌀", 1.0, "30110306183969889693816030 0099"},
    {"⌀", 0.75, "32130405163767869594836232 4059"},
    {"↧", 0.8, "0999 4940 144074"},
    {"↧", 0.8, "0999 5950 045094"},
    {"⌴", 1.4, "09009099"},
    {"⌵", 1.7, "094099"},
    {"R", 0.72, "0009698897866505 5590"},
    {"M", 0.9, "0009409990"},
    {"M", 0.8, "0009449990"},
    {"X", 0.8, "0099 0990"},
    {"A", 0.85, "004990 2373"},
    {"B", 0.7, "00096988866505 659492816000"},
    {"C", 0.8, "978869391806031130608192"},
    {"D", 0.78, "000959889693815000"},
    {"E", 0.68, "99090090 0585"},
    {"F", 0.62, "990900 0585"},
    {"G", 0.85, "97886939180603113060919454"},
    {"H", 0.75, "0009 9099 0595"},
    {"K", 0.75, "0009 9903 3590"},
    {"L", 0.58, "090090"},
    {"N", 0.75, "00099099"},
    {"O", 1.05, "30110306183969889693816030"},
    {"P", 0.68, "0009698897856404"},
    {"S", 0.7, "8869391807168493928160301102"},
    {"T", 0.78, "0999 4940"},
    {"U", 0.75, "0903113060819399"},
    {"V", 0.85, "094099"},
    {"Y", 0.85, "094499 4440"},
    {"Z", 0.72, "09990090"},
    {"(", 0.25, "993705043290"},
    {")", 0.25, "096795946200"},
    {"/", 0.35, "0099"},
});

// In cells: how far ink spreads to its neighbours, so that a stroke may lie a little aside.
constexpr double blur = 0.7;
// Samples to the height of a glyph.
constexpr double sample_rate = 24;
// What a glyph loses in likeness if it is e times as wide as the model. Narrow type is common.
constexpr double aspect_cost = 0.16;
// The same, if it has another number of loops. Those are counted on a raster with so many cells to
// a side, and have at least so many.
constexpr double loop_cost = 0.1;
constexpr int raster_size = 40;
constexpr int least_loop = 14;
// The tangent of the slope of italics: 12 degrees in type, 15 in ISO 3098.
constexpr double italic_slant = 0.24;
// Below this width over height a glyph is one upright stroke; an outline has the width of its stem.
constexpr double stroke_aspect = 0.1;
constexpr double stem_aspect = 0.2;
constexpr double stem_likeness = 0.9;

using Features = GlyphReader::Features;

Box2 box_of(const Polylines& ink) {
  Box2 box;
  for (const std::vector<Vec2>& line : ink) {
    for (const Vec2& point : line) box.extend(point);
  }
  return box;
}

// `place` is in the unit square, and `step` is a short piece of ink there.
void add_sample(const Vec2& place, const Vec2& step, Features& features) {
  constexpr int directions = GlyphReader::directions;
  const double turn = within_turn(2 * angle_of(step)) / full_turn * directions;
  const int below = static_cast<int>(turn) % directions;
  const double share = turn - std::floor(turn);
  const auto spread = [](double at, int cell, int cells) {
    const double apart = (at * (cells - 1) - cell) / blur;
    return std::abs(apart) > 3 ? 0 : std::exp(-apart * apart / 2);
  };
  std::array<double, GlyphReader::columns> across{};
  for (int x = 0; x < GlyphReader::columns; ++x)
    across[x] = step.norm() * spread(place.x(), x, GlyphReader::columns);
  for (int y = 0; y < GlyphReader::rows; ++y) {
    const double up = spread(place.y(), y, GlyphReader::rows);
    for (int x = 0; up > 0 && x < GlyphReader::columns; ++x) {
      const int cell = (y * GlyphReader::columns + x) * directions;
      features[cell + below] += (1 - share) * up * across[x];
      features[cell + (below + 1) % directions] += share * up * across[x];
    }
  }
}

Features features_of(const Polylines& ink, const Box2& box) {
  // Directions are taken as if every glyph had the proportions of a digit.
  const Vec2 shape(0.65, 1);
  Features features = Features::Zero();
  for (const std::vector<Vec2>& line : ink) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Vec2 from = (line[i - 1] - box.min()).cwiseQuotient(box.sizes());
      const Vec2 step = (line[i] - line[i - 1]).cwiseQuotient(box.sizes());
      const double samples = std::ceil(step.norm() * sample_rate);
      for (int k = 0; k < samples; ++k)
        add_sample(from + (k + 0.5) / samples * step, step.cwiseProduct(shape) / samples, features);
    }
  }
  // The root keeps long stems from drowning the rest.
  return features.cwiseSqrt().normalized();
}

// How many pieces of paper the ink encloses: 0 for a 3, 2 for an 8. They are counted on a raster.
int count_loops(const Polylines& ink, const Box2& box, bool filled) {
  constexpr int side = raster_size + 2;
  std::array<bool, static_cast<std::size_t>(side) * side> inked{};
  decltype(inked) crossed{};  // Where a row passes into or out of a fill.
  const auto on_raster = [&](const Vec2& point) -> Vec2 {
    return Vec2::Constant(1.5) + (raster_size - 1) * (point - box.min()).cwiseQuotient(box.sizes());
  };
  const auto cell = [](double x, double y) {
    return static_cast<int>(y) * side + static_cast<int>(x);
  };
  for (const std::vector<Vec2>& line : ink) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Vec2 from = on_raster(line[i - 1]);
      const Vec2 step = on_raster(line[i]) - from;
      const double samples = std::floor(2 * step.norm()) + 1;
      for (int k = 0; k <= samples; ++k)
        inked[cell(from.x() + k / samples * step.x(), from.y() + k / samples * step.y())] = true;
      const double to = on_raster(line[i]).y();
      for (auto row = static_cast<int>(std::min(from.y(), to));
           filled && row < std::max(from.y(), to); ++row) {
        const double y = row + 0.49;
        if ((from.y() < y) != (to < y))
          crossed[cell(from.x() + (y - from.y()) / step.y() * step.x(), y)] ^= true;
      }
    }
  }
  bool inside = false;
  for (std::size_t i = 0; i < inked.size(); ++i) {
    inside = i % side != 0 && inside != crossed[i];
    inked[i] = inked[i] || (inside && i % side != side - 1);
  }
  int pieces = 0;
  for (int start = 0; start < side * side; ++start) {
    int area = 0;
    for (std::vector<int> open{start}; !open.empty();) {
      const int at = open.back();
      open.pop_back();
      if (at < 0 || at >= side * side || std::exchange(inked[at], true)) continue;
      ++area;
      open.insert(open.end(), {at - 1, at + 1, at - side, at + side});
    }
    pieces += area >= least_loop ? 1 : 0;
  }
  return pieces - 1;
}

Polylines ink_of(std::string_view strokes) {
  Polylines ink(1);
  for (std::size_t i = 0; i + 1 < strokes.size(); i += 2) {
    if (strokes[i] == ' ') {
      ink.emplace_back();
      ++i;
    }
    ink.back().emplace_back(strokes[i] - '0', strokes[i + 1] - '0');
  }
  return ink;
}

}  // namespace

GlyphReader::GlyphReader() {
  models_.reserve(2 * model_glyphs.size());
  for (const ModelGlyph& glyph : model_glyphs) {
    for (const double slant : {0.0, italic_slant}) {
      Polylines ink = ink_of(glyph.strokes);
      const Vec2 size = box_of(ink).sizes();
      for (std::vector<Vec2>& line : ink) {
        for (Vec2& point : line) {
          point = point.cwiseQuotient(size);
          point.x() = glyph.aspect * point.x() + slant * point.y();
        }
      }
      const Box2 box = box_of(ink);
      models_.push_back(
          {glyph.text, features_of(ink, box), box.sizes().x(), count_loops(ink, box, false)});
    }
  }
}

GlyphMatch GlyphReader::read(const Polylines& ink, bool filled, std::string_view only) const {
  const Box2 box = box_of(ink);
  if (box.isEmpty() || !(box.sizes().y() > 0)) return {};
  const double aspect = box.sizes().x() / box.sizes().y();
  if (aspect < (filled ? stem_aspect : stroke_aspect))
    return only.empty() ? GlyphMatch{"1", stem_likeness} : GlyphMatch{};
  const Features features = features_of(ink, box);
  const int loops = count_loops(ink, box, filled);
  GlyphMatch best;
  for (const Model& model : models_) {
    if (!only.empty() && only.find(model.text) == std::string_view::npos) continue;
    const double stretch = std::log(aspect / model.aspect);
    const double likeness = features.dot(model.features) - aspect_cost * stretch * stretch -
                            (loops == model.loops ? 0 : loop_cost);
    if (likeness > best.likeness) best = {model.text, likeness};
  }
  return best;
}

}  // namespace wm::io::detail::figures
