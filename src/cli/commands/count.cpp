#include <sstream>

#include "cli/commands/commands.hpp"
#include "cli/commands/findings.hpp"
#include "cli/commands/opening.hpp"
#include "cli/commands/result_folder.hpp"
#include "cli/process/worker.hpp"
#include "wm/search/cnf.hpp"

namespace wm::cli {

Verdict run_count(const Context& context) {
  Outcome outcome = open_job(context, Need::problem);
  context.channel.doing("counting");
  const search::Count count = outcome.count(context.request.enumerate);
  const std::string number = count.value.to_string();
  const std::string phrase = solutions_phrase(number, context.request);
  context.channel.record(
      {{"count", number}, {"count_is_exact", count.exact()}, {"status", json_name(count.status)}});
  tell_statistics(outcome, count.statistics, context);
  if (!count.exact()) {  // Standard output holds the exact number or nothing.
    context.channel.send(Message::Kind::kept, "found at least " + phrase);
    throw Interrupted(count.status);
  }
  context.channel.print(number + (context.job.alone ? "" : "\t" + context.job.name) + "\n");
  if (count.value == 0) {
    if (!context.request.quiet) explain_no_solution(outcome, context);
    return {Exit::no, phrase};
  }
  tell_block_states(outcome, context);
  return {Exit::yes, phrase};
}

Verdict run_cnf(const Context& context) {
  const Outcome outcome = open_job(context, Need::problem);
  context.channel.doing("encoding the problem");
  std::ostringstream text;
  text.exceptions(std::ios::badbit);  // Otherwise a want of memory would cut the text short.
  search::write_cnf(text, outcome.problem(), context.budget);
  deliver(text.str(), context);
  return {Exit::yes, "the problem is written"};
}

}  // namespace wm::cli
