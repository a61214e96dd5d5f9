#pragma once
// The interpreter of a page's content.

#include "formats/ink/canvas.hpp"
#include "formats/pdf/document.hpp"

namespace wm::io::detail {

/// A page, with what it inherits.
struct PdfPage {
  std::string content;
  PdfObject resources;
  PdfObject layers;     ///< The document's `OCProperties`.
  Eigen::Affine2d map;  ///< From the page's own coordinates to the sheet's.
  Box2 paper;           ///< On the sheet.
};

/// Paints the page, and gives the area on the sheet of its pictures made of pixels.
double paint_page(const PdfPage& page, const ReadOptions& options, Canvas& canvas);

}  // namespace wm::io::detail
