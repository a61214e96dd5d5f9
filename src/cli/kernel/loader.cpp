#include "cli/kernel/module.hpp"

#include <dlfcn.h>

#include "kernel_location.hpp"
#include "wm/version.hpp"

namespace wm::cli {
namespace {

// Beside the program in a build tree, and among the libraries once installed.
std::filesystem::path module_path() {
  std::error_code unknown;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
  const bool beside = std::filesystem::exists(folder / kernel_file, unknown);
  return (beside ? folder : folder / installed_kernel_folder) / kernel_file;
}

}  // namespace

bool has_module() {
  return kernel_is_built;
}

const Module& load_module(const Context& context, const std::string& purpose) {
  const auto refusal = [&](const std::string& reason) {
    return UnsupportedError("", "", purpose + " needs wm::cad, " + reason);
  };
  if (!has_module()) {
    throw refusal("and this wm was built without it. Build wm with OpenCASCADE (WM_BUILD_CAD=ON)");
  }
  context.channel.send(Message::Kind::kernel);
  // The module is never unloaded, so a second call only finds it again.
  void* const module = ::dlopen(module_path().c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* const entry = module == nullptr ? nullptr : ::dlsym(module, "wm_kernel");
  if (entry == nullptr) throw refusal("which cannot be loaded: " + std::string(::dlerror()));
  const Module* loaded =
      reinterpret_cast<decltype(&wm_kernel)>(entry)(std::string(version).c_str());
  if (loaded == nullptr) throw refusal("and " + module_path().string() + " is of another release");
  return *loaded;
}

}  // namespace wm::cli
