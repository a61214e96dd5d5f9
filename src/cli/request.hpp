#pragma once
// What the command line asks for, as plain values.

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wm/solve.hpp"

namespace wm::cli {

enum class Command { solve, count, cnf, project, check, stages, steps };

// Each value is the exit status.
enum class Exit { yes = 0, no = 1, refused = 2, ended_early = 3, closest = 4 };

using Format = PartFormat;

struct FormatName {
  std::string_view name;
  Format format;
  std::string_view extension;
};

inline constexpr std::array<FormatName, 8> format_names = {{{"obj", Format::obj, ".obj"},
                                                            {"stl", Format::stl, ".stl"},
                                                            {"off", Format::off, ".off"},
                                                            {"json", Format::json, ".json"},
                                                            {"step", Format::step, ".step"},
                                                            {"iges", Format::iges, ".iges"},
                                                            {"csg", Format::csg, ".csg.json"},
                                                            {"scad", Format::scad, ".scad"}}};

// A view for `project` to draw.
struct NamedFrame {
  std::string name;
  Frame frame;
};

// How many solutions `solve` writes unless it is told.
inline constexpr std::uint64_t default_limit = 10;
inline constexpr std::uint64_t default_limit_with_report = 50;

struct Request {
  Command command = Command::solve;
  std::vector<std::filesystem::path> files;
  std::vector<io::ViewFile> view_files;  // Together they are one more input.
  bool separately = false;               // Never take files for the views of one drawing.
  std::filesystem::path model;           // For `check`.

  io::ReadOptions reading;
  std::optional<Route> route;
  bool repair = false;
  ReconstructOptions reconstruction;
  unsigned curved_threads = 0;
  bool all = false;
  std::optional<std::uint64_t> sample;
  std::optional<std::uint64_t> seed;
  std::optional<search::Order> order;
  bool enumerate = false;
  bool block_states = false;
  bool statistics = false;

  std::filesystem::path out;
  std::filesystem::path report;
  std::vector<FormatName> formats;
  std::optional<Unit> to_unit;  // What the solids are converted to.
  bool overwrite = false;

  std::vector<NamedFrame> views;  // For `project`, like the next four.
  std::vector<NamedFrame> frames;
  std::string drawing_format;
  io::Angle angle = io::Angle::third;
  bool tangent_edges = false;

  std::uint64_t solution = 1;  // For `steps`, like the next three.
  std::optional<Vec3> base;
  std::optional<std::vector<Vec3>> directions;
  double allowance = 0;

  std::optional<double> time_limit;           // In seconds, for each input.
  std::optional<std::uint64_t> memory_limit;  // In bytes.
  bool json = false;
  bool quiet = false;
};

// One input of a request, and where its results go.
struct Job {
  std::string name;                 // For messages.
  std::vector<io::ViewFile> files;  // One file without a view, or a file for each view.
  bool per_view = false;
  bool alone = true;          // Whether the request has no other job.
  std::string stem;           // For naming results; no other job has it.
  std::filesystem::path out;  // Empty if the request names none.
  std::filesystem::path report;
  std::optional<std::size_t> page;  // Of a file whose pages are jobs of their own.

  // For a report, which should not give away where the files lie.
  [[nodiscard]] std::string title() const {
    return per_view ? stem : std::filesystem::path(name).filename().string();
  }
};

}  // namespace wm::cli
