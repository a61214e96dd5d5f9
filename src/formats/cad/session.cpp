#include "formats/cad/session.hpp"

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepTools.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_Printer.hxx>
#include <algorithm>

#include "wm/version.hpp"

namespace wm::cad::detail {
namespace {

class FailureCollector : public Message_Printer {
public:
  explicit FailureCollector(std::vector<std::string>& failures) : failures_(&failures) {}

protected:
  void send(const TCollection_AsciiString& text, Message_Gravity gravity) const override {
    if (gravity >= Message_Fail) failures_->emplace_back(text.ToCString());
  }

private:
  std::vector<std::string>* failures_;
};

std::mutex& translator_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

const ExchangeUnit& exchange_unit(Unit unit) {
  const auto* entry = std::ranges::find(exchange_units, unit, &ExchangeUnit::unit);
  return entry == exchange_units.end() ? exchange_units.front() : *entry;
}

std::string originating_system() {
  return "wm " + std::string(version);
}

TopoDS_Shape copy_for_export(const Solid& solid) {
  TopoDS_Shape copy = BRepBuilderAPI_Copy(solid.shape());
  BRepTools::RemoveInternals(copy, /*force=*/true);
  return copy;
}

ExchangeSession::ExchangeSession()
    : lock_(translator_mutex()), printers_(Message::DefaultMessenger()->Printers()) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  Message::DefaultMessenger()->AddPrinter(new FailureCollector(failures_));
}

ExchangeSession::~ExchangeSession() {
  for (const auto& [name, value] : settings_) Interface_Static::SetCVal(name, value.c_str());
  Message::DefaultMessenger()->ChangePrinters() = printers_;
}

void ExchangeSession::set(const char* name, const char* value) {
  settings_.emplace_back(name, Interface_Static::CVal(name));
  Interface_Static::SetCVal(name, value);
}

}  // namespace wm::cad::detail
