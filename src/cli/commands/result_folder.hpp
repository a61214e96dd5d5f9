#pragma once
// A folder for results, in which those of an earlier run are neither mixed in nor lost unasked.

#include "cli/context.hpp"

namespace wm::cli {

class ResultFolder {
public:
  // Whether a file of this name is one of the command's results.
  using Owns = bool (*)(const std::string& name);

  // The job's folder, or `STEM-kind` with a number added if that holds results. Nothing is created
  // or removed yet. Throws OutputError if the job's folder holds results that may not be removed.
  ResultFolder(const Context& context, const std::string& kind, Owns owns);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  // Creates the folder, locks it against other runs, and removes the earlier results. Call it only
  // once there is something to put in their place.
  void claim();
  // Claims the folder, and writes a file in it atomically.
  std::filesystem::path write(const std::string& name, std::string_view bytes);

private:
  [[nodiscard]] std::vector<std::filesystem::path> earlier_results() const;
  void check_room() const;

  std::filesystem::path path_;
  Owns owns_;
  bool overwrite_;
  int lock_ = -1;
};

// Creates the folder of a file that is to be written. Throws OutputError if it is one of the
// inputs.
void prepare_file(const std::filesystem::path& path, const Context& context);

// Writes the job's output file or, if it has none, prints `text`.
void deliver(const std::string& text, const Context& context);

}  // namespace wm::cli
