#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Builder.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <TCollection_ExtendedString.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <sstream>

#include "base/text.hpp"
#include "formats/cad/session.hpp"
#include "formats/cad/step_bodies.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/io/file.hpp"

namespace wm::cad {
namespace {

// The kernel neither encodes letters outside ASCII nor lets an encoding pass. So it is given this
// mark and a number for each name, and the names are put into the finished text.
constexpr std::string_view name_mark = "@name";

Handle(TCollection_HAsciiString) step_text(const std::string& text) {
  return new TCollection_HAsciiString(text.c_str());
}

// The inside of a string of ISO 10303-21. An apostrophe is given by its code, because readers built
// on the kernel end the string at a doubled one that comes before a comma or a bracket.
std::string encode_step_string(std::string_view name) {
  std::string printable = io::detail::to_utf8(name, "UTF-8");
  std::ranges::replace_if(
      printable, [](unsigned char byte) { return byte < ' '; }, ' ');
  const TCollection_ExtendedString units(printable.c_str(), /*isMultiByte=*/true);
  std::string result;
  int width = 0;  // In bytes, of the codes that are being written; 0 for plain text.
  for (int i = 1; i <= units.Length(); ++i) {
    char32_t code = units.Value(i);
    if (code >= 0xd800 && code < 0xdc00 && i < units.Length()) {  // A pair of surrogates.
      code = 0x10000 + ((code - 0xd800) << 10) + (units.Value(++i) - 0xdc00);
    }
    const int needed = code > 0xffff ? 4 : code > '~' || code == '\'' ? 2 : 0;
    if (needed != width) {
      if (width > 0) result += "\\X0\\";
      if (needed > 0) result += needed == 2 ? "\\X2\\" : "\\X4\\";
      width = needed;
    }
    if (width == 0) result.append(code == '\\' ? 2 : 1, static_cast<char>(code));
    for (int shift = 8 * width - 4; shift >= 0; shift -= 4) {
      result += "0123456789ABCDEF"[code >> shift & 15];
    }
  }
  return width > 0 ? result + "\\X0\\" : result;
}

std::string insert_names(std::string_view text, std::span<const NamedSolid> solids) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(name_mark)) != std::string_view::npos;) {
    const std::size_t number = at + name_mark.size();
    const std::size_t end = text.find('\'', number);
    result += text.substr(0, at);
    result +=
        encode_step_string(solids[std::stoul(std::string(text.substr(number, end - number)))].name);
    text.remove_prefix(end);
  }
  return result += text;
}

// Marks the products from entity `first` onward as those of solid `number`.
void mark_products(const StepData_StepModel& model, int first, std::size_t number) {
  for (int i = first; i <= model.NbEntities(); ++i) {
    if (const auto product = Handle(StepBasic_Product)::DownCast(model.Value(i))) {
      product->SetId(step_text(std::string(name_mark) + std::to_string(number)));
      product->SetName(product->Id());
    }
  }
}

void fill_step_header(const Handle(StepData_StepModel) & model) {
  APIHeaderSection_MakeHeader header(model);
  header.SetDescriptionValue(1, step_text("solid model"));
  header.SetName(step_text(std::string(name_mark) + "0"));
  header.SetTimeStamp(step_text("1970-01-01T00:00:00"));
  header.SetAuthorValue(1, step_text(""));
  header.SetOrganizationValue(1, step_text(""));
  header.SetOriginatingSystem(step_text(detail::originating_system()));
  header.SetAuthorisation(step_text(""));
}

// The kernel measures a whole face for each edge that it first meets there, which would take the
// square of a plate's holes.
void put_perforated_faces_last(const TopoDS_Shape& shape) {
  constexpr int most_loops = 16;
  const BRep_Builder builder;
  for (TopExp_Explorer shells(shape, TopAbs_SHELL); shells.More(); shells.Next()) {
    TopoDS_Shape shell = shells.Current().Located({}).Oriented(TopAbs_FORWARD);
    std::vector<TopoDS_Shape> perforated;
    for (TopoDS_Iterator faces(shell); faces.More(); faces.Next()) {
      if (faces.Value().NbChildren() > most_loops) perforated.push_back(faces.Value());
    }
    for (const TopoDS_Shape& face : perforated) {
      shell.Free(true);
      builder.Remove(shell, face);
      builder.Add(shell, face);
    }
  }
}

std::string translate_to_step(std::span<const TopoDS_Shape> copies, Unit of_all) {
  detail::ExchangeSession session;
  STEPControl_Controller::Init();
  const detail::ExchangeUnit& unit = detail::exchange_unit(of_all);
  session.set("write.step.unit", unit.keyword);
  session.set("write.step.schema", "AP214IS");
  session.set("write.step.assembly", "Off");
  STEPControl_Writer writer;
  const Handle(StepData_StepModel) model = writer.Model(/*newone=*/true);
  model->SetLocalLengthUnit(unit.millimetres);
  model->SetWriteLengthUnit(unit.millimetres);
  for (std::size_t i = 0; i < copies.size(); ++i) {
    const int first = model->NbEntities() + 1;
    put_perforated_faces_last(copies[i]);
    if (writer.Transfer(copies[i], STEPControl_AsIs) != IFSelect_RetDone) {
      detail::kernel_failed("writing STEP", "the solid could not be translated");
    }
    mark_products(*model, first, i);
  }
  fill_step_header(model);
  StepData_StepWriter printer(model);
  printer.SendModel(Handle(StepData_Protocol)::DownCast(model->Protocol()));
  std::ostringstream text;
  printer.Print(text);
  return text.str();
}

}  // namespace

std::string format_step(std::span<const NamedSolid> solids) {
  if (solids.empty()) throw OutputError("a STEP file needs at least one solid");
  for (const auto& [name, solid] : solids) {
    if (solid.empty()) throw OutputError(io::detail::excerpt(name) + " is empty");
    if (solid.unit() != solids.front().solid.unit()) {
      throw OutputError("the solids of one STEP file must have the same unit");
    }
  }
  const std::string text = detail::guarded("writing STEP", [&] {
    std::vector<TopoDS_Shape> copies;
    for (const NamedSolid& each : solids) copies.push_back(detail::copy_for_export(each.solid));
    return translate_to_step(copies, solids.front().solid.unit());
  });
  return insert_names(text, solids);
}

std::string detail::format_bare_step(const TopoDS_Shape& shape, Unit unit) {
  return guarded("writing STEP", [&] {
    return translate_to_step(std::array{BRepBuilderAPI_Copy(shape).Shape()}, unit);
  });
}

std::string format_step(const Solid& solid, std::string_view name) {
  return format_step(std::array{NamedSolid{std::string(name), solid}});
}

void write_step(const Solid& solid, const std::filesystem::path& path) {
  io::write_file(path, format_step(solid, path.stem().string()));
}

}  // namespace wm::cad
