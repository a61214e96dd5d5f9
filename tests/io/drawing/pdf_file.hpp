#pragma once
// Small PDF files for tests and for fuzzing.

#include <string>
#include <string_view>
#include <vector>

namespace wm::test {

/// A stream object with these further entries.
inline std::string pdf_stream(std::string_view data, const std::string& entries = "") {
  return "<< /Length " + std::to_string(data.size()) + " " + entries + " >>\nstream\n" +
         std::string(data) + "\nendstream";
}

/// A file of objects numbered from 1, of which the first is the catalogue.
inline std::string pdf_file(const std::vector<std::string>& objects,
                            const std::string& trailer = "") {
  std::string bytes = "%PDF-1.7\n";
  const std::string size = std::to_string(objects.size() + 1);
  std::string table = "xref\n0 " + size + "\n0000000000 65535 f \n";
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const std::string offset = std::to_string(bytes.size());
    table += std::string(10 - offset.size(), '0') + offset + " 00000 n \n";
    bytes += std::to_string(i + 1) + " 0 obj\n" + objects[i] + "\nendobj\n";
  }
  return bytes + table + "trailer\n<< /Root 1 0 R /Size " + size + " " + trailer +
         " >>\nstartxref\n" + std::to_string(bytes.size()) + "\n%%EOF\n";
}

/// A file of one page, 720 by 360 points. The further objects are numbered from 5.
inline std::string pdf_page(std::string_view content, const std::string& page_entries = "",
                            std::vector<std::string> objects = {},
                            const std::string& catalogue_entries = "") {
  objects.insert(objects.begin(),
                 {"<< /Type /Catalog /Pages 2 0 R " + catalogue_entries + " >>",
                  "<< /Type /Pages /Count 1 /Kids [3 0 R] /MediaBox [0 0 720 360] >>",
                  "<< /Type /Page /Parent 2 0 R /Contents 4 0 R " + page_entries + " >>",
                  pdf_stream(content)});
  return pdf_file(objects);
}

}  // namespace wm::test
