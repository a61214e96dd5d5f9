#include "formats/dxf/groups.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "base/text.hpp"
#include "formats/drawing/formats.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {
namespace {

constexpr std::string_view binary_sentinel("AutoCAD Binary DXF\r\n\x1A\0", 22);
constexpr int comment_code = 999;

enum class Storage { text, chunk, real, int8, int16, int32, int64 };

// The table "Group Code Value Types" of the DXF reference. Codes outside it hold text.
Storage storage_of(int code) {
  struct Range {
    int first;
    int last;
    Storage storage;
  };
  static constexpr std::array<Range, 18> ranges{{
      {10, 59, Storage::real},
      {60, 79, Storage::int16},
      {90, 99, Storage::int32},
      {110, 149, Storage::real},
      {160, 169, Storage::int64},
      {170, 179, Storage::int16},
      {210, 239, Storage::real},
      {270, 289, Storage::int16},
      {290, 299, Storage::int8},
      {310, 319, Storage::chunk},
      {370, 389, Storage::int16},
      {400, 409, Storage::int16},
      {420, 429, Storage::int32},
      {440, 459, Storage::int32},
      {460, 469, Storage::real},
      {1004, 1004, Storage::chunk},
      {1010, 1059, Storage::real},
      {1060, 1070, Storage::int16},
  }};
  for (const Range& range : ranges) {
    if (code >= range.first && code <= range.last) return range.storage;
  }
  return code == 1071 ? Storage::int32 : Storage::text;
}

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) {
    value = value << 8 | static_cast<unsigned char>(bytes[i]);
  }
  return value;
}

std::optional<int> parse_code(std::string_view line) {
  line = trim(line);
  int code = 0;
  const auto [stop, error] = std::from_chars(line.data(), line.data() + line.size(), code);
  if (error != std::errc() || stop != line.data() + line.size()) return std::nullopt;
  return code;
}

std::string_view without_mark(std::string_view bytes) {
  return bytes.starts_with("\xEF\xBB\xBF") ? bytes.substr(3) : bytes;
}

}  // namespace

bool looks_like_dxf(std::string_view bytes) {
  if (bytes.starts_with(binary_sentinel.substr(0, 18))) return true;
  bytes = trim(without_mark(bytes));
  const std::optional<int> code = parse_code(take_line(bytes));
  return code == comment_code || (code == 0 && !parse_number(take_line(bytes)));
}

bool Record::is(std::string_view name) const {
  return type().size() == name.size() && matches(name, type());
}

const std::string& Record::file() const {
  return reader_->file();
}

std::string Record::place() const {
  return reader_->place(groups_.front().position) + (has(5) ? ", " + source() : "");
}

std::string Record::source() const {
  const std::string_view handle = text(5);
  const bool plain =
      handle.size() <= 16 && handle.find_first_not_of("0123456789ABCDEFabcdef") == handle.npos;
  return !handle.empty() && plain ? "handle " + std::string(handle)
                                  : reader_->place(groups_.front().position);
}

void Record::fail(const std::string& reason) const {
  throw InputError(file(), place(), reason);
}

const Group* Record::find(int code) const {
  const auto found = std::ranges::find(groups_, code, &Group::code);
  return found == groups_.end() ? nullptr : &*found;
}

double Record::value_of(const Group& group) const {
  std::optional<double> value = group.number ? group.number : parse_number(group.text);
  if (!value) {  // Some programs write numbers in their own locale.
    std::string text(group.text);
    std::ranges::replace(text, ',', '.');
    value = parse_number(text);
  }
  if (value && std::isfinite(*value)) return *value;
  throw InputError(file(), reader_->place(group.position),
                   "group " + std::to_string(group.code) + " must be a finite number, not " +
                       excerpt(group.number ? exact(*value) : group.text));
}

std::string_view Record::text(int code) const {
  const Group* group = find(code);
  return group == nullptr ? "" : group->text;
}

double Record::number(int code, double fallback) const {
  const Group* group = find(code);
  return group == nullptr ? fallback : value_of(*group);
}

int Record::integer(int code, int fallback) const {
  return static_cast<int>(std::clamp(number(code, fallback), -2e9, 2e9));
}

std::vector<double> Record::numbers(int code) const {
  std::vector<double> values;
  for (const Group& group : groups_) {
    if (group.code == code) values.push_back(value_of(group));
  }
  return values;
}

Vec3 Record::point(int code, const Vec3& fallback) const {
  if (!has(code) && !has(code + 10) && !has(code + 20)) return fallback;
  return {number(code), number(code + 10), number(code + 20)};
}

std::vector<Record> Record::runs(int code) const {
  std::vector<Record> result;
  for (auto start = std::ranges::find(groups_, code, &Group::code); start != groups_.end();) {
    const auto end = std::ranges::find(start + 1, groups_.end(), code, &Group::code);
    result.emplace_back(std::span(start, end), *reader_);
    start = end;
  }
  return result;
}

Record Record::before(int code) const {
  const auto end = std::ranges::find(groups_.begin() + 1, groups_.end(), code, &Group::code);
  return {std::span(groups_.begin(), end), *reader_};
}

GroupReader::GroupReader(std::string_view bytes, std::string file)
    : file_(std::move(file)), rest_(without_mark(bytes)) {
  if (!bytes.starts_with(binary_sentinel.substr(0, 18))) {
    for (std::string_view ahead = rest_; !ahead.empty() && trim(take_line(ahead)).empty();) {
      rest_ = ahead;
      ++position_;
    }
    return;
  }
  code_bytes_ = 2;
  position_ = 0;
  if (take_bytes(binary_sentinel.size()) != binary_sentinel) {
    throw InputError(file_, "", "this binary DXF was damaged by a transfer in text mode");
  }
  // Up to R12 a code is one byte, so the S of SECTION follows the first zero at once.
  if (rest_.size() > 1 && rest_[0] == 0 && rest_[1] != 0) code_bytes_ = 1;
}

std::string GroupReader::place(std::size_t position) const {
  return (code_bytes_ == 0 ? "line " : "byte ") + std::to_string(position);
}

void GroupReader::fail_truncated() const {
  throw InputError(file_, place(position_), "the file is cut short: it ends before its EOF record");
}

Record GroupReader::next() {
  constexpr std::size_t most_groups = 4'000'000;
  const bool between_sections = !ahead_ && !groups_.empty();
  groups_.assign(1, ahead_ ? *ahead_ : read_group());
  while (between_sections && groups_[0].code != 0) groups_[0] = read_group();
  if (groups_[0].code != 0) Record(groups_, *this).fail("expected group 0, which starts a record");
  ahead_.reset();
  // The file may stop at either of these, and neither has further groups.
  if (const Record mark(groups_, *this); mark.is("EOF") || mark.is("ENDSEC")) return mark;
  bool foreign = false;  // An embedded object reuses the codes of the entity that holds it.
  for (ahead_ = read_group(); ahead_->code != 0; ahead_ = read_group()) {
    foreign = foreign || ahead_->code == 101;
    if (foreign || ahead_->code == 310 || ahead_->code == 1004) continue;
    if (groups_.size() == most_groups) {
      throw UnsupportedError(file_, place(groups_[0].position),
                             "one record has more groups than the limit of four million");
    }
    groups_.push_back(*ahead_);
  }
  return {groups_, *this};
}

Group GroupReader::read_group() {
  while (true) {
    const Group group = code_bytes_ == 0 ? read_text_group() : read_binary_group();
    if (group.code != comment_code) return group;
  }
}

Group GroupReader::read_text_group() {
  std::string_view line = take_line(rest_);
  for (; !rest_.empty() && !parse_code(line) && (after_text_ || trim(line).empty());
       line = take_line(rest_)) {
    ++stray_lines_;
    ++position_;
  }
  if (rest_.empty()) fail_truncated();
  const std::optional<int> code = parse_code(line);
  if (!code)
    throw InputError(file_, place(position_), "expected a group code, found " + excerpt(line));
  after_text_ = code == 1 || code == 3 || code == 304 || code == comment_code || code == 1000;
  position_ += 2;
  std::string_view value = trim(take_line(rest_));
  if (value.ends_with('\x1A')) value.remove_suffix(1);  // The end-of-file mark of DOS.
  return {.code = *code, .text = value, .position = position_ - 1};
}

std::string_view GroupReader::take_bytes(std::size_t count) {
  if (count > rest_.size()) fail_truncated();
  const std::string_view bytes = rest_.substr(0, count);
  rest_.remove_prefix(count);
  position_ += count;
  return bytes;
}

Group GroupReader::read_binary_group() {
  const auto take = [&](std::size_t count) { return little_endian(take_bytes(count)); };
  Group group{.position = position_};
  group.code = static_cast<int>(take(code_bytes_));
  if (code_bytes_ == 1 && group.code == 255) group.code = static_cast<int>(take(2));
  switch (storage_of(group.code)) {
    case Storage::text:
      group.text = trim(take_bytes(rest_.find('\0')));
      take_bytes(1);
      break;
    case Storage::chunk:
      group.text = take_bytes(take(1));
      break;
    case Storage::real:
      group.number = std::bit_cast<double>(take(8));
      break;
    case Storage::int8:
      group.number = static_cast<double>(take(1));
      break;
    case Storage::int16:
      group.number = static_cast<std::int16_t>(take(2));
      break;
    case Storage::int32:
      group.number = static_cast<std::int32_t>(take(4));
      break;
    case Storage::int64:
      group.number = static_cast<double>(static_cast<std::int64_t>(take(8)));
      break;
  }
  return group;
}

}  // namespace wm::io::detail
