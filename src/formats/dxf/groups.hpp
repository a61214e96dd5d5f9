#pragma once
// The lowest level of DXF: pairs of a group code and a value, as text or in binary.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::io::detail {

/// A group code and its value. Text is parsed as a number only when one is asked for, so that a
/// flaw in a value that nobody needs does no harm.
struct Group {
  int code = 0;
  std::string_view text;
  std::optional<double> number;  ///< The value of a numeric group in a binary file.
  std::size_t position = 0;      ///< Its line, or in a binary file its byte.
};

class GroupReader;

/// The groups from one code 0 to the next, or some run of them.
class Record {
public:
  Record(std::span<const Group> groups, const GroupReader& reader)
      : groups_(groups), reader_(&reader) {}

  [[nodiscard]] std::span<const Group> groups() const { return groups_; }
  /// The value of the first group: `LINE`, `SECTION` and so on.
  [[nodiscard]] std::string_view type() const { return groups_.front().text; }
  [[nodiscard]] bool is(std::string_view name) const;
  /// `line 12`, with the handle if there is one.
  [[nodiscard]] std::string place() const;
  /// `handle 2F` or, without a handle, `line 12`.
  [[nodiscard]] std::string source() const;
  [[nodiscard]] const std::string& file() const;
  [[noreturn]] void fail(const std::string& reason) const;

  [[nodiscard]] bool has(int code) const { return find(code) != nullptr; }
  /// The first value with this code; empty if there is none.
  [[nodiscard]] std::string_view text(int code) const;
  /// The first value with this code, which must be a finite number.
  [[nodiscard]] double number(int code, double fallback = 0) const;
  [[nodiscard]] int integer(int code, int fallback = 0) const;
  /// Every value with this code.
  [[nodiscard]] std::vector<double> numbers(int code) const;
  /// The values of `code`, `code + 10` and `code + 20`.
  [[nodiscard]] Vec3 point(int code, const Vec3& fallback = Vec3::Zero()) const;
  /// The runs of groups that each start with this code.
  [[nodiscard]] std::vector<Record> runs(int code) const;
  /// The groups before the first with this code.
  [[nodiscard]] Record before(int code) const;
  /// The groups from this one on, which must exist.
  [[nodiscard]] Record from(std::size_t first) const { return {groups_.subspan(first), *reader_}; }

private:
  [[nodiscard]] const Group* find(int code) const;
  [[nodiscard]] double value_of(const Group& group) const;

  std::span<const Group> groups_;
  const GroupReader* reader_;
};

/// Reads a file record by record. The bytes must outlive it.
class GroupReader {
public:
  GroupReader(std::string_view bytes, std::string file);

  /// The next record, which is valid until the next call.
  /// \throws InputError if the file ends before its EOF record.
  Record next();

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] std::string place(std::size_t position) const;
  /// How many lines were skipped because they are blank, or go on with a text.
  [[nodiscard]] std::size_t stray_lines() const { return stray_lines_; }

private:
  Group read_group();
  Group read_text_group();
  Group read_binary_group();
  std::string_view take_bytes(std::size_t count);
  [[noreturn]] void fail_truncated() const;

  std::string file_;
  std::string_view rest_;
  std::size_t position_ = 1;
  std::size_t code_bytes_ = 0;  ///< The width of a binary group code; 0 for text.
  std::size_t stray_lines_ = 0;
  bool after_text_ = false;  ///< Whether the last group holds free text.
  std::optional<Group> ahead_;
  std::vector<Group> groups_;
};

}  // namespace wm::io::detail
