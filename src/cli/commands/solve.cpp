#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/process/worker.hpp"
#include "cli/words.hpp"
#include "wm/io/write_drawing.hpp"

namespace wm::cli {
namespace {

constexpr std::string_view solution_prefix = "solution-";
constexpr std::size_t solution_digits = 4;
constexpr std::uint64_t most_lines = 20;  // Files that are listed on the terminal.
constexpr const char* faults_file = "faults.svg";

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

class Solver {
public:
  explicit Solver(const Context& context)
      : context_(context),
        channel_(context.channel),
        folder_(context, "solutions", is_solution_file) {
    if (!context.job.report.empty()) prepare_file(context.job.report, context);
    route_ = open_route(context);
    channel_.record({{"folder", folder_.path().string()}, {"solutions", Json::array()}});
  }

  Verdict run() {
    channel_.doing("searching");
    while (const std::optional<Solution> solution = route_->next()) write(*solution);
    listing_ = route_->listing();
    if (written_ > most_lines)
      context_.print_line("and " + std::to_string(written_ - most_lines) + " more");
    tell_of_gaps();
    count();

    const bool cut_short = was_cut_short(listing_.status);
    if (cut_short) channel_.send(Message::Kind::closing);
    if (found_ == 0 && !cut_short) explain();
    Verdict verdict = sum_up();
    context_.print_line(verdict.summary);
    if (!context_.job.report.empty()) write_page();
    if (!cut_short) tell_block_states(*route_, context_);
    tell_statistics(*route_, listing_.statistics, context_);
    return verdict;
  }

private:
  // A solid keeps its number even if it cannot be written, so that numbers agree between formats.
  void write(const Solution& solution) {
    const std::string name = solution_name(++found_);
    channel_.doing("writing " + name);
    // Nothing is touched until it is known that no format refuses this kind of solid.
    std::vector<std::pair<std::string, std::string>> contents;
    for (const FormatName& format : context_.request.formats) {
      const std::string file = name + std::string(format.extension);
      try {
        contents.emplace_back(
            file, solution.model->format(format.format, context_.job.stem + " " + name));
      } catch (const GeometryError& error) {
        channel_.warn(file + " is not written: " + error.what());
      }
    }
    if (contents.empty()) return;
    std::vector<std::string> files;
    files.reserve(contents.size());
    for (const auto& [file, bytes] : contents) files.push_back(folder_.write(file, bytes).string());
    if (++written_ == 1) std::filesystem::remove(folder_.path() / faults_file);
    channel_.send(Message::Kind::kept, "what is in " + folder_.path().string() + " is valid (" +
                                           counted(written_, "solution") + ")");
    if (context_.request.json || written_ <= most_lines) tell_of(solution, files);
    channel_.doing("looking for solution " + std::to_string(found_ + 1));
  }

  void tell_of(const Solution& solution, const std::vector<std::string>& files) {
    const Measures measures = solution.model->measures();
    std::string line = joined(files, " ") + ": " + describe(measures);
    if (context_.request.reconstruction.up_to_symmetry) {
      line += ", stands for " + std::to_string(solution.orbit_size);
    }
    for (const std::string& feature : measures.features) line += "\n  " + feature;
    context_.print_line(line);
    if (!context_.request.json) return;
    Json facts = {{"number", found_}, {"files", files}};
    facts.update(json_of(measures));
    facts["orbit_size"] = solution.orbit_size;
    facts["blocks"] = Json::array();
    for (const BlockId block : solution.assignment.solid_blocks())
      facts["blocks"].push_back(block.index());
    channel_.record({{"solutions", Json::array({facts})}});
  }

  void tell_of_gaps() {
    const std::vector<std::string>& skipped = listing_.skipped;
    if (found_ == 0 && !skipped.empty() && !was_cut_short(listing_.status)) {
      throw GeometryError("no answer of the search gave a solid that can be trusted: " +
                          skipped.front());
    }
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
    count_ = found_;
    exact_ = listing_.status == Status::complete && listing_.skipped.empty();
    if (!exact_ && listing_.skipped.empty()) {
      channel_.doing("counting");
      const search::Count counted = route_->quick_count();
      count_ = std::max(count_, counted.value);
      exact_ = counted.exact();
      if (counted.status == Status::cancelled) listing_.status = counted.status;
      if (counted.status == Status::limit)
        channel_.note("The count is a lower bound; `wm count` gives the exact number.");
    }
    if (exact_ && count_ == found_) listing_.status = Status::complete;
    if (!exact_ && listing_.status == Status::complete) listing_.status = Status::limit;
    channel_.record({{"count", count_.to_string()},
                     {"count_is_exact", exact_},
                     {"status", json_name(listing_.status)},
                     {"order_is_exact", listing_.order_is_exact},
                     {"skipped", listing_.skipped}});
  }

  void explain() {
    faults_ = explain_no_solution(*route_, context_);
    if (faults_.empty()) {
      if (context_.request.overwrite) folder_.claim();
      std::filesystem::remove(folder_.path() / faults_file);
      return;
    }
    const auto file = folder_.write(faults_file, io::picture_of(*route_->reading(), faults_));
    channel_.warn("They are marked in " + file.string());
    channel_.record({{"faults_picture", file.string()}});
  }

  [[nodiscard]] std::string order() const {
    if (context_.request.reconstruction.search.order == search::Order::search)
      return "in search order";
    return listing_.order_is_exact ? "most plausible first"
                                   : "most plausible first, by best effort";
  }

  [[nodiscard]] Verdict sum_up() const {
    const Request& request = context_.request;
    const bool cut_short = was_cut_short(listing_.status);
    if (found_ == 0 && !cut_short) return {Exit::no, solutions_phrase("0", request)};
    std::string text = cut_short ? "ended early, " + describe(listing_.status) + ": " : "";
    if (count_ == 0) return {Exit::ended_early, text + "no solution was found yet"};
    text += (exact_ ? "" : "at least ") + solutions_phrase(count_.to_string(), request);
    if (const std::size_t omitted = route_->omissions().size(); omitted > 0) {
      text += " without " + counted(omitted, "detail") + " of the drawing";
    }
    if (written_ > 0) {
      text +=
          exact_ && count_ == written_ ? ", written" : "; " + std::to_string(written_) + " written";
      text += " to " + folder_.path().string() + (count_ > 1 ? ", " + order() : "");
    }
    if (found_ == request.reconstruction.search.limit && listing_.status == Status::limit) {
      text += " (--limit or --all for more)";
    }
    return {cut_short ? Exit::ended_early : Exit::yes, text};
  }

  void write_page() const {
    io::Report report = begin_report(*route_, faults_, context_);
    for (const std::string& reason : listing_.skipped) report.notes.push_back("Skipped: " + reason);
    report.count = count_.to_string();
    report.count_is_exact = exact_;
    report.status = found_ > gallery_size && listing_.status == Status::complete ? Status::limit
                                                                                 : listing_.status;
    // The phrase without its number; it is the plain noun when nothing limits the list.
    const std::string scope = solutions_phrase("", context_.request).substr(1);
    if (scope != "solutions") report.scope = scope;
    report.order = order();
    route_->illustrate(report);
    finish_report(report, context_);
  }

  const Context& context_;
  Channel& channel_;
  ResultFolder folder_;
  std::unique_ptr<Route> route_;

  std::uint64_t found_ = 0;
  std::uint64_t written_ = 0;
  Listing listing_;
  search::Natural count_;
  bool exact_ = false;
  std::vector<Fault> faults_;
};

}  // namespace

Verdict run_solve(const Context& context) {
  return Solver(context).run();
}

}  // namespace wm::cli
