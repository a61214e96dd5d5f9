#pragma once
// The files of the page, which CMake embeds.

#include <string_view>

namespace wm::io::detail {

extern const std::string_view page_html;     ///< With `{{name}}` where the other parts go.
extern const std::string_view page_style;    ///< Our CSS.
extern const std::string_view page_script;   ///< Our JavaScript.
extern const std::string_view three_script;  ///< Empty if three.js was not found.

}  // namespace wm::io::detail
