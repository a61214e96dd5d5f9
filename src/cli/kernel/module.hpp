#pragma once
// The half of the command that uses OpenCASCADE. Loading its libraries takes longer than solving a
// typical polyhedral drawing, so it is a module that is loaded on demand.

#include <span>

#include "cli/context.hpp"
#include "wm/io/report.hpp"

namespace wm::cli {

// A cad::RemovalPlan, in terms that need no kernel.
struct Plan {
  std::string json;
  std::string step;
  std::vector<std::string> steps;  // A phrase for each.
  Vec3 stock_size = Vec3::Zero();
  double unreachable_volume = 0;
  bool holds = false;  // Whether the feedback check does.
  double excess = 0;
  double missing = 0;
  std::vector<Mismatch> mismatches;
};

class Module {
public:
  virtual ~Module() = default;

  [[nodiscard]] virtual const Kernel& kernel() const = 0;
  // The feedback check uses `drawing`, and the steps are added to `report`; either may be null.
  [[nodiscard]] virtual Plan plan(const Part& part, const Drawing* drawing, io::Report* report,
                                  const Context& context) const = 0;
  // Adds the answers and the stages.
  virtual void illustrate(io::Report& report, const Outcome& outcome,
                          std::span<const Answer> answers) const = 0;
};

// Whether this wm was built with the module.
bool has_module();

// Throws UnsupportedError, saying that `purpose` needs it, if it cannot be loaded.
const Module& load_module(const Context& context, const std::string& purpose);

}  // namespace wm::cli

// The one symbol that the module exports. Null if the caller is of another release.
extern "C" [[gnu::visibility("default")]] const wm::cli::Module* wm_kernel(const char* release);
