#include "report/verdict.hpp"

#include <array>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

constexpr std::size_t most_headline_digits = 15;

std::string with_commas(const std::string& digits) {
  std::string text;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i > 0 && (digits.size() - i) % 3 == 0) text += ',';
    text += digits[i];
  }
  return text;
}

// Cut off and not rounded, so that a lower bound stays one.
std::string as_power_of_ten(const std::string& digits) {
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = digits.substr(0, 1) + '.' + digits.substr(1, 2) + " × 10";
  for (const char digit : std::to_string(digits.size() - 1)) text += raised.at(digit - '0');
  return text;
}

std::string headline_of(const std::string& count, bool exact, bool limited) {
  if (count == "0") return exact && !limited ? "No solid fits this drawing" : "No solid was found";
  if (count == "1") {
    const std::string start = !exact ? "At least one" : limited ? "One" : "Exactly one";
    return start + " solid fits this drawing";
  }
  const bool huge = count.size() > most_headline_digits;
  const std::string start = !exact ? "At least " : huge ? "About " : "";
  return start + (huge ? as_power_of_ten(count) : with_commas(count)) + " solids fit this drawing";
}

std::string why_the_search_ended(Status status) {
  if (status == Status::deadline) return "The time limit ended the search";
  if (status == Status::cancelled) return "The search was interrupted";
  return "The solids were not counted to the end";
}

std::string what_is_shown(const Report& report, std::size_t shown, bool all) {
  if (shown == 0) return "";
  const std::string order = report.order.empty() || shown == 1 ? "" : ", " + report.order;
  if (all) return shown == 1 ? "It is shown below. " : "All of them are shown below" + order + ". ";
  return (shown == 1 ? "The first is" : "The first " + std::to_string(shown) + " are") +
         " shown below" + order + ". ";
}

// For a part that came from a model, where nothing was searched.
Verdict machining_verdict(const Report::Machining& machining) {
  return {"From stock in " + counted(machining.steps.size(), "step"),
          machining.unreachable_volume > 0 ? "Some material is out of reach, and stays."
                                           : "Nothing is out of reach."};
}

}  // namespace

Verdict verdict_of(const Report& report, std::size_t shown) {
  if (!report.failure.empty()) return {"No solid was reconstructed", report.failure};
  const bool has_count = !report.count.empty();
  if (!has_count && report.solutions.empty() && !report.machining.stock.mesh.triangles.empty()) {
    return machining_verdict(report.machining);
  }
  if (!report.corrections.empty()) {
    return {"No solid fits this drawing as it stands",
            "The closest solid that was found is shown below. It needs " +
                counted(report.corrections.size(), "correction") + ", marked on the sheet."};
  }
  const bool exact = has_count ? report.count_is_exact : report.status == Status::complete;
  const std::string count = has_count ? report.count : std::to_string(report.solutions.size());

  std::string detail = what_is_shown(report, shown, exact && count == std::to_string(shown));
  if (report.omits_lines) {
    return {"Only part of this drawing was reconstructed",
            detail + "The notes beside the drawing say what was left out."};
  }
  if (!report.scope.empty()) detail += "The search covers only " + report.scope + ". ";
  if (!exact) {
    detail += why_the_search_ended(report.status);
    detail += count == "0" ? ", so there may still be one." : ", so there may be more.";
  } else if (count.size() > most_headline_digits) {
    detail += "The exact number is " + with_commas(count) + ".";
  } else if (report.scope.empty()) {
    detail += count == "0"   ? "Every possibility was ruled out."
              : count == "1" ? "There is no other."
                             : "The count is exact.";
  }
  std::string sentences(trim(detail));
  if (!report.faults.empty()) sentences += " The lines at fault are marked below.";
  return {headline_of(count, exact, !report.scope.empty()), sentences};
}

}  // namespace wm::io::detail
