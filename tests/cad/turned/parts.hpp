#pragma once
// Turned parts to test with, and their drawings.

#include <string>
#include <vector>

#include "wm/cad/turned.hpp"

namespace wm::test {

/// Length 120; diameters 24, 34 from x = 35 to 80, and 26 from x = 90; chamfered at both ends.
cad::CsgTree shaft(std::vector<cad::Feature> features = {});

/// A disc of diameter 100 and thickness 14, with a hub of diameter 40 up to x = 40.
cad::CsgTree flange(std::vector<cad::Feature> features = {});

/// The profile of a cylinder.
cad::Contour cylinder(double from, double to, double radius);

cad::Feature coaxial(cad::FeatureKind kind, cad::Contour profile);

/// Angles are in degrees, from the top of the front view towards its viewer.
cad::Feature pitch_holes(cad::FeatureKind kind, int count, double pitch_radius,
                         const cad::Contour& profile, double angle = 0);
cad::Feature keyway(double from, double to, double width, double floor, double angle = 0);
cad::Feature cross_hole(double x, double diameter, double angle = 0, double floor = -60,
                        double tip = 0);
cad::Feature flat(double from, double to, double floor, double angle = 0);

/// The named views, with hidden lines and a centre line along the axis.
Drawing drawing_of(const cad::CsgTree& tree, const std::vector<std::string>& views = {"front"});

/// A visible or hidden chain of lines and arcs, and its mirror image in the u axis.
void draw_mirrored(View& view, const cad::Contour& chain,
                   Visibility visibility = Visibility::visible);

/// Draws and hatches a closed contour above the axis, or for `sign` -1 its image below.
void draw_cut(View& view, const cad::Contour& contour, double sign);

/// An empty front view with a centre line along u.
View front_with_axis(double length);

/// The view after a rigid motion of the sheet.
View moved(View view, double degrees, const Vec2& shift);

/// The letters of a tree's features, in alphabetical order.
std::string letters_of(const cad::CsgTree& tree);

/// A dimension of the first feature of this kind; not a number if there is none.
double dimension_of(const cad::CsgTree& tree, cad::FeatureKind kind, const std::string& name);

/// Expects one solution, nothing left out, and the features, volume and area of `source`.
void expect_reads_as(const Drawing& drawing, const cad::CsgTree& source);

}  // namespace wm::test
