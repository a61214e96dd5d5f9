#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <STEPControl_Reader.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepFile_Read.hxx>
#include <StepGeom_GeometricRepresentationItem.hxx>
#include <StepShape_TopologicalRepresentationItem.hxx>
#include <TColStd_SequenceOfAsciiString.hxx>
#include <TCollection_AsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <charconv>
#include <numeric>
#include <sstream>

#include "base/naming_file.hpp"
#include "base/text.hpp"
#include "formats/cad/session.hpp"
#include "formats/cad/step_bodies.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/detail/core/measure.hpp"
#include "wm/io/file.hpp"

namespace wm::cad {
namespace {

void check_step_envelope(std::string_view bytes, const std::string& file) {
  if (io::detail::trim(bytes).empty()) throw InputError(file, "", "the file is empty");
  if (bytes.starts_with("\x1f\x8b") || bytes.starts_with("PK\x03\x04")) {
    throw UnsupportedError(file, "", "the file is compressed; unpack it first");
  }
  if (bytes.find("ISO-10303-21") == std::string_view::npos) {
    throw InputError(file, "line 1", "not a STEP file: it does not start with ISO-10303-21;");
  }
  if (bytes.rfind("END-ISO-10303-21") == std::string_view::npos) {
    const auto line = std::ranges::count(io::detail::trim(bytes), '\n') + 1;
    throw InputError(file, "line " + std::to_string(line),
                     "the file is cut short: END-ISO-10303-21; is missing");
  }
}

// The parser's messages read `... Line 12: Incorrect syntax: ...`, and count one line too many.
void report_syntax_error(std::string_view message, const std::string& file, long lines_skipped) {
  constexpr std::string_view mark = "Line ";
  const std::size_t start = message.find(mark);
  const std::size_t colon = message.find(": ", start);
  if (colon == std::string_view::npos) return;
  long line = 0;
  std::from_chars(&message[start + mark.size()], &message[colon], line);
  const std::string_view reason = message.substr(colon + 2);
  throw InputError(file, "line " + std::to_string(line - 1 + lines_skipped),
                   std::string(io::detail::trim(reason.substr(0, reason.find("***")))));
}

// Faults in other entities, such as colours and authors, are common and do no harm.
bool shapes_the_model(const Handle(Standard_Transient) & entity) {
  return entity->IsKind(STANDARD_TYPE(StepGeom_GeometricRepresentationItem)) ||
         entity->IsKind(STANDARD_TYPE(StepShape_TopologicalRepresentationItem));
}

// The number of an entity that is defined in terms of itself, or 0.
int circular_entity(const Handle(StepData_StepModel) & model) {
  enum class Visit { not_yet, open, done };
  const Interface_Graph graph(model, /*theModeStats=*/false);
  std::vector<Visit> visits(model->NbEntities() + 1, Visit::not_yet);
  std::vector<int> stack(model->NbEntities());
  std::iota(stack.rbegin(), stack.rend(), 1);
  while (!stack.empty()) {
    const int number = stack.back();
    if (visits[number] != Visit::not_yet || !shapes_the_model(model->Value(number))) {
      visits[number] = Visit::done;
      stack.pop_back();
      continue;
    }
    visits[number] = Visit::open;
    for (auto parts = graph.Shareds(model->Value(number)); parts.More(); parts.Next()) {
      const int part = model->Number(parts.Value());
      if (visits[part] == Visit::open) return part;
      if (part > 0 && visits[part] == Visit::not_yet) stack.push_back(part);
    }
  }
  return 0;
}

// Given a damaged entity, the kernel would skip a face, follow a null pointer or recurse for ever.
// So the file is parsed and checked before the reader sees it.
Handle(StepData_StepModel) parse_step_model(std::string_view bytes, const std::string& file,
                                            const detail::ExchangeSession& session,
                                            const Handle(Interface_Protocol) & protocol) {
  const std::string_view preamble = bytes.substr(0, bytes.find("ISO-10303-21"));
  std::istringstream stream{std::string(bytes.substr(preamble.size()))};
  Handle(StepData_StepModel) model = new StepData_StepModel;
  const int status =
      StepFile_Read("", &stream, model, Handle(StepData_Protocol)::DownCast(protocol));
  // The parser prints the faults at which it gives up, and records those that it gets past.
  std::vector<std::string> failures = session.failures();
  for (int i = 1; i <= model->GlobalCheck()->NbFails(); ++i) {
    failures.emplace_back(model->GlobalCheck()->CFail(i));
  }
  for (const std::string& failure : failures) {
    report_syntax_error(failure, file, std::ranges::count(preamble, '\n'));
  }
  if (status != 0) throw InputError(file, "", "the file cannot be read as STEP");
  const auto place = [&](int number) {
    return "entity #" + std::to_string(model->IdentLabel(model->Value(number)));
  };
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const Handle(Interface_Check)& check = model->Check(i, /*syntactic=*/true);
    if (check->HasFailed() && shapes_the_model(model->Value(i))) {
      throw InputError(file, place(i), check->CFail(1));
    }
  }
  if (const int number = circular_entity(model)) {
    throw InputError(file, place(number), "it is defined in terms of itself");
  }
  return model;
}

// Lengths in a unit that wm does not know are converted to millimetres.
const detail::ExchangeUnit& step_file_unit(STEPControl_Reader& reader) {
  TColStd_SequenceOfAsciiString lengths;
  TColStd_SequenceOfAsciiString angles;
  TColStd_SequenceOfAsciiString solid_angles;
  reader.FileUnits(lengths, angles, solid_angles);
  for (const detail::ExchangeUnit& unit : detail::exchange_units) {
    if (!lengths.IsEmpty() && io::detail::lower(lengths.First().ToCString()) == unit.step_name) {
      return unit;
    }
  }
  return detail::exchange_unit(Unit::unknown);
}

const detail::ExchangeUnit& transfer(STEPControl_Reader& reader, std::string_view bytes,
                                     const std::string& file,
                                     const detail::ExchangeSession& session,
                                     const Message_ProgressRange& progress) {
  reader.WS()->SetModel(parse_step_model(bytes, file, session, reader.WS()->Protocol()));
  reader.WS()->InitTransferReader(/*mode: begin*/ 4);
  const detail::ExchangeUnit& unit = step_file_unit(reader);
  reader.SetSystemLengthUnit(unit.millimetres);
  reader.TransferRoots(progress);
  return unit;
}

Solid translate_from_step(std::string_view bytes, const std::string& file,
                          const detail::Progress& progress, std::vector<std::string>& notes) {
  const detail::ExchangeSession session;
  STEPControl_Reader reader;
  const detail::ExchangeUnit& unit = transfer(reader, bytes, file, session, progress.range());
  const TopoDS_Shape shape = io::detail::naming_file(
      file, [&] { return detail::united_bodies(reader.OneShape(), progress, notes); });
  const Solid solids(shape, 0);
  if (solids.empty()) throw InputError(file, "", "the file holds no solid");
  if (!solids.is_valid()) throw InputError(file, "", "the solid in the file is not valid");
  const double tolerance = std::max(BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX),
                                    wm::detail::default_tolerance(solids.bounds(), 1e-7));
  return {shape, tolerance, unit.unit};
}

// For a reader that mends nothing.
template <class Test>
bool holds_when_read(std::string_view bytes, const Test& test) {
  try {
    return detail::guarded("reading STEP", [&] {
      const detail::ExchangeSession session;
      STEPControl_Reader reader;
      transfer(reader, bytes, "", session, {});
      return test(reader.OneShape());
    });
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

Solid parse_step(std::string_view bytes, const std::string& file, const Budget& budget) {
  std::vector<std::string> notes;
  return detail::parse_mended_step(bytes, file, budget, notes);
}

Solid detail::parse_mended_step(std::string_view bytes, const std::string& file,
                                const Budget& budget, std::vector<std::string>& notes) {
  check_step_envelope(bytes, file);
  try {
    return detail::guarded("reading STEP", budget, [&](const detail::Progress& progress) {
      return translate_from_step(bytes, file, progress, notes);
    });
  } catch (const GeometryError& error) {
    throw InputError(file, "", error.what());
  }
}

bool detail::reads_back(std::string_view bytes, const TopoDS_Shape& written) {
  // A reader may divide a round face. One more flat face is a skin over a hole.
  const auto planes_in = [](const TopoDS_Shape& shape) {
    return std::ranges::count_if(faces_of(shape), [](const TopoDS_Face& face) {
      return BRepAdaptor_Surface(face, /*R=*/false).GetType() == GeomAbs_Plane;
    });
  };
  return holds_when_read(bytes, [&](const TopoDS_Shape& shape) {
    return !TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More() &&
           planes_in(shape) <= planes_in(written) && Solid(shape, 0).is_valid();
  });
}

bool detail::faces_read_back(const std::vector<TopoDS_Face>& faces, Unit unit) {
  if (faces.empty()) return true;
  return holds_when_read(format_bare_step(compound_of(faces), unit),
                         [&](const TopoDS_Shape& shape) {
                           return faces_of(shape).size() == faces.size() && is_sound(shape);
                         });
}

Solid read_step(const std::filesystem::path& path, const Budget& budget) {
  return parse_step(io::read_file(path), path.string(), budget);
}

}  // namespace wm::cad
