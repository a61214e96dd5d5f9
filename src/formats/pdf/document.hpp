#pragma once
// The objects of a PDF file, as qpdf finds them.

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "wm/io/read_options.hpp"

namespace wm::io::detail {

struct PdfSession;

/// An object of a PdfDocument, which must outlive it. An object that is missing, or of another
/// type than is asked for, gives null, the fallback or nothing.
class PdfObject {
public:
  PdfObject() = default;
  PdfObject(PdfSession* session, unsigned handle) : session_(session), handle_(handle) {}

  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_stream() const;
  /// Its number in the file; 0 if it is written in place.
  [[nodiscard]] int id() const;
  /// An entry of a dictionary or a stream. The key has no slash.
  [[nodiscard]] PdfObject operator[](std::string_view key) const;
  /// The items of an array. Any other object but null is its own only item.
  [[nodiscard]] std::vector<PdfObject> items() const;
  [[nodiscard]] double number(double fallback = 0) const;
  [[nodiscard]] std::vector<double> numbers() const;
  /// A name, without its slash.
  [[nodiscard]] std::string name() const;
  /// A text string, in UTF-8.
  [[nodiscard]] std::string text() const;
  /// The decoded data of a stream.
  /// \throws UnsupportedError once all streams together are past Limits::file_bytes.
  /// \throws InputError if it is damaged.
  [[nodiscard]] std::string data() const;

private:
  PdfSession* session_ = nullptr;
  unsigned handle_ = 0;
};

/// An open file. The bytes must outlive it.
class PdfDocument {
public:
  /// \throws UnsupportedError if it is locked or qpdf is missing, InputError if it is damaged.
  PdfDocument(std::string_view bytes, const std::string& file, const Limits& limits);
  PdfDocument(const PdfDocument&) = delete;
  PdfDocument& operator=(const PdfDocument&) = delete;
  ~PdfDocument();

  [[nodiscard]] PdfObject root() const;
  /// At least 1.
  [[nodiscard]] std::size_t page_count() const { return pages_; }
  /// Counted from 0.
  [[nodiscard]] PdfObject page(std::size_t index) const;
  /// Whether qpdf had to mend the file's structure to open it.
  [[nodiscard]] bool was_mended() const { return mended_; }

private:
  std::unique_ptr<PdfSession> session_;
  std::size_t pages_ = 0;
  bool mended_ = false;
};

}  // namespace wm::io::detail
