#pragma once
/// \file
/// The exceptions that wm throws. A drawing without a solution is a result, not an error.

#include <stdexcept>
#include <string>
#include <utility>

namespace wm {

/// The base of every exception that wm throws.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Input that cannot be read, or that contradicts itself. `what()` is `file: place: reason`.
class InputError : public Error {
public:
  /// `file` and `place` may be empty. A place reads like `line 12` or `views[1].hidden[3]`.
  InputError(std::string file, std::string place, std::string reason)
      : Error(prefix(file) + prefix(place) + reason),
        file_(std::move(file)),
        place_(std::move(place)),
        reason_(std::move(reason)) {}

  /// The file, or an empty string for a value built in memory.
  [[nodiscard]] const std::string& file() const { return file_; }
  /// Where in the input the fault is.
  [[nodiscard]] const std::string& place() const { return place_; }
  /// What is wrong.
  [[nodiscard]] const std::string& reason() const { return reason_; }

private:
  static std::string prefix(const std::string& part) { return part.empty() ? part : part + ": "; }

  std::string file_;
  std::string place_;
  std::string reason_;
};

/// Well-formed input that the called function does not handle, or that is past a stated limit.
class UnsupportedError : public InputError {
public:
  using InputError::InputError;
};

/// A file that cannot be written.
class OutputError : public Error {
public:
  using Error::Error;
};

/// A geometric computation that gave no trustworthy result: features too close to the tolerance,
/// or a failure of the CAD kernel. wm throws this rather than give an answer that may be false.
class GeometryError : public Error {
public:
  using Error::Error;
};

}  // namespace wm
