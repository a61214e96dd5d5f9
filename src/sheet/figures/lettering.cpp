#include "sheet/figures/lettering.hpp"

#include <algorithm>
#include <numeric>

#include "sheet/figures/labels.hpp"

namespace wm::io::detail::figures {
namespace {

// Of the sheet's size: 1 mm and 12 mm on A4.
constexpr double lowest_letter = 0.0028;
constexpr double largest_glyph = 0.033;
// Of the sheet's size: marks this near are one glyph, if the printer's grid is no coarser.
constexpr double touching = 4e-5;
// Of a curve's size: how well a polyline follows it.
constexpr double glyph_deviation = 0.01;
// More than this is no glyph, but a picture or a fill made of strokes.
constexpr std::size_t most_glyph_marks = 300;
constexpr std::size_t most_glyphs = 20'000;
constexpr std::size_t most_word_glyphs = 24;

// Likeness: for a glyph of a word, and for a sign, which has fewer rivals.
constexpr double least_likeness = 0.8;
constexpr double least_sign_likeness = 0.82;
constexpr std::string_view drawn_signs = "⌀↧⌴⌵";

// In heights of the text.
constexpr double widest_sign_gap = 1.5;
constexpr double widest_letter_gap = 0.75;
constexpr double least_word_gap = 0.45;
constexpr double line_error = 0.12;  // Between the feet or the heads of two digits.
constexpr double overhang = 0.45;    // Of a sign or a comma, beyond the line.
constexpr double largest_point = 0.42;
constexpr double least_sign = 0.55;
// A word along a leader lies within so many of its glyph's sizes from it.
constexpr double leader_reach = 2;
// The sine below which two directions are tried as one.
constexpr double same_way = 0.02;

using Glyph = Lettering::Glyph;

// Into the frame of a line of text through the origin.
Polylines upright(const Polylines& ink, const Vec2& way) {
  Polylines turned = ink;
  for (std::vector<Vec2>& line : turned) {
    for (Vec2& point : line) point = Vec2(way.dot(point), cross(way, point));
  }
  return turned;
}

Box2 upright_box(const Glyph& glyph, const Vec2& way) {
  Box2 box;
  for (const std::vector<Vec2>& line : glyph.ink) {
    for (const Vec2& point : line) box.extend(Vec2(way.dot(point), cross(way, point)));
  }
  return box;
}

bool has_end_on(const std::vector<Vec2>& line, const std::vector<Vec2>& other, double reach) {
  for (std::size_t i = 1; i < other.size(); ++i) {
    const Straight piece{other[i - 1], other[i]};
    if (distance_to(piece, line.front()) <= reach || distance_to(piece, line.back()) <= reach)
      return true;
  }
  return false;
}

// A fill made of triangles has each inner edge twice, and those are no part of its outline.
void drop_inner_edges(Polylines& ink, double reach) {
  for (std::size_t i = 0; i < ink.size(); ++i) {
    for (std::size_t j = 0; j < i && ink[i].size() == 2; ++j) {
      if (ink[j].size() != 2) continue;
      const auto same = [&](std::size_t a, std::size_t b) {
        return (ink[i][a] - ink[j][b]).norm() <= reach;
      };
      if (!(same(0, 0) && same(1, 1)) && !(same(0, 1) && same(1, 0))) continue;
      ink[i].clear();
      ink[j].clear();
    }
  }
}

template <class Belongs>
std::vector<Glyph> gathered(std::vector<Glyph> parts, double reach, const Budget& budget,
                            const Belongs& belongs) {
  std::vector<Box2> boxes;
  boxes.reserve(parts.size());
  for (const Glyph& part : parts) boxes.push_back(part.box);
  const BoxIndex index(boxes);
  DisjointSets sets(parts.size());
  for (Index i = 0; i < parts.size(); ++i) {
    budget.check();
    for (const Index j : index.meeting(boxes[i], reach)) {
      if (parts[i].filled == parts[j].filled && sets.find(i) != sets.find(j) &&
          belongs(parts[i], parts[j]))
        sets.join(i, j);
    }
  }
  std::vector<Glyph> glyphs;
  for (const std::vector<Index>& members : sets.sets()) {
    Glyph& glyph = glyphs.emplace_back(Glyph{.filled = parts[members[0]].filled});
    for (const Index i : members) {
      glyph.box.extend(boxes[i]);
      std::ranges::move(parts[i].ink, std::back_inserter(glyph.ink));
    }
  }
  return glyphs;
}

struct Word {
  Label label;
  std::vector<Index> members;
  double score = 0;
};

// Reads the words that run in one direction.
class WordReader {
public:
  WordReader(const std::vector<Glyph>& glyphs, const BoxIndex& index, const GlyphReader& reader,
             const Vec2& way)
      : glyphs_(glyphs), index_(index), reader_(reader), way_(way), taken_(glyphs.size()) {}

  // The word around a digit.
  std::optional<Word> read_around(Index seed, double lowest) {
    const Box2 box = upright_box(glyphs_[seed], way_);
    if (taken_[seed] || box.sizes().y() < lowest || box.sizes().x() > box.sizes().y())
      return std::nullopt;
    const GlyphMatch first = match(seed);
    if (first.likeness < least_likeness || first.text[0] < '0' || first.text[0] > '9')
      return std::nullopt;
    line_ = box;
    pieces_ = {{seed, box}};
    for (std::size_t i = 0; i < pieces_.size() && pieces_.size() <= most_word_glyphs; ++i)
      add_neighbours(pieces_[i]);
    for (const Piece& piece : pieces_) taken_[piece.glyph] = true;
    std::ranges::sort(pieces_, {}, [](const Piece& piece) { return piece.box.center().x(); });
    return spell();
  }

private:
  struct Piece {
    Index glyph = 0;
    Box2 box;
  };

  [[nodiscard]] double height() const { return line_.sizes().y(); }

  [[nodiscard]] GlyphMatch match(Index i, std::string_view only = {}) const {
    return reader_.read(upright(glyphs_[i].ink, way_), glyphs_[i].filled, only);
  }

  void add_neighbours(Piece from) {
    for (const Index i : index_.meeting(glyphs_[from.glyph].box, height())) {
      if (glyphs_[i].filled != glyphs_[from.glyph].filled ||
          std::ranges::count(pieces_, i, &Piece::glyph) > 0)
        continue;
      const Box2 box = upright_box(glyphs_[i], way_);
      const double gap =
          std::max(box.min().x() - from.box.max().x(), from.box.min().x() - box.max().x());
      if (gap < widest_letter_gap * height() &&
          box.min().y() > line_.min().y() - overhang * height() &&
          box.max().y() < line_.max().y() + overhang * height() &&
          box.max().y() > line_.min().y() - line_error * height() &&
          box.min().y() < line_.max().y())
        pieces_.push_back({i, box});
    }
  }

  // A glyph that is too small to have a shape is told by where it stands.
  [[nodiscard]] std::string_view small_sign(const Box2& box) const {
    const Vec2 size = box.sizes() / height();
    const double level = (box.center().y() - line_.min().y()) / height();
    if (size.x() > 2 * size.y() && size.x() > largest_point / 2) return level > 0.25 ? "-" : "";
    if (level < 0.25) return ".";
    return size.x() > largest_point / 2 && level > 0.6 ? "°" : ":";
  }

  [[nodiscard]] std::optional<Word> spell() const {
    Word word;
    std::string& text = word.label.text;
    double right = pieces_.front().box.min().x();
    for (const auto& [glyph, box] : pieces_) {
      const bool spaced = box.min().x() - right > least_word_gap * height();
      right = std::max(right, box.max().x());
      word.members.push_back(glyph);
      if (box.sizes().y() <
          (box.sizes().x() > box.sizes().y() / 2 ? least_sign : largest_point) * height()) {
        const std::string_view sign = small_sign(box);
        if (sign == ":" && text.ends_with('.')) text.pop_back();
        if (sign != "." || !text.ends_with(':')) text += sign;
        continue;
      }
      const bool in_line = std::abs(box.min().y() - line_.min().y()) < line_error * height() &&
                           std::abs(box.max().y() - line_.max().y()) < line_error * height();
      const GlyphMatch found = match(glyph, in_line ? "" : "⌀↧⌴⌵X()/");
      // A narrow 1 stands far from its neighbours.
      if (spaced && found.text != "1" && !text.ends_with('1') && !text.ends_with('.')) text += ' ';
      text += found.likeness < least_likeness ? "�" : found.text;
      word.score += found.likeness - least_likeness;
    }
    // Almost any stroke would pass for a 1.
    const bool bare_one =
        text.find_first_not_of("1.:- ") == std::string::npos && std::ranges::count(text, '1') == 1;
    if (word.score <= 0 || (bare_one && !glyphs_[pieces_[0].glyph].filled)) return std::nullopt;
    const double left = pieces_.front().box.min().x();
    word.label = {left * way_ + line_.min().y() * left_of(way_), height(), text, way_,
                  right - left};
    return word;
  }

  const std::vector<Glyph>& glyphs_;
  const BoxIndex& index_;
  const GlyphReader& reader_;
  Vec2 way_;
  std::vector<bool> taken_;
  Box2 line_;
  std::vector<Piece> pieces_;
};

// Text is read from below or from the right.
Vec2 reading_way(const Straight& line) {
  const Vec2 way = direction_of(line);
  return (std::abs(way.x()) < same_way ? way.y() : way.x()) > 0 ? way : Vec2(-way);
}

}  // namespace

Lettering::Lettering(const Ink& ink, const Budget& budget)
    : budget_(budget), lowest_(lowest_letter * ink.size()) {
  const double largest = largest_glyph * ink.size();
  const double reach = std::max(touching * ink.size(), 1.1 * ink.grid());
  std::vector<Glyph> parts;
  for (const Mark* mark : ink.marks()) {
    const Box2 box = rough_bounds(mark->shape);
    const double size = box.sizes().maxCoeff();
    if (size < largest && size > 0 && mark->kind != LineKind::hidden &&
        mark->kind != LineKind::centre)
      parts.push_back({{polyline(mark->shape, glyph_deviation * size)}, box, mark->filled});
  }
  parts = gathered(std::move(parts), reach, budget, [&](const Glyph& a, const Glyph& b) {
    return has_end_on(a.ink[0], b.ink[0], reach);
  });
  const auto is_too_large = [&](const Glyph& glyph) {
    return glyph.box.sizes().maxCoeff() > largest || glyph.ink.size() > most_glyph_marks;
  };
  std::erase_if(parts, is_too_large);
  // The inner outline of a 0, and the stroke across a ⌀, have their middles in the other's box.
  glyphs_ = gathered(std::move(parts), 0, budget, [](const Glyph& a, const Glyph& b) {
    return a.box.contains(b.box) ||
           (a.box.contains(b.box.center()) && b.box.contains(a.box.center()));
  });
  std::erase_if(glyphs_, is_too_large);
  glyphs_.resize(std::min(glyphs_.size(), most_glyphs));
  std::vector<Box2> boxes;
  boxes.reserve(glyphs_.size());
  for (Glyph& glyph : glyphs_) {
    if (glyph.filled) drop_inner_edges(glyph.ink, reach / 100);
    boxes.push_back(glyph.box);
  }
  index_ = BoxIndex(boxes);
}

void Lettering::add_signs(std::vector<Label>& labels) const {
  for (Label& label : labels) {
    if (std::string_view("0123456789.⌀Ø").find(label.text[0]) == std::string_view::npos) continue;
    // A counterbore's diameter has two.
    for (int signs = 0; signs < 2; ++signs) {
      const double height = label.height;
      const Vec2 start(label.direction.dot(label.point), cross(label.direction, label.point));
      GlyphMatch best{.likeness = least_sign_likeness};
      double left = 0;
      for (const Index i : index_.meeting(Box2(label.point), (1 + widest_sign_gap) * height)) {
        const Box2 box = upright_box(glyphs_[i], label.direction).translate(-start);
        if (box.max().x() > overhang * height || box.max().x() < -widest_sign_gap * height ||
            box.min().y() < -overhang * height || box.max().y() > (1 + overhang) * height ||
            box.sizes().y() < least_sign * height)
          continue;
        const GlyphMatch found =
            reader_.read(upright(glyphs_[i].ink, label.direction), glyphs_[i].filled, drawn_signs);
        if (found.likeness <= best.likeness) continue;
        best = found;
        left = box.min().x();
      }
      if (best.text.empty()) break;
      label.text.insert(0, best.text);
      label.point += left * label.direction;
      label.width -= left;
    }
  }
}

std::vector<Label> Lettering::read_words(const std::vector<Terminator>& terminators) const {
  std::vector<Word> words;
  const auto read = [&](const Vec2& way, const std::vector<Index>& seeds) {
    WordReader reader(glyphs_, index_, reader_, way);
    for (const Index seed : seeds) {
      budget_.check();
      if (auto word = reader.read_around(seed, lowest_)) words.push_back(std::move(*word));
    }
  };
  std::vector<Index> all(glyphs_.size());
  std::iota(all.begin(), all.end(), 0);
  read(Vec2::UnitX(), all);
  read(Vec2::UnitY(), all);
  for (const Terminator& terminator : terminators) {
    const Straight& line = terminator.path.front();
    if (direction_of(line).cwiseAbs().minCoeff() < same_way) continue;
    std::vector<Index> near =
        index_.meeting(Box2(line.from).extend(line.to), leader_reach * terminator.length);
    std::erase_if(near, [&](Index i) {
      return distance_to(line, glyphs_[i].box.center()) >
             leader_reach * glyphs_[i].box.sizes().maxCoeff();
    });
    read(reading_way(line), near);
  }
  // A glyph belongs to the word that is read best.
  std::ranges::stable_sort(words, std::greater{}, &Word::score);
  std::vector<bool> used(glyphs_.size());
  std::vector<Label> labels;
  for (Word& word : words) {
    if (std::ranges::any_of(word.members, [&](Index i) { return used[i]; })) continue;
    for (const Index i : word.members) used[i] = true;
    labels.push_back(std::move(word.label));
  }
  return labels;
}

}  // namespace wm::io::detail::figures
