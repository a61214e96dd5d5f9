// Writes drawings of the parametric families, each also as CNF, and a table of their known counts.
// bench/compare.sh runs solvers over the folder.

#include <algorithm>
#include <array>
#include <filesystem>
#include <iostream>
#include <regex>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "families.hpp"
#include "wm/io/file.hpp"
#include "wm/io/write_drawing.hpp"
#include "wm/search/cnf.hpp"
#include "wm/search/natural.hpp"
#include "wm/stages.hpp"

namespace wm::bench {
namespace {

constexpr const char* usage = R"(Usage: wm_suite FOLDER [NAME...]

Writes NAME.json and NAME.cnf for each name, or for the standard suite, and counts.tsv.
A name is grid-X-Y-Z, octahedra-N, three-x-N, pockets-N or pockets-N-SEED.
)";

struct Known {
  std::string_view name;
  std::string_view count;   // Empty if it is open, or follows from a formula.
  std::string_view source;  // What agrees with the sweep.
};

constexpr std::string_view branching = "the counter that branches";
constexpr std::string_view other_order = "a sweep in another order, without symmetry";
constexpr std::array standard_suite = std::to_array<Known>({
    {"grid-4-3-2", "1706", "clasp"},
    {"grid-10-2-2", "16238", "clasp"},
    {"grid-4-4-2", "45496", "clasp"},
    {"grid-3-3-3", "722086", "clasp"},
    {"grid-5-4-2", "762346", branching},
    {"grid-60-2-2", "223520214536501891817202", branching},
    {"grid-5-5-2", "31283898", "SharpSAT-TD and GPMC"},
    {"grid-4-3-3", "149936960", "listing"},
    {"grid-6-6-2", "142681407572", other_order},
    {"grid-4-4-3", "448278290964", other_order},
    {"grid-4-4-4"},
    {"octahedra-4"},
    {"octahedra-20"},
    {"three-x-1"},
    {"three-x-10"},
    {"pockets-5", "45886", "clasp"},
    {"pockets-6", "1847551731927743", other_order},
    {"pockets-8"},
});

struct Instance {
  Drawing drawing;
  std::string count;
  std::string source;
};

Instance copies_of(Drawing drawing, std::uint64_t each, int copies) {
  search::Natural count = 1;
  for (int i = 0; i < copies; ++i) count *= each;
  return {std::move(drawing), count.to_string(), "clasp, for one of the independent copies"};
}

Instance instance_named(const std::string& name) {
  std::smatch parts;
  const auto matches = [&](const std::string& pattern) {
    const std::string numbered = std::regex_replace(pattern, std::regex("N"), "([1-9][0-9]{0,3})");
    return std::regex_match(name, parts, std::regex(numbered));
  };
  const auto number = [&](std::size_t i) { return std::stoi(parts[i]); };
  if (matches("octahedra-N")) return copies_of(families::octahedra(number(1)), 35, number(1));
  if (matches("three-x-N")) return copies_of(families::three_x(number(1)), 36'539, number(1));

  Instance instance;
  if (matches("grid-N-N-N")) {
    instance.drawing = families::grid(number(1), number(2), number(3));
  } else if (matches("pockets-N(?:-N)?")) {
    instance.drawing = families::pockets(number(1), parts[2].matched ? number(2) : 1);
  } else {
    throw InputError("", name, "no family has this name");
  }
  for (const Known& known : standard_suite) {
    if (known.name != name) continue;
    instance.count = known.count;
    instance.source = known.source;
  }
  return instance;
}

void write_suite(const std::filesystem::path& folder, const std::vector<std::string>& names) {
  std::vector<Instance> instances(names.size());
  std::ranges::transform(names, instances.begin(), instance_named);
  std::filesystem::create_directories(folder);
  std::ostringstream table;
  table << "name\tsolutions\tconfirmed by\n";
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto& [drawing, count, source] = instances[i];
    std::ostringstream cnf;
    search::write_cnf(cnf, build_stages(drawing).problem);
    io::write_file(folder / (names[i] + ".json"), io::format_json(drawing));
    io::write_file(folder / (names[i] + ".cnf"), cnf.str());
    table << names[i] << '\t' << (count.empty() ? "?" : count) << '\t' << source << '\n';
  }
  io::write_file(folder / "counts.tsv", table.str());
}

}  // namespace
}  // namespace wm::bench

int main(int argc, char** argv) try {
  if (argc < 2 || argv[1][0] == '-') {
    std::cerr << wm::bench::usage;
    return 2;
  }
  std::vector<std::string> names(argv + 2, argv + argc);
  if (names.empty()) {
    for (const auto& known : wm::bench::standard_suite) names.emplace_back(known.name);
  }
  wm::bench::write_suite(argv[1], names);
} catch (const std::exception& error) {
  std::cerr << "wm_suite: " << error.what() << '\n';
  return 2;
}
