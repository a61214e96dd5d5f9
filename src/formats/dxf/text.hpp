#pragma once
// The text of a DXF file: its encodings, its formatting codes, and where it lies.

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dxf/groups.hpp"
#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// A line of text in the xy plane of `frame`.
struct PlacedLabel {
  Label label;
  Eigen::Affine3d frame = Eigen::Affine3d::Identity();

  /// Its image under `map`, seen along z.
  [[nodiscard]] Label projected(const Eigen::Affine3d& map) const;
};

/// Reads text by the file's code page and text styles.
class DxfLettering {
public:
  /// Takes the value of `$DWGCODEPAGE`.
  void set_code_page(std::string_view name);
  /// Takes a STYLE record.
  void add_style(const Record& style);

  /// The name of a layer, block or the like, in UTF-8.
  [[nodiscard]] std::string name(std::string_view bytes) const;
  /// What text with the codes of MTEXT shows, with `\n` between its lines.
  [[nodiscard]] std::string shown(std::string_view bytes, std::string_view style = {}) const;
  /// The lines of a TEXT, ATTRIB, MTEXT or MULTILEADER.
  [[nodiscard]] std::vector<PlacedLabel> labels(const Record& record) const;

private:
  [[nodiscard]] std::string decoded(std::string_view bytes, std::size_t longest) const;
  [[nodiscard]] std::string font_of(std::string_view style) const;
  [[nodiscard]] PlacedLabel single_line(const Record& record) const;

  std::string code_page_ = "CP1252";
  std::map<std::string, std::string> fonts_;  // By style, in lower case.
};

}  // namespace wm::io::detail
