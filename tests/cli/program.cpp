#include "cli/program.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>

#include "wm/io/file.hpp"

namespace wm::test {

nlohmann::json Ran::result() const {
  const nlohmann::json document = nlohmann::json::parse(out);
  EXPECT_EQ(document.at("version"), 1);
  EXPECT_EQ(document.at("exit_status"), status);
  EXPECT_EQ(document.at("results").size(), 1);
  return document.at("results").at(0);
}

CommandTest::CommandTest() {
  std::filesystem::copy(fixture("cli"), folder_.path());
  for (const auto& entry : std::filesystem::directory_iterator(fixture("../examples"))) {
    const std::filesystem::path extension = entry.path().extension();
    if (extension == ".dxf" || extension == ".pdf" || extension == ".json")
      std::filesystem::copy(entry.path(), folder_.path());
  }
}

Ran CommandTest::run(const std::string& line) const {
  write(".line", line);
  const std::string shell = "cd '" + folder_.path().string() + "' && PATH=\"$WM_FOLDER:$PATH\" " +
                            "timeout 120 bash .line </dev/null >.out 2>.err";
  ::setenv("WM_FOLDER", WM_PROGRAM_FOLDER, 1);
  const int status = std::system(shell.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

std::string CommandTest::ok(const std::string& line) const {
  const Ran ran = run(line);
  EXPECT_EQ(ran.status, 0) << line << "\n" << ran.out << ran.err;
  return ran.out;
}

void CommandTest::write(const std::string& name, std::string_view bytes) const {
  io::write_file(path(name), bytes);
}

std::string CommandTest::read(const std::string& name) const {
  return io::read_file(path(name));
}

std::filesystem::path CommandTest::path(const std::string& name) const {
  return folder_.path() / name;
}

std::vector<std::string> CommandTest::list(const std::string& folder) const {
  std::vector<std::string> names;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(path(folder), missing)) {
    names.push_back(entry.path().filename().string());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace wm::test
