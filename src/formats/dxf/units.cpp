#include "formats/dxf/units.hpp"

#include <algorithm>
#include <array>

namespace wm::io::detail {
namespace {

constexpr double survey_foot = 1200 / (3937 * 0.3048);

constexpr std::array<DxfUnit, 25> dxf_units{{
    {},
    {"inches", Unit::inch},
    {"feet", Unit::foot},
    {"miles", Unit::foot, 5280},
    {"millimetres", Unit::millimetre},
    {"centimetres", Unit::centimetre},
    {"metres", Unit::metre},
    {"kilometres", Unit::metre, 1e3},
    {"microinches", Unit::inch, 1e-6},
    {"mils", Unit::inch, 1e-3},
    {"yards", Unit::foot, 3},
    {"ångströms", Unit::micrometre, 1e-4},
    {"nanometres", Unit::micrometre, 1e-3},
    {"micrometres", Unit::micrometre},
    {"decimetres", Unit::millimetre, 100},
    {"decametres", Unit::metre, 10},
    {"hectometres", Unit::metre, 100},
    {"gigametres", Unit::metre, 1e9},
    {"astronomical units", Unit::metre, 149'597'870'700},
    {"light years", Unit::metre, 9.4607304725808e15},
    {"parsecs", Unit::metre, 3.0856775814913673e16},
    {"US survey feet", Unit::foot, survey_foot},
    {"US survey inches", Unit::inch, survey_foot},
    {"US survey yards", Unit::foot, 3 * survey_foot},
    {"US survey miles", Unit::foot, 5280 * survey_foot},
}};

}  // namespace

DxfUnit dxf_unit(int insunits) {
  const auto place = static_cast<std::size_t>(insunits);
  return place < dxf_units.size() ? dxf_units[place] : DxfUnit{};
}

int insunits_of(Unit unit) {
  const auto is_it = [&](const DxfUnit& known) { return known.unit == unit && known.factor == 1; };
  return static_cast<int>(std::ranges::find_if(dxf_units, is_it) - dxf_units.begin());
}

}  // namespace wm::io::detail
