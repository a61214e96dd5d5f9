#pragma once
// How the worker process speaks to its supervisor, which alone writes to the terminal. Whatever
// has been sent survives a crash of the worker.

#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace wm::cli {

using Json = nlohmann::ordered_json;

// Text that is not UTF-8, such as a file's name, is mended rather than refused.
std::string to_text(const Json& json, int indent = -1);

struct Message {
  enum class Kind : char {
    note,      // A line for standard error, unless --quiet.
    warning,   // A line for standard error.
    detail,    // Figures that were asked for, for standard error, unless --json.
    output,    // Text for standard output, unless --json.
    activity,  // What is being done, for the progress line: `reading the file`.
    facts,     // A JSON object for --json. Its arrays extend those that were sent before.
    kept,      // What to say of the results so far, should the worker not finish.
    kernel,    // The CAD kernel is in use from now on.
    closing,   // The work has ended, and what was found is being written.
    verdict,   // The last message: the exit status as a digit, then a line that sums up.
  };
  Kind kind = Kind::note;
  std::string text;
};

// The worker's end of the pipe. Any thread may send.
class Channel {
public:
  explicit Channel(int descriptor) : descriptor_(descriptor) {}

  void send(Message::Kind kind, std::string_view text = {});
  void note(std::string_view text) { send(Message::Kind::note, text); }
  void warn(std::string_view text) { send(Message::Kind::warning, text); }
  void print(std::string_view text) { send(Message::Kind::output, text); }
  void doing(std::string_view text) { send(Message::Kind::activity, text); }
  void record(const Json& facts) { send(Message::Kind::facts, to_text(facts)); }

private:
  int descriptor_;
  std::mutex mutex_;
};

// The supervisor's end.
class Inbox {
public:
  explicit Inbox(int descriptor) : descriptor_(descriptor) {}

  // Reads what has arrived. False once the worker is gone.
  bool receive();
  // The next message that has arrived whole.
  std::optional<Message> take();

private:
  int descriptor_;
  std::string bytes_;
  std::size_t taken_ = 0;
};

}  // namespace wm::cli
