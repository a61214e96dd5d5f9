// What stands in for the PDF reader in a build without it.

#include "formats/drawing/formats.hpp"

namespace wm::io::detail {
namespace {

[[noreturn]] void refuse_pdf(const std::string& file) {
  throw UnsupportedError(file, "",
                         "this is a PDF file, and this wm was built without qpdf. Build it with "
                         "WM_BUILD_PDF=ON, or export the sheet as DXF or SVG");
}

}  // namespace

Sheet parse_pdf(std::string_view /*bytes*/, const std::string& file,
                const ReadOptions& /*options*/) {
  refuse_pdf(file);
}

std::size_t count_pdf_pages(std::string_view /*bytes*/, const std::string& file,
                            const Limits& /*limits*/) {
  refuse_pdf(file);
}

}  // namespace wm::io::detail
