#include <algorithm>
#include <future>
#include <tuple>

#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/opening.hpp"
#include "cli/commands/page.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/process/worker.hpp"
#include "cli/words.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/tell_apart.hpp"

namespace wm::cli {
namespace {

constexpr std::string_view solution_prefix = "solution-";
constexpr std::size_t solution_digits = 4;
constexpr std::uint64_t most_lines = 20;  // Files that are listed on the terminal.
// To tell larger solids apart takes seconds, and is done only for a report.
constexpr std::size_t most_faces_compared = 60;
constexpr std::size_t most_flat_faces_compared = 1000;
constexpr const char* faults_file = "faults.svg";
constexpr const char* corrections_file = "corrections.svg";
constexpr const char* corrected_json = "corrected.json";
constexpr const char* corrected_sheet = "corrected.dxf";

bool is_solution_file(const std::string& name) {
  if (!name.starts_with(solution_prefix)) return false;
  const std::size_t end = name.find_first_not_of("0123456789", solution_prefix.size());
  return end != std::string::npos && end >= solution_prefix.size() + solution_digits &&
         std::ranges::any_of(format_names, [&](const FormatName& format) {
           return name.substr(end) == format.extension;
         });
}

std::string solution_name(std::uint64_t number) {
  const std::string digits = std::to_string(number);
  return std::string(solution_prefix) +
         std::string(solution_digits - std::min(digits.size(), solution_digits), '0') + digits;
}

bool was_cut_short(Status status) {
  return status == Status::deadline || status == Status::cancelled;
}

bool is_solve_result(const std::string& name) {
  return is_solution_file(name) || name == corrections_file || name == corrected_json ||
         name == corrected_sheet;
}

// The outcome, once it is sure that the report has a place.
Outcome open_with_report(const Context& context) {
  if (!context.job.report.empty()) prepare_file(context.job.report, context);
  return open_job(context, Need::solids);
}

class Solver {
public:
  explicit Solver(const Context& context)
      : context_(context),
        channel_(context.channel),
        folder_(context, "solutions", is_solve_result),
        outcome_(open_with_report(context)) {
    channel_.record({{"folder", folder_.path().string()},
                     {"is_closest", is_closest_},
                     {"solutions", Json::array()}});
  }

  Verdict run() {
    if (context_.budget.exhausted()) channel_.send(Message::Kind::closing);
    channel_.doing("searching");
    write_all();
    status_ = outcome_.status();
    if (written_ > most_lines)
      context_.print_line("and " + std::to_string(written_ - most_lines) + " more");
    tell_of_gaps();
    count();

    const bool cut_short = was_cut_short(status_);
    if (cut_short) channel_.send(Message::Kind::closing);
    if (found_ == 0 && !cut_short) explain();
    if (found_ > 1 && !cut_short) advise();
    Verdict verdict = found_ > 0 && is_closest_ ? sum_up_repair() : sum_up();
    context_.print_line(verdict.summary);
    if (!context_.job.report.empty()) write_page();
    if (!cut_short) tell_block_states(outcome_, context_);
    tell_statistics(outcome_, outcome_.statistics(), context_);
    return verdict;
  }

private:
  // The kernel takes about as long to build and measure a solid as to write one, so it does both at
  // once. Meanwhile write() must leave the outcome alone.
  void write_all() {
    const auto next = [&]() -> std::optional<Answer> {
      const Answer* answer = outcome_.next();
      if (answer == nullptr) return std::nullopt;
      if (answer->part.cad_solid() != nullptr) std::ignore = answer->part.volume();
      return *answer;
    };
    for (std::optional<Answer> answer = next(); answer;) {
      const bool overlaps = context_.request.curved_threads != 1 && !is_closest_ &&
                            answer->part.cad_solid() != nullptr;
      std::future following =
          std::async(overlaps ? std::launch::async : std::launch::deferred, next);
      write(*answer);
      answer = following.get();
    }
  }

  // A solid keeps its number even if it cannot be written, so that numbers agree between formats.
  void write(const Answer& answer) {
    const std::string name = solution_name(++found_);
    channel_.doing("writing " + name);
    if (gallery_.size() < (context_.job.report.empty() ? 2 : gallery_size)) {
      gallery_.push_back(answer);
    }
    const Part part = answer.part.converted(context_.request.to_unit.value_or(Unit::unknown));
    if (found_ == 1) tell_of_unit(part.unit());
    // Nothing is touched until it is known that no format refuses this kind of solid.
    std::vector<std::pair<std::string, std::string>> contents;
    for (const FormatName& format : context_.request.formats) {
      const std::string file = name + std::string(format.extension);
      try {
        contents.emplace_back(file, part.format(format.format, context_.job.stem + " " + name));
      } catch (const GeometryError& error) {
        channel_.warn(file + " is not written: " + error.what());
      }
    }
    if (contents.empty()) return;
    std::vector<std::string> files;
    files.reserve(contents.size());
    for (const auto& [file, bytes] : contents) files.push_back(folder_.write(file, bytes).string());
    if (++written_ == 1) std::filesystem::remove(folder_.path() / faults_file);
    const std::string folder = "what is in " + folder_.path().string();
    channel_.send(Message::Kind::kept,
                  is_closest_ ? folder + " is a closest solid, and does not fit every line"
                              : folder + " is valid (" + counted(written_, "solution") + ")");
    if (context_.request.json || written_ <= most_lines) tell_of(answer, part, files);
    if (written_ == 1 && is_closest_) write_corrections(answer);
    channel_.doing("looking for solution " + std::to_string(found_ + 1));
  }

  // Most programs take the numbers of a mesh for millimetres.
  void tell_of_unit(Unit unit) {
    const Request& request = context_.request;
    if (request.to_unit && unit == Unit::unknown) {
      throw InputError("", "--to-unit", "the drawing states no unit to convert from; add --unit");
    }
    const auto is_mesh = [](const FormatName& name) {
      return name.format == Format::obj || name.format == Format::stl || name.format == Format::off;
    };
    const auto mesh = std::ranges::find_if(request.formats, is_mesh);
    if (mesh == request.formats.end() || request.to_unit) return;
    if (unit == Unit::unknown || unit == Unit::millimetre) return;
    channel_.warn("The drawing is in " + std::string(symbol(unit)) + ", and " +
                  std::string(mesh->name) +
                  " states no unit: most programs will take its numbers for mm. --to-unit mm "
                  "converts them.");
  }

  void tell_of(const Answer& answer, const Part& part, const std::vector<std::string>& files) {
    std::string line = joined(files, " ") + ": " + describe(part);
    if (context_.request.reconstruction.up_to_symmetry) {
      line += ", stands for " + std::to_string(answer.orbit_size);
    }
    for (const std::string& feature : part.features()) line += "\n  " + feature;
    std::vector<std::string> assumed;
    for (const Assumption& assumption : answer.assumptions) {
      line += "\n  assumed: " + assumed.emplace_back(assumption.message);
    }
    context_.print_line(line);
    if (!context_.request.json) return;
    Json facts = {{"number", found_}, {"files", files}};
    facts.update(cli::json_of(part));
    facts["orbit_size"] = answer.orbit_size;
    facts["blocks"] = Json::array();
    for (const BlockId block : answer.assignment.solid_blocks())
      facts["blocks"].push_back(block.index());
    facts["assumptions"] = assumed;
    channel_.record({{"solutions", Json::array({facts})}});
  }

  void write_corrections(const Answer& answer) {
    const io::Reading& reading = *outcome_.reading();
    channel_.record({{"corrections", tell_corrections(answer, reading.drawing, context_)}});
    channel_.doing("writing the corrected drawing");
    const auto picture = folder_.write(
        corrections_file, io::picture_of_page(outcome_.sheet(), reading, {}, answer.corrections));
    channel_.record({{"corrections_picture", picture.string()}});
    std::vector<std::string> files;
    try {
      const Drawing corrected = corrected_drawing(answer.part, reading.drawing);
      files.push_back(folder_.write(corrected_json, io::format_json(corrected)).string());
      files.push_back(folder_.write(corrected_sheet, io::format_dxf(corrected)).string());
    } catch (const UnsupportedError&) {  // A sheet holds only the standard views; JSON holds any.
    } catch (const GeometryError& error) {
      channel_.warn(std::string("The corrected drawing is not written: ") + error.what());
    }
    channel_.record({{"corrected_files", files}});
    channel_.warn("They are marked in " + picture.string() +
                  (files.empty() ? "" : ", and made in " + joined(files, " and ")));
  }

  void tell_of_gaps() {
    const std::vector<std::string>& skipped = outcome_.skipped();
    if (found_ > 0 && written_ == 0)
      throw GeometryError("no solution can be written in this format");
    if (!skipped.empty()) {
      channel_.warn(
          "Skipped " + counted(skipped.size(), "answer") +
          " of the search, so the list may lack solutions. The first: " + skipped.front());
    }
  }

  // An answer that was skipped may or may not be a solution, so then only those found are sure.
  void count() {
    const bool closest = outcome_.is_closest();
    count_ = closest ? 0 : found_;
    exact_ = closest ? !was_cut_short(status_) : status_ == Status::complete;
    if (!exact_ && !closest && outcome_.skipped().empty()) {
      channel_.doing("counting");
      const search::Count counted = outcome_.quick_count();
      count_ = std::max(count_, counted.value);
      exact_ = counted.exact();
      if (counted.status == Status::cancelled) status_ = counted.status;
      if (counted.status == Status::limit)
        channel_.note("The count is a lower bound; `wm count` gives the exact number.");
    }
    if (exact_ && count_ == found_) status_ = Status::complete;
    if (!exact_ && status_ == Status::complete) status_ = Status::limit;
    channel_.record({{"count", count_.to_string()},
                     {"count_is_exact", exact_},
                     {"status", json_name(status_)},
                     {"order_is_exact", outcome_.order_is_exact()},
                     {"skipped", outcome_.skipped()}});
  }

  // The answer itself is complete, so nothing that goes wrong here changes it.
  void advise() try {
    const Request& request = context_.request;
    const bool has_audience = !request.quiet || request.json || !context_.job.report.empty();
    if (outcome_.reading() == nullptr || !has_audience) return;
    const Part& first = gallery_.front().part;
    const std::size_t most_faces =
        first.polyhedron() != nullptr ? most_flat_faces_compared : most_faces_compared;
    if (first.face_count() > most_faces && context_.job.report.empty()) return;
    channel_.doing("comparing the first two solutions");
    const std::optional<FurtherView> further = tell_apart(
        gallery_[0].part, gallery_[1].part, outcome_.reading()->drawing, context_.budget);
    if (!further) return;
    advice_ = "To tell solutions 1 and 2 apart, add " + further->description + ".";
    channel_.note(advice_);
    channel_.record({{"further_view", further->description}});
  } catch (const Error& error) {
    channel_.note(std::string("No view that tells the solutions apart was found: ") + error.what());
  }

  void explain() {
    explanation_ = explain_no_solution(outcome_, context_);
    const std::vector<Fault>& faults = explanation_.faults;
    if (faults.empty()) {
      if (context_.request.overwrite) folder_.claim();
      std::filesystem::remove(folder_.path() / faults_file);
      return;
    }
    const auto file = folder_.write(
        faults_file, io::picture_of_page(outcome_.sheet(), *outcome_.reading(), faults));
    channel_.warn("They are marked in " + file.string());
    channel_.record({{"faults_picture", file.string()}});
  }

  [[nodiscard]] std::string order() const {
    if (context_.request.sample) {
      return "drawn at random with seed " +
             std::to_string(context_.request.reconstruction.search.seed);
    }
    if (context_.request.reconstruction.search.order == search::Order::search)
      return "in search order";
    return outcome_.order_is_exact() ? "most plausible first"
                                     : "most plausible first, by best effort";
  }

  [[nodiscard]] Verdict sum_up() const {
    const Request& request = context_.request;
    const bool cut_short = was_cut_short(status_);
    if (found_ == 0 && !cut_short) return {Exit::no, solutions_phrase("0", request)};
    std::string text = cut_short ? "ended early, " + describe(status_) + ": " : "";
    if (count_ == 0) return {Exit::ended_early, text + "no solution was found yet"};
    text += (exact_ ? "" : "at least ") + solutions_phrase(count_.to_string(), request);
    if (const std::size_t omitted = outcome_.omissions().size(); omitted > 0) {
      text += " without " + counted(omitted, "detail") + " of the drawing";
    }
    if (written_ > 0) {
      text +=
          exact_ && count_ == written_ ? ", written" : "; " + std::to_string(written_) + " written";
      text += " to " + folder_.path().string() + (count_ > 1 ? ", " + order() : "");
    }
    if (found_ == request.reconstruction.search.limit && status_ == Status::limit &&
        !request.sample) {
      text += " (--limit or --all for more)";
    }
    return {cut_short ? Exit::ended_early : Exit::yes, text};
  }

  [[nodiscard]] Verdict sum_up_repair() const {
    const std::string start =
        was_cut_short(status_) ? "ended early, " + describe(status_) + ": the closest solid so far"
                               : "no solution; the closest solid";
    return {Exit::closest, start + " needs " +
                               counted(gallery_.front().corrections.size(), "correction") +
                               ", and is written to " + folder_.path().string()};
  }

  void write_page() const {
    io::Report report = begin_report(outcome_, explanation_.faults, context_);
    for (const std::string& reason : outcome_.skipped())
      report.notes.push_back("Skipped: " + reason);
    report.count = count_.to_string();
    report.count_is_exact = exact_;
    report.status = found_ > gallery_size && status_ == Status::complete ? Status::limit : status_;
    // The phrase without its number; it is the plain noun when nothing limits the list.
    const std::string scope = solutions_phrase("", context_.request).substr(1);
    if (scope != "solutions") report.scope = scope;
    report.order = order();
    report.further_view = advice_;
    report.remedy = explanation_.remedy;
    illustrate(report, outcome_, gallery_, context_);
    finish_report(report, context_);
  }

  const Context& context_;
  Channel& channel_;
  ResultFolder folder_;
  Outcome outcome_;
  bool is_closest_ = outcome_.is_closest();

  std::uint64_t found_ = 0;
  std::uint64_t written_ = 0;
  std::vector<Answer> gallery_;  // The first ones.
  Status status_ = Status::unfinished;
  search::Natural count_;
  bool exact_ = false;
  Explanation explanation_;
  std::string advice_;
};

}  // namespace

Verdict run_solve(const Context& context) {
  return Solver(context).run();
}

}  // namespace wm::cli
