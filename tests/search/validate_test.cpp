#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "families.hpp"
#include "problems.hpp"
#include "wm/stages.hpp"

namespace wm::test {
namespace {

TEST(ValidateProblem, NamesThePlaceOfEachFault) {
  using Damage = std::function<void(DecisionProblem&, search::Options&)>;
  const std::vector<std::pair<std::string, Damage>> cases{
      {"volumes", [](auto& p, auto&) { p.volumes.clear(); }},
      {"volumes[2]", [](auto& p, auto&) { p.volumes[BlockId{2}] = std::nan(""); }},
      {"faces[1]", [](auto& p, auto&) { p.faces[FaceId{1}].back = BlockId{99}; }},
      {"faces[0]", [](auto& p, auto&) { p.faces.front().back = p.faces.front().front; }},
      {"edges[0]", [](auto& p, auto&) { p.edges.front().ring[0].face = FaceId{}; }},
      {"edges[0]", [](auto& p, auto&) { p.edges.front().ring.pop_back(); }},
      {"edges[0]",
       [](auto& p, auto&) {
         p.edges.front().flat.push_back({0, 9});
       }},
      {"vertices[0]", [](auto& p, auto&) { p.vertices.front().corners[0].edges[1] = EdgeId{99}; }},
      {"pieces[3]", [](auto& p, auto&) { p.pieces[3].candidates.push_back({EdgeId{99}}); }},
      {"pieces[3]", [](auto& p, auto&) { p.pieces[3].candidates[0].cover = {BlockId{}}; }},
      {"linked[0]", [](auto& p, auto&) { p.linked.assign(1, {EdgeId{99}}); }},
      {"pieces[2]", [](auto& p, auto&) { p.pieces[2].waiver = WaiverId{0}; }},
      {"waivers[0]", [](auto& p, auto&) { p.waivers = {std::nan("")}; }},
      {"fillings[0]", [](auto& p, auto&) { p.fillings.push_back({BlockId{99}}); }},
      {"fillings[0]",
       [](auto& p, auto&) {
         p.fillings.push_back({BlockId{1}, true, WaiverId{3}});
       }},
      {"twins[0]",
       [](auto& p, auto&) {
         p.twins.push_back({BlockId{1}, BlockId{99}});
       }},
      {"faces[0]",
       [](auto& p, auto&) { p.faces.front() = {BlockId{1}, BlockId{2}, {}, 1, false, true}; }},
      {"worths", [](auto& p, auto&) { p.worths.resize(1); }},
      {"worths[0]", [](auto& p, auto&) { p.worths.assign(p.block_count(), -1); }},
      {"assumptions[0]", [](auto&, auto& o) { o.assumptions.push_back({BlockId{9}}); }},
      {"symmetries[0]", [](auto&, auto& o) { o.symmetries.emplace_back(9, outside_block); }},
      {"shard", [](auto&, auto& o) { o.shard.index = 1; }},
      {"shard", [](auto&, auto& o) { o.shard.count = 0; }},
      {"effort", [](auto&, auto& o) { o.effort = -1; }},
  };
  const DecisionProblem sound = build_stages(families::octahedra(1)).problem;
  EXPECT_NO_THROW(validate(sound));
  for (const auto& [place, damage] : cases) {
    DecisionProblem problem = sound;
    search::Options options;
    damage(problem, options);
    EXPECT_THAT([&] { return search::count(problem, options); },
                testing::Throws<InputError>(testing::Property(&InputError::place, place)));
  }
}

TEST(ValidateProblem, AcceptsOneWithoutFiniteBlocks) {
  const DecisionProblem problem{.volumes = {0}};
  EXPECT_TRUE(list(problem).empty());
  EXPECT_EQ(search::count(problem).value, 0U);
  EXPECT_THROW((void)search::is_solution(problem, Assignment(2)), InputError);
}

}  // namespace
}  // namespace wm::test
