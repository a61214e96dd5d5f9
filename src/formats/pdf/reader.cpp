// Makes a sheet of one page of a PDF file.

#include <algorithm>

#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/ink/printed.hpp"
#include "formats/pdf/content.hpp"

namespace wm::io::detail {
namespace {

constexpr double millimetres_per_point = 25.4 / 72;

// A page is a scan if pixels cover this share of it, and it has too few lines for views and a
// frame.
constexpr double scanned_share = 0.4;
constexpr std::ptrdiff_t lines_around_a_scan = 16;

PdfObject inherited(PdfObject node, std::string_view key, const Limits& limits) {
  for (std::size_t depth = 0; depth <= limits.nesting && !node.is_null(); ++depth) {
    if (!node[key].is_null()) break;
    node = node["Parent"];
  }
  return node[key];
}

Box2 pdf_box(const PdfObject& array, const Eigen::Affine2d& map) {
  const std::vector<double> sides = array.numbers();
  if (sides.size() != 4) return {};
  return Box2(map * Vec2(sides[0], sides[1])).extend(map * Vec2(sides[2], sides[3]));
}

// The sheet is the page as a viewer shows it, in millimetres from its lower left corner.
PdfPage open_page(const PdfDocument& document, const PdfObject& object, const Limits& limits) {
  const double scale = millimetres_per_point * object["UserUnit"].number(1);
  const long quarters =
      std::lround(std::fmod(inherited(object, "Rotate", limits).number(), 360) / 90);
  Vec2 x(scale, 0);
  for (long i = 0; i < (4 - quarters) % 4; ++i) x = left_of(x);
  PdfPage page{.resources = inherited(object, "Resources", limits),
               .layers = document.root()["OCProperties"],
               .map = map_onto({0, 0}, x, left_of(x))};
  Box2 paper = pdf_box(inherited(object, "MediaBox", limits), page.map);
  if (paper.isEmpty() || !(paper.volume() > 0)) throw InputError("", "", "the page has no size");
  const Box2 crop = pdf_box(inherited(object, "CropBox", limits), page.map);
  if (crop.intersects(paper) && crop.volume() > 0) paper = paper.intersection(crop);
  page.map.pretranslate(-paper.min());
  page.paper = Box2(Vec2::Zero(), paper.sizes());
  for (const PdfObject& stream : object["Contents"].items()) {
    if (!stream.is_stream())
      throw InputError("", "", "this PDF is damaged or cut short: the page's content is missing");
    page.content.append(stream.data()).append("\n");
  }
  return page;
}

// AutoCAD draws its own fonts as strokes, and repeats each text in an annotation.
void read_annotations(const PdfObject& object, const PdfPage& page, Canvas& canvas) {
  for (const PdfObject& annotation : object["Annots"].items()) {
    canvas.count(1);
    const std::string type = annotation["Subtype"].name();
    const Box2 box = pdf_box(annotation["Rect"], page.map);
    if (annotation["T"].text() == "AutoCAD SHX Text" && !box.isEmpty()) {
      const std::string text = annotation["Contents"].text();
      const Vec2 size = box.sizes();
      canvas.write(
          text.size() > 1 && size.y() > size.x()
              ? Label{box.corner(Box2::BottomRight), size.x(), text, Vec2::UnitY(), size.y()}
              : Label{box.min(), size.y(), text, Vec2::UnitX(), size.x()},
          {});
    } else if (type != "Link" && type != "Popup" && type != "Widget") {
      ++canvas.aside("comments on the page").count;
    }
  }
}

Sheet read_page(const PdfDocument& document, std::size_t number, const std::string& file,
                const ReadOptions& options) {
  const PdfObject object = document.page(number - 1);
  const PdfPage page = open_page(document, object, options.limits);
  Canvas canvas(file, options.limits);
  canvas.sheet().unit = Unit::millimetre;
  canvas.sheet().paper = page.paper;
  const double pixels = paint_page(page, options, canvas);
  read_annotations(object, page, canvas);
  Sheet sheet = canvas.finish();
  const bool mostly_pixels = pixels > scanned_share * page.paper.volume();
  const auto lines = std::ranges::count(sheet.marks, false, &Mark::filled);
  if (mostly_pixels ? lines <= lines_around_a_scan : pixels > 0 && lines == 0) {
    throw UnsupportedError("", "",
                           "this page is a scan, a picture made of pixels, and wm needs lines. "
                           "Export the sheet from your CAD program as vector PDF, DXF or SVG");
  }
  if (sheet.marks.empty()) throw InputError("", "", "this page has no lines");
  sheet.marks = recover_printed_curves(std::move(sheet.marks));
  if (mostly_pixels)
    sheet.warnings.emplace_back("Much of the page is made of pixels. What they show was not read.");
  return sheet;
}

}  // namespace

Sheet parse_pdf(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const PdfDocument document(bytes, file, options.limits);
  const std::size_t number = options.page.value_or(1);
  const std::string place = "page " + std::to_string(number);
  const std::string pages = counted(document.page_count(), "page");
  if (number == 0 || number > document.page_count()) {
    throw InputError(file, "", "there is no " + place + ": the file has " + pages);
  }
  try {
    Sheet sheet = read_page(document, number, file, options);
    if (!options.page && document.page_count() > 1)
      sheet.notes.push_back("Read the first of " + pages + ".");
    if (document.was_mended())
      sheet.notes.emplace_back("The structure of the PDF is damaged, and was mended.");
    return sheet;
  } catch (const UnsupportedError& error) {
    throw UnsupportedError(file, joined({place, error.place()}), error.reason());
  } catch (const InputError& error) {
    throw InputError(file, joined({place, error.place()}), error.reason());
  }
}

std::size_t count_pdf_pages(std::string_view bytes, const std::string& file, const Limits& limits) {
  return PdfDocument(bytes, file, limits).page_count();
}

}  // namespace wm::io::detail
