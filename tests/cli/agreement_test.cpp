// The command is a client of wm::solve(), and must give what a linked program gets.

#include <set>

#include "cli/program.hpp"
#include "wm/solve.hpp"

namespace wm::test {
namespace {

constexpr std::size_t solids_compared = 3;

// Every file that a reader might take, whether or not it holds a drawing.
std::vector<std::string> fixtures_and_examples() {
  const std::set<std::string> extensions{".csv", ".dxf", ".json", ".pdf", ".svg", ".tsv"};
  const std::filesystem::path top = fixture("..").lexically_normal();
  std::set<std::string> names;
  for (const char* folder : {"examples", "fixtures"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(top / folder)) {
      if (!extensions.contains(entry.path().extension().string())) continue;
      names.insert(entry.path().lexically_relative(top).string());
    }
  }
  return {names.begin(), names.end()};
}

// In the terms of --json.
nlohmann::json from_the_call(const std::filesystem::path& file) try {
  Outcome outcome = solve(file, {.search = {.limit = solids_compared}});
  nlohmann::json volumes = nlohmann::json::array();
  for (const Answer& answer : outcome) volumes.push_back(answer.part.volume());
  std::vector<std::string> assumptions;
  for (const Assumption& item : outcome.assumptions()) assumptions.push_back(item.message);
  return {{"exit_status", volumes.empty() ? 1 : 0},
          {"route", name_of(outcome.route())},
          {"reading", outcome.reading() != nullptr ? outcome.reading()->summary : ""},
          {"assumptions", assumptions},
          {"volumes", volumes}};
} catch (const InputError&) {
  return {{"exit_status", 2}};
} catch (const GeometryError&) {
  return {{"exit_status", 3}};
}

nlohmann::json from_the_command(const nlohmann::json& result) {
  if (result.contains("error")) return {{"exit_status", result.at("exit_status")}};
  nlohmann::json volumes = nlohmann::json::array();
  for (const nlohmann::json& solid : result.at("solutions")) volumes.push_back(solid.at("volume"));
  return {{"exit_status", result.at("exit_status")},
          {"route", result.at("route")},
          {"reading", result.contains("reading") ? result.at("reading").at("summary") : ""},
          {"assumptions", result.at("assumptions")},
          {"volumes", volumes}};
}

class Agreement : public CommandTest, public ::testing::WithParamInterface<std::string> {};

TEST_P(Agreement, TheCallAndTheCommandGiveTheSame) {
  const std::filesystem::path file = fixture("../" + GetParam());
  const Ran ran = run("wm solve '" + file.string() + "' --page 1 --out out --json --limit " +
                      std::to_string(solids_compared));
  EXPECT_EQ(from_the_command(ran.result()), from_the_call(file));
}

INSTANTIATE_TEST_SUITE_P(EveryFile, Agreement, ::testing::ValuesIn(fixtures_and_examples()));

}  // namespace
}  // namespace wm::test
