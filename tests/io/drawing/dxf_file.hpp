#pragma once
// Small DXF files for tests.

#include <algorithm>

#include "reading_helpers.hpp"
#include "support/fixtures.hpp"

namespace wm::test {

// Groups are written here between spaces, and in the file one to a line.
inline std::string dxf_with(const std::string& entities, const std::string& blocks = "",
                            const std::string& tables = "", const std::string& header = "",
                            const std::string& objects = "") {
  std::string text = "0 SECTION 2 HEADER " + header + "0 ENDSEC 0 SECTION 2 TABLES " + tables +
                     "0 ENDSEC 0 SECTION 2 BLOCKS " + blocks + "0 ENDSEC 0 SECTION 2 ENTITIES " +
                     entities + "0 ENDSEC " +
                     (objects.empty() ? "" : "0 SECTION 2 OBJECTS " + objects + "0 ENDSEC ") +
                     "0 EOF ";
  std::ranges::replace(text, ' ', '\n');
  return text;
}

inline std::string unit_line(const std::string& groups = "") {
  return "0 LINE " + groups + "10 0 20 0 11 1 21 0 ";
}

inline io::Sheet dxf_sheet(const std::string& text, const io::ReadOptions& options = {}) {
  const ScratchFolder folder;
  return io::read_sheet(folder.write("sheet.dxf", text), options);
}

}  // namespace wm::test
