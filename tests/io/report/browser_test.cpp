// The page in headless Chromium, which visitor.js drives.

#include <gmock/gmock.h>
#include <unistd.h>

#include <cstdlib>

#include "io/report/sample.hpp"
#include "support/fixtures.hpp"
#include "support/shapes.hpp"
#include "wm/io/file.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::io {
namespace {

Report report_with_every_section(const std::string& name) {
  Drawing drawing = test::two_wedges();
  drawing.unit = Unit::millimetre;
  Report report = test::report_of(drawing);
  report.title = name;
  report.sheet_svg = picture_of(drawing);
  report.notes = {name};
  report.block_shares = {0, 1, 1, 0.5, 0.5, 0.1, 0};
  report.faults = {{.message = name}};
  const Figure left{test::box_mesh({-1, 0, 0}, {0, 2, 2})};
  const Figure right{test::box_mesh({2, 0, 0}, {3, 2, 2})};
  report.features = {{name, name, left}, {"flat", "", right}};
  report.machining = {.part = {test::box_mesh({0, 0, 0}, {2, 2, 2})},
                      .stock = {test::box_mesh({-1, 0, 0}, {3, 2, 2})},
                      .stock_volume = 16,
                      .steps = {{-Vec3::UnitX(), 1, 4, left}, {Vec3::UnitZ(), 2, 4, right}}};
  return report;
}

std::string seen_in_chromium(const Report& report) {
  const test::ScratchFolder folder;
  const auto page = folder.write(
      "page.html", format_report(report) + "<script>" + read_file(WM_VISITOR) + "</script>");
  const std::string command =
      "cd '" + folder.path().string() + "' && timeout 300 chromium --headless --disable-gpu " +
      "--enable-unsafe-swiftshader --disable-quic --no-first-run --disable-background-networking " +
      "--disable-component-update --disable-sync --user-data-dir=profile --window-size=900,500 " +
      (geteuid() == 0 ? "--no-sandbox " : "") +  // As root it will not start otherwise.
      "--virtual-time-budget=30000 --dump-dom 'file://" + page.string() + "' >seen 2>log";
  EXPECT_EQ(std::system(command.c_str()), 0) << read_file(folder.path() / "log");
  return read_file(folder.path() / "seen").substr(0, 4000);
}

TEST(Browser, AReaderCanUseEverySection) {
  if (std::system("command -v chromium >/dev/null") != 0) GTEST_SKIP() << "chromium is not on PATH";
  const std::string seen = seen_in_chromium(report_with_every_section("</script><i>é</i>"));
  EXPECT_THAT(seen, testing::HasSubstr(R"(
title: &lt;/script&gt;&lt;i&gt;é&lt;/i&gt;
headline: 2 solids fit this drawing
sections: #drawing,#solids,#method,#features,#machining
elements from names: 0
faults: &lt;/script&gt;&lt;i&gt;é&lt;/i&gt;
sheet: true
thumbnails: true,true
chooses: true
facts: 4&nbsp;mm³|19.6569&nbsp;mm²|9|one piece
compares: true
turns: true
zooms: true
sees through: true
6 Shares: true, material in every solution: 2
5 Search: true, blocks of material: 4
4 Blocks: true, virtual blocks: 6
3 Faces: true, virtual faces: 23
2 Wireframe: true, certain edges: 0
1 Skeleton: true, certain vertices: 0
hides a layer: true
features: true
steps: true
step facts: above|2&nbsp;mm|4&nbsp;mm³|8&nbsp;mm³
plays to: After the last step
requests: 0
)"));
}

}  // namespace
}  // namespace wm::io
