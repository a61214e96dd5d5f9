#pragma once
// Standard output and standard error, with a progress line that keeps out of their way. A reader
// that does not read holds them up only until the time limit, or a request to stop.

#include <chrono>
#include <optional>
#include <string_view>

namespace wm::cli {

class Terminal {
public:
  using Clock = std::chrono::steady_clock;

  Terminal();

  // Writes to standard output.
  void print(std::string_view text);
  // Writes a line to standard error. Control characters, which may come from a file, are replaced.
  void say(std::string_view line);
  // Does nothing unless standard error is a terminal.
  void show_progress(std::string_view line);
  void clear_progress();

  // From this time on, a stream that is full is waited for only a moment longer.
  void hurry_from(std::optional<Clock::time_point> time) { hurry_from_ = time; }

  // Whether anything meant for standard output was lost, to a full disk for instance.
  [[nodiscard]] bool lost_output() const { return out_.failed; }
  // Whether the rest of standard output was dropped, since nobody took it.
  [[nodiscard]] bool gave_up() const { return out_.abandoned; }

private:
  struct Stream {
    int descriptor = -1;
    bool failed = false;
    bool abandoned = false;
    Clock::duration waited{0};  // While in a hurry.
  };

  void write(Stream& stream, std::string_view text);
  [[nodiscard]] bool is_in_a_hurry() const;

  Stream out_;
  Stream err_;
  std::optional<Clock::time_point> hurry_from_;
  bool has_progress_;
  bool progress_shown_ = false;
};

}  // namespace wm::cli
