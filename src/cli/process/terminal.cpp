#include "cli/process/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace wm::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";

bool can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(
      result, [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7f; }, '?');
  return result;
}

}  // namespace

Terminal::Terminal() : has_progress_(can_redraw()) {}

void Terminal::print(std::string_view text) {
  clear_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    lost_output_ = true;
  }
}

void Terminal::say(std::string_view line) {
  clear_progress();
  std::fputs((printable(line) + "\n").c_str(), stderr);
}

void Terminal::show_progress(std::string_view line) {
  if (!has_progress_) return;
  std::fputs((erase_line + printable(line.substr(0, columns() - 1))).c_str(), stderr);
  progress_shown_ = true;
}

void Terminal::clear_progress() {
  if (progress_shown_) std::fputs(erase_line, stderr);
  progress_shown_ = false;
}

}  // namespace wm::cli
