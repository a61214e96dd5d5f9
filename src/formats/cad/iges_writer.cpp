#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_GlobalSection.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Interface_FloatWriter.hxx>
#include <TCollection_HAsciiString.hxx>
#include <sstream>

#include "base/text.hpp"
#include "formats/cad/session.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/io/file.hpp"

namespace wm::cad {
namespace {

// IGES has only ASCII, and readers stumble over strings that span lines.
Handle(TCollection_HAsciiString) iges_text(std::string_view text) {
  std::string ascii(text.substr(0, 60));
  std::ranges::replace_if(
      ascii, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '_');
  return new TCollection_HAsciiString(ascii.c_str());
}

void fill_global_section(IGESData_IGESModel& model, std::string_view name, Unit unit) {
  IGESData_GlobalSection section = model.GlobalSection();
  section.SetSendName(iges_text(name));
  section.SetFileName(iges_text(name));
  section.SetReceiveName(iges_text(name));
  section.SetSystemId(iges_text(detail::originating_system()));
  section.SetAuthorName({});
  section.SetCompanyName({});
  section.SetDate(iges_text("19700101.000000"));
  section.SetLastChangeDate(section.Date());
  // The unit is stated only now, so that the translator has scaled nothing.
  section.SetUnitFlag(detail::exchange_unit(unit).iges_flag);
  section.SetUnitName(iges_text(detail::exchange_unit(unit).keyword));
  model.SetGlobalSection(section);
}

}  // namespace

std::string format_iges(const Solid& solid, std::string_view name) {
  if (solid.empty()) throw OutputError(io::detail::excerpt(name) + " is empty");
  return detail::guarded("writing IGES", [&] {
    detail::ExchangeSession session;
    IGESControl_Controller::Init();
    session.set("xstep.cascade.unit", "MM");
    IGESControl_Writer writer("MM", /*modecr: B-rep*/ 1);
    if (!writer.AddShape(detail::copy_for_export(solid))) {
      detail::kernel_failed("writing IGES", "the solid could not be translated");
    }
    writer.ComputeModel();
    fill_global_section(*writer.Model(), name, solid.unit());
    IGESData_IGESWriter printer(writer.Model());
    printer.FloatWriter().SetDefaults(12);  // As many digits as in STEP.
    printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
    std::ostringstream text;
    printer.Print(text);
    return text.str();
  });
}

void write_iges(const Solid& solid, const std::filesystem::path& path) {
  io::write_file(path, format_iges(solid, path.stem().string()));
}

}  // namespace wm::cad
