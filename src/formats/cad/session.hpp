#pragma once

#include <Message_SequenceOfPrinters.hxx>
#include <array>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "wm/cad/solid.hpp"

namespace wm::cad::detail {

/// What the exchange formats call a unit.
struct ExchangeUnit {
  Unit unit;
  double millimetres;
  const char* keyword;    ///< In the kernel's settings and in an IGES file.
  int iges_flag;          ///< Field 14 of the global section.
  const char* step_name;  ///< As the kernel reads it from a STEP file, in lower case.
};

inline constexpr std::array<ExchangeUnit, 6> exchange_units{{
    {Unit::millimetre, 1, "MM", 2, "millimetre"},
    {Unit::micrometre, 0.001, "UM", 9, "micrometre"},
    {Unit::centimetre, 10, "CM", 10, "centimetre"},
    {Unit::metre, 1000, "M", 6, "metre"},
    {Unit::inch, 25.4, "INCH", 1, "inch"},
    {Unit::foot, 304.8, "FT", 4, "foot"},
}};

/// The entry for `unit`; millimetres if it is unknown.
[[nodiscard]] const ExchangeUnit& exchange_unit(Unit unit);

/// `wm 1.0.0`, for the headers of files.
[[nodiscard]] std::string originating_system();

/// A copy for a translator, which adjusts the shape that it is given. Edges that lie inside a face,
/// where the solid touches itself, are left out: neither format can hold them.
[[nodiscard]] TopoDS_Shape copy_for_export(const Solid& solid);

/// Sole use of the kernel's translators, whose settings and messenger are global. Their messages
/// are kept off the terminal, and everything is put back at the end.
class ExchangeSession {
public:
  ExchangeSession();
  ExchangeSession(const ExchangeSession&) = delete;
  ExchangeSession& operator=(const ExchangeSession&) = delete;
  ~ExchangeSession();

  /// Changes a setting. Its translator must have been initialised.
  void set(const char* name, const char* value);
  /// The failures that the kernel would have printed.
  [[nodiscard]] const std::vector<std::string>& failures() const { return failures_; }

private:
  std::scoped_lock<std::mutex> lock_;
  Message_SequenceOfPrinters printers_;
  std::vector<std::pair<const char*, std::string>> settings_;
  std::vector<std::string> failures_;
};

}  // namespace wm::cad::detail
