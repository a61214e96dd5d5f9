#pragma once

#include <filesystem>
#include <string_view>

namespace wm::test {

/// The path of a file under `fixtures/`.
std::filesystem::path fixture(std::string_view name);

/// A new, empty folder that is removed with this object.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Writes a file in the folder and returns its path.
  [[nodiscard]] std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
  std::filesystem::path path_;
};

}  // namespace wm::test
