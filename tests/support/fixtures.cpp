#include "support/fixtures.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>

namespace wm::test {

std::filesystem::path fixture(std::string_view name) {
  return std::filesystem::path(WM_FIXTURES) / name;
}

ScratchFolder::ScratchFolder() {
  std::string name = (std::filesystem::temp_directory_path() / "wm-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

}  // namespace wm::test
