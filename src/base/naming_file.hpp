#pragma once
// Errors name the file that they are about.

#include <string>

#include "wm/error.hpp"

namespace wm::io::detail {

/// Calls a function that knows no file, and adds the file to its InputError.
template <class Function>
auto naming_file(const std::string& file, const Function& function) {
  try {
    return function();
  } catch (const UnsupportedError& error) {
    throw UnsupportedError(file, error.place(), error.reason());
  } catch (const InputError& error) {
    throw InputError(file, error.place(), error.reason());
  }
}

}  // namespace wm::io::detail
