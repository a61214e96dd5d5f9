// Sheets with auxiliary views, details and ribs, from their marks to the part.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cad/curved/parts.hpp"
#include "cad/solid/models.hpp"
#include "wm/cad/projection.hpp"
#include "wm/detail/core/plane_curve.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

class Conventions : public testing::Test {
protected:
  static View view_of(const cad::Solid& part, View pattern) {
    return cad::project_like(part, {.views = {std::move(pattern)}, .tolerance = 1e-6}).views[0];
  }

  static View outside(const cad::Solid& part, const Frame& frame) {
    return view_of(part, {.name = "any", .frame = frame, .hidden_lines = HiddenLines::omitted});
  }

  void place(const View& view, const Eigen::Affine2d& map) {
    for (const Visibility visibility : {Visibility::visible, Visibility::hidden}) {
      for (const PlaneCurve& shape : detail::shapes_of(view.lines, view.curves, visibility)) {
        sheet_.marks.push_back({detail::mapped(shape, map), visibility == Visibility::hidden
                                                                ? io::LineKind::hidden
                                                                : io::LineKind::visible});
      }
    }
    for (const Hatch& hatch : view.hatches) sheet_.hatches.push_back(detail::mapped(hatch, map));
  }

  void place(const View& view, const Vec2& origin) {
    place(view, detail::map_onto(origin, {1, 0}, {0, 1}));
  }

  void write(const std::string& text, const Vec2& point) {
    sheet_.labels.push_back({point, 3, text, {1, 0}, 2.0 * text.size()});
  }

  // Of the first solid.
  double volume() {
    Outcome outcome =
        solve(io::interpret(sheet_, {.angle = io::Angle::third}), {.search = {.limit = 1}});
    const Answer* first = outcome.next();
    reading_ = *outcome.reading();
    return first == nullptr ? 0 : first->part.volume();
  }

  static View polygon(const std::vector<Vec2>& corners, bool closed = true) {
    View view;
    for (std::size_t i = closed ? 0 : 1; i < corners.size(); ++i) {
      view.lines.push_back(
          {corners[(i + corners.size() - 1) % corners.size()], corners[i], Visibility::visible});
    }
    return view;
  }

  [[nodiscard]] const io::Reading& reading() const { return reading_; }

private:
  io::Sheet sheet_{.unit = Unit::millimetre};
  io::Reading reading_;
};

// The plate with a corner cut off along a slope of 3 in 4, and a hole into that face.
class SlopingFace : public Conventions {
protected:
  const Vec3 normal{0.6, 0, 0.8};
  const Vec3 along{0.8, 0, -0.6};
  const Vec3 middle{50, 20, 12.5};
  const cad::Solid part = without(without(plate(), rod(middle, middle + 40 * normal, 40)),
                                  rod(middle - 40 * normal, middle + normal, 3));

  void place_front_and_top() {
    place(outside(part, *standard_frame("front")), Vec2(0, 0));
    place(outside(part, *standard_frame("bottom")), Vec2(0, -20));
  }

  // In third angle, beyond the face.
  [[nodiscard]] static Eigen::Affine2d beside_the_face() {
    return detail::map_onto(100 * Vec2(0.6, 0.8), {0.8, -0.6}, {0.6, 0.8});
  }
};

TEST_F(SlopingFace, AnAuxiliaryViewShowsItsHole) {
  place_front_and_top();
  place(outside(part, {along, Vec3::UnitY()}), beside_the_face());
  EXPECT_NEAR(volume(), part.volume(), 1e-2);
  EXPECT_THAT(reading().notes, Contains(HasSubstr("is projected from")));
  EXPECT_THAT(reading().warnings, testing::IsEmpty());
}

TEST_F(SlopingFace, AnAuxiliaryViewMayShowThatFaceAlone) {
  place_front_and_top();
  const double centre = middle.dot(along);
  View face =
      polygon({{centre - 12.5, 0}, {centre + 12.5, 0}, {centre + 12.5, 40}, {centre - 12.5, 40}});
  face.curves.push_back({Arc{{centre, 20}, 3, 0, full_turn}, Visibility::visible});
  place(face, beside_the_face());
  EXPECT_NEAR(volume(), part.volume(), 1e-2);
  EXPECT_THAT(reading().notes, Contains(HasSubstr("shows only a part")));
}

TEST_F(Conventions, ADetailAddsWhatItsViewLeavesOut) {
  const cad::Solid plain = without(plate(), block({30, -1, 10}, {61, 41, 21}));
  place(outside(plain, *standard_frame("front")), Vec2(0, 0));
  place(outside(plain, *standard_frame("top")), Vec2(0, 40));
  write("B", {34, 14});
  // A relief groove of 1 by 1, in the wall above the step.
  const View detail = polygon({{34, 10}, {29, 10}, {29, 11}, {30, 11}, {30, 14}}, false);
  place(detail, detail::map_onto({0, -100}, {5, 0}, {0, 5}));
  write("DETAIL B (5:1)", {145, -58});
  EXPECT_NEAR(volume(), plain.volume() - 40, 1e-2);
  EXPECT_THAT(reading().notes, Contains("Detail B was drawn into the front view."));
}

TEST_F(Conventions, ARibThatIsCutLengthwiseIsNotHatched) {
  const cad::Solid angle =
      without(block({0, 0, 0}, {60, 40, 40}), block({10, -1, 10}, {61, 41, 41}));
  const cad::Solid rib =
      without(block({10, 17, 10}, {50, 23, 40}), rod({30, 20, 25}, {60, 20, 65}, 60));
  const cad::Solid part = joined(angle, rib);
  View section = view_of(angle, {.name = "front",
                                 .frame = *standard_frame("front"),
                                 .hidden_lines = HiddenLines::omitted,
                                 .cutting_planes = {{.depth = -20}}});
  section.lines.push_back({{50, 10}, {10, 40}, Visibility::visible});
  place(section, Vec2(0, 0));
  place(outside(part, *standard_frame("top")), Vec2(0, 60));
  place(outside(part, *standard_frame("right")), Vec2(80, 0));
  EXPECT_NEAR(volume(), part.volume(), 1e-2);
  ASSERT_FALSE(reading().assumptions.empty());
  EXPECT_THAT(reading().assumptions.back().message, HasSubstr("1 rib lengthwise"));
}

}  // namespace
}  // namespace wm::test
