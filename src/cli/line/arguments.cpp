#include "cli/line/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/line/syntax.hpp"
#include "cli/line/values.hpp"
#include "cli/words.hpp"
#include "wm/version.hpp"

namespace wm::cli {
namespace {

constexpr std::size_t help_indent = 30;
constexpr std::size_t help_width = 100;

// CLI11 indents the lines of a description, but does not break them.
std::string wrapped(std::string text) {
  constexpr std::size_t width = help_width - help_indent;
  for (std::size_t start = 0; text.size() - start > width;) {
    start = text.rfind(' ', start + width);
    text[start++] = '\n';
  }
  return text;
}

class HelpFormatter final : public CLI::Formatter {
public:
  HelpFormatter() {
    column_width(help_indent);
    label("SUBCOMMAND", "COMMAND");
    label("Positionals", "Arguments");
  }

  // Arguments are not marked as required, since --view can stand in for them.
  std::string make_option_usage(const CLI::Option* option) const override {
    return option->get_name() + (option->get_allow_extra_args() ? "..." : "");
  }

  // CLI11 puts a second empty line between groups.
  std::string make_group(std::string group, bool is_positional,
                         std::vector<const CLI::Option*> options) const override {
    std::string text = Formatter::make_group(group, is_positional, options);
    return is_positional || group == "Options" ? text : text.substr(1);
  }
};

void add_flag(CLI::App& app, const Flag& flag, const std::string& group, Request& request) {
  const auto set = [&flag, &request](const std::string& value) {
    try {
      if (value.empty() && !flag.value.empty()) throw UsageError("the value is empty");
      flag.set(request, value);
    } catch (const UsageError& error) {
      throw UsageError(flag.names.substr(flag.names.find(',') + 1) + ": " + error.what());
    }
  };
  const bool is_argument = !flag.names.starts_with('-');
  if (!is_argument && flag.value.empty()) {
    app.add_flag_callback(
           flag.names, [set] { set(""); }, wrapped(flag.help))
        ->group(group);
    return;
  }
  const CLI::callback_t set_each = [set](const CLI::results_t& values) {
    std::ranges::for_each(values, set);
    return true;
  };
  CLI::Option* option = app.add_option(flag.names, set_each, wrapped(flag.help));
  option->group(group)->option_text(is_argument ? " " : flag.value);
  if (flag.repeats && is_argument) option->expected(-1)->allow_extra_args();
  option->multi_option_policy(flag.repeats ? CLI::MultiOptionPolicy::TakeAll
                                           : CLI::MultiOptionPolicy::TakeLast);
}

void complete_projection(Request& request) {
  if (request.views.empty()) {
    for (const char* name : {"front", "top", "right"}) {
      request.views.push_back(parse_standard_view(name));
    }
  }
  request.views.insert(request.views.end(), request.frames.begin(), request.frames.end());
  std::string& format = request.drawing_format;
  if (format.empty()) {
    format = request.out.has_extension() ? request.out.extension().string().substr(1) : "json";
  }
  format = lowered(format);
  if (format != "json" && format != "dxf" && format != "svg") {
    throw UsageError("a drawing is written as json, dxf or svg, not as '" + format + "'");
  }
}

void complete_order(Request& request) {
  search::Options& options = request.reconstruction.search;
  if (request.seed && !request.sample) throw UsageError("--seed is for --sample");
  options.order = request.order.value_or(options.order);
  if (!request.sample) return;
  if (request.all || options.limit || request.order || options.shard.count > 1) {
    throw UsageError("--sample goes with none of --limit, --all, --order and --shard");
  }
  options.order = search::Order::random;
  options.limit = request.sample;
  options.seed = request.seed.value_or(options.seed);
}

// Applies the defaults, and the rules that concern more than one flag.
void complete(Request& request) {
  if (request.files.empty() && request.view_files.empty()) {
    throw UsageError(request.command == Command::check ? "give a model and a drawing"
                                                       : "give a file to read");
  }
  complete_order(request);
  std::optional<std::uint64_t>& limit = request.reconstruction.search.limit;
  if (request.all && limit) throw UsageError("give --limit or --all, not both");
  if (request.command == Command::solve && !request.all && !limit) {
    limit = request.report.empty() ? default_limit : default_limit_with_report;
  }
  if (request.formats.empty()) request.formats.push_back(parse_format("obj"));
  const auto is_tree = [](const FormatName& name) {
    return name.format == Format::csg || name.format == Format::scad;
  };
  if (request.to_unit && std::ranges::any_of(request.formats, is_tree)) {
    throw UsageError("csg and scad keep the drawing's unit; --to-unit is for the other formats");
  }
  // A rule for one view is an exception to those for all, wherever it stands.
  std::ranges::stable_partition(request.reading.hidden_lines,
                                [](const io::HiddenLinesRule& rule) { return rule.view != "*"; });
  if (request.command == Command::project) complete_projection(request);
}

std::string unknown_command(const std::string& word, const std::vector<CommandSyntax>& commands) {
  std::error_code unknown;
  if (std::filesystem::is_regular_file(word, unknown)) {
    return "a command must come first, as in: wm solve " + word;
  }
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const CommandSyntax& command : commands) names.push_back(command.name);
  return "'" + word + "' is no command; the commands are " + joined(names);
}

}  // namespace

std::variant<Request, Reply> parse_arguments(std::vector<std::string> arguments) {
  if (arguments.empty()) throw UsageError("give a command, as in: wm solve drawing.dxf");
  if (arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  const std::vector<CommandSyntax> commands = command_syntax();
  const auto chosen = std::ranges::find(commands, arguments[0], &CommandSyntax::name);
  if (chosen == commands.end() && arguments[0] != "--help" && arguments[0] != "-h") {
    if (arguments[0] == "--version") return Reply{"wm " + std::string(version) + "\n"};
    throw UsageError(unknown_command(arguments[0], commands));
  }

  CLI::App app("wm finds every solid that fits some orthographic views.", "wm");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_help_flag("-h,--help", "Print this help");
  if (chosen == commands.end()) {
    app.get_formatter()->column_width(14);
    app.set_version_flag("--version", std::string(version), "Print the version");
    for (const CommandSyntax& command : commands) {
      app.add_subcommand(command.name, command.summary)->group("Commands");
    }
    return Reply{app.require_subcommand(1)->footer(general_help())->help()};
  }

  Request request{.command = chosen->command};
  app.name("wm " + chosen->name)->description(chosen->summary + ".")->footer(chosen->details);
  for (const FlagGroup& group : chosen->groups) {
    for (const Flag& flag : group.flags) add_flag(app, flag, group.title, request);
  }
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return Reply{app.help()};
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();  // It starts with the flag.
    if (!message.ends_with("missing")) throw UsageError(message);
    throw UsageError(message.substr(0, message.find(':')) + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  complete(request);
  return request;
}

}  // namespace wm::cli
