#pragma once
// The parser of each input format. They throw InputError, naming `file`.

#include <span>
#include <string>
#include <string_view>

#include "base/naming_file.hpp"
#include "wm/io/read_options.hpp"
#include "wm/io/reading.hpp"

namespace wm::io::detail {

/// Evaluating a spline costs the square of its degree, and no CAD program writes one above this.
inline constexpr int highest_degree = 25;

/// Counts what a parser makes, and throws UnsupportedError past Limits::entities.
class EntityCount {
public:
  EntityCount(std::string file, const Limits& limits)
      : file_(std::move(file)), limit_(limits.entities) {}

  void add(std::size_t count = 1) {
    if (count > limit_ - count_) {
      throw UnsupportedError(file_, "",
                             "more entities than the limit of " + std::to_string(limit_));
    }
    count_ += count;
  }

private:
  std::string file_;
  std::size_t limit_;
  std::size_t count_ = 0;
};

/// A JSON drawing, as it stands in the file.
[[nodiscard]] Reading parse_json_drawing(std::string_view bytes, const std::string& file,
                                         const Limits& limits);

/// Whether the bytes start as a DXF file does, text or binary.
[[nodiscard]] bool looks_like_dxf(std::string_view bytes);

/// A DXF file, text or binary.
[[nodiscard]] Sheet parse_dxf(std::string_view bytes, const std::string& file,
                              const ReadOptions& options);

/// The edges of a solid, as lines in space.
struct DxfWireframe {
  std::vector<Segment> edges;
  Unit unit = Unit::unknown;
};

/// The wireframe in a DXF file, if it holds one whose edges are all straight.
[[nodiscard]] std::optional<DxfWireframe> parse_dxf_wireframe(std::string_view bytes,
                                                              const std::string& file,
                                                              const ReadOptions& options);

/// An SVG file.
[[nodiscard]] Sheet parse_svg(std::string_view bytes, const std::string& file,
                              const ReadOptions& options);

/// The page of a PDF file that the options name, or else the first.
[[nodiscard]] Sheet parse_pdf(std::string_view bytes, const std::string& file,
                              const ReadOptions& options);

/// How many pages a PDF file has.
[[nodiscard]] std::size_t count_pdf_pages(std::string_view bytes, const std::string& file,
                                          const Limits& limits);

/// A CSV or TSV file of vertex and edge tables.
struct TableFile {
  std::string_view bytes;
  std::string file;
  std::string view;  ///< The view that its tables show unless they name one. May be empty.
};

/// The drawing that the tables of all the files make together.
[[nodiscard]] Reading parse_tables(std::span<const TableFile> files, const Limits& limits);

}  // namespace wm::io::detail
