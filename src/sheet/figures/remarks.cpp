#include "sheet/figures/remarks.hpp"

#include <algorithm>
#include <set>

#include "sheet/figures/labels.hpp"

namespace wm::io::detail::figures {
namespace {

// In heights of its text: how far a scale may stand from the caption of its view, and a value from
// the heading of its field.
constexpr double caption_reach = 2;
// A title block has a few of each; more are not compared with every label.
constexpr std::size_t most_remarks = 50;
constexpr double largest_scale = 1000;

constexpr std::string_view caption_words = "detail section view schnitt einzelheit ansicht coupe";
constexpr std::string_view thickness_words =
    "thickness thick thk thck dicke dick blechdicke stärke blechstärke materialstärke épaisseur "
    "Épaisseur epaisseur ép spessore espesor espessura dikte tloušťka толщина 厚 厚度 板厚";
// These have a thickness of their own.
constexpr std::string_view coat_words =
    "layer coat coating plating paint film anodize anodise anodized anodizing wall tooth µm μm um "
    "microns";

bool has_word(const std::vector<Token>& tokens, std::string_view terms) {
  return std::ranges::any_of(tokens, [&](const Token& token) {
    return token.sign == Sign::word && is_among(token.text, terms);
  });
}

// `DETAIL B`, `A-A` or a letter alone.
bool is_caption(const std::vector<Token>& tokens) {
  const auto is_letter = [&](std::size_t i) {
    return i < tokens.size() && tokens[i].sign == Sign::word && tokens[i].text.size() == 1;
  };
  return has_word(tokens, caption_words) ||
         (is_letter(0) && (tokens.size() == 1 || tokens[1].sign == Sign::open ||
                           (tokens[1].sign == Sign::minus && is_letter(2))));
}

std::optional<double> scale_in(const std::vector<Token>& tokens) {
  for (std::size_t i = 0; i + 2 < tokens.size(); ++i) {
    if (tokens[i].sign != Sign::number || tokens[i + 1].sign != Sign::colon ||
        tokens[i + 2].sign != Sign::number)
      continue;
    const double paper = tokens[i].number.value;
    const double part = tokens[i + 2].number.value;
    // A time of day has neither a 1 nor two small numbers, or else has a leading zero.
    const bool plain = paper == 1 || part == 1 || (paper < 10 && part < 10);
    if (plain && std::min(paper, part) >= 1 && std::max(paper, part) <= largest_scale &&
        !tokens[i].text.starts_with('0') && !tokens[i + 2].text.starts_with('0'))
      return paper / part;
  }
  return std::nullopt;
}

std::optional<StatedThickness> number_at(const std::vector<Token>& tokens, std::size_t i) {
  if (i >= tokens.size() || tokens[i].sign != Sign::number) return std::nullopt;
  StatedThickness found{tokens[i].number.value};
  if (i + 2 < tokens.size() && tokens[i + 1].sign == Sign::slash &&
      tokens[i + 2].number.value > 0) {
    found.value /= tokens[i + 2].number.value;
    found.unit = Unit::inch;
  } else if (i + 1 < tokens.size()) {
    if (is_among(tokens[i + 1].text, "ga gauge swg")) return std::nullopt;
    found.unit = tokens[i + 1].text == "in" ? Unit::inch : unit_named_by(tokens[i + 1]);
  }
  return found.value > 0 ? std::optional(found) : std::nullopt;
}

// `THICKNESS: 3 mm`, `3mm THICK`, `1/8" THK`, `t=3`, `t3`.
std::optional<StatedThickness> thickness_in(const std::vector<Token>& tokens) {
  if (has_word(tokens, coat_words)) return std::nullopt;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].sign != Sign::word) continue;
    const bool linked = i + 1 < tokens.size() &&
                        (tokens[i + 1].sign == Sign::colon || tokens[i + 1].sign == Sign::equals ||
                         is_among(tokens[i + 1].text, "is of"));
    auto after = number_at(tokens, i + (linked ? 2 : 1));
    const bool alone = i == 0 && after && tokens.size() == (after->unit == Unit::unknown ? 2U : 3U);
    if (after && is_among(tokens[i].text, "t δ") &&
        (tokens[i + 1].sign == Sign::equals ||
         (alone && !tokens[1].spaced && tokens[1].number.step < 1)))
      return after;
    if (!is_among(tokens[i].text, thickness_words)) continue;
    std::size_t before = i;
    if (before > 0 &&
        (unit_named_by(tokens[before - 1]) != Unit::unknown || tokens[before - 1].text == "in"))
      --before;
    if (before > 2 && tokens[before - 2].sign == Sign::slash) before -= 2;
    auto earlier = before > 0 ? number_at(tokens, before - 1) : std::nullopt;
    // `3 THICK 6061` has its number first, and `1. THICKNESS 3` last.
    const bool follows = is_among(tokens[i].text, "thick thk dick") && !linked;
    if (earlier && follows) return earlier;
    if (after) return after;
  }
  return std::nullopt;
}

// The value of a field of the title block stands beside or below its heading.
std::optional<StatedThickness> thickness_beside(const Label& heading,
                                                const std::vector<Label>& labels) {
  std::optional<StatedThickness> found;
  double nearest = caption_reach;
  for (const Label& label : labels) {
    const Vec2 offset = in_frame_of(heading, label.point);
    const double gap = gap_between(heading, label) / std::max(heading.height, label.height);
    if (&label == &heading || gap >= nearest || offset.x() < -heading.height ||
        offset.y() > heading.height / 2)
      continue;
    const std::vector<Token> tokens = tokens_of(label.text);
    const auto number = number_at(tokens, 0);
    if (!number || tokens.size() > (number->unit == Unit::unknown ? 1U : 4U)) continue;
    found = number;
    nearest = gap;
  }
  return found;
}

}  // namespace

Remarks read_remarks(const std::vector<Label>& labels) {
  Remarks remarks;
  std::set<Unit> units;
  std::vector<const Label*> captions;
  std::size_t headings = 0;
  for (const Label& label : labels) {
    const std::vector<Token> tokens = tokens_of(label.text);
    if (is_caption(tokens)) captions.push_back(&label);
    if (const auto scale = scale_in(tokens); scale && remarks.scales.size() < most_remarks)
      remarks.scales.push_back({*scale, label, is_caption(tokens)});
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      // A unit after a number holds for that number alone.
      const bool own = i > 0 && tokens[i - 1].sign == Sign::number && !scale_in(tokens);
      if (!own && label.text.find('"') == std::string::npos) units.insert(unit_named_by(tokens[i]));
    }
    auto thickness = thickness_in(tokens);
    if (!thickness && tokens.size() <= 3 && has_word(tokens, thickness_words) &&
        !has_word(tokens, coat_words) && ++headings <= most_remarks)
      thickness = thickness_beside(label, labels);
    if (thickness) remarks.thicknesses.push_back({thickness->value, thickness->unit, label});
  }
  for (StatedScale& stated : remarks.scales) {
    stated.of_a_view = stated.of_a_view || std::ranges::any_of(captions, [&](const Label* caption) {
                         const Vec2 offset = in_frame_of(stated.label, middle_of(*caption));
                         return offset.y() > 0 && offset.x() > 0 &&
                                offset.x() < stated.label.width &&
                                offset.y() < (1 + caption_reach) * stated.label.height;
                       });
  }
  units.erase(Unit::unknown);
  if (units.size() == 1) remarks.unit = *units.begin();
  return remarks;
}

}  // namespace wm::io::detail::figures
