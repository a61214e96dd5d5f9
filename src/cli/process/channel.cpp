#include "cli/process/channel.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace wm::cli {
namespace {

// A message is its kind, the length of its text, and the text.
constexpr std::size_t header_size = 1 + sizeof(std::size_t);

// A failure means that the supervisor is gone, and the worker is about to follow it.
void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

}  // namespace

std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

// This allocates nothing, so it works when memory has run out.
void Channel::send(Message::Kind kind, std::string_view text) {
  std::array<char, header_size> header{static_cast<char>(kind)};
  const std::size_t size = text.size();
  std::memcpy(&header[1], &size, sizeof size);
  const std::scoped_lock lock(mutex_);
  write_all(descriptor_, {header.data(), header.size()});
  write_all(descriptor_, text);
}

bool Inbox::receive() {
  bytes_.erase(0, std::exchange(taken_, 0));
  std::array<char, 1 << 16> buffer;
  const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
  if (count > 0) bytes_.append(buffer.data(), static_cast<std::size_t>(count));
  return count > 0 || (count < 0 && errno == EINTR);
}

std::optional<Message> Inbox::take() {
  const std::string_view rest = std::string_view(bytes_).substr(taken_);
  if (rest.size() < header_size) return std::nullopt;
  std::size_t size = 0;
  std::memcpy(&size, &rest[1], sizeof size);
  if (rest.size() - header_size < size) return std::nullopt;
  taken_ += header_size + size;
  return Message{static_cast<Message::Kind>(rest[0]), std::string(rest.substr(header_size, size))};
}

}  // namespace wm::cli
