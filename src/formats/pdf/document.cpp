#include "formats/pdf/document.hpp"

#include <dlfcn.h>
#include <qpdf/qpdf-c.h>
#include <zlib.h>

#include <array>
#include <cstdlib>

#include "base/text.hpp"
#include "qpdf_location.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

// qpdf brings a dozen libraries with it, which would slow the start of every program that links
// wm. So it is loaded on first use, through its C interface, and stays loaded.
void* qpdf_symbol(const char* name) {
  static void* const library = ::dlopen(qpdf_file, RTLD_LAZY | RTLD_LOCAL);
  void* const symbol = library == nullptr ? nullptr : ::dlsym(library, name);
  if (symbol == nullptr) {
    throw UnsupportedError(
        "", "", std::string("reading PDF needs qpdf, and ") + qpdf_file + " cannot be loaded");
  }
  return symbol;
}

// A function of qpdf, or of the zlib that it links.
#define WM_QPDF(function)                                                \
  ([] {                                                                  \
    static const auto qpdf_entry =                                       \
        reinterpret_cast<decltype(&(function))>(qpdf_symbol(#function)); \
    return qpdf_entry;                                                   \
  }())

// What Flate data unpack to, counted until it is past the limit.
std::size_t inflated_size(std::string packed, std::size_t limit) {
  z_stream stream{};
  if (WM_QPDF(inflateInit_)(&stream, ZLIB_VERSION, sizeof stream) != Z_OK) throw std::bad_alloc();
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::array<Bytef, 1 << 15> buffer{};
  for (int status = Z_OK; status == Z_OK && stream.total_out <= limit;) {
    stream.next_out = buffer.data();
    stream.avail_out = buffer.size();
    status = WM_QPDF(inflate)(&stream, Z_NO_FLUSH);
  }
  const std::size_t size = stream.total_out;
  WM_QPDF(inflateEnd)(&stream);
  return size;
}

// The most that a filter can make of one byte.
double greatest_growth(const std::string& filter) {
  if (filter.starts_with("ASCII")) return 1;
  return filter == "RunLengthDecode" ? 64 : filter == "FlateDecode" ? 1032 : 2800;
}

}  // namespace

struct PdfSession {
  PdfSession(std::string name, std::size_t limit)
      : qpdf(WM_QPDF(qpdf_init)()), file(std::move(name)), byte_limit(limit), bytes_left(limit) {}
  PdfSession(const PdfSession&) = delete;
  PdfSession& operator=(const PdfSession&) = delete;
  ~PdfSession() {
    get_error(qpdf);  // It would print one that was not fetched.
    cleanup(&qpdf);
  }

  [[noreturn]] void fail(const std::string& place) const {
    qpdf_error error = get_error(qpdf);
    if (error != nullptr && WM_QPDF(qpdf_get_error_code)(qpdf, error) == qpdf_e_password) {
      throw UnsupportedError(file, "",
                             "this PDF is locked with a password. Save a copy without one");
    }
    const std::string detail =
        error == nullptr ? "" : WM_QPDF(qpdf_get_error_message_detail)(qpdf, error);
    throw InputError(
        file, place,
        "this PDF is damaged or cut short" + (detail.empty() ? "" : ": " + excerpt(detail)));
  }

  [[nodiscard]] std::string stream_data(qpdf_oh stream, qpdf_stream_decode_level_e level,
                                        const std::string& place) const {
    unsigned char* data = nullptr;
    std::size_t size = 0;
    QPDF_BOOL decoded = QPDF_FALSE;
    const auto status =
        WM_QPDF(qpdf_oh_get_stream_data)(qpdf, stream, level, &decoded, &data, &size);
    const std::unique_ptr<unsigned char, decltype(&std::free)> owner(data, &std::free);
    if ((status & QPDF_ERRORS) != 0 || (level != qpdf_dl_none && decoded == QPDF_FALSE))
      fail(place);
    return size == 0 ? std::string() : std::string(reinterpret_cast<const char*>(data), size);
  }

  decltype(&qpdf_get_error) get_error = WM_QPDF(qpdf_get_error);
  decltype(&qpdf_cleanup) cleanup = WM_QPDF(qpdf_cleanup);
  qpdf_data qpdf;
  std::string file;
  std::size_t byte_limit;
  std::size_t bytes_left;
};

bool PdfObject::is_null() const {
  return session_ == nullptr || WM_QPDF(qpdf_oh_is_null)(session_->qpdf, handle_) != 0;
}

bool PdfObject::is_array() const {
  return session_ != nullptr && WM_QPDF(qpdf_oh_is_array)(session_->qpdf, handle_) != 0;
}

bool PdfObject::is_stream() const {
  return session_ != nullptr && WM_QPDF(qpdf_oh_is_stream)(session_->qpdf, handle_) != 0;
}

int PdfObject::id() const {
  return session_ == nullptr ? 0 : WM_QPDF(qpdf_oh_get_object_id)(session_->qpdf, handle_);
}

PdfObject PdfObject::operator[](std::string_view key) const {
  if (session_ == nullptr) return {};
  const qpdf_oh holder = is_stream() ? WM_QPDF(qpdf_oh_get_dict)(session_->qpdf, handle_) : handle_;
  if (WM_QPDF(qpdf_oh_is_dictionary)(session_->qpdf, holder) == 0) return {};
  return {session_,
          WM_QPDF(qpdf_oh_get_key)(session_->qpdf, holder, ("/" + std::string(key)).c_str())};
}

std::vector<PdfObject> PdfObject::items() const {
  if (!is_array()) return is_null() ? std::vector<PdfObject>{} : std::vector{*this};
  const int count = WM_QPDF(qpdf_oh_get_array_n_items)(session_->qpdf, handle_);
  std::vector<PdfObject> items;
  items.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    items.emplace_back(session_, WM_QPDF(qpdf_oh_get_array_item)(session_->qpdf, handle_, i));
  }
  return items;
}

double PdfObject::number(double fallback) const {
  double value = 0;
  const bool found = session_ != nullptr &&
                     WM_QPDF(qpdf_oh_get_value_as_number)(session_->qpdf, handle_, &value) != 0;
  return found && std::isfinite(value) ? value : fallback;
}

std::vector<double> PdfObject::numbers() const {
  std::vector<double> values;
  for (const PdfObject& item : items()) values.push_back(item.number());
  return values;
}

std::string PdfObject::name() const {
  const char* text = nullptr;
  std::size_t size = 0;
  const bool found = session_ != nullptr &&
                     WM_QPDF(qpdf_oh_get_value_as_name)(session_->qpdf, handle_, &text, &size) != 0;
  return found && size > 0 ? std::string(text + 1, size - 1) : "";
}

std::string PdfObject::text() const {
  const char* text = nullptr;
  std::size_t size = 0;
  const bool found = session_ != nullptr &&
                     WM_QPDF(qpdf_oh_get_value_as_utf8)(session_->qpdf, handle_, &text, &size) != 0;
  return found ? std::string(text, size) : "";
}

// qpdf unpacks without a limit, so the size is bounded first: exactly for Flate, which nearly all
// streams start with, and by the worst case for any other filter.
std::string PdfObject::data() const {
  if (!is_stream()) return {};
  const std::string place = "object " + std::to_string(id());
  const auto refuse = [&] {
    throw UnsupportedError(session_->file, place,
                           "its streams unpack to more than the limit of " +
                               std::to_string(session_->byte_limit) + " bytes");
  };
  std::string bytes = session_->stream_data(handle_, qpdf_dl_none, place);
  const std::vector<PdfObject> filters = (*this)["Filter"].items();
  const bool flate = !filters.empty() && filters[0].name() == "FlateDecode";
  const std::size_t known = flate ? inflated_size(bytes, session_->bytes_left) : bytes.size();
  auto worst = static_cast<double>(known);
  for (std::size_t i = flate ? 1 : 0; i < filters.size(); ++i)
    worst *= greatest_growth(filters[i].name());
  constexpr double benefit_of_doubt = 16;
  if (known > session_->bytes_left ||
      worst > benefit_of_doubt * static_cast<double>(session_->byte_limit))
    refuse();
  if (!filters.empty() && !bytes.empty())
    bytes = session_->stream_data(handle_, qpdf_dl_specialized, place);
  if (bytes.size() > session_->bytes_left) refuse();
  session_->bytes_left -= bytes.size();
  return bytes;
}

PdfDocument::PdfDocument(std::string_view bytes, const std::string& file, const Limits& limits) {
  try {
    session_ = std::make_unique<PdfSession>(file, limits.file_bytes);
  } catch (const UnsupportedError& error) {
    throw UnsupportedError(file, "", error.reason());
  }
  qpdf_data qpdf = session_->qpdf;
  WM_QPDF(qpdf_silence_errors)(qpdf);
  WM_QPDF(qpdf_set_suppress_warnings)(qpdf, QPDF_TRUE);
  const auto status = WM_QPDF(qpdf_read_memory)(qpdf, "", bytes.data(), bytes.size(), "");
  if ((status & QPDF_ERRORS) != 0) session_->fail("");
  mended_ = (status & QPDF_WARNINGS) != 0;
  const int pages = WM_QPDF(qpdf_get_num_pages)(qpdf);
  if (pages < 0) session_->fail("");
  if (pages == 0) throw InputError(file, "", "this PDF has no page");
  pages_ = static_cast<std::size_t>(pages);
}

PdfDocument::~PdfDocument() = default;

PdfObject PdfDocument::root() const {
  return {session_.get(), WM_QPDF(qpdf_get_root)(session_->qpdf)};
}

PdfObject PdfDocument::page(std::size_t index) const {
  return {session_.get(), WM_QPDF(qpdf_get_page_n)(session_->qpdf, index)};
}

}  // namespace wm::io::detail

#undef WM_QPDF
