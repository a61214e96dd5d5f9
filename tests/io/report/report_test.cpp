#include "wm/io/report.hpp"

#include <gmock/gmock.h>

#include "io/report/sample.hpp"
#include "support/shapes.hpp"
#include "wm/projection.hpp"

namespace wm::io {
namespace {

using testing::HasSubstr;
using testing::Not;

// The data alone, so that a failure does not print the whole page.
std::string data_of(const Report& report) {
  const std::string page = format_report(report);
  const std::size_t start = page.find("application/json");
  return page.substr(start, page.find("</script>", start) - start);
}

std::vector<std::size_t> layer_counts(const Report::Stage& stage) {
  std::vector<std::size_t> counts;
  counts.reserve(stage.layers.size());
  for (const Report::Layer& layer : stage.layers) counts.push_back(layer.count);
  return counts;
}

TEST(Report, TheStagesOfTheTwoWedgesHaveMidhasFigures) {
  const Report report = test::report_of(test::two_wedges());
  ASSERT_EQ(report.stages.size(), 4);
  EXPECT_EQ(layer_counts(report.stages[0])[0] + layer_counts(report.stages[0])[1], 12);
  EXPECT_EQ(layer_counts(report.stages[1])[2], 3);
  EXPECT_THAT(layer_counts(report.stages[2]), testing::ElementsAre(23, 2, 0));
  ASSERT_THAT(layer_counts(report.stages[3]), testing::ElementsAre(6));
  for (const Figure& block : report.stages[3].layers[0].figures) {
    EXPECT_NEAR(make_solid(block.mesh).volume(), 1, 1e-12);
    EXPECT_EQ(block.lines.size(), 9);
  }
}

TEST(Report, DifferencesAccountForTheVolumes) {
  test::Dice dice(2);
  const auto volume = [](const Figure& figure) {
    return figure.mesh.triangles.empty() ? 0 : make_solid(figure.mesh).volume();
  };
  int compared = 0;
  for (int round = 0; round < 10; ++round) {
    const Solid part = make_solid(test::random_grid_part(dice, {2, 2, 2}, true));
    const Report report = test::report_of(test::unlabelled(project(part)));
    const Report::Solution& first = report.solutions.at(0);
    for (const Report::Solution& other : std::span(report.solutions).subspan(1)) {
      EXPECT_GT(volume(other.extra) + volume(other.missing), 0);
      EXPECT_NEAR(first.volume + volume(other.extra) - volume(other.missing), other.volume, 1e-9);
      EXPECT_GE(volume(first.extra) + 1e-9, volume(other.missing));
      EXPECT_GE(volume(first.missing) + 1e-9, volume(other.extra));
      ++compared;
    }
  }
  EXPECT_GT(compared, 3);
}

TEST(Report, ClaimsNoMoreThanIsKnown) {
  struct Case {
    std::size_t listed;
    Report report;
    std::string headline;
    std::string detail;
  };
  const std::vector<Case> cases{
      {0,
       {.status = Status::complete},
       "No solid fits this drawing",
       "Every possibility was ruled out."},
      {0, {.status = Status::deadline}, "No solid was found", "there may still be one"},
      {0, {.count = "0", .scope = "connected solids"}, "No solid was found", "only connected"},
      {1, {.status = Status::complete}, "Exactly one solid fits", "There is no other."},
      {1, {.status = Status::complete, .scope = "cones"}, "One solid fits", "covers only cones."},
      {1, {.status = Status::limit}, "At least one solid fits", "there may be more"},
      {2,
       {.count = "2", .order = "best first"},
       "2 solids fit",
       "All of them are shown below, best"},
      {2, {.count = "36539"}, "36,539 solids fit", "The first 2 are shown"},
      {2,
       {.count = "2", .count_is_exact = false, .status = Status::cancelled},
       "At least 2 solids",
       "The first 2 are shown below. The search was interrupted"},
      {1, {.count = "4199000000000000000"}, "About 4.19 × 10¹⁸", "4,199,000,000,000,000,000."},
      {0,
       {.machining = {.stock = {test::box_mesh({0, 0, 0}, {1, 1, 1})}, .unreachable_volume = 1}},
       "From stock in 0 steps",
       "out of reach, and stays"},
      {1,
       {.status = Status::complete, .omits_lines = true},
       "Only part of this drawing",
       "left out"},
      {201, {.status = Status::complete}, "201 solids fit", "The first 200 are shown"},
  };
  for (Case item : cases) {
    item.report.solutions.resize(item.listed);
    const std::string data = data_of(item.report);
    EXPECT_THAT(data, HasSubstr("\"headline\": \"" + item.headline));
    EXPECT_THAT(data, HasSubstr(item.detail));
  }
}

TEST(Report, AFullGalleryIsNotCalledComplete) {
  Reconstruction solids = reconstruct(test::two_wedges());
  ASSERT_NE(solids.next(), nullptr);
  Report report{.status = Status::complete};
  add_solutions(report, solids.stages(), std::vector(300, solids.assignment()));
  EXPECT_EQ(report.solutions.size(), 200);
  EXPECT_EQ(report.status, Status::limit);
  EXPECT_EQ(report.count, "300");
  EXPECT_TRUE(report.count_is_exact);
}

TEST(Report, WhatIsTooLargeToDrawIsLeftOutAndCounted) {
  const Figure dots{.points = std::vector<Vec3>(100'001, Vec3::Zero())};
  const std::string data =
      data_of({.stages = {{"", "", {{"dots", 100'001, Report::Layer::Role::context, {dots}}}}}});
  EXPECT_THAT(data, HasSubstr(R"("count": 100001, "role": "context", "figures": null)"));
  EXPECT_LT(data.size(), 1000);
}

TEST(Report, NamesCannotEndTheDataOrPassForAPlaceholder) {
  const std::string name = "</script><!--{{three}}\xFF";
  const std::string data = data_of({.title = name, .sheet_svg = name, .notes = {name}});
  EXPECT_THAT(data, Not(HasSubstr("<")));
  EXPECT_THAT(data, HasSubstr("{{three}}"));
  EXPECT_THAT(data, HasSubstr("\"machining\": null"));
}

TEST(Report, CarriesTheLicenceOfThreeJs) {
  EXPECT_NE(format_report({}).find("Permission is hereby granted"), std::string::npos);
}

}  // namespace
}  // namespace wm::io
