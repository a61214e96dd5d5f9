#pragma once
// Standard output and standard error, with a progress line that keeps out of their way.

#include <string_view>

namespace wm::cli {

class Terminal {
public:
  Terminal();

  // Writes to standard output.
  void print(std::string_view text);
  // Writes a line to standard error. Control characters, which may come from a file, are replaced.
  void say(std::string_view line);
  // Does nothing unless standard error is a terminal.
  void show_progress(std::string_view line);
  void clear_progress();

  // Whether anything meant for standard output was lost, to a full disk for instance.
  [[nodiscard]] bool lost_output() const { return lost_output_; }

private:
  bool has_progress_;
  bool progress_shown_ = false;
  bool lost_output_ = false;
};

}  // namespace wm::cli
