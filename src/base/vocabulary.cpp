#include "base/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

struct Meaning {
  std::string_view what;
  std::string_view terms;
};

// Lower-casing knows ASCII only, so terms in other alphabets leave out their first letter.
constexpr std::string_view hidden_terms =
    "*hidden hid hide hdn invisible* dashed verdeckt* unsichtbar* cach* ocult* nascost* verborgen* "
    "skryt* niewidoczn* *虚线 *虛線 *隐藏 *隱藏 *隠れ *かくれ *破線 *숨은 *은선 *евидим *триховая";
constexpr std::string_view centre_terms =
    "center* centre* centro* cen cl ctr axis axes axe mittel* achse* eje ejes eixo* asse assi "
    "hartlijn* *centerline *centreline *中心 *点画线 *点划线 *一点鎖線 *중심 *севая *севые";
constexpr std::string_view phantom_terms = "phantom* divide* *双点 *二点鎖線 *想像";
constexpr std::string_view visible_terms =
    "visible outline* contour* sichtbar* *轮廓 *粗实线 *外形";

// With one of these, a name such as `Centre hole` speaks of the part, not of an axis.
constexpr std::string_view feature_terms =
    "hole holes bore bores pocket* slot slots recess* boss bosses groove* rib ribs web pin pins "
    "plate body cutout* bohrung*";

constexpr std::array<Meaning, 6> annotation_layers{{
    {aside_centre_marks, "*centermark *centremark"},
    {aside_dimensions,
     "dim dims dimension* dimline* leader* bemass* bemaß* maß* masslinie* cote cotes cotation* "
     "cota cotas acotac* quota quote quotatur* defpoints *尺寸 *标注 *標註 *寸法 *치수 *азмер"},
    {aside_frame,
     "border* frame frames title* format tb tblock ttlb rahmen* zeichnungsrahmen schriftfeld* "
     "cartouche* cadre cajet* cartiglio table tables logo template* *图框 *标题 *図枠 *表題 *амка"},
    {aside_construction,
     "construct* constr const konstruktionslinie* aux auxiliar* help* guide* hilfs* projector* "
     "xline* ray rays viewport* vport* mview grid *辅助 *補助 *спомогат"},
    {aside_notes,
     "text* txt note notes anno* symbol* label* balloon* beschriftung* *文字 *符号 *注記 *екст"},
    {aside_pictorial, "iso isometr* pictorial perspective axonometr* *轴测"},
}};

constexpr std::array<Meaning, 4> annotation_blocks{{
    {aside_centre_marks, "*centermark *centremark *center_mark *centre_mark"},
    {aside_frame, "*titleblock *title_block *title-block schriftfeld* cartouche* *图框 *标题栏"},
    {aside_notes, "*sw_note *sw_table *sw_sfsymbol *sw_datum *sw_gtol *sw_weld *sw_balloon"},
    {aside_dimensions, "*sw_dimension"},
}};

constexpr std::array<Meaning, 7> view_terms{{
    {"front", "front frontview frontal vorderansicht alzado *主视 *正视 *正面"},
    {"back", "back backview rear rearview rückansicht *后视 *背面"},
    {"top", "top topview plan draufsicht planta dessus *俯视 *平面図"},
    {"bottom", "bottom bottomview untersicht dessous *仰视 *下面図"},
    {"right", "right rightview rechts droite *右视 *右側面"},
    {"left", "left leftview links gauche *左视 *左側面"},
    {"side", "side sideview seitenansicht lateral perfil *侧视"},
}};

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

bool is_small_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
}

}  // namespace

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char before = ' ';
  for (const char c : name) {
    if (is_capital(c) || is_small_letter(c)) {
      const bool goes_on = is_capital(before) || (is_small_letter(before) && !is_capital(c));
      (goes_on ? words.back() : words.emplace_back()) += lower({&c, 1});
    }
    before = c;
  }
  return words;
}

bool mentions(std::string_view name, std::string_view terms) {
  const std::string whole = lower(name);
  const std::vector<std::string> words = words_of(name);
  while (!terms.empty()) {
    const std::string_view term = terms.substr(0, terms.find(' '));
    terms.remove_prefix(std::min(term.size() + 1, terms.size()));
    const auto is_term = [&](const std::string& word) { return matches(term, word); };
    if (term.starts_with('*') ? whole.find(term.substr(1)) != whole.npos
                              : std::ranges::any_of(words, is_term)) {
      return true;
    }
  }
  return false;
}

std::optional<LineKind> kind_named_by_layer(std::string_view name) {
  if (mentions(name, "unstated")) return LineKind::unstated;
  if (mentions(name, hidden_terms)) return LineKind::hidden;
  if (mentions(name, phantom_terms)) return LineKind::construction;
  const bool feature =
      mentions(name, feature_terms) &&
      !mentions(name, "line lines mark marks *centerline *centreline cl axis axes");
  if (mentions(name, centre_terms) && !feature) return LineKind::centre;
  // AutoCAD Mechanical numbers its layers.
  if (matches("AM_3*", name)) return LineKind::hidden;
  if (matches("AM_7*", name)) return LineKind::centre;
  return std::nullopt;
}

std::optional<LineKind> kind_named_by_linetype(std::string_view name) {
  if (mentions(name, phantom_terms) || mentions(name, "*iso05 *iso09 *iso12")) {
    return LineKind::construction;
  }
  if (mentions(name, centre_terms) ||
      mentions(name, "*dashdot *dash_dot *dotdash chain* strichpunkt* *iso04 *iso08 *iso10") ||
      (mentions(name, "dash*") && mentions(name, "dot*"))) {
    return LineKind::centre;
  }
  if (mentions(name, hidden_terms) || mentions(name, "*dash dot* *strich *iso02 *iso03 *iso07")) {
    return LineKind::hidden;
  }
  return std::nullopt;
}

LineKind kind_of_pattern(std::span<const double> pattern) {
  std::vector<double> dashes;
  bool gaps = false;
  for (const double length : pattern) {
    if (length >= 0) dashes.push_back(length);
    gaps = gaps || length < 0;
  }
  if (!gaps || dashes.empty()) return LineKind::visible;
  const double longest = std::ranges::max(dashes);
  const auto shorts =
      std::ranges::count_if(dashes, [&](double dash) { return dash < 0.7 * longest; });
  if (shorts == 0) return LineKind::hidden;
  // Two dots to a dash mark a neighbouring part, or another position of this one.
  return 2 * static_cast<std::size_t>(shorts) > dashes.size() ? LineKind::construction
                                                              : LineKind::centre;
}

LineKind kind_of_dashes(std::span<const double> dashes) {
  std::vector<double> pattern;
  for (std::size_t i = 0; i < dashes.size() * (1 + dashes.size() % 2); ++i) {
    const double length = dashes[i % dashes.size()];
    if (i % 2 == 0 || length != 0) pattern.push_back(i % 2 == 0 ? length : -length);
  }
  return kind_of_pattern(pattern);
}

std::optional<std::string_view> annotation_named_by_layer(std::string_view name) {
  const bool edges = mentions(name, visible_terms) || mentions(name, hidden_terms);
  for (const auto& [what, terms] : annotation_layers) {
    // Inventor calls every layer `... (ISO)`, after the standard.
    if (what == aside_pictorial && mentions(name, "iso") && words_of(name).size() > 1) continue;
    if (!edges && mentions(name, terms)) return what;
  }
  if (edges) return std::nullopt;
  // FreeCAD and others call the views themselves projections.
  if (mentions(name, "projection proj") && mentions(name, "line lines")) return aside_construction;
  if (matches("AM_5", name)) return aside_dimensions;
  if (matches("AM_BOR", name)) return aside_frame;
  return std::nullopt;
}

std::optional<std::string_view> annotation_named_by_block(std::string_view name) {
  for (const auto& [what, terms] : annotation_blocks) {
    if (mentions(name, terms)) return what;
  }
  return std::nullopt;
}

bool names_hatching(std::string_view name) {
  return mentions(name, "*hatch schraff* hachur* rayado tratteggio *剖面线 *ハッチ *триховка");
}

std::optional<std::string> view_mentioned_in(std::string_view name) {
  std::optional<std::string> view;
  for (const auto& [what, terms] : view_terms) {
    if (!mentions(name, terms)) continue;
    if (what == "side" && (view == "right" || view == "left")) continue;
    if (view) return std::nullopt;
    view = what;
  }
  return view;
}

bool layer_matches(std::span<const std::string> patterns, std::string_view layer) {
  return std::ranges::any_of(patterns, [&](const std::string& pattern) {
    for (std::string_view rest = layer; !rest.empty();) {
      const std::string_view part = rest.substr(0, rest.find('/'));
      if (matches(pattern, part)) return true;
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
    return matches(pattern, layer);
  });
}

}  // namespace wm::io::detail
