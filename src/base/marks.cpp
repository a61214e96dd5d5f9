#include "base/marks.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "wm/error.hpp"

namespace wm::io::detail {

void check_shape(const Shape& shape, const std::string& file, const std::string& place) {
  Drawing drawing{.views = {{}}};
  append(shape, Visibility::unstated, "", drawing.views[0].lines, drawing.views[0].curves);
  try {
    validate(drawing);
  } catch (const InputError& error) {
    throw InputError(file, place, error.reason());
  }
}

SetAside& entry_for(std::vector<SetAside>& list, std::string_view what) {
  const auto found = std::ranges::find(list, what, &SetAside::what);
  return found != list.end() ? *found : list.emplace_back(SetAside{.what = std::string(what)});
}

std::string listed(const std::vector<SetAside>& list) {
  std::vector<std::string> items;
  items.reserve(list.size());
  for (const SetAside& entry : list)
    items.push_back(entry.what + " (" + std::to_string(entry.count) + ")");
  return joined(items);
}

}  // namespace wm::io::detail
