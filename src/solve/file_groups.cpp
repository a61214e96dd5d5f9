// Which files are views of one part?

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "wm/io/read_drawing.hpp"

namespace wm::detail {
namespace {

void erase_last(std::string& stem, const std::string& word) {
  const std::size_t at = io::detail::lower(stem).rfind(word);
  if (at != std::string::npos) stem.erase(at, word.size());
}

// The files that share this are views of one part. Nothing for a file that stands alone.
std::optional<std::filesystem::path> group_of(const std::filesystem::path& path) {
  const std::string extension = io::detail::lower(path.extension().string());
  if (extension == ".json" || !io::view_named_by(path)) return std::nullopt;
  return path.parent_path() / (io::name_without_view(path) + extension);
}

// `case_top` and `case_bottom` are two parts: opposite views alone are no drawing.
bool look_along_one_axis(const std::vector<io::ViewFile>& files) {
  const auto sight = [](const io::ViewFile& file) -> Vec3 {
    const std::string view = io::view_named_by(file.path).value_or("");
    return standard_frame(view).value_or(*standard_frame("right")).toward_viewer();
  };
  return std::ranges::all_of(files, [&](const io::ViewFile& file) {
    return sight(file).cross(sight(files.front())).isZero();
  });
}

}  // namespace
}  // namespace wm::detail

namespace wm::io {

std::string name_without_view(const std::filesystem::path& path) {
  constexpr const char* separators = "_-. ";
  std::string stem = path.stem().string();
  if (const auto view = io::view_named_by(path)) wm::detail::erase_last(stem, *view);
  for (const char* word : {"view", "vertices", "edges"}) wm::detail::erase_last(stem, word);
  stem.erase(stem.find_last_not_of(separators) + 1);
  return stem.erase(0, stem.find_first_not_of(separators));
}

std::vector<FileGroup> group_view_files(std::span<const std::filesystem::path> paths) {
  std::map<std::filesystem::path, std::vector<io::ViewFile>> views;
  for (const std::filesystem::path& path : paths) {
    if (const auto group = wm::detail::group_of(path)) views[*group].push_back({path});
  }
  std::vector<FileGroup> groups;
  for (const std::filesystem::path& path : paths) {
    const auto group = views.find(wm::detail::group_of(path).value_or(""));
    if (group == views.end() || wm::detail::look_along_one_axis(group->second)) {
      groups.push_back({path.stem().string(), {{path}}});
    } else if (group->second.front().path == path) {
      groups.push_back({name_without_view(path), group->second});
    }
  }
  return groups;
}

}  // namespace wm::io
