#include "formats/dxf/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/lettering.hpp"
#include "base/marks.hpp"
#include "base/text.hpp"
#include "formats/dxf/figure.hpp"

namespace wm::io::detail {
namespace {

// In bytes. Each line of each copy of a block repeats its names; AutoCAD allows no longer ones.
constexpr std::size_t longest_name = 255;
constexpr std::size_t longest_text = 4096;
// From one baseline of MTEXT to the next, in heights of a capital.
constexpr double line_pitch = 5.0 / 3;

std::optional<std::string> two_bytes(std::string_view hex) {
  unsigned value = 0;
  if (hex.size() < 4 ||
      std::from_chars(hex.data(), hex.data() + 4, value, 16).ptr != hex.data() + 4) {
    return std::nullopt;
  }
  return std::string{static_cast<char>(value >> 8), static_cast<char>(value & 0xFF)};
}

// Letters outside the code page are written \U+XXXX or, from an Asian code page, \M+nXXXX.
std::string without_escapes(std::string_view text) {
  constexpr std::array<const char*, 5> asian{"CP932", "CP950", "CP949", "CP1361", "CP936"};
  std::string result;
  while (!text.empty()) {
    const bool unicode = text.starts_with("\\U+");
    const bool paged =
        text.starts_with("\\M+") && text.size() > 3 && text[3] > '0' && text[3] < '6';
    const std::size_t prefix = unicode ? 3 : 4;
    if (const auto bytes = unicode || paged ? two_bytes(text.substr(prefix)) : std::nullopt) {
      result += to_utf8(*bytes, unicode ? "UTF-16BE" : asian[text[3] - '1']);
      text.remove_prefix(prefix + 4);
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

// Takes one letter off the text, or one code such as %%c, and gives what it shows in the font.
std::string take_letter(std::string_view& text, std::string_view font) {
  if (text.size() > 2 && text.starts_with("%%")) {
    unsigned number = 0;
    const std::string_view digits = text.substr(2, 3);
    const char* const end =
        std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    const char code = static_cast<char>(text[2] | 0x20);
    text.remove_prefix(2 + std::max<std::size_t>(static_cast<std::size_t>(end - digits.data()), 1));
    if (number >= ' ' && number <= 0xFF)
      return to_utf8(std::string(1, static_cast<char>(number)), "CP1252");
    return code == 'c' ? "⌀" : code == 'd' ? "°" : code == 'p' ? "±" : code == '%' ? "%" : "";
  }
  const char letter = text.front();
  text.remove_prefix(1);
  const std::string_view sign =
      letter > ' ' && letter <= '~' ? sign_in_font(font, static_cast<unsigned>(letter)) : "";
  return sign.empty() ? std::string(1, letter) : std::string(sign);
}

// What follows a backslash. A stack is set on one line: `1 1/2`, `10 +0.1 -0.2`.
std::string take_command(std::string_view& text, std::string& font) {
  const char command = text.front();
  text.remove_prefix(1);
  const auto is_among = [&](std::string_view letters) {
    return letters.find(command) != letters.npos;
  };
  if (is_among("PXN")) return "\n";
  if (is_among("LlOoKk")) return "";
  if (!is_among("fFSHWQTACcp")) return {command == '~' ? ' ' : command};
  std::string value(text.substr(0, text.find(';')));
  text.remove_prefix(std::min(value.size() + 1, text.size()));
  if (is_among("fF")) font = value.substr(0, value.find('|'));
  if (command != 'S') return "";
  std::ranges::replace(value, '#', '/');
  std::ranges::replace(value, '^', ' ');
  std::string stack = " ";
  for (std::string_view rest = trim(value); !rest.empty();) stack += take_letter(rest, "");
  return stack;
}

// `corner` is the attachment point of MTEXT: 1 to 9, by rows from the top left.
std::vector<PlacedLabel> paragraph(std::string_view text, double height, int corner,
                                   const Eigen::Affine3d& frame) {
  const int column = (std::clamp(corner, 1, 9) - 1) % 3;
  const int row = (std::clamp(corner, 1, 9) - 1) / 3;
  const double depth =
      height * (1 + line_pitch * static_cast<double>(std::ranges::count(text, '\n')));
  std::vector<PlacedLabel> lines;
  for (double y = row * depth / 2 - height; !text.empty(); y -= line_pitch * height) {
    const std::string_view line = trim(take_line(text));
    const double width = estimated_width(line, height);
    if (!line.empty())
      lines.push_back(
          {{{-column * width / 2, y}, height, std::string(line), Vec2::UnitX(), width}, frame});
  }
  return lines;
}

// The frame at `origin` whose x axis is the vector of group `code`, or else is turned by group 50.
Eigen::Affine3d paragraph_frame(const Record& record, const Vec3& origin, int code) {
  Eigen::Affine3d frame = object_frame(record);
  const Vec3 along = frame.linear().transpose() * record.point(code);
  frame.rotate(Eigen::AngleAxisd(
      along.isZero(0) ? record.number(50) / 360 * full_turn : angle_of(along.head<2>()),
      Vec3::UnitZ()));
  frame.translation() = origin;
  return frame;
}

}  // namespace

Label PlacedLabel::projected(const Eigen::Affine3d& map) const {
  const Eigen::Affine3d whole = map * frame;
  const auto seen = [&](const Vec2& vector) -> Vec2 {
    return (whole.linear() * Vec3(vector.x(), vector.y(), 0)).head<2>();
  };
  const Vec2 along = seen(label.direction);
  return {whole.translation().head<2>() + seen(label.point),
          label.height * seen(left_of(label.direction)).norm(), label.text,
          along.isZero(0) ? Vec2(1, 0) : along.normalized(), label.width * along.norm()};
}

void DxfLettering::set_code_page(std::string_view name) {
  const std::string page = lower(name);
  const std::string number = page.substr(page.find_last_not_of("0123456789") + 1);
  if (!number.empty()) code_page_ = (page.starts_with("iso") ? "ISO-8859-" : "CP") + number;
}

void DxfLettering::add_style(const Record& style) {
  fonts_[lower(name(style.text(2)))] = name(style.text(style.text(3).empty() ? 1000 : 3));
}

// From 2007 on files are in UTF-8, and so are many older ones, whatever they declare.
std::string DxfLettering::decoded(std::string_view bytes, std::size_t longest) const {
  const std::string whole = is_utf8(bytes) ? std::string(bytes) : to_utf8(bytes, code_page_);
  std::size_t end = std::min(whole.size(), longest);
  while (end > 0 && (whole[end] & 0xC0) == 0x80) --end;
  return without_escapes(std::string_view(whole).substr(0, end));
}

std::string DxfLettering::name(std::string_view bytes) const {
  return decoded(bytes, longest_name);
}

std::string DxfLettering::font_of(std::string_view style) const {
  const auto found = fonts_.find(lower(name(style)));
  return found == fonts_.end() ? "" : found->second;
}

std::string DxfLettering::shown(std::string_view bytes, std::string_view style) const {
  const std::string whole = decoded(bytes, longest_text);
  std::vector<std::string> fonts{font_of(style)};
  std::string result;
  for (std::string_view text = whole; !text.empty();) {
    if (text.front() == '{' || text.front() == '}') {
      if (text.front() == '{') fonts.push_back(fonts.back());
      if (text.front() == '}' && fonts.size() > 1) fonts.pop_back();
      text.remove_prefix(1);
    } else if (text.front() == '\\' && text.size() > 1) {
      text.remove_prefix(1);
      result += take_command(text, fonts.back());
    } else if (text.starts_with("^J")) {
      text.remove_prefix(2);
      result += '\n';
    } else {
      result += take_letter(text, fonts.back());
    }
  }
  return result;
}

PlacedLabel DxfLettering::single_line(const Record& record) const {
  const std::string whole = decoded(record.text(1), longest_text);
  const std::string font = font_of(record.text(7));
  const double angle = record.number(50) / 360 * full_turn;
  Label label{
      record.point(10).head<2>(), record.number(40), "", {std::cos(angle), std::sin(angle)}};
  for (std::string_view text = whole; !text.empty();) label.text += take_letter(text, font);
  label.width = estimated_width(label.text, label.height) * std::abs(record.number(41, 1));
  // Left, centred, right, aligned, middle or fitted; on the baseline, bottom, middle or top.
  const int across = record.integer(72);
  const int up = across == 4 ? 2 : record.integer(record.is("TEXT") ? 73 : 74);
  const Vec2 second = record.has(11) ? Vec2(record.point(11).head<2>()) : label.point;
  if ((across == 3 || across == 5) && second != label.point) {
    label.width = (second - label.point).norm();
    label.direction = (second - label.point).normalized();
  } else if (across != 0 || up != 0) {
    label.point = second -
                  (across == 2                  ? 1
                   : across == 1 || across == 4 ? 0.5
                                                : 0) *
                      label.width * label.direction -
                  (up == 3   ? 1
                   : up == 2 ? 0.5
                             : 0) *
                      label.height * left_of(label.direction);
  }
  return {std::move(label), object_frame(record) * Eigen::Translation3d(0, 0, record.number(30))};
}

std::vector<PlacedLabel> DxfLettering::labels(const Record& record) const {
  if (record.is("TEXT") || record.is("ATTRIB")) return {single_line(record)};
  if (!record.is("MTEXT")) {
    if (record.text(304).ends_with('{')) return {};  // It holds a block, and this opens a leader.
    return paragraph(shown(record.text(304)), record.number(41), record.integer(171, 1),
                     paragraph_frame(record, record.point(12), 13));
  }
  std::string bytes;
  for (const Record& part : record.runs(3)) bytes += part.text(3);
  bytes += record.text(1);
  return paragraph(shown(bytes, record.text(7)), record.number(40), record.integer(71, 1),
                   paragraph_frame(record, record.point(10), 11));
}

}  // namespace wm::io::detail
