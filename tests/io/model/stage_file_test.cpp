#include "wm/io/stage_file.hpp"

#include <gmock/gmock.h>

#include "support/fixtures.hpp"
#include "support/shapes.hpp"
#include "wm/io/file.hpp"
#include "wm/io/model_file.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm::io {
namespace {

constexpr std::array stage_names{"0-drawing.json", "1-skeleton.json", "2-wireframe.json",
                                 "3-faces.json",   "4-blocks.json",   "5-problem.json"};

std::vector<std::string> all_formatted(const Stages& stages) {
  return {format_stage(stages.drawing),   format_stage(stages.skeleton),
          format_stage(stages.wireframe), format_stage(stages.faces),
          format_stage(stages.blocks),    format_stage(stages.problem)};
}

std::vector<std::string> solids_of(Stages stages) {
  std::vector<std::string> solids;
  for (const Solid& solid : reconstruct(std::move(stages))) {
    solids.push_back(format_solid(solid, ModelFormat::json));
  }
  return solids;
}

// The released files of the two wedges, in a folder where they can be edited.
class EditedStage : public testing::Test {
protected:
  EditedStage() { std::filesystem::copy(test::fixture("formats/stages"), folder_.path()); }

  [[nodiscard]] std::filesystem::path edited(const char* name, std::string_view before,
                                             std::string_view after) const {
    std::string text = read_file(folder_.path() / name);
    return folder_.write("edited.json", text.replace(text.find(before), before.size(), after));
  }

  test::ScratchFolder folder_;
};

TEST(StageFile, CostsAndSectionsNeedVersion2) {
  auto problem =
      std::get<DecisionProblem>(read_stage(test::fixture("formats/stages/5-problem.json")));
  EXPECT_THAT(format_stage(problem), testing::HasSubstr(R"("version": 1)"));
  problem.faces[FaceId{0}].cut = true;
  problem.waivers = {2, 0.5};
  problem.pieces[0].blank = true;
  problem.pieces[0].waiver = WaiverId{1};
  problem.fillings = {{BlockId{1}, false, WaiverId{0}}};
  problem.twins = {{BlockId{1}, BlockId{2}}};
  problem.worths.assign(problem.block_count(), 0.5);
  const std::string text = format_stage(problem);
  EXPECT_THAT(text, testing::HasSubstr(R"("version": 2)"));
  const auto again = std::get<DecisionProblem>(parse_stage(text, "a.json"));
  EXPECT_TRUE(again.faces[FaceId{0}].cut);
  EXPECT_EQ(again.waivers, problem.waivers);
  EXPECT_FALSE(again.pieces[1].waiver.valid());
  EXPECT_TRUE(again.pieces[0].blank);
  EXPECT_EQ(again.pieces[0].waiver, WaiverId{1});
  EXPECT_FALSE(again.fillings.at(0).solid);
  EXPECT_EQ(again.fillings.at(0).waiver, WaiverId{0});
  EXPECT_EQ(again.twins, problem.twins);
  EXPECT_EQ(again.worths[BlockId{1}], 0.5);
}

TEST(StageFile, GoingOnFromAnyStageChangesNothing) {
  test::Dice dice(11);
  for (int round = 0; round < 4; ++round) {
    Drawing drawing = project(make_solid(test::random_grid_part(dice, {2, 2, 2}, true)));
    drawing.unit = Unit::millimetre;
    drawing.views[0].name = "a \"view\"\n\\";
    const Stages stages = build_stages(drawing);
    const test::ScratchFolder folder;
    EXPECT_EQ(write_stages(stages, folder.path() / "new").size(), 12);
    for (const char* name : stage_names) {
      const Stages resumed = resume_stages(folder.path() / "new" / name);
      EXPECT_EQ(all_formatted(resumed), all_formatted(stages)) << name;
      EXPECT_EQ(resumed.skeleton.preimages, stages.skeleton.preimages) << name;
      EXPECT_EQ(solids_of(resumed), solids_of(stages)) << name;
    }
  }
}

TEST(StageFile, AWireframeWithoutViewsGoesOnToo) {
  const Solid cube = test::cubes({{0, 0, 0}});
  std::vector<Segment> edges;
  for (const auto& edge : cube.edges)
    edges.push_back({cube.vertices[edge.from], cube.vertices[edge.to]});
  const test::ScratchFolder folder;
  write_stages(build_stages(make_wireframe(edges)), folder.path());
  EXPECT_EQ(solids_of(resume_stages(folder.path() / "2-wireframe.json")).size(), 1);
  EXPECT_THROW((void)resume_stages(folder.path() / "0-drawing.json"), InputError);
}

TEST(StageFile, ReleasedSamplesStillRead) {
  for (const std::string name : stage_names) {
    const auto path = test::fixture("formats/stages/" + name);
    EXPECT_TRUE(is_stage_file(path));
    const Stages stages = resume_stages(path);
    EXPECT_EQ(stages.skeleton.vertices.size(), 12);
    EXPECT_EQ(stages.wireframe.vertices.size(), 15);
    EXPECT_EQ(stages.faces.faces.size(), 23);
    EXPECT_EQ(solids_of(stages).size(), 2) << name;
  }
  EXPECT_FALSE(is_stage_file(test::fixture("formats/solid.json")));
  EXPECT_FALSE(is_stage_file(test::fixture("formats/no-such-file.json")));
}

TEST(StageFile, TheObjOfTheBlocksHoldsEachAsAClosedObject) {
  const test::ScratchFolder folder;
  write_stages(build_stages(test::two_wedges()), folder.path());
  const Mesh blocks = read_mesh(folder.path() / "4-blocks.obj");
  double volume = 0;
  for (const auto& [a, b, c] : blocks.triangles) {
    volume += blocks.vertices[a].cross(blocks.vertices[b]).dot(blocks.vertices[c]) / 6;
  }
  EXPECT_NEAR(volume, 6, 1e-12);
  EXPECT_THAT(read_file(folder.path() / "4-blocks.obj"), testing::HasSubstr("o block_6\n"));
  EXPECT_THAT(read_file(folder.path() / "3-faces.obj"), testing::HasSubstr("o cutting_edges\n"));
  EXPECT_THAT(read_file(folder.path() / "1-skeleton.obj"), testing::EndsWith("p 12\n"));
}

TEST_F(EditedStage, DeletingACandidateLosesTheSolidThatNeedsIt) {
  auto skeleton = std::get<VertexSkeleton>(read_stage(folder_.path() / "1-skeleton.json"));
  ASSERT_EQ(skeleton.vertices.front().point, Vec3::Zero());
  skeleton.vertices.erase(skeleton.vertices.begin());
  EXPECT_EQ(solids_of(resume_stages(folder_.write("a.json", format_stage(skeleton)))).size(), 1);

  auto wireframe = std::get<PseudoWireframe>(read_stage(folder_.path() / "2-wireframe.json"));
  wireframe.edges.erase(wireframe.edges.begin());
  EXPECT_EQ(solids_of(resume_stages(folder_.write("b.json", format_stage(wireframe)))).size(), 1);

  auto faces = std::get<VirtualFaces>(read_stage(folder_.path() / "3-faces.json"));
  faces.faces.erase(faces.faces.begin());
  EXPECT_LT(solids_of(resume_stages(folder_.write("c.json", format_stage(faces)))).size(), 2);
}

TEST_F(EditedStage, AnEditedRuleIsObeyed) {
  const auto path = edited("5-problem.json", R"("rule": "free")", R"("rule": "must-vanish")");
  EXPECT_EQ(solids_of(resume_stages(path)).size(), 1);
}

TEST_F(EditedStage, FaultsAreNamedWithFileAndPlace) {
  struct Case {
    const char* name;
    const char* before;
    const char* after;
    std::string message;
  };
  const std::vector<Case> cases{
      {"0-drawing.json", "unstated", "dotted", "views[0].edges[0].visibility: expected one of"},
      {"0-drawing.json", R"("count": )", R"("count": 9)", "views[0].strokes[0].count: expected"},
      {"1-skeleton.json", "[0, 0, 0]", "[0, 0, 0.5]", "skeleton vertices[0]: "},
      {"1-skeleton.json", R"("images": [)", R"("images": [0, )", "vertices[0].images: a vertex"},
      {"2-wireframe.json", R"("to": 2,)", R"("to": 99,)", "edges[0].to: expected a whole number"},
      {"2-wireframe.json", R"("to": 2,)", R"("to": 0,)", "edges[0]: an edge must join two"},
      {"2-wireframe.json", R"("to": 2,)", R"("to": 3,)", "edges["},
      {"2-wireframe.json", "certain", "certian", "vertices[0]: unknown key \"certian\""},
      {"2-wireframe.json", R"("version": 1)", R"("version": 2)", "version: version 2 needs"},
      {"2-wireframe.json", "},", "}", "line 8"},
      {"3-faces.json", "[0, 0, 0]", "[0.3, 0.2, 0]", "faces["},
      {"3-faces.json", ", -1]", ", 1]", "faces[0]: a loop is not closed"},
      {"4-blocks.json", R"({"front": )", R"({"front": 7)", "sides[0].front: expected"},
      {"4-blocks.json", "\"rings\": [\n", "\"rings\": [[],\n", "blocks: they need"},
      {"5-problem.json", "\"volumes\": [\n", "\"volumes\": [0,\n", "volumes: there must be one"},
      {"5-problem.json", R"("ring": [)", R"("ring": [[22, 0], )", "edges[0]"},
  };
  for (const Case& item : cases) {
    const auto path = edited(item.name, item.before, item.after);
    EXPECT_TRUE(is_stage_file(path));
    EXPECT_THAT(
        [&] { return resume_stages(path); },
        testing::ThrowsMessage<InputError>(testing::HasSubstr("edited.json: " + item.message)));
  }
}

TEST_F(EditedStage, NoSlipGivesASolidThatDoesNotFit) {
  test::Dice dice(7);
  std::array<int, 2> refused{};
  for (int round = 0; round < 300; ++round) {
    std::string text = read_file(folder_.path() / stage_names[round % stage_names.size()]);
    const std::size_t digit = text.find_first_of("0123456789", dice.below(text.size()));
    if (digit == std::string::npos) continue;
    text[digit] = static_cast<char>('0' + dice.below(10));
    try {
      for (const Solid& solid : reconstruct(resume_stages(folder_.write("slip.json", text)))) {
        EXPECT_TRUE(check(solid, test::two_wedges()).empty()) << text;
      }
      ++refused[0];
    } catch (const Error&) {
      ++refused[1];
    }
  }
  EXPECT_THAT(refused, testing::Each(testing::Gt(20)));
}

TEST_F(EditedStage, TheEarlierStagesMustLieBesideIt) {
  const auto resume = [&] { return resume_stages(folder_.path() / "3-faces.json"); };
  std::filesystem::rename(folder_.path() / "4-blocks.json", folder_.path() / "1-skeleton.json");
  EXPECT_THAT(resume, testing::ThrowsMessage<InputError>(testing::HasSubstr(
                          "1-skeleton.json: format: expected wm-skeleton, found wm-blocks")));
  std::filesystem::remove(folder_.path() / "0-drawing.json");
  EXPECT_THAT(resume, testing::ThrowsMessage<InputError>(testing::HasSubstr("0-drawing.json")));
}

}  // namespace
}  // namespace wm::io
