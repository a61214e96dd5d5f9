#include "wm/cad/csg.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "turned/csg_rules.hpp"

namespace wm::cad {
namespace {

struct KindName {
  FeatureKind kind;
  std::string_view letter;
  std::string_view name;
};

constexpr std::array<KindName, 10> kind_names{{
    {FeatureKind::through_bore, "A", "through bore"},
    {FeatureKind::blind_bore, "B", "blind bore"},
    {FeatureKind::face_groove, "C", "face groove"},
    {FeatureKind::shoulder_groove, "D", "shoulder groove"},
    {FeatureKind::through_holes, "E", "through holes"},
    {FeatureKind::blind_holes, "F", "blind holes"},
    {FeatureKind::keyway, "G", "keyway"},
    {FeatureKind::cross_hole, "H", "cross hole"},
    {FeatureKind::flat, "I", "flat"},
    {FeatureKind::cavity, "", "cavity"},
}};

const KindName& entry_of(FeatureKind kind) {
  const auto* entry = std::ranges::find(kind_names, kind, &KindName::kind);
  if (entry == kind_names.end()) throw InputError("", "", "there is no such kind of feature");
  return *entry;
}

class TreeChecker {
public:
  explicit TreeChecker(const std::string& file) : file_(file) {}

  void check(const Placement& placement, const std::string& place) const {
    const Vec3 error(placement.x.norm() - 1, placement.y.norm() - 1, placement.x.dot(placement.y));
    if (!(placement.origin.norm() <= largest)) fail(place, "a number is not finite, or too large");
    if (!(error.norm() <= 1e-4)) fail(place, "x and y must be unit vectors at right angles");
  }

  void check(const Revolution& revolution, const std::string& place) const {
    check(revolution.placement, place + ".placement");
    check(revolution.profile, place + ".profile");
    for (std::size_t i = 0; i < revolution.profile.size(); ++i) {
      if (std::min(revolution.profile[i].point.y(),
                   turned::middle_after(revolution.profile, i).y()) >= 0)
        continue;
      fail(place + ".profile[" + std::to_string(i) + "]", "the profile crosses its axis");
    }
  }

  void check(const Extrusion& extrusion, const std::string& place) const {
    check(extrusion.placement, place + ".placement");
    check(extrusion.outline, place + ".outline");
    if (!(extrusion.length > 0 && extrusion.length <= largest))
      fail(place + ".length", "it must be a positive number");
  }

  [[noreturn]] void fail(const std::string& place, const std::string& reason) const {
    throw InputError(file_, place, reason);
  }

private:
  static constexpr double largest = 1e15;

  void check(const Contour& contour, const std::string& place) const {
    const bool has_arc =
        std::ranges::any_of(contour, [](const ContourVertex& v) { return v.bulge != 0; });
    if (contour.size() < (has_arc ? 2U : 3U))
      fail(place, "it has too few vertices to enclose anything");
    for (std::size_t i = 0; i < contour.size(); ++i) {
      const std::string vertex = place + "[" + std::to_string(i) + "]";
      if (!(contour[i].point.norm() + std::abs(contour[i].bulge) <= largest))
        fail(vertex, "a number is not finite, or too large");
      if (contour[i].point == contour[(i + 1) % contour.size()].point)
        fail(vertex, "the next vertex is the same point");
    }
  }

  const std::string& file_;
};

}  // namespace

std::string_view name_of(FeatureKind kind) {
  return entry_of(kind).name;
}

std::string_view letter_of(FeatureKind kind) {
  return entry_of(kind).letter;
}

std::string describe(const Feature& feature) {
  std::string text(name_of(feature.kind));
  if (const std::string_view letter = letter_of(feature.kind); !letter.empty())
    text.append(" (").append(letter).append(")");
  const char* separator = ": ";
  for (const auto& [name, value] : feature.dimensions) {
    text.append(std::exchange(separator, ", "))
        .append(name)
        .append(" ")
        .append(io::detail::rounded(value, 5));
  }
  return text;
}

namespace turned {

std::optional<FeatureKind> kind_named(std::string_view name) {
  const auto* entry = std::ranges::find(kind_names, name, &KindName::name);
  return entry == kind_names.end() ? std::nullopt : std::optional(entry->kind);
}

Vec2 middle_after(const Contour& contour, std::size_t i) {
  const Vec2 chord = contour[(i + 1) % contour.size()].point - contour[i].point;
  return contour[i].point + chord / 2 + contour[i].bulge / 2 * Vec2(chord.y(), -chord.x());
}

void validate_tree(const CsgTree& tree, const std::string& file) {
  const TreeChecker checker(file);
  checker.check(tree.placement, "placement");
  checker.check(tree.body, "body");
  for (std::size_t i = 0; i < tree.features.size(); ++i) {
    const std::string place = "features[" + std::to_string(i) + "]";
    const Feature& feature = tree.features[i];
    for (const Dimension& dimension : feature.dimensions) {
      if (!std::isfinite(dimension.value))
        checker.fail(place + ".dimensions", "a number is not finite");
    }
    for (std::size_t j = 0; j < feature.tools.size(); ++j) {
      std::visit(
          [&](const auto& tool) {
            checker.check(tool, place + ".tools[" + std::to_string(j) + "]");
          },
          feature.tools[j]);
    }
  }
}

}  // namespace turned
}  // namespace wm::cad
