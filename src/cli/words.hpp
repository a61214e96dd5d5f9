#pragma once
// Small pieces of English for messages.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "wm/geometry.hpp"

namespace wm::cli {

// `1 face` or `3 faces`. The first form takes a number of any size, in decimal.
std::string counted(const std::string& count, std::string_view noun);
std::string counted(std::uint64_t count, std::string_view noun);

// To six digits, or more if the whole part has more.
std::string figure(double value);
std::string figure(const Vec3& point);

// `12.5 mm`, `3 in^3`, or the number alone if the unit is unknown.
std::string quantity(double value, Unit unit, int power = 1);

std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");

// With `?` for each control character but the line break. A file may hold any, in a name.
std::string printable(std::string_view text);

// With ASCII letters in lower case.
std::string lowered(std::string text);

}  // namespace wm::cli
