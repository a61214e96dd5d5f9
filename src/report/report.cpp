#include "wm/io/report.hpp"

#include <map>

#include "report/assets.hpp"
#include "report/page_data.hpp"
#include "wm/io/file.hpp"

namespace wm::io {

std::string format_report(const Report& report) {
  if (detail::three_script.empty()) {
    throw UnsupportedError("", "",
                           "this wm was built without three.js and cannot write reports; install "
                           "libjs-three, then configure and build it again");
  }
  const std::string data = detail::page_data(report);
  const std::map<std::string_view, std::string_view> parts{{"style", detail::page_style},
                                                           {"data", data},
                                                           {"three", detail::three_script},
                                                           {"script", detail::page_script}};
  // In one pass, so that nothing in a part can pass for a place to fill.
  std::string page;
  std::string_view rest = detail::page_html;
  for (auto open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const auto close = rest.find("}}", open);
    page.append(rest.substr(0, open)).append(parts.at(rest.substr(open + 2, close - open - 2)));
    rest.remove_prefix(close + 2);
  }
  return page.append(rest);
}

void write_report(const Report& report, const std::filesystem::path& path) {
  write_file(path, format_report(report));
}

}  // namespace wm::io
