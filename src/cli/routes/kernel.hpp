#pragma once
// The half of the command that uses OpenCASCADE. Loading its libraries takes longer than solving a
// typical polyhedral drawing, so it is a module that is loaded on demand.

#include "cli/routes/route.hpp"

namespace wm::cli {

class Kernel {
public:
  virtual ~Kernel() = default;

  [[nodiscard]] virtual std::unique_ptr<Model> adopt(const Solid& solid,
                                                     const Context& context) const = 0;
  // The solid in a file of Format::step or Format::csg.
  [[nodiscard]] virtual std::unique_ptr<Model> parse(std::string_view bytes, Format format,
                                                     const std::string& file,
                                                     const Context& context) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Route> open(const io::Interpretation& interpretation,
                                                    const Context& context) const = 0;
};

// Whether this wm was built with the module.
bool has_kernel();

// Throws UnsupportedError, saying that `purpose` needs it, if it cannot be loaded.
const Kernel& load_kernel(const Context& context, const std::string& purpose);

}  // namespace wm::cli

// The one symbol that the module exports. Null if the caller is of another release.
extern "C" [[gnu::visibility("default")]] const wm::cli::Kernel* wm_kernel(const char* release);
