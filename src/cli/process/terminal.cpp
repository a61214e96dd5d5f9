#include "cli/process/terminal.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <string>

#include "cli/process/worker.hpp"
#include "cli/words.hpp"

namespace wm::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";
constexpr int wait_milliseconds = 50;
// In all, for a reader to take what is left once the work should end.
constexpr std::chrono::milliseconds last_wait{500};

bool can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Terminal::Terminal() : out_{STDOUT_FILENO}, err_{STDERR_FILENO}, has_progress_(can_redraw()) {}

// The stop signals are blocked, so one that has come is still pending.
bool Terminal::is_in_a_hurry() const {
  sigset_t pending;
  const sigset_t stop = stop_signals();
  ::sigpending(&pending);
  ::sigandset(&pending, &pending, &stop);
  return ::sigisemptyset(&pending) == 0 || (hurry_from_ && Clock::now() >= *hurry_from_);
}

// A pipe that is ready takes PIPE_BUF bytes without blocking. Its mode is shared with other
// processes, and must not be changed.
void Terminal::write(Stream& stream, std::string_view text) {
  while (!text.empty() && !stream.failed && !stream.abandoned) {
    pollfd target{stream.descriptor, POLLOUT, 0};
    if (::poll(&target, 1, 0) <= 0) {
      const bool hurried = is_in_a_hurry();
      const auto start = Clock::now();
      ::poll(&target, 1, wait_milliseconds);
      if (hurried) stream.waited += Clock::now() - start;
      stream.abandoned = stream.waited > last_wait;
      continue;
    }
    const ssize_t count =
        ::write(stream.descriptor, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
    stream.failed = count < 0 && errno != EINTR && errno != EAGAIN;
  }
}

void Terminal::print(std::string_view text) {
  clear_progress();
  write(out_, text);
}

void Terminal::say(std::string_view line) {
  clear_progress();
  write(err_, printable(line) + "\n");
}

void Terminal::show_progress(std::string_view line) {
  if (!has_progress_) return;
  write(err_, erase_line + printable(line.substr(0, columns() - 1)));
  progress_shown_ = true;
}

void Terminal::clear_progress() {
  if (progress_shown_) write(err_, erase_line);
  progress_shown_ = false;
}

}  // namespace wm::cli
