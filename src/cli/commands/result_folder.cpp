#include "cli/commands/result_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "cli/words.hpp"

namespace wm::cli {
namespace {

void create_folder(const std::filesystem::path& path) {
  std::error_code error;
  if (!path.empty()) std::filesystem::create_directories(path, error);
  if (error) throw OutputError(path.string() + ": cannot be created: " + error.message());
}

}  // namespace

ResultFolder::ResultFolder(const Context& context, const std::string& kind, Owns owns)
    : path_(context.job.out), owns_(owns), overwrite_(context.request.overwrite) {
  if (path_.empty()) {
    const std::string name = context.job.stem + "-" + kind;
    path_ = name;
    for (int number = 2; !overwrite_ && !earlier_results().empty(); ++number) {
      path_ = name + "-" + std::to_string(number);
    }
  }
  check_room();
}

ResultFolder::~ResultFolder() {
  if (lock_ >= 0) ::close(lock_);
}

void ResultFolder::claim() {
  if (lock_ >= 0) return;
  create_folder(path_);
  lock_ = ::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // A file system without locks is used without one.
  if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw OutputError("another run is writing to " + path_.string() + "; give each its own --out");
  }
  check_room();
  for (const std::filesystem::path& file : earlier_results()) std::filesystem::remove(file);
}

std::filesystem::path ResultFolder::write(const std::string& name, std::string_view bytes) {
  claim();
  io::write_file(path_ / name, bytes);
  return path_ / name;
}

std::vector<std::filesystem::path> ResultFolder::earlier_results() const {
  std::vector<std::filesystem::path> files;
  if (!std::filesystem::is_directory(path_)) return files;
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    if (owns_(entry.path().filename().string())) files.push_back(entry.path());
  }
  return files;
}

void ResultFolder::check_room() const {
  if (std::filesystem::exists(path_) && !std::filesystem::is_directory(path_)) {
    throw OutputError(path_.string() + " is a file, and --out must name a folder");
  }
  const auto is_extension = [&](const FormatName& format) {
    return lowered(path_.extension().string()) == format.extension;
  };
  if (!std::filesystem::exists(path_) && std::ranges::any_of(format_names, is_extension)) {
    throw OutputError(
        path_.string() +
        " looks like a file, but --out names a folder; --format chooses the kind of file");
  }
  const std::size_t earlier = overwrite_ ? 0 : earlier_results().size();
  if (earlier > 0) {
    throw OutputError(path_.string() + " holds " + counted(earlier, "file") +
                      " of an earlier run; choose another --out, or add --overwrite");
  }
}

void prepare_file(const std::filesystem::path& path, const Context& context) {
  for (const io::ViewFile& input : context.job.files) {
    std::error_code missing;
    if (std::filesystem::equivalent(path, input.path, missing)) {
      throw OutputError(path.string() + " is the input, and will not be overwritten");
    }
  }
  if (std::filesystem::is_directory(path)) {
    throw OutputError(path.string() + " is a folder; give the name of a file");
  }
  create_folder(path.parent_path());
}

void deliver(const std::string& text, const Context& context) {
  const std::filesystem::path& out = context.job.out;
  if (!out.empty() && out != "-") {
    prepare_file(out, context);
    io::write_file(out, text);
    context.channel.record({{"files", Json::array({out.string()})}});
  } else if (context.request.json) {
    context.channel.record({{"output", text}});
  } else {
    context.channel.print(text);
  }
}

}  // namespace wm::cli
