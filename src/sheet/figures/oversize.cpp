#include "sheet/figures/oversize.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace wm::io::detail::figures {
namespace {

// A figure must stand this well at its line.
constexpr double telling_weight = 0.6;
// A flat pattern is longer than its part too. It takes this many figures, each so many times as
// long as the diagonal of every view, to refute the views.
constexpr std::size_t refuting_figures = 3;
constexpr double refuting_ratio = 3;

}  // namespace

Oversize find_oversize(const Links& links, const Reading& reading, const Scale& scale,
                       double noise) {
  double size = 0;
  for (const View& view : reading.drawing.views)
    size = std::max(size, bounds(view).diagonal().norm());
  const SpanLink* longest = nullptr;
  std::vector<std::size_t> far_too_long;
  for (const SpanLink& link : links.spans) {
    const Callout& callout = links.figures[link.figure].callout;
    const double length = length_of(link.span);
    if (!callout.size || link.weight < telling_weight || length <= size + 2 * noise ||
        std::abs(length - scale.on_sheet(callout.size->value, callout.unit)) > noise)
      continue;
    if (longest == nullptr || length > length_of(longest->span)) longest = &link;
    if (length > refuting_ratio * size) far_too_long.push_back(link.figure);
  }
  if (longest == nullptr) return {};
  wm::detail::sort_unique(far_too_long);
  const Label& label = links.figures[longest->figure].label;
  return {"the dimension " + excerpt(label.text) + " at " + rounded(label.point) +
              " is longer than any view that was found",
          far_too_long.size() >= refuting_figures};
}

}  // namespace wm::io::detail::figures
