#include "sheet/figures/lettering.hpp"

#include <map>

#include "plate_page.hpp"

namespace wm::test {
namespace {

using io::detail::figures::Polylines;

// From one angle to another, in degrees.
std::vector<Vec2> bow(const Vec2& centre, const Vec2& radii, double from, double to) {
  constexpr int chords = 16;
  std::vector<Vec2> points;
  for (int i = 0; i <= chords; ++i) {
    const double angle = (from + (to - from) * i / chords) * full_turn / 360;
    points.emplace_back(centre + radii.cwiseProduct(Vec2(std::cos(angle), std::sin(angle))));
  }
  return points;
}

// A font of ellipses and lines, 10 high, that shares no point with the reader's models.
Polylines strokes_of(char letter) {
  const std::map<char, Polylines> font{
      {'0', {bow({3, 5}, {3, 5}, 0, 360)}},
      {'1', {{{1.5, 7.5}, {4, 10}, {4, 0}}}},
      {'2',
       {bow({3, 7.4}, {2.8, 2.6}, 170, -30),
        {bow({3, 7.4}, {2.8, 2.6}, 170, -30).back(), {0, 0}, {6, 0}}}},
      {'3', {bow({2.8, 7.7}, {2.7, 2.3}, 160, -90), bow({2.8, 2.7}, {3.2, 2.7}, 90, -160)}},
      {'4', {{{4.6, 0}, {4.6, 10}, {0, 3}, {6.4, 3}}}},
      {'5',
       {{{5.5, 10}, {1, 10}, bow({3, 3.2}, {3, 3.2}, 140, -150).front()},
        bow({3, 3.2}, {3, 3.2}, 140, -150)}},
      {'6', {bow({3, 3}, {3, 3}, 0, 360), bow({4, 3}, {4, 7}, 180, 70)}},
      {'7', {{{0, 10}, {6, 10}, {2, 0}}}},
      {'8', {bow({3, 7.7}, {2.6, 2.3}, -90, 270), bow({3, 2.7}, {3, 2.7}, 90, 450)}},
      {'9', {bow({3, 7}, {3, 3}, 0, 360), bow({2, 7}, {4, 7}, 0, -110)}},
      {'.', {bow({3, 0.4}, {0.4, 0.4}, 0, 360)}}};
  return font.at(letter);
}

void write(PrintedPage& page, const Vec2& point, const std::string& text,
           const Vec2& way = Vec2::UnitX(), double slant = 0) {
  double advance = 0;
  for (const char letter : text) {
    for (std::vector<Vec2> stroke : strokes_of(letter)) {
      for (Vec2& at : stroke)
        at = point +
             0.35 * ((advance + at.x() + slant * at.y()) * way + at.y() * Vec2(-way.y(), way.x()));
      page.thin_lines(stroke);
    }
    advance += 8;
  }
}

std::vector<std::string> words_on(const PrintedPage& page) {
  using namespace io::detail::figures;
  const Ink ink(page.sheet);
  const Budget budget;
  std::vector<std::string> words;
  for (const io::Label& label : Lettering(ink, budget).read_words(find_terminators(ink, budget)))
    words.push_back(label.text);
  return words;
}

TEST(Lettering, DigitsLevelUprightItalicAndAlongALeader) {
  PrintedPage page;
  write(page, {20, 20}, "1234567890");
  write(page, {100, 20}, "96.38", Vec2::UnitY());
  write(page, {20, 60}, "5082", Vec2::UnitX(), 0.27);
  const Vec2 way = Vec2(3, -2).normalized();
  page.arrow({150, 100}, Vec2(150, 100) + 40 * way);
  write(page, {152, 100}, "47", way);
  EXPECT_THAT(words_on(page), testing::UnorderedElementsAre("1234567890", "96.38", "5082", "47"));
}

TEST(Lettering, FilledOutlines) {
  PrintedPage page;
  page.thin_lines({{20, 23.5},
                   {22.3, 23.5},
                   {22.3, 23.1},
                   {21, 20},
                   {20.55, 20},
                   {21.8, 23.1},
                   {20, 23.1},
                   {20, 23.5}});
  page.thin_lines(bow({24, 21.75}, {1.15, 1.75}, 0, 360));
  page.thin_lines(bow({24, 21.75}, {0.7, 1.35}, 0, 360));
  for (io::Mark& mark : page.sheet.marks) mark.filled = true;
  EXPECT_THAT(words_on(page), testing::ElementsAre("70"));
}

TEST(Lettering, HolesAndStrokesAreNoDigits) {
  PrintedPage page;
  page.circle({50, 50}, 2);
  page.edges({{80, 50}, {80, 54}});
  EXPECT_THAT(words_on(page), testing::IsEmpty());
}

TEST(Lettering, StrokedFiguresGiveTheScale) {
  PlatePage page(2);
  page.hole(23, 20, 8);
  page.length(0, 23, 1, "");
  page.length(0, 60, 2, "");
  write(page, {70, 62}, "23");
  write(page, {105, 53}, "60");
  const io::Reading reading = page.reading();
  EXPECT_EQ(reading.scale, 2);
  EXPECT_THAT(reading.warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace wm::test
