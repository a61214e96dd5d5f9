#pragma once

#include <gmock/gmock.h>

#include <string>
#include <string_view>
#include <vector>

#include "wm/io/read_drawing.hpp"

namespace wm::test {

/// The message with which the bytes are refused, which must be by an exception of this type.
template <class Refusal = InputError>
std::string refusal_of(std::string_view bytes, const std::string& file,
                       const io::ReadOptions& options = {}) {
  try {
    (void)io::interpret_bytes(bytes, file, options);
  } catch (const Refusal& error) {
    return error.what();
  }
  return "it was read";
}

inline io::Reading likeliest_reading(std::string_view bytes, const std::string& file,
                                     const io::ReadOptions& options = {}) {
  return io::interpret_bytes(bytes, file, options).readings.front();
}

inline std::vector<std::string> view_names(const Drawing& drawing) {
  std::vector<std::string> names;
  names.reserve(drawing.views.size());
  for (const View& view : drawing.views) names.push_back(view.name);
  return names;
}

inline std::vector<std::string> things_set_aside(const std::vector<io::SetAside>& list) {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const io::SetAside& entry : list) names.push_back(entry.what);
  return names;
}

inline const CurveShape& curve_of(const io::Mark& mark) {
  return std::get<CurveShape>(mark.shape);
}

MATCHER_P2(IsAt, x, y, "") {
  return (arg - Vec2(x, y)).norm() < 1e-6;
}

}  // namespace wm::test
