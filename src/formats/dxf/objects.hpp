#pragma once
// The OBJECTS section, as far as it changes what is shown: clips, multiline styles, draw order.

#include "formats/dxf/document.hpp"

namespace wm::io::detail {

class DxfObjects {
public:
  void add(const Record& record, const DxfLettering& lettering, DxfDocument& document);
  /// Ties the clips to their INSERTs, and sorts the entities into the order of drawing.
  void apply(DxfDocument& document) const;

private:
  std::map<std::string, std::string> owners_;  // Of dictionaries. All these strings are handles.
  std::vector<std::pair<std::string, BlockClip>> clips_;  // With their dictionaries.
  std::map<std::string, std::string> sort_handles_;
};

}  // namespace wm::io::detail
