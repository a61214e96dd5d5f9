// PDF files of several pages.

#include "cli/program.hpp"
#include "io/drawing/pdf_file.hpp"

namespace wm::test {
namespace {

using Pages = CommandTest;

// Three views of a box of 72 by 36 points, and so high.
std::string box_views(int height) {
  const std::string high = std::to_string(height);
  return pdf_stream("1 w 100 60 72 " + high + " re S 100 220 72 36 re S 230 60 36 " + high +
                    " re S");
}

TEST_F(Pages, EachIsAnInputUnlessOneIsNamed) {
  write(
      "boxes.pdf",
      pdf_file({"<< /Type /Catalog /Pages 2 0 R >>",
                "<< /Type /Pages /Count 2 /Kids [3 0 R 4 0 R] /MediaBox [0 0 720 360] >>",
                "<< /Type /Page /Parent 2 0 R /Contents 5 0 R >>",
                "<< /Type /Page /Parent 2 0 R /Contents 6 0 R >>", box_views(54), box_views(108)}));
  const auto volume = [](const nlohmann::json& result) -> double {
    return result.at("solutions").at(0).at("volume");
  };
  const nlohmann::json both =
      nlohmann::json::parse(ok("wm solve boxes.pdf --out out --json")).at("results");
  ASSERT_EQ(both.size(), 2);
  EXPECT_EQ(both.at(1).at("input"), "boxes.pdf, page 2");
  EXPECT_NEAR(volume(both.at(1)) / volume(both.at(0)), 2, 0.01);
  EXPECT_THAT(list("out"), ElementsAre("boxes-page-1", "boxes-page-2"));

  const nlohmann::json second = run("wm solve boxes.pdf --page 2 --out two --json").result();
  EXPECT_EQ(volume(second), volume(both.at(1)));
  EXPECT_THAT(list("two"), ElementsAre("solution-0001.obj"));
  EXPECT_EQ(run("wm solve boxes.pdf --page 3").status, 2);
}

TEST_F(Pages, ADamagedFileIsRefusedOnce) {
  write("damaged.pdf", "%PDF-1.7\nnothing follows");
  const Ran ran = run("wm solve damaged.pdf --json");
  EXPECT_EQ(ran.status, 2);
  EXPECT_EQ(ran.err.find("damaged.pdf"), ran.err.rfind("damaged.pdf"));
}

}  // namespace
}  // namespace wm::test
