#pragma once
// Runs the wm command as a user does, in a folder of its own.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/fixtures.hpp"

namespace wm::test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::StartsWith;

struct Ran {
  int status = -1;  // Negative if a signal ended it.
  std::string out;
  std::string err;

  // The only result in the document that --json printed.
  [[nodiscard]] nlohmann::json result() const;
};

class CommandTest : public ::testing::Test {
protected:
  // Copies in the drawings of fixtures/cli and of examples.
  CommandTest();

  // Runs a line of shell in the folder. `wm` is on the PATH.
  [[nodiscard]] Ran run(const std::string& line) const;
  // The same, for a line that must succeed. Returns its standard output.
  std::string ok(const std::string& line) const;

  void write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] std::filesystem::path path(const std::string& name) const;
  // The names in a folder, sorted; none if it is missing.
  [[nodiscard]] std::vector<std::string> list(const std::string& folder) const;

private:
  ScratchFolder folder_;
};

}  // namespace wm::test
