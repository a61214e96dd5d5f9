// A libFuzzer target for the text of dimensions and notes. Each line of the input is a label, set
// below the one before. Whatever is read from them must be fit to compute with.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "base/text.hpp"
#include "sheet/figures/labels.hpp"
#include "sheet/figures/remarks.hpp"

namespace {

using namespace wm::io::detail::figures;

void require_length(double value, bool may_be_zero = false) {
  if (!std::isfinite(value) || value < 0 || (value == 0 && !may_be_zero)) std::abort();
}

void check(const Callout& callout) {
  if (callout.size) require_length(callout.size->value, true);
  require_length(callout.depth.value_or(1));
  if (callout.thread) {
    require_length(callout.thread->major, true);
    require_length(callout.thread->depth.value_or(1));
    if (callout.thread->designation.empty()) std::abort();
  }
  for (const std::optional<Recess>& recess : {callout.counterbore, callout.countersink}) {
    if (!recess) continue;
    for (const double value :
         {recess->diameter.value, recess->depth.value_or(1), recess->angle, 180 - recess->angle})
      require_length(value);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::vector<wm::io::Label> labels;
  for (std::string_view rest(reinterpret_cast<const char*>(data), size); !rest.empty();) {
    const wm::Vec2 point(0, -4.0 * static_cast<double>(labels.size()));
    labels.push_back({point, 3, std::string(wm::io::detail::take_line(rest))});
  }
  labels = legible(labels);
  for (const Figure& figure : figures_among(labels)) check(figure.callout);
  const Remarks remarks = read_remarks(labels);
  for (const StatedScale& stated : remarks.scales) require_length(stated.scale);
  for (const StatedThickness& stated : remarks.thicknesses) require_length(stated.value);
  return 0;
}
