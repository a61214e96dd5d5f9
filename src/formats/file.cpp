#include "wm/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "wm/error.hpp"

namespace wm::io {
namespace {

class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  bool close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

private:
  int number_;
};

std::string last_system_error() {
  return std::generic_category().message(errno);
}

bool write_and_close(Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return file.close();
}

// Creates a file beside `target` under a name that no other thread or process holds.
int create_beside(const std::filesystem::path& target, std::filesystem::path& name) {
  for (int attempt = 0;; ++attempt) {
    name = target.parent_path() /
           (".wm-" + std::to_string(::getpid()) + "-" + std::to_string(attempt) + ".tmp");
    const int number = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number >= 0 || errno != EEXIST) return number;
  }
}

// The number in `/dev/fd/3`, or behind `/dev/stdout`; negative for any other path.
int descriptor_named_by(std::filesystem::path path) {
  constexpr int most_links = 8;
  for (int link = 0; link < most_links; ++link) {
    std::error_code error;
    if (std::filesystem::equivalent(path.parent_path(), "/proc/self/fd", error)) {
      const std::string name = path.filename().string();
      int number = -1;
      const auto end = std::from_chars(name.data(), name.data() + name.size(), number).ptr;
      return end == name.data() + name.size() ? number : -1;
    }
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
    if (error) break;
  }
  return -1;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
  const auto unreadable = [&] {
    return InputError(path.string(), "", "cannot be read: " + last_system_error());
  };
  const auto too_large = [&] {
    return UnsupportedError(
        path.string(), "",
        "the file is larger than the limit of " + std::to_string(limit) + " bytes");
  };
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || ::fstat(file.number(), &status) != 0) throw unreadable();
  const auto size = S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
  if (size > limit) throw too_large();

  std::string bytes;
  bytes.reserve(size);
  std::array<char, 1 << 16> buffer;
  while (true) {
    const ssize_t count = ::read(file.number(), buffer.data(), buffer.size());
    if (count == 0) return bytes;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw unreadable();
    if (static_cast<std::size_t>(count) > limit - bytes.size()) throw too_large();
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  const auto failure = [&] {
    return path.string() + ": cannot be written: " + last_system_error();
  };
  // Opening such a name anew would start at the beginning of a file that is being appended to.
  if (const int number = descriptor_named_by(path); number >= 0) {
    Descriptor stream(::fcntl(number, F_DUPFD_CLOEXEC, 0));
    if (!stream.is_open() || !write_and_close(stream, bytes)) throw OutputError(failure());
    return;
  }
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {  // Renaming would replace the device itself.
    Descriptor device(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device.is_open() || !write_and_close(device, bytes)) throw OutputError(failure());
    return;
  }
  std::error_code unresolved;  // A symbolic link stays one: the file that it names is replaced.
  std::filesystem::path target = exists ? std::filesystem::canonical(path, unresolved) : path;
  if (unresolved) target = path;

  std::filesystem::path temporary;
  Descriptor file(create_beside(target, temporary));
  if (!file.is_open()) throw OutputError(failure());
  if (exists) ::fchmod(file.number(), status.st_mode & 0777);
  if (write_and_close(file, bytes) && ::rename(temporary.c_str(), target.c_str()) == 0) return;
  const std::string message = failure();
  ::unlink(temporary.c_str());
  throw OutputError(message);
}

}  // namespace wm::io
