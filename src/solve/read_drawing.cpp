#include "wm/io/read_drawing.hpp"

#include <algorithm>
#include <array>
#include <fstream>

#include "base/text.hpp"
#include "base/vocabulary.hpp"
#include "formats/drawing/formats.hpp"
#include "sheet/interpret.hpp"
#include "sheet/settle.hpp"
#include "sheet/view_files.hpp"
#include "wm/simplify_curves.hpp"

namespace wm::io::detail {
namespace {

enum class DrawingFormat { json, dxf, svg, pdf, table };

void refuse_foreign_format(std::string_view bytes, const std::string& file) {
  constexpr std::string_view dwg =
      "this is a DWG file. Save it as DXF in your CAD program, or convert it with the ODA File "
      "Converter or with LibreDWG's dwg2dxf";
  constexpr std::string_view picture =
      "this is a picture made of pixels, and wm needs lines. Export the sheet as DXF or SVG from "
      "your CAD program";
  constexpr std::string_view model =
      "this is a 3D model, and a drawing is needed here. A model can be projected to get one";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> formats{{
      {"AC10", dwg},
      {"AC1.", dwg},
      {"AC2.", dwg},
      {"\x89PNG", picture},
      {"\xFF\xD8\xFF", picture},
      {"GIF8", picture},
      {"II*", picture},
      {"\x1F\x8B", "this file is compressed with gzip. Unpack it first"},
      {"PK\x03\x04", "this is a ZIP archive or a workbook. Unpack it, or save its tables as CSV"},
      {"\xD0\xCF\x11\xE0",
       "this is the own format of a CAD or office program. Save it as DXF, or its tables as CSV"},
      {"ISO-10303", model},
      {"solid ", model},
      {"OFF\n", model},
  }};
  for (const auto& [start, advice] : formats) {
    if (bytes.starts_with(start)) throw UnsupportedError(file, "", std::string(advice));
  }
}

// Viewers accept this many bytes of anything before the mark that starts a PDF file.
constexpr std::size_t pdf_preamble = 1024;

bool looks_like_pdf(std::string_view bytes, const std::string& file) {
  return bytes.starts_with("%PDF") ||
         (matches("*.pdf", file) && bytes.substr(0, pdf_preamble).find("%PDF") != bytes.npos);
}

DrawingFormat format_of(std::string_view bytes, const std::string& file) {
  if (looks_like_pdf(bytes, file)) return DrawingFormat::pdf;
  refuse_foreign_format(bytes, file);
  constexpr std::size_t enough = 4096;
  const std::string head = decode_text(bytes.substr(0, enough));
  const std::string_view start = trim(head);
  if (start.empty() && bytes.size() <= enough) throw InputError(file, "", "the file is empty");
  if (looks_like_dxf(is_wide(bytes) ? head : bytes)) return DrawingFormat::dxf;
  if (start.starts_with('<')) return DrawingFormat::svg;
  if (start.starts_with('{')) return DrawingFormat::json;
  // The reader that the name promises gives the best account of what is wrong.
  if (matches("*.dxf", file)) return DrawingFormat::dxf;
  if (matches("*.svg", file)) return DrawingFormat::svg;
  if (matches("*.pdf", file)) return DrawingFormat::pdf;
  if (matches("*.json", file) || start.starts_with("/*")) return DrawingFormat::json;
  if (start.find('\0') != start.npos) {
    throw UnsupportedError(file, "",
                           "this binary file is not a drawing in JSON, DXF, SVG, PDF, CSV or TSV");
  }
  return DrawingFormat::table;
}

Sheet parse_sheet(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const DrawingFormat format = format_of(bytes, file);
  if (format == DrawingFormat::pdf) return parse_pdf(bytes, file, options);
  if (format == DrawingFormat::svg) return parse_svg(bytes, file, options);
  if (format != DrawingFormat::dxf)
    throw UnsupportedError(file, "", "a DXF, SVG or PDF sheet is needed here");
  return is_wide(bytes) ? parse_dxf(decode_text(bytes), file, options)
                        : parse_dxf(bytes, file, options);
}

// For the formats that name and align their own views.
Interpretation as_it_stands(Reading reading, const std::string& file, const ReadOptions& options) {
  Drawing& drawing = reading.drawing;
  if (options.tolerance) drawing.tolerance = options.tolerance;
  if (options.unit) drawing.unit = *options.unit;
  if (options.continuous == Visibility::unstated) unstate_visible(drawing);
  drawing = naming_file(file, [&] { return simplify_curves(std::move(drawing)); });
  if (!options.sections.empty() || !options.hidden_lines.empty())
    naming_file(file, [&] { settle_views(reading, options); });
  if (options.scale || options.thickness) {
    reading.warnings.emplace_back(
        "A scale or a thickness applies to DXF, SVG and PDF sheets only, and was not used.");
  }
  Interpretation interpretation{.sheet = {.file = file}};
  interpretation.readings.push_back(std::move(reading));
  return interpretation;
}

}  // namespace
}  // namespace wm::io::detail

namespace wm::io {

Interpretation interpret_bytes(std::string_view bytes, const std::string& file,
                               const ReadOptions& options) {
  detail::check_options(options);
  const detail::DrawingFormat format = detail::format_of(bytes, file);
  if (format == detail::DrawingFormat::json) {
    return detail::as_it_stands(detail::parse_json_drawing(bytes, file, options.limits), file,
                                options);
  }
  if (format == detail::DrawingFormat::table) {
    const detail::TableFile table{bytes, file};
    return detail::as_it_stands(detail::parse_tables({&table, 1}, options.limits), file, options);
  }
  return interpret(detail::parse_sheet(bytes, file, options), options);
}

Interpretation interpret_file(const std::filesystem::path& path, const ReadOptions& options) {
  return interpret_bytes(read_file(path, options.limits.file_bytes), path.string(), options);
}

Interpretation interpret_files(std::span<const ViewFile> files, const ReadOptions& options) {
  detail::check_options(options);
  std::vector<std::string> contents;
  contents.reserve(files.size());
  std::vector<detail::TableFile> tables;
  std::vector<detail::ViewSheet> sheets;
  for (const auto& [path, given] : files) {
    const std::string& bytes = contents.emplace_back(read_file(path, options.limits.file_bytes));
    const std::string view = given.empty() ? view_named_by(path).value_or("") : given;
    if (detail::format_of(bytes, path.string()) == detail::DrawingFormat::table) {
      tables.push_back({bytes, path.string(), view});
    } else if (view.empty()) {
      throw InputError(path.string(), "",
                       "its name does not say which view it holds; name the view");
    } else {
      sheets.push_back({detail::parse_sheet(bytes, path.string(), options), view});
    }
  }
  if (tables.empty() == sheets.empty()) {
    throw InputError("", "", "the files of one drawing must be all sheets or all tables");
  }
  if (tables.empty()) return detail::interpret_view_sheets(sheets, options);
  return detail::as_it_stands(detail::parse_tables(tables, options.limits), tables.front().file,
                              options);
}

std::optional<std::string> view_named_by(const std::filesystem::path& path) {
  // The part's own name may hold such a word too, as in `top_cover_front`; the last one counts.
  const std::string name = path.stem().string();
  std::optional<std::string> view = detail::view_mentioned_in(name);
  const std::vector<std::string> words = detail::words_of(name);
  for (auto word = words.rbegin(); !view && word != words.rend(); ++word)
    view = detail::view_mentioned_in(*word);
  return view;
}

std::size_t page_count(const std::filesystem::path& path, const ReadOptions& options) {
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(path, unreadable)) return 1;
  std::string head(detail::pdf_preamble, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), detail::pdf_preamble);
  if (!detail::looks_like_pdf(head, path.string())) return 1;
  return detail::count_pdf_pages(read_file(path, options.limits.file_bytes), path.string(),
                                 options.limits);
}

Sheet read_sheet(const std::filesystem::path& path, const ReadOptions& options) {
  return detail::parse_sheet(read_file(path, options.limits.file_bytes), path.string(), options);
}

}  // namespace wm::io
